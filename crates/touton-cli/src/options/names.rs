use std::collections::HashSet;
use std::path::{Path, PathBuf};

use touton::MAX_N;
use touton_notation::{LabelFile, Spelling, excerpt};

use super::KnownSize;
use crate::input::Input;
use crate::outcome::{CommandResult, Failure, refuse, tell};

/// What stands for the values.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
#[group(multiple = false)]
pub struct LabelOptions {
    /// Use these labels in place of 1, 2, 3 and so on. Their number sets N
    #[arg(long, value_name = "A,B,C", allow_hyphen_values = true)]
    labels: Option<String>,
    /// Take the labels from a file: one on each line, or one in each cell if it is a .csv or .tsv
    #[arg(long, value_name = "FILE")]
    labels_file: Option<PathBuf>,
    /// Number the values from 0
    #[arg(long)]
    pub zero_based: bool,
}

/// Some labels, and the option that gave them.
pub struct Labels {
    pub list: Vec<String>,
    pub option: &'static str,
}

impl LabelOptions {
    /// How to spell entries. Labels give n, so they must agree with the size.
    pub fn spelling(&self, size: &mut KnownSize) -> CommandResult<Spelling> {
        let Some(labels) = self.labels()? else { return Ok(self.numbers(size.k)) };
        size.agree(Some(labels.list.len()), labels.option)?;
        Ok(labels.spelling(size.k))
    }

    pub fn numbers(&self, k: usize) -> Spelling {
        Spelling::numbers(k).zero_based(self.zero_based)
    }

    pub fn labels(&self) -> CommandResult<Option<Labels>> {
        let (list, option) = match (&self.labels, &self.labels_file) {
            (Some(list), _) => (list.split(',').map(|it| it.trim().into()).collect(), "--labels"),
            (_, Some(path)) => (read_labels(path)?, "--labels-file"),
            _ => return Ok(None),
        };
        if let Some(at) = list.iter().position(String::is_empty) {
            refuse!("{option}: label {} is empty, but each must have some text", at + 1);
        }
        Ok(Some(Labels { list, option }))
    }
}

impl Labels {
    /// The spelling in which each label is a value of its own.
    pub fn spelling(self, k: usize) -> Spelling {
        let mut seen = HashSet::new();
        if let Some(label) = self.list.iter().find(|&label| !seen.insert(label)) {
            tell(format_args!(
                "warning: the label {:?} is repeated, so rows will look alike. With lex, \
                 cool-lex or flip, --distinct makes equal labels one value",
                excerpt(label)
            ));
        }
        Spelling::labels(k, self.list)
    }
}

fn read_labels(path: &Path) -> CommandResult<Vec<String>> {
    let mut source = Input::open(Some(path))?;
    let text = source.read_all(64)?;
    let layout = match path.extension().map(|ending| ending.to_ascii_lowercase()) {
        Some(ending) if ending == "csv" => LabelFile::Csv,
        Some(ending) if ending == "tsv" => LabelFile::Tsv,
        _ => LabelFile::Lines,
    };
    let labels = layout.parse(&text).map_err(|it| Failure::from(it).within(format!("{path:?}")))?;
    if labels.len() > MAX_N {
        refuse!("{path:?} has more than {MAX_N} labels, which is the most that n can be");
    }
    if labels.is_empty() {
        refuse!("{path:?} has no labels: put one on each line");
    }
    if let Some(name) = layout.column_of_numbers(&text) {
        tell(format_args!(
            "warning: every cell of {path:?} is read as a label, even its header and the numbers \
             under {:?}: keep only the labels in it",
            excerpt(&name)
        ));
    } else if layout.has_unnamed_numbers(&text) {
        tell(format_args!(
            "warning: every cell of {path:?} is read as a label, even its column of numbers: if \
             those only number the rows, remove them"
        ));
    }
    source.warn_of_encoding();
    Ok(labels)
}
