//! Tests of several groups, and of several treatments within blocks.

use touton_number::{Number, Value};
use touton_order::support::product;

use crate::checks::{Uses, check_count, lists_of};
use crate::data::{Scores, centred, mean};
use crate::design::{Design, multinomial};
use crate::error::Result;
use crate::null::{Concordance, SubsetSum, block_sums, group_sums};
use crate::options::Test;
use crate::outcome::Outcome;
use crate::tails::Tail;

impl Test<'_> {
    /// A one-way analysis of variance, over the ways to deal the values into groups of those sizes.
    /// The statistic is F.
    ///
    /// # Errors
    /// If there are fewer than two groups, and otherwise as for [`two_sample`](Self::two_sample).
    pub fn anova<N: Number>(&self, groups: &[impl AsRef<[N]>]) -> Result<Outcome> {
        self.of_variation(Uses::Values, lists_of(groups))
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
    pub fn kruskal<N: Number>(&self, groups: &[impl AsRef<[N]>]) -> Result<Outcome> {
        self.of_variation(Uses::Ranks, lists_of(groups))
    }

    /// The Jonckheere–Terpstra test of a trend over groups that are given in order. The statistic is
    /// the number of pairs that rise from an earlier group to a later one, with a tie counted as a
    /// half. So [`Greater`](crate::Alternative::Greater) tests for a rising trend.
    ///
    /// # Errors
    /// As for [`kruskal`](Self::kruskal).
    pub fn jonckheere<N: Number>(&self, groups: &[impl AsRef<[N]>]) -> Result<Outcome> {
        self.trend_test(lists_of(groups))
    }

    /// Friedman's test, over the orders of the treatments within each block. Entry i of each treatment
    /// belongs to block i. The statistic is the chi-square statistic, corrected for ties.
    ///
    /// # Errors
    /// If the lengths differ, and otherwise as for [`kruskal`](Self::kruskal).
    pub fn friedman<N: Number>(&self, treatments: &[impl AsRef<[N]>]) -> Result<Outcome> {
        self.block_test(lists_of(treatments))
    }

    fn of_variation(&self, uses: Uses, mut groups: Vec<Vec<Value>>) -> Result<Outcome> {
        let (sizes, values) = (self.sizes(uses, &mut groups, &group)?, groups.concat());
        let (data, n, k) = (self.read(&values)?, values.len() as f64, sizes.len() as f64);
        let (statistic, readings) = if uses == Uses::Values {
            let [between, within] = variation(&centred(&data.values()), &sizes);
            ((between / (k - 1.0)) / (within / (n - k)), data.scores(false))
        } else {
            let ranks = data.ranks(values.len(), &self.limits)?;
            let [between, within] = variation(&ranks[0].floats(), &sizes);
            ((n - 1.0) * between / (between + within), ranks)
        };
        // With two groups, the statistic rises with the distance of either sum from its mean.
        let two = (sizes.len() == 2).then(|| Design::of_groups(sizes[0], sizes[1], &[]));
        let tail = if two.is_some() { Tail::Distance } else { Tail::Upper };
        self.decide(self.run(tail, &|| multinomial(&sizes)), readings, |scores, run| match &two {
            Some(design) => Ok((statistic, SubsetSum::new(design, scores).tails(run)?)),
            None => Ok((statistic, group_sums(&sizes, &scores, run)?)),
        })
    }

    fn trend_test(&self, mut groups: Vec<Vec<Value>>) -> Result<Outcome> {
        let (sizes, values) = (self.sizes(Uses::Ranks, &mut groups, &group)?, groups.concat());
        let numbers =
            (0..).zip(&sizes).flat_map(|(number, &size)| vec![number; size]).collect::<Vec<_>>();
        let readings = self.read(&values)?.ranks(values.len(), &self.limits)?;
        self.decide(self.run(self.tail(), &|| multinomial(&sizes)), readings, |ranks, run| {
            let null = Concordance::new(&numbers, &ranks.values, &self.limits)?;
            Ok(((null.untied_pairs[0] + null.observed) as f64 / 2.0, null.tails(run)?))
        })
    }

    fn block_test(&self, mut treatments: Vec<Vec<Value>>) -> Result<Outcome> {
        check_count("treatments", treatments.len())?;
        self.clean(Uses::Ranks, &mut treatments, &|index| format!("treatments[{index}]"))?;
        let (k, len) = (treatments.len(), treatments.len() * treatments[0].len());
        let blocks = Vec::from_iter((0..len).map(|at| treatments[at % k][at / k]));
        let (readings, size) =
            (self.read(&blocks)?.ranks(k, &self.limits)?, || Ok(product(0..len, |at| at % k + 1)));
        self.decide(self.run(Tail::Upper, &size), readings, |Scores { values: ranks, .. }, run| {
            let deviation = |rank: &i128| (rank - (k as i128 + 1)) as f64;
            let of_treatment = |index| ranks[index..].iter().step_by(k).map(deviation).sum::<f64>();
            let between: f64 = (0..k).map(|index| of_treatment(index).powi(2)).sum();
            let total: f64 = ranks.iter().map(|rank| deviation(rank).powi(2)).sum();
            Ok(((k - 1) as f64 * between / total, block_sums(ranks, k, run)?))
        })
    }
}

fn group(index: usize) -> String {
    format!("groups[{index}]")
}

/// The sums of squares between groups and within them.
fn variation(mut floats: &[f64], sizes: &[usize]) -> [f64; 2] {
    let (grand_mean, mut between, mut within) = (mean(floats), 0.0, 0.0);
    for group in sizes.iter().filter_map(|&size| floats.split_off(..size)) {
        // Measuring from the first value gives a constant group a variance of exactly 0.
        let offsets: Vec<_> = group.iter().map(|float| float - group[0]).collect();
        let mean_offset = mean(&offsets);
        between += group.len() as f64 * (group[0] - grand_mean + mean_offset).powi(2);
        within += offsets.iter().map(|offset| (offset - mean_offset).powi(2)).sum::<f64>();
    }
    [between, within]
}
