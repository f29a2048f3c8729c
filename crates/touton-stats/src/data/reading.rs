//! Finite data as integer scores, with the tolerance within which their sums tie.

use super::decimal::{DecimalStep, Decimals};
use super::ranks::ordered_bits;
use super::value::{Value, power_of_two_below};
use crate::context::Context;
use crate::error::Result;

/// However coarse the inputs' type is, its ulps make sums tie only within this share of the data's
/// typical spread. Without the cap, one huge `f32` would make everything tie.
pub(super) const SPREAD_CAP: f64 = 0.01;
/// The magnitudes of floats in fixed point add up to less than 2 to this power, so their sums fit
/// an `i64`.
const SUM_BITS: i32 = 60;
/// If that would leave the typical spread with fewer than `SPREAD_BITS`, sums take this many.
const WIDE_SUM_BITS: i32 = 110;
const SPREAD_BITS: i32 = 24;
/// A spread with no more significant bits than this may be only rounding noise.
const NOISE_BITS: u32 = 8;

/// Integers that stand for the data.
#[derive(Clone, Debug)]
pub(crate) struct Scores {
    pub values: Vec<i128>,
    pub step: DecimalStep,
    /// Two sums tie if they differ by at most this. It is 0 for decimals and ranks.
    pub tolerance: i128,
}

impl Scores {
    pub fn exact(values: Vec<i128>) -> Self {
        Self { values, step: DecimalStep::PowerOfTen(0), tolerance: 0 }
    }
}

/// Data less its median, or the differences of pairs. Either way a large offset is gone, and adds
/// no rounding error.
pub(crate) struct Reading {
    /// The data as floats, divided by `scale`. Statistics are reported from these.
    pub floats: Vec<f64>,
    /// A power of two that keeps products from overflowing or vanishing. It is 1 for all but extreme
    /// data.
    pub scale: f64,
    /// The same data exactly, if it is decimals.
    pub decimals: Option<Decimals>,
    /// How far each of `floats` may be from what was meant, if the data is not decimals.
    uncertainty: f64,
    /// The typical spread of `floats`, if the data is not decimals.
    spread: f64,
    is_paired: bool,
}

impl Reading {
    /// Reads values that share one step. The spread is the median absolute deviation of the distinct
    /// values.
    pub fn centred(values: &[Value], context: &Context) -> Result<Self> {
        let scale = safe_scale(values);
        let by_value = |&at: &usize| (ordered_bits(values[at].float), values[at].remainder);
        let mut indices: Vec<_> = (0..values.len()).collect();
        let median_at = *indices.select_nth_unstable_by_key(values.len() / 2, by_value).1;
        let floats: Vec<_> = values.iter().map(|it| it.minus(values[median_at], scale)).collect();

        let mut decimals = Decimals::read(values, context)?;
        let mut spread = 0.0;
        if let Some(Decimals { multiples, .. }) = &mut decimals {
            let median = multiples[median_at];
            multiples.iter_mut().for_each(|multiple| *multiple -= median);
        } else {
            let mut distinct = floats.clone();
            context.sort_by_key(&mut distinct, &|&float| ordered_bits(float))?;
            distinct.dedup();
            let centre = distinct[distinct.len() / 2];
            spread = median(distinct.iter().map(|float| (float - centre).abs()).collect());
        }
        let uncertainty = half_ulp(values) / scale;
        Ok(Self { floats, scale, decimals, uncertainty, spread, is_paired: false })
    }

    /// Reads pairs, and then subtracts. The spread is the median magnitude of the differences that
    /// are not 0.
    pub fn differences(x: &[Value], y: &[Value], context: &Context) -> Result<Self> {
        let both = [x, y].concat();
        let scale = safe_scale(&both);
        let floats: Vec<_> = x.iter().zip(y).map(|(x, &y)| x.minus(y, scale)).collect();

        let decimals = Decimals::read(&both, context)?.map(|Decimals { multiples, step }| {
            let (x, y) = multiples.split_at(x.len());
            Decimals { multiples: x.iter().zip(y).map(|(x, y)| x - y).collect(), step }
        });
        context.check()?;
        let spread = if decimals.is_some() { 0.0 } else { median_nonzero_magnitude(&floats) };
        let uncertainty = half_ulp(x) / scale + half_ulp(y) / scale;
        Ok(Self { floats, scale, decimals, uncertainty, spread, is_paired: true })
    }

    /// Scores for a statistic that adds up to `summands` of the values.
    pub fn scores(&self, summands: usize) -> Scores {
        // Beside a huge outlier, the other values need more bits to stay apart.
        let range = libm::frexp(l1_norm(&self.floats)).1 - libm::frexp(self.spread).1;
        let bits = if self.has_real_spread() { range + SPREAD_BITS } else { 0 };
        self.scores_within(summands, if bits > SUM_BITS { WIDE_SUM_BITS } else { SUM_BITS })
    }

