//! Tests of a shift between two groups, or within pairs.

use touton_number::{Number, values_of};

use crate::checks::{Column, Uses, x_or_y};
use crate::data::{Data, Scores, centred, mean, scale};
use crate::design::{Design, Strata};
use crate::error::{Fault, Result};
use crate::null::SubsetSum;
use crate::options::{NanPolicy, Test};
use crate::outcome::Outcome;

/// What Wilcoxon's test does with pairs whose difference is 0. Either way they add nothing to the
/// statistic, and they still count in [`Outcome::size`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ZeroMethod {
    /// Drop them before ranking.
    #[default]
    Wilcox,
    /// Drop them after ranking, so that they push the other ranks up.
    Pratt,
}

type Statistic<'a> = &'a dyn Fn(&[i128]) -> f64;

impl Test<'_> {
    /// Tests `mean(x) - mean(y)`, over the ways to deal the values into two groups of those sizes.
    ///
    /// # Errors
    /// If a group is empty, or has a NaN or an infinity; if an exact test is out of reach, or a
    /// sampled one has no samples; if its ties are in doubt; or if it is cancelled.
    pub fn two_sample(&self, x: &[impl Number], y: &[impl Number]) -> Result<Outcome> {
        self.of_groups(Uses::Values, [values_of(x), values_of(y)], None)
    }

    /// As [`two_sample`](Self::two_sample), with values moving only within their strata.
    ///
    /// ```
    /// use touton_stats::{Alternative, Strata, Test};
    ///
    /// let clinics = Strata::new(["north", "south"], ["north", "south", "south"]);
    /// let test = Test::new().alternative(Alternative::Greater);
    /// let outcome = test.stratified_two_sample(&[5, 25], &[3, 21, 24], &clinics)?;
    /// assert_eq!(outcome.pvalue(), 1.0 / 6.0);
    /// # Ok::<(), touton_stats::StatsError>(())
    /// ```
    ///
    /// # Errors
    /// If there is not one label for each value, and otherwise as for `two_sample`.
    pub fn stratified_two_sample(
        &self,
        x: &[impl Number],
        y: &[impl Number],
        strata: &Strata,
    ) -> Result<Outcome> {
        self.of_groups(Uses::Values, [values_of(x), values_of(y)], Some(strata))
    }

    /// The Mann–Whitney test, also called the Wilcoxon rank-sum test, with mid-ranks for ties. The
    /// statistic is U for x: the pairs in which x is greater than y, with a tie counted as a half.
    ///
    /// # Errors
    /// As for [`two_sample`](Self::two_sample), except that infinities are accepted.
    pub fn mann_whitney(&self, x: &[impl Number], y: &[impl Number]) -> Result<Outcome> {
        self.of_groups(Uses::Ranks, [values_of(x), values_of(y)], None)
    }

    /// As [`mann_whitney`](Self::mann_whitney), with values moving only within their strata. The
    /// values of all the strata are ranked together.
    ///
    /// # Errors
    /// If there is not one label for each value, and otherwise as for `mann_whitney`.
    pub fn stratified_mann_whitney(
        &self,
        x: &[impl Number],
        y: &[impl Number],
        strata: &Strata,
    ) -> Result<Outcome> {
        self.of_groups(Uses::Ranks, [values_of(x), values_of(y)], Some(strata))
    }

    /// Tests `mean(x - y)`, over the signs of the differences.
    ///
    /// # Errors
    /// If the lengths differ, and otherwise as for [`two_sample`](Self::two_sample).
    pub fn paired(&self, x: &[impl Number], y: &[impl Number]) -> Result<Outcome> {
        self.mean_difference(&mut [values_of(x), values_of(y)])
    }

    /// As [`paired`](Self::paired), for differences that you already have, or one sample against 0.
    ///
    /// # Errors
    /// As for `paired`.
    pub fn paired_differences(&self, x: &[impl Number]) -> Result<Outcome> {
        self.mean_difference(&mut [values_of(x)])
    }

    /// As [`wilcoxon`](Self::wilcoxon), for differences that you already have, or one sample against 0.
    ///
    /// # Errors
    /// As for `wilcoxon`.
    pub fn wilcoxon_differences(&self, x: &[impl Number], zeros: ZeroMethod) -> Result<Outcome> {
        self.signed_ranks(&mut [values_of(x)], zeros)
    }

    /// The Wilcoxon signed-rank test, with mid-ranks for ties. The statistic is the sum of the ranks
    /// of `|x - y|` over the pairs in which x is greater.
    ///
    /// # Errors
    /// As for [`paired`](Self::paired), except that infinities are accepted. A pair that has the
    /// same infinity twice counts as a NaN.
    pub fn wilcoxon(
        &self,
        x: &[impl Number],
        y: &[impl Number],
        zeros: ZeroMethod,
    ) -> Result<Outcome> {
        self.signed_ranks(&mut [values_of(x), values_of(y)], zeros)
    }

    fn of_groups(&self, uses: Uses, both: [Column; 2], strata: Option<&Strata>) -> Result<Outcome> {
        let (pooled, design @ Design { x_len, .. }) = self.deal(uses, both, strata)?;
        let data = self.read(&pooled)?;
        let outcome = if uses == Uses::Values {
            let floats = centred(&pooled);
            let difference = (mean(&floats[..x_len]) - mean(&floats[x_len..])) * scale(&pooled);
            self.of_sums(&design, data.scores(false), &|_| difference)?
        } else {
            let least_sum = x_len as i128 * (x_len as i128 + 1);
            let u = |ranks: &[i128]| (ranks[..x_len].iter().sum::<i128>() - least_sum) as f64 / 2.0;
            self.of_sums(&design, data.ranks(pooled.len(), &self.limits)?, &u)?
        };
        Ok(if strata.is_some() { outcome } else { self.locate(outcome, uses, design, data) })
    }

    /// Checks x, and y if there is one, and reads their differences.
    fn read_pairs(&self, uses: Uses, columns: &mut [Column]) -> Result<(Data, Design)> {
        self.clean(uses, columns, &x_or_y)?;
        let (x, y) = (&columns[0], columns.get(1).map(Vec::as_slice));
        Ok((Data::differences(x, y, self.checked_tolerance()?), Design::of_pairs(x.len())))
    }

    fn mean_difference(&self, columns: &mut [Column]) -> Result<Outcome> {
        let (data, design) = self.read_pairs(Uses::Values, columns)?;
        let (scale, y) =
            (scale(&columns.concat()), |at| columns.get(1).map_or(0.value(), |y: &Vec<_>| y[at]));
        let differences =
            Vec::from_iter((0..design.x_len).map(|at| columns[0][at].minus(y(at), scale)));
        let outcome = self.of_sums(&design, data.scores(false), &|_| mean(&differences) * scale)?;
        Ok(self.locate(outcome, Uses::Values, design, data))
    }

    fn signed_ranks(&self, columns: &mut [Column], zeros: ZeroMethod) -> Result<Outcome> {
        let (x, y) = columns.split_at_mut(1);
        for (x, y) in x[0].iter_mut().zip(y.iter().flatten()) {
            if x.to_f64().is_infinite() && x.to_f64() == y.to_f64() {
                if self.nan_policy == NanPolicy::Raise {
                    return Fault::Data.refuse("`x - y` has a NaN");
                }
                *x = f64::NAN.value();
            }
        }
        let (data, design) = self.read_pairs(Uses::Ranks, columns)?;
        let ranks = data.signed_ranks(zeros == ZeroMethod::Pratt, &self.limits)?;
        let sum =
            |ranks: &[i128]| ranks.iter().filter(|&&rank| rank > 0).sum::<i128>() as f64 / 2.0;
        let outcome = self.of_sums(&design, ranks, &sum)?;
        Ok(self.locate(outcome, Uses::Ranks, design, data))
    }

    /// Tests a statistic that rises with the sum of the scores of x.
    fn of_sums(&self, design: &Design, readings: Vec<Scores>, f: Statistic) -> Result<Outcome> {
        self.decide(self.run(self.tail(), &|| design.size()), readings, |scores, run| {
            Ok((f(&scores.values), SubsetSum::new(design, scores).tails(run)?))
        })
    }
}
