//! Measures of how far a row is from sorted.

use alloc::vec;

use crate::Perm;

impl Perm {
    /// The number of pairs of positions whose elements are out of order. Colours play no part.
    ///
    /// Complexity: O(n log n).
    ///
    /// ```
    /// assert_eq!(touton_perm::Perm::parse("3 1 4 2", 1)?.inversions(), 3);
    /// # Ok::<(), touton_perm::PermError>(())
    /// ```
    pub fn inversions(&self) -> usize {
        // A Fenwick tree of the values met so far, from 1: slot s counts those in a run that ends at
        // s and is as long as the lowest set bit of s.
        let mut tree = vec![0_u16; self.n() + 1];
        let lowest_bit = |slot: usize| slot & slot.wrapping_neg();
        let mut inversions = 0;
        for index in self.indices().rev() {
            let mut slot = index;
            while slot > 0 {
                inversions += usize::from(tree[slot]);
                slot -= lowest_bit(slot);
            }
            let mut slot = index + 1;
            while slot < tree.len() {
                tree[slot] += 1;
                slot += lowest_bit(slot);
            }
        }
        inversions
    }

    /// The positions, from 0, whose element is larger than the next one. Colours play no part.
    ///
    /// ```
    /// assert!(touton_perm::Perm::parse("3 1 4 2", 1)?.descents().eq([0, 2]));
    /// # Ok::<(), touton_perm::PermError>(())
    /// ```
    pub fn descents(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        let indices = self.parts().0;
        (0..indices.len().saturating_sub(1)).filter(move |&at| indices[at] > indices[at + 1])
    }
}
