//! The lines above the first record, of which some look like records themselves.

use super::Subject;
use super::ahead::{Ahead, Stop};
use super::header::{Header, count_from_zero, split};
use super::layout::Layout;
use super::title::is_title;
use super::wrapped::RLine;
use crate::parse::trim::{is_digits, unquoted, without_comment};
use crate::table::named_separator;
use crate::{Error, ErrorKind, Parsed, Warning, WarningKind};

/// What is known before the first record.
#[derive(Debug, Default)]
pub struct Opening {
    /// Whether the caller has said that the first line is a header, and it is still to come.
    pub header_is_due: bool,
    /// Whether a line has been taken for the header or the count, so that no later one can be.
    is_headed: bool,
    titles: Option<Titles>,
    /// The last title or header, which may name the columns.
    line_above: Option<String>,
}

/// The lines skipped so far as titles.
#[derive(Debug)]
struct Titles {
    first: u64,
    last: u64,
    /// Why the first is no record.
    fault: Error,
}

impl Opening {
    /// The note to give when the first record comes.
    pub fn note(&self) -> Option<Warning> {
        let message = match *self.titles.as_ref()? {
            Titles { first, last, .. } if first == last => {
                format!("skipped line {first} as a title")
            }
            Titles { first, last, .. } => format!("skipped lines {first} to {last} as titles"),
        };
        Some(Warning::new(WarningKind::Skipped, message))
    }

    /// The error for a file that has titles and no record. The first was a bad record after all.
    pub fn fault(&self) -> Option<Error> {
        self.titles.as_ref().map(|titles| titles.fault.clone().at(titles.first))
    }
}

impl<S: Subject> Layout<S> {
    /// Takes a line for the header, because the caller says so.
    pub(super) fn take_header(&mut self, line: &str) {
        self.opening.header_is_due = named_separator(line).is_some();
        self.opening.is_headed = true;
        self.opening.line_above = Some(line.into());
        self.set_header(Header::of(line));
    }

    /// Whether the first line is a header or a count that is made of numbers or labels. If so it is
    /// noted. It may also be a first row that shows what the line above it was.
    pub(super) fn is_heading(&mut self, ahead: Ahead, line: &str) -> Result<bool, Stop> {
        self.find_row_numbers(ahead, line)?;
        self.refuse_unnamed_ranks(line)?;
        if self.opening.is_headed || self.header.is_some() {
            return Ok(false);
        }
        let what = if self.is_numbered_header(ahead, line)? || self.names_labels(ahead, line)? {
            "a header"
        } else if self.is_count(ahead, line)? {
            "a count of the rows"
        } else {
            return Ok(false);
        };
        self.opening.is_headed = true;
        let message = match self.opening.titles.take() {
            Some(titles) => {
                format!("skipped lines {} to {} as titles and {what}", titles.first, ahead.line)
            }
            None => format!("skipped line {} as {what}", ahead.line),
        };
        self.warnings.give(Warning::new(WarningKind::Skipped, message));
        Ok(true)
    }

    /// Skips a line that is no record, if it is a title or a header.
    pub(super) fn skip_title(
        &mut self,
        ahead: Ahead,
        line: &str,
        fault: Error,
    ) -> Result<(), Stop> {
        let header = Header::of(line);
        // Joined shards repeat our own header, which may have come back with an indent.
        let own = Header::of(line.trim_start()).filter(Header::is_our_own);
        let has_index = header.as_ref().is_some_and(Header::may_be_indented);
        if own.is_none() || (has_index && !self.is_started) {
            if self.is_started
                || !is_title(without_comment(line))
                || self.is_in_labels(ahead, line)?
            {
                return Err(fault.into());
            }
            let titles = Titles { first: ahead.line, last: ahead.line, fault };
            self.opening.titles.get_or_insert(titles).last = ahead.line;
        }
        self.opening.line_above = Some(line.into());
        let header = if self.is_started { own.filter(|_| !has_index) } else { header };
        if header.is_some() {
            self.set_header(header);
        }
        Ok(())
    }

    /// pandas numbers the columns that have no names, and R quotes such numbers.
    fn is_numbered_header(&mut self, ahead: Ahead, line: &str) -> Result<bool, Stop> {
        let (mut names, separator) = split(line);
        let has_index = names.len() > 1 && names[0].is_empty();
        let is_from_r = line.starts_with("\"\"")
            && line.ends_with('"')
            && names.iter().skip(1).all(|it| is_digits(it));
        let are_numbers =
            count_from_zero(&names[usize::from(has_index)..]) || (has_index && is_from_r);
        if !are_numbers {
            return Ok(false);
        }
        let is_header = match separator {
            // Otherwise all the rows are indented.
            b'\t' if has_index => ahead.next_line()?.is_some_and(|next| !next.starts_with('\t')),
            _ if has_index => true,
            // A printed table has its first row's number under the indent.
            b' ' if line.starts_with("  ") => {
                let is_first_row =
                    |next: &str| next.starts_with("0 ") && split(next).0.len() == names.len() + 1;
                let is_printed = ahead.next_line()?.is_some_and(is_first_row);
                names.insert(0, String::new());
                is_printed
            }
            b' ' => false,
            _ => return self.is_above_rows_from_one(ahead, line, names.len()),
        };
        if is_header {
            self.set_header(Some(Header::new(names, separator)));
        }
        Ok(is_header)
    }

