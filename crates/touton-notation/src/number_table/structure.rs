//! Finding a table's titles, header and column of labels.
//!
//! ```text
//! Distances in km         a title: it has no numbers, and is not as wide as the table
//! ,Oslo,Rome              the header: the last line above the numbers that is as wide as they are
//! Oslo,0,2008             the first row. Its first cell is a label, as the header's corner is empty
//! Rome,2008,0
//! ```

use std::collections::HashSet;

use super::cell::{Cell, CellValue, Line};

/// Names that mark a first column of numbers as labels. pandas gives the last to an unnamed one.
const INDEX_NAMES: [&str; 5] = ["id", "index", "row", "no", "unnamed: 0"];

/// Which lines and columns hold what.
pub struct TableStructure {
    /// The number of lines above the header, or above the first row if there is no header.
    pub titles: usize,
    pub has_header: bool,
    pub has_row_labels: bool,
    /// The number of cells in a row, with its label.
    pub width: usize,
}

/// Removes the columns on the left that the whole table leaves empty, and returns their number.
pub fn remove_margin(lines: &mut [Line]) -> usize {
    let indent = |line: &Line| line.cells.iter().take_while(|it| it.text.is_empty()).count();
    // Titles need not start where the table does, and one row may start with an empty diagonal.
    let margin = lines.iter().rev().take(2).map(indent).min().unwrap_or(0);
    for line in lines {
        line.cells.drain(..margin.min(indent(line)));
    }
    margin
}

impl TableStructure {
    /// `header_is_given` says that the table has a header, even if it consists of numbers. It
    /// returns `None` if there is no row of numbers.
    pub fn of(lines: &[Line], header_is_given: bool) -> Option<Self> {
        // The last row is short if it ends in an empty diagonal.
        let last_rows =
            lines.iter().rev().take(2).filter(|it| it.cells.iter().any(Cell::is_number));
        let width = last_rows.map(|line| line.cells.len()).max()?;
        // The last label may be `NA`, for North America.
        let is_mark = |cell: &&Cell| cell.value == CellValue::Missing && !cell.text.is_empty();
        let mut first_cells = lines.iter().rev().map(|line| &line.cells[0]);
        let ends_with_label = first_cells.find(|it| !is_mark(it)).is_some_and(Cell::is_text);
        let first_whole = lines.iter().position(|it| is_row(it, width, ends_with_label))?;
        // `Ada,9` directly above `Bo,6,4` is a row that lacks a value, and must not be skipped.
        let is_short_row = |line: &&Line| {
            ends_with_label && matches!(&line.cells[..], [_, value] if value.is_number())
        };
        let first_numbers =
            first_whole - lines[..first_whole].iter().rev().take_while(is_short_row).count();

        // R leaves out the corner above the labels.
        let may_have_labels = ends_with_label || counts(&first_column(&lines[first_numbers..]));
        let is_wide = |line: &Line| {
            line.cells.len() == width || (may_have_labels && line.cells.len() + 1 == width)
        };
        // A line of units such as `,km,km` must not replace the names above it.
        let above = &lines[..first_numbers];
        let in_words = above.iter().rposition(|line| is_wide(line) && has_distinct_cells(line));
        let in_words = in_words.or_else(|| above.iter().rposition(is_wide));
        let in_numbers = header_is_given || is_numeric_header(&lines[first_numbers..], width);
        // A title may be as wide as the table by chance, but it does not start with an empty corner.
        let is_certain = |&at: &usize| header_is_given || lines[at].cells[0].text.is_empty();
        let header = in_words.filter(|at| is_certain(at) || !in_numbers);
        let header = header.or(in_numbers.then_some(first_numbers));

        let rows = &lines[header.map_or(first_numbers, |at| at + 1)..];
        let labels = first_column(rows);
        let are_words =
            labels.iter().any(|it| it.is_text()) && !labels.iter().any(|it| it.is_number());
        let has_row_labels =
            are_words || header.is_some_and(|at| marks_labels(&lines[at], &labels, width));
        let titles = header.unwrap_or(first_numbers);
        (!rows.is_empty()).then_some(Self {
            titles,
            has_header: header.is_some(),
            has_row_labels,
            width,
        })
    }
}

