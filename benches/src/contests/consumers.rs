//! What is done with each row. Both are needed: `black_box` hides the stall of reading a row that
//! was just changed in place.

use std::hint::black_box;

/// Counts the row without reading it.
#[inline(always)]
pub fn opaque<T>(row: &[T]) -> u64 {
    black_box(row);
    1
}

/// Reads the whole row. Summed over a listing, it is the same in any order.
#[inline(always)]
pub fn checksum<T: Copy + Into<u32>>(row: &[T]) -> u64 {
    let weighted = |(position, &item): (usize, &T)| (position as u32 + 1) * item.into();
    u64::from(row.iter().enumerate().map(weighted).sum::<u32>()).pow(2)
}
