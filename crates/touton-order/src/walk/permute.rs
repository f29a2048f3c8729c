use core::fmt;

use touton_perm::{Move, Perm};

use super::block_loop::BlockLoop;
use super::counter::Counter;
use super::flow::{ALWAYS, Flow, proceed};
use super::mover::ItemMover;
use crate::rule::{Rule, Size};
use crate::{OrderError, Span, radix};

/// A walk that arranges your own items in place. Each row comes with the move that made it, which
/// is `None` on the span's first row and after pruning.
///
/// Dropping the walk puts the items back, even when a callback panics. If the `turn` closure itself
/// panics, the items are all there but stay where they were.
///
/// ```
/// use touton_order::{Lex, Order};
///
/// let mut letters = ['a', 'b', 'c'];
/// let mut words = Vec::new();
/// Lex::new(3)?.permute(&mut letters)?.for_each(|row, _| words.push(String::from_iter(row)));
/// assert_eq!(words, ["abc", "acb", "bac", "bca", "cab", "cba"]);
/// assert_eq!(letters, ['a', 'b', 'c']);
/// # Ok::<(), touton_order::OrderError>(())
/// ```
#[must_use = "a walk does nothing until it is driven"]
pub struct Permute<'a, O: Rule, T, F: FnMut(&mut T, usize) = fn(&mut T, usize)> {
    /// Its ruler reads the row that the items stand in.
    pub(crate) counter: Counter<O>,
    items: &'a mut [T],
    mover: ItemMover<T, F>,
    scratch: Perm,
    /// The block to pass over before the next row.
    pub(crate) pruned: Option<InnerLoop>,
    /// Whether dropping the walk puts the items back.
    restores: bool,
}

/// The rows that differ from the present one only in the fastest levels.
#[derive(Clone, Copy)]
pub(crate) struct InnerLoop {
    pub levels: usize,
    /// The move from the first of them to the last, unless there is only one.
    pub sweep: Option<Move>,
}

impl<O: Rule> Span<O> {
    /// Arranges your items as each row in turn, where `items[i]` stands for element i.
    ///
    /// The items are put back when the walk is dropped, unless you [`keep`](Permute::keep) them.
    ///
    /// # Errors
    /// If there are not n items, or k is above 1.
    pub fn permute<'a, T>(&self, items: &'a mut [T]) -> Result<Permute<'a, O, T>, OrderError> {
        match self.order.size().k {
            1 => self.permute_with(items, |_, _| {}),
            k => Err(OrderError::NeedsTurn { k }),
        }
    }

    /// As [`permute`](Self::permute), for any k. The items start with colour 0, and `turn` must add
    /// an amount in `1..k` to the colour of one, so that k turns leave it as it was.
    ///
    /// # Errors
    /// If there are not n items.
    pub fn permute_with<'a, T, F: FnMut(&mut T, usize)>(
        &self,
        items: &'a mut [T],
        turn: F,
    ) -> Result<Permute<'a, O, T, F>, OrderError> {
        let (Size { n, k }, len) = (self.order.size(), items.len());
        if len != n {
            return Err(OrderError::WrongLength { argument: "items", len, expected: n });
        }
        let counter = Counter::new(self);
        // An empty span has no row to arrange them as, and so nothing to undo.
        let restores = counter.left > 0;
        let (mover, scratch) = (ItemMover::new(turn), Perm::blank(n, k));
        let mut walk = Permute { counter, items, mover, scratch, pruned: None, restores };
        if restores {
            walk.arrange();
        }
        Ok(walk)
    }
}

impl<'a, O: Rule, T, F: FnMut(&mut T, usize)> Permute<'a, O, T, F> {
    /// The next row and the move that made it, or `None` at the end.
    #[inline]
    pub fn next_row(&mut self) -> Option<(&[T], Option<O::Step>)> {
        if self.pruned.is_some() {
            self.leap();
        }
        self.counter.left = self.counter.left.checked_sub(1)?;
        if !self.counter.is_given {
            self.counter.is_given = true;
            return Some((self.items, None));
        }
        let step = self.counter.span.order.step(self.counter.ruler.next()?);
        self.mover.apply(self.items, step.into(), self.counter.order().size().k);
        Some((self.items, Some(step)))
    }

    /// Calls `visit` with each remaining row and the move that made it.
    #[inline]
    pub fn for_each(mut self, mut visit: impl FnMut(&[T], Option<O::Step>)) {
        let _ = self.try_for_each(
            #[inline(always)]
            |row, step| {
                visit(row, step);
                ALWAYS
            },
        );
    }

