//! The lines of a table of numbers, and what kind of thing each cell holds.

use crate::error::Error;
use crate::number::is_float;
use crate::parse::trim::is_spreadsheet_error;
use crate::setting::Decimal;
use crate::table::{self, Line, is_missing};

/// Whether a cell is meant as a number. `$9`, `USD 9` and `9 km` are, though they are then refused.
pub fn is_numeric(cell: &str) -> bool {
    let currencies = "USD EUR GBP JPY CNY CHF CAD AUD INR SEK NOK DKK PLN BRL US$ R$ Rs".split(' ');
    let bare = currencies.filter_map(|it| cell.strip_prefix(it)).next().unwrap_or(cell);
    let bare = bare.trim_start_matches(['$', '€', '£', '¥', '₹', '\u{A0}', '(', '~', ' ']);
    is_float(cell) || is_float(bare.trim_end_matches(|it: char| !it.is_ascii_digit()))
}

/// Whether a cell is plainly a name, and no mistyped number.
pub fn is_name(cell: &str) -> bool {
    is_text(cell) && cell.contains(char::is_alphabetic)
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
        let count = |line: &&str| match Line::split(line, separator) {
            Ok((line, _)) => line.cells.iter().filter(|it| is_float(it)).count(),
            // It has too many cells, or else ends a quoted one.
            Err(_) => usize::from(!line.contains('"')) * line.len(),
        };
        let occurs = last.iter().any(|line| line.contains(char::from(separator)));
        (last.iter().map(count).sum::<usize>(), occurs)
    };
    // The last of those that tie is taken.
    let candidates = if decimal == Some(Decimal::Comma) { b", ;\t" } else { b" ,;\t" };
    let best = || candidates.iter().copied().max_by_key(numbers).unwrap_or(b' ');
    table::named_separator(text).unwrap_or_else(best)
}

/// Whether each of the last lines has an empty cell on the diagonal, after any label, as pandas
/// writes it with `sep=" "`. Read as a run of spaces, that would shift the cells after it.
pub fn hides_diagonal(text: &str) -> bool {
    let gaps = text.lines().rev().filter(|line| !line.is_empty()).take(3);
    let gaps = Vec::from_iter(gaps.map(|line| line.split(' ').position(str::is_empty)));
    let last = text.lines().rfind(|line| !line.is_empty()).map_or(0, |it| it.matches(' ').count());
    last > 1 && gaps == [last, last - 1, last - 2].map(Some)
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
    let is_labelled = is_labelled
        || others()
            .any(|line| line.indent() > 0 || (line.cells.len() == width && is_name(line.cell(0))));
    // A line that has the shape of a row or a header is no comment: `# 1,9,2` and `#,Ada,Bo`.
    lines.retain(|line| {
        let is_row = is_labelled && line.cells[1..].iter().any(|it| is_numeric(it));
        let is_header = line.cells.len() > 1 && line.cells.iter().all(|it| it.starts_with('#'));
        let is_shaped = if line.cell(0) == "#" { separator != b' ' } else { is_row || is_header };
        !has_hash(line) || (is_shaped && line.cells.len().abs_diff(width) <= 1)
    });
    // pandas prints the name of the index on a line of its own, below the header.
    let is_index_name = |lines: &[Line]| {
        let widths = [0, 1, 2].map(|at| lines[at].cells.len());
        separator == b' ' && widths == [width - 1, 1, width] && is_text(lines[1].cell(0))
    };
    if let Some(at) = lines.windows(3).position(is_index_name).filter(|_| width > 2) {
        lines.remove(at + 1);
    }
    Ok((lines, margin))
}
