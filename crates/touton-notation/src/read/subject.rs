//! What the records of a file are: rows, or ranks.

use touton_order::Rank;

use crate::error::Error;
use crate::parse::{Parsed, Parser, Ranks, fast_path};

/// What a [`Reader`](crate::Reader) reads: rows for a [`Parser`], or [`Ranks`]. It is sealed.
pub trait Subject: Sealed<Self::Item> {
    /// One record.
    type Item: Default + Clone + std::fmt::Debug;

    /// Reads one record that stands alone, as an argument does.
    ///
    /// # Errors
    /// If it is none.
    fn parse_one(&self, text: &str) -> Result<Self::Item, Error>;
}

/// What only the reader needs. No other crate can name it.
pub trait Sealed<Item> {
    /// Reads the text of a record in a file.
    fn parse_piece(&self, text: &str) -> Result<Item, Error>;

    /// Reads the first line if it is a plain record, and returns its length.
    fn parse_fast(&self, text: &[u8], item: &mut Item) -> Option<usize>;

    /// The parser, if the records are rows.
    fn parser(&self) -> Option<&Parser> {
        None
    }

    /// The parser and the record, if that is a row.
    fn with_row<'a>(&'a mut self, _: &'a Item) -> Option<(&'a mut Parser, &'a Parsed)> {
        None
    }
}

impl Subject for Parser {
    type Item = Parsed;

    fn parse_one(&self, text: &str) -> Result<Parsed, Error> {
        self.parse(text)
    }
}

impl Sealed<Parsed> for Parser {
    fn parse_piece(&self, text: &str) -> Result<Parsed, Error> {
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
        self.parse(text)
    }
}

impl Sealed<Rank> for Ranks {
    fn parse_piece(&self, text: &str) -> Result<Rank, Error> {
        self.parse_line(text)
    }

    #[inline]
    fn parse_fast(&self, text: &[u8], item: &mut Rank) -> Option<usize> {
        let (rank, len) = fast_path::rank(text)?;
        *item = rank.into();
        Some(len)
    }
}
