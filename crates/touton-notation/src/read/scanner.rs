//! The state machine that splits a file into records and text to skip.
//!
//! Its state has two parts. The [`Section`] says whether the first record has been read, and the
//! [`LineContext`] says whether it is within a construct that spans lines. Each call of
//! [`Scanner::scan`] consumes one [`Scanned`] piece of the text. For example:
//!
//! | Piece | Is | Section afterwards | Context afterwards |
//! |---|---|---|---|
//! | `Results⏎` | Skipped, as a title | `Preamble` | `Lines` |
//! | `[` | Skipped | `Preamble` | `List` |
//! | `[2, 1]` | A record | `Body` | `List` |
//! | `, ` | Skipped | `Body` | `List` |
//! | `[1, 2]` | A record | `Body` | `List` |
//! | `]⏎` | Skipped | `Body` | `Lines` |
//! | `>mouse⏎` | Skipped, as a genome's name | `Body` | `AfterGenomeName` |
//! | `2⏎1 $⏎` | A record | `Body` | `Lines` |

use super::brackets::{CLOSERS, OPENERS, joined};
use super::diagnosis::explain;
use super::header::Header;
use super::heading::FirstLine;
use super::line_parser::LineParser;
use super::list::{self, ListPart, ListReader, Opened};
use super::preamble::{Preamble, maybe_header};
use super::subject::Subject;
use super::title::is_title;
use super::unread::{Blocked, Unread};
use super::warnings::Warnings;
use super::wrapped::{self, RLine, WrappedRow};
use crate::parse::shortened;
use crate::parse::trim::{self, without_comment};
use crate::{Error, Parser, Warning, WarningKind};

/// What the unread text starts with. `len` is the number of bytes to consume.
pub enum Scanned<Item> {
    Skip {
        len: usize,
    },
    Record {
        len: usize,
        item: Item,
    },
    /// The text shows that the record already returned was a header or a count.
    FirstRowWasHeading,
}

type Scan<S> = Result<Scanned<<S as Subject>::Item>, Blocked>;

#[derive(Debug)]
enum Section {
    /// No record has been read, so a line may be a title or a header.
    Preamble,
    /// The first record was returned early, and the next line may show that it was a header.
    AfterEarlyRow(Box<EarlyRow>),
    /// Every line must be a record, a comment or a repeat of our own header.
    Body,
}

/// A first line that was read as a row because the caller would not wait for the next.
#[derive(Debug)]
struct EarlyRow {
    text: String,
    line: u64,
    /// The parser as it was before it took its base and width from this row.
    parser: Parser,
}

#[derive(Clone, Copy, Debug)]
enum LineContext {
    /// Each line stands alone.
    Lines,
    /// The last line was GRIMM's `>name`, so the next row may run on to a `$`.
    AfterGenomeName,
    /// The records are the items of a list in brackets.
    List(ListReader),
}

#[derive(Debug)]
pub struct Scanner<S> {
    pub lines: LineParser<S>,
    pub warnings: Warnings,
    pub preamble: Preamble,
    section: Section,
    context: LineContext,
}

impl<S: Subject> Scanner<S> {
    pub fn new(subject: S) -> Self {
        Self {
            lines: LineParser::new(subject),
            warnings: Warnings::default(),
            preamble: Preamble::default(),
            section: Section::Preamble,
            context: LineContext::Lines,
        }
    }

    /// The fast path. In the body of a file, this reads a line of plain numbers into `item` and
    /// returns its length.
    #[inline]
    pub fn scan_fast(&self, text: &[u8], item: &mut S::Item) -> Option<usize> {
        match (&self.section, self.context) {
            (Section::Body, LineContext::Lines) => self.lines.parse_fast(text, item),
            _ => None,
        }
    }

    pub fn is_in_list(&self) -> bool {
        matches!(self.context, LineContext::List(_))
    }

    /// The error to report if the file ends here.
    pub fn error_at_end(&self) -> Option<Error> {
        self.preamble.error_at_end(&self.lines).filter(|_| self.is_in_preamble())
    }

    /// Says what the text starts with. If it needs more text, call it again with more.
    pub fn scan(&mut self, unread: Unread) -> Scan<S> {
        if let LineContext::List(list) = self.context {
            return self.scan_in_list(list, unread);
        }
        if self.preamble.awaits_header() {
            let line = unread.first_line()?;
            self.preamble.take_header(line, &mut self.lines);
            return Ok(skip(line));
        }
        if self.early_row_was_heading(unread)? {
            return Ok(Scanned::FirstRowWasHeading);
        }
        if self.lines.header().is_none()
            && !self.lines.starts_with_label(unread.text)
            && let Some(token) = self.scan_bracket(unread)?
        {
            return Ok(token);
        }
        self.scan_line(unread, unread.first_line()?)
    }

    fn is_in_preamble(&self) -> bool {
        matches!(self.section, Section::Preamble)
    }

