use std::collections::HashSet;
use std::path::{Path, PathBuf};

use touton_notation::{LabelFile, Spelling, excerpt};

use super::size::KnownSize;
use super::values::{EncodingOption, switch};
use crate::input::Input;
use crate::outcome::{CommandResult, Failure, refuse, tell};

/// What stands for the values.
#[derive(clap::Args)]
#[command(next_help_heading = "Output", mut_arg("labels_header", switch))]
pub struct LabelOptions {
    /// Use these labels in place of 1, 2, 3 and so on. Their number sets N
    #[arg(long, value_name = "A,B,C", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["labels_file", "zero_based"])]
    labels: Option<String>,
    /// Take the labels from a file: one on each line, or one in each cell if it is a .csv or .tsv
    #[arg(long, value_name = "FILE", conflicts_with = "zero_based")]
    labels_file: Option<PathBuf>,
    /// Number the values from 0
    #[arg(long)]
    pub zero_based: bool,
    /// The first line of --labels-file is, or is not, a header
    #[arg(long, requires = "labels_file", help_heading = "Input")]
    labels_header: Option<bool>,
    #[command(flatten)]
    encoding: EncodingOption,
}

impl LabelOptions {
    /// How to spell entries. Labels give n, so they must agree with the size.
    pub fn spelling(&self, size: &mut KnownSize) -> CommandResult<Spelling> {
        let labels = self.labels(size.known_n())?;
        labels.iter().try_for_each(|labels| size.agree(labels.len(), self.option()))?;
        Ok(self.spelling_in(labels, size.k))
    }

    /// The spelling in which each label is a value of its own. Without labels, it is in numbers.
    pub fn spelling_in(&self, labels: Option<Vec<String>>, k: usize) -> Spelling {
        let Some(labels) = labels else { return Spelling::numbers(k).zero_based(self.zero_based) };
        let mut seen = HashSet::new();
        if let Some(label) = labels.iter().find(|&label| !seen.insert(label)) {
            tell(format_args!(
                "warning: the label {:?} is repeated, so rows will look alike. With lex, \
                 cool-lex or flip, --distinct makes equal labels one value",
                excerpt(label)
            ));
        }
        Spelling::labels(k, labels)
    }

    /// The option that gives the labels.
    pub fn option(&self) -> &'static str {
        if self.labels.is_some() { "--labels" } else { "--labels-file" }
    }

    /// A file or standard input, in the encoding that was given.
    pub fn open(&self, path: Option<&Path>) -> CommandResult<Input> {
        Input::open(path, self.encoding.name)
    }

    /// `count` is the number of labels, if another option gives it.
    pub fn labels(&self, count: Option<usize>) -> CommandResult<Option<Vec<String>>> {
        let list = match (&self.labels, &self.labels_file) {
            (Some(list), _) => list.split(',').map(|it| it.trim().into()).collect(),
            (_, Some(path)) => self.read(path, count)?,
            _ => return Ok(None),
        };
        if let Some(at) = list.iter().position(String::is_empty) {
            refuse!("{}: label {} is empty, but each must have some text", self.option(), at + 1);
        }
        Ok(Some(list))
    }

    fn read(&self, path: &Path, count: Option<usize>) -> CommandResult<Vec<String>> {
        let layout = match path.extension().map(|ending| ending.to_ascii_lowercase()) {
            Some(ending) if ending == "csv" => LabelFile::Csv,
            Some(ending) if ending == "tsv" => LabelFile::Tsv,
            _ => LabelFile::Lines,
        };
        let mut input = self.open(Some(path))?;
        let labels = layout.parse(&input.read_all()?, self.labels_header, count);
        labels.map_err(|error| Failure::from(error).within(&input.name))
    }
}
