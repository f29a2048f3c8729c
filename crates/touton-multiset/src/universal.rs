//! The universal cycle of a multiset, by the successor rule of Sawada and Williams.
//!
//! Rotating a row walks round one *ring*. The rings are joined into a tree: the parent of a ring is
//! the one in which the first descent of its least rotation is swapped. So at most rows the walk just
//! rotates, and where the two ends of the row are such a pair, it crosses to the other ring.
//!
//! ```text
//! row        ring with its ends falling   least rotation   next row
//! 1 1 2 3    1 2 (3 1)                    1 1 2 3          1 2 3 1    rotate
//! 2 1 1 3    1 1 (3 2)                    1 1 (3 2)        1 1 2 3    cross: the pair is its first descent
//! ```

use alloc::vec::Vec;
use core::iter::FusedIterator;

use touton_order::Rank;

use crate::MultisetError;
use crate::bag::Bag;

/// A cyclic string in which each arrangement of a multiset, less its last item, stands exactly once
/// (Sawada and Williams, Algorithmica 2023).
///
/// ```
/// let cycle = touton_multiset::UniversalCycle::new(&[2, 1, 1])?;
/// assert!(cycle.symbols().eq([0, 0, 1, 2, 0, 1, 0, 2, 0, 0, 2, 1]));
/// # Ok::<(), touton_multiset::MultisetError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct UniversalCycle {
    bag: Bag,
}

impl UniversalCycle {
    /// The cycle for `counts[v]` copies of each symbol v.
    ///
    /// # Errors
    /// If there are fewer than 2 items, or more than 65,535 items or symbols.
    pub fn new(counts: &[usize]) -> Result<Self, MultisetError> {
        let bag = Bag::new(counts)?;
        if bag.width < 2 {
            return Err(MultisetError::TooFewItems { items: bag.width });
        }
        Ok(Self { bag })
    }

    /// The length of a window, which is one less than the number of items.
    pub fn window(&self) -> usize {
        self.bag.width - 1
    }

    /// The length of the cycle, which is the number of arrangements.
    pub fn count(&self) -> Rank {
        self.bag.count()
    }

    /// The symbols, once round, each in O(n) time.
    pub fn symbols(&self) -> impl FusedIterator<Item = usize> + Clone + use<> {
        let (mut row, n) = (Vec::from_iter(self.bag.sorted()), self.bag.width);
        let mut ring = row.repeat(2);
        // The length may saturate, as nobody reads 2¹²⁸ symbols.
        (0..self.bag.small_count.unwrap_or(u128::MAX)).map(move |_| {
            let symbol = row[0];
            row.rotate_left(1);
            if crosses(&row, &mut ring) {
                row.swap(n - 2, n - 1);
            }
            symbol.into()
        })
    }
}

/// Whether the row's last two entries, put in falling order, are the first descent of a least
/// rotation. `ring` has room for the row twice, so that every rotation is a slice.
fn crosses(row: &[u16], ring: &mut [u16]) -> bool {
    let n = row.len();
    if row[n - 2] == row[n - 1] {
        return false;
    }
    ring[..n].copy_from_slice(row);
    (ring[n - 2], ring[n - 1]) = (row[n - 2].max(row[n - 1]), row[n - 2].min(row[n - 1]));
    // Only one rotation could do: the one that starts as early as it can and still rises to the
    // pair. It cannot start with the pair's own second entry, as its ends are no pair.
    let start = ring[..n - 1].windows(2).rposition(|pair| pair[0] > pair[1]);
    ring.copy_within(..n, n);
    is_least_rotation(&ring[start.map_or(0, |descent| descent + 1)..][..n])
}

/// Whether no rotation of the row is smaller, so that it is a necklace. This is Duval's scan, in O(n).
fn is_least_rotation(row: &[u16]) -> bool {
    // So far the row repeats with this period, and is the start of some least rotation.
    let mut period = 1;
    for position in 1..row.len() {
        match row[position].cmp(&row[position - period]) {
            core::cmp::Ordering::Less => return false,
            core::cmp::Ordering::Equal => {}
            core::cmp::Ordering::Greater => period = position + 1,
        }
    }
    row.len().is_multiple_of(period)
}
