use core::fmt::{Debug, Display};
use core::hash::Hash;

use touton_perm::{Move, Perm};

use crate::radix::Digits;
use crate::rule::{Rule, row_at};
use crate::{Listing, Moves, OrderError, Permute, StartingAt};

/// A listing of permutations, each one move from the one before. Its rows are ranked from 0.
///
/// An order's listing and ranks never change between releases.
///
/// It has the methods of every [`Listing`]. To write an order, implement [`Rule`] beside it.
///
/// ```
/// use touton_order::{Lex, Listing, Perm, Rank};
///
/// let order = Lex::new(4)?;
/// let perm = order.unrank(9_u64)?;
/// assert_eq!(perm.to_string(), "2 3 4 1");
/// assert_eq!(order.rank(&perm)?, Rank::from(9_u64));
/// assert_eq!(order.next(&perm)?, Some(Perm::parse("2 4 1 3", 1)?));
/// assert!(order.unrank(order.count()).is_err());
/// # Ok::<(), touton_order::OrderError>(())
/// ```
pub trait Order: Listing<Row = Perm> + Rule<Step = <Self as Order>::Move> {
    /// The kind of move that leads from a row to the next.
    type Move: Copy + Debug + Display + Eq + Hash + Into<Move> + Send + Sync;

    /// The number of elements.
    fn n(&self) -> usize {
        self.size().n
    }

    /// The first row.
    fn first(&self) -> Perm {
        row_at(self, &Digits::from_elem(0, self.levels()))
    }

    /// The last row.
    fn last(&self) -> Perm {
        row_at(self, &(0..self.levels()).map(|level| self.base(level) - 1).collect::<Digits>())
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

    /// Arranges your items as each row in turn. See [`Span::permute`](crate::Span::permute).
    ///
    /// # Errors
    /// If there are not n items, or k is above 1.
    fn permute<'a, T>(&self, items: &'a mut [T]) -> Result<Permute<'a, Self, T>, OrderError> {
        self.span().permute(items)
    }

    /// Arranges and turns your items as each row in turn. See
    /// [`Span::permute_with`](crate::Span::permute_with).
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

    /// The moves alone, one fewer than the rows.
    fn moves(&self) -> Moves<Self> {
        self.span().moves()
    }
}

impl<O: Order> Order for StartingAt<O> {
    type Move = O::Move;
}
