//! The lines above the first record: titles, a header, or a count of the rows.
//!
//! A line in words is a title, or the header if it is as wide as the records. A line that is also a
//! record is judged by the next one, and so waits for it:
//!
//! | First line | Next line | The first line is |
//! |---|---|---|
//! | `0,1,2` | `3,1,2` | pandas' header, because rows do not change from 0 to 1 |
//! | `0,1,2` | `0,2,1` | A row |
//! | `"1","2","3"` | `3,1,2` | R's header, because only it is quoted |
//! | `Oslo,Rome,Lima`, which are the labels in order | `3,1,2` | A header |
//! | `120` | `1 2 3 4 5` | The number of rows, as in Rosalind's answers |

use super::columns::Columns;
use super::cursor::{Cursor, Piece, Stop};
use super::subject::Subject;
use super::title::{is_title, is_underline};
use crate::error::{Error, Warning};
use crate::labels::are_default;
use crate::number::is_digits;
use crate::parse::Parser;
use crate::parse::trim::{unquoted, without_comment};
use crate::setting::Setting;
use crate::table::{Line, counts_from, named_separator};

/// The most titles that are skipped, so that a file of prose is refused at once.
const MOST_TITLES: u64 = 1000;

const HEADER: &[Setting] = &[Setting::Header(true)];

/// What has been seen above the first record.
#[derive(Debug, Default)]
pub struct Preamble {
    /// Whether the table has a header, if the caller has said.
    pub header: Option<bool>,
    separator: Option<u8>,
    /// The latest line that could be the header.
    above: Option<Above>,
    /// The first and last lines skipped, the count of them, and what a note calls the last.
    skipped: Option<(u64, u64, u64, &'static str)>,
    /// The error to report if no record comes.
    error: Option<Error>,
}

#[derive(Clone, Debug)]
struct Above {
    text: String,
    columns: Columns,
    /// Whether it is certainly the header, so that nothing below it is a title.
    is_certain: bool,
}

/// The first record, and the header that picks its cells.
type Start<S> = (<S as Subject>::Item, Option<Columns>);

impl Preamble {
    /// Takes a piece, and gives it back as a record unless it stands above the first.
    pub fn take<S: Subject>(
        &mut self,
        piece: &Piece,
        below: Cursor,
        subject: &S,
    ) -> Result<Option<Start<S>>, Stop> {
        let line = &*piece.text;
        if !piece.is_line {
            return Ok(Some((subject.parse_piece(line)?, None)));
        } else if let Some(separator) = named_separator(line) {
            self.separator = Some(separator);
            return Ok(None);
        }
        let columns = self.columns_for(line, below, subject)?;
        let record = match &columns {
            Some(columns) => columns.parse(line, subject),
            None => subject.parse_piece(line),
        };
        let own = Columns::of(line, self.separator);
        let is_below_header = self.above.as_ref().is_some_and(|it| it.is_certain);
        let (what, is_certain) = if own.names_records()
            && !own.names.iter().any(|it| is_digits(it))
            && record.is_err()
            && self.header != Some(false)
        {
            ("a header", true)
        } else if !is_below_header
            && self.is_header(line, &own, columns.is_some(), below, subject)?
        {
            ("a header", true)
        } else if !is_below_header
            && columns.is_none()
            && self.is_row_count(line, below, subject.parser())?
        {
            ("a count of the rows", false)
        } else {
            let error = match record {
                Ok(record) => return Ok(Some((record, columns))),
                Err(_) if is_underline(line) => return Ok(None),
                Err(error) => error,
            };
            // Under `id,a,b`, the line `Ada,x,y` is a bad row, and skipping it would lose that row.
            let is_bad_row = is_below_header
                || columns.is_some_and(|it| {
                    it.has_extra_columns()
                        && it.names.len() == own.names.len()
                        && !own.names[0].is_empty()
                })
                || subject
                    .parser()
                    .is_some_and(|it| it.is_mostly_labels(line) && !own.has_extra_columns());
            let is_refused_header =
                self.header == Some(false) && self.spans_records(&own, below, subject)?;
            if is_bad_row || is_refused_header || !is_title(without_comment(line)) {
                return Err(self.explained(error, &own, subject).into());
            }
            self.error
                .get_or_insert(Error::check_decoded(line).err().unwrap_or(error).at(piece.line));
            ("a title", false)
        };
        if self.header != Some(false)
            && (is_certain
                || own.has_extra_columns()
                || !self.above.as_ref().is_some_and(|it| it.columns.has_extra_columns()))
        {
            self.above = Some(Above { text: line.into(), columns: own.clone(), is_certain });
        }
        // Our own header and one that was announced are expected, so they get no note.
        if !(is_certain && (own.is_our_own() || self.header.is_some())) {
            let (first, _, count, _) = self.skipped.unwrap_or((piece.line, 0, 0, ""));
            self.skipped = Some((first, piece.line, count + 1, what));
        }
        match (self.skipped, &self.error) {
            (Some((.., MOST_TITLES.., _)), Some(error)) => Err(error.clone().into()),
            _ => Ok(None),
        }
    }

