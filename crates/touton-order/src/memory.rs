//! Memory for work that needs some for every row: refused with an error, never by an abort.

use alloc::vec::Vec;
use core::fmt;

use crate::{OrderError, Rank};

/// Prints a number of bytes in binary units, rounded up.
#[derive(Debug)]
pub struct Bytes<'a>(pub &'a Rank);

impl fmt::Display for Bytes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(bytes) = self.0.to_u64().filter(|&bytes| bytes >= 1024) else {
            let unit = if self.0.to_u64() == Some(1) { "byte" } else { "bytes" };
            return write!(f, "{} {unit}", self.0.brief());
        };
        let power = bytes.ilog2() / 10;
        let tenths = (u128::from(bytes) * 10).div_ceil(1 << (10 * power));
        let unit = ["KiB", "MiB", "GiB", "TiB", "PiB", "EiB"][power as usize - 1];
        write!(f, "{}.{} {unit}", tenths / 10, tenths % 10)
    }
}

/// Refuses a need for more bytes than the limit.
///
/// # Errors
/// If it is more.
pub fn check_memory(needed: Rank, limit: u64) -> Result<u64, OrderError> {
    needed.to_u64().filter(|&bytes| bytes <= limit).ok_or(OrderError::MemoryLimit { needed, limit })
}

/// The most rows that one of the papers' algorithms stores: 2²⁰.
pub const MAX_STORED: usize = 1 << 20;

/// Refuses a listing of more than [`MAX_STORED`] rows.
///
/// # Errors
/// If it has more.
pub fn check_storable(rows: &Rank) -> Result<(), OrderError> {
    if *rows > MAX_STORED.into() {
        return Err(OrderError::TooLongToStore { limit: MAX_STORED });
    }
    Ok(())
}

/// A vector of `len` default values.
///
/// # Errors
/// If the system refuses the memory.
pub fn zeroed<T: Default>(len: u64) -> Result<Vec<T>, OrderError> {
    let refused = OrderError::OutOfMemory { needed: len.saturating_mul(size_of::<T>() as u64) };
    let mut words = Vec::new();
    let len = usize::try_from(len).ok().filter(|&len| words.try_reserve_exact(len).is_ok());
    words.resize_with(len.ok_or(refused)?, T::default);
    Ok(words)
}
