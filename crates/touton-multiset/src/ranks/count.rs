//! The numbers that ranks are worked out in. Nearly all listings are small enough for words, which
//! are many times faster than a [`Rank`], so each method is written once for both.

use core::ops::{Add, AddAssign, Div, Mul, Sub, SubAssign};

use touton_order::Rank;
use touton_order::listing::AutoTraits;
use touton_order::support::{binomial, word_binomial};

/// A count of rows. Every number that it is given, or that it works out, must fit.
pub(crate) trait Count:
    AutoTraits
    + Clone
    + Default
    + Ord
    + From<u8>
    + Into<Rank>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + for<'a> AddAssign<&'a Self>
    + for<'a> SubAssign<&'a Self>
{
    fn of(rank: &Rank) -> Self;

    /// `self * times / over`, where that is known to be whole.
    fn scaled(&self, times: usize, over: usize) -> Self;

    /// The ways to choose r of n, where r is at most n.
    fn binomial(n: usize, r: usize) -> Self;

    #[inline]
    fn into_usize(self) -> usize {
        u64::of(&self.into()) as usize
    }
}

impl Count for u64 {
    #[inline]
    fn of(rank: &Rank) -> Self {
        rank.to_u64().expect("the listing fits words")
    }

    #[inline]
    fn scaled(&self, times: usize, over: usize) -> Self {
        let product = self * times as u64;
        debug_assert!(product.is_multiple_of(over as u64));
        if over == 1 { product } else { product / over as u64 }
    }

    #[inline]
    fn binomial(n: usize, r: usize) -> Self {
        word_binomial(n, r).expect("the listing fits words")
    }
}

impl Count for Rank {
    fn of(rank: &Rank) -> Self {
        rank.clone()
    }

    #[inline]
    fn scaled(&self, times: usize, over: usize) -> Self {
        match self.to_u64().filter(|word| word.checked_mul(times as u64).is_some()) {
            // The numbers on the way to a large one mostly fit a word.
            Some(word) => word.scaled(times, over).into(),
            None if times.is_multiple_of(over) => self * (times / over),
            None => (self * times) / over,
        }
    }

    fn binomial(n: usize, r: usize) -> Self {
        binomial(n, r)
    }
}
