//! Reading one row, in labels or in numbers.

use super::dictionary::Dictionary;
use super::entries::{Parsed, WrittenEntry, to_permutation};
use super::parser::Parser;
use super::trim::{split_rank, unquoted, without_array_call, without_comment};
use super::{json, shapes, tokens};
use crate::error::{Error, ErrorKind, invalid, refuse};
use crate::number::is_digits;
use crate::setting::Notation;

impl Parser {
    /// Reads a row.
    ///
    /// # Errors
    /// If the text is not one row of the kind expected, or could be two different ones.
    pub fn parse(&self, text: &str) -> Result<Parsed, Error> {
        let row = match &self.labels {
            Some(labels) => self.parse_either(text, labels)?,
            None => self.parse_numbers(text)?,
        };
        match (row.entries.len(), self.width) {
            (len, Some(width)) if len != width => {
                Err(invalid!("the row has length {len}, but must have length {width}"))
            }
            _ => Ok(row),
        }
    }

    fn parse_either(&self, text: &str, labels: &Dictionary) -> Result<Parsed, Error> {
        let in_labels = self.parse_labels(text, labels);
        if in_labels.is_ok() || labels.has_numbers {
            return in_labels;
        }
        let is_numbers = || !text.contains(char::is_alphabetic) && !labels.fills(text);
        match self.parse_numbers(text) {
            // To the reader of numbers, a row that starts with a label such as `#7` is all comment.
            Ok(row) if !row.entries.is_empty() => Ok(row),
            Err(error) if error.kind() == ErrorKind::List || is_numbers() => Err(error),
            _ => in_labels,
        }
    }

    fn parse_labels(&self, text: &str, labels: &Dictionary) -> Result<Parsed, Error> {
        if self.notation == Some(Notation::Cycles) {
            refuse!("cycles are read in numbers, and not in labels");
        }
        let entries = labels.entries(text)?;
        let row = match self.reads_permutations {
            true => labels.check_distinct(&entries).and_then(|()| to_permutation(&entries, self.k)),
            false => Self::values(labels.len(), entries.len()).check(&entries),
        };
        Ok(Parsed { in_labels: true, ..row? })
    }

    fn parse_numbers(&self, text: &str) -> Result<Parsed, Error> {
        let text = text.trim();
        if json::is_object(text) {
            return self.check(&json::numbers(text)?);
        }
        let text = unquoted(without_comment(text));
        let text = without_array_call(split_rank(text).map_or(text, |(_, row)| row));
        // A row with repeats may be longer than any number, as in `11223344556677889911`.
        if !self.reads_permutations && !self.reads_lone_values() && is_digits(text) {
            let digits = text.bytes().map(|digit| WrittenEntry::plain(usize::from(digit - b'0')));
            return self.check(&Vec::from_iter(digits.take(touton_order::MAX_N + 1)));
        }
        shapes::row(&tokens::split(text)?, text.trim(), self)
    }
}
