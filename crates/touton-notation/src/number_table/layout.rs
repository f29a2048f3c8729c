//! Finding a table's titles, header and column of labels.
//!
//! ```text
//! Distances in km         a title: it has no numbers, and is not as wide as the table
//! ,Oslo,Rome              the header: the first line that is as wide as the rows
//! Oslo,0,2008             the first row. Its first cell is a label, as the header's corner is empty
//! Rome,2008,0
//! ```

use std::collections::HashSet;

use super::cells::{is_name, is_numeric, is_text};
use crate::error::{Error, fault, refuse};
use crate::excerpt;
use crate::labels::{are_default, pair};
use crate::number::{is_digits, is_float};
use crate::setting::{Decimal, Setting};
use crate::table::{Line, column, counts_from, is_index_name, is_missing};

/// What the caller knows of a table. Whatever is `None` must be plain from the text.
#[derive(Clone, Copy, Debug, Default)]
pub struct TableOptions {
    /// Whether its rows and columns stand for the same things, and so are matched by label.
    /// Otherwise each row needs a column of its own.
    pub is_square: bool,
    /// Whether its first line is a header.
    pub header: Option<bool>,
    /// Whether its first column is labels.
    pub row_labels: Option<bool>,
    /// Its decimal mark.
    pub decimal: Option<Decimal>,
}

/// Which lines and columns hold what.
pub struct Layout<'a> {
    pub header: Option<&'a Line<'a>>,
    pub rows: &'a [Line<'a>],
    pub separator: u8,
    pub options: TableOptions,
    /// The number of cells in a row, with its labels.
    pub width: usize,
    /// The number of columns before the numbers. The last of them has the labels.
    pub label_columns: usize,
}

impl<'a> Layout<'a> {
    pub fn of(lines: &'a [Line<'a>], separator: u8, options: TableOptions) -> Result<Self, Error> {
        let has_numbers = |line: &&Line| line.cells.iter().any(|it| is_numeric(it));
        let is_filled = |it: &Line| has_numbers(&it) || it.cells.iter().all(|it| is_missing(it));
        let Some(last) = lines.last().filter(|_| lines.iter().any(is_filled)) else {
            refuse!("expected rows of numbers, separated by commas, semicolons, tabs or spaces");
        };
        if last.cells.iter().all(|it| is_text(it)) {
            let advice = "fill it in, or remove any text below the table";
            return Err(fault!("expected a row of numbers: {advice}").at(last.number));
        }
        // The last row is short if it ends in an empty diagonal.
        let last_rows = lines.iter().rev().take(2).filter(has_numbers);
        let width = last_rows.map(|line| line.cells.len()).max().unwrap_or(last.cells.len());
        // The last label may be `NA`, for North America.
        let is_mark = |cell: &&str| is_missing(cell) && !cell.is_empty();
        let is_labelled =
            column(lines, 0).into_iter().rfind(|it| !is_mark(it)).is_some_and(is_text);
        let first_row =
            lines.iter().position(|it| is_row(it, width, is_labelled)).unwrap_or(lines.len() - 1);
        // `Ada,9` directly above `Bo,6,4` is a row that lacks a value, and must not be skipped.
        let is_short_row =
            |line: &&Line| is_labelled && line.cells.len() == 2 && is_numeric(line.cell(1));
        let first_row =
            first_row - lines[..first_row].iter().rev().take_while(is_short_row).count();

        let in_words = header_in_words(lines, first_row, width, separator, is_labelled);
        let (start, has_header) = match (in_words, options.header) {
            (Some(at), None) if separator == b' ' && may_be_title(&lines[at..], width) => {
                return Err(Error::header_or("a title", Setting::Header).at(lines[at].number));
            }
            (Some(at), Some(false)) if separator != b' ' && lines[at].cells.len() == width => {
                (at, false)
            }
            (_, Some(false)) => (first_row, false),
            (Some(at), _) if !gives_way(&lines[at], &lines[first_row..], width) => (at, true),
            (_, Some(true)) => (first_row, true),
            (_, None) => match heads_numbers(&lines[first_row..], width, options)? {
                true => (first_row, true),
                false => in_words.map_or((first_row, false), |at| (at, true)),
            },
        };
        let (header, rows) =
            (has_header.then(|| &lines[start]), &lines[start + usize::from(has_header)..]);
        let mut layout = Self { header, rows, separator, options, width, label_columns: 0 };
        layout.label_columns =
            usize::from(options.row_labels.map_or_else(|| layout.has_labels(), Ok)?);
        // pandas and R put their own row numbers before a table's labels, each time it is saved.
        while let (at @ 1.., None) = (layout.label_columns, options.row_labels)
            && column(rows, at - 1).into_iter().all(is_digits)
            && (at + 1 < width && layout.is_second_index(at)?)
        {
            layout.label_columns += 1;
        }
        Ok(layout)
    }

    /// The heading of a column. R leaves out the corner above the labels.
    pub fn heading(&self, column: usize) -> &'a str {
        let Some(header) = self.header else { return "" };
        let shift = usize::from(header.cells.len() + 1 == self.width && !header.cell(0).is_empty());
        column.checked_sub(shift).map_or("", |at| header.cell(at))
    }

    fn has_labels(&self) -> Result<bool, Error> {
        let labels = column(self.rows, 0);
        if labels.iter().any(|it| is_text(it)) && !labels.iter().any(|it| is_numeric(it)) {
            return Ok(true);
        }
        // R quotes the rows' numbers, and pandas puts them before any column of names.
        let is_quoted = self.rows.iter().all(|row| row.quoted == [0]) && self.width > 1;
        let precedes_names = self.width > 2 && column(self.rows, 1).into_iter().all(is_name);
        if (is_quoted || precedes_names) && labels.iter().all(|it| is_digits(it)) {
            return Ok(true);
        }
        let Some(header) = self.header else { return Ok(false) };
        let is_extra = self.width == self.rows.len() + 1;
        if is_index_name(self.heading(0)) || (is_extra && pair(&labels, &header.cells[1..]).is_ok())
        {
            return Ok(true);
        } else if self.options.is_square {
            return Ok(is_extra && are_default(&labels));
        }
        let is_named = is_text(header.cell(0)) && !are_default(&header.cells);
        if is_named && self.width > self.rows.len() && are_distinct_and_whole(&labels) {
            let labels = ("the rows' labels", Setting::RowLabels(true));
            let numbers = ("numbers of the table", Setting::RowLabels(false));
            let column = format!("the column {:?}", excerpt(header.cell(0)));
            return Err(Error::ambiguous(&column, &[labels, numbers]));
        }
        Ok(false)
    }

    fn is_second_index(&self, at: usize) -> Result<bool, Error> {
        let (heading, cells) = (self.heading(at), column(self.rows, at));
        let counts = cells.len() > 2 && (counts_from(0, &cells) || counts_from(1, &cells));
        // R gives the name X to row numbers that it has read back.
        if (!heading.is_empty() && is_index_name(heading))
            || (heading == "X" && counts_from(1, &cells))
            || cells.iter().all(|it| is_name(it))
        {
            return Ok(true);
        }
        let spare_columns = (self.width - at).saturating_sub(self.rows.len());
        if spare_columns == 0 || !is_text(heading) || !are_distinct_and_whole(&cells) {
            Ok(false)
        } else if self.options.is_square {
            Ok(spare_columns == 1)
        } else if (counts || names_rows(heading)) && !are_default(&[heading]) {
            let error = fault!("the column {:?} could be the rows' labels", excerpt(heading));
            let hint = "Name it id in that case. Or only the first column may be labels";
            Err(error.with_hint(hint, &[Setting::RowLabels(true)]))
        } else {
            Ok(false)
        }
    }
}

