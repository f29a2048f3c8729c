//! Reads a table of costs or distances, as spreadsheets, pandas, NumPy and R save it.

mod cell;
mod structure;

use cell::{Cell, CellValue, Line, SplitText, may_group_thousands};
use structure::{TableStructure, could_be_labels, counts, first_column, remove_margin};
use touton_order::support::excerpt;

use crate::{Error, ErrorKind, Warning, WarningKind};

/// A table of numbers, with the labels of its rows and columns if it has them.
///
/// ```
/// use touton_notation::{NumberTable, Usage};
///
/// let table = NumberTable::parse(";Oslo;Rome\nOslo;-;2,5\nRome;2,5;-\n", false)?.square()?;
/// assert_eq!(table.column_labels().unwrap(), ["Oslo", "Rome"]);
/// let usage = Usage { uses_diagonal: false, forbidden: None };
/// assert_eq!(table.numbers(usage)?, [[0.0, 2.5], [2.5, 0.0]]);
/// # Ok::<(), touton_notation::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct NumberTable {
    /// The rows without their labels, all of one length. No cell is text.
    rows: Vec<Line>,
    /// For each column, its place among the file's columns, from 1.
    file_columns: Vec<usize>,
    row_labels: Option<Vec<Cell>>,
    column_labels: Option<Vec<Cell>>,
    warnings: Vec<Warning>,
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
    /// Reads a table. `has_header` says that it has a header even if that consists of numbers.
    ///
    /// # Errors
    /// If there is no table, a row is too long, a label is empty, or a cell holds other text.
    pub fn parse(text: &str, has_header: bool) -> Result<Self, Error> {
        let SplitText { mut lines, separator, empty_rows } = cell::split(text);
        if let Some(last) = lines.last().filter(|line| line.cells.iter().all(Cell::is_text)) {
            return Err(Error::syntax(
                "expected a row of numbers: remove any text below the table",
            )
            .at(last.number));
        }
        let margin = remove_margin(&mut lines);
        let TableStructure { titles, has_header, has_row_labels, width } =
            TableStructure::of(&lines, has_header)
                .ok_or_else(|| Error::syntax("expected rows of numbers, but there are none"))?;
        let mut rows = lines.split_off(titles);
        let header = has_header.then(|| rows.remove(0));
        let first = usize::from(has_row_labels);
        if width == first {
            return Err(Error::syntax("the table has labels, but no numbers"));
        }

        let mut table = Self {
            rows: Vec::new(),
            file_columns: (first..width).map(|at| margin + at + 1).collect(),
            row_labels: has_row_labels.then(|| first_column(&rows).into_iter().cloned().collect()),
            column_labels: None,
            warnings: Vec::from_iter(note_of_titles(&lines)),
        };
        let first_line = header.as_ref().unwrap_or(&rows[0]).number;
        if let Some(header) = header {
            table.take_header(header, width)?;
        }
        for mut row in rows {
            if row.cells.len() > width {
                let message =
                    format!("it has {} cells, but the last rows have {width}", row.cells.len());
                return Err(Error::new(ErrorKind::Columns, message).at(row.number));
            }
            row.cells.resize(width, Cell { text: String::new(), value: CellValue::Missing });
            row.cells.drain(..first);
            table.push_row(row)?;
        }
        table.check_empty_rows(empty_rows.into_iter().find(|&line| line > first_line))?;
        table.check_decimal_marks(separator)?;
        table.warn_of_numbering();
        Ok(table)
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// The number of columns of numbers.
    pub fn width(&self) -> usize {
        self.file_columns.len()
    }

    /// The names in the header, if there is one.
    pub fn column_labels(&self) -> Option<Vec<String>> {
        Some(self.column_labels.as_ref()?.iter().map(|cell| cell.text.clone()).collect())
    }

    /// The lines that were skipped, and what may have been misread.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether any cell on the diagonal is a number other than 0.
    pub fn has_nonzero_diagonal(&self) -> bool {
        let mut diagonal = self.rows.iter().enumerate().filter_map(|(at, row)| row.cells.get(at));
        diagonal.any(|cell| matches!(cell.value, CellValue::Number(number) if number != 0.0))
    }

    /// The table for a score whose rows and columns stand for the same things. If the header has the
    /// rows' labels in another order, the columns are put in the rows' order.
    ///
    /// # Errors
    /// If it is not square, or the two sets of labels contradict each other.
    pub fn square(mut self) -> Result<Self, Error> {
        if self.height() != self.width() {
            return Err(self.shape_error("it must be square"));
        }
        let Some(row_labels) = self.row_labels.take() else { return Ok(self) };
        if let Some(names) = self.column_labels.take() {
            // R names the rows 1, 2, 3 when only the columns have labels.
            let are_numbered = counts(&Vec::from_iter(&row_labels));
            self.align_columns(&row_labels, &names)?;
            if are_numbered && !names.iter().all(Cell::is_number) {
                return Ok(Self { column_labels: Some(names), ..self });
            }
        }
        if let Some(at) = row_labels.iter().position(|label| label.text.is_empty()) {
            return Err(Error::syntax("the row has no label").at(self.rows[at].number));
        }
        Ok(Self { column_labels: Some(row_labels), ..self })
    }

    /// An error that gives the table's shape, and this rule that it breaks.
    pub fn shape_error(&self, rule: &str) -> Error {
        let message = format!("the table is {} by {}, but {rule}", self.height(), self.width());
        let error = Error::new(ErrorKind::Columns, message);
        if self.column_labels.is_none() && self.height() == self.width() + 1 {
            error
                .with_hint(ErrorKind::UnannouncedHeader, "Its first row may be a header of numbers")
        } else if self.row_labels.is_none() && self.width() == self.height() + 1 {
            let hint =
                "If its first column holds labels, put a header above it whose first cell is empty";
            error.with_hint(ErrorKind::Columns, hint)
        } else {
            error
        }
    }

    /// The numbers, row by row.
    ///
    /// # Errors
    /// If a cell that the score uses is missing, or is an infinity that forbids nothing.
    pub fn numbers(&self, usage: Usage) -> Result<Vec<Vec<f64>>, Error> {
        let number = |row: usize, column: usize| {
            let line = &self.rows[row];
            let fault = match (line.cells[column].value, usage.forbidden) {
                _ if row == column && !usage.uses_diagonal => return Ok(0.0),
                (CellValue::Number(it), forbidden) if it.is_finite() || forbidden == Some(it) => {
                    return Ok(it);
                }
                (CellValue::Number(_), None) => "this score takes only finite numbers".into(),
                (CellValue::Number(it), Some(forbidden)) => {
                    format!(
                        "{it} would be the best possible: to forbid the cell, write {forbidden}"
                    )
                }
                (_, None) => "the value is missing".into(),
                (_, Some(forbidden)) => {
                    format!("the value is missing: to forbid the cell, write {forbidden}")
                }
            };
            Err(self.cell_error(line, column, &fault))
        };
        (0..self.height())
            .map(|row| (0..self.width()).map(|it| number(row, it)).collect())
            .collect()
    }

    fn cell_error(&self, line: &Line, column: usize, fault: &str) -> Error {
        Error::syntax(format!("column {}: {fault}", self.file_columns[column])).at(line.number)
    }

    fn take_header(&mut self, mut header: Line, width: usize) -> Result<(), Error> {
        if header.cells.len() == width && self.row_labels.is_some() {
            header.cells.remove(0);
        }
        if header.cells.len() != self.width() {
            let (names, columns) = (header.cells.len(), self.width());
            let message =
                format!("the header has length {names}, but the rows have length {columns}");
            return Err(Error::new(ErrorKind::Columns, message).at(header.number));
        }
        if let Some(column) = header.cells.iter().position(|name| name.text.is_empty()) {
            return Err(self.cell_error(&header, column, "the header has no name here"));
        }
        self.column_labels = Some(header.cells);
        Ok(())
    }

    fn push_row(&mut self, row: Line) -> Result<(), Error> {
        let Some(column) = row
            .cells
            .iter()
            .position(|it| matches!(it.value, CellValue::Text | CellValue::Ambiguous))
        else {
            self.rows.push(row);
            return Ok(());
        };
        let text = &row.cells[column].text;
        let advice = match may_group_thousands(text, ',') {
            true => {
                "is ambiguous: write it with a decimal point, or with no comma between thousands"
            }
            false => "is not a number such as 1234.5",
        };
        let error = self.cell_error(&row, column, &format!("{:?} {advice}", excerpt(text)));
        Err(match self.rows.is_empty() && self.column_labels.is_none() {
            true => error.with_hint(ErrorKind::UnannouncedHeader, "The line may be a header"),
            false => error,
        })
    }

    /// A row whose values are all missing is written as `,,`, and so is a blank line of a spreadsheet.
    /// Only a label could tell them apart, and skipping a row would shift those below it.
    fn check_empty_rows(&mut self, first_empty: Option<u64>) -> Result<(), Error> {
        let Some(line) = first_empty.filter(|_| self.row_labels.is_none()) else { return Ok(()) };
        if self.rows.iter().any(|row| row.number > line) {
            let message = "every value is missing: fill the line in, or remove it";
            return Err(
                Error::syntax(format!("column {}: {message}", self.file_columns[0])).at(line)
            );
        }
        if self.height() < self.width() {
            let message = "it has no values, so the table is taken to end above it";
            self.warnings.push(Warning::new(WarningKind::Skipped, message).at(line));
        }
        Ok(())
    }

    /// Where the comma is the decimal mark, the point separates thousands, and `1.500` is not 1.5.
    fn check_decimal_marks(&mut self, separator: u8) -> Result<(), Error> {
        let with_mark = |mark: char| {
            let cells =
                self.rows.iter().flat_map(|row| (0..).zip(&row.cells).map(move |it| (row, it)));
            cells.filter(move |(_, (_, cell))| cell.text.contains(mark))
        };
        let Some((row, (column, cell))) = with_mark('.').next() else { return Ok(()) };
        let text = excerpt(&cell.text);
        if with_mark(',').next().is_some() {
            let fault = format!("{text:?} has a point, but other cells have a decimal comma");
            return Err(self.cell_error(row, column, &fault));
        }
        if separator == b';'
            && with_mark('.').all(|(_, (_, it))| may_group_thousands(&it.text, '.'))
        {
            let message =
                format!("the point in {text} is read as a decimal point, not as marking thousands");
            self.warnings.push(Warning::new(WarningKind::MaybeGrouped, message).at(row.number));
        }
        Ok(())
    }

    /// Warns if the first row or column looks like labels, and the table's shape does not rule that out.
    fn warn_of_numbering(&mut self) {
        let first_row = &self.rows[0];
        let names = Vec::from_iter(&first_row.cells);
        let is_oblong = self.height() != self.width() && self.height().min(self.width()) > 1;
        let is_under_corner = names[0].text.is_empty() && could_be_labels(&names[1..]);
        let column = first_column(&self.rows);
        let is_beside_square = self.column_labels.is_some() && self.width() == self.height() + 1;
        let is_numbered =
            (is_oblong && counts(&column)) || (is_beside_square && could_be_labels(&column));
        if self.column_labels.is_none() && ((is_oblong && counts(&names)) || is_under_corner) {
            let message = "it is read as a row of numbers, but it could be a header";
            self.warnings
                .push(Warning::new(WarningKind::MaybeHeader, message).at(first_row.number));
        } else if is_numbered && self.row_labels.is_none() {
            let message = "the first column is read as numbers. If it holds labels, put a header \
                           above the table whose first cell is empty";
            self.warnings.push(Warning::new(WarningKind::ColumnLeftOut, message));
        }
    }

    /// Reorders the columns to match the rows, if both have the same labels.
    fn align_columns(&mut self, row_labels: &[Cell], names: &[Cell]) -> Result<(), Error> {
        let column_of = |(row, label): (usize, &Cell)| match names[row].text == label.text {
            true => Some(row),
            false => names.iter().position(|name| name.text == label.text),
        };
        let columns = Vec::from_iter(row_labels.iter().enumerate().map(column_of));
        // Labels that differ in spelling, as R's `New.York` does, leave the columns where they are.
        let is_moved = |row: &usize| columns[*row].is_some_and(|column| column != *row);
        let Some(moved) = (0..columns.len()).find(is_moved) else { return Ok(()) };
        let order = Vec::from_iter(columns.iter().copied().flatten());
        if !(0..names.len()).all(|column| order.contains(&column)) {
            let message = format!(
                "the row {:?} is not in the same place as its column, and the rows and columns do \
                 not have the same labels",
                excerpt(&row_labels[moved].text)
            );
            return Err(Error::new(ErrorKind::Columns, message).at(self.rows[moved].number));
        }
        for row in &mut self.rows {
            row.cells = order.iter().map(|&column| row.cells[column].clone()).collect();
        }
        self.file_columns = order.iter().map(|&column| self.file_columns[column]).collect();
        Ok(())
    }
}

fn note_of_titles(titles: &[Line]) -> Option<Warning> {
    Some(Warning::skipped_titles(titles.first()?.number, titles.last()?.number))
}
