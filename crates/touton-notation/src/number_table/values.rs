//! The numbers and labels of a table whose layout is known.

use std::fmt;

use super::cells;
use super::layout::{Layout, TableOptions};
use crate::error::{Error, fault, refuse};
use crate::number::{float, is_float, unclear_mark};
use crate::setting::{Decimal, Setting};
use crate::table::{column, is_missing, normalized};
use crate::{excerpt, labels};

/// The most columns of numbers, which is the most values that a search takes.
const MOST_COLUMNS: usize = 256;

type Labels<'a> = Vec<&'a str>;

/// A table of numbers, with its labels if it has any. It displays as a line on how it was read.
///
/// ```
/// use touton_notation::{NumberTable, TableOptions, Usage};
///
/// let options = TableOptions { is_square: true, ..TableOptions::default() };
/// let table = NumberTable::parse(";Oslo;Rome\nOslo;-;2,5\nRome;2,5;-\n", options)?;
/// assert_eq!(table.labels().unwrap(), ["Oslo", "Rome"]);
/// let usage = Usage { uses_diagonal: false, forbidden: None };
/// assert_eq!(table.numbers(usage)?, [[0.0, 2.5], [2.5, 0.0]]);
/// # Ok::<(), touton_notation::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct NumberTable {
    /// Each row's line in the file, and its numbers. A missing one is NaN.
    rows: Vec<(u64, Vec<f64>)>,
    /// For each column, its place among the file's columns, from 1.
    columns: Vec<usize>,
    labels: Option<Vec<String>>,
    header_line: Option<u64>,
    label_column: Option<usize>,
}

/// How a score uses a table, which decides the cells that need not be finite numbers.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    /// If not, the diagonal may be missing or infinite, and is read as 0.
    pub uses_diagonal: bool,
    /// The infinity that forbids a cell, if there is one.
    pub forbidden: Option<f64>,
}

