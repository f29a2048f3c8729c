//! The lines of a table of numbers, and what kind of thing each cell holds.

use crate::error::Error;
use crate::number::is_float;
use crate::parse::trim::is_spreadsheet_error;
use crate::setting::Decimal;
use crate::table::{self, Line, is_missing};

/// Whether a cell is meant as a number. `$9` and `9 km` are, though they are then refused.
pub fn is_numeric(cell: &str) -> bool {
    let bare = cell.trim_start_matches(['$', '€', '£', '¥', '(', '~', ' ']);
    is_float(cell) || is_float(bare.trim_end_matches(|it: char| !it.is_ascii_digit()))
}

pub fn is_text(cell: &str) -> bool {
    !is_missing(cell) && !is_numeric(cell)
}

/// The separator that finds the most numbers in the last lines, as titles may stand above them.
pub fn separator(text: &str, decimal: Option<Decimal>) -> u8 {
    let last =
        text.lines().rev().filter(|it| it.contains(char::is_alphanumeric) && !it.starts_with("# "));
    let last = Vec::from_iter(last.take(4).chain(text.lines().rev().take(2)));
    let numbers = |&separator: &u8| {
        let lines = last.iter().filter_map(|line| Line::split(line, separator).ok());
        lines.map(|(line, _)| line.cells.iter().filter(|it| is_float(it)).count()).sum::<usize>()
    };
    // The last of those that tie is taken.
    let candidates = if decimal == Some(Decimal::Comma) { b", ;\t" } else { b" ,;\t" };
    let best = || candidates.iter().copied().max_by_key(numbers).unwrap_or(b' ');
    table::named_separator(text).unwrap_or_else(best)
}

/// The lines that are no comments, and the number of empty columns on their left.
pub fn lines(text: &str, separator: u8) -> Result<(Vec<Line<'_>>, usize), Error> {
    let (mut lines, margin) = table::lines(text, separator)?;
    let has_hash =
        |line: &Line| line.cell(0).strip_prefix('#').is_some_and(|it| !is_spreadsheet_error(it));
    let others = || lines.iter().filter(|line| !has_hash(line));
    let last = others().next_back().or(lines.last());
    let (width, is_labelled) =
        last.map_or((0, false), |it| (it.cells.len(), !is_float(it.cell(0))));
    let is_labelled = is_labelled || others().any(|line| line.cell(0).is_empty());
    // A line that has the shape of a row or a header is no comment: `# 1,9,2` and `#,Ada,Bo`.
    lines.retain(|line| {
        let is_row = is_labelled && line.cells[1..].iter().any(|it| is_numeric(it));
        let is_header = line.cells.len() > 1 && line.cells.iter().all(|it| it.starts_with('#'));
        let is_shaped = if line.cell(0) == "#" { separator != b' ' } else { is_row || is_header };
        !has_hash(line) || (is_shaped && line.cells.len().abs_diff(width) <= 1)
    });
    Ok((lines, margin))
}
