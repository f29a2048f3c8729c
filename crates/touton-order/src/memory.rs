//! Memory for work that needs some for every row: refused with an error, never by an abort.

use alloc::vec::Vec;

use crate::{OrderError, Rank};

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
