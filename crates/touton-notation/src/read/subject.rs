//! What the records of a file are: rows, or ranks.

use touton_order::Rank;

use crate::parse::fast_path;
use crate::{Error, Parsed, Parser, Warning, WarningKind, parse_rank};

/// What a [`Reader`](crate::Reader) reads: rows for a [`Parser`], or [`Ranks`]. It is sealed.
pub trait Subject: sealed::Sealed {
    /// One record.
    type Item: Default + Clone;

    /// Reads the text of one record.
    ///
    /// # Errors
    /// If it is none.
    fn parse_one(&self, text: &str) -> Result<Self::Item, Error>;

    /// Reads the first line if it is a plain record, and returns its length.
    #[doc(hidden)]
    fn parse_fast(&self, text: &[u8], item: &mut Self::Item) -> Option<usize>;

    /// The parser, if the records are rows.
    #[doc(hidden)]
    fn parser(&self) -> Option<&Parser>;

    /// The record, if it is a row.
    #[doc(hidden)]
    fn row(item: &Self::Item) -> Option<&Parsed>;

    /// Takes from a record what the later ones need to know.
    #[doc(hidden)]
    fn learn(&mut self, item: &Self::Item);

    /// How else the text of a record may have been meant.
    #[doc(hidden)]
    fn ambiguity(item: &Self::Item, text: &str) -> Option<Warning>;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::Parser {}
    impl Sealed for super::Ranks {}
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
    fn row(row: &Parsed) -> Option<&Parsed> {
        Some(row)
    }

    #[inline]
    fn learn(&mut self, row: &Parsed) {
        if !self.reads_permutations() {
            self.n = Some(row.n);
            self.width = Some(row.entries.len());
            self.zero_based |= row.zero_based;
        }
    }

    fn ambiguity(row: &Parsed, _: &str) -> Option<Warning> {
        row.warning.clone()
    }
}

/// The [`Subject`] of a file of ranks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ranks;

impl Subject for Ranks {
    type Item = Rank;

    fn parse_one(&self, text: &str) -> Result<Rank, Error> {
        parse_rank(text)
    }

    #[inline]
    fn parse_fast(&self, text: &[u8], item: &mut Rank) -> Option<usize> {
        let (rank, len) = fast_path::rank(text)?;
        *item = rank.into();
        Some(len)
    }

    fn parser(&self) -> Option<&Parser> {
        None
    }

    #[inline]
    fn row(_: &Rank) -> Option<&Parsed> {
        None
    }

    #[inline]
    fn learn(&mut self, _: &Rank) {}

    fn ambiguity(rank: &Rank, text: &str) -> Option<Warning> {
        crate::parse::rank::point_may_group(text).then(|| {
            let message = format!("{rank}.000 is read as {rank}: for thousands, write {rank}_000");
            Warning::new(WarningKind::MaybeGrouped, message)
        })
    }
}
