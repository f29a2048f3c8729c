//! Binomial and multinomial coefficients of any size.

use alloc::vec::Vec;

use crate::Rank;
use crate::radix::product;

/// The number of ways to choose r of n, which is 0 if r is above n.
pub fn binomial(n: usize, r: usize) -> Rank {
    word_binomial(n, r).map(Rank::from).unwrap_or_else(|| {
        let r = r.min(n - r);
        &product(0..r, |taken| n - taken) / product(0..r, |taken| taken + 1)
    })
}

/// The same, if r times the result fits 64 bits.
///
/// Ranking a combination calls this for each entry. `num_integer::binomial` would add a gcd and two
/// divisions to each step, and could not say that it had overflowed.
#[inline]
pub fn word_binomial(n: usize, r: usize) -> Option<u64> {
    let Some(left_out) = n.checked_sub(r) else { return Some(0) };
    let (n, r) = (n as u64, r.min(left_out) as u64);
    let first_factor = if r == 0 { 1 } else { n };
    (1..r).try_fold(first_factor, |ways, taken| Some(ways.checked_mul(n - taken)? / (taken + 1)))
}

/// The number of arrangements of `counts[v]` copies of each value v: n! / (c₁!·c₂!·…).
pub fn multinomial(counts: &[usize]) -> Rank {
    let copies: Vec<usize> = counts.iter().flat_map(|&count| 1..=count).collect();
    &product(0..copies.len(), |item| item + 1) / product(0..copies.len(), |item| copies[item])
}
