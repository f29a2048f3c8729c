//! What the records of a file are: rows, or ranks.

use touton_order::Rank;

use crate::error::{Error, fault};
use crate::excerpt;
use crate::number::is_digits;
use crate::parse::trim::without_comment;
use crate::parse::{Parsed, Parser, Ranks, fast_path};
use crate::setting::{Decimal, Setting};

/// What a [`Reader`](crate::Reader) reads: rows for a [`Parser`], or [`Ranks`].
#[expect(clippy::missing_errors_doc, reason = "each fails if its text is no record")]
pub trait Subject {
    /// One record.
    type Item: Default + Clone + std::fmt::Debug;

    /// Reads one record that stands alone, as an argument does.
    fn parse_one(&self, text: &str) -> Result<Self::Item, Error>;

    /// Reads the text of a record in a file.
    fn parse_piece(&self, text: &str) -> Result<Self::Item, Error> {
        self.parse_one(text)
    }

    /// Reads the first line if it is a plain record, and returns its length with its line feed.
    fn parse_fast(&self, text: &[u8], item: &mut Self::Item) -> Option<usize>;

    /// The parser, if the records are rows.
    fn parser(&self) -> Option<&Parser> {
        None
    }

    /// The parser and the record, if that is a row.
    fn with_row<'a>(&'a mut self, _: &'a Self::Item) -> Option<(&'a mut Parser, &'a Parsed)> {
        None
    }
}

impl Subject for Parser {
    type Item = Parsed;

    fn parse_one(&self, text: &str) -> Result<Parsed, Error> {
        self.parse(text)
    }

    #[inline]
    fn parse_fast(&self, text: &[u8], row: &mut Parsed) -> Option<usize> {
        fast_path::row(text, self, row)
    }

    fn parser(&self) -> Option<&Parser> {
        Some(self)
    }

    #[inline]
    fn with_row<'a>(&'a mut self, row: &'a Parsed) -> Option<(&'a mut Parser, &'a Parsed)> {
        Some((self, row))
    }
}

impl Subject for Ranks {
    type Item = Rank;

    fn parse_one(&self, text: &str) -> Result<Rank, Error> {
        self.number(text, false)
    }

    /// In a file, `1,100` could be two cells.
    fn parse_piece(&self, text: &str) -> Result<Rank, Error> {
        let (rank, cell) = (self.parse_one(text)?, without_comment(text));
        if self.decimal.is_none() && cell.contains(',') && is_digits(&cell.replace(',', "")) {
            let error = fault!("{:?} could be several cells", excerpt(cell));
            let hint =
                "Put a header above it with a column named rank, unless its commas group digits";
            return Err(error.with_hint(hint, &[Setting::Decimal(Decimal::Point)]));
        }
        Ok(rank)
    }

    #[inline]
    fn parse_fast(&self, text: &[u8], item: &mut Rank) -> Option<usize> {
        let (rank, len) = fast_path::rank(text)?;
        *item = rank.into();
        Some(len)
    }
}
