use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;

use crate::cursor::{AutoTraits, Cursor};
use crate::kernel::{FillRequest, Filler, SharedTables};
use crate::shuffle::Shuffle;
use crate::{OrderError, Rank, RankRange};

/// A run of consecutive rows of an order, or of any other [`Listing`](crate::Listing). It is cheap to cut and to
/// clone, and every walk of it starts at its first row without walking there.
///
/// ```
/// use touton_order::{Lex, Listing, Rank};
///
/// let span = Lex::new(4)?.span().range(10_u64..20)?.shard(1, 2)?;
/// assert_eq!((span.start(), span.len()), (Rank::from(15_u64), Rank::from(5_u64)));
/// assert_eq!(span.iter().next().unwrap().to_string(), "3 2 4 1");
/// # Ok::<(), touton_order::OrderError>(())
/// ```
#[derive(Clone)]
pub struct Span<O> {
    pub(crate) order: O,
    pub(crate) start: Rank,
    /// `None` stands for the order's count, which takes a while to compute when n is large.
    pub(crate) end: Option<Rank>,
    pub(crate) source: Arc<Source>,
}

/// A listing whose type is erased, so that the walks are compiled once, and not for each listing.
pub(crate) struct Source<L: ?Sized = dyn DynListing> {
    pub width: usize,
    pub value_count: usize,
    pub k: usize,
    pub tables: SharedTables,
    pub listing: L,
}

/// The methods of [`Listing`](crate::Listing) that walks call.
pub(crate) trait DynListing: fmt::Debug + AutoTraits {
    fn count(&self) -> Rank;
    fn small_count(&self) -> Option<u128>;
    fn cursor(&self) -> Box<dyn Cursor>;
    fn filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError>;
    fn shuffle(&self) -> Option<Shuffle>;
}

impl<L: Clone> Span<L> {
    fn between(&self, start: Rank, end: Option<Rank>) -> Self {
        Self { order: self.order.clone(), start, end, source: self.source.clone() }
    }

    /// The same rows without the listing's type, for code that should be compiled only once.
    pub fn erased(&self) -> Span<()> {
        Span { order: (), start: self.start(), end: self.end.clone(), source: self.source.clone() }
    }

    /// The lesser of a rank and the end.
    pub(crate) fn clamp(&self, rank: Rank) -> Rank {
        if self.end.is_none() && rank.to_u128().is_some() {
            let count = self.source.listing.small_count();
            return count.map_or(rank.clone(), |count| rank.min(count.into()));
        }
        rank.min(self.end())
    }

    /// The number of its rows, or `u128::MAX` for some that have 2¹²⁷ or more.
    pub fn saturated_len(&self) -> u128 {
        // A count past 128 bits is slow to work out, and matters only to a span that starts far in.
        let starts_early = self.start < Rank::from(u128::MAX / 2);
        if self.end.is_none() && starts_early && self.source.listing.small_count().is_none() {
            return u128::MAX;
        }
        self.len().saturated()
    }

    /// Whether it holds every row of its listing.
    pub fn is_whole(&self) -> bool {
        let reaches_the_end = |end: &Rank| self.between(end.clone(), None).is_empty();
        self.start == Rank::ZERO && self.end.as_ref().is_none_or(reaches_the_end)
    }

    /// It and the row before it, if there is one.
    #[must_use]
    pub fn with_row_before(&self) -> Self {
        self.between(self.start.checked_sub(1_u8).unwrap_or_default(), self.end.clone())
    }

    /// The listing that it is a part of.
    pub fn order(&self) -> &L {
        &self.order
    }

    /// The rank of its first row.
    pub fn start(&self) -> Rank {
        self.start.clone()
    }

    /// The rank after its last row.
    pub fn end(&self) -> Rank {
        self.end.clone().unwrap_or_else(|| self.source.listing.count())
    }

    /// The number of its rows.
    pub fn len(&self) -> Rank {
        self.end().checked_sub(&self.start).unwrap_or_default()
    }

    /// Whether it has no rows.
    pub fn is_empty(&self) -> bool {
        self.clamp(&self.start + 1_u8) == self.start
    }

    /// The rows with these ranks. Ranks are those of the order, not offsets into the span.
    ///
    /// # Errors
    /// If the range reaches outside the span, or ends before it starts.
    pub fn range(&self, ranks: impl RankRange) -> Result<Self, OrderError> {
        let within = |bound: Rank, least: &Rank| {
            if bound >= *least && self.clamp(bound.clone()) == bound {
                return Ok(bound);
            }
            Err(OrderError::BoundOutOfRange { bound, least: least.clone(), most: self.end() })
        };
        let (start, end) = ranks.bounds();
        let start = within(start.unwrap_or_else(|| self.start()), &self.start)?;
        let end = end.map(|end| within(end, &start)).transpose()?.or_else(|| self.end.clone());
        Ok(self.between(start, end))
    }

    /// All but the first `rows` rows. It is empty if there are no more than that.
    #[must_use]
    pub fn skip(&self, rows: impl Into<Rank>) -> Self {
        self.between(self.clamp(&self.start + rows), self.end.clone())
    }

    /// The first `rows` rows, or all of them if there are fewer.
    #[must_use]
    pub fn take(&self, rows: impl Into<Rank>) -> Self {
        self.between(self.start(), Some(self.clamp(&self.start + rows)))
    }

    /// Part `index`, from 0, of `shards` nearly equal parts. It starts ⌊index·len/shards⌋ rows in,
    /// so the parts join up to the whole. With more shards than rows, some are empty.
    ///
    /// # Errors
    /// If `index` is not below `shards`.
    pub fn shard(&self, index: usize, shards: usize) -> Result<Self, OrderError> {
        if index >= shards {
            return Err(OrderError::ShardOutOfRange { index, shards });
        }
        let len = self.len();
        let cut = |index: usize| &self.start + (&len * index).div_rem(&shards.into()).0;
        Ok(self.between(cut(index), Some(cut(index + 1))))
    }

    /// Its two halves. The second has the odd row.
    pub fn split(&self) -> (Self, Self) {
        let half = self.len().div_rem(&2_u8.into()).0;
        (self.take(&half), self.skip(half))
    }
}

impl<L> fmt::Debug for Span<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { start, end, source, .. } = self;
        let mut span = f.debug_struct("Span");
        span.field("order", &&source.listing).field("start", start).field("end", end).finish()
    }
}
