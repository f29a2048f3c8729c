use alloc::borrow::Cow;
use alloc::string::ToString;
use core::fmt;
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Rem, RemAssign, Sub, SubAssign};
use core::str::FromStr;

use num_bigint::BigUint;
use num_integer::Integer;

/// A rank or a count: a whole number, exact at any size. It needs no heap while it fits 128 bits.
///
/// ```
/// use touton_order::{Lex, Listing, Rank};
///
/// let count = Lex::new(21)?.count();
/// assert_eq!(count, "51090942171709440000".parse()?);
/// assert_eq!(count.to_u64(), None);
/// assert_eq!(Lex::new(20)?.count() * 21_u64, count);
/// assert_eq!(Rank::ZERO.checked_sub(1_u64), None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rank(Repr);

/// `Big` holds only what `Small` cannot, so the derived comparisons are those of the numbers.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Repr {
    Small(u128),
    Big(BigUint),
}

impl Rank {
    /// The rank of a first row.
    pub const ZERO: Self = Self(Repr::Small(0));

    /// The number, if it fits.
    #[inline]
    pub fn to_u128(&self) -> Option<u128> {
        match self.0 {
            Repr::Small(small) => Some(small),
            Repr::Big(_) => None,
        }
    }

    /// The number, if it fits.
    #[inline]
    pub fn to_u64(&self) -> Option<u64> {
        self.to_u128()?.try_into().ok()
    }

    /// The nearest `f64`, which is exact up to 2⁵³, and infinity past about 1.8·10³⁰⁸.
    ///
    /// ```
    /// use touton_order::{Lex, Listing};
    ///
    /// assert_eq!(Lex::new(5)?.count().to_f64(), 120.0);
    /// assert_eq!(Lex::new(171)?.count().to_f64(), f64::INFINITY);
    /// # Ok::<(), touton_order::OrderError>(())
    /// ```
    pub fn to_f64(&self) -> f64 {
        match self.to_u128() {
            Some(small) => small as f64,
            None if self.heap_bytes() * 8 > f64::MAX_EXP as u64 => f64::INFINITY,
            // The standard library's parser rounds correctly, and there are at most 309 digits.
            None => self.to_string().parse().unwrap_or(f64::INFINITY),
        }
    }

    /// The difference, or `None` if it is negative.
    pub fn checked_sub(&self, other: impl Into<Self>) -> Option<Self> {
        let other = other.into();
        (*self >= other).then(|| self.combine(&other, u128::checked_sub, |a, b| a - b))
    }

    /// The quotient and the remainder, or `None` if the divisor is 0.
    pub fn checked_div_rem(&self, divisor: impl Into<Self>) -> Option<(Self, Self)> {
        let divisor = divisor.into();
        (divisor != Self::ZERO).then(|| self.div_rem(&divisor))
    }

    /// For a divisor that is known not to be 0.
    pub(crate) fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        // Dividing 128 bits is a call, and far slower than dividing a word.
        if let (Some(a), Some(b)) = (self.to_u64(), divisor.to_u64()) {
            return ((a / b).into(), (a % b).into());
        }
        if let (Some(a), Some(b)) = (self.to_u128(), divisor.to_u128()) {
            return ((a / b).into(), (a % b).into());
        }
        let (quotient, remainder) = self.big().div_rem(&divisor.big());
        (Self::from_big(quotient), Self::from_big(remainder))
    }

    pub(crate) fn saturated(&self) -> u128 {
        self.to_u128().unwrap_or(u128::MAX)
    }

    /// The number of its binary digits, with none for 0.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(small) => (u128::BITS - small.leading_zeros()).into(),
            Repr::Big(big) => big.bits(),
        }
    }

    /// The number with these digits in base 256, the lowest first.
    pub fn from_le_bytes(bytes: &[u8]) -> Self {
        Self::from_big(BigUint::from_bytes_le(bytes))
    }

    /// Its digits in base 256, the lowest first.
    pub fn to_le_bytes(&self) -> alloc::vec::Vec<u8> {
        self.big().to_bytes_le()
    }

    /// The number whose lowest `bits` binary digits come from these words, the lowest word first.
    pub(crate) fn from_low_bits(bits: u64, mut next_word: impl FnMut() -> u64) -> Self {
        let words = (0..bits).step_by(64).map(|done| {
            let unwanted = 64_u64.saturating_sub(bits - done);
            next_word() & (u64::MAX >> unwanted)
        });
        if bits <= 128 {
            let shifted = words.zip([0, 64]).map(|(word, shift)| u128::from(word) << shift);
            return shifted.sum::<u128>().into();
        }
        let halves = words.flat_map(|word| [word as u32, (word >> 32) as u32]);
        Self::from_big(BigUint::new(halves.collect()))
    }

    pub(crate) fn heap_bytes(&self) -> u64 {
        match &self.0 {
            Repr::Small(_) => 0,
            Repr::Big(big) => big.bits().div_ceil(8),
        }
    }

    /// The number in a form for messages: in full if it fits 128 bits, and otherwise roughly, as in
    /// `about 10^64`.
    pub fn brief(&self) -> impl fmt::Display {
        fmt::from_fn(|f| match &self.0 {
            Repr::Small(small) => write!(f, "{small}"),
            // log10(2) is 0.30103.
            Repr::Big(big) => write!(f, "about 10^{}", (big.bits() * 30_103 + 35_000) / 100_000),
        })
    }

    fn big(&self) -> Cow<'_, BigUint> {
        match &self.0 {
            Repr::Small(small) => Cow::Owned((*small).into()),
            Repr::Big(big) => Cow::Borrowed(big),
        }
    }

    fn from_big(big: BigUint) -> Self {
        Self(u128::try_from(&big).map_or(Repr::Big(big), Repr::Small))
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: impl Fn(u128, u128) -> Option<u128>,
        big: impl Fn(&BigUint, &BigUint) -> BigUint,
    ) -> Self {
        match self.to_u128().zip(other.to_u128()).and_then(|(a, b)| small(a, b)) {
            Some(result) => result.into(),
            None => Self::from_big(big(&self.big(), &other.big())),
        }
    }
}

