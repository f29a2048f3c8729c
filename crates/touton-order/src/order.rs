use core::fmt::{Debug, Display};
use core::hash::Hash;

use touton_perm::{Move, Perm};

use crate::radix::{self, Digits};
use crate::rule::{Rule, ScratchRows, Size};
use crate::walk::Way;
use crate::{Iter, Moves, OrderError, Permute, Rank, Rows, Span, StartingAt};

/// A listing of permutations, each one move from the one before. Its rows are ranked from 0.
///
/// An order's listing and ranks never change between releases.
///
/// Use the trait as a bound, but do not implement it. Its supertrait is exported only for touton's
/// other crates: it is hidden, and may change in any release.
///
/// ```
/// use touton_order::{Lex, Order, Perm, Rank};
///
/// let order = Lex::new(4)?;
/// let perm = order.unrank(9_u64)?;
/// assert_eq!(perm.to_string(), "2 3 4 1");
/// assert_eq!(order.rank(&perm)?, Rank::from(9_u64));
/// assert_eq!(order.next(&perm)?, Some(Perm::parse("2 4 1 3", 1)?));
/// assert!(order.unrank(order.count()).is_err());
/// # Ok::<(), touton_order::OrderError>(())
/// ```
pub trait Order: Rule<Step = <Self as Order>::Move> {
    /// The kind of move that leads from a row to the next.
    type Move: Copy + Debug + Display + Eq + Hash + Into<Move> + Send + Sync;

    /// The number of elements.
    fn n(&self) -> usize {
        self.size().n
    }

    /// The number of colours.
    fn k(&self) -> usize {
        self.size().k
    }

    /// The number of rows.
    fn count(&self) -> Rank {
        radix::product(0..self.levels(), |level| self.base(level))
    }

    /// The first row.
    fn first(&self) -> Perm {
        row_at(self, &Digits::from_elem(0, self.levels()))
    }

    /// The last row.
    fn last(&self) -> Perm {
        row_at(self, &(0..self.levels()).map(|level| self.base(level) - 1).collect::<Digits>())
    }

    /// How many rows come before this one.
    ///
    /// Complexity: at most O(n²); see each order for better bounds.
    ///
    /// # Errors
    /// If the permutation is not a row of the listing: its n or k differs, or it is in another
    /// component.
    #[inline]
    fn rank(&self, perm: &Perm) -> Result<Rank, OrderError> {
        with_digits(self, |digits| {
            read_checked(self, perm, digits)?;
            Ok(radix::join(digits, |level| self.base(level)))
        })
    }

    /// The row that has this rank.
    ///
    /// Complexity: at most O(n²).
    ///
    /// # Errors
    /// If the rank is not below [`count`](Self::count).
    #[inline]
    fn unrank(&self, rank: impl Into<Rank>) -> Result<Perm, OrderError> {
        let rank = rank.into();
        with_digits(self, |digits| {
            if radix::split_below(self.word_count(), &rank, digits, |level| self.base(level)) {
                Ok(row_at(self, digits))
            } else {
                Err(OrderError::RankOutOfRange { rank, count: self.count() })
            }
        })
    }

    /// The row after this one. A cyclic order wraps around; any other gives `None` at its end.
    ///
    /// # Errors
    /// As for [`rank`](Self::rank).
    fn next(&self, perm: &Perm) -> Result<Option<Perm>, OrderError> {
        neighbour(self, perm, Way::Forwards)
    }

    /// The row before this one. A cyclic order wraps around; any other gives `None` at its start.
    ///
    /// # Errors
    /// As for [`rank`](Self::rank).
    fn prev(&self, perm: &Perm) -> Result<Option<Perm>, OrderError> {
        neighbour(self, perm, Way::Backwards)
    }

    /// The move from the last row to the first, if the order is cyclic and has two rows or more.
    fn closing_move(&self) -> Option<Self::Move> {
        (0..self.levels()).any(|level| self.base(level) > 1).then(|| self.closing_step())?
    }

    /// The order that makes the same moves from another first row.
    ///
    /// # Errors
    /// If the permutation's n or k differs from the order's.
    fn starting_at(&self, first: &Perm) -> Result<StartingAt<Self>, OrderError> {
        StartingAt::new(self.clone(), first)
    }

    /// The whole listing, ready to be cut into ranges and shards.
    fn span(&self) -> Span<Self> {
        Span::whole(self.clone())
    }

    /// Arranges your items as each row in turn. See [`Span::permute`].
    ///
    /// # Errors
    /// If there are not n items, or k is above 1.
    fn permute<'a, T>(&self, items: &'a mut [T]) -> Result<Permute<'a, Self, T>, OrderError> {
        self.span().permute(items)
    }

    /// Arranges and turns your items as each row in turn. See [`Span::permute_with`].
    ///
    /// # Errors
    /// If there are not n items.
    fn permute_with<'a, T, F: FnMut(&mut T, usize)>(
        &self,
        items: &'a mut [T],
        turn: F,
    ) -> Result<Permute<'a, Self, T, F>, OrderError> {
        self.span().permute_with(items, turn)
    }

    /// The rows as owned permutations.
    fn iter(&self) -> Iter<Self> {
        self.span().iter()
    }

    /// The rows as bytes, which is the fastest way to walk.
    ///
    /// # Errors
    /// If k·n is above 256.
    fn rows(&self) -> Result<Rows<Self>, OrderError> {
        self.span().rows()
    }

    /// The moves alone, one fewer than the rows.
    fn moves(&self) -> Moves<Self> {
        self.span().moves()
    }
}

/// An order that lists together all the rows that share a prefix (lex) or a suffix (colex and
/// min-flip), so that [`Permute::prune`] can skip them at once.
pub trait Prunable: Order {
    /// How many levels arrange the `free` entries at the end of the row that changes fastest.
    #[doc(hidden)]
    fn levels_within(&self, free: usize) -> usize;

    /// The move from the first arrangement of those entries to the last. There is at least one.
    #[doc(hidden)]
    fn rule_sweep(&self, free: usize) -> Move;
}

#[inline(always)]
fn with_digits<R>(rule: &impl Rule, work: impl FnOnce(&mut [usize]) -> R) -> R {
    // Zeroing a fixed array is quicker than building `Digits`, which matters when n is small.
    let (mut few, mut many) = ([0; 20], None);
    work(match few.get_mut(..rule.levels()) {
        Some(digits) => digits,
        None => many.insert(Digits::from_elem(0, rule.levels())),
    })
}

#[inline(always)]
fn row_at(rule: &impl Rule, digits: &[usize]) -> Perm {
    let Size { n, k } = rule.size();
    let mut row = Perm::blank(n, k);
    rule.write_row(digits, &mut row);
    row
}

#[inline(always)]
fn read_checked(rule: &impl Rule, perm: &Perm, digits: &mut [usize]) -> Result<(), OrderError> {
    let Size { n, k } = rule.size();
    perm.check_size(n, k)?;
    rule.read_digits(perm, digits, &mut ScratchRows::default())
}

/// Adds one to the row's reading, or takes one from it.
fn neighbour(rule: &impl Rule, perm: &Perm, way: Way) -> Result<Option<Perm>, OrderError> {
    with_digits(rule, |digits| {
        read_checked(rule, perm, digits)?;
        let has_wrapped = !radix::count_one(digits, way, |level| rule.base(level));
        Ok((!has_wrapped || rule.rule_is_cyclic()).then(|| row_at(rule, digits)))
    })
}
