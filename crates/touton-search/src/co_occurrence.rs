//! Which entries can stand where, and in which order. A table's other cells are never used, so they
//! must not affect a search, however large they are.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use touton_order::rules::{Draw, Rules};

/// The answers may be true for a cell that no row uses, but are never false for one that a row does.
pub(crate) struct CoOccurrence<'a> {
    rules: &'a Rules,
    /// The positions that each element can take lie within its range.
    ranges: Vec<Range<usize>>,
}

impl<'a> CoOccurrence<'a> {
    pub fn new(rules: &'a Rules) -> Self {
        let (width, n) = (rules.width, rules.counts.len());
        let mut ranges = vec![0..0; n];
        for element in (0..n).filter(|&element| rules.counts[element] > 0) {
            let allows = |&position: &usize| rules.allows(position, element);
            ranges[element] = match rules.draw {
                Draw::Rising => (element + width).saturating_sub(n)..width.min(element + 1),
                _ => match ((0..width).find(allows), (0..width).rfind(allows)) {
                    (Some(first), Some(last)) => first..last + 1,
                    _ => 0..0,
                },
            };
        }
        Self { rules, ranges }
    }

    /// Whether a row can hold this entry at this position.
    #[inline]
    pub fn may_hold(&self, position: usize, entry: usize) -> bool {
        let element = self.rules.element(entry);
        self.ranges[element].contains(&position) && self.rules.allows(position, element)
    }

    /// Whether a row can hold this entry.
    pub fn may_hold_somewhere(&self, entry: usize) -> bool {
        !self.ranges[self.rules.element(entry)].is_empty()
    }

    /// Whether a row can hold `a` at one position and `b` at a later one.
    #[inline]
    pub fn may_precede(&self, a: usize, b: usize) -> bool {
        let (a, b) = (self.rules.element(a), self.rules.element(b));
        let (earlier, later) = (&self.ranges[a], &self.ranges[b]);
        !earlier.is_empty()
            && earlier.start + 1 < later.end
            && (a != b || self.rules.counts[a] > 1)
            && (a < b || self.rules.draw != Draw::Rising)
            && !self.rules.predecessors(a).contains(b)
    }
}
