//! Tests of several groups, and of several treatments within blocks.

use touton_number::{Value, values_of};

use crate::data::{DataPolicy, Keys, MidRanks, Name, Scores, centred, mean};
use crate::design::TwoGroups;
use crate::error::{Fault, Result};
use crate::null::{BlockSums, Concordance, GroupSums, SubsetSum};
use crate::tails::Tail;
use crate::test::Counted;
use crate::{Number, Outcome, StatsError, Test};

impl Test<'_> {
    /// A one-way analysis of variance, over the ways to deal the values into groups of those sizes.
    /// The statistic is F.
    ///
    /// # Errors
    /// If there are fewer than two groups, and otherwise as for [`two_sample`](Self::two_sample).
    pub fn anova<N: Number>(&self, groups: &[impl AsRef<[N]>]) -> Result<Outcome, StatsError> {
        self.f_test(lists_of(groups))
    }

    /// The Kruskal–Wallis test, with mid-ranks for ties. The statistic is H, corrected for ties.
    ///
    /// ```
    /// use touton_stats::Test;
    ///
    /// assert_eq!(Test::new().kruskal(&[[1, 2], [3, 4], [5, 6]])?.pvalue(), 1.0 / 15.0);
    /// # Ok::<(), touton_stats::StatsError>(())
    /// ```
    ///
    /// # Errors
    /// As for [`anova`](Self::anova), except that infinities are accepted.
    pub fn kruskal<N: Number>(&self, groups: &[impl AsRef<[N]>]) -> Result<Outcome, StatsError> {
        self.h_test(lists_of(groups))
    }

    /// The Jonckheere–Terpstra test of a trend over groups that are given in order. The statistic is
    /// the number of pairs that rise from an earlier group to a later one, with a tie counted as a
    /// half. So [`Greater`](crate::Alternative::Greater) tests for a rising trend.
    ///
    /// # Errors
    /// As for [`kruskal`](Self::kruskal).
    pub fn jonckheere<N: Number>(&self, groups: &[impl AsRef<[N]>]) -> Result<Outcome, StatsError> {
        self.trend_test(lists_of(groups))
    }

    /// Friedman's test, over the orders of the treatments within each block. Entry i of each treatment
    /// belongs to block i. The statistic is the chi-square statistic, corrected for ties.
    ///
    /// # Errors
    /// If the lengths differ, and otherwise as for [`kruskal`](Self::kruskal).
    pub fn friedman<N: Number>(
        &self,
        treatments: &[impl AsRef<[N]>],
    ) -> Result<Outcome, StatsError> {
        self.block_test(lists_of(treatments))
    }

    fn f_test(&self, groups: Vec<Vec<Value>>) -> Result<Outcome> {
        let Pooled { values, sizes } = Pooled::new(groups, DataPolicy::finite(self.nan_policy))?;
        let data = self.read(&values)?;
        let Variation { between, within } = Variation::of(&centred(&data.values()), &sizes);
        let (n, k) = (values.len() as f64, sizes.len() as f64);
        let f = (between / (k - 1.0)) / (within / (n - k));
        self.decide(data.scores(false), |test, scores| test.compare_groups(f, &sizes, &scores))
    }

    fn h_test(&self, groups: Vec<Vec<Value>>) -> Result<Outcome> {
        let Pooled { values, sizes } = Pooled::new(groups, DataPolicy::ordered(self.nan_policy))?;
        let rank = |keys: &[Keys]| Ok(MidRanks::of(keys, &self.limits)?.doubled());
        self.decide(self.read(&values)?.ranked(false, rank)?, |test, ranks| {
            let floats = Vec::from_iter(ranks.iter().map(|&rank| rank as f64));
            let Variation { between, within } = Variation::of(&floats, &sizes);
            let h = (values.len() - 1) as f64 * between / (between + within);
            test.compare_groups(h, &sizes, &Scores::exact(ranks))
        })
    }

    fn compare_groups(&self, statistic: f64, sizes: &[usize], scores: &Scores) -> Result<Counted> {
        match *sizes {
            // With two groups, the statistic rises with the distance of either sum from its mean.
            [x_len, y_len] => {
                let groups = TwoGroups::new(x_len, y_len, None);
                self.run(statistic, &SubsetSum::of_groups(&groups, scores, Tail::Distance))
            }
            _ => self.run(statistic, &GroupSums::new(sizes, scores)),
        }
    }

    fn trend_test(&self, groups: Vec<Vec<Value>>) -> Result<Outcome> {
        let Pooled { values, sizes } = Pooled::new(groups, DataPolicy::ordered(self.nan_policy))?;
        let ranks = self.read(&values)?.ranked(false, |keys| MidRanks::of(keys, &self.limits))?;
        self.decide(ranks, |test, ranks| {
            let null = Concordance::of_groups(sizes.clone(), ranks, self.tail(), &self.limits)?;
            let [pairs_across_groups, _] = null.untied_pairs();
            test.run((pairs_across_groups + null.observed as f64) / 2.0, &null)
        })
    }

    fn block_test(&self, mut treatments: Vec<Vec<Value>>) -> Result<Outcome> {
        let k = treatments.len();
        check_count("treatments", k)?;
        let names = (0..k).map(|index| Name::Item("treatments", index));
        DataPolicy::ordered(self.nan_policy)
            .clean_columns(&mut Vec::from_iter(names.zip(&mut treatments)))?;
        let blocks =
            (0..treatments[0].len()).flat_map(|at| treatments.iter().map(move |it| it[at]));
        let ranks = self.read(&Vec::from_iter(blocks))?.ranked(false, |keys| {
            let mut ranks = Vec::new();
            for block in keys.chunks(k) {
                ranks.extend(MidRanks::of(block, &self.limits)?.doubled());
            }
            Ok(ranks)
        })?;
        self.decide(ranks, |test, ranks| {
            let deviation = |rank: &i128| (rank - (k as i128 + 1)) as f64;
            let of_treatment = |index| ranks[index..].iter().step_by(k).map(deviation).sum::<f64>();
            let between: f64 = (0..k).map(|index| of_treatment(index).powi(2)).sum();
            let total: f64 = ranks.iter().map(|rank| deviation(rank).powi(2)).sum();
            test.run((k - 1) as f64 * between / total, &BlockSums::new(ranks, k))
        })
    }
}

