use super::columns::{Columns, separator_of};
use super::cursor::{Cursor, Piece, Stop, Within};
use super::preamble::Preamble;
use super::subject::Subject;
use super::title::{is_date_or_time, is_title};
use crate::error::{Error, ErrorKind, Warning, fault};
use crate::parse::trim::is_empty;
use crate::setting::{Notation, Setting};
use crate::table::{Line, normalized};

/// The most text that one row may take.
const LONGEST: usize = 4 << 20;

/// Reads the rows or ranks of a file, past its titles, header, comments and blank lines. It does no
/// I/O: the caller feeds it text, and where the pieces end never changes the result. It keeps no
/// more than one row of that text, or 4 MiB.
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
///         Status::NeedsText => match pieces.next() {
///             Some(piece) => reader.feed(piece),
///             None => reader.end(),
///         },
///         Status::Ended => break,
///     }
/// }
/// assert_eq!(rows, [[0, 1, 2], [2, 0, 1]]);
/// # Ok::<(), touton_notation::Error>(())
/// ```
#[derive(Debug)]
pub struct Reader<S: Subject> {
    /// The text, with line feeds for all its line ends. It is unread from `at` on.
    text: String,
    at: usize,
    /// The number of the line that `at` is in.
    unread_line: u64,
    within: Within,
    /// The last character that was fed.
    last: char,
    is_ended: bool,
    subject: S,
    preamble: Preamble,
    item: S::Item,
    /// The line of `item`, which is 0 until there is one.
    line: u64,
    /// The first row's length, and whether it counts from 0.
    first: Option<(usize, bool)>,
    has_several: bool,
    has_warned: bool,
    warnings: Vec<Warning>,
}

/// What [`Reader::advance`] has come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// [`Reader::record`] has the next record.
    Record,
    /// It needs [`Reader::feed`] or [`Reader::end`].
    NeedsText,
    /// There are no more records.
    Ended,
}

impl<S: Subject> Reader<S> {
    /// A reader of rows, if it is given a [`Parser`](crate::Parser), or of [`Ranks`](crate::Ranks).
    pub fn new(subject: S) -> Self {
        Self {
            text: String::new(),
            at: 0,
            unread_line: 1,
            within: Within::Lines,
            last: '\n',
            is_ended: false,
            subject,
            preamble: Preamble::default(),
            item: S::Item::default(),
            line: 0,
            first: None,
            has_several: false,
            has_warned: false,
            warnings: Vec::new(),
        }
    }

