//! Tests of a shift between two groups, or within pairs.

use crate::context::Context;
use crate::data::{
    DataPolicy, MidRanks, Precision, Reading, Scores, SignedRanks, Value, mean, values_of,
};
use crate::design::TwoGroups;
use crate::error::{Fault, Result};
use crate::interval::{LocationData, LocationTest};
use crate::null::SubsetSum;
use crate::{NanPolicy, Number, Outcome, StatsError, Strata, Test};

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

impl Test<'_> {
    /// Tests `mean(x) - mean(y)`, over the ways to deal the values into two groups of those sizes.
    ///
    /// # Errors
    /// If a group is empty, or has a NaN or an infinity; if an exact test is out of reach, or a
    /// sampled one has no samples; or if the test is cancelled.
    pub fn two_sample(&self, x: &[impl Number], y: &[impl Number]) -> Result<Outcome, StatsError> {
        self.compare_means(values_of(x), values_of(y), None)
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
    ) -> Result<Outcome, StatsError> {
        self.compare_means(values_of(x), values_of(y), Some(strata))
    }

    /// The Mann–Whitney test, also called the Wilcoxon rank-sum test, with mid-ranks for ties. The
    /// statistic is U for x: the pairs in which x is greater than y, with a tie counted as a half.
    ///
    /// # Errors
    /// As for [`two_sample`](Self::two_sample), except that infinities are accepted.
    pub fn mann_whitney(
        &self,
        x: &[impl Number],
        y: &[impl Number],
    ) -> Result<Outcome, StatsError> {
        self.compare_ranks(values_of(x), values_of(y), None)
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
    ) -> Result<Outcome, StatsError> {
        self.compare_ranks(values_of(x), values_of(y), Some(strata))
    }

    /// Tests `mean(x - y)`, over the signs of the differences.
    ///
    /// # Errors
    /// If the lengths differ, and otherwise as for [`two_sample`](Self::two_sample).
    pub fn paired(&self, x: &[impl Number], y: &[impl Number]) -> Result<Outcome, StatsError> {
        self.mean_difference(values_of(x), values_of(y))
    }

    /// As [`paired`](Self::paired), for differences that you already have, or one sample against 0.
    ///
    /// # Errors
    /// As for `paired`.
    pub fn paired_differences(&self, x: &[impl Number]) -> Result<Outcome, StatsError> {
        self.mean_difference(values_of(x), vec![Value::ZERO; x.len()])
    }

    /// As [`wilcoxon`](Self::wilcoxon), for differences that you already have, or one sample against 0.
    ///
    /// # Errors
    /// As for `wilcoxon`.
    pub fn wilcoxon_differences(
        &self,
        x: &[impl Number],
        zero_method: ZeroMethod,
    ) -> Result<Outcome, StatsError> {
        self.signed_ranks(values_of(x), vec![Value::ZERO; x.len()], zero_method)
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
        zero_method: ZeroMethod,
    ) -> Result<Outcome, StatsError> {
        self.signed_ranks(values_of(x), values_of(y), zero_method)
    }

    fn compare_means(
        &self,
        mut x: Vec<Value>,
        mut y: Vec<Value>,
        strata: Option<&Strata>,
    ) -> Result<Outcome> {
        let strata =
            DataPolicy::finite(self.nan_policy).clean_two_groups(&mut x, &mut y, strata)?;
        let pooled = Reading::centred(&[&x[..], &y].concat(), &Context::silent(self))?;
        let (x_floats, y_floats) = pooled.floats.split_at(x.len());
        let statistic = (mean(x_floats) - mean(y_floats)) * pooled.scale;
        let groups = TwoGroups::new(x.len(), y.len(), strata.as_ref());
        let scores = pooled.scores(groups.picked());
        let outcome = self.run(statistic, &SubsetSum::of_groups(groups, &scores, self.tail()))?;
        Ok(if strata.is_some() {
            outcome
        } else {
            self.locate(outcome, LocationTest::TwoSample, x, y)
        })
    }

    fn compare_ranks(
        &self,
        mut x: Vec<Value>,
        mut y: Vec<Value>,
        strata: Option<&Strata>,
    ) -> Result<Outcome> {
        let strata =
            DataPolicy::ordered(self.nan_policy).clean_two_groups(&mut x, &mut y, strata)?;
        let ranks = MidRanks::of(&[&x[..], &y].concat(), &Context::silent(self))?.doubled();
        let least_sum = x.len() as i128 * (x.len() as i128 + 1);
        let u = (ranks[..x.len()].iter().sum::<i128>() - least_sum) as f64 / 2.0;
        let groups = TwoGroups::new(x.len(), y.len(), strata.as_ref());
        let outcome =
            self.run(u, &SubsetSum::of_groups(groups, &Scores::exact(ranks), self.tail()))?;
        Ok(if strata.is_some() {
            outcome
        } else {
            self.locate(outcome, LocationTest::MannWhitney, x, y)
        })
    }

    fn mean_difference(&self, mut x: Vec<Value>, mut y: Vec<Value>) -> Result<Outcome> {
        DataPolicy::finite(self.nan_policy).clean_pairs(&mut x, &mut y)?;
        let differences = Reading::differences(&x, &y, &Context::silent(self))?;
        let statistic = mean(&differences.floats) * differences.scale;
        let null = SubsetSum::of_signs(differences.scores(x.len()), self.tail());
        Ok(self.locate(self.run(statistic, &null)?, LocationTest::Paired, x, y))
    }

    fn signed_ranks(
        &self,
        mut x: Vec<Value>,
        mut y: Vec<Value>,
        zeros: ZeroMethod,
    ) -> Result<Outcome> {
        for (x, y) in x.iter_mut().zip(&y) {
            if x.float.is_infinite() && x.float == y.float {
                if self.nan_policy == NanPolicy::Raise {
                    return Err(Fault::Nan { name: "x - y".into() }.error());
                }
                *x = Value::float(f64::NAN, Precision::Double);
            }
        }
        DataPolicy::ordered(self.nan_policy).clean_pairs(&mut x, &mut y)?;
        let ranks = SignedRanks::of(&x, &y, zeros, &Context::silent(self))?.doubled;
        let statistic = ranks.iter().filter(|&&rank| rank > 0).sum::<i128>() as f64 / 2.0;
        let null = SubsetSum::of_signs(Scores::exact(ranks), self.tail());
        Ok(self.locate(self.run(statistic, &null)?, LocationTest::Wilcoxon, x, y))
    }

    /// Gives an outcome what it needs for an estimate and an interval.
    fn locate(
        &self,
        outcome: Outcome,
        test: LocationTest,
        x: Vec<Value>,
        y: Vec<Value>,
    ) -> Outcome {
        let location = LocationData {
            test,
            x,
            y,
            alternative: self.alternative,
            sampling: self.sampling(),
            max_memory: self.search.current_limits().memory(),
        };
        Outcome { location: Some(Box::new(location)), ..outcome }
    }
}
