//! The sums of three or more groups, for ANOVA and Kruskal–Wallis.

use touton_order::Rank;

use super::NullDistribution;
use super::network::NetworkAlgorithm;
use super::squares::SumOfSquares;
use crate::context::Context;
use crate::data::Scores;
use crate::design::multinomial;
use crate::error::Result;
use crate::integers::common_divisor;
use crate::sampling::{Rng, Sampling};
use crate::tails::{Tail, Tails};

pub(crate) struct GroupSums {
    /// The groups end to end, from the smallest group to the largest. The least score is 0.
    scores: Vec<i128>,
    sizes: Vec<usize>,
    statistic: SumOfSquares,
}

impl GroupSums {
    /// `scores` holds groups of these sizes, end to end.
    pub fn new(sizes: &[usize], scores: &Scores) -> Self {
        let mut rest = &scores.values[..];
        let mut groups: Vec<_> = sizes.iter().filter_map(|&size| rest.split_off(..size)).collect();
        groups.sort_by_key(|group| group.len());
        let sizes: Vec<_> = groups.iter().map(|group| group.len()).collect();

        let least = scores.values.iter().min().copied().unwrap_or(0);
        let divisor = common_divisor(scores.values.iter().map(|score| score - least));
        let errors = scores.total_errors().map(|total| total as f64 / divisor as f64);
        let scores: Vec<_> =
            groups.concat().iter().map(|score| (score - least) / divisor).collect();
        let observed = sums_of(&scores, &sizes);
        let statistic = SumOfSquares::new(&sizes, &observed, errors, observed.iter().sum());
        Self { scores, sizes, statistic }
    }
}

fn sums_of(mut scores: &[i128], sizes: &[usize]) -> Vec<i128> {
    sizes.iter().filter_map(|&size| scores.split_off(..size)).map(|it| it.iter().sum()).collect()
}

impl NullDistribution for GroupSums {
    fn tail(&self) -> Tail {
        Tail::Upper
    }

    fn size(&self) -> Result<Rank> {
        multinomial(&self.sizes)
    }

    fn count(&self, context: &Context) -> Result<[Tails; 2]> {
        if self.scores.iter().all(|&score| score == 0) {
            return Ok([Tails::ALL_TIED; 2]);
        }
        NetworkAlgorithm::count(&self.scores, &self.sizes, &self.statistic, context)
    }

    fn sample(&self, sampling: Sampling, context: &Context) -> Result<[Tails; 2]> {
        // The last group takes what is left.
        let places = self.sizes.iter().rev().skip(1).sum();
        sampling.count(&self.scores, self.scores.len(), context, |rng: &mut Rng, scores| {
            rng.shuffle(scores, places);
            Ok(self.statistic.tails_of(&sums_of(scores, &self.sizes)))
        })
    }
}
