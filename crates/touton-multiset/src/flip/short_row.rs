//! The rows that the recursion works on.

use core::ops::{Deref, DerefMut};

use super::FlipOrder;

pub(super) const CAPACITY: usize = FlipOrder::MAX_ITEMS;

/// The number of copies of each value.
pub(super) type ValueCounts = [u8; CAPACITY];

/// A row of at most 32 entries, whose values are below 32.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ShortRow {
    /// Those past `len` are 0, so that the derived comparisons are right.
    entries: [u8; CAPACITY],
    len: u8,
}

/// Another row, and the length of the flip that reaches it. Only one flip does, as the first and last
/// positions that a flip changes lie equally far from its two ends.
pub(super) struct Neighbour {
    pub row: ShortRow,
    pub flip: u8,
}

impl ShortRow {
    pub fn push(&mut self, entry: u8) {
        self.entries[usize::from(self.len)] = entry;
        self.len += 1;
    }

    /// The row must not be empty.
    pub fn last_entry(&self) -> u8 {
        self[self.len() - 1]
    }

    /// The row must not be empty.
    pub fn without_last(mut self) -> Self {
        self.len -= 1;
        self.entries[usize::from(self.len)] = 0;
        self
    }

    /// The length of the flip that reverses the whole row.
    pub fn full_flip(&self) -> u8 {
        self.len
    }

    pub fn flipped(mut self, len: u8) -> Self {
        self[..len.into()].reverse();
        self
    }

    /// The other rows that one flip reaches, from the shortest flip to the longest.
    pub fn neighbours(self) -> impl DoubleEndedIterator<Item = Neighbour> {
        let flipped = (2..=self.len).map(move |flip| Neighbour { row: self.flipped(flip), flip });
        flipped.filter(move |neighbour| neighbour.row != self)
    }

    pub fn counts(&self) -> ValueCounts {
        let mut counts = [0; CAPACITY];
        self.iter().for_each(|&value| counts[usize::from(value)] += 1);
        counts
    }

    /// The row with each value v replaced by `names[v]`.
    pub fn renamed(mut self, names: &[u8; CAPACITY]) -> Self {
        self.iter_mut().for_each(|entry| *entry = names[usize::from(*entry)]);
        self
    }
}

/// The values that have a copy, in rising order.
pub(super) fn present_values(counts: ValueCounts) -> impl Iterator<Item = u8> {
    (0..).zip(counts).filter(|&(_, count)| count > 0).map(|(value, _)| value)
}

/// The counts with one copy of a value taken away.
pub(super) fn without(mut counts: ValueCounts, value: u8) -> ValueCounts {
    counts[usize::from(value)] -= 1;
    counts
}

impl Deref for ShortRow {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.entries[..self.len.into()]
    }
}

impl DerefMut for ShortRow {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.entries[..self.len.into()]
    }
}

impl FromIterator<u8> for ShortRow {
    fn from_iter<I: IntoIterator<Item = u8>>(entries: I) -> Self {
        let mut row = Self::default();
        entries.into_iter().for_each(|entry| row.push(entry));
        row
    }
}
