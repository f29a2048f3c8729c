//! The rounding errors that some floats may have, judged from their bits and their spread.

use alloc::vec::Vec;

use num_integer::Integer;

use crate::decimal::Decimal;
use crate::value::{Precision, Value, binary_parts};

/// The share of the spread by which a doubt blurs every value.
const BLUR: f64 = 1e-9;
/// Errors above this share of the spread would tie sums by chance, so they are cut to it.
const MOST_ERROR: f64 = 1.0 / (1 << 23) as f64;
/// The same, for data in which ties are likely because some of its values tie.
const MOST_ERROR_WITH_TIES: f64 = 1.0 / (1 << 18) as f64;

/// A value, or the difference of two.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub float: f64,
    pub ulp: f64,
    /// Twice the last set bit. Subtraction and widening leave trailing zeros, so this bounds the
    /// error that the operands passed on. It is the ulp for a short decimal.
    pub grain: f64,
    /// Whether it prints as a short decimal.
    pub is_short: bool,
    /// Whether it has so few bits, as 0.75 does, that it has never been rounded.
    pub is_plain: bool,
}

impl Point {
    pub fn of(value: Value) -> Self {
        let (float, ulp) = (value.float, value.ulp());
        // One f32 in ten prints with six digits by chance.
        let is_chance = |it: &Decimal| {
            value.precision == Some(Precision::Single)
                && it.exponent < 0
                && it.digits.abs() >= 10_000
        };
        let is_short =
            Decimal::typed(value).is_some_and(|it| it.is_short(value) && !is_chance(&it));
        let (mantissa, exponent) = binary_parts(float);
        let zeros = mantissa.trailing_zeros();
        let grain = if is_short { ulp } else { libm::scalbn(2.0, exponent + zeros as i32) };
        let ulp = if float == 0.0 { 0.0 } else { ulp };
        Self { float, ulp, grain, is_short, is_plain: zeros >= 46 }
    }

    /// A small odd factor that the values share comes from a change of units, such as × 100, which
    /// scaled their errors too.
    pub fn of_all(values: &[Value]) -> Vec<Self> {
        let mut points = Vec::from_iter(values.iter().map(|&value| Self::of(value)));
        let mut mantissas =
            points.iter().filter(|it| !it.is_short).map(|it| binary_parts(it.float).0);
        let divisor = mantissas.try_fold(0, |all, it| {
            Some((it >> it.trailing_zeros()).gcd(&all)).filter(|&it| it > 1)
        });
        if let Some(divisor @ ..10_000) = divisor {
            points.iter_mut().filter(|it| !it.is_short).for_each(|it| it.grain *= divisor as f64);
        }
        points
    }

    pub fn of_difference(x: Value, y: Value) -> Self {
        let (a, b) = (Self::of(x), Self::of(y));
        let (float, ulp, grain) = (x.minus(y, 1.0), a.ulp + b.ulp, a.grain + b.grain);
        Self { float, ulp, grain, is_short: false, is_plain: a.is_plain && b.is_plain }
    }
}

pub(crate) struct Sample {
    pub points: Vec<Point>,
    /// The distinct points, in ascending order.
    pub distinct: Vec<Point>,
    /// The median grain of those that are not short.
    pub usual_grain: f64,
    /// 0 if that has a meaning, and otherwise the median.
    pub centre: f64,
    /// The upper quartile of the distances from the centre, which an outlier does not change.
    pub spread: f64,
    /// Whether the values are 64-bit floats.
    pub is_double: bool,
    is_signed: bool,
}

impl Sample {
    /// There must be a point. `is_signed` says that 0 has a meaning.
    pub fn new(points: Vec<Point>, is_signed: bool, is_double: bool) -> Self {
        let mut distinct = points.clone();
        distinct
            .sort_unstable_by(|a, b| a.float.total_cmp(&b.float).then(b.grain.total_cmp(&a.grain)));
        distinct.dedup_by_key(|point| point.float);
        let computed = distinct.iter().filter(|point| !point.is_short);
        let usual_grain = quantile(computed.map(|point| point.grain), 2);
        let centre = if is_signed { 0.0 } else { distinct[distinct.len() / 2].float };
        let spread = quantile(distinct.iter().map(|it| (it.float - centre).abs().min(f64::MAX)), 3);
        Self { points, distinct, usual_grain, centre, spread, is_double, is_signed }
    }

