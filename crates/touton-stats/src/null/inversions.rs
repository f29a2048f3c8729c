//! Kendall's S when one variable has no ties, from the inversions in the orders of the other.
//!
//! Their generating function is the q-multinomial coefficient (MacMahon). That is built one item at a
//! time: the j-th copy of a value, as item n in all, multiplies it by (1 − qⁿ) / (1 − qʲ). For the
//! multiset {a, a, b} it is (1 − q³) / (1 − q) = 1 + q + q², one term for each of aab, aba and baa.
//! The recurrence subtracts, which would lose small tails in floats, so it uses exact integers.

use num_bigint::BigUint;
use num_traits::{One, Zero};
use touton_order::limits::Cost;

use crate::error::Result;
use crate::run::{Run, report};
use crate::tails::{Cutoffs, Tails};

const SECONDS_PER_OPERATION: f64 = 8e-9;
const SECONDS_PER_WORD: f64 = 0.6e-9;

/// `copies` are those of each value. S is the `pairs` of unequal items less twice the inversions.
pub(super) fn tails(copies: &[usize], pairs: i128, cutoffs: Cutoffs, run: &Run) -> Result<Tails> {
    let mut copies = copies.to_vec();
    copies.sort_unstable();
    // The copies of the first value multiply by 1, so the most common value goes first.
    let first = copies.pop().unwrap_or(0);
    let factors: usize = copies.iter().sum();
    let numbered = || copies.iter().flat_map(|&copies| 1..=copies).zip(first + 1..);

    // The distribution is symmetric, so each tail is the orders with at most some inversions, and
    // only the lower half is needed.
    let limits = [pairs + cutoffs.lower, pairs - cutoffs.upper].map(|twice| twice >> 1);
    let terms = limits.map(|it| it.min(pairs - it - 1)).into_iter().fold(0, i128::max) + 1;
    let bits: f64 = numbered().map(|(copy, item)| (item as f64 / copy as f64).log2()).sum();
    let (words, operations) = (bits / 64.0 + 1.0, 2.0 * factors as f64 * terms as f64);
    let workers = run.admit(Cost {
        // On average, the numbers have half of their final length.
        seconds: operations * (SECONDS_PER_OPERATION + words / 2.0 * SECONDS_PER_WORD),
        bytes: terms as f64 * (12.0 * words + 48.0),
    })?;

    let (mut counts, mut total) = (vec![BigUint::one()], BigUint::one());
    for (copy, item) in numbered() {
        counts.resize((counts.len() + item - copy).min(terms as usize), BigUint::zero());
        for degree in copy..counts.len() {
            let (lower, upper) = counts.split_at_mut(degree);
            upper[0] += &lower[degree - copy];
        }
        // Dividing first keeps every coefficient from going below 0.
        for degree in (item..counts.len()).rev() {
            let (lower, upper) = counts.split_at_mut(degree);
            upper[0] -= &lower[degree - item];
        }
        total = total * item / copy;
        report(workers, item - first, factors)?;
    }
    let at_most = |limit: i128| counts.iter().take((limit + 1).max(0) as usize).sum::<BigUint>();
    let [lower, upper] = limits.map(|limit| match pairs - limit - 1 {
        mirrored if mirrored < limit => &total - at_most(mirrored),
        _ => at_most(limit),
    });
    Ok(Tails::from_counts(lower, upper, total))
}