    /// The header so far, if it has columns beside the records.
    pub fn columns(&self) -> Option<&Columns> {
        self.above
            .as_ref()
            .map(|it| &it.columns)
            .filter(|it| it.has_extra_columns() || it.is_our_own())
    }

    /// The note on the lines that were skipped.
    pub fn note(&self) -> Option<Warning> {
        Some(Warning::Skipped(match self.skipped? {
            (line, _, 1, what) => format!("line {line} as {what}"),
            (first, last, _, "a title") => format!("lines {first} to {last} as titles"),
            (first, last, _, what) => format!("lines {first} to {last} as titles and {what}"),
        }))
    }

    /// The error for a file that ended with no record. Any title was a bad record after all.
    pub fn error_at_end(&self) -> Option<Error> {
        self.error.clone().filter(|_| !self.above.as_ref().is_some_and(|it| it.is_certain))
    }

    /// The columns that the line above gives to this one, if it is its header.
    fn columns_for<S: Subject>(
        &self,
        line: &str,
        mut below: Cursor,
        subject: &S,
    ) -> Result<Option<Columns>, Stop> {
        let Some(Above { text, columns, is_certain }) = &self.above else { return Ok(None) };
        let (cells, _) = Line::split(line, columns.separator).unwrap_or_default();
        let (width, names) = (cells.cells.len(), columns.names.len());
        // R's `write.table`, and the tables that R and pandas print, have no cell above the row names.
        let is_spaced = columns.separator == b' ';
        let looks_written =
            text.starts_with("  ") || text.starts_with('"') || (!is_spaced && !text.contains(", "));
        let are_made_up =
            are_default(&Vec::from_iter(columns.names.iter().map(|it| it.to_uppercase())));
        if width == names + 1
            && names > 0
            && (looks_written || are_made_up || self.header.is_some())
            && !columns.has_extra_columns()
            && !columns.names_records()
        {
            let named = columns.with_row_names();
            let is_record = |line: &str| subject.parse_piece(line).is_ok();
            // `0 1 2 3` is a row as it stands, but the `1 1 3 2` below it is not.
            if named.parse(line, subject).is_ok()
                && (cells.quoted == [0]
                    || are_made_up
                    || !is_record(line)
                    || below.next_filled(subject.parser())?.is_some_and(|it| !is_record(&it.text)))
            {
                return Ok(Some(named));
            }
        }
        // A first tab may be an indent, which the rows need not share.
        let is_indented = columns.separator == b'\t'
            && columns.names[..].starts_with(&[String::new()])
            && width + 1 == names;
        let is_header = columns.has_extra_columns()
            || (names > 1 && width == names && !is_spaced)
            || (*is_certain && columns.is_our_own());
        Ok((is_header && !is_indented).then(|| columns.clone()))
    }