    /// The same points, now that they are known to be these multiples of a step that is a power of
    /// two, scaled. Scaling hid their trailing zeros, and the multiples show them again.
    pub fn with_grains(&self, multiples: &[i128], step: f64) -> Self {
        let point = |(&point, &multiple): (&Point, &i128)| {
            let grain = 2.0 * step * (multiple & -multiple) as f64;
            if multiple == 0 { point } else { Point { grain, is_short: false, ..point } }
        };
        let points = self.points.iter().zip(multiples).map(point).collect();
        Self::new(points, self.is_signed, self.is_double)
    }

    /// The error of each point in the best reading, and in the blurred one.
    pub fn errors(&self, has_grains: bool) -> [Vec<f64>; 2] {
        let has_one_sign =
            self.distinct[0].float * self.distinct[self.distinct.len() - 1].float >= 0.0;
        // Grains that are as large as this are the steps of data in fixed point, and not errors.
        let has_grains = has_grains && self.usual_grain < self.spread / 32.0;
        let blurred = |point: &Point| {
            // Tiny values of one sign, such as p-values, are told apart by their ratios.
            let size = if has_one_sign { self.spread.min(point.float.abs()) } else { self.spread };
            let has_lost_bits = has_grains && point.grain.max(self.usual_grain) > 4.0 * point.ulp;
            let lost = if has_lost_bits { point.grain.min(8.0 * self.usual_grain) } else { 0.0 };
            (BLUR * size).max(lost).max(point.ulp)
        };
        let mut blurs: Vec<_> = self.points.iter().map(blurred).collect();
        let mut most = MOST_ERROR * self.spread;
        if blurs.iter().any(|&blur| blur > most)
            && has_ties(self.points.iter().map(|it| it.float), &blurs, self.is_signed)
        {
            most = MOST_ERROR_WITH_TIES * self.spread;
        } else {
            blurs.iter_mut().for_each(|blur| *blur = blur.min(most));
        }
        let best = |it: &Point| if it.is_plain { 0.0 } else { it.ulp.min(most) };
        [self.points.iter().map(best).collect(), blurs]
    }
}

/// Whether more neighbours are within their errors of each other than a continuous distribution
/// would give once in a thousand times. That number is Poisson distributed.
pub(crate) fn has_ties(floats: impl Iterator<Item = f64>, errors: &[f64], is_signed: bool) -> bool {
    let floats = floats.map(|it| if is_signed { it.abs() } else { it });
    let mut sorted: Vec<_> = floats.zip(errors.iter().copied()).collect();
    sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let is_tie = |it: &&[(f64, f64)]| it[1].0 - it[0].0 <= it[0].1 + it[1].1;
    let ties = sorted.windows(2).filter(is_tie).count()
        + usize::from(is_signed && sorted[0].0 <= sorted[0].1);
    let (len, error) = (sorted.len(), quantile(errors.iter().copied(), 2));
    // The density is about 1 / (2 × the interquartile range).
    let width = sorted[len * 3 / 4].0 - sorted[len / 4].0;
    let expected = (len * len) as f64 * error / width;
    let log_chance =
        (1..=ties).map(|count| libm::log(expected / count as f64)).sum::<f64>() - expected;
    width <= 2.0 * error || ties as f64 > expected && log_chance < libm::log(1e-3)
}

/// The value that is this many quarters of the way through the sorted ones, or 0 if there are none.
pub fn quantile(floats: impl Iterator<Item = f64>, quarters: usize) -> f64 {
    let mut all = Vec::with_capacity(floats.size_hint().1.unwrap_or(0));
    all.extend(floats);
    match all.len() {
        0 => 0.0,
        len => *all.select_nth_unstable_by(len * quarters / 4, f64::total_cmp).1,
    }
}
