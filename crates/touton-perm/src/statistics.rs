//! Measures of how far a row is from sorted.

use crate::Perm;
use crate::fenwick::FenwickTree;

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
        let mut to_the_right = FenwickTree::new(self.n());
        let mut inversions = 0;
        for index in self.indices().rev() {
            inversions += to_the_right.count_below(index);
            to_the_right.insert(index);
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
