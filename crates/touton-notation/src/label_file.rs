//! The labels of a file.

use touton_order::MAX_N;

use crate::error::Error;
use crate::number::is_digits;
use crate::setting::Setting;
use crate::table::{self, Line, SEPARATORS, counts_from, is_index_name};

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
            let lines = (1..).zip(text.lines().map(str::trim)).filter(|(_, it)| !it.is_empty());
            owned(lines.skip(usize::from(header == Some(true))))
        } else {
            let separator = table::named_separator(&text).unwrap_or_else(|| self.separator(&text));
            let (lines, _) = table::lines(&text, separator)?;
            let comments = lines.iter().position(|line| !line.cell(0).starts_with("# "));
            let lines = &lines[comments.unwrap_or(0)..];
            match numbered_rows(lines, header) {
                Some(rows) => owned(rows.iter().map(|row| (row.number, row.cell(1)))),
                None => owned(cells(below_header(lines, header, count)?)),
            }
        }?;
        match labels.len() {
            1..=MAX_N => Ok(labels),
            0 => Err(Error::syntax("there are no labels: put one on each line")),
            _ => {
                Err(Error::syntax(format!("there are over {MAX_N} labels, the most that n can be")))
            }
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
        "" => Err(Error::syntax("the row has a number, but no label").at(line)),
        _ => Error::check_decoded(label).map(|()| label.into()).map_err(|error| error.at(line)),
    };
    labels.take(MAX_N + 1).map(checked).collect()
}

fn cells<'a>(lines: &'a [Line]) -> impl Iterator<Item = (u64, &'a str)> {
    let cells = lines.iter().flat_map(|line| line.cells.iter().map(|it| (line.number, &**it)));
    cells.filter(|(_, cell)| !cell.is_empty())
}

/// The rows of a table of two columns whose first only names the rows, as pandas and R write it.
fn numbered_rows<'a>(lines: &'a [Line<'a>], header: Option<bool>) -> Option<&'a [Line<'a>]> {
    // Titles and R's header are one cell short.
    let table = &lines[lines.iter().position(|line| line.cells.len() > 1)?..];
    let [first, rows @ ..] = table else { return None };
    let numbers = Vec::from_iter(table.iter().map(|line| line.cell(0)));
    let counts = |numbers: &[&str]| counts_from(0, numbers) || counts_from(1, numbers);
    if rows.is_empty() || table.iter().any(|line| line.cells.len() > 2) {
        None
    } else if counts(&numbers) && !table.iter().all(|line| is_digits(line.cell(1))) {
        Some(if header == Some(true) && table.len() == lines.len() { rows } else { table })
    } else {
        let is_named = numbers[1..].iter().all(|it| is_digits(it))
            && (is_index_name(first.cell(0)) || (counts(&numbers[1..]) && rows.len() > 1));
        ((first.cell(0).is_empty() || is_named) && header != Some(false)).then_some(rows)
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
    let is_column = lines.iter().all(|line| line.cells.len() == 1);
    if let [second, third, ..] = rest
        && (second.number > first.number + 1 && third.number == second.number + 1)
        && !(first.cell(0).contains('\n') || holds_all(lines))
    {
        let message = "it stands apart like a title: remove it, or the empty line below it";
        return Err(Error::syntax(message).at(first.number));
    }
    match header {
        Some(false) => Ok(lines),
        None if rest.is_empty() || holds_all(lines) => Ok(lines),
        None if is_column && holds_all(rest) => Ok(rest),
        Some(true) if is_column || rest.len() <= 1 => Ok(rest),
        Some(true) => Err(Error::syntax("the table has several columns: keep only the labels")),
        None => {
            let readings = [
                ("a header", Setting::LabelsHeader(true)),
                ("labels", Setting::LabelsHeader(false)),
            ];
            Err(Error::ambiguous("it", &readings).at(first.number))
        }
    }
}
