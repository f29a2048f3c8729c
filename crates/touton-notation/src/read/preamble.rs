//! The lines above the first record: titles, a header, or a count of the rows.

use super::columns::Columns;
use super::cursor::{Cursor, Piece, Stop};
use super::header::{Candidate, Role};
use super::subject::Subject;
use super::title::{is_filler, is_title};
use crate::error::{Error, Warning};
use crate::number::is_digits;
use crate::parse::trim::{unquoted, without_comment};
use crate::table::named_separator;

/// The most titles that are skipped, so that a file of prose is refused at once.
const MOST_TITLES: u64 = 1000;

/// What has been seen above the first record.
#[derive(Debug, Default)]
pub struct Preamble {
    /// Whether the table has a header, if the caller has said.
    pub header: Option<bool>,
    /// Which cells of a line hold its record, unless all do.
    pub columns: Option<Columns>,
    /// Nothing below the header is a title.
    is_past_header: bool,
    separator: Option<u8>,
    /// The first and last lines skipped, the count of them, and what a note calls the last.
    skipped: Option<(u64, u64, u64, &'static str)>,
    /// The error to report if neither a header nor a record comes.
    pub error: Option<Error>,
}

impl Preamble {
    /// Takes a piece, and says whether it stands above the first record.
    pub fn skips<S: Subject>(
        &mut self,
        piece: &Piece,
        below: Cursor,
        subject: &S,
    ) -> Result<bool, Stop> {
        let line = &*piece.text;
        // A JSON row is no header, even if a label in it holds a column's name between commas.
        let is_json_row = || line.starts_with("{\"") && subject.parse_piece(line).is_ok();
        if !piece.is_line || (self.header.is_none() && is_json_row()) {
            return Ok(false);
        } else if self.is_past_header {
            let is_printed = self.columns.as_ref().is_some_and(Columns::is_printed);
            return Ok(is_filler(line, is_printed) && subject.parse_piece(line).is_err());
        } else if let Some(separator) = named_separator(line)
            && subject.parse_piece(line).is_err()
        {
            self.separator = Some(separator);
            return Ok(true);
        }
        let candidate = Candidate::new(subject, line, self.separator, self.header);
        let what = match candidate.role(below, self.error.is_some())? {
            Role::Mistake => return Ok(false),
            Role::Header(_) if self.header == Some(false) => return Ok(false),
            Role::Header(columns) => {
                // Our own header and one that was announced are expected, so they get no note.
                let is_ours = columns.as_ref().is_some_and(Columns::is_our_own);
                (self.columns, self.is_past_header, self.error) = (columns, true, None);
                if is_ours || self.header.is_some() {
                    return Ok(true);
                }
                "a header"
            }
            Role::Record(columns) => {
                self.columns = Some(columns);
                return Ok(false);
            }
            Role::Other if self.is_row_count(line, below)? => "a count of the rows",
            Role::Other => {
                let Err(error) = subject.parse_piece(line) else { return Ok(false) };
                let has_slip = below.parser.is_some_and(|it| it.is_mostly_labels(line));
                if has_slip || !is_title(without_comment(line)) {
                    return Ok(false);
                }
                let error = Error::check_decoded(line).err().unwrap_or(error).at(piece.line);
                let first_error = self.error.get_or_insert(error);
                if let Some((.., MOST_TITLES.., _)) = self.skipped {
                    return Err(first_error.clone().into());
                }
                "a title"
            }
        };
        let (first, _, count, _) = self.skipped.unwrap_or((piece.line, 0, 0, ""));
        self.skipped = Some((first, piece.line, count + 1, what));
        Ok(true)
    }

    /// The note on the lines that were skipped.
    pub fn note(&self) -> Option<Warning> {
        Some(Warning::Skipped(match self.skipped? {
            (line, _, 1, what) => format!("line {line} as {what}"),
            (first, last, _, "a title") => format!("lines {first} to {last} as titles"),
            (first, last, _, what) => format!("lines {first} to {last} as titles and {what}"),
        }))
    }

    /// Whether a line is the number of rows, as in Rosalind's answers. `120` is also a row, so it is
    /// a count only above rows of 5.
    fn is_row_count(&self, line: &str, mut below: Cursor) -> Result<bool, Stop> {
        let number = unquoted(without_comment(line));
        let Some(parser) = below.parser.filter(|it| is_digits(number) && !it.reads_lone_values())
        else {
            return Ok(false);
        };
        let n = (2..=20).find(|&n| number.parse() == Ok((1..=n as u64).product::<u64>()));
        let size = parser.width.or(parser.n);
        let is_row =
            parser.parse(line).is_ok_and(|row| size.is_none_or(|it| it == row.entries.len()));
        if is_row && (n.is_none() || size.is_some() || self.header.is_some()) {
            return Ok(false);
        }
        let Some(next) = below.next_filled()? else { return Ok(false) };
        let len = parser.parse(&next.text).ok().map(|row| row.entries.len());
        // Above rows with no spaces, any other number is a mistyped row.
        Ok(len.is_some() && (len == n || !(is_row || is_digits(without_comment(&next.text)))))
    }
}
