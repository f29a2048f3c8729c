//! Saying what the unread text starts with.

use super::Subject;
use super::ahead::{Ahead, Step, Stop};
use super::brackets::{CLOSERS, OPENERS, joined};
use super::header::Header;
use super::list::{self, List, Opened, Part};
use super::opening::Opening;
use super::simple::SimpleTable;
use super::title::is_title;
use super::wrapped::{self, Gathered, RLine};
use crate::parse::shortened;
use crate::parse::trim::{self, without_comment};
use crate::{Error, Warning, WarningKind};

type Outcome<S> = Result<Step<<S as Subject>::Item>, Stop>;

/// What a file has turned out to be, so far.
#[derive(Debug)]
pub struct Layout<S> {
    pub subject: S,
    pub warnings: Warnings,
    pub opening: Opening,
    /// Whether a record has been read.
    pub is_started: bool,
    pub header: Option<Header>,
    /// The header's columns, if its rows can take the short cut.
    simple: Option<SimpleTable>,
    list: Option<List>,
    /// Whether the last line was GRIMM's `>name`.
    after_name: bool,
}

/// The warnings that the caller has yet to take, and the kinds of all so far.
#[derive(Debug, Default)]
pub struct Warnings {
    pub fresh: Vec<Warning>,
    given: Vec<WarningKind>,
}

impl Warnings {
    pub fn has_given(&self, kind: WarningKind) -> bool {
        self.given.contains(&kind)
    }

    pub fn give(&mut self, warning: Warning) {
        if !self.has_given(warning.kind()) {
            self.given.push(warning.kind());
            self.fresh.push(warning);
        }
    }
}

impl<S: Subject> Layout<S> {
    pub fn new(subject: S) -> Self {
        Self {
            subject,
            warnings: Warnings::default(),
            opening: Opening::default(),
            is_started: false,
            header: None,
            simple: None,
            list: None,
            after_name: false,
        }
    }

    pub fn set_header(&mut self, header: Option<Header>) {
        let is_rows = self.subject.parser().is_some();
        self.simple = header.as_ref().filter(|_| is_rows).and_then(Header::simple);
        self.header = header;
    }

    /// Takes the short cut, if the first line is a plain record among others. It returns the
    /// length of the line.
    #[inline]
    pub fn clean_line(&self, text: &[u8], item: &mut S::Item) -> Option<usize> {
        if !self.is_started || self.list.is_some() || self.after_name {
            return None;
        }
        if self.header.is_none() {
            return self.subject.parse_clean(text, item);
        }
        self.simple?.clean_line(text, &self.subject, item)
    }

    pub fn is_in_list(&self) -> bool {
        self.list.is_some()
    }

    /// It changes nothing if it stops for more text, and so may be asked again.
    pub fn step(&mut self, ahead: Ahead) -> Outcome<S> {
        if let Some(list) = self.list {
            return self.step_in_list(list, ahead);
        }
        if self.opening.header_is_due {
            let line = ahead.first_line()?;
            self.take_header(line);
            return Ok(skip(line));
        }
        if self.header.is_none()
            && !self.starts_with_label(ahead.text)
            && let Some(step) = self.step_at_bracket(ahead)?
        {
            return Ok(step);
        }
        self.step_at_line(ahead, ahead.first_line()?)
    }

