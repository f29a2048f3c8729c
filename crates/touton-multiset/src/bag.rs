//! The items that a listing draws from, and the number of its rows.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::iter::repeat_n;

use touton_order::rules::{Draw, Rules};
use touton_order::support::{binomial, multinomial, product};
use touton_order::{MAX_N, OrderError, Rank};

use crate::error::{MAX_ITEMS, MultisetError};
use crate::ranks::Count;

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

/// Rows of `width` entries, drawn from the copies of some values. They use all the copies, unless
/// each value has one. It is cheap to clone, as every span holds one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Bag<Counts = Arc<[usize]>> {
    pub values: usize,
    /// The copies of each value, or nothing if each has one.
    pub counts: Counts,
    pub width: usize,
    pub draw: Draw,
    /// The number of rows, if it fits.
    pub small_count: Option<u128>,
}

/// A bag with one copy of each value. It holds no counts, so it is `Copy`.
pub(crate) type Choice = Bag<[usize; 0]>;

impl Bag {
    pub fn new(counts: &[usize]) -> Result<Self, MultisetError> {
        let values = counts.len();
        let width = checked_width(values, counts.iter().map(|&count| count as u128).sum())?;
        let small_count = small_multinomial(counts.iter().copied());
        Ok(Self { values, counts: counts.into(), width, draw: Draw::AnyOrder, small_count })
    }
}

impl Choice {
    pub fn choosing(n: usize, r: usize, draw: Draw) -> Result<Self, MultisetError> {
        let width = checked_width(n, r as u128)?;
        // A choice is an arrangement of labels on the values, of which n - r say "left out".
        let chosen = if draw == Draw::Rising { repeat_n(r, 1) } else { repeat_n(1, r) };
        let labels = n.checked_sub(r).map(|left_out| chosen.chain([left_out]));
        let small_count = labels.map_or(Some(0), small_multinomial);
        Ok(Self { values: n, counts: [], width, draw, small_count })
    }
}

impl<Counts: AsRef<[usize]> + Clone + Into<Arc<[usize]>>> Bag<Counts> {
    pub fn shared(&self) -> Bag {
        let Self { values, width, draw, small_count, .. } = *self;
        Bag { values, counts: self.counts.clone().into(), width, draw, small_count }
    }

    #[inline]
    pub fn copies(&self, value: usize) -> usize {
        self.counts.as_ref().get(value).copied().unwrap_or(1)
    }

    /// The items in rising order.
    pub fn sorted(&self) -> impl Iterator<Item = u16> {
        (0..self.values).flat_map(|value| repeat_n(value as u16, self.copies(value)))
    }

    pub fn rules(&self) -> Rules {
        Rules::new(self.draw, self.width, 1, (0..self.values).map(|it| self.copies(it)).collect())
    }

    pub fn count(&self) -> Rank {
        match (self.small_count, self.counts.as_ref()) {
            (Some(count), _) => count.into(),
            (_, []) if self.draw == Draw::Rising => binomial(self.values, self.width),
            (_, []) => product(0..self.width, |taken| self.values - taken),
            (_, counts) => multinomial(counts),
        }
    }

    pub fn check_fits_bytes(&self) -> Result<(), OrderError> {
        match self.values {
            values @ 257.. => Err(OrderError::TooManyValues { values, most: 256 }),
            _ => Ok(()),
        }
    }
}

fn checked_width(values: usize, items: u128) -> Result<usize, MultisetError> {
    match items {
        _ if values > MAX_N => Err(MultisetError::TooManyValues { values }),
        _ if items > MAX_ITEMS as u128 => Err(MultisetError::TooManyItems { items }),
        _ => Ok(items as usize),
    }
}

/// The number of arrangements, if it fits 128 bits. It gives up as soon as it does not.
fn small_multinomial(counts: impl Iterator<Item = usize>) -> Option<u128> {
    let grown = |count: u128, (items, copy)| Rank::from(count).scaled(items, copy).to_u128();
    (1..).zip(counts.flat_map(|count| 1..=count)).try_fold(1, grown)
}
