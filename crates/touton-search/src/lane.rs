use num_traits::{AsPrimitive, PrimInt, WrappingAdd, WrappingMul};
use touton_order::kernel::Kernel;

/// The whole numbers in the lanes of a vector: `i32` where sums are small, and otherwise `i64`.
/// Only to order very many rows that nearly tie are they `i128`.
///
/// The compiler vectorises loops over these by itself, as long as they have no branch. A check for
/// overflow would be one, so the arithmetic has none; the choice of unit has ruled overflow out.
pub(crate) trait Lane:
    PrimInt + WrappingAdd + WrappingMul + AsPrimitive<i64> + Into<i128> + Default + Send + Sync
{
    const BITS: u32 = 8 * size_of::<Self>() as u32;
    /// Dynamic programming keeps its sums below 2 to this power. That leaves room for infinity, and
    /// in the wider lanes for dual variables.
    const SUM_BITS: u32 = Self::BITS - if Self::BITS == 32 { 5 } else { 8 };

    /// The number must fit.
    fn narrow(number: impl Into<i128>) -> Self;

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.wrapping_add(&other)
    }

    /// As [`Kernel::run`]. No vector has lanes of 128 bits, so work on those is compiled only once.
    #[inline(always)]
    fn in_vectors<R>(kernel: Kernel, work: impl FnOnce() -> R) -> R {
        if const { Self::BITS > 64 } { work() } else { kernel.run(work) }
    }
}

impl<T> Lane for T
where
    T: PrimInt + WrappingAdd + WrappingMul + AsPrimitive<i64> + Into<i128> + Default + Send + Sync,
    i128: AsPrimitive<T>,
{
    #[inline(always)]
    fn narrow(number: impl Into<i128>) -> Self {
        let number: i128 = number.into();
        debug_assert!(T::from(number).is_some());
        number.as_()
    }
}