    /// Whether the spread is more than rounding noise, which is a few ulps and so has few bits set.
    fn has_real_spread(&self) -> bool {
        self.spread.to_bits().trailing_zeros() < f64::MANTISSA_DIGITS - NOISE_BITS
    }

    /// As [`scores`](Self::scores), where the magnitudes of floats add up to less than 2^`bits`.
    pub fn scores_within(&self, summands: usize, bits: i32) -> Scores {
        if let Some(Decimals { multiples, step }) = self.decimals.clone() {
            return Scores { values: multiples, step, tolerance: 0 };
        }
        let norm = l1_norm(&self.floats);
        // Two sums differ by the values that only one of them has.
        let differing = if self.is_paired { summands } else { 2 * summands };
        let from_inputs = (differing as f64 * self.uncertainty).min(SPREAD_CAP * self.spread);
        let magnitude = norm.min(summands as f64 * largest(&self.floats));
        let mut tolerance = from_inputs + rounding_error(summands, magnitude);
        if self.has_real_spread() {
            tolerance = tolerance.min(SPREAD_CAP * self.spread);
        }

        let exponent = libm::frexp(norm).1 - bits;
        let fixed = |float: f64| match libm::scalbn(float, -exponent).round() {
            // Converting to 64 bits is much quicker.
            rounded if rounded.abs() < i64::MAX as f64 => i128::from(rounded as i64),
            rounded => rounded as i128,
        };
        Scores {
            values: self.floats.iter().map(|&float| fixed(float)).collect(),
            step: DecimalStep::PowerOfTwo(exponent + libm::ilogb(self.scale)),
            // Rounding to fixed point moves each value by up to a half.
            tolerance: fixed(tolerance) + summands as i128,
        }
    }

    /// The data as it was read, up to a factor. Decimals become their multiples of the step, so values
    /// that tie on paper are equal.
    pub fn approximation(&self) -> Approximation {
        let Some(decimals) = &self.decimals else {
            let Self { uncertainty, spread, .. } = *self;
            return Approximation { floats: self.floats.clone(), uncertainty, spread };
        };
        let floats: Vec<_> = decimals.multiples.iter().map(|&multiple| multiple as f64).collect();
        Approximation { spread: median_nonzero_magnitude(&floats), floats, uncertainty: 0.0 }
    }
}

/// Centred data as floats, for arithmetic that cannot be exact.
pub(crate) struct Approximation {
    pub floats: Vec<f64>,
    uncertainty: f64,
    spread: f64,
}

impl Approximation {
    /// How far apart two sums may be and still tie, if each summand is the product of a value of
    /// `self` and one of `other`.
    pub fn product_tolerance(&self, other: &Self) -> f64 {
        let (norm, other_norm) = (l1_norm(&self.floats), l1_norm(&other.floats));
        let from_inputs = 2.0 * (self.uncertainty * other_norm + other.uncertainty * norm);
        from_inputs.min(SPREAD_CAP * self.spread * other.spread)
            + rounding_error(self.floats.len(), norm * largest(&other.floats))
    }
}

/// A bound on the rounding error of a float sum of `summands` numbers or products, whose magnitudes
/// add up to at most `magnitude`.
pub(crate) fn rounding_error(summands: usize, magnitude: f64) -> f64 {
    (summands + 2) as f64 * f64::EPSILON * magnitude
}

pub(crate) fn largest(floats: &[f64]) -> f64 {
    floats.iter().fold(0.0, |largest, float| float.abs().max(largest))
}

fn l1_norm(floats: &[f64]) -> f64 {
    floats.iter().map(|float| float.abs()).sum()
}

pub(crate) fn mean(floats: &[f64]) -> f64 {
    floats.iter().sum::<f64>() / floats.len() as f64
}

/// The median, or the greater of the two middle values, or 0 if there are none.
pub(crate) fn median(mut floats: Vec<f64>) -> f64 {
    match floats.len() {
        0 => 0.0,
        len => *floats.select_nth_unstable_by(len / 2, f64::total_cmp).1,
    }
}

/// It leaves out infinities too.
pub(super) fn median_nonzero_magnitude(floats: &[f64]) -> f64 {
    median(floats.iter().map(|it| it.abs()).filter(|it| *it > 0.0 && it.is_finite()).collect())
}

/// Half the largest ulp of the finite values, or 0 if they are all exact integers.
pub(super) fn half_ulp(values: &[Value]) -> f64 {
    let finite = || values.iter().filter(|value| value.float.is_finite());
    if finite().all(|value| value.exact_integer().is_some()) {
        return 0.0;
    }
    finite().fold(0.0, |largest, value| value.ulp().max(largest)) / 2.0
}

fn safe_scale(values: &[Value]) -> f64 {
    let largest = values.iter().fold(0.0, |largest, value| value.float.abs().max(largest));
    if largest == 0.0 || (1e-50..1e50).contains(&largest) {
        return 1.0;
    }
    power_of_two_below(largest).max(f64::MIN_POSITIVE)
}