/// Whether a heading says what the rows of an assignment are.
fn names_rows(heading: &str) -> bool {
    let heading = heading.to_lowercase();
    ["job", "task", "worker", "name", "item"].iter().any(|it| heading.starts_with(it))
}

/// Whether a line in words is a title, because a header of numbers with an empty corner follows. A
/// line as wide as the table gives way only if those numbers are plainly labels.
fn gives_way(line: &Line, table: &[Line], width: usize) -> bool {
    let [first, rows @ ..] = table else { return false };
    let names = &first.cells[1..];
    let are_labels = (are_default(names) || pair(&column(rows, 0), names).is_ok())
        && !lacks_diagonal(table, width);
    first.indent() > 0 && line.indent() == 0 && (line.cells.len() != width || are_labels)
}

fn lacks_diagonal(lines: &[Line], width: usize) -> bool {
    lines.len() == width
        && lines.iter().zip(0..).all(|(line, at)| line.cell(at).is_empty())
        && !lines[1..].iter().all(|line| is_text(line.cell(0)))
}

/// Whether the first of some lines, which has a word for each column, also has the marks of a title:
/// a number or a last colon among its words, or an empty line that sets it apart.
fn may_be_title(lines: &[Line], width: usize) -> bool {
    let [line, first, second, ..] = lines else { return false };
    let is_prose = line.cells.iter().any(|it| is_float(it) || it.ends_with([':', ',']));
    let labels = column(&lines[1..], 0);
    let is_apart = first.number > line.number + 1
        && second.number == first.number + 1
        && !are_default(&labels);
    let repeats_labels =
        pair(&labels, &line.cells[line.cells.len().saturating_sub(labels.len())..]);
    line.quoted.is_empty()
        && line.cells.len() + 1 >= width
        && (is_apart || (is_prose && !are_default(&line.cells[1..])))
        && repeats_labels.is_err()
}

