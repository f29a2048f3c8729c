use std::fmt;

use super::preamble::Preamble;
use super::scanner::{Scanned, Scanner};
use super::subject::Subject;
use super::unread::{Blocked, Unread};
use crate::{Error, Parsed, Warning, WarningKind};

/// Reads the rows or ranks of a file, past its titles, header, comments and blank lines. It does no
/// I/O: the caller feeds it text, in pieces of any size. It keeps no more than one row of that, or
/// 4 MiB.
///
/// ```
/// use touton_notation::{Parser, Reader, Status};
///
/// let mut pieces = ["[[1 2 3]\n [3 ", "1 2]]\n"].into_iter();
/// let mut reader = Reader::new(Parser::permutations(1));
/// let mut rows = Vec::new();
/// loop {
///     match reader.advance()? {
///         Status::Record => rows.push(reader.record().entries().to_vec()),
///         Status::NeedsText | Status::Undecided => match pieces.next() {
///             Some(piece) => reader.feed(piece),
///             None => reader.end(),
///         },
///         Status::Ended => break,
///     }
/// }
/// assert_eq!(rows, [[0, 1, 2], [2, 0, 1]]);
/// # Ok::<(), touton_notation::Error>(())
/// ```
pub struct Reader<S: Subject> {
    scanner: Scanner<S>,
    /// The text, with line feeds for all its line ends. It is unread from `at` on.
    text: String,
    at: usize,
    /// The number of the line that `at` is in.
    unread_line: u64,
    /// Whether the last piece ended in a carriage return, whose line feed may be still to come.
    after_return: bool,
    /// Whether the last piece ended within a line.
    within_line: bool,
    is_ended: bool,
    is_settled: bool,
    uses_fast_path: bool,
    record: S::Item,
    record_line: u64,
    first_format: Option<RowFormat>,
}

/// What [`Reader::advance`] has come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// [`Reader::record`] has the next record.
    Record,
    /// It needs [`Reader::feed`] or [`Reader::end`].
    NeedsText,
    /// The next line could change what this one means: `0,1,2` may be a header. It needs more text,
    /// or [`Reader::settle`] if whoever sends that may be waiting for an answer.
    Undecided,
    /// There are no more records.
    Ended,
}

/// What all the rows of a file should share.
#[derive(Clone, Copy, Debug, PartialEq)]
struct RowFormat {
    len: usize,
    zero_based: bool,
}

impl<S: Subject> Reader<S> {
    /// A reader of rows, if it is given a [`Parser`](crate::Parser), or of [`Ranks`](crate::Ranks).
    pub fn new(subject: S) -> Self {
        Self {
            scanner: Scanner::new(subject),
            text: String::new(),
            at: 0,
            unread_line: 1,
            after_return: false,
            within_line: false,
            is_ended: false,
            is_settled: false,
            uses_fast_path: true,
            record: S::Item::default(),
            record_line: 0,
            first_format: None,
        }
    }

    /// Whether the first line is a header, whatever it looks like.
    #[must_use]
    pub fn with_header(mut self, has_header: bool) -> Self {
        self.scanner.preamble = Preamble::new(has_header);
        self
    }

    /// Sends every line through the general parser, for tests of the fast path.
    #[doc(hidden)]
    #[must_use]
    pub fn without_fast_path(self) -> Self {
        Self { uses_fast_path: false, ..self }
    }

    /// Reads all the records of a whole text. The warnings stay in the reader.
    ///
    /// # Errors
    /// As for [`advance`](Self::advance).
    pub fn read_all(&mut self, text: &str) -> Result<Vec<S::Item>, Error> {
        self.feed(text);
        self.end();
        let mut records = Vec::new();
        while self.advance()? == Status::Record {
            records.push(self.record.clone());
        }
        Ok(records)
    }

    /// Takes the next piece of the text, which may have any line ends and stop anywhere.
    pub fn feed(&mut self, mut piece: &str) {
        if piece.is_empty() {
            return;
        }
        self.text.drain(..self.at);
        self.at = 0;
        self.is_settled = false;
        let after_return = std::mem::replace(&mut self.after_return, piece.ends_with('\r'));
        if after_return {
            piece = piece.strip_prefix('\n').unwrap_or(piece);
        }
        let start = self.text.len();
        // Joining files leaves byte-order marks in the middle.
        if memchr::memchr2(b'\r', 0xEF, piece.as_bytes()).is_some() {
            self.text += &piece.replace("\r\n", "\n").replace('\r', "\n").replace('\u{FEFF}', "");
        } else {
            self.text += piece;
        }
        if self.text.len() > start {
            self.within_line = !self.text.ends_with('\n');
        }
    }

