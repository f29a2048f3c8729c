use core::ops::{Add, Sub};

/// The whole numbers in the lanes of a vector: `i32` where sums are small, and otherwise `i64`.
/// Only to order very many rows that nearly tie are they `i128`.
///
/// The compiler vectorises loops over these by itself, as long as they have no branch. A check for
/// overflow would be one, so the arithmetic has none; the choice of unit has ruled overflow out.
pub(crate) trait Lane:
    Copy
    + Default
    + Ord
    + From<bool>
    + Into<i128>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Send
    + Sync
    + 'static
{
    const BITS: u32;

    /// The number must fit.
    fn narrow(number: impl Into<i128>) -> Self;
    /// So must this.
    fn to_i64(self) -> i64;
    fn plus(self, other: Self) -> Self;
    fn times(self, factor: i32) -> Self;
    fn or(self, other: Self) -> Self;
}

macro_rules! lane {
    ($signed:ty) => {
        impl Lane for $signed {
            const BITS: u32 = <$signed>::BITS;

            #[inline(always)]
            fn to_i64(self) -> i64 {
                self as i64
            }

            #[inline(always)]
            fn narrow(number: impl Into<i128>) -> Self {
                let number = number.into();
                debug_assert!(Self::try_from(number).is_ok());
                number as Self
            }

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            #[inline(always)]
            fn times(self, factor: i32) -> Self {
                self.wrapping_mul(factor.into())
            }

            #[inline(always)]
            fn or(self, other: Self) -> Self {
                self | other
            }
        }
    };
}

lane!(i32);
lane!(i64);
lane!(i128);