impl Default for Rank {
    fn default() -> Self {
        Self::ZERO
    }
}

macro_rules! from_unsigned {
    ($($unsigned:ty),*) => {$(
        impl From<$unsigned> for Rank {
            #[inline]
            fn from(number: $unsigned) -> Self {
                Self(Repr::Small(number as u128))
            }
        }
    )*};
}

from_unsigned!(u8, u16, u32, u64, u128, usize);

impl From<&Rank> for Rank {
    #[inline]
    fn from(rank: &Rank) -> Self {
        rank.clone()
    }
}

impl fmt::Display for Rank {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(small) => small.fmt(f),
            Repr::Big(big) => big.fmt(f),
        }
    }
}

impl fmt::Debug for Rank {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Some text is not a rank.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected a whole number from 0, in decimal digits")]
#[non_exhaustive]
pub struct ParseRankError;

/// Reads decimal digits and nothing else.
impl FromStr for Rank {
    type Err = ParseRankError;

    fn from_str(text: &str) -> Result<Self, ParseRankError> {
        if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(ParseRankError);
        }
        Ok(from_decimal(text.as_bytes()))
    }
}

/// Halving keeps a million digits quick, where reading from the left is quadratic.
fn from_decimal(digits: &[u8]) -> Rank {
    if digits.len() <= u128::MAX.ilog10() as usize {
        return digits.iter().fold(0, |sum, digit| sum * 10 + u128::from(digit - b'0')).into();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    let scale = Rank::from_big(BigUint::from(10_u8).pow(low.len() as u32));
    from_decimal(high) * scale + from_decimal(low)
}

/// Implements an operator for a rank and for a reference to one, and its assignment.
macro_rules! operators {
    ($($(#[$doc:meta])* $operator:ident $method:ident, $assignment:ident $assign:ident:
        |$a:ident, $b:ident| $result:expr;)*) => {$(
        operators!(@ $(#[$doc])* $operator $method, Rank, |$a, $b| $result);
        operators!(@ $(#[$doc])* $operator $method, &Rank, |$a, $b| $result);

        $(#[$doc])*
        impl<T: Into<Rank>> $assignment<T> for Rank {
            #[inline]
            #[track_caller]
            fn $assign(&mut self, other: T) {
                *self = $operator::$method(&*self, other);
            }
        }
    )*};
    (@ $(#[$doc:meta])* $operator:ident $method:ident, $left:ty, |$a:ident, $b:ident| $result:expr) => {
        $(#[$doc])*
        impl<T: Into<Rank>> $operator<T> for $left {
            type Output = Rank;

            #[inline]
            #[track_caller]
            fn $method(self, $b: T) -> Rank {
                let $a = self;
                $result
            }
        }
    };
}

operators! {
    Add add, AddAssign add_assign: |a, b| a.combine(&b.into(), u128::checked_add, |a, b| a + b);
    Mul mul, MulAssign mul_assign: |a, b| a.combine(&b.into(), u128::checked_mul, |a, b| a * b);
    /// Panics if the difference is negative, where [`Rank::checked_sub`] gives `None`.
    Sub sub, SubAssign sub_assign:
        |a, b| a.checked_sub(b).expect("attempt to subtract from a smaller rank");
    /// Rounds down. Panics if the divisor is 0, where [`Rank::checked_div_rem`] gives `None`.
    Div div, DivAssign div_assign:
        |a, b| a.checked_div_rem(b).expect("attempt to divide a rank by zero").0;
    /// Panics if the divisor is 0, where [`Rank::checked_div_rem`] gives `None`.
    Rem rem, RemAssign rem_assign:
        |a, b| a.checked_div_rem(b).expect("attempt to divide a rank by zero").1;
}

/// Writes a string of decimal digits, as many readers would round a large number.
#[cfg(feature = "serde")]
impl serde::Serialize for Rank {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// Reads a string of decimal digits, and nothing else.
#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Rank {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        alloc::string::String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}
