use core::ops::{BitOr, Sub};

use num_traits::{AsPrimitive, WrappingAdd, WrappingMul};

/// The whole numbers in the lanes of a vector: `i32` where sums are small, and otherwise `i64`.
/// Only to order very many rows that nearly tie are they `i128`.
///
/// The compiler vectorises loops over these by itself, as long as they have no branch. A check for
/// overflow would be one, so the arithmetic has none; the choice of unit has ruled overflow out.
pub(crate) trait Lane:
    Default + Ord + Send + Sync + From<i32> + Into<i128> + AsPrimitive<i64> + Arithmetic
{
    const BITS: u32 = 8 * size_of::<Self>() as u32;

    /// The number must fit.
    fn narrow(number: impl Into<i128>) -> Self;

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.wrapping_add(&other)
    }

    #[inline(always)]
    fn times(self, factor: i32) -> Self {
        self.wrapping_mul(&factor.into())
    }
}

pub(crate) trait Arithmetic:
    WrappingAdd + WrappingMul + Sub<Output = Self> + BitOr<Output = Self>
{
}

macro_rules! lanes {
    ($($signed:ty),*) => {$(
        impl Arithmetic for $signed {}

        impl Lane for $signed {
            #[inline(always)]
            fn narrow(number: impl Into<i128>) -> Self {
                let number = number.into();
                debug_assert!(Self::try_from(number).is_ok());
                number as Self
            }
        }
    )*};
}

lanes!(i32, i64, i128);
