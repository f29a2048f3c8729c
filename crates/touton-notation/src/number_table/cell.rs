//! Splitting a table's text into lines of cells, and reading one cell.

use crate::table::{cells, named_separator, records};

/// The most lines that one quoted label may span.
const MOST_LINES_PER_LABEL: usize = 8;

/// How spreadsheets, pandas, R and people mark a cell that has no value.
const MISSING: [&str; 9] = ["", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CellValue {
    Number(f64),
    /// Such as `1,500`. It counts as a number in finding the table's shape, but is then refused.
    Ambiguous,
    Missing,
    Text,
}

#[derive(Clone, Debug)]
pub struct Cell {
    pub text: String,
    pub value: CellValue,
}

/// A line that holds something. It has no empty cells at its end.
#[derive(Clone, Debug)]
pub struct Line {
    /// Its place in the file, from 1.
    pub number: u64,
    pub cells: Vec<Cell>,
}

impl Cell {
    fn new(text: &str, separator: u8) -> Self {
        let value = if MISSING.iter().any(|mark| text.eq_ignore_ascii_case(mark)) {
            CellValue::Missing
        } else if separator != b';' && may_group_thousands(text, ',') {
            // Outside the tables that use semicolons, `1,500` may well be fifteen hundred.
            CellValue::Ambiguous
        } else {
            number(text).map_or(CellValue::Text, CellValue::Number)
        };
        Self { text: text.into(), value }
    }

    pub fn is_number(&self) -> bool {
        matches!(self.value, CellValue::Number(_) | CellValue::Ambiguous)
    }

    pub fn is_text(&self) -> bool {
        self.value == CellValue::Text
    }
}

fn number(text: &str) -> Option<f64> {
    let plain = text.replace(',', ".").replace('−', "-").replace('∞', "inf");
    let number: f64 = plain.parse().ok()?;
    // `1e999` overflows, and must not forbid its cell as `inf` does.
    (number.is_finite() || (number.is_infinite() && !plain.contains(char::is_numeric)))
        .then_some(number)
}

/// Whether the text is like `12.345`, where the mark could separate thousands or decimals.
pub fn may_group_thousands(text: &str, mark: char) -> bool {
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    text.trim_start_matches(['-', '−']).split_once(mark).is_some_and(|(before, after)| {
        let are_digits = is_digits(before) && is_digits(after);
        are_digits
            && (1..=3).contains(&before.len())
            && !before.starts_with('0')
            && after.len() == 3
    })
}

/// A table's text, cut into cells.
pub struct SplitText {
    /// They leave out comments, and lines with nothing in their cells.
    pub lines: Vec<Line>,
    pub separator: u8,
    /// The numbers of the lines that have separators, but nothing between them.
    pub empty_rows: Vec<u64>,
}

pub fn split(text: &str) -> SplitText {
    let text = text.replace('\u{FEFF}', "").replace("\r\n", "\n").replace('\r', "\n");
    let has_content =
        |line: &str| !line.chars().all(|it| it.is_whitespace() || ",;\"".contains(it));
    let lines = (1..).zip(text.lines()).filter(|(_, line)| has_content(line) && !is_comment(line));
    let lines: Vec<(u64, &str)> = lines.collect();
    let (separator, mut rest) = match lines.first().and_then(|(_, line)| named_separator(line)) {
        Some(separator) => (separator, &lines[1..]),
        None => (separator_of(&lines), &lines[..]),
    };
    let mut split = Vec::new();
    while let Some(&(number, _)) = rest.first() {
        // A label in quotes may hold line breaks.
        let joined = |len: usize| Vec::from_iter(rest[..len].iter().map(|it| it.1)).join("\n");
        let is_whole = |text: &str| !text.contains('"') || records(text, separator).is_some();
        let longest = MOST_LINES_PER_LABEL.min(rest.len());
        let len = (1..=longest).find(|&len| is_whole(&joined(len))).unwrap_or(1);
        let line = joined(len);
        let cells = cells(&line, separator).into_iter().map(|it| Cell::new(&it, separator));
        split.push(Line { number, cells: cells.collect() });
        rest = &rest[len..];
    }
    split.retain(|line| !line.cells.is_empty());
    let is_empty_row = |line: &str| {
        separator != b' ' && line.contains(char::from(separator)) && !has_content(line)
    };
    let empty_rows = (1..).zip(text.lines()).filter(|(_, line)| is_empty_row(line));
    SplitText {
        lines: split,
        separator,
        empty_rows: empty_rows.map(|(number, _)| number).collect(),
    }
}

/// `#1` and `#N/A` are cells. Skipping their line would lose a row.
fn is_comment(line: &str) -> bool {
    let after_hash = line.trim_start().trim_start_matches('"').strip_prefix('#');
    after_hash.is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
}

/// Judges by the last two lines, as titles may stand above the table. A comma comes after the other
/// separators because it may be a decimal mark, and two lines rule out a mark within one label.
fn separator_of(lines: &[(u64, &str)]) -> u8 {
    let has = |line: &str, separator: u8| {
        line.trim().split('"').step_by(2).any(|outside| outside.contains(char::from(separator)))
    };
    // The comma in `a,b 2 3 0` is a part of the label.
    let yields_number = |line: &str, separator: u8| {
        cells(line, separator).iter().any(|text| Cell::new(text, separator).is_number())
    };
    let candidates = || b"\t;,".iter().copied();
    let shared_by_last = |count: usize| {
        let last = &lines[lines.len().saturating_sub(count)..];
        candidates().find(|&it| {
            last.iter().all(|(_, line)| has(line, it))
                && last.iter().any(|(_, line)| yields_number(line, it))
        })
    };
    // A footer must not hide the separator, or the rows above it would pass for titles.
    let in_most = || {
        candidates().find(|&it| {
            2 * lines.iter().filter(|(_, line)| has(line, it)).count() > lines.len() + 1
        })
    };
    // With an empty diagonal, the last line of a table of two rows has only a separator at its end.
    let trailing_tab = || lines.last().filter(|(_, line)| line.ends_with('\t')).map(|_| b'\t');
    shared_by_last(2)
        .or_else(in_most)
        .or_else(|| shared_by_last(1))
        .or_else(trailing_tab)
        .unwrap_or(b' ')
}
