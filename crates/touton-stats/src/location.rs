//! Tests of a shift between two groups, or within pairs.

use touton_number::{Value, values_of};

use crate::data::{Data, DataPolicy, Keys, MidRanks, Name, Scores, centred, mean, scale};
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
    /// sampled one has no samples; if its ties are in doubt; or if it is cancelled.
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
        self.mean_difference(values_of(x), Some(values_of(y)))
    }

    /// As [`paired`](Self::paired), for differences that you already have, or one sample against 0.
    ///
    /// # Errors
    /// As for `paired`.
    pub fn paired_differences(&self, x: &[impl Number]) -> Result<Outcome, StatsError> {
        self.mean_difference(values_of(x), None)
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
        self.signed_ranks(values_of(x), None, zero_method)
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
        self.signed_ranks(values_of(x), Some(values_of(y)), zero_method)
    }

    fn compare_means(
        &self,
        mut x: Vec<Value>,
        mut y: Vec<Value>,
        strata: Option<&Strata>,
    ) -> Result<Outcome> {
        let strata =
            DataPolicy::finite(self.nan_policy).clean_two_groups(&mut x, &mut y, strata)?;
        let pooled = [&x[..], &y].concat();
        let (data, floats) = (self.read(&pooled)?, centred(&pooled));
        let statistic = (mean(&floats[..x.len()]) - mean(&floats[x.len()..])) * scale(&pooled);
        let groups = TwoGroups::new(x.len(), y.len(), strata.as_ref());
        let outcome = self.decide(data.scores(false), |test, scores| {
            test.run(statistic, &SubsetSum::of_groups(&groups, &scores, self.tail()))
        })?;
        Ok(self.locate(outcome, strata.is_none().then_some(LocationTest::TwoSample), data, x.len()))
    }

    fn compare_ranks(
        &self,
        mut x: Vec<Value>,
        mut y: Vec<Value>,
        strata: Option<&Strata>,
    ) -> Result<Outcome> {
        let strata =
            DataPolicy::ordered(self.nan_policy).clean_two_groups(&mut x, &mut y, strata)?;
        let data = self.read(&[&x[..], &y].concat())?;
        let ranks = data.ranked(false, |keys| Ok(MidRanks::of(keys, &self.limits)?.doubled()))?;
        let groups = TwoGroups::new(x.len(), y.len(), strata.as_ref());
        let outcome = self.decide(ranks, |test, ranks| {
            let least_sum = x.len() as i128 * (x.len() as i128 + 1);
            let u = (ranks[..x.len()].iter().sum::<i128>() - least_sum) as f64 / 2.0;
            test.run(u, &SubsetSum::of_groups(&groups, &Scores::exact(ranks), self.tail()))
        })?;
        Ok(self.locate(
            outcome,
            strata.is_none().then_some(LocationTest::MannWhitney),
            data,
            x.len(),
        ))
    }

    /// Checks x, and y if there is one, and reads their differences.
    fn read_pairs(
        &self,
        policy: DataPolicy,
        x: &mut Vec<Value>,
        y: &mut Option<Vec<Value>>,
    ) -> Result<Data> {
        match y {
            Some(y) => policy.clean_pairs(x, y)?,
            None => policy.clean_group(Name::X, x)?,
        }
        Ok(Data::differences(x, y.as_deref(), self.checked_tolerance()?))
    }

    fn mean_difference(&self, mut x: Vec<Value>, mut y: Option<Vec<Value>>) -> Result<Outcome> {
        let data = self.read_pairs(DataPolicy::finite(self.nan_policy), &mut x, &mut y)?;
        let y = y.unwrap_or_else(|| vec![0.value(); x.len()]);
        let scale = scale(&[&x[..], &y].concat());
        let statistic =
            mean(&Vec::from_iter(x.iter().zip(y).map(|(x, y)| x.minus(y, scale)))) * scale;
        let outcome = self.decide(data.scores(false), |test, scores| {
            test.run(statistic, &SubsetSum::of_signs(scores, self.tail()))
        })?;
        Ok(self.locate(outcome, Some(LocationTest::Paired), data, x.len()))
    }

    fn signed_ranks(
        &self,
        mut x: Vec<Value>,
        mut y: Option<Vec<Value>>,
        zeros: ZeroMethod,
    ) -> Result<Outcome> {
        for (x, y) in x.iter_mut().zip(y.iter().flatten()) {
            if x.to_f64().is_infinite() && x.to_f64() == y.to_f64() {
                if self.nan_policy == NanPolicy::Raise {
                    return Err(Fault::Nan { name: "x - y".into() }.error());
                }
                *x = f64::NAN.value();
            }
        }
        let data = self.read_pairs(DataPolicy::ordered(self.nan_policy), &mut x, &mut y)?;
        // Twice the mid-rank of each magnitude, with its sign.
        let ranks = data.ranked(true, |keys| {
            let magnitudes = Vec::from_iter(keys.iter().map(|it| it.magnitude()));
            let is_dropped = |it: &&Keys| zeros == ZeroMethod::Wilcox && it.sign() == 0;
            let dropped = keys.iter().filter(is_dropped).count() as i128;
            let ranks = MidRanks::of(&magnitudes, &self.limits)?.doubled().into_iter().zip(keys);
            Ok(Vec::from_iter(ranks.map(|(rank, keys)| (rank - 2 * dropped) * keys.sign())))
        })?;
        let outcome = self.decide(ranks, |test, ranks| {
            let statistic = ranks.iter().filter(|&&rank| rank > 0).sum::<i128>() as f64 / 2.0;
            test.run(statistic, &SubsetSum::of_signs(Scores::exact(ranks), self.tail()))
        })?;
        Ok(self.locate(outcome, Some(LocationTest::Wilcoxon), data, x.len()))
    }

    /// Gives an outcome what it needs for an estimate and an interval.
    fn locate(
        &self,
        outcome: Outcome,
        test: Option<LocationTest>,
        data: Data,
        x_len: usize,
    ) -> Outcome {
        let (alternative, sampling, max_memory) =
            (self.alternative, self.sampling(), self.limits.memory());
        let location = |test| LocationData { test, data, x_len, alternative, sampling, max_memory };
        Outcome { location: test.map(location).map(Box::new), ..outcome }
    }
}
