//! The lines above the first record: titles, a header, or a count of the rows.
//!
//! A line that cannot be read is skipped as a title if it is mostly words. Below a header that would
//! lose a row, so there it is an error:
//!
//! ```text
//! Trial of 3 May      a title
//! id,p1,p2,p3         a header, because it names columns that we know
//! Ada,1,NA,3          mostly words, but below the header: the error
//! Bo,3,2,1            the first record, at which the error is reported
//! ```
//!
//! The error waits for the first record because a title can look like a header: `,Results` is a title
//! typed in a spreadsheet's column B. If the real header follows, all the lines above it were titles.

use super::header::{Header, split};
use super::heading::{FirstLine, row_below};
use super::line_parser::LineParser;
use super::subject::Subject;
use super::title::{is_title, is_underline};
use super::unread::{Blocked, Unread};
use super::warnings::Warnings;
use crate::parse::trim::without_comment;
use crate::table::named_separator;
use crate::{Error, ErrorKind, Warning, WarningKind};

/// What has been seen above the first record.
#[derive(Debug, Default)]
pub struct Preamble {
    heading: Heading,
    titles: Option<Titles>,
    /// The latest title or header, which may name the columns.
    line_above: Option<String>,
    /// The error of the first line below the header that was not a record.
    error_below_header: Option<Error>,
}

/// Whether the file's one line of column names, or its count of rows, has been seen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Heading {
    #[default]
    NotSeen,
    /// The caller says that the first line is a header, and that line is still to come.
    Announced,
    /// The line that the caller announced has been skipped. It had this many cells.
    Given { cells: usize },
    /// A line that looks like a record has been skipped as a header or a count.
    Detected,
}

/// The lines skipped so far as titles.
#[derive(Debug)]
struct Titles {
    first: u64,
    last: u64,
    /// Why they are not records: the first error, or the first that points to a column.
    error: Error,
}

impl Preamble {
    /// `has_header` says that the first line is a header, whatever it looks like.
    pub fn new(has_header: bool) -> Self {
        let heading = if has_header { Heading::Announced } else { Heading::NotSeen };
        Self { heading, ..Self::default() }
    }

    pub fn awaits_header(&self) -> bool {
        self.heading == Heading::Announced
    }

    /// Whether a line that looks like a record could still turn out to be a header or a count.
    pub fn may_find_heading(&self, lines: &LineParser<impl Subject>) -> bool {
        self.heading == Heading::NotSeen && lines.header().is_none()
    }

    pub fn line_above(&self) -> Option<&str> {
        self.line_above.as_deref()
    }

    /// Takes a line as the header that the caller announced.
    pub fn take_header(&mut self, line: &str, lines: &mut LineParser<impl Subject>) {
        // Excel's `sep=;` comes before the header.
        if named_separator(line).is_none() {
            self.heading = Heading::Given { cells: split(line).0.len() };
        }
        self.line_above = Some(line.into());
        Header::of(line).into_iter().for_each(|header| lines.set_header(header));
    }

    /// Looks at the next line before it is read as a record. Returns true if it is a header or a
    /// count, which is to be skipped. The line may also reveal that the line above was a header.
    pub fn skips_heading(
        &mut self,
        unread: Unread,
        lines: &mut LineParser<impl Subject>,
        warnings: &mut Warnings,
    ) -> Result<bool, Blocked> {
        self.find_row_numbers(unread, lines)?;
        self.refuse_unnamed_ranks(unread.first_line()?, lines)?;
        if !self.may_find_heading(lines) {
            return Ok(false);
        }
        let first_line = FirstLine::of(unread, lines.row_parser())?;
        let Some(what) = first_line.skipped_as() else {
            if let FirstLine::RowOrHeader = first_line {
                warnings.give(maybe_header(unread.line));
            }
            return Ok(false);
        };
        if let FirstLine::Header(Some(header)) = first_line {
            lines.set_header(header);
        }
        self.heading = Heading::Detected;
        let message = match self.titles.take() {
            Some(titles) => {
                format!("skipped lines {} to {} as titles and {what}", titles.first, unread.line)
            }
            None => format!("skipped line {} as {what}", unread.line),
        };
        warnings.give(Warning::new(WarningKind::Skipped, message));
        Ok(true)
    }

    /// Skips a line that failed with `error` if it is a title or a header, and otherwise returns
    /// the error.
    pub fn skip_title(
        &mut self,
        unread: Unread,
        line: &str,
        error: Error,
        lines: &mut LineParser<impl Subject>,
    ) -> Result<(), Blocked> {
        let header = Header::of(line);
        // Our own header is expected, so it gets no note. After a tab it may be pandas' instead.
        let is_our_own = Header::our_own(line).is_some()
            && !header.as_ref().is_some_and(Header::may_be_indented);
        if !is_our_own {
            if !is_title(without_comment(line)) || is_row_of_labels(unread, line, lines)? {
                return Err(error.into());
            }
            self.add_title(unread.line, error.clone().at(unread.line));
        }
        let replaces =
            |new: &Header| is_our_own || lines.header().is_none_or(|old| new.outranks(old));
        match header.filter(replaces) {
            Some(header) => {
                lines.set_header(header);
                self.error_below_header = None;
            }
            None if self.is_below_header(line, lines) && !is_underline(line) => {
                self.error_below_header.get_or_insert(error.at(unread.line));
                return Ok(());
            }
            None => {}
        }
        self.line_above = Some(line.into());
        Ok(())
    }