    fn leave_genome_name(&mut self) {
        if let LineContext::AfterGenomeName = self.context {
            self.context = LineContext::Lines;
        }
    }

    /// Judges an [`EarlyRow`] again now that the next line has come, and warns if it was no row.
    fn early_row_was_heading(&mut self, unread: Unread) -> Result<bool, Blocked> {
        let Section::AfterEarlyRow(row) = &self.section else { return Ok(false) };
        // A list is answered item by item, so the end of its line must not be waited for.
        let next = if unread.text.starts_with(OPENERS) {
            unread.first_line().ok()
        } else {
            Some(unread.first_line()?)
        };
        if next.is_some_and(trim::is_empty) {
            return Ok(false);
        }
        let both = format!("{}\n{}\n", row.text, next.unwrap_or_default());
        let first_line =
            FirstLine::of(Unread { text: &both, is_ended: true, ..unread }, Some(&row.parser))?;
        if let Some(what) = first_line.skipped_as() {
            let message = format!(
                "it was read as a row because the next line came late, but that line shows it to be {what}"
            );
            self.warnings.give(Warning::new(WarningKind::MaybeHeader, message).at(row.line));
        } else if let FirstLine::RowOrHeader = first_line {
            self.warnings.give(maybe_header(row.line));
        }
        self.section = Section::Body;
        Ok(first_line.skipped_as().is_some())
    }

