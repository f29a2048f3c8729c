//! First lines that look like records but are not. Usually only the next line shows the difference.
//!
//! | First line | Next line | The first line is |
//! |---|---|---|
//! | `,0,1,2` | Any | pandas' header, above a column of row numbers |
//! | `0,1,2` | `3,1,2` | pandas' header, because the rows count from 1 |
//! | `0,1,2` | `0,2,1` | Read as a row, though it could be a header |
//! | `Oslo,Rome,Lima` | `3,1,2` | A header, even if those are the labels |
//! | `6` | `1 2 3` | The number of rows, as in Rosalind's answers |

use super::header::{Header, counts_from, split};
use super::title::is_title;
use super::unread::{Blocked, Unread};
use super::wrapped::RLine;
use crate::parse::trim::{is_digits, unquoted, without_comment};
use crate::{Parsed, Parser};

/// What the first line is.
pub enum FirstLine {
    /// A record, or else a title or an error.
    Ordinary,
    /// A row from 0 that is also what pandas writes as a header.
    RowOrHeader,
    /// A header. It holds the columns if they are more than the entries of the row.
    Header(Option<Header>),
    RowCount,
}

impl FirstLine {
    /// Classifies the first line of the text. `parser` is `None` if the records are ranks.
    pub fn of(unread: Unread, parser: Option<&Parser>) -> Result<Self, Blocked> {
        let line = unread.first_line()?;
        let numbered = numbered_header(unread, line, parser)?;
        let Some(parser) = parser.filter(|_| !matches!(numbered, Self::Header(_))) else {
            return Ok(numbered);
        };
        Ok(if names_columns_in_labels(unread, line, parser)? {
            Self::Header(None)
        } else if is_row_count(unread, line, parser)? {
            Self::RowCount
        } else {
            numbered
        })
    }

    /// What a message calls the line, if it is to be skipped.
    pub fn skipped_as(&self) -> Option<&'static str> {
        match self {
            Self::Header(_) => Some("a header"),
            Self::RowCount => Some("a count of the rows"),
            Self::Ordinary | Self::RowOrHeader => None,
        }
    }
}

/// pandas numbers the columns that have no names, and R quotes such numbers.
fn numbered_header(
    unread: Unread,
    line: &str,
    parser: Option<&Parser>,
) -> Result<FirstLine, Blocked> {
    let (mut names, separator) = split(line);
    let has_index = names.len() > 1 && names[0].is_empty();
    let is_from_r = line.starts_with("\"\"")
        && line.ends_with('"')
        && names.iter().skip(1).all(|it| is_digits(it));
    let are_numbers = counts_from(0, &names[usize::from(has_index)..]) || (has_index && is_from_r);
    if !are_numbers {
        return Ok(FirstLine::Ordinary);
    }
    let is_header = match separator {
        // If the next line starts with a tab too, the tab is only an indent.
        b'\t' if has_index => unread.next_line()?.is_some_and(|next| !next.starts_with('\t')),
        _ if has_index => true,
        // A printed table has its first row's number under the header's indent.
        b' ' if line.starts_with("  ") => {
            names.insert(0, String::new());
            let is_first_row =
                |next: &str| next.starts_with("0 ") && split(next).0.len() == names.len();
            unread.next_line()?.is_some_and(is_first_row)
        }
        b' ' => false,
        _ => return header_without_index(unread, line, names.len(), parser),
    };
    let header = is_header.then(|| Header::new(names, separator));
    Ok(if is_header { FirstLine::Header(header) } else { FirstLine::Ordinary })
}

/// Decides whether `0,1,2` is pandas' header, or the first of some rows that count from 0.
fn header_without_index(
    unread: Unread,
    line: &str,
    width: usize,
    parser: Option<&Parser>,
) -> Result<FirstLine, Blocked> {
    let Some(parser) = parser.filter(|_| width > 1) else { return Ok(FirstLine::Ordinary) };
    let below = unread.next_line()?.and_then(|next| parser.parse(next).ok());
    Ok(match below.filter(|below| below.entries.len() == width) {
        Some(below) if !below.zero_based || parser.parse(line).is_err() => FirstLine::Header(None),
        Some(_) if parser.notation.is_none() => FirstLine::RowOrHeader,
        _ => FirstLine::Ordinary,
    })
}

fn is_row_count(unread: Unread, line: &str, parser: &Parser) -> Result<bool, Blocked> {
    let number = unquoted(without_comment(line));
    if !is_digits(number) {
        return Ok(false);
    }
    // Read as a row, `312` has three entries.
    let width = if parser.reads_lone_values() { 1 } else { number.len() };
    if parser.width.or(parser.n) == Some(width) && parser.parse(line).is_ok() {
        return Ok(false);
    }
    Ok(row_below(unread, parser)?.is_some_and(|below| below.entries.len() != width))
}

/// Whether this is a line of labels above rows of numbers.
fn names_columns_in_labels(unread: Unread, line: &str, parser: &Parser) -> Result<bool, Blocked> {
    if !parser.parse(line).is_ok_and(|row| row.in_labels) || !is_title(without_comment(line)) {
        return Ok(false);
    }
    Ok(row_below(unread, parser)?.is_some_and(|below| !below.in_labels))
}

/// The row on the next line that is not blank, if that line holds one.
pub fn row_below(unread: Unread, parser: &Parser) -> Result<Option<Parsed>, Blocked> {
    let below = unread.next_line()?.map(|next| match RLine::of(next) {
        Some(RLine::Row(values) | RLine::Vector { values, .. }) => values,
        _ => next,
    });
    Ok(below.and_then(|next| parser.parse(next).ok()))
}