    /// Says whether the first line of the table is a header, whatever it looks like.
    #[must_use]
    pub fn with_header(mut self, has_header: bool) -> Self {
        self.preamble.header = Some(has_header);
        self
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
            records.push(self.record().clone());
        }
        Ok(records)
    }

    /// Takes the next piece of the text, which may have any line ends and stop anywhere.
    pub fn feed(&mut self, piece: &str) {
        self.text.drain(..std::mem::take(&mut self.at));
        let rest = piece.strip_prefix('\n').filter(|_| self.last == '\r').unwrap_or(piece);
        self.last = piece.chars().next_back().unwrap_or(self.last);
        self.text += &normalized(rest);
    }

    /// Says that there is no more text.
    pub fn end(&mut self) {
        if !matches!(std::mem::replace(&mut self.last, '\n'), '\n' | '\r') {
            self.text.push('\n');
        }
        self.is_ended = true;
    }

    /// Goes on to the next record, as far as the text allows.
    ///
    /// # Errors
    /// If a line is neither a record nor anything that may be skipped. The error names the line.
    #[inline]
    pub fn advance(&mut self) -> Result<Status, Error> {
        let text = &self.text.as_bytes()[self.at..];
        let len = match &self.preamble.columns {
            _ if self.line == 0 || !matches!(self.within, Within::Lines) => None,
            None => self.subject.parse_fast(text, &mut self.item),
            Some(columns) => columns.parse_fast(text, &self.subject, &mut self.item),
        };
        let Some(len) = len else { return self.advance_slowly() };
        self.at += len;
        self.unread_line += 1;
        self.accept(self.unread_line - 1).map(|()| Status::Record)
    }

    /// The record that [`advance`](Self::advance) has just come to.
    #[inline]
    pub fn record(&self) -> &S::Item {
        &self.item
    }

    /// The line that that record starts on, from 1.
    #[inline]
    pub fn line(&self) -> u64 {
        self.line
    }

    /// Takes the oldest warning that has not been taken.
    #[inline]
    pub fn next_warning(&mut self) -> Option<Warning> {
        (!self.warnings.is_empty()).then(|| self.warnings.remove(0))
    }

    fn advance_slowly(&mut self) -> Result<Status, Error> {
        loop {
            let line = self.unread_line;
            return match self.take_next() {
                Ok(false) => continue,
                Ok(true) => self.accept(line).map(|()| Status::Record),
                Err(Stop::NeedsText) if self.text.len() - self.at > LONGEST => {
                    Err(fault!("it is over 4 MiB long. Put each row on its own line").at(line))
                }
                Err(Stop::NeedsText) => Ok(Status::NeedsText),
                Err(Stop::Ended) if self.line > 0 => Ok(Status::Ended),
                Err(Stop::Ended) => self.preamble.error.clone().map_or(Ok(Status::Ended), Err),
                Err(Stop::Error(error)) => Err(error.at(line)),
            };
        }
    }

    /// Consumes some text, and says whether it was a record, which is then in `item`.
    fn take_next(&mut self) -> Result<bool, Stop> {
        let (unread, line) = (&self.text[self.at..], self.unread_line);
        let text = &unread[..unread.floor_char_boundary(LONGEST)];
        let (is_ended, parser) =
            (self.is_ended && text.len() == unread.len(), self.subject.parser());
        let mut cursor = Cursor { text, is_ended, line, within: self.within, parser };
        let mut piece = match self.preamble.columns {
            Some(_) => Some(Piece { line, text: cursor.take_line()?.into(), is_line: true }),
            None => cursor.step()?,
        };
        if let Some(piece) = piece.as_mut().filter(|it| self.may_span_lines(&it.text)) {
            cursor.close_quote(piece)?;
        }
        let mut is_record = false;
        if let Some(piece) = piece
            && (!piece.is_line || !is_empty(&piece.text) || self.is_record_like_blank(&piece.text))
            && (self.line > 0 || !self.preamble.skips(&piece, cursor, &self.subject)?)
        {
            match self.parse(&piece.text) {
                Ok(item) => (self.item, is_record) = (item, true),
                Err(error) => {
                    // Shards that were joined into one file each bring a copy of our own header.
                    let header = Columns::of(&piece.text, None);
                    if self.line == 0 || !header.is_our_own() {
                        return Err(self.explained(error, &piece).into());
                    }
                    self.preamble.columns = Some(header);
                }
            }
        }
        if is_record && self.line == 0 {
            self.warnings.extend(self.preamble.note());
        }
        self.at += text.len() - cursor.text.len();
        (self.unread_line, self.within) = (cursor.line, cursor.within);
        Ok(is_record)
    }

    /// The error for a piece, with its cause if that is the encoding or a known form of table.
    fn explained(&self, error: Error, piece: &Piece) -> Error {
        if let Err(error) = Error::check_decoded(&piece.text) {
            return error;
        }
        let separator = separator_of(&piece.text);
        let line = Line::of(&piece.text, separator);
        let [name, rest @ ..] = &line.cells[..] else { return error };
        let is_word = name.len() > 1 && !name.contains(char::is_numeric) && is_title(name);
        let is_name = name.parse::<u64>().map_or(is_word || is_date_or_time(name), |number| {
            number.abs_diff(piece.line) <= 2 || number > rest.len() as u64 + 1
        });
        let has_name =
            is_name && rest.len() > 1 && self.subject.parse_piece(&rest.join(",")).is_ok();
        let may_have_header = self.preamble.header.is_none() && self.preamble.columns.is_none();
        let is_below_short_line = self.first.is_some_and(|(len, _)| len == rest.len());
        let has_names = self.preamble.columns.as_ref().is_some_and(Columns::has_extra_columns);
        let (header, is_first_in_table) =
            (&[Setting::Header(true)], self.line == 0 && separator != b' ');
        if !error.settings().is_empty() || !piece.is_line || error.kind() == ErrorKind::Colours {
            error
        } else if has_name && may_have_header && is_below_short_line {
            error.with_hint("The first line may be a header, above numbered rows", header)
        } else if has_name && !has_names {
            error.with_hint("If the first column names the rows, give it the heading id", &[])
        } else if may_have_header && is_first_in_table && error.kind() == ErrorKind::Values {
            error.with_hint("The line may be a header", header)
        } else {
            error
        }
    }

    fn parse(&self, text: &str) -> Result<S::Item, Error> {
        match &self.preamble.columns {
            Some(columns) => columns.parse(text, &self.subject),
            // Two lone ranks show that the file has one column, so `1,234` below them is one rank.
            None if self.has_several => self.subject.parse_one(text),
            None => self.subject.parse_piece(text),
        }
    }

    /// Whether a line that looks blank or like a comment is a row: the empty one, or one whose first
    /// label or name starts with `#`. One with a slip in it counts too, so that it is not lost.
    fn is_record_like_blank(&self, line: &str) -> bool {
        let parser = self.subject.parser();
        if line.trim().is_empty() {
            return parser.is_some_and(|it| it.width.or(it.n) == Some(0));
        }
        let is_in_labels = parser.is_some_and(|it| {
            (it.starts_with_label(line) || it.starts_with_label(line.trim_start_matches('"')))
                && (line.starts_with('"') || it.is_mostly_labels(line))
        });
        let is_header = self.line == 0
            && ["#,", "#;", "#\t"].iter().any(|it| line.starts_with(it))
            && !is_empty(&line[1..]);
        let has_names =
            self.preamble.columns.iter().any(|it| it.names.first().is_some_and(|it| it != "rank"));
        // A cell that starts with a quote of its own is no comment.
        let has_own_quote = line.starts_with(r#"""""#) && line.contains('#');
        is_header || has_own_quote || is_in_labels || (has_names && self.parse(line).is_ok())
    }

    /// Whether an open quote in a line would start a cell that holds a line end.
    fn may_span_lines(&self, line: &str) -> bool {
        let labels = self.subject.parser().and_then(|parser| parser.labels.as_ref());
        let has_cells =
            self.preamble.columns.is_some() || labels.is_some_and(|it| it.has_line_breaks);
        let is_comment = labels.is_none() && line.starts_with('#');
        has_cells && !is_comment && line.contains('"') && self.parse(line).is_err()
    }

    #[inline]
    fn accept(&mut self, line: u64) -> Result<(), Error> {
        self.has_several = std::mem::replace(&mut self.line, line) > 0;
        let Some((parser, row)) = self.subject.with_row(&self.item) else { return Ok(()) };
        let (len, zero_based) = (row.entries.len(), row.zero_based);
        if self.first == Some((len, zero_based)) {
            return Ok(());
        }
        // Only a permutation in one-line notation shows where its values start.
        let shows_base = parser.reads_permutations && parser.notation != Some(Notation::Cycles);
        parser.zero_based |= zero_based && !shows_base;
        if !parser.reads_permutations {
            (parser.n, parser.width) = (Some(row.n), Some(len));
        }
        let (first, first_zero_based) = *self.first.get_or_insert((len, zero_based));
        let is_settled = shows_base && self.preamble.header == Some(false);
        if zero_based != first_zero_based && len.min(first) > 0 && !row.in_labels && !is_settled {
            let (this, other) = (u8::from(!zero_based), u8::from(!first_zero_based));
            let error = fault!("its values run from {this}, but the first row's from {other}");
            let (error, either) = (error.at(line), [true, false].map(Setting::Header));
            return Err(match shows_base {
                false => error.with_hint("They may all run from 0", &[Setting::ZeroBased]),
                true if self.preamble.header.is_some() => error,
                true => error.with_hint("The first line could be a header, or a row", &either),
            });
        }
        if len != first && !std::mem::replace(&mut self.has_warned, true) {
            self.warnings.push(Warning::LengthChanges { line, len, first });
        }
        Ok(())
    }
}