    fn scan_line<'a>(&mut self, unread: Unread<'a>, line: &'a str) -> Scan<S> {
        let parser = self.lines.row_parser();
        if line.trim().is_empty() && parser.is_some_and(Parser::reads_empty_rows) {
            return self.take("", line.len() + 1, unread);
        }
        if (line.starts_with('>') || trim::is_empty(line)) && !self.is_in_labels(line) {
            if line.starts_with('>') && parser.is_some() {
                self.context = LineContext::AfterGenomeName;
            }
            return Ok(skip(line));
        }
        let genome = self.genome_over_lines(unread, line)?;
        self.leave_genome_name();
        if let Some(WrappedRow { text, len }) = genome {
            return self.take(&text, len, unread);
        }
        if self.is_in_preamble()
            && self.preamble.skips_heading(unread, &mut self.lines, &mut self.warnings)?
        {
            return Ok(skip(line));
        }
        let line = self.with_quoted_line_breaks(unread, line)?;
        match self.lines.parse(line) {
            Ok(item) => self.accept_line(item, line, unread),
            Err(error) => self.skip_non_record(unread, line, error).map(|()| skip(line)),
        }
    }

    /// Whether a line that looks like a comment or a genome's name is a row whose first label
    /// starts with `#` or `>`. A row with a typing error counts too, so that it is not lost.
    fn is_in_labels(&self, line: &str) -> bool {
        let lines = &self.lines;
        lines.starts_with_label(line.trim_start_matches('"'))
            && (line.starts_with('"') || lines.is_mostly_labels(line) || lines.parse(line).is_ok())
    }

    /// The genome that starts on this line, if it runs on to a `$` on a later one.
    fn genome_over_lines(&self, unread: Unread, line: &str) -> Result<Option<WrappedRow>, Blocked> {
        let text = without_comment(line);
        let may_run_on = matches!(self.context, LineContext::AfterGenomeName)
            && !text.contains('$')
            && (self.lines.is_mostly_labels(line) || !is_title(text));
        if may_run_on { wrapped::genome(unread) } else { Ok(None) }
    }

    /// Skips a line that failed with `error` if it is a title or a header, or else returns the error.
    fn skip_non_record(&mut self, unread: Unread, line: &str, error: Error) -> Result<(), Blocked> {
        let error = explain(error, unread, self.preamble.line_above(), &self.lines)?;
        if self.is_in_preamble() {
            return self.preamble.skip_title(unread, line, error, &mut self.lines);
        }
        // Shards that were joined into one file each bring a copy of our own header.
        let header = Header::our_own(line).ok_or(error)?;
        if !Header::of(line).is_some_and(|it| it.may_be_indented()) {
            self.lines.set_header(header);
        }
        Ok(())
    }

    /// Scans R's printed forms, the start of a list, or a row in brackets over several lines. It
    /// returns `None` for any other line.
    fn scan_bracket(&mut self, unread: Unread) -> Result<Option<Scanned<S::Item>>, Blocked> {
        let line = match unread.first_line() {
            Ok(line) => line,
            // A list need not wait for the end of its line, but R's forms are known only by that.
            Err(Blocked::NeedsText) if RLine::may_start(unread.text) => {
                return Err(Blocked::NeedsText);
            }
            Err(_) => "",
        };
        let is_vector = |line| matches!(RLine::of(line), Some(RLine::Vector { .. }));
        let token = match RLine::of(line) {
            Some(RLine::Columns("1")) => skip(line),
            Some(RLine::Columns(_)) => return Err(wrapped::wrapped_matrix().into()),
            Some(RLine::Element) if unread.next_line()?.is_some_and(is_vector) => skip(line),
            Some(RLine::Row(values)) => self.take(values, line.len() + 1, unread)?,
            Some(RLine::Vector { values, .. }) if self.lines.row_parser().is_none() => {
                self.context = LineContext::List(ListReader::to_end_of_line(unread.line));
                Scanned::Skip { len: line.trim_end().len() - values.len() }
            }
            Some(RLine::Vector { place, values }) => {
                let WrappedRow { text, len } = wrapped::vector(unread, place, values)?;
                self.take(&text, len, unread)?
            }
            _ => match list::opened(unread, self.lines.row_parser())? {
                Opened::Line => return Ok(None),
                Opened::Row { len } => self.take(&joined(&unread.text[..len]), len, unread)?,
                Opened::List { len, list } => {
                    self.context = LineContext::List(list);
                    Scanned::Skip { len }
                }
            },
        };
        self.leave_genome_name();
        Ok(Some(token))
    }

    fn scan_in_list(&mut self, list: ListReader, unread: Unread) -> Scan<S> {
        let item = match list.next_part(unread)? {
            ListPart::Gap { len } => return Ok(Scanned::Skip { len }),
            ListPart::End { len } => {
                self.context = LineContext::Lines;
                return Ok(Scanned::Skip { len });
            }
            ListPart::Item(item) if item.starts_with("...") => return Err(shortened().into()),
            ListPart::Item(item) => item,
        };
        let lines;
        let mut text = item;
        if item.contains('\n') {
            lines = joined(item);
            text = &lines;
        }
        match self.lines.row_parser() {
            // A matrix of one column has each rank in brackets of its own.
            None if text.starts_with(OPENERS) && !text.contains([',', '"']) => {
                text = text.trim_start_matches(OPENERS).trim_end_matches(CLOSERS);
            }
            Some(_) if !item.ends_with(CLOSERS) => {
                return Err(Error::syntax("a list of rows must have each row in brackets").into());
            }
            Some(parser)
                if parser.notation.is_none()
                    && parser.reads_permutations()
                    && list::looks_like_gap(text) =>
            {
                parser.parse(text)?;
                let message = "the items in parentheses are read as rows, but GAP prints cycles so";
                self.warnings.give(Warning::new(WarningKind::MaybeCycle, message).at(unread.line));
            }
            _ => {}
        }
        self.take(text, item.len(), unread)
    }

    /// Reads `text` as the record that the first `len` unread bytes hold.
    fn take(&mut self, text: &str, len: usize, unread: Unread) -> Scan<S> {
        let item = self.lines.subject.parse_one(text)?;
        self.accept(item, text, len, unread)
    }

    /// Accepts a record that is a whole line. If it is an [`EarlyRow`], it is kept to judge again.
    fn accept_line(&mut self, item: S::Item, line: &str, unread: Unread) -> Scan<S> {
        let is_early = self.is_in_preamble()
            && self.preamble.may_find_heading(&self.lines)
            && unread.is_settled
            && matches!(unread.next_line(), Ok(None));
        let record = self.accept(item, line, line.len() + 1, unread)?;
        if is_early && let Some(parser) = self.lines.row_parser().cloned() {
            let row = EarlyRow { text: line.into(), line: unread.line, parser };
            self.section = Section::AfterEarlyRow(Box::new(row));
        }
        Ok(record)
    }

    fn accept(&mut self, item: S::Item, text: &str, len: usize, unread: Unread) -> Scan<S> {
        if self.is_in_preamble() {
            self.preamble.finish(&mut self.warnings)?;
            if let Some(header) = self.lines.row_parser().and(self.lines.header()) {
                header.left_out().into_iter().for_each(|warning| self.warnings.give(warning));
            }
            self.section = Section::Body;
        }
        if let Some(warning) = S::ambiguity(&item, text) {
            self.warnings.give(warning.at(unread.line));
        }
        Ok(Scanned::Record { len, item })
    }

    /// The line, extended to the end of any quoted label that contains a line break.
    fn with_quoted_line_breaks<'a>(
        &self,
        unread: Unread<'a>,
        line: &'a str,
    ) -> Result<&'a str, Blocked> {
        let labels = self.lines.row_parser().and_then(|parser| parser.labels.as_ref());
        let is_odd = |text: &str| text.matches('"').count() % 2 == 1;
        if !labels.is_some_and(|labels| labels.has_line_breaks)
            || !is_odd(line)
            || self.lines.parse(line).is_ok()
        {
            return Ok(line);
        }
        match unread.later_lines().find(|(later, _)| is_odd(later)) {
            Some((_, end)) => Ok(&unread.text[..end - 1]),
            None if unread.is_ended => Ok(line),
            None => Err(unread.needs_text()),
        }
    }
}

fn skip<Item>(line: &str) -> Scanned<Item> {
    Scanned::Skip { len: line.len() + 1 }
}