    /// Whether `0,1,2` is pandas' header, and not the first of some rows from 0.
    fn is_above_rows_from_one(
        &mut self,
        ahead: Ahead,
        line: &str,
        width: usize,
    ) -> Result<bool, Stop> {
        let Some(parser) = self.subject.parser().filter(|_| width > 1) else { return Ok(false) };
        let Some(next) = ahead.next_line()? else { return Ok(false) };
        let Ok(below) = parser.parse(next) else { return Ok(false) };
        if below.entries.len() != width {
            return Ok(false);
        }
        if !below.zero_based || parser.parse(line).is_err() {
            return Ok(true);
        }
        if parser.notation.is_none() {
            let message = "it is read as a row from 0, but pandas writes its header so";
            self.warnings.give(Warning::new(WarningKind::MaybeHeader, message).at(ahead.line));
        }
        Ok(false)
    }

    /// Rosalind's answers start with the number of rows.
    fn is_count(&self, ahead: Ahead, line: &str) -> Result<bool, Stop> {
        let number = unquoted(without_comment(line));
        let Some(parser) = self.subject.parser().filter(|_| is_digits(number)) else {
            return Ok(false);
        };
        let width = if parser.reads_lone_values() { 1 } else { number.len() };
        if parser.width.or(parser.n) == Some(width) && parser.parse(line).is_ok() {
            return Ok(false);
        }
        Ok(self.row_below(ahead)?.is_some_and(|below| below.entries.len() != width))
    }

    /// Whether a line of labels stands above rows of numbers, and so names their columns.
    fn names_labels(&self, ahead: Ahead, line: &str) -> Result<bool, Stop> {
        let row = self.subject.parser().and_then(|parser| parser.parse(line).ok());
        if !row.is_some_and(|row| row.in_labels) || !is_title(without_comment(line)) {
            return Ok(false);
        }
        Ok(self.row_below(ahead)?.is_some_and(|below| !below.in_labels))
    }

    /// Whether a line that cannot be read is a row in labels with a slip in it, and so no title.
    fn is_in_labels(&self, ahead: Ahead, line: &str) -> Result<bool, Stop> {
        if !self.is_mostly_labels(line) {
            return Ok(false);
        }
        let expects_labels = self.subject.parser().is_some_and(|parser| !parser.numbers_first);
        Ok(self.row_below(ahead)?.map_or(expects_labels, |below| below.in_labels))
    }

    fn row_below(&self, ahead: Ahead) -> Result<Option<Parsed>, Stop> {
        let below = ahead.next_line()?.map(|next| match RLine::of(next) {
            Some(RLine::Row(values) | RLine::Vector { values, .. }) => values,
            _ => next,
        });
        Ok(self.subject.parser().zip(below).and_then(|(parser, next)| parser.parse(next).ok()))
    }

    /// R's `write.table`, and the tables that R and pandas print, have no cell at all above the
    /// rows' numbers. If the first row shows such a table, the line above becomes its header.
    fn find_row_numbers(&mut self, ahead: Ahead, line: &str) -> Result<(), Stop> {
        let Some(above) = &self.opening.line_above else { return Ok(()) };
        let (mut names, _) = split(above);
        let (cells, separator) = split(line);
        let is_marked = (above.starts_with("  ") && separator == b' ') || line.starts_with('"');
        let is_numbered = cells.len() == names.len() + 1 && matches!(&*cells[0], "0" | "1");
        if !is_marked || !is_numbered {
            return Ok(());
        }
        // `0 1 2 3` is a row as it stands, but the `1 1 3 2` below it is not.
        let is_permutation = |line| {
            self.subject.parser().is_some_and(|it| it.reads_permutations())
                && self.record(line).is_ok()
        };
        if is_permutation(line) && ahead.next_line()?.is_none_or(is_permutation) {
            return Ok(());
        }
        names.insert(0, String::new());
        let before = self.header.replace(Header::new(names, separator));
        let header = if self.record(line).is_ok() { self.header.take() } else { before };
        self.set_header(header);
        Ok(())
    }

    /// Under `a,b`, the line `1,234` is two cells and not one rank.
    fn refuse_unnamed_ranks(&self, line: &str) -> Result<(), Error> {
        let Some(above) = &self.opening.line_above else { return Ok(()) };
        let (cells, separator) = split(line);
        let is_table = separator == b',' && cells.len() > 1 && split(above).0.len() == cells.len();
        let is_rank = || self.subject.parser().is_none() && self.subject.parse_one(line).is_ok();
        if is_table
            && self.header.is_none()
            && above.contains(',')
            && !above.contains(", ")
            && is_rank()
        {
            return Err(Error::new(ErrorKind::Columns, "the header has no column named rank"));
        }
        Ok(())
    }
}