/// Whether a line is a row of the table, though perhaps a mistyped one, and not a title or header.
fn is_row(line: &Line, width: usize, rows_have_labels: bool) -> bool {
    let numbers = line.cells.iter().filter(|cell| cell.is_number()).count();
    let words = line.cells.iter().filter(|cell| cell.is_text()).count();
    if numbers == 0 {
        // A row of `NA`, as opposed to a header in which one label is `NA`.
        return line.cells.len() > 1 && !line.cells[1..].iter().any(Cell::is_text);
    }
    // `Table 1` and `Distances in 2024` are titles.
    let has_shape_of_row =
        line.cells.len() == width && (rows_have_labels || !line.cells[0].is_text());
    numbers > words || has_shape_of_row
}

/// Whether the first of these lines is a header of numbers, such as pandas' `,0,1,2`.
fn is_numeric_header(lines: &[Line], width: usize) -> bool {
    let [first, rows @ ..] = lines else { return false };
    let labels = first_column(rows);
    let (corner, names) = first.cells.split_at(usize::from(first.cells.len() >= width));
    let has_empty_corner = corner.iter().all(|cell| cell.text.is_empty());
    if labels.is_empty() || names.len() + 1 != width || corner.iter().any(Cell::is_number) {
        return false;
    }
    if labels.iter().all(|cell| cell.is_text()) {
        return has_empty_corner && names.iter().all(Cell::is_number);
    }
    let names = Vec::from_iter(names);
    // A symmetric table with no diagonal also repeats its first row down its first column.
    let lacks_diagonal = corner.iter().filter(|cell| !cell.is_text()).any(|corner| {
        (1..).zip(rows).all(|(at, row)| row.cells.get(at).map_or("", |it| &it.text) == corner.text)
    });
    if lacks_diagonal {
        return counts_from(0, &names) && counts_from(0, &labels);
    }
    same_texts(&names, &labels) || (has_empty_corner && counts(&names) && counts(&labels))
}

/// Whether a header shows that the first column holds labels, even though they are numbers.
fn marks_labels(header: &Line, first_column: &[&Cell], width: usize) -> bool {
    let corner = header.cells[0].text.to_lowercase();
    header.cells.len() < width
        || corner.is_empty()
        || INDEX_NAMES.contains(&corner.as_str())
        || same_texts(&Vec::from_iter(&header.cells[1..]), first_column)
}

pub fn first_column(rows: &[Line]) -> Vec<&Cell> {
    rows.iter().map(|row| &row.cells[0]).collect()
}

fn has_distinct_cells(line: &Line) -> bool {
    HashSet::<_>::from_iter(line.cells.iter().map(|cell| &cell.text)).len() == line.cells.len()
}

fn same_texts(one: &[&Cell], other: &[&Cell]) -> bool {
    one.iter().map(|cell| &cell.text).eq(other.iter().map(|cell| &cell.text))
}

/// Whether the cells are 0, 1, 2 and so on, or 1, 2, 3 and so on.
pub fn counts(cells: &[&Cell]) -> bool {
    counts_from(0, cells) || counts_from(1, cells)
}

/// Whether the cells are at least three whole numbers in rising order, as labels often are.
pub fn could_be_labels(cells: &[&Cell]) -> bool {
    let numbers: Option<Vec<u64>> = cells.iter().map(|cell| cell.text.parse().ok()).collect();
    cells.len() > 2 && numbers.is_some_and(|numbers| numbers.is_sorted_by(|a, b| a < b))
}

fn counts_from(first: usize, cells: &[&Cell]) -> bool {
    (first..).zip(cells).all(|(number, cell)| cell.text == number.to_string())
}
