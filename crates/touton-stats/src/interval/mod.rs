//! Estimates of a shift, and confidence intervals that invert the tests.

mod means;
mod ranks;

use num_bigint::BigUint;
use num_traits::{Pow, ToPrimitive};
use touton_order::Rank;

use crate::context::Context;
use crate::data::Data;
use crate::error::{Fault, Result};
use crate::sampling::Sampling;
use crate::{Alternative, Interval, Test};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LocationTest {
    TwoSample,
    Paired,
    MannWhitney,
    Wilcoxon,
}

/// A test of location that has been run, with its checked data.
#[derive(Clone)]
pub(crate) struct LocationData {
    pub test: LocationTest,
    /// The values of x followed by those of y, or the differences of pairs.
    pub data: Data,
    pub x_len: usize,
    pub alternative: Alternative,
    pub sampling: Option<Sampling>,
    pub max_memory: u64,
}

/// One end of an interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Endpoint {
    Low,
    High,
}

impl Endpoint {
    fn unbounded(self) -> f64 {
        if self == Self::Low { f64::NEG_INFINITY } else { f64::INFINITY }
    }
}

impl LocationData {
    fn is_paired(&self) -> bool {
        matches!(self.test, LocationTest::Paired | LocationTest::Wilcoxon)
    }

    fn uses_ranks(&self) -> bool {
        matches!(self.test, LocationTest::MannWhitney | LocationTest::Wilcoxon)
    }

    pub fn estimate(&self, statistic: f64, runner: &Test) -> Result<f64> {
        match self.uses_ranks() {
            true => ranks::hodges_lehmann(self, &runner.limits),
            false => Ok(statistic),
        }
    }

    pub fn interval(&self, level: f64, runner: &Test) -> Result<Interval> {
        let ends: &[Endpoint] = match self.alternative {
            Alternative::TwoSided => &[Endpoint::Low, Endpoint::High],
            Alternative::Greater => &[Endpoint::Low],
            Alternative::Less => &[Endpoint::High],
        };
        let alpha = Significance::new(level, ends.len())?;
        let limits = runner.limits.silent().max_memory(self.max_memory);
        let context = Context::new(limits, runner.seconds, &|| Ok(Rank::ZERO));
        let found = match self.uses_ranks() {
            true => ranks::ends(self, ends, &alpha, &context)?,
            false => means::ends(self, ends, &alpha, &context)?,
        };
        let end =
            |end| ends.iter().position(|&it| it == end).map_or(end.unbounded(), |at| found[at]);
        // Each end is a mean of differences, and a shift within their tolerance of it gives a tie.
        let error = self.data.tolerance * if self.is_paired() { 1.0 } else { 2.0 };
        Ok(Interval { low: end(Endpoint::Low) - error, high: end(Endpoint::High) + error })
    }
}

/// The level at which each one-sided test rejects, as an exact fraction. A float would not do, as
/// 1 − 0.9 is just below a tenth, and p-values of exactly a twentieth are common.
struct Significance {
    numerator: BigUint,
    denominator: BigUint,
    float: f64,
}

impl Significance {
    fn new(level: f64, sides: usize) -> Result<Self> {
        if !(level > 0.0 && level < 1.0) {
            return Err(Fault::Level.error());
        }
        // A float prints as the shortest decimal that gives it back, with no exponent.
        let text = level.to_string();
        let digits = &text["0.".len()..];
        let one = BigUint::from(10_u8).pow(digits.len());
        let numerator = &one - digits.parse::<BigUint>().map_err(|_| Fault::Level.error())?;
        Ok(Self { numerator, denominator: one * sides, float: (1.0 - level) / sides as f64 })
    }

    /// The most rearrangements that a tail may hold, out of `total`, for the test to reject.
    fn critical_count(&self, total: f64) -> f64 {
        const LARGEST_EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
        if total > LARGEST_EXACT {
            return self.float * total;
        }
        (&self.numerator * total as u64 / &self.denominator).to_f64().unwrap_or(0.0)
    }

    fn rejects(&self, tail: f64, total: f64) -> bool {
        tail <= self.critical_count(total)
    }
}

/// The least integer in `low + 1..=high` at which `holds` is true. It must be true at `high`, and stay
/// true from the first integer at which it is.
fn bisect(mut low: i128, mut high: i128, holds: impl Fn(i128) -> Result<bool>) -> Result<i128> {
    while high - low > 1 {
        let middle = low.midpoint(high);
        *(if holds(middle)? { &mut high } else { &mut low }) = middle;
    }
    Ok(high)
}
