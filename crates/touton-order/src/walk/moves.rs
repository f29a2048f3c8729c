use core::iter::FusedIterator;

use super::counter::{Counter, size_hint};
use crate::{Order, Span};

/// The moves of a span, one fewer than its rows. `nth` seeks, and `count` saturates.
///
/// ```
/// use touton_order::{Lex, Order};
///
/// let second = Lex::new(3)?.moves().nth(1).unwrap();
/// assert_eq!(second.to_string(), "swap 1 3, reverse 2 3");
/// # Ok::<(), touton_order::OrderError>(())
/// ```
///
/// Complexity: worst-case O(1) a move.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Moves<O> {
    /// It stands on the row that the next move leaves, which counts as not yet given.
    counter: Counter<O>,
}

impl<O: Order> Moves<O> {
    pub(crate) fn new(span: &Span<O>) -> Self {
        Self { counter: Counter::new(span) }
    }
}

impl<O: Order> Iterator for Moves<O> {
    type Item = O::Move;

    #[inline(always)]
    fn next(&mut self) -> Option<O::Move> {
        if self.counter.left < 2 {
            return None;
        }
        self.counter.left -= 1;
        self.counter.ruler.next().map(|tick| self.counter.order().step(tick))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        size_hint(self.counter.left.saturating_sub(1))
    }

    fn nth(&mut self, skipped: usize) -> Option<O::Move> {
        if skipped > self.counter.digits.len() {
            self.counter.skip(skipped as u128);
        } else {
            (0..skipped).try_for_each(|_| self.next().map(drop))?;
        }
        self.next()
    }

    fn count(self) -> usize {
        self.size_hint().0
    }

    fn last(self) -> Option<O::Move> {
        let span = &self.counter.span;
        let earlier = span.len().checked_sub(2_u8).filter(|_| self.counter.left >= 2)?;
        span.skip(earlier).moves().next()
    }
}

impl<O: Order> FusedIterator for Moves<O> {}
