//! What every listing has, whether its rows are permutations, hold repeats, or choose r of n.
//!
//! Write a function over [`Listing`] to serve them all, or implement it for rows of your own. Five
//! methods give spans, shards, samples, batches, threads, reversal and searches:
//!
//! ```
//! use touton_order::listing::{Listing, Row};
//! use touton_order::{OrderError, Rank};
//!
//! /// The words of eight bits, in the reflected Gray code.
//! #[derive(Clone, Debug)]
//! struct Gray;
//!
//! impl Listing for Gray {
//!     type Row = Row;
//!
//!     fn width(&self) -> usize { 8 }
//!     fn value_count(&self) -> usize { 2 }
//!     fn count(&self) -> Rank { 256_u32.into() }
//!
//!     fn rank(&self, row: &[usize]) -> Result<Rank, OrderError> {
//!         Ok(row.iter().fold(0, |rank, bit| 2 * rank + (bit ^ rank & 1)).into())
//!     }
//!
//!     fn unrank(&self, rank: impl Into<Rank>) -> Result<Row, OrderError> {
//!         let rank = self.check_rank(rank.into())?.to_u64().unwrap() as usize;
//!         Ok((0..8).rev().map(|bit| (rank ^ rank >> 1) >> bit & 1).collect())
//!     }
//! }
//!
//! let second_half = Gray.span().shard(1, 2)?;
//! assert_eq!(second_half.rows()?.next_row(), Some(&[1, 1, 0, 0, 0, 0, 0, 0][..]));
//! assert!(second_half.sample(7)?.take(20).all(|row| row[0] == 1));
//! # Ok::<(), OrderError>(())
//! ```
//!
//! If it is easier to say which entries may follow a prefix, implement `Family`, from
//! `touton-constraints`, and the ranks are worked out for you.

mod iterators;
mod of_order;
mod ranker;

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec;
use core::borrow::Borrow;
use core::fmt::Debug;

pub use ranker::Ranker;

pub use crate::cursor::{AutoTraits, Cursor, Way};
pub use crate::error::RowError;
use crate::kernel::FillRequest;
pub use crate::kernel::{Filler, RowByRow};
pub use crate::row::{Entry, OwnedRow, Row, invert};
use crate::row::{Owned, check_entry_type, narrow};
use crate::rules::{Description, Draw, Rules};
pub use crate::sample::Sample;
pub use crate::shuffle::Shuffle;
use crate::span::{DynListing, Source};
pub use crate::walk::{Batch, Entries};
use crate::{Iter, OrderError, Rank, Rows, Span};

/// A row as an argument: a [`Perm`](crate::Perm) for an order, and otherwise a slice of entries.
pub type Borrowed<L> = <<L as Listing>::Row as OwnedRow>::Borrowed;

/// Rows of one length in a fixed order, ranked from 0. It should be cheap to clone.
///
/// An *entry* of a row is a number below [`value_count`](Self::value_count). In a coloured
/// permutation it is `colour * n + index`.
pub trait Listing: Clone + Debug + AutoTraits {
    /// An owned row: a [`Perm`](crate::Perm) for an order, and otherwise a [`Row`].
    type Row: OwnedRow;

    /// The number of entries in a row.
    fn width(&self) -> usize;

    /// The number of values that an entry can take. Byte rows need it to be at most 256.
    fn value_count(&self) -> usize;

    /// The number of rows.
    fn count(&self) -> Rank;

    /// How many rows come before this one.
    ///
    /// # Errors
    /// If it is not a row of the listing. The error says why.
    fn rank(&self, row: &Borrowed<Self>) -> Result<Rank, OrderError>;

    /// The row that has this rank.
    ///
    /// # Errors
    /// If the rank is not below [`count`](Self::count).
    fn unrank(&self, rank: impl Into<Rank>) -> Result<Self::Row, OrderError>;

    /// The number of colours.
    fn k(&self) -> usize {
        1
    }

    /// The row after this one. A cyclic listing wraps around; any other gives `None` at its end.
    ///
    /// # Errors
    /// As for [`rank`](Self::rank).
    fn next(&self, row: &Borrowed<Self>) -> Result<Option<Self::Row>, OrderError> {
        beside(self, row, Way::Forwards)
    }

    /// The row before this one. A cyclic listing wraps around; any other gives `None` at its start.
    ///
    /// # Errors
    /// As for [`rank`](Self::rank).
    fn prev(&self, row: &Borrowed<Self>) -> Result<Option<Self::Row>, OrderError> {
        beside(self, row, Way::Backwards)
    }

    /// The whole listing, ready to be cut, walked or sampled.
    fn span(&self) -> Span<Self> {
        let (width, value_count, k) = (self.width(), self.value_count(), self.k());
        let (listing, tables) = (Erased(self.clone()), Default::default());
        let source = Arc::new(Source { width, value_count, k, tables, listing });
        Span { order: self.clone(), start: Rank::ZERO, end: None, source }
    }

    /// The rows as owned values.
    fn iter(&self) -> Iter<Self> {
        self.span().iter()
    }

    /// The rows as bytes, which is the fastest way to walk.
    ///
    /// # Errors
    /// If an entry can take more than 256 values.
    fn rows(&self) -> Result<Rows<Self>, OrderError> {
        self.span().rows()
    }

