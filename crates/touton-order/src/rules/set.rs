use core::ops::{BitAnd, BitOr, BitXor, Sub};

/// A set of numbers below 256.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ByteSet([u64; 4]);

impl ByteSet {
    /// The set with no members.
    pub const EMPTY: Self = Self([0; 4]);

    /// Adds a number, which must be below 256.
    #[inline]
    pub fn insert(&mut self, number: usize) {
        self.0[number / 64] |= 1 << (number % 64);
    }

    /// Removes a number, which must be below 256.
    #[inline]
    pub fn remove(&mut self, number: usize) {
        self.0[number / 64] &= !(1 << (number % 64));
    }

    /// The set without a number, which must be below 256.
    #[inline]
    #[must_use]
    pub fn without(mut self, number: usize) -> Self {
        self.remove(number);
        self
    }

    /// Whether it holds a number, which must be below 256.
    #[inline]
    pub fn contains(&self, number: usize) -> bool {
        self.0[number / 64] >> (number % 64) & 1 == 1
    }

    /// The number of members.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether it has no members.
    #[inline]
    pub fn is_empty(&self) -> bool {
        *self == Self::EMPTY
    }

    /// The number of members below a number.
    #[inline]
    pub fn count_below(&self, number: usize) -> usize {
        let whole_words = self.0[..number / 64].iter().map(|word| word.count_ones()).sum::<u32>();
        (whole_words + (self.0[number / 64] & ((1 << (number % 64)) - 1)).count_ones()) as usize
    }

    /// Removes the least member.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<u8> {
        let (at, word) = self.0.iter_mut().enumerate().find(|(_, word)| **word != 0)?;
        let member = 64 * at as u8 + word.trailing_zeros() as u8;
        *word &= *word - 1;
        Some(member)
    }

    /// The members, in rising order.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = usize> + use<> {
        let mut rest = *self;
        core::iter::from_fn(move || rest.pop().map(usize::from))
    }
}

impl FromIterator<usize> for ByteSet {
    fn from_iter<I: IntoIterator<Item = usize>>(numbers: I) -> Self {
        let mut set = Self::EMPTY;
        numbers.into_iter().for_each(|number| set.insert(number));
        set
    }
}

macro_rules! word_by_word {
    ($($operator:ident $method:ident: $on_words:expr),*) => {$(
        impl $operator for ByteSet {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(core::array::from_fn(|word| $on_words(self.0[word], other.0[word])))
            }
        }
    )*};
}

word_by_word!(BitAnd bitand: u64::bitand, BitOr bitor: u64::bitor, BitXor bitxor: u64::bitxor);
word_by_word!(Sub sub: |kept: u64, removed: u64| kept & !removed);
