use alloc::vec;
use alloc::vec::Vec;
use core::iter::FusedIterator;

use touton_order::support::check_size;
use touton_order::{Flip, OrderError};

/// The flips from the first row to the last, by the papers' loopless algorithm.
///
/// Complexity: worst-case O(1) a flip.
#[derive(Clone, Debug)]
pub struct FlipSequence {
    k: usize,
    /// By length, from 1: the flips of that length since the last longer one.
    counts: Vec<usize>,
    /// By length, from 1 to n+1: the next length at or above it that still has flips to make.
    focus: Vec<usize>,
}

impl FlipSequence {
    /// The sequence for n pancakes with k sides.
    ///
    /// # Errors
    /// If n or k is past its limit.
    pub fn new(n: usize, k: usize) -> Result<Self, OrderError> {
        check_size(n, k)?;
        Ok(Self { k, counts: vec![0; n + 1], focus: (0..=n + 1).collect() })
    }

    /// The counts and the focus pointers, from length 1.
    pub fn state(&self) -> (&[usize], &[usize]) {
        (&self.counts[1..], &self.focus[1..])
    }
}

impl Iterator for FlipSequence {
    type Item = Flip;

    fn next(&mut self) -> Option<Flip> {
        // With one colour, a flip of length 1 changes nothing.
        let shortest = if self.k == 1 { 2 } else { 1 };
        let len = *self.focus.get(shortest)?;
        let count = self.counts.get_mut(len)?;
        self.focus[shortest] = shortest;
        *count += 1;
        if *count == self.k * len - 1 {
            *count = 0;
            self.focus[len] = core::mem::replace(&mut self.focus[len + 1], len + 1);
        }
        Some(Flip::new(len))
    }
}

impl FusedIterator for FlipSequence {}
