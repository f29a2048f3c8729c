//! Skipping the rows that share a prefix or a suffix.

use touton_perm::Move;

use crate::walk::InnerLoop;
use crate::{Order, OrderError, Permute, StartingAt};

/// An order that lists together all the rows that share a prefix (lex) or a suffix (colex and
/// min-flip), so that [`Permute::prune`] can skip them at once.
pub trait Prunable: Order {
    /// How many levels arrange the `free` entries at the end of the row that changes fastest.
    fn levels_within(&self, free: usize) -> usize;

    /// The move from the first arrangement of those entries to the last. There is at least one.
    fn sweep(&self, free: usize) -> Move;
}

impl<O: Prunable> Prunable for StartingAt<O> {
    fn levels_within(&self, free: usize) -> usize {
        self.order.levels_within(free)
    }

    fn sweep(&self, free: usize) -> Move {
        self.order.sweep(free)
    }
}

impl<O: Prunable, T, F: FnMut(&mut T, usize)> Permute<'_, O, T, F> {
    /// Skips the remaining rows that share `len` entries with the row given last: its prefix in lex
    /// order, or its suffix in colex and min-flip order. Before the first row, it skips that row and
    /// those that share with it.
    ///
    /// ```
    /// use touton_order::{Lex, Order};
    ///
    /// let mut items = [1, 2, 3, 4, 5];
    /// let mut walk = Lex::new(5)?.permute(&mut items)?;
    /// assert_eq!(walk.next_row(), Some((&[1, 2, 3, 4, 5][..], None)));
    /// walk.prune(2)?;
    /// assert_eq!(walk.next_row(), Some((&[1, 3, 2, 4, 5][..], None)));
    /// # Ok::<(), touton_order::OrderError>(())
    /// ```
    ///
    /// Complexity: O(n) from the first row that shares those entries, and otherwise that of two
    /// unranks, however many rows it skips. For a search that prunes most rows, `Backtrack` in
    /// `touton-search` is faster still.
    ///
    /// # Errors
    /// If `len` is above n.
    #[inline]
    pub fn prune(&mut self, len: usize) -> Result<(), OrderError> {
        let n = self.counter.order().n();
        let Some(free) = n.checked_sub(len) else {
            return Err(OrderError::PruneTooLong { len, n });
        };
        let order = self.counter.order();
        let levels = order.levels_within(free);
        if self.pruned.is_none_or(|block| block.levels < levels) {
            self.pruned = Some(InnerLoop { levels, sweep: (free > 0).then(|| order.sweep(free)) });
        }
        Ok(())
    }

    /// As [`for_each`](Self::for_each), but `visit` may return a length to [`prune`](Self::prune) by.
    ///
    /// # Errors
    /// If it returns a length above n.
    pub fn for_each_pruning(
        mut self,
        mut visit: impl FnMut(&[T], Option<O::Move>) -> Option<usize>,
    ) -> Result<(), OrderError> {
        while let Some((row, step)) = self.next_row() {
            if let Some(len) = visit(row, step) {
                self.prune(len)?;
            }
        }
        Ok(())
    }
}
