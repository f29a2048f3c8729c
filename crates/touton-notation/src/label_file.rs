//! The labels of a file.

use touton_order::MAX_N;

use crate::error::{Error, fault};
use crate::number::is_digits;
use crate::setting::Setting;
use crate::table::{self, Line, SEPARATORS, column, counts_from, is_index_name};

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

impl LabelFile {
    /// The labels of a file's text, without blank lines, empty cells or a column of row numbers.
    /// `header` says whether the first line is a header, and `count` how many labels there are.
    ///
    /// # Errors
    /// If a table of several lines could have a header, and neither those two nor a column of row
    /// numbers settles it. Also if there are no labels, too many, or some that did not decode.
    pub fn parse(
        self,
        text: &str,
        header: Option<bool>,
        count: Option<usize>,
    ) -> Result<Vec<String>, Error> {
        let text = table::normalized(text);
        let labels = if self == Self::Lines {
            let lines = (1..)
                .zip(text.lines().map(str::trim))
                .filter(|(_, it)| !it.is_empty() && !table::is_fence(it));
            owned(lines.skip(usize::from(header == Some(true))))
        } else {
            let separator = table::named_separator(&text).unwrap_or_else(|| self.separator(&text));
            let (lines, _) = table::lines(&text, separator)?;
            match numbered_rows(&lines, header) {
                Some((rows, at)) => owned(rows.iter().map(|row| (row.number, row.cell(at)))),
                None => owned(cells(below_header(&lines, header, count)?)),
            }
        }?;
        match labels.len() {
            1..=MAX_N => Ok(labels),
            0 => Err(fault!("there are no labels: put one on each line")),
            _ => Err(fault!("there are over {MAX_N} labels, the most that n can be")),
        }
    }

    /// The separator that stands most often outside quotes. Spreadsheets that separate with
    /// semicolons leave a label's commas unquoted, so one with a space after it counts for less.
    fn separator(self, text: &str) -> u8 {
        let weight = |&separator: &u8| {
            let unquoted = text.split('"').step_by(2);
            let pieces = unquoted.flat_map(|part| part.split(char::from(separator)).skip(1));
            (pieces.clone().filter(|piece| !piece.starts_with(' ')).count(), pieces.count())
        };
        let commonest = SEPARATORS.into_iter().max_by_key(weight).unwrap_or(b',');
        // `Smith, J` alone is one label.
        let is_list = !text.trim().contains(['\t', '\n']) && weight(&commonest).0 > 0;
        if self == Self::Csv || is_list { commonest } else { b'\t' }
    }
}

/// Takes labels with the numbers of their lines, up to one more than the most.
fn owned<'a>(labels: impl Iterator<Item = (u64, &'a str)>) -> Result<Vec<String>, Error> {
    let checked = |(line, label): (u64, &str)| match label {
        "" => Err(fault!("the row has a number, but no label").at(line)),
        _ => Error::check_decoded(label).map(|()| label.into()).map_err(|error| error.at(line)),
    };
    labels.take(MAX_N + 1).map(checked).collect()
}

fn cells<'a>(lines: &'a [Line]) -> impl Iterator<Item = (u64, &'a str)> {
    let cells = lines.iter().flat_map(|line| line.cells.iter().map(|it| (line.number, &**it)));
    cells.filter(|(_, cell)| !cell.is_empty())
}

/// The rows and the last column of a table whose other columns only number the rows, as pandas and
/// R write it.
fn numbered_rows<'a>(
    lines: &'a [Line<'a>],
    header: Option<bool>,
) -> Option<(&'a [Line<'a>], usize)> {
    // Titles and R's header are one cell short.
    let table = &lines[lines.iter().position(|line| line.cells.len() > 1)?..];
    let [first, rows @ ..] = table else { return None };
    let last = table.iter().map(|line| line.cells.len()).max()? - 1;
    let counts = |cells: &[&str]| counts_from(0, cells) || counts_from(1, cells);
    let is_numbers = |at| column(table, at).into_iter().all(is_digits);
    let is_index = |at| {
        let numbers = column(rows, at);
        let is_named = is_index_name(first.cell(at)) || (counts(&numbers) && rows.len() > 1);
        (is_named && numbers.into_iter().all(is_digits))
            || (first.cell(at).is_empty() && header == Some(true))
    };
    if rows.is_empty() {
        None
    } else if last == 1 && counts(&column(table, 0)) && !is_numbers(1) {
        Some((if header == Some(true) && table.len() == lines.len() { rows } else { table }, 1))
    } else {
        (header != Some(false) && !is_numbers(0) && (0..last).all(is_index)).then_some((rows, last))
    }
}

/// The lines whose every cell is a label.
fn below_header<'a>(
    lines: &'a [Line<'a>],
    header: Option<bool>,
    count: Option<usize>,
) -> Result<&'a [Line<'a>], Error> {
    let [first, rest @ ..] = lines else { return Ok(lines) };
    let holds_all = |lines| count == Some(cells(lines).count());
    let is_list = rest.len() <= 1 || rest.iter().all(|line| line.cells.len() == 1);
    let may_be_title = matches!(rest, [second, third, ..] if first.cell(0).starts_with("# ")
        || (second.number > first.number + 1 && third.number == second.number + 1));
    let error = match header {
        Some(false) => return Ok(lines),
        None if rest.is_empty() || holds_all(lines) => return Ok(lines),
        _ if !is_list => fault!("the table has several columns: keep only that of the labels")
            .with_hint("Or every cell may be a label", &[Setting::LabelsHeader(false)]),
        _ if holds_all(rest) => return Ok(rest),
        _ if may_be_title && holds_all(&rest[1..]) => return Ok(&rest[1..]),
        Some(true) if may_be_title => fault!(
            "it could be the header, or a title above it: remove it, or give the number of labels"
        ),
        Some(true) => return Ok(rest),
        None => Error::header_or("a label", Setting::LabelsHeader),
    };
    Err(error.at(first.number))
}
