//! The items of a multiset, and the number of ways to arrange them.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::iter::repeat_n;

use touton_order::rules::{Draw, Rules};
use touton_order::support::multinomial;
use touton_order::{MAX_N, Rank};

use crate::error::{MAX_ITEMS, MultisetError};
use crate::ranks::Count;
use crate::scheme::Dimensions;

/// Sorts the items, and gives the number of copies of each, from the least item up. Those are the
/// counts of their [`Multiset`](crate::Multiset), and the items are then ready to be permuted.
///
/// ```
/// let mut letters = ['b', 'a', 'n', 'a', 'n', 'a'];
/// assert_eq!(touton_multiset::sort_and_count(&mut letters), [3, 1, 2]);
/// assert_eq!(letters, ['a', 'a', 'a', 'b', 'n', 'n']);
/// ```
pub fn sort_and_count<T: Ord>(items: &mut [T]) -> Vec<usize> {
    items.sort();
    items.chunk_by(|one, other| one == other).map(<[T]>::len).collect()
}

/// `counts[v]` copies of each value v. It is cheap to clone, as every span holds one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Bag {
    pub counts: Arc<[usize]>,
    pub items: usize,
    /// The number of arrangements, if it fits.
    pub small_count: Option<u128>,
}

impl Bag {
    pub fn new(counts: &[usize]) -> Result<Self, MultisetError> {
        let items = counts.iter().map(|&count| count as u128).sum();
        check_limits(counts.len(), items)?;
        Ok(Self { counts: counts.into(), items: items as usize, small_count: small_count(counts) })
    }

    /// The items in rising order.
    pub fn sorted(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.counts.iter().enumerate().flat_map(|(value, &count)| repeat_n(value, count))
    }

    pub fn has_repeats(&self) -> bool {
        self.counts.iter().any(|&count| count > 1)
    }

    #[inline]
    pub fn shape(&self) -> Dimensions {
        Dimensions { width: self.items, values: self.counts.len(), small_count: self.small_count }
    }

    pub fn rules(&self) -> Rules {
        Rules::new(Draw::AnyOrder, self.items, 1, self.counts.to_vec())
    }

    pub fn exact_count(&self) -> Rank {
        self.small_count.map_or_else(|| multinomial(&self.counts), Rank::from)
    }
}

pub(crate) fn check_limits(values: usize, items: u128) -> Result<(), MultisetError> {
    if values > MAX_N {
        return Err(MultisetError::TooManyValues { values });
    }
    if items > MAX_ITEMS as u128 {
        return Err(MultisetError::TooManyItems { items });
    }
    Ok(())
}

/// The number of arrangements, if it fits 128 bits. It gives up as soon as it does not.
pub(crate) fn small_count(counts: &[usize]) -> Option<u128> {
    let mut count = Rank::from(1_u8);
    let mut items = 0;
    for copy in counts.iter().flat_map(|&count| 1..=count) {
        items += 1;
        count = count.scaled(items, copy);
        count.to_u128()?;
    }
    count.to_u128()
}
