//! The counts of consecutive sums, which are the tables of the dynamic programs.

use std::ops::Range;

use crate::context::Context;
use crate::error::{Result, with_capacity};
use crate::tails::{Cutoffs, Tails};

/// The time to add one count to another.
pub(super) const SECONDS_PER_ADDITION: f64 = 0.5e-9;
/// The time to read a count in one call of [`WaysAtCutoff::of`].
pub(crate) const SECONDS_PER_READ: f64 = 2e-9;

/// A band is scaled down by 2^`RESCALE_BITS` when its total passes 2^`MOST_BITS`. The product of two
/// totals then never overflows, and a count that is 10⁻³⁰⁰ of its total never vanishes.
const MOST_BITS: i32 = 450;
const RESCALE_BITS: i32 = 300;

/// The number of ways to make each sum in a range.
#[derive(Clone, Debug)]
pub(crate) struct Band {
    least_sum: i128,
    /// The true counts are these times 2^`exponent`.
    counts: Vec<f64>,
    exponent: i32,
    total: f64,
}

impl Band {
    /// The one way to pick nothing.
    pub fn of_empty_set() -> Self {
        Self { least_sum: 0, counts: vec![1.0], exponent: 0, total: 1.0 }
    }

    /// A band with no counts yet, and with room for `width` sums from the least.
    pub fn with_capacity(least_sum: i128, width: usize) -> Result<Self> {
        Ok(Self { least_sum, counts: with_capacity(width)?, exponent: 0, total: 0.0 })
    }

    pub fn sums(&self) -> Range<i128> {
        self.least_sum..self.least_sum + self.counts.len() as i128
    }

    /// Adds `ways` times the counts of `other`, with `increment` added to each of its sums. None may
    /// then be below this band's least sum.
    pub fn add(&mut self, other: &Self, increment: i128, ways: f64) {
        let shift = (other.least_sum + increment - self.least_sum) as usize;
        self.add_shifted(other, shift, libm::scalbn(ways, other.exponent - self.exponent));
        self.rescale();
    }

    fn add_shifted(&mut self, other: &Self, shift: usize, factor: f64) {
        self.counts.resize(self.counts.len().max(shift + other.counts.len()), 0.0);
        for (count, other) in self.counts[shift..].iter_mut().zip(&other.counts) {
            *count += factor * other;
        }
        self.total += factor * other.total;
    }

    fn rescale(&mut self) {
        while self.total > libm::scalbn(1.0, MOST_BITS) {
            let factor = libm::scalbn(1.0, -RESCALE_BITS);
            self.counts.iter_mut().for_each(|count| *count *= factor);
            self.total *= factor;
            self.exponent += RESCALE_BITS;
        }
    }

    /// Becomes the distribution of the sum of two independent sums. `sparse` may be mostly zeros.
    pub fn set_to_convolution(
        &mut self,
        dense: &Self,
        sparse: &Self,
        context: &Context,
    ) -> Result<()> {
        self.counts.clear();
        self.counts.extend(dense.counts.iter().map(|count| count * sparse.counts[0]));
        self.total = dense.total * sparse.counts[0];
        self.least_sum = dense.least_sum + sparse.least_sum;
        self.exponent = dense.exponent + sparse.exponent;
        for (shift, &count) in sparse.counts.iter().enumerate().skip(1) {
            if count > 0.0 {
                context.check()?;
                self.add_shifted(dense, shift, count);
            }
        }
        self.rescale();
        Ok(())
    }
}

/// The ways to make a sum that is at most some cutoff, and the ways to make a greater one.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct WaysAtCutoff {
    pub at_most: f64,
    pub above: f64,
}

/// Every way to take one subset from each of two bands, with a cutoff for the sum of both.
pub(crate) struct Pairing<'a> {
    pub left: &'a Band,
    pub right: &'a Band,
    pub cutoff: i128,
}

impl WaysAtCutoff {
    /// Adds up some pairings. The scale of the result depends only on their bands.
    pub fn of<'a>(
        pairings: impl Iterator<Item = Pairing<'a>> + Clone,
        context: &Context,
    ) -> Result<Self> {
        let exponent = |pairing: &Pairing| pairing.left.exponent + pairing.right.exponent;
        let largest = pairings.clone().map(|pairing| exponent(&pairing)).max().unwrap_or(0);
        let mut split = Self::default();
        for pairing in pairings {
            context.check()?;
            let (left, right) = (&pairing.left.counts, &pairing.right.counts);
            let places = (left.len() + right.len() - 1) as i128;
            let first_above = pairing.cutoff + 1 - pairing.left.least_sum - pairing.right.least_sum;
            let lower_places = first_above.clamp(0, places) as usize;
            // Each side is summed from its own end, as a difference would lose a small tail.
            let at_most = leading_sum(left.iter(), right.iter(), lower_places);
            let above =
                leading_sum(left.iter().rev(), right.iter().rev(), places as usize - lower_places);
            split.at_most += libm::scalbn(at_most, exponent(&pairing) - largest);
            split.above += libm::scalbn(above, exponent(&pairing) - largest);
        }
        Ok(split)
    }

    /// The tails of a distribution, given a way to split it at any cutoff.
    pub fn tails(cutoffs: Cutoffs, split: impl Fn(i128) -> Result<Self>) -> Result<Tails> {
        let (lower, upper) = (split(cutoffs.lower)?, split(cutoffs.upper - 1)?);
        // The totals of the two splits may round apart. A tail that holds everything must still give
        // exactly 1.
        let total = lower.total();
        let upper = if upper.at_most == 0.0 { total } else { upper.above };
        Ok(Tails { lower: lower.at_most, upper, total })
    }

    pub fn total(self) -> f64 {
        self.at_most + self.above
    }
}

/// The sum of `left[i] * right[j]` over all i + j < `places`.
fn leading_sum<'a>(
    left: impl DoubleEndedIterator<Item = &'a f64> + ExactSizeIterator,
    mut right: impl Iterator<Item = &'a f64>,
    places: usize,
) -> f64 {
    let left = left.take(places);
    let mut cumulative: f64 = right.by_ref().take(places - left.len()).sum();
    let mut sum = 0.0;
    for count in left.rev() {
        cumulative += right.next().unwrap_or(&0.0);
        sum += count * cumulative;
    }
    sum
}