    /// Call this at the first record. It reports a line that was lost, and notes those skipped.
    pub fn finish(&self, warnings: &mut Warnings) -> Result<(), Error> {
        if let Some(error) = &self.error_below_header {
            return Err(error.clone());
        }
        if let Some(Titles { first, last, .. }) = self.titles {
            warnings.give(Warning::skipped_titles(first, last));
        }
        Ok(())
    }

    /// The error for a file that ended with no record. Any title was a bad record after all.
    pub fn error_at_end(&self, lines: &LineParser<impl Subject>) -> Option<Error> {
        if self.error_below_header.is_some() {
            return self.error_below_header.clone();
        }
        let error = self.titles.as_ref()?.error.clone();
        Some(match lines.header() {
            Some(_) => error.with_hint(ErrorKind::Columns, "The header has no rows below it"),
            None => error,
        })
    }

    fn add_title(&mut self, line: u64, error: Error) {
        let Some(titles) = &mut self.titles else {
            self.titles = Some(Titles { first: line, last: line, error });
            return;
        };
        titles.last = line;
        if error.kind() == ErrorKind::Columns && titles.error.kind() != ErrorKind::Columns {
            titles.error = error;
        }
    }

    fn is_below_header(&self, line: &str, lines: &LineParser<impl Subject>) -> bool {
        // A lone `rank` picks no columns, so it is not kept as a `Header`.
        let is_lone_rank =
            |above| matches!(&split(above).0[..], [it] if it.eq_ignore_ascii_case("rank"));
        lines.header().is_some()
            || self.heading == Heading::Given { cells: split(line).0.len() }
            || (lines.row_parser().is_none() && self.line_above().is_some_and(is_lone_rank))
    }

    /// R's `write.table`, and the tables that R and pandas print, have no cell at all above the
    /// row numbers. If the next line is the first row of such a table, the line above is its header.
    fn find_row_numbers(
        &self,
        unread: Unread,
        lines: &mut LineParser<impl Subject>,
    ) -> Result<(), Blocked> {
        let Some(above) = self.line_above() else { return Ok(()) };
        let line = unread.first_line()?;
        let (mut names, _) = split(above);
        let (cells, separator) = split(line);
        if cells.len() != names.len() + 1 || !matches!(&*cells[0], "0" | "1") {
            return Ok(());
        }
        let is_printed = above.starts_with("  ") && separator == b' ';
        let is_announced =
            matches!(self.heading, Heading::Given { .. }) && lines.parse(line).is_err();
        if !is_printed && !line.starts_with('"') && !is_announced {
            return Ok(());
        }
        // `0 1 2 3` is a row as it stands, but the `1 1 3 2` below it is not.
        let is_permutation = |line| {
            lines.row_parser().is_some_and(|it| it.reads_permutations())
                && lines.parse(line).is_ok()
        };
        if is_permutation(line) && unread.next_line()?.is_none_or(is_permutation) {
            return Ok(());
        }
        names.insert(0, String::new());
        let header = Header::new(names, separator);
        if lines.parse_under(&header, line).is_ok() {
            lines.set_header(header);
        }
        Ok(())
    }

    /// Under `a,b`, the line `1,234` is two cells and not one rank.
    fn refuse_unnamed_ranks(
        &self,
        line: &str,
        lines: &LineParser<impl Subject>,
    ) -> Result<(), Error> {
        let Some(above) = self.line_above() else { return Ok(()) };
        let (cells, separator) = split(line);
        let is_table = separator == b',' && cells.len() > 1 && split(above).0.len() == cells.len();
        // A title has a space after its commas, and a header has none.
        let is_under_names = above.contains(',') && !above.contains(", ");
        let is_read_whole = lines.row_parser().is_none() && lines.header().is_none();
        if is_table && is_under_names && is_read_whole && lines.parse(line).is_ok() {
            return Err(Error::new(ErrorKind::Columns, "the header has no column named rank"));
        }
        Ok(())
    }
}

/// The warning for a [`FirstLine::RowOrHeader`].
pub fn maybe_header(line: u64) -> Warning {
    let message = "it is read as a row from 0, but pandas writes its header so";
    Warning::new(WarningKind::MaybeHeader, message).at(line)
}

/// Whether a line that cannot be read is a row of labels with a typing error, and so not a title.
fn is_row_of_labels(
    unread: Unread,
    line: &str,
    lines: &LineParser<impl Subject>,
) -> Result<bool, Blocked> {
    let Some(parser) = lines.row_parser().filter(|_| lines.is_mostly_labels(line)) else {
        return Ok(false);
    };
    Ok(row_below(unread, parser)?.map_or(!parser.numbers_first, |below| below.in_labels))
}
