//! Reading one line as a record, using the columns that the header picks if there is one.

use super::header::Header;
use super::simple::SimpleTable;
use super::subject::Subject;
use crate::parse::trim::without_comment;
use crate::{Error, Parser};

#[derive(Debug)]
pub struct LineParser<S> {
    pub subject: S,
    header: Option<Header>,
    /// The header's columns, if they are simple enough for the fast path.
    simple: Option<SimpleTable>,
}

impl<S: Subject> LineParser<S> {
    pub fn new(subject: S) -> Self {
        Self { subject, header: None, simple: None }
    }

    /// The parser of rows, or `None` if the records are ranks.
    pub fn row_parser(&self) -> Option<&Parser> {
        self.subject.parser()
    }

    pub fn header(&self) -> Option<&Header> {
        self.header.as_ref()
    }

    pub fn set_header(&mut self, header: Header) {
        self.simple = self.row_parser().and_then(|_| header.simple());
        self.header = Some(header);
    }

    /// The fast path. If the text starts with a line of plain numbers, this reads it into `item`
    /// and returns its length.
    #[inline]
    pub fn parse_fast(&self, text: &[u8], item: &mut S::Item) -> Option<usize> {
        if self.header.is_none() {
            return self.subject.parse_fast(text, item);
        }
        self.simple?.parse_fast(text, &self.subject, item)
    }

    pub fn parse(&self, line: &str) -> Result<S::Item, Error> {
        match &self.header {
            Some(header) => self.parse_under(header, line),
            None => self.subject.parse_one(line),
        }
    }

    /// Reads the columns of a line that this header picks.
    pub fn parse_under(&self, header: &Header, line: &str) -> Result<S::Item, Error> {
        let has_labels = self.row_parser().is_some_and(|parser| parser.labels.is_some());
        let is_quoted = has_labels && line.contains('"');
        let cells = if is_quoted { line.trim() } else { without_comment(line) };
        let pick = |cells: &str| {
            let picked = match self.row_parser() {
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

    pub fn is_mostly_labels(&self, line: &str) -> bool {
        let Some(parser) = self.row_parser() else { return false };
        parser.labels.as_ref().is_some_and(|labels| labels.fills(line, parser.k))
    }

    pub fn starts_with_label(&self, text: &str) -> bool {
        let Some(parser) = self.row_parser() else { return false };
        let line = text.trim_start_matches([' ', '\t']);
        !line.starts_with('\n')
            && parser.labels.as_ref().is_some_and(|it| it.starts(line, parser.k))
    }
}
