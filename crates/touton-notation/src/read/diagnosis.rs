//! Finding the likely cause when a line of a table cannot be read.
//!
//! The parser sees one line, so for `1,3,1,2` it can say only that 1 is repeated. The lines around it
//! may show that the first column numbers the rows. Nothing here changes what is read.

use super::header::{counts_from, split};
use super::line_parser::LineParser;
use super::subject::Subject;
use super::unread::{Blocked, Unread};
use crate::parse::trim::is_digits;
use crate::{Error, ErrorKind};

const NAME_THE_INDEX: &str =
    "name that column id, or save the table without it (index=False in pandas)";

/// The error for the first line of the text, with its cause if that is a known form of table.
/// `line_above` is the latest title or header, if there is one.
pub fn explain(
    error: Error,
    unread: Unread,
    line_above: Option<&str>,
    lines: &LineParser<impl Subject>,
) -> Result<Error, Blocked> {
    let line = unread.first_line()?;
    if lines.header().is_some() && line.matches('"').count() % 2 == 1 {
        let hint = "It has an unmatched quote: remove any line breaks within the table's cells";
        return Ok(error.with_hint(ErrorKind::Columns, hint));
    }
    let (cells, separator) = split(line);
    let [first, rest @ ..] = &cells[..] else { return Ok(error) };
    if rest.is_empty() || (lines.header().is_some() && !first.is_empty()) {
        return Ok(error);
    }
    let is_record = |cells: &[String]| lines.subject.parse_one(&cells.join(",")).is_ok();
    let are_column_numbers = counts_from(0, rest) || counts_from(1, rest);

    if first.is_empty() {
        let values = &cells[cells.iter().take_while(|cell| cell.is_empty()).count()..];
        let is_indented = |line: &str| line.as_bytes().first() == Some(&separator);
        // A lone line such as `,2,1` more likely lacks a value.
        let neighbour = unread.next_line()?.or(line_above);
        if neighbour.is_some_and(is_indented) && is_record(values) {
            let message = "the table does not start in the first column: delete the empty columns \
                           on its left";
            return Ok(Error::new(ErrorKind::Columns, message));
        }
        if neighbour.is_some() && are_column_numbers && lines.header().is_none() {
            let message = "it looks like a header of column numbers, as pandas and R write above \
                           row numbers";
            return Ok(Error::new(ErrorKind::UnannouncedHeader, message));
        }
        return Ok(error);
    }
    let names = line_above.map_or(0, |above| split(above).0.len());
    Ok(if names == rest.len() && is_digits(first) && is_record(rest) {
        let hint = "The line above the rows has one cell fewer, so it may be a header, and the first \
                    column may hold row numbers, as from R's write.table";
        error.with_hint(ErrorKind::UnannouncedHeader, hint)
    } else if names == cells.len() && is_record(rest) {
        let hint = format!("If the first column only names the rows, {NAME_THE_INDEX}");
        error.with_hint(ErrorKind::Columns, &hint)
    } else if names == 0 && are_column_numbers && first.starts_with(char::is_alphabetic) {
        let hint =
            format!("If this is a header whose first column names the rows, {NAME_THE_INDEX}");
        error.with_hint(ErrorKind::Columns, &hint)
    } else {
        error
    })
}