    /// Writes the rows that have these ranks, end to end. It allocates nothing for each row while
    /// the count fits 128 bits.
    ///
    /// ```
    /// use touton_order::{Lex, Listing, Rank};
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
        check_entry_type::<E>(self.value_count())?;
        let (mut cursor, mut entries) = (self.cursor(), vec![0; width]);
        for (index, rank) in ranks.iter().enumerate() {
            cursor.unrank(&rank.clone().into(), &mut entries)?;
            narrow(&entries, &mut rows[index * width..][..width]);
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
        let (mut cursor, mut entries) = (self.cursor(), vec![0; width]);
        for (index, rank) in ranks.iter_mut().enumerate() {
            for (entry, narrow) in entries.iter_mut().zip(&rows[index * width..]) {
                *entry = narrow.to_entry();
            }
            *rank = cursor.rank(&entries)?;
        }
        Ok(())
    }

    /// Gives a rank back, if it is in range.
    ///
    /// # Errors
    /// If it is not below [`count`](Self::count).
    fn check_rank<R: Borrow<Rank>>(&self, rank: R) -> Result<R, OrderError> {
        let is_in_range = match (rank.borrow().to_u128(), self.small_count()) {
            (Some(rank), count) => count.is_none_or(|count| rank < count),
            (None, _) => *rank.borrow() < self.count(),
        };
        let refusal =
            |rank: &Rank| OrderError::RankOutOfRange { rank: rank.clone(), count: self.count() };
        if is_in_range { Ok(rank) } else { Err(refusal(rank.borrow())) }
    }

    /// The number of rows, if that fits 128 bits. Walks start from this, so override it if a larger
    /// count is slow to work out.
    fn small_count(&self) -> Option<u128> {
        self.count().to_u128()
    }

    /// Ranks, unranks and steps many rows. Override it to advance without going through a rank.
    fn cursor(&self) -> Box<dyn Cursor> {
        Box::new(ThroughRanks(self.clone()))
    }

    /// Makes byte rows in bulk. Override it to write many at once.
    ///
    /// # Errors
    /// If an entry may not fit a byte.
    fn filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError> {
        check_entry_type::<u8>(self.value_count())?;
        Ok(Box::new(RowByRow::new(self.cursor(), request.layout)))
    }

    /// A shuffle that gives each row equally often. Without one, samples draw ranks.
    fn shuffle(&self) -> Option<Shuffle> {
        None
    }

    /// Which rows it holds, whatever their order. If nothing is known, searches visit every row.
    fn describe(&self) -> Description {
        let counts = vec![usize::MAX; self.value_count() / self.k()];
        let rules = Rules::new(Draw::WithReplacement, self.width(), self.k(), counts);
        Description { is_exact: false, ..Description::of(rules, false) }
    }
}

impl<L> Span<L> {
    /// The same ranks of a listing that has as many rows.
    pub fn with_listing<M: Listing>(&self, listing: M) -> Span<M> {
        Span { start: self.start.clone(), end: self.end.clone(), ..listing.span() }
    }
}

#[derive(Debug)]
struct Erased<L>(L);

impl<L: Listing> DynListing for Erased<L> {
    fn count(&self) -> Rank {
        self.0.count()
    }

    fn small_count(&self) -> Option<u128> {
        self.0.small_count()
    }

    fn cursor(&self) -> Box<dyn Cursor> {
        self.0.cursor()
    }

    fn filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError> {
        self.0.filler(request)
    }

    fn shuffle(&self) -> Option<Shuffle> {
        self.0.shuffle()
    }
}

fn beside<L: Listing>(of: &L, row: &Borrowed<L>, way: Way) -> Result<Option<L::Row>, OrderError> {
    let mut entries = L::Row::entries_of(row);
    let has_stepped = of.cursor().step(&mut entries, way)?;
    Ok(has_stepped.then(|| L::Row::of_entries(&entries, of.k())))
}

fn check_holds_rows(len: usize, rows: usize, width: usize) -> Result<(), OrderError> {
    let expected = rows.saturating_mul(width);
    (len == expected).then_some(()).ok_or(OrderError::WrongLength {
        argument: "rows",
        len,
        expected,
    })
}

/// The cursor of any listing.
struct ThroughRanks<L>(L);

impl<L: Listing> Cursor for ThroughRanks<L> {
    fn rank(&mut self, row: &[usize]) -> Result<Rank, OrderError> {
        RowError::check_shape(row, self.0.width(), self.0.value_count())?;
        self.0.rank(L::Row::checked(row, self.0.k())?.borrow())
    }

    fn unrank(&mut self, rank: &Rank, row: &mut [usize]) -> Result<(), OrderError> {
        let owned = self.0.unrank(self.0.check_rank(rank)?)?;
        let entries = L::Row::entries_of(owned.borrow());
        RowError::check_shape(&entries, row.len(), self.0.value_count())?;
        row.copy_from_slice(&entries);
        Ok(())
    }

    fn step(&mut self, row: &mut [usize], way: Way) -> Result<bool, OrderError> {
        let rank = self.rank(row)?;
        let beside = match way {
            Way::Forwards => self.0.check_rank(rank + 1_u8).ok(),
            Way::Backwards => rank.checked_sub(1_u8),
        };
        beside.map_or(Ok(false), |rank| self.unrank(&rank, row).map(|()| true))
    }
}