    fn step_at_line<'a>(&mut self, ahead: Ahead<'a>, line: &'a str) -> Outcome<S> {
        let parser = self.subject.parser();
        if line.trim().is_empty() && parser.is_some_and(|parser| parser.reads_empty_rows()) {
            return self.take("", line.len() + 1, ahead);
        }
        // A label may start with `#` or `>`, and a row with a slip in it must not be lost either.
        let is_in_labels = (line.starts_with('>') || trim::is_empty(line))
            && self.starts_with_label(line.trim_start_matches('"'))
            && (line.starts_with('"') || self.is_mostly_labels(line) || self.record(line).is_ok());
        if !is_in_labels {
            if line.starts_with('>') {
                self.after_name = parser.is_some();
                return Ok(skip(line));
            }
            if trim::is_empty(line) {
                return Ok(skip(line));
            }
        }
        let may_run_on = self.after_name && !without_comment(line).contains('$');
        if may_run_on && (self.is_mostly_labels(line) || !is_title(without_comment(line))) {
            let genome = wrapped::genome(ahead)?;
            if let Some(Gathered { text, len }) = genome {
                self.after_name = false;
                return self.take(&text, len, ahead);
            }
        }
        self.after_name = false;
        if !self.is_started && self.is_heading(ahead, line)? {
            return Ok(skip(line));
        }
        let line = self.with_quoted_line_breaks(ahead, line)?;
        match self.record(line) {
            Ok(item) => Ok(self.accept(item, line, line.len() + 1, ahead)),
            Err(fault) => self.skip_title(ahead, line, fault).map(|()| skip(line)),
        }
    }

    /// The step for R's forms, a list, or a row over several lines.
    fn step_at_bracket(&mut self, ahead: Ahead) -> Result<Option<Step<S::Item>>, Stop> {
        let line = match ahead.first_line() {
            Ok(line) => line,
            // A list need not wait for the end of its line, but R's forms are known only by that.
            Err(Stop::NeedsText) if RLine::may_start(ahead.text) => return Err(Stop::NeedsText),
            Err(_) => "",
        };
        let is_vector = |line| matches!(RLine::of(line), Some(RLine::Vector { .. }));
        let step = match RLine::of(line) {
            Some(RLine::Columns("1")) => skip(line),
            Some(RLine::Columns(_)) => return Err(wrapped::wrapped_matrix().into()),
            Some(RLine::Element) if ahead.next_line()?.is_some_and(is_vector) => skip(line),
            Some(RLine::Row(values)) => self.take(values, line.len() + 1, ahead)?,
            Some(RLine::Vector { values, .. }) if self.subject.parser().is_none() => {
                self.list = Some(List::to_end_of_line(ahead.line));
                Step::Skip { len: line.trim_end().len() - values.len() }
            }
            Some(RLine::Vector { place, values }) => {
                let Gathered { text, len } = wrapped::vector(ahead, place, values)?;
                self.take(&text, len, ahead)?
            }
            _ => match list::opened(ahead, self.subject.parser())? {
                Opened::Line => return Ok(None),
                Opened::Row { len } => self.take(&joined(&ahead.text[..len]), len, ahead)?,
                Opened::List { len, list } => {
                    self.list = Some(list);
                    Step::Skip { len }
                }
            },
        };
        self.after_name = false;
        Ok(Some(step))
    }

    fn step_in_list(&mut self, list: List, ahead: Ahead) -> Outcome<S> {
        let item = match list.next_part(ahead)? {
            Part::Gap { len } => return Ok(Step::Skip { len }),
            Part::End { len } => {
                self.list = None;
                return Ok(Step::Skip { len });
            }
            Part::Item(item) if item.starts_with("...") => return Err(shortened().into()),
            Part::Item(item) => item,
        };
        let lines;
        let mut text = item;
        if item.contains('\n') {
            lines = joined(item);
            text = &lines;
        }
        match self.subject.parser() {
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
                self.warnings.give(Warning::new(WarningKind::MaybeCycle, message).at(ahead.line));
            }
            _ => {}
        }
        self.take(text, item.len(), ahead)
    }

    /// Reads a line, or the columns of it that the header picks.
    pub(super) fn record(&self, line: &str) -> Result<S::Item, Error> {
        let Some(header) = &self.header else { return self.subject.parse_one(line) };
        let has_labels = self.subject.parser().is_some_and(|parser| parser.labels.is_some());
        let is_quoted = has_labels && line.contains('"');
        let cells = if is_quoted { line.trim() } else { without_comment(line) };
        let pick = |cells: &str| {
            let picked = match self.subject.parser() {
                Some(_) => header.row(cells)?,
                None => header.rank(cells)?,
            };
            self.subject.parse_one(&picked)
        };
        if !header.may_be_indented() {
            return pick(cells);
        }
        // The header's first tab may be an indent, which the rows need not share.
        let indented = pick(&["\t", cells].concat());
        match line.starts_with('\t') {
            true => indented.or_else(|_| self.subject.parse_one(line)),
            false => pick(cells).or_else(|error| indented.map_err(|_| error)),
        }
    }

    /// Reads some text as the record that the first `len` bytes hold.
    fn take(&mut self, text: &str, len: usize, ahead: Ahead) -> Outcome<S> {
        let item = self.subject.parse_one(text)?;
        Ok(self.accept(item, text, len, ahead))
    }

    fn accept(&mut self, item: S::Item, text: &str, len: usize, ahead: Ahead) -> Step<S::Item> {
        if !self.is_started {
            self.is_started = true;
            let is_rows = self.subject.parser().is_some();
            let left_out = self.header.as_ref().filter(|_| is_rows).and_then(Header::left_out);
            for warning in self.opening.note().into_iter().chain(left_out) {
                self.warnings.give(warning);
            }
        }
        if let Some(warning) = S::doubt(&item, text) {
            self.warnings.give(warning.at(ahead.line));
        }
        Step::Record { len, item }
    }

    pub(super) fn is_mostly_labels(&self, line: &str) -> bool {
        let Some(parser) = self.subject.parser() else { return false };
        parser.labels.as_ref().is_some_and(|labels| labels.fills(line, parser.k))
    }

    fn starts_with_label(&self, text: &str) -> bool {
        let Some(parser) = self.subject.parser() else { return false };
        let line = text.trim_start_matches([' ', '\t']);
        !line.starts_with('\n')
            && parser.labels.as_ref().is_some_and(|it| it.starts(line, parser.k))
    }

    /// The line, and those that a label with a line break in it carries its cell on to.
    fn with_quoted_line_breaks<'a>(
        &self,
        ahead: Ahead<'a>,
        line: &'a str,
    ) -> Result<&'a str, Stop> {
        let labels = self.subject.parser().and_then(|parser| parser.labels.as_ref());
        let is_odd = |text: &str| text.matches('"').count() % 2 == 1;
        if !labels.is_some_and(|labels| labels.has_line_breaks)
            || !is_odd(line)
            || self.record(line).is_ok()
        {
            return Ok(line);
        }
        match ahead.later_lines().find(|(later, _)| is_odd(later)) {
            Some((_, end)) => Ok(&ahead.text[..end - 1]),
            None if ahead.is_ended => Ok(line),
            None => Err(ahead.needs_text()),
        }
    }
}

fn skip<Item>(line: &str) -> Step<Item> {
    Step::Skip { len: line.len() + 1 }
}
