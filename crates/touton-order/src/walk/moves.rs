use core::iter::FusedIterator;

use super::counter::{Counter, size_hint};
use crate::Span;
use crate::rule::Rule;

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

impl<O: Rule> Span<O> {
    /// The moves between its rows, one fewer than the rows.
    pub fn moves(&self) -> Moves<O> {
        Moves { counter: Counter::new(self) }
    }
}

impl<O: Rule> Iterator for Moves<O> {
    type Item = O::Step;

    #[inline(always)]
    fn next(&mut self) -> Option<O::Step> {
        if self.counter.left < 2 {
            return None;
        }
        self.counter.left -= 1;
        self.counter.ruler.next().map(|tick| self.counter.order().step(tick))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        size_hint(self.counter.left.saturating_sub(1))
    }

    fn nth(&mut self, skipped: usize) -> Option<O::Step> {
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

    fn last(self) -> Option<O::Step> {
        let span = &self.counter.span;
        let earlier = span.len().checked_sub(2_u8).filter(|_| self.counter.left >= 2)?;
        span.skip(earlier).moves().next()
    }
}

impl<O: Rule> FusedIterator for Moves<O> {}
