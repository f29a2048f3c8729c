//! Estimates of a shift, and confidence intervals that invert the tests.

mod inversion;
mod means;
mod ranks;

use inversion::Inversion;
use touton_number::{Decimal, Number, Ratio};
use touton_order::Rank;

use crate::checks::Uses;
use crate::data::Data;
use crate::design::Design;
use crate::error::{Fault, Result};
use crate::options::{Alternative, Test};
use crate::tails::Tail;

/// A confidence interval, which includes both of its ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    /// The lower end, which is −∞ if the data cannot bound it.
    pub low: f64,
    /// The upper end, which is ∞ if the data cannot bound it.
    pub high: f64,
}

/// A test of location that has been run, with its checked data.
pub(crate) struct Location {
    pub uses: Uses,
    pub design: Design,
    /// The values of x followed by those of y, or the differences of pairs.
    pub data: Data,
    /// Its direction, its draws and its limit on memory.
    pub test: Test<'static>,
}

impl Location {
    pub fn estimate(&self, statistic: f64, runner: &Test) -> Result<f64> {
        match self.uses {
            Uses::Ranks => ranks::hodges_lehmann(&self.data, &self.design, &runner.limits),
            Uses::Values => Ok(statistic),
        }
    }

    pub fn interval(&self, level: f64, runner: &Test) -> Result<Interval> {
        let Self { design, data, test, .. } = self;
        let ends: &[i128] = match test.alternative {
            Alternative::TwoSided => &[1, -1],
            Alternative::Greater => &[1],
            Alternative::Less => &[-1],
        };
        if !(level > 0.0 && level < 1.0) {
            let need = "`confidence_level` must be greater than 0 and less than 1";
            return Fault::Option.refuse(need);
        }
        let both = &Ratio::whole(1) - &Decimal::of(level.value()).to_ratio();
        let alpha = &both / &Ratio::whole(ends.len());
        let limits = runner.limits.silent().max_memory(test.limits.memory());
        let (test, size) = (Test { limits, seconds: runner.seconds, ..*test }, || Ok(Rank::ZERO));
        let inversion = &Inversion { data, design, ends, alpha, run: test.run(Tail::Upper, &size) };
        let found = match self.uses {
            Uses::Ranks => ranks::ends(inversion)?,
            Uses::Values => means::ends(inversion)?,
        };
        let end = |end| ends.iter().position(|&it| it == end).and_then(|at| found[at]);
        // Each end is a mean of differences, and a shift within their tolerance of it gives a tie.
        let error = data.tolerance * if design.is_paired { 1.0 } else { 2.0 };
        let (low, high) = (end(1).unwrap_or(f64::NEG_INFINITY), end(-1).unwrap_or(f64::INFINITY));
        Ok(Interval { low: low - error, high: high + error })
    }
}
