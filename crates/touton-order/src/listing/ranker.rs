//! Many questions about single rows of one listing.

use alloc::boxed::Box;

use super::{Cursor, Listing, Way};
use crate::{Move, OrderError, Rank};

/// Ranks, unranks and steps the rows of a listing, as slices of entries. It keeps its scratch space
/// from one call to the next, so it suits rows that arrive one at a time.
///
/// ```
/// use touton_order::Lex;
/// use touton_order::listing::Ranker;
///
/// let (mut ranker, mut row) = (Ranker::new(&Lex::new(3)?), [0; 3]);
/// ranker.unrank(&4_u8.into(), &mut row)?;
/// assert!(ranker.next(&mut row)?);
/// assert_eq!((row, ranker.rank(&row)?), ([2, 1, 0], 5_u8.into()));
/// assert!(ranker.move_into().is_some() && !ranker.next(&mut row)?);
///
/// assert!(ranker.unrank(&4_u8.into(), &mut [0; 2]).is_err() && ranker.move_into().is_none());
/// # Ok::<(), touton_order::OrderError>(())
/// ```
#[derive(Debug)]
pub struct Ranker {
    cursor: Box<dyn Cursor>,
    width: usize,
    /// Whether the latest call succeeded, so that the cursor stands on a row.
    has_row: bool,
}

impl Ranker {
    /// A ranker for the rows of this listing.
    pub fn new(listing: &impl Listing) -> Self {
        Self { cursor: listing.cursor(), width: listing.width(), has_row: false }
    }

    /// The number of rows that come before this one.
    ///
    /// # Errors
    /// If it is not a row of the listing.
    #[inline]
    pub fn rank(&mut self, row: &[usize]) -> Result<Rank, OrderError> {
        self.ask(|cursor| cursor.rank(row))
    }

    /// Writes the row that has this rank.
    ///
    /// # Errors
    /// If the rank is out of range, or `row` is not as long as a row.
    #[inline]
    pub fn unrank(&mut self, rank: &Rank, row: &mut [usize]) -> Result<(), OrderError> {
        let (len, expected) = (row.len(), self.width);
        self.ask(|cursor| match len == expected {
            true => cursor.unrank(rank, row),
            false => Err(OrderError::WrongLength { argument: "row", len, expected }),
        })
    }

    /// Changes a row into the next. A cyclic listing wraps around. On the last row of any other, it
    /// changes nothing and gives `false`.
    ///
    /// # Errors
    /// If it is not a row of the listing.
    #[inline]
    pub fn next(&mut self, row: &mut [usize]) -> Result<bool, OrderError> {
        self.ask(|cursor| cursor.step(row, Way::Forwards))
    }

    /// As [`next`](Self::next), towards the first row.
    ///
    /// # Errors
    /// If it is not a row of the listing.
    #[inline]
    pub fn prev(&mut self, row: &mut [usize]) -> Result<bool, OrderError> {
        self.ask(|cursor| cursor.step(row, Way::Backwards))
    }

    /// The move that leads to the row that the latest call ranked or wrote. It is `None` for the first
    /// row, after an error, and in a listing whose steps are not single moves.
    #[inline]
    pub fn move_into(&self) -> Option<Move> {
        self.has_row.then(|| self.cursor.move_into())?
    }

    #[inline]
    fn ask<T>(
        &mut self,
        question: impl FnOnce(&mut dyn Cursor) -> Result<T, OrderError>,
    ) -> Result<T, OrderError> {
        self.has_row = false;
        question(&mut *self.cursor).inspect(|_| self.has_row = true)
    }
}