/// Whether a line is a row of the table, though perhaps a mistyped one, and not a title or header.
fn is_row(line: &Line, width: usize, rows_have_labels: bool) -> bool {
    let numbers = line.cells.iter().filter(|it| is_numeric(it)).count();
    let words = line.cells.iter().filter(|it| is_text(it)).count();
    if numbers == 0 {
        // A row of `NA`, as opposed to a header in which one label is `NA`.
        return line.cells.len() > 1 && !line.cells[1..].iter().any(|it| is_text(it));
    }
    // `Table 1`, `Distances in 2024` and `2024 costs` are titles.
    if line.cells.len() == 1 && width > 1 && !is_float(line.cell(0)) {
        return false;
    }
    numbers > words || (line.cells.len() == width && (rows_have_labels || !is_text(line.cell(0))))
}

/// The index of the header among the lines above the first row, if it is one of them.
fn header_in_words(
    lines: &[Line],
    first_row: usize,
    width: usize,
    separator: u8,
    is_labelled: bool,
) -> Option<usize> {
    let above = &lines[..first_row];
    let is_wide =
        |line: &Line| line.cells.len() == width && !line.cells[1..].iter().any(|it| it.is_empty());
    if let Some(at) = above.iter().position(|line| is_wide(line) && line.cell(0).is_empty()) {
        return Some(at);
    }
    let labels = column(&lines[first_row..], 0);
    let lacks_corner = above.last().is_some_and(|it| {
        it.cells.len() + 1 == width
            && (is_labelled || are_default(&labels) || !it.quoted.is_empty())
    });
    let Some(mut at) = above.iter().rposition(|line| line.cells.len() == width) else {
        return lacks_corner.then(|| first_row - 1);
    };
    // In `job,Ada,Bo⏎wash,high,low`, the second line is a bad row and must not replace the header.
    while at > 0
        && is_wide(&above[at - 1])
        && above[at].number - above[at - 1].number <= lines[at + 1].number - above[at].number
    {
        at -= 1;
    }
    Some(if lacks_corner && separator == b' ' { first_row - 1 } else { at })
}

/// Whether the first line is a header, though it has the shape of a row.
fn heads_numbers(lines: &[Line], width: usize, options: TableOptions) -> Result<bool, Error> {
    let [first, rows @ ..] = lines else { return Ok(false) };
    let Some(second) = rows.first() else { return Ok(false) };
    let ask = |other| Err(Error::header_or(other, Setting::Header).at(first.number));
    let (corner, names, labels) = (first.cell(0), &first.cells[1..], column(rows, 0));
    let repeats_labels =
        |names: &[_]| pair(&labels, names).is_ok() && are_distinct_and_whole(&labels);
    if first.is_quoted_above(second) {
        Ok(true)
    } else if corner.is_empty() {
        match lacks_diagonal(lines, width) && !(counts_from(0, names) && counts_from(0, &labels)) {
            true if rows.len() > 1 && repeats_labels(names) => options
                .row_labels
                .map_or_else(|| ask("a row of a table with an empty diagonal"), Ok),
            lacks_diagonal => Ok(!lacks_diagonal),
        }
    } else if first.cells.len() + 1 == width {
        let are_labels = are_default(&labels) || labels.iter().all(|it| is_text(it));
        if (are_default(&first.cells) && are_labels) || repeats_labels(&first.cells) {
            return Ok(true);
        }
        let is_in_doubt = !options.is_square
            && are_distinct_and_whole(&first.cells)
            && are_distinct_and_whole(&labels);
        if is_in_doubt { ask("a row that lacks a value") } else { Ok(false) }
    } else if is_text(corner) {
        let whole = Vec::from_iter(names.iter().map_while(|it| it.parse::<u64>().ok()));
        let is_rising = whole.is_sorted_by(|a, b| a < b)
            && (whole.len() > 2 || whole.is_sorted_by(|a, b| *a == b - 1));
        let is_made_up = are_default(names) && rows.len() == names.len();
        let is_header = is_index_name(corner) || repeats_labels(names) || is_made_up;
        let may_be_names = !options.is_square && names.len() > 1 && are_distinct_and_whole(names);
        let is_in_doubt = !is_header && may_be_names && (names_rows(corner) || is_rising);
        if is_in_doubt { ask("a row with a label") } else { Ok(is_header) }
    } else {
        let is_numbered = width > 1 && counts_from(0, &first.cells);
        let is_header = is_numbered && rows.len() == width;
        let is_in_doubt = is_numbered && !is_header && !options.is_square;
        if is_in_doubt { ask("a row of numbers") } else { Ok(is_header) }
    }
}

fn are_distinct_and_whole(cells: &[impl AsRef<str>]) -> bool {
    let (mut seen, mut cells) = (HashSet::new(), cells.iter().map(AsRef::as_ref));
    cells.all(|it| is_digits(it.strip_suffix(".0").unwrap_or(it)) && seen.insert(it))
}
