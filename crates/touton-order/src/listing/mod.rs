//! What every listing has, whether its rows are permutations, hold repeats, or choose r of n.
//!
//! Write a function over [`Listing`] to serve them all. Every [`Order`](crate::Order) is one.
//!
//! ```
//! use touton_order::listing::Listing;
//! use touton_order::{Lex, OrderError};
//!
//! fn rows_that_start_with_zero(listing: &impl Listing) -> Result<u64, OrderError> {
//!     Ok(listing.whole().rows()?.fold(0, |sum, row| sum + u64::from(row[0] == 0)))
//! }
//!
//! assert_eq!(rows_that_start_with_zero(&Lex::new(5)?)?, 24);
//! # Ok::<(), OrderError>(())
//! ```

mod description;
mod methods;
mod of_order;
mod ranker;
mod row;
pub(crate) mod source;

use alloc::vec;
use core::fmt::{Debug, Display};
use core::hash::Hash;

pub use description::RowError;
#[doc(hidden)]
pub use description::{Description, Opaque, RowSet};
pub(crate) use of_order::load_entries;
pub use ranker::Ranker;
pub use row::{Entry, Row};
pub(crate) use row::{check_entry_type, narrow};
use source::{Parts, Source};
use touton_perm::support::INLINE;

pub use crate::sample::Sample;
pub use crate::walk::{Batch, Entries};
use crate::{OrderError, Rank, Span};

/// Rows of one length in a fixed order, ranked from 0.
///
/// Use it as a bound, but do not implement it. Its supertrait is exported only for touton's other
/// crates: it is hidden, and may change in any release.
///
/// An *entry* of a row is a number below [`value_count`](Self::value_count). In a coloured
/// permutation it is `colour * n + index`.
///
/// The methods are named apart from those of [`Order`](crate::Order), so that both traits can be in
/// scope at once.
pub trait Listing: Source {
    /// An owned row: a [`Perm`](crate::Perm) for an order, and otherwise a [`Row`].
    type Row: Clone + Debug + Display + Eq + Ord + Hash + Send + Sync;

    /// The number of entries in a row.
    fn width(&self) -> usize;

    /// The number of values that an entry can take. Byte rows need it to be at most 256.
    fn value_count(&self) -> usize;

    /// The number of rows.
    fn row_count(&self) -> Rank;

    /// How many rows come before this one.
    ///
    /// # Errors
    /// If it is not a row of the listing.
    fn rank_of(&self, row: &Self::Row) -> Result<Rank, OrderError>;

    /// The row that has this rank.
    ///
    /// # Errors
    /// If the rank is not below [`row_count`](Self::row_count).
    fn row_at(&self, rank: impl Into<Rank>) -> Result<Self::Row, OrderError>;

    /// The whole listing, ready to be cut, walked or sampled.
    fn whole(&self) -> Span<Self> {
        Span::whole(self.clone())
    }

    /// Writes the rows that have these ranks, end to end. It allocates nothing for each row while
    /// the count fits 128 bits.
    ///
    /// ```
    /// use touton_order::listing::Listing;
    /// use touton_order::{Lex, Rank};
    ///
    /// let (order, mut rows) = (Lex::new(3)?, [0_u8; 6]);
    /// order.unrank_many(&[5_u64, 1], &mut rows)?;
    /// assert_eq!(rows, [2, 1, 0, 0, 2, 1]);
    ///
    /// let mut ranks = [Rank::ZERO; 2];
    /// order.rank_many(&rows, &mut ranks)?;
    /// assert_eq!(ranks, [5_u8, 1].map(Rank::from));
    /// # Ok::<(), touton_order::OrderError>(())
    /// ```
    ///
    /// # Errors
    /// If `rows` does not hold one row for each rank, its type cannot hold every entry, or a rank is
    /// out of range. The rows before that rank are then written.
    fn unrank_many<E: Entry>(
        &self,
        ranks: &[impl Clone + Into<Rank>],
        rows: &mut [E],
    ) -> Result<(), OrderError> {
        let width = self.width();
        check_holds_rows(rows.len(), ranks.len(), width)?;
        row::check_entry_type::<E>(self.value_count())?;
        let mut converter = self.converter();
        let mut entries = vec![0; width];
        for (index, rank) in ranks.iter().enumerate() {
            converter.unrank(&rank.clone().into(), &mut entries)?;
            row::narrow(&entries, &mut rows[index * width..][..width]);
        }
        Ok(())
    }

    /// Writes the ranks of these rows, which stand end to end. It is the inverse of
    /// [`unrank_many`](Self::unrank_many), and allocates as little.
    ///
    /// # Errors
    /// If `rows` does not hold one row for each rank, or one is not a row of the listing. The ranks
    /// before that row are then written.
    fn rank_many<E: Entry>(&self, rows: &[E], ranks: &mut [Rank]) -> Result<(), OrderError> {
        let width = self.width();
        check_holds_rows(rows.len(), ranks.len(), width)?;
        let mut converter = self.converter();
        let mut entries = vec![0; width];
        for (index, rank) in ranks.iter_mut().enumerate() {
            for (entry, narrow) in entries.iter_mut().zip(&rows[index * width..]) {
                *entry = narrow.to_entry();
            }
            *rank = converter.rank(&entries)?;
        }
        Ok(())
    }

    /// Whether a rank is in range. A count past 128 bits is worked out only for a rank as large.
    #[doc(hidden)]
    fn has_rank(&self, rank: &Rank) -> bool {
        match (rank.to_u128(), self.small_count()) {
            (Some(rank), Some(count)) => rank < count,
            (Some(_), None) => true,
            (None, _) => *rank < self.row_count(),
        }
    }

    /// The owned form of entries that are known to be a row.
    #[doc(hidden)]
    fn own_entries<E: Entry>(&self, entries: &[E]) -> Self::Row;

    /// The owned form of the row that starts this array.
    #[doc(hidden)]
    #[inline]
    fn own_short_bytes(&self, bytes: &[u8; INLINE]) -> Self::Row {
        self.own_entries(&bytes[..self.width()])
    }

    /// The owned form of a stepper's row.
    #[doc(hidden)]
    fn own_parts(&self, parts: Parts<'_>) -> Self::Row;
}

fn check_holds_rows(len: usize, rows: usize, width: usize) -> Result<(), OrderError> {
    let expected = rows.saturating_mul(width);
    if len != expected {
        return Err(OrderError::WrongLength { argument: "rows", len, expected });
    }
    Ok(())
}
