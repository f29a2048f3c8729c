//! Binomial and multinomial coefficients of any size.

use alloc::vec::Vec;

use crate::Rank;
use crate::radix::product;

/// The number of ways to choose r of n, which is 0 if r is above n.
#[inline]
pub fn binomial(n: usize, r: usize) -> Rank {
    let Some(left_out) = n.checked_sub(r) else { return Rank::ZERO };
    let r = r.min(left_out);
    // Ranking a combination calls this for each entry. `num_integer::binomial` would add a gcd and
    // two divisions to each step, and could not say that it had overflowed.
    let in_a_word = (1..=r).try_fold(1_u64, |ways, taken| {
        Some(ways.checked_mul((n - r + taken) as u64)? / taken as u64)
    });
    match in_a_word {
        Some(ways) => ways.into(),
        None => &product(0..r, |taken| n - taken) / product(0..r, |taken| taken + 1),
    }
}

/// The number of arrangements of `counts[v]` copies of each value v: n! / (c₁!·c₂!·…).
pub fn multinomial(counts: &[usize]) -> Rank {
    let copies: Vec<usize> = counts.iter().flat_map(|&count| 1..=count).collect();
    &product(0..copies.len(), |item| item + 1) / product(0..copies.len(), |item| copies[item])
}
