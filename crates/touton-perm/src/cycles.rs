//! A permutation as a function from positions to elements, and the cycles of that function.

use alloc::vec;
use alloc::vec::Vec;
use core::{iter, mem};

use num_integer::Integer;

use crate::perm::check_size;
use crate::{Perm, PermError};

impl Perm {
    /// The plain permutation of n elements with these disjoint cycles. In a cycle each index maps
    /// to the next, and the last to the first. An index in no cycle maps to itself.
    ///
    /// ```
    /// use touton_perm::Perm;
    ///
    /// let perm = Perm::from_cycles(4, [[0, 2, 3]])?;
    /// assert_eq!(perm.to_indices(), [2, 1, 3, 0]);
    /// assert_eq!(perm.cycles(), [vec![0, 2, 3], vec![1]]);
    /// # Ok::<(), touton_perm::PermError>(())
    /// ```
    ///
    /// # Errors
    /// If n is past the limit, or an index is n or more, or stands twice.
    pub fn from_cycles(
        n: usize,
        cycles: impl IntoIterator<Item = impl AsRef<[usize]>>,
    ) -> Result<Self, PermError> {
        check_size(n, 1)?;
        let mut images: Vec<usize> = (0..n).collect();
        let mut is_used = vec![false; n];
        for cycle in cycles {
            let cycle = cycle.as_ref();
            for (place, &index) in cycle.iter().enumerate() {
                let is_used =
                    is_used.get_mut(index).ok_or(PermError::IndexOutOfRange { index, n })?;
                if mem::replace(is_used, true) {
                    return Err(PermError::Repeated { index });
                }
                images[index] = cycle[(place + 1) % cycle.len()];
            }
        }
        Self::from_indices(&images)
    }

    /// The cycles of the function from each position to its element, with those of length 1. Each
    /// starts at its least index, and they come in that order. Colours play no part.
    pub fn cycles(&self) -> Vec<Vec<usize>> {
        self.cycle_starts().map(|start| self.cycle_from(start).collect()).collect()
    }

    /// The least number of copies of it that [compose](Self::compose) to the identity, or `None` if
    /// that passes 128 bits, which needs hundreds of elements.
    ///
    /// Colours count: a cycle is repeated until the sum of its colours comes to 0 mod k.
    ///
    /// ```
    /// use touton_perm::Perm;
    ///
    /// assert_eq!(Perm::parse("2 1 4 5 3", 1)?.order(), Some(6));
    /// assert_eq!(Perm::parse("-2 +1", 2)?.order(), Some(4));
    /// # Ok::<(), touton_perm::PermError>(())
    /// ```
    pub fn order(&self) -> Option<u128> {
        let (k, colours) = (self.k() as u128, self.parts().1);
        self.cycle_starts().try_fold(1_u128, |order, start| {
            let len = self.cycle_from(start).count() as u128;
            let turn: u128 = self.cycle_from(start).map(|at| u128::from(colours[at])).sum();
            let own_order = len * (k / turn.gcd(&k));
            order.checked_mul(own_order / own_order.gcd(&order))
        })
    }

    /// Its parity: whether an even number of swaps sorts its elements. Colours play no part.
    pub fn is_even(&self) -> bool {
        (self.n() - self.cycle_starts().count()).is_even()
    }

    /// Arranges the items as this row, in O(n): position i gets the item that stood at the index in
    /// position i. Items are only swapped. Colours play no part.
    ///
    /// ```
    /// let mut letters = ['a', 'b', 'c'];
    /// touton_perm::Perm::from_indices(&[2, 0, 1])?.apply_to(&mut letters)?;
    /// assert_eq!(letters, ['c', 'a', 'b']);
    /// # Ok::<(), touton_perm::PermError>(())
    /// ```
    ///
    /// # Errors
    /// If there are not n items, which then stay as they were.
    pub fn apply_to<T>(&self, items: &mut [T]) -> Result<(), PermError> {
        let (len, expected) = (items.len(), self.n());
        if len != expected {
            return Err(PermError::WrongLength { argument: "items", len, expected });
        }
        for start in self.cycle_starts() {
            // Each swap fills one position, and carries the cycle's first item on to the next.
            for (position, source) in self.cycle_from(start).zip(self.cycle_from(start).skip(1)) {
                items.swap(position, source);
            }
        }
        Ok(())
    }

    /// The least index of each cycle, rising.
    fn cycle_starts(&self) -> impl Iterator<Item = usize> {
        let mut is_seen = smallvec::SmallVec::<[bool; 64]>::from_elem(false, self.n());
        (0..self.n()).filter(move |&start| {
            if is_seen[start] {
                return false;
            }
            self.cycle_from(start).for_each(|index| is_seen[index] = true);
            true
        })
    }

    fn cycle_from(&self, start: usize) -> impl Iterator<Item = usize> {
        let images = self.parts().0;
        iter::successors(Some(start), move |&at| {
            Some(usize::from(images[at])).filter(|&next| next != start)
        })
    }
}
