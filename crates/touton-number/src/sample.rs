//! The rounding errors that some floats may have, judged from their bits and their spread.

use alloc::vec::Vec;

use crate::decimal::Decimal;
use crate::reading::binary_parts;
use crate::value::{Precision, Value};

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
    /// The decimal, if it is short.
    pub short: Option<Decimal>,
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
        let short = Decimal::typed(value).filter(|it| it.is_short(value) && !is_chance(it));
        let (mantissa, exponent) = binary_parts(float);
        let grain = match short {
            Some(_) => ulp,
            None => libm::scalbn(2.0, exponent + mantissa.trailing_zeros() as i32),
        };
        Self { float, ulp: if float == 0.0 { 0.0 } else { ulp }, grain, short }
    }

    pub fn of_difference(x: Value, y: Value) -> Self {
        let (a, b) = (Self::of(x), Self::of(y));
        Self { float: x.minus(y, 1.0), ulp: a.ulp + b.ulp, grain: a.grain + b.grain, short: None }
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
        let computed = distinct.iter().filter(|point| point.short.is_none());
        let usual_grain = quantile(computed.map(|point| point.grain), 2);
        let centre = if is_signed { 0.0 } else { distinct[distinct.len() / 2].float };
        let spread = quantile(distinct.iter().map(|it| (it.float - centre).abs().min(f64::MAX)), 3);
        Self { points, distinct, usual_grain, centre, spread, is_double, is_signed }
    }

    /// The error of each point in the best reading, and in the blurred one.
    pub fn errors(&self, has_grains: bool) -> [Vec<f64>; 2] {
        let has_one_sign =
            self.distinct[0].float * self.distinct[self.distinct.len() - 1].float >= 0.0;
        let blurred = |point: &Point| {
            // Tiny values of one sign, such as p-values, are told apart by their ratios.
            let size = if has_one_sign { self.spread.min(point.float.abs()) } else { self.spread };
            let has_lost_bits = has_grains && point.grain.max(self.usual_grain) > 4.0 * point.ulp;
            let lost = if has_lost_bits { point.grain.min(8.0 * self.usual_grain) } else { 0.0 };
            (BLUR * size).max(lost).max(point.ulp)
        };
        let mut blurs: Vec<_> = self.points.iter().map(blurred).collect();
        let mut most = MOST_ERROR * self.spread;
        if blurs.iter().any(|&blur| blur > most) && self.has_ties(&blurs) {
            most = MOST_ERROR_WITH_TIES * self.spread;
        } else {
            blurs.iter_mut().for_each(|blur| *blur = blur.min(most));
        }
        [self.points.iter().map(|point| point.ulp.min(most)).collect(), blurs]
    }

    /// Whether more neighbours are within their errors of each other than a continuous distribution
    /// would give once in a thousand times. That number is Poisson distributed.
    fn has_ties(&self, errors: &[f64]) -> bool {
        let floats =
            self.points.iter().map(|it| if self.is_signed { it.float.abs() } else { it.float });
        let mut sorted: Vec<_> = floats.zip(errors.iter().copied()).collect();
        sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let ties = sorted.windows(2).filter(|it| it[1].0 - it[0].0 <= it[0].1 + it[1].1).count();
        let density = errors.len() as f64 / (2.0 * self.spread);
        let expected = 2.0 * quantile(errors.iter().copied(), 2) * density * errors.len() as f64;
        (1..=ties).map(|count| libm::log(expected / count as f64)).sum::<f64>() < libm::log(1e-3)
    }
}

/// The value that is this many quarters of the way through the sorted ones, or 0 if there are none.
pub(crate) fn quantile(floats: impl Iterator<Item = f64>, quarters: usize) -> f64 {
    let mut floats: Vec<_> = floats.collect();
    match floats.len() {
        0 => 0.0,
        len => *floats.select_nth_unstable_by(len * quarters / 4, f64::total_cmp).1,
    }
}