impl NumberTable {
    /// Reads a table of up to 256 columns.
    ///
    /// # Errors
    /// If the text is no such table, or has two readings that `options` does not choose between.
    pub fn parse(text: &str, options: TableOptions) -> Result<Self, Error> {
        let text = normalized(text);
        // With a NUL beside each character, not even the layout can be found.
        Error::check_decoded(if text.contains('\0') { &text } else { "" })?;
        let separator = cells::separator(&text, options.decimal);
        let (lines, margin) = cells::lines(&text, separator)?;
        let layout = Layout::of(&lines, separator, options)?;
        let Layout { header, rows, width, label_columns: first, .. } = layout;
        if rows.is_empty() || width == first {
            refuse!("the table has labels, but no numbers");
        } else if separator == b' ' && cells::hides_diagonal(&text) {
            refuse!("spaces cannot show an empty diagonal: write NA in it");
        } else if rows.len().max(width - first) > MOST_COLUMNS + 1 {
            return Err(shape_error(&layout));
        } else if let Some(line) = header.into_iter().chain(rows).find(|it| it.cells.len() > width)
        {
            return Err(fault!(
                "it has {} cells, but the last rows have {width}",
                line.cells.len()
            )
            .at(line.number));
        }
        let mut table = Self {
            rows: Vec::new(),
            columns: (first..width).map(|at| margin + at + 1).collect(),
            labels: None,
            header_line: header.map(|line| line.number),
            label_column: (first > 0).then_some(margin + first),
        };
        table.read_numbers(&layout)?;
        let names = Vec::from_iter((first..width).map(|at| layout.heading(at)));
        let row_labels = first.checked_sub(1).map(|at| column(rows, at));
        table.check_labels(&names, row_labels.as_deref())?;
        let fits =
            if options.is_square { rows.len() == names.len() } else { rows.len() <= names.len() };
        if !fits || names.len() > MOST_COLUMNS {
            return Err(shape_error(&layout));
        }
        let labels = match (row_labels.filter(|_| options.is_square), header) {
            (Some(row_labels), Some(_)) => Some(table.align(row_labels, names)?),
            (row_labels, _) => row_labels.or(header.map(|_| names)),
        };
        Ok(Self { labels: labels.map(|it| it.into_iter().map(String::from).collect()), ..table })
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// The number of columns of numbers.
    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// The labels of the columns, if it has any. A square table's are also those of its rows.
    pub fn labels(&self) -> Option<&[String]> {
        self.labels.as_deref()
    }

    /// Whether any cell on the diagonal is a number other than 0.
    pub fn has_nonzero_diagonal(&self) -> bool {
        self.rows.iter().enumerate().any(|(at, (_, row))| row[at].abs() > 0.0)
    }

    /// The numbers, row by row.
    ///
    /// # Errors
    /// If a cell that the score uses is missing, or is an infinity that forbids nothing.
    pub fn numbers(&self, usage: Usage) -> Result<Vec<Vec<f64>>, Error> {
        let advice = usage.forbidden.map(|it| format!(": to forbid the cell, write {it}"));
        let number = |row: usize, column: usize| {
            let (line, number) = (self.rows[row].0, self.rows[row].1[column]);
            let fault = match &advice {
                _ if row == column && !usage.uses_diagonal => return Ok(0.0),
                _ if number.is_finite() || usage.forbidden == Some(number) => return Ok(number),
                _ if number.is_nan() => {
                    format!("the value is missing{}", advice.as_deref().unwrap_or(""))
                }
                Some(advice) => format!("{number} would be the best possible{advice}"),
                None => "this score takes only finite numbers".into(),
            };
            Err(self.cell_error(line, column, &fault))
        };
        (0..self.height())
            .map(|row| (0..self.width()).map(|it| number(row, it)).collect())
            .collect()
    }

    fn cell_error(&self, line: u64, column: usize, fault: &str) -> Error {
        fault!("column {}: {fault}", self.columns[column]).at(line)
    }

    fn read_numbers(&mut self, layout: &Layout) -> Result<(), Error> {
        let Layout { header, rows, separator, options, width, label_columns: first } = *layout;
        let cells =
            || rows.iter().flat_map(|row| row.cells.iter().skip(first).map(|it| (row.number, it)));
        let fits = |mark| cells().all(|(_, it)| float(it, mark).is_some() || !is_float(it));
        let unclear = cells().find(|(_, it)| is_float(it) && it.contains(['.', ',']));
        // Where the point groups thousands, programs separate cells with semicolons or tabs.
        let is_plain = matches!(separator, b' ' | b',')
            || (separator == b'\t' && header.is_none() && first == 0);
        let mark = match (options.decimal, unclear) {
            (Some(mark), _) => mark,
            (None, Some((line, cell))) if fits(Decimal::Comma) => match fits(Decimal::Point) {
                true if is_plain && cell.contains('.') => Decimal::Point,
                true => return Err(unclear_mark(cell).at(line)),
                false => Decimal::Comma,
            },
            _ => Decimal::Point,
        };
        let is_words = |&at: &usize| at > 0 && column(rows, at).into_iter().all(cells::is_name);
        if let Some(at) = (first..width).find(is_words).filter(|_| rows.len() > 1) {
            let fault = "it is a column of words: remove it, or put it first if it is the labels";
            return Err(self.cell_error(rows[0].number, at - first, fault));
        }
        for (index, row) in rows.iter().enumerate() {
            let number = |at: usize| {
                let cell = row.cell(at);
                if let Some(number) = float(cell, mark).or(is_missing(cell).then_some(f64::NAN)) {
                    return Ok(number);
                }
                Error::check_decoded(cell).map_err(|error| error.at(row.number))?;
                let example = if mark == Decimal::Point { "1234.5" } else { "1234,5" };
                let fault = format!("{:?} is not a number such as {example}", excerpt(cell));
                let error = self.cell_error(row.number, at - first, &fault);
                if index == 0 && header.is_none() && options.header.is_none() {
                    Err(error.with_hint("The line may be a header", &[Setting::Header(true)]))
                } else if at == 0 && options.row_labels.is_none() {
                    Err(error.with_hint("The column may be labels", &[Setting::RowLabels(true)]))
                } else {
                    Err(error)
                }
            };
            let numbers = (first..width).map(number).collect::<Result<_, _>>()?;
            self.rows.push((row.number, numbers));
        }
        Ok(())
    }

    /// Refuses labels that are empty or did not decode, and a row or a column of totals.
    fn check_labels(&self, names: &[&str], row_labels: Option<&[&str]>) -> Result<(), Error> {
        let cell = |row: usize, column: usize| self.rows[row].1[column];
        let (height, width) = (self.height(), self.width());
        for (at, name) in names.iter().enumerate() {
            let Some(line) = self.header_line else { break };
            Error::check_decoded(name).map_err(|error| error.at(line))?;
            let said = |fault| format!("{:?} {fault}", excerpt(name));
            if name.is_empty() || name.starts_with("Unnamed: ") {
                return Err(self.cell_error(line, at, &said("is no name for a column")));
            } else if at > 0 && names.iter().all(|it| it == name) {
                let fault = said("is repeated in every column: remove any line of units");
                return Err(fault!("{fault}").at(line));
            } else if is_total(name, at, (width, height), |column, row| cell(row, column)) {
                return Err(self.cell_error(line, at, &said("is a column of totals: remove it")));
            }
        }
        for (at, label) in row_labels.unwrap_or_default().iter().enumerate() {
            let line = self.rows[at].0;
            Error::check_decoded(label).map_err(|error| error.at(line))?;
            if label.is_empty() {
                return Err(fault!("the row has no label").at(line));
            } else if is_total(label, at, (height, width), cell) {
                return Err(fault!("{:?} is a line of totals: remove it", excerpt(label)).at(line));
            }
        }
        Ok(())
    }

    /// Puts the columns in the order of the rows, and gives the labels of both.
    fn align<'a>(&mut self, rows: Labels<'a>, names: Labels<'a>) -> Result<Labels<'a>, Error> {
        let order = labels::align(&rows, &names).map_err(|mismatch| {
            fault!("the rows and the columns must have the same labels, but {mismatch}")
        })?;
        for (_, row) in &mut self.rows {
            *row = order.iter().map(|&at| row[at]).collect();
        }
        self.columns = order.iter().map(|&at| self.columns[at]).collect();
        // R and pandas number the rows when only the columns have labels.
        let are_numbered = labels::are_default(&rows) && !labels::are_default(&names);
        Ok(if are_numbered && labels::pair(&rows, &names).is_err() { names } else { rows })
    }
}

/// Whether both its label and its numbers show line `at` of some lines to be the sum of the others.
fn is_total(
    label: &str,
    at: usize,
    (lines, len): (usize, usize),
    cell: impl Fn(usize, usize) -> f64,
) -> bool {
    let label = label.to_lowercase();
    let number = |line, place| Some(cell(line, place)).filter(|it: &f64| it.is_finite());
    let is_sum = |place| {
        let sum: f64 =
            (0..lines).filter(|&line| line != at).filter_map(|it| number(it, place)).sum();
        // A spreadsheet saves the cells as it shows them, rounded.
        number(at, place).is_none_or(|total| (total - sum).abs() <= 0.01 * sum.abs())
    };
    let is_named = label == "all"
        || ["tota", "sum", "somm", "gesamt", "σ", "∑"].iter().any(|it| label.contains(it));
    is_named && lines > 1 && (0..len).all(is_sum)
}

fn shape_error(layout: &Layout) -> Error {
    let options = layout.options;
    let (height, width) = (layout.rows.len(), layout.width - layout.label_columns);
    let rule = match options.is_square {
        _ if height.max(width) > MOST_COLUMNS => {
            format!("it may have at most {MOST_COLUMNS} of either")
        }
        true => "it must be square".into(),
        false => "each row needs a column of its own: transpose it".into(),
    };
    let error = fault!("the table is {height} by {width}, but {rule}");
    if layout.header.is_none() && options.header.is_none() && height == width + 1 {
        error.with_hint("Its first line may be a header", &[Setting::Header(true)])
    } else if layout.label_columns == 0 && options.row_labels.is_none() && width == height + 1 {
        error.with_hint("Its first column may be labels", &[Setting::RowLabels(true)])
    } else {
        error
    }
}

impl fmt::Display for NumberTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let header = self.header_line.map(|line| format!("a header in line {line}"));
        let labels = self.label_column.map(|column| format!("row labels in column {column}"));
        let (header, labels) =
            (header.unwrap_or("no header".into()), labels.unwrap_or("no row labels".into()));
        write!(f, "{} by {}, with {header} and {labels}", self.height(), self.width())
    }
}
