//! Where a walk by moves stands in its span.

use alloc::vec;
use alloc::vec::Vec;

use touton_ruler::Ruler;

use crate::rule::{self, Rule};
use crate::{Span, radix};

/// An order's ruler, and the number of rows left to give. The ruler goes from row to row in O(1),
/// and `digits` is a copy of its reading that is brought up to date only when it is needed.
#[derive(Clone, Debug)]
pub(crate) struct Counter<O> {
    /// What was left at the last seek.
    pub span: Span<O>,
    pub ruler: Ruler,
    pub digits: Vec<usize>,
    /// The rows not yet given. It may saturate, as nobody walks 2¹²⁸ rows and every seek recounts.
    pub left: u128,
    left_at_seek: u128,
    /// Whether the row that the ruler reads was the last to be given. If not, it is the next.
    pub is_given: bool,
}

impl<O: Rule> Counter<O> {
    pub fn new(span: &Span<O>) -> Self {
        let mut counter = Self {
            span: span.clone(),
            ruler: rule::ruler(&span.order),
            digits: vec![0; span.order.levels()],
            left: 0,
            left_at_seek: 0,
            is_given: false,
        };
        counter.skip(0);
        counter
    }

    #[inline]
    pub fn order(&self) -> &O {
        &self.span.order
    }

    /// Passes over rows not yet given, without walking them.
    pub fn skip(&mut self, rows: u128) {
        let Self { span, digits, .. } = self;
        let given_since_seek = self.left_at_seek - self.left;
        span.start = span.clamp(&span.start + given_since_seek + rows);
        if radix::split(&span.start, digits, |level| span.order.base(level)) {
            self.seek();
        } else {
            // The span is empty, and lies after the last row.
            digits.fill(0);
            self.ruler.seek_unchecked(digits);
            self.left = 0;
            self.left_at_seek = 0;
        }
    }

    /// Makes the row at `digits` the next to be given.
    pub fn seek(&mut self) {
        self.left = self.rows_from_digits();
        self.left_at_seek = self.left;
        self.ruler.seek_unchecked(&self.digits);
        self.is_given = false;
    }

    /// The rows from the one at `digits` to the end of the span, saturated.
    pub fn rows_from_digits(&self) -> u128 {
        let digits = &self.digits;
        let base = |level| self.order().base(level);
        match &self.span.end {
            Some(end) => end.checked_sub(radix::join(digits, base)).unwrap_or_default().saturated(),
            // The rows after this one are the reading of what each digit lacks of its top.
            None => radix::small_reading(0..digits.len(), base, |at| base(at) - 1 - digits[at])
                .map_or(u128::MAX, |after| after.saturating_add(1)),
        }
    }

    /// Where the row at `digits` stands among those that differ only in this many of the fastest
    /// levels.
    pub fn place_in_block(&self, levels: usize) -> radix::BlockOffset {
        radix::place_in_run(&self.digits, levels, |level| self.order().base(level))
    }

    /// Copies the ruler's reading to `digits`.
    pub fn read_ruler(&mut self) {
        self.digits.iter_mut().zip(self.ruler.reading()).for_each(|(slot, digit)| *slot = digit);
    }
}

/// The size hint for this many items.
pub fn size_hint(left: u128) -> (usize, Option<usize>) {
    let exact = usize::try_from(left).ok();
    (exact.unwrap_or(usize::MAX), exact)
}