    /// As [`for_each`](Self::for_each), until `visit` returns an `Err` or a `Break`, which it
    /// returns. You can then [`keep`](Self::keep) that row, or go on from the row after.
    #[inline]
    pub fn try_for_each<R: Flow>(
        &mut self,
        mut visit: impl FnMut(&[T], Option<O::Step>) -> R,
    ) -> R {
        let mut to_boundary = None;
        while let Some((row, step)) = self.next_row() {
            proceed!(visit(row, step));
            let Self { counter, items, mover, .. } = self;
            let rows = to_boundary.get_or_insert_with(|| BlockLoop::steps_to_start(counter));
            if *rows == 0 {
                proceed!(BlockLoop::run(counter, items, mover, &mut visit));
            }
            // Less than a block is left after a block loop, so 0 may wrap and is not reached again.
            *rows = rows.wrapping_sub(1);
        }
        R::CONTINUE
    }

    /// Ends the walk and leaves the items as they stand, in the row given last.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use touton_order::{Lex, Order};
    ///
    /// let mut digits = [1, 2, 3, 4];
    /// let mut walk = Lex::new(4)?.permute(&mut digits)?;
    /// let found = walk.try_for_each(|row, _| match row[0] == row[1] + row[2] {
    ///     true => ControlFlow::Break(()),
    ///     false => ControlFlow::Continue(()),
    /// });
    /// assert!(found.is_break());
    /// walk.keep();
    /// assert_eq!(digits, [3, 1, 2, 4]);
    /// # Ok::<(), touton_order::OrderError>(())
    /// ```
    pub fn keep(mut self) {
        self.restores = false;
    }

    fn arrange(&mut self) {
        self.counter.order().write_row(&self.counter.digits, &mut self.scratch);
        self.mover.arrange(self.items, &mut self.scratch);
    }

    /// Goes to the first row after the pruned block.
    fn leap(&mut self) {
        let Some(block) = self.pruned.take().filter(|_| self.counter.left > 0) else { return };
        // A search finds a bad prefix on the first row that has it, so this is the usual case.
        let resting = self.counter.ruler.active_digits_below(block.levels);
        if self.counter.ruler.reads_zero_below(resting)
            && let Some(passed) = self.rows_passed_from_first(block)
        {
            self.leap_by_moves(block, resting, passed);
        } else {
            self.leap_by_unranking(block.levels);
        }
    }

    /// How far the count of rows left must drop to pass a block from its first row, if that is quick
    /// to work out.
    fn rows_passed_from_first(&self, block: InnerLoop) -> Option<u128> {
        // A walk to the end of its listing needs no count, as the ruler itself ends there.
        if self.counter.span.end.is_none() {
            return Some(0);
        }
        let rows = radix::word_product(block.levels, |level| self.counter.order().base(level))?;
        Some(u128::from(rows) - u128::from(self.counter.is_given))
    }

    /// From the block's first row, one move leads to its last, and the order's own leads on.
    fn leap_by_moves(&mut self, block: InnerLoop, resting: usize, passed: u128) {
        let counter = &mut self.counter;
        counter.left = counter.left.saturating_sub(passed);
        let tick = if counter.left > 0 { counter.ruler.next_past(resting) } else { None };
        let Some(tick) = tick else {
            counter.left = 0;
            return;
        };
        counter.is_given = false;
        let k = counter.order().size().k;
        if let Some(sweep) = block.sweep {
            self.mover.apply(self.items, sweep, k);
        }
        self.mover.apply(self.items, counter.order().step(tick).into(), k);
    }

    #[cold]
    fn leap_by_unranking(&mut self, levels: usize) {
        self.counter.read_ruler();
        let Counter { span, digits, .. } = &mut self.counter;
        span.order.write_row(digits, &mut self.scratch);
        let Some(level) = (levels..digits.len()).find(|&at| digits[at] + 1 < span.order.base(at))
        else {
            self.counter.left = 0;
            return;
        };
        digits[..level].fill(0);
        digits[level] += 1;
        self.counter.left = self.counter.rows_from_digits();
        if self.counter.left > 0 {
            self.mover.put_back(self.items, &mut self.scratch);
            self.counter.seek();
            self.arrange();
        }
    }
}

impl<O: Rule, T, F: FnMut(&mut T, usize)> Drop for Permute<'_, O, T, F> {
    fn drop(&mut self) {
        if self.restores && !self.mover.is_turning {
            self.counter.read_ruler();
            self.counter.order().write_row(&self.counter.digits, &mut self.scratch);
            self.mover.put_back(self.items, &mut self.scratch);
        }
    }
}

impl<O: Rule, T: fmt::Debug, F: FnMut(&mut T, usize)> fmt::Debug for Permute<'_, O, T, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (span, items) = (&self.counter.span, &self.items);
        f.debug_struct("Permute").field("span", span).field("items", items).finish_non_exhaustive()
    }
}