fn lists_of<N: Number>(lists: &[impl AsRef<[N]>]) -> Vec<Vec<Value>> {
    lists.iter().map(|list| values_of(list.as_ref())).collect()
}

fn check_count(name: &'static str, count: usize) -> Result<()> {
    if count < 2 { Err(Fault::TooFew { name, count }.error()) } else { Ok(()) }
}

/// Checked groups, end to end.
struct Pooled {
    values: Vec<Value>,
    sizes: Vec<usize>,
}

impl Pooled {
    fn new(mut groups: Vec<Vec<Value>>, rules: DataPolicy) -> Result<Self> {
        check_count("groups", groups.len())?;
        for (index, group) in groups.iter_mut().enumerate() {
            rules.clean_group(Name::Item("groups", index), group)?;
        }
        Ok(Self { values: groups.concat(), sizes: groups.iter().map(Vec::len).collect() })
    }
}

/// The sums of squares between groups and within them.
struct Variation {
    between: f64,
    within: f64,
}

impl Variation {
    fn of(mut floats: &[f64], sizes: &[usize]) -> Self {
        let (grand_mean, mut between, mut within) = (mean(floats), 0.0, 0.0);
        for group in sizes.iter().filter_map(|&size| floats.split_off(..size)) {
            // Measuring from the first value gives a constant group a variance of exactly 0.
            let offsets: Vec<_> = group.iter().map(|float| float - group[0]).collect();
            let mean_offset = mean(&offsets);
            between += group.len() as f64 * (group[0] - grand_mean + mean_offset).powi(2);
            within += offsets.iter().map(|offset| (offset - mean_offset).powi(2)).sum::<f64>();
        }
        Self { between, within }
    }
}
