use std::collections::HashSet;
use std::path::{Path, PathBuf};

use touton::MAX_N;
use touton::support::excerpt;

use super::Size;
use crate::input::{Lines, cells};
use crate::outcome::{Outcome, refuse, tell};
use crate::output::Spelling;

/// What to print for the values.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
#[group(multiple = false)]
pub struct Names {
    /// Print these for 1, 2, 3 and so on. They give N
    #[arg(long, value_name = "A,B,C", allow_hyphen_values = true)]
    labels: Option<String>,
    /// Take the labels from a file: one a line, or one a cell if it is a .csv
    #[arg(long, value_name = "FILE")]
    labels_file: Option<PathBuf>,
    /// Print values from 0
    #[arg(long)]
    pub zero_based: bool,
}

impl Names {
    /// How to spell entries. Labels give n, so they must agree with the size.
    pub fn spelling(&self, size: &mut Size) -> Outcome<Spelling> {
        let (labels, option) = match (&self.labels, &self.labels_file) {
            (Some(list), _) => (list.split(',').map(|it| it.trim().into()).collect(), "--labels"),
            (_, Some(path)) => (read_labels(path)?, "--labels-file"),
            _ => return Ok(Spelling::numbers(size.k, self.zero_based)),
        };
        if let Some(at) = labels.iter().position(String::is_empty) {
            refuse!("{option}: label {} is empty, but each must have some text", at + 1);
        }
        size.agree(Some(labels.len()), option)?;
        let mut seen = HashSet::new();
        if let Some(label) = labels.iter().find(|&label| !seen.insert(label)) {
            let label = excerpt(label);
            tell(format_args!("warning: the label {label:?} is repeated, so rows will look alike"));
        }
        Ok(Spelling::labels(size.k, labels))
    }
}

fn read_labels(path: &Path) -> Outcome<Vec<String>> {
    let is_csv = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
    let (mut lines, mut labels) = (Lines::open(Some(path))?, Vec::new());
    while let Some((_, line)) = lines.next_line()? {
        let found = if is_csv { cells(line, b',') } else { vec![line.trim().into()] };
        labels.extend(found.into_iter().filter(|label| !label.is_empty()));
        if labels.len() > MAX_N {
            refuse!("{path:?} has more than {MAX_N} labels, which is the most that n can be");
        }
    }
    if labels.is_empty() {
        refuse!("{path:?} has no labels: put one on each line");
    }
    if lines.guessed_encoding() {
        tell(format_args!("warning: {path:?} is not Unicode, so it is read as Windows-1252"));
    }
    Ok(labels)
}
