//! The numbers that ranks are worked out in. Nearly all listings are small enough for words, which
//! are many times faster than a [`Rank`], so each method is written once for both.

use core::fmt::Debug;
use core::ops::{Add, AddAssign, Div, Mul, SubAssign};

use touton_order::Rank;
use touton_order::support::{binomial, word_binomial};

/// A count of rows. It must hold the count of the whole listing times [`fits_words`]'s factor.
pub trait Count:
    Clone
    + Debug
    + Default
    + Ord
    + From<u8>
    + Into<Rank>
    + Add<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + for<'a> AddAssign<&'a Self>
    + for<'a> SubAssign<&'a Self>
{
    /// The number must fit.
    fn of(rank: &Rank) -> Self;

    /// The number must fit.
    fn to_usize(&self) -> usize;

    /// The number of its binary digits.
    fn bits(&self) -> u64;

    /// `self * times / over`, where that is known to be whole.
    fn scaled(&self, times: usize, over: usize) -> Self;

    /// The ways to choose r of n, where r is at most n.
    fn binomial(n: usize, r: usize) -> Self;

    /// One less. It must not be 0.
    #[inline]
    fn less_one(mut self) -> Self {
        self -= &1.into();
        self
    }
}

/// Whether words serve a listing with this count. No method multiplies a count of rows by more than
/// the number of items or values before it divides, and that is `factor`.
pub(crate) fn fits_words(small_count: Option<u128>, factor: usize) -> bool {
    let largest = small_count.and_then(|count| count.checked_mul(factor.max(1) as u128));
    largest.is_some_and(|largest| largest <= u64::MAX.into())
}

impl Count for u64 {
    #[inline]
    fn of(rank: &Rank) -> Self {
        rank.to_u64().expect("the listing fits words")
    }

    #[inline]
    fn to_usize(&self) -> usize {
        *self as usize
    }

    #[inline]
    fn bits(&self) -> u64 {
        (Self::BITS - self.leading_zeros()).into()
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

    fn to_usize(&self) -> usize {
        u64::of(self).to_usize()
    }

    fn bits(&self) -> u64 {
        Rank::bits(self)
    }

    #[inline]
    fn scaled(&self, times: usize, over: usize) -> Self {
        // The numbers on the way to a large one mostly fit a word.
        if let Some(word) = self.to_u64().filter(|word| word.checked_mul(times as u64).is_some()) {
            return word.scaled(times, over).into();
        }
        match times.is_multiple_of(over) {
            true => self * (times / over),
            false => (self * times) / over,
        }
    }

    fn binomial(n: usize, r: usize) -> Self {
        binomial(n, r)
    }
}
