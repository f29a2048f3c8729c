//! The labels of a file.

use crate::parse::trim::is_digits;
use crate::table::{self, SEPARATORS};
use crate::{Error, ErrorKind};

/// How a file of labels is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LabelFile {
    /// A label a line.
    Lines,
    /// A label a cell, with commas, semicolons or tabs between them.
    Csv,
    /// As `Csv`, but a line of one cell may hold commas and semicolons.
    Tsv,
}

struct LabelTable<'a> {
    /// The cells of each line that has any.
    records: Vec<Vec<String>>,
    /// Their text, past any `sep=` line.
    body: &'a str,
}

impl LabelFile {
    /// The labels of a file's text. Blank lines and empty cells are skipped. A table whose first
    /// column has no name and numbers the rows, as pandas and R write it, gives its other column.
    ///
    /// # Errors
    /// If a quote is left open, or such a table has a gap or more than one other column.
    pub fn parse(self, text: &str) -> Result<Vec<String>, Error> {
        let text = text.replace('\u{FEFF}', "");
        if self == Self::Lines {
            let lines = text.split(['\n', '\r']).map(str::trim);
            return Ok(lines.filter(|line| !line.is_empty()).map(String::from).collect());
        }
        let LabelTable { records, body } = self.table(&text)?;
        // Titles may stand above such a table.
        let last_unnamed = records.iter().rposition(|record| record[0].is_empty());
        match records[last_unnamed.unwrap_or(0)..].split_first() {
            Some((header, rows)) if has_index(header, rows, body) => other_column(header, rows),
            _ => Ok(records.into_iter().flatten().filter(|cell| !cell.is_empty()).collect()),
        }
    }

    /// The name of a column of numbers, if the file is a table that has one beside others.
    /// [`parse`](Self::parse) takes each of its cells for a label, which is seldom what was meant.
    #[doc(hidden)]
    pub fn column_of_numbers(self, text: &str) -> Option<String> {
        let text = text.replace('\u{FEFF}', "");
        let LabelTable { records, .. } = self.table(&text).ok().filter(|_| self != Self::Lines)?;
        let (header, rows) = records.split_first()?;
        // An index with no name is left out, so it is in no doubt.
        if header.len() < 2 || rows.len() < 2 || header[0].is_empty() {
            return None;
        }
        let is_number = |cell: &String| cell.parse::<f64>().is_ok();
        let holds_numbers = |column| rows.iter().all(|row| row.get(column).is_some_and(is_number));
        let mut names =
            header.iter().enumerate().filter(|(_, it)| !it.is_empty() && !is_number(it));
        names.find(|&(column, _)| holds_numbers(column)).map(|(_, name)| name.clone())
    }

    /// Whether the file is a table with no header in which one column holds numbers and another
    /// does not, as in `0,Ada`. [`parse`](Self::parse) takes those numbers for labels.
    #[doc(hidden)]
    pub fn has_unnamed_numbers(self, text: &str) -> bool {
        let text = text.replace('\u{FEFF}', "");
        let Some(LabelTable { records, .. }) =
            self.table(&text).ok().filter(|_| self != Self::Lines)
        else {
            return false;
        };
        let titles = records.iter().take_while(|record| record.len() == 1).count();
        let rows = &records[titles..];
        match rows {
            [] => false,
            // One line is usually just a list of labels.
            [row] => {
                matches!(&row[..], [number, label] if ["0", "1"].contains(&&**number) && !is_digits(label))
            }
            [first, ..] => {
                let holds_numbers = |column| {
                    rows.iter().all(|row| row.get(column).is_some_and(|it: &String| is_digits(it)))
                };
                let numeric = (0..first.len()).filter(|&column| holds_numbers(column)).count();
                !first[0].is_empty() && 0 < numeric && numeric < first.len()
            }
        }
    }

    fn table(self, text: &str) -> Result<LabelTable<'_>, Error> {
        let (first_line, rest) = text.split_once(['\n', '\r']).unwrap_or((text, ""));
        let (separator, body) = match table::named_separator(first_line) {
            Some(separator) => (separator, rest),
            None => (self.separator(text), text),
        };
        let mut records = table::records(body, separator).ok_or_else(|| {
            Error::syntax("a quote is never closed: write one within a cell as \"\"")
        })?;
        records.iter_mut().for_each(table::trim_empty_cells);
        records.retain(|record| !record.is_empty());
        Ok(LabelTable { records, body })
    }

    /// The separator that stands most often outside quotes. Spreadsheets that separate with
    /// semicolons leave a label's commas unquoted, so one with a space after it counts for less.
    fn separator(self, text: &str) -> u8 {
        let unquoted = || text.split('"').step_by(2);
        let weight = |&separator: &u8| {
            let pieces = unquoted().flat_map(|part| part.split(char::from(separator)).skip(1));
            let tight = pieces.clone().filter(|piece| !piece.starts_with(' ')).count();
            (tight, pieces.count())
        };
        let has_tabs = weight(&b'\t').1 > 0;
        if self == Self::Tsv && (has_tabs || text.trim().contains(['\n', '\r'])) {
            return b'\t';
        }
        let commonest = SEPARATORS.into_iter().rev().max_by_key(weight).unwrap_or(b',');
        match self {
            // `Smith, J` alone is one label.
            Self::Tsv if weight(&commonest).0 == 0 => b'\t',
            _ => commonest,
        }
    }
}

fn has_index(header: &[String], rows: &[Vec<String>], text: &str) -> bool {
    // R quotes its empty name, and may name its rows in words.
    let is_from_r = text.starts_with("\"\"") && header.len() == 2;
    let is_row_name = |cell: &String| is_digits(cell) || (is_from_r && !cell.is_empty());
    header[0].is_empty() && !rows.is_empty() && rows.iter().all(|row| is_row_name(&row[0]))
}

fn other_column(header: &[String], rows: &[Vec<String>]) -> Result<Vec<String>, Error> {
    let columns = |message: String| Error::new(ErrorKind::Columns, message);
    if header.len() != 2 {
        let others = header.len() - 1;
        return Err(columns(format!(
            "the table has {others} columns beside its index: keep only the one with the labels"
        )));
    }
    let label = |(row, cells): (usize, &Vec<String>)| match &cells[..] {
        [_, label] => Ok(label.clone()),
        _ => Err(columns(format!("row {row} of the table must have an index and one label"))),
    };
    (1..).zip(rows).map(label).collect()
}