    /// Says that there is no more text.
    pub fn end(&mut self) {
        if std::mem::take(&mut self.within_line) {
            self.text.push('\n');
        }
        self.is_ended = true;
    }

    /// After [`Status::Undecided`], reads the line without waiting to see the next.
    pub fn settle(&mut self) {
        self.is_settled = true;
    }

    /// Goes on to the next record, as far as the text allows.
    ///
    /// # Errors
    /// If a line is neither a record nor anything that may be skipped. The error names the line,
    /// and the reader does not get past it.
    #[inline]
    pub fn advance(&mut self) -> Result<Status, Error> {
        let unread = &self.text.as_bytes()[self.at..];
        if self.uses_fast_path
            && let Some(len) = self.scanner.scan_fast(unread, &mut self.record)
        {
            self.at += len;
            self.record_line = self.unread_line;
            self.unread_line += 1;
            self.note_record();
            return Ok(Status::Record);
        }
        self.advance_slowly()
    }

    /// The record that [`advance`](Self::advance) has just come to.
    #[inline]
    pub fn record(&self) -> &S::Item {
        &self.record
    }

    /// The line that that record starts on, from 1.
    #[inline]
    pub fn line(&self) -> u64 {
        self.record_line
    }

    /// Takes the oldest warning that has not been taken.
    #[inline]
    pub fn next_warning(&mut self) -> Option<Warning> {
        let fresh = &mut self.scanner.warnings.fresh;
        (!fresh.is_empty()).then(|| fresh.remove(0))
    }

    fn advance_slowly(&mut self) -> Result<Status, Error> {
        loop {
            let text = &self.text[self.at..];
            if text.is_empty() && self.is_ended && !self.scanner.is_in_list() {
                return self.scanner.error_at_end().map_or(Ok(Status::Ended), Err);
            }
            let Self { unread_line: line, is_ended, is_settled, .. } = *self;
            match self.scanner.scan(Unread { text, line, is_ended, is_settled }) {
                Ok(Scanned::Skip { len }) => self.consume(len),
                Ok(Scanned::Record { len, item }) => {
                    self.record = item;
                    self.record_line = line;
                    self.consume(len);
                    self.note_record();
                    return Ok(Status::Record);
                }
                Ok(Scanned::FirstRowWasHeading) => self.first_format = None,
                Err(Blocked::Error(error)) => return Err(error.at(line)),
                Err(Blocked::NeedsText) => return Ok(Status::NeedsText),
                Err(Blocked::Undecided) => return Ok(Status::Undecided),
            }
        }
    }

    fn consume(&mut self, len: usize) {
        let taken = &self.text.as_bytes()[self.at..][..len];
        self.unread_line += taken.iter().filter(|&&byte| byte == b'\n').count() as u64;
        self.at += len;
    }

    #[inline]
    fn note_record(&mut self) {
        self.scanner.lines.subject.learn(&self.record);
        let Some(row) = S::row(&self.record) else { return };
        let first = *self.first_format.get_or_insert(RowFormat::of(row));
        if first != RowFormat::of(row) {
            self.warn_of_change(first, RowFormat::of(row));
        }
    }

    #[cold]
    fn warn_of_change(&mut self, first: RowFormat, this: RowFormat) {
        let warnings = &mut self.scanner.warnings;
        if this.len != first.len && !warnings.has_given(WarningKind::LengthChanges) {
            let message =
                format!("it has length {}, but the first row has length {}", this.len, first.len);
            warnings.give(Warning::new(WarningKind::LengthChanges, message).at(self.record_line));
        }
        // A row with no entries has no base.
        let base_changes = this.zero_based != first.zero_based && this.len.min(first.len) > 0;
        if base_changes && !warnings.has_given(WarningKind::BaseChanges) {
            let (this, first) = (u8::from(!this.zero_based), u8::from(!first.zero_based));
            let message = format!("its values run from {this}, but the first row's from {first}");
            warnings.give(Warning::new(WarningKind::BaseChanges, message).at(self.record_line));
        }
    }
}

impl RowFormat {
    #[inline]
    fn of(row: &Parsed) -> Self {
        Self { len: row.entries.len(), zero_based: row.zero_based }
    }
}

impl<S: Subject> fmt::Debug for Reader<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("line", &self.unread_line).finish_non_exhaustive()
    }
}
