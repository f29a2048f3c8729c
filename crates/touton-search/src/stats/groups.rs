//! Tests of a difference in means. Each rearrangement picks some of the values, and their sum orders
//! the rearrangements as the statistic does.

use alloc::vec::Vec;

use super::data::{Centred, largest, mean, sum_of_sizes, sum_rounding, unit};
use super::sampling::{Dice, Draws};
use super::{Data, Method, Observed, Outcome, StatsError, Test, check_exact_size};
use crate::rows::Rows;
use crate::{Counts, Score};

/// An exact test lists the sums of the subsets of half of the values. This is the most values in a
/// half whose subsets are all listed.
const LARGEST_HALF: usize = 28;

impl Test<'_> {
    /// Tests the mean of `x` less the mean of `y`, over the ways to deal the values into two groups
    /// of those sizes.
    ///
    /// An exact test needs half of the values to have at most 2²⁸ subsets that are no larger than
    /// the smaller group. That allows 28 against 28, 10 against 58, 5 against 249, and 3 against 2,341.
    ///
    /// # Errors
    /// If the data is empty or not finite, or too large for an exact test; if no samples are asked
    /// for; or if the test is cancelled.
    pub fn two_sample(&self, x: Data, y: Data) -> Result<Outcome, StatsError> {
        x.check("x")?;
        y.check("y")?;
        let uncertainty = x.uncertainty.max(y.uncertainty);
        let pooled = Centred::new(Data { values: &[x.values, y.values].concat(), uncertainty });
        let (x, y) = pooled.values.split_at(x.values.len());
        let statistic = (mean(x) - mean(y)) * pooled.unit;

        // The smaller group is the one that is picked, and goes first. If that is y, then a larger
        // statistic goes with a smaller sum, so the values are negated.
        let picked = x.len().min(y.len());
        let values: Vec<_> = match x.len() <= y.len() {
            true => pooled.values.clone(),
            false => y.iter().chain(x).map(|value| -value).collect(),
        };
        let doubt = 2.0 * picked as f64 * pooled.uncertainty;
        let counts = match self.method {
            Method::Exact => {
                check_groups(picked, values.len())?;
                let plan = super::multiset(
                    [picked, values.len() - picked].into(),
                    choose(values.len(), picked).into(),
                );
                self.count_subsets(&values, plan, picked, doubt)?
            }
            Method::Sampled { samples, seed } => {
                let sum = |values: &[f64]| values[..picked].iter().sum();
                let rounding = sum_rounding(&[&values], picked, picked as f64 * largest(&values));
                let observed = Observed { sum: sum(&values), reach: doubt + rounding };
                let draw = |dice: &mut Dice, values: &mut [f64]| {
                    dice.shuffle(values, picked);
                    sum(values)
                };
                Draws { search: self.search, samples, seed }
                    .count(&values, picked, observed, draw)?
            }
        };
        Ok(self.outcome(statistic, &counts))
    }

    /// Tests the mean of `x - y`, over the signs of the differences. An exact test takes at most 56
    /// pairs.
    ///
    /// # Errors
    /// If the lengths differ, and otherwise as for [`two_sample`](Self::two_sample).
    pub fn paired(&self, x: Data, y: Data) -> Result<Outcome, StatsError> {
        x.check("x")?;
        y.check("y")?;
        x.check_same_length(y)?;
        let (n, unit) = (x.values.len(), unit(largest(x.values).max(largest(y.values))));
        let pairs = x.values.iter().zip(y.values);
        let differences: Vec<_> = pairs.map(|(x, y)| x / unit - y / unit).collect();

        // The differences that keep their signs are the ones that are picked.
        let doubt = n as f64 * (x.uncertainty / unit + y.uncertainty / unit);
        let counts = match self.method {
            Method::Exact => {
                check_exact_size(n, 2 * LARGEST_HALF, "pairs")?;
                let plan = Rows::of_bits(n);
                self.count_subsets(&differences, plan, n, doubt)?
            }
            Method::Sampled { samples, seed } => {
                let rounding = sum_rounding(&[&differences], n, sum_of_sizes(&differences));
                let observed = Observed { sum: differences.iter().sum(), reach: doubt + rounding };
                let draw = |dice: &mut Dice, differences: &mut [f64]| {
                    differences.iter().map(|value| value * f64::from(dice.flip())).sum()
                };
                Draws { search: self.search, samples, seed }.count(
                    &differences,
                    n,
                    observed,
                    draw,
                )?
            }
        };
        Ok(self.outcome(mean(&differences) * unit, &counts))
    }

    /// Counts the rows of a plan, where an entry of 0 picks the value at its position. The data as
    /// given picks the first `picked`.
    fn count_subsets(
        &self,
        values: &[f64],
        plan: Rows,
        picked: usize,
        doubt: f64,
    ) -> Result<Counts, StatsError> {
        let table: Vec<_> = values.iter().map(|&value| [value, 0.0]).collect();
        let given: Vec<_> = (0..values.len()).map(|at| usize::from(at >= picked)).collect();
        self.count_all(&Score::linear(&table)?, plan, &given, doubt)
    }
}

fn check_groups(picked: usize, all: usize) -> Result<(), StatsError> {
    let mut subsets = 0;
    for size in 0..=picked {
        subsets += choose(all.div_ceil(2), size);
        if subsets > 1 << LARGEST_HALF {
            let limit = "28 values against 28, 10 against 58, 5 against 249, or the like".into();
            return Err(StatsError::TooLargeForExact { limit });
        }
    }
    Ok(())
}

/// The binomial coefficient, for r ≤ n and results far below 2¹²⁸.
fn choose(n: usize, r: usize) -> u128 {
    (0..r).fold(1, |ways, taken| ways * (n - taken) as u128 / (taken + 1) as u128)
}
