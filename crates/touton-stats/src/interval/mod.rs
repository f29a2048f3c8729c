//! Estimates of a shift, and confidence intervals that invert the tests.

mod inversion;
mod means;
mod ranks;

use std::sync::Arc;

use inversion::Significance;
use touton_order::Rank;

use crate::checks::Uses;
use crate::data::Data;
use crate::design::Design;
use crate::error::Result;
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
    uses: Uses,
    design: Design,
    /// The values of x followed by those of y, or the differences of pairs.
    data: Data,
    alternative: Alternative,
    samples: Option<u64>,
    seed: u64,
    max_memory: u64,
}

impl Location {
    pub fn new(test: &Test, uses: Uses, design: Design, data: Data) -> Arc<Self> {
        let Test { alternative, samples, seed, limits, .. } = *test;
        Arc::new(Self {
            uses,
            design,
            data,
            alternative,
            samples,
            seed,
            max_memory: limits.memory(),
        })
    }

    pub fn estimate(&self, statistic: f64, runner: &Test) -> Result<f64> {
        match self.uses {
            Uses::Ranks => ranks::hodges_lehmann(&self.data, &self.design, &runner.limits),
            Uses::Values => Ok(statistic),
        }
    }

    pub fn interval(&self, level: f64, runner: &Test) -> Result<Interval> {
        let Self { ref design, ref data, samples, seed, .. } = *self;
        // An end is named by the direction in which the interval lies from it.
        let ends: &[i128] = match self.alternative {
            Alternative::TwoSided => &[1, -1],
            Alternative::Greater => &[1],
            Alternative::Less => &[-1],
        };
        let alpha = &Significance::new(level, ends.len())?;
        let limits = runner.limits.silent().max_memory(self.max_memory);
        let run = &Test { limits, samples, seed, ..*runner }.run(Tail::Upper, &|| Ok(Rank::ZERO));
        let found = match self.uses {
            Uses::Ranks => ranks::ends(data, design, ends, alpha, run)?,
            Uses::Values => means::ends(data, design, ends, alpha, run)?,
        };
        let end = |end| ends.iter().position(|&it| it == end).and_then(|at| found[at]);
        // Each end is a mean of differences, and a shift within their tolerance of it gives a tie.
        let error = data.tolerance * if design.is_paired { 1.0 } else { 2.0 };
        let (low, high) = (end(1).unwrap_or(f64::NEG_INFINITY), end(-1).unwrap_or(f64::INFINITY));
        Ok(Interval { low: low - error, high: high + error })
    }
}
