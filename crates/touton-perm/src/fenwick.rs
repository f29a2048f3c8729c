//! A Fenwick tree (binary indexed tree) of counts.

use alloc::vec;
use alloc::vec::Vec;

/// A multiset of values below a bound, which adds a value or counts the smaller ones in O(log bound).
/// It is outside the promise to users.
#[derive(Clone, Debug)]
pub struct FenwickTree {
    /// Slot s, from 1, counts the values in `s - lowest_bit(s)..s`.
    slots: Vec<usize>,
}

impl FenwickTree {
    /// An empty tree for the values `0..bound`.
    pub fn new(bound: usize) -> Self {
        Self { slots: vec![0; bound + 1] }
    }

    /// Adds one copy of a value, which must be below the bound.
    #[inline]
    pub fn insert(&mut self, value: usize) {
        debug_assert!(value + 1 < self.slots.len());
        let mut slot = value + 1;
        while let Some(count) = self.slots.get_mut(slot) {
            *count += 1;
            slot += lowest_bit(slot);
        }
    }

    /// The number of values in the tree that are below this one, which may equal the bound.
    #[inline]
    pub fn count_below(&self, value: usize) -> usize {
        let (mut slot, mut count) = (value, 0);
        while slot > 0 {
            count += self.slots[slot];
            slot -= lowest_bit(slot);
        }
        count
    }
}

fn lowest_bit(slot: usize) -> usize {
    slot & slot.wrapping_neg()
}
