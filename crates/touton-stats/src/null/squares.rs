//! The statistic Q = Σ Sᵢ² / nᵢ, where group i has nᵢ values with sum Sᵢ. F, H and Friedman's
//! chi-square all rise with it, because the total and the sum of squares never change.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{FromPrimitive, One};

use crate::data::rounding_error;
use crate::tails::Membership;

/// Compares Q with its observed value. Floats decide the clear cases, and exact integers the rest.
pub(super) struct SumOfSquares {
    /// The sum that each group has on average. Floats are compared about it, which changes Q only
    /// by a constant.
    expected: Vec<f64>,
    reciprocals: Vec<f64>,
    /// A centred Q below this is surely not in the upper tail.
    pub surely_below: f64,
    /// A centred Q above this surely is.
    pub surely_above: f64,
    /// The least common multiple of the sizes, divided by each.
    weights: Vec<BigInt>,
    /// The least Q in the upper tail, times that multiple.
    cutoff: BigInt,
}

impl SumOfSquares {
    /// Each of the observed sums may be off by `tolerance`. No sum, nor any part of one, has a
    /// magnitude above `largest_sum`.
    pub fn new(sizes: &[usize], observed: &[i128], tolerance: i128, largest_sum: i128) -> Self {
        let mean = observed.iter().sum::<i128>() as f64 / sizes.iter().sum::<usize>() as f64;
        let expected: Vec<_> = sizes.iter().map(|&size| mean * size as f64).collect();
        let reciprocals: Vec<_> = sizes.iter().map(|&size| 1.0 / size as f64).collect();
        let deviations = observed.iter().zip(&expected).map(|(&sum, it)| (sum as f64 - it).abs());
        let terms = deviations.zip(&reciprocals);
        let centred: f64 = terms.clone().map(|(it, reciprocal)| it * it * reciprocal).sum();

        // √Q is a norm of the deviations, so an error in each moves it by at most the errors' norm.
        let norm_of = |error: f64| error * reciprocals.iter().sum::<f64>().sqrt();
        let least_root = (centred.sqrt() - norm_of(tolerance as f64)).max(0.0);
        let slack = norm_of(tolerance as f64).min(centred.sqrt()) * (centred.sqrt() + least_root);
        let margin = norm_of(rounding_error(8 + sizes.len(), largest_sum as f64));

        let multiple = sizes.iter().fold(BigInt::one(), |all, &size| all.lcm(&size.into()));
        let weights: Vec<_> = sizes.iter().map(|&size| &multiple / size).collect();
        let mut cutoff = weighted_squares(observed, &weights);
        if tolerance > 0 {
            cutoff -= BigInt::from_f64(slack.ceil()).unwrap_or_default() * multiple;
        }
        let surely_below = (least_root - margin).max(0.0).powi(2);
        let surely_above = (least_root + margin).powi(2);
        Self { expected, reciprocals, surely_below, surely_above, weights, cutoff }
    }

    /// How far a sum of a group is from its average.
    #[inline]
    pub fn deviation(&self, group: usize, sum: i128) -> f64 {
        to_float(sum) - self.expected[group]
    }

    /// What a group adds to the centred Q.
    #[inline]
    pub fn term(&self, group: usize, deviation: f64) -> f64 {
        deviation * deviation * self.reciprocals[group]
    }

    /// Whether these sums give a Q that is at least the observed one.
    pub fn is_extreme(&self, sums: &[i128]) -> bool {
        let term = |(group, &sum)| self.term(group, self.deviation(group, sum));
        let centred: f64 = sums.iter().enumerate().map(term).sum();
        centred > self.surely_above
            || centred >= self.surely_below && weighted_squares(sums, &self.weights) >= self.cutoff
    }

    pub fn tails_of(&self, sums: &[i128]) -> Membership {
        Membership { in_lower: false, in_upper: self.is_extreme(sums) }
    }
}

fn weighted_squares(sums: &[i128], weights: &[BigInt]) -> BigInt {
    sums.iter().zip(weights).map(|(&sum, weight)| weight * sum * sum).sum()
}

/// Converting an `i64` is one instruction, and converting an `i128` is a call.
#[inline]
pub(super) fn to_float(sum: i128) -> f64 {
    #[cold]
    #[inline(never)]
    fn wide(sum: i128) -> f64 {
        sum as f64
    }
    i64::try_from(sum).map_or_else(|_| wide(sum), |narrow| narrow as f64)
}