    /// Whether a line that is not below a certain header is the header, though it may be a record.
    fn is_header<S: Subject>(
        &self,
        line: &str,
        own: &Columns,
        is_under_names: bool,
        mut below: Cursor,
        subject: &S,
    ) -> Result<bool, Stop> {
        let (cells, _) = Line::split(line, own.separator).unwrap_or_default();
        let names = &cells.cells[cells.cells.iter().take_while(|it| it.is_empty()).count()..];
        let has_corner = names.len() < cells.cells.len();
        let row = subject.parser().and_then(|parser| parser.parse(line).ok());
        let is_in_order = row
            .as_ref()
            .is_some_and(|row| row.in_labels && row.entries.iter().copied().eq(0..row.n));
        let is_table = (own.separator != b' ' && cells.cells.len() > 1) || line.starts_with("  ");
        let is_numbered = is_table
            && (counts_from(0, names) || is_in_order || (has_corner && counts_from(1, names)));
        let is_quoted = cells.quoted.len() == names.len()
            && names.iter().all(|it| is_digits(it))
            && (is_table || names.len() > 1 || are_default(names));
        match self.header {
            _ if names.is_empty() || is_under_names => return Ok(false),
            Some(false) => return Ok(false),
            Some(true) if self.above.is_some() => {
                return Ok(is_numbered || (is_table && (is_quoted || are_default(names))));
            }
            Some(true) => return Ok(row.is_some() || !is_title(without_comment(line))),
            None if !is_numbered && !is_quoted => return Ok(false),
            None => {}
        }
        let Some(next) = below.next_filled(subject.parser())? else { return Ok(false) };
        let (next_cells, _) = Line::split(&next.text, own.separator).unwrap_or_default();
        let next_row = subject.parser().and_then(|parser| parser.parse(&next.text).ok());
        if is_quoted && cells.is_quoted_above(&next_cells) {
            return Ok(true);
        } else if has_corner || own.separator == b' ' {
            // `,1,2` above `3,1,2` lacks a value, and a margin is no corner.
            let lacks_value =
                counts_from(1, names) && !is_quoted && next_row.is_some_and(|it| !it.zero_based);
            return Ok(is_numbered
                && !lacks_value
                && next_cells.cells.len() == cells.cells.len().max(names.len() + 1)
                && !next_cells.cell(cells.cells.len().saturating_sub(names.len() + 1)).is_empty());
        }
        let (Some(parser), Some(next_row)) = (subject.parser(), next_row) else { return Ok(false) };
        let Some(row) = row else {
            return Ok(is_numbered && next_row.entries.len() == names.len());
        };
        let changes = (row.zero_based, row.in_labels) != (next_row.zero_based, next_row.in_labels);
        let is_header = is_numbered && changes && row.entries.len() == next_row.entries.len();
        // A choice such as `1,2,3` need not hold the 0 that it counts from.
        if is_header
            && row.zero_based
            && !next_row.in_labels
            && !parser.reads_permutations
            && !next_row.entries.contains(&(parser.n.unwrap_or(row.n) - 1))
        {
            let readings = [
                ("pandas' header", Setting::Header(true)),
                ("a row that counts from 0", Setting::Header(false)),
            ];
            return Err(Error::ambiguous("it", &readings).into());
        }
        Ok(is_header)
    }

    /// Whether a line has as many cells as the record below it, and so is no title.
    fn spans_records<S: Subject>(
        &self,
        own: &Columns,
        mut below: Cursor,
        subject: &S,
    ) -> Result<bool, Stop> {
        let next = below.next_filled(subject.parser())?.filter(|_| own.separator != b' ');
        Ok(next
            .is_some_and(|it| Columns::of(&it.text, self.separator).names.len() == own.names.len()))
    }

    fn is_row_count(
        &self,
        line: &str,
        mut below: Cursor,
        parser: Option<&Parser>,
    ) -> Result<bool, Stop> {
        let number = unquoted(without_comment(line));
        let Some(parser) = parser.filter(|it| is_digits(number) && !it.reads_lone_values()) else {
            return Ok(false);
        };
        let factorials = std::iter::successors(Some((2, 2_u64)), |&(n, it)| {
            Some((n + 1, it.checked_mul(n as u64 + 1)?))
        });
        let n = factorials
            .into_iter()
            .find(|(_, it)| Ok(*it) == number.parse())
            .map(|(n, _): (usize, _)| n);
        let size = parser.width.or(parser.n);
        let is_row =
            parser.parse(line).is_ok_and(|row| size.is_none_or(|it| it == row.entries.len()));
        if is_row && (n.is_none() || size.is_some() || self.header.is_some()) {
            return Ok(false);
        }
        let Some(next) = below.next_filled(Some(parser))? else { return Ok(false) };
        let len = parser.parse(&next.text).ok().map(|row| row.entries.len());
        // Above rows with no spaces, any other number is a mistyped row.
        Ok(len.is_some() && (len == n || !(is_row || is_digits(without_comment(&next.text)))))
    }

    /// The error for a first record, with its cause if that is a known form of table.
    fn explained<S: Subject>(&self, error: Error, own: &Columns, subject: &S) -> Error {
        let [first, rest @ ..] = &own.names[..] else { return error };
        let names = self.above.as_ref().map_or(0, |above| above.columns.names.len());
        if !error.settings().is_empty()
            || rest.is_empty()
            || subject.parse_piece(&rest.join(",").trim_start_matches(',')).is_err()
        {
            error
        } else if names == rest.len() && is_digits(first) && self.header.is_none() {
            error.with_hint(
                "The line above may be a header, with no cell for the row numbers",
                HEADER,
            )
        } else if names == own.names.len() {
            error.with_hint("If the first column only names the rows, name that column id", &[])
        } else if first.is_empty() && names == 0 && self.header.is_none() {
            error.with_hint(
                "Delete any empty columns on the left, unless this line is a header",
                HEADER,
            )
        } else {
            error
        }
    }
}
