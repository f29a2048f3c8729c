//! The sum of the scores that a rearrangement picks. It serves every test of two groups or of pairs.

use num_bigint::BigInt;
use touton_number::{Ratio, common_divisor};
use touton_order::limits::Limits;

use super::halves::Choice;
use super::meet::plans;
use super::ties::Ties;
use crate::data::{Errors, Scores};
use crate::design::{Design, Stratum};
use crate::error::Result;
use crate::run::Run;
use crate::tails::{Cutoffs, Tail, Tails};

pub(crate) struct SubsetSum<'a> {
    design: &'a Design,
    /// If the design picks y, they are negated, so that the sum still rises with the reported statistic.
    scores: Scores,
}

impl<'a> SubsetSum<'a> {
    /// `scores` are those of x followed by those of y. For pairs they are the differences, and a
    /// rearrangement picks each of those or 0.
    pub fn new(design: &'a Design, mut scores: Scores) -> Self {
        let Scores { values, errors, .. } = &mut scores;
        values.resize(design.given.len(), 0);
        errors.resize(design.given.len(), [0; 2]);
        for (value, errors) in values.iter_mut().zip(errors) {
            *value = if design.picks_y() { -*value } else { *value };
            // The sign of a zero is no part of any sum, and so costs nothing.
            *errors = if design.is_paired && *value == 0 { [0; 2] } else { *errors };
        }
        Self { design, scores }
    }

    /// The sum of what the data as given picks.
    fn observed(&self, values: &[i128]) -> i128 {
        values[self.design.picked.clone()].iter().sum()
    }

    fn choices(&self, values: &[i128]) -> impl Iterator<Item = Choice> {
        self.design.strata.iter().map(|&Stratum { ref places, picked }| {
            let indices = self.design.given[places.clone()].iter();
            Choice { values: indices.map(|&index| values[index]).collect(), picked }
        })
    }

    fn ties(&self, tail: Tail, slack: Errors) -> Ties {
        let total = |it: &Choice| BigInt::from(it.values.iter().sum::<i128>());
        let mean = |it: Choice| Ratio::new(total(&it) * it.picked, it.values.len());
        let values = &self.scores.values;
        Ties::new(tail, self.observed(values), slack, || self.choices(values).map(mean).sum())
    }

    /// The errors, negated for the group that the data as given picks. What a rearrangement picks of
    /// these, less what the data does, is the sum of the errors of the values that they do not share.
    fn signed_errors(&self, reading: usize) -> Vec<i128> {
        let mut errors = Vec::from_iter(self.scores.errors.iter().map(|it| it[reading]));
        errors[self.design.picked.clone()].iter_mut().for_each(|error| *error = -*error);
        errors
    }

    /// The estimated seconds of an exact count, which are infinite if it is out of reach.
    pub fn seconds(&self, run: &Run) -> Result<f64> {
        let choices = Reduced::new(self.choices(&self.scores.values), &run.limits)?.choices;
        let costs = plans(&choices, run.limits.memory()).into_iter().map(|(_, cost)| cost);
        Ok(costs.filter(|&it| run.is_within_reach(it)).fold(f64::INFINITY, |a, b| a.min(b.seconds)))
    }

    fn sample(&self, run: &Run) -> Result<[Tails; 2]> {
        let (design, values, [picked, _]) =
            (self.design, &self.scores.values[..], self.design.places());
        let ties = self.ties(run.tail, self.scores.total_errors());
        let errors = [0, 1].map(|reading| self.signed_errors(reading));
        run.sample(&design.given, design.steps(), |rng, arrangement| {
            let sum = design.draw(rng, arrangement, |index| values[index]);
            let drawn = |all: &[i128]| picked.iter().map(|&at| all[arrangement[at]]).sum::<i128>();
            Ok(ties.tails_of(sum, || errors.each_ref().map(|all| drawn(all) - self.observed(all))))
        })
    }

    pub fn tails(&self, run: &Run) -> Result<[Tails; 2]> {
        if run.samples.is_some() {
            return self.sample(run);
        }
        let (values, mut slack) = (&self.scores.values, self.scores.total_errors());
        let is_balanced = self.design.strata.iter().all(|it| 2 * it.picked == it.places.len());
        let is_mirrored = slack[1] > 0 && run.tail == Tail::Distance && is_balanced;
        let tail = if is_mirrored { Tail::Doubled } else { run.tail };
        // Errors that add up to less than a step tie nothing, and would only hide the grid.
        let can_move =
            slack[1] > 0 && slack[1] >= common_divisor(values.iter().map(|it| it - values[0]));
        if !can_move && tail != Tail::Distance {
            slack = [0; 2];
        }
        let tails = self.ties(tail, slack).count(can_move, |(side, reading), cutoffs| {
            let errors = self.signed_errors(reading);
            let moved = Vec::from_iter(values.iter().zip(&errors).map(|(it, by)| it + side * by));
            let cutoffs = cutoffs.reduced(-side * self.observed(&errors), 1);
            Reduced::new(self.choices(&moved), &run.limits)?.count(cutoffs, run)
        })?;
        // In a symmetric distribution the far tail is as large as the near one.
        let mirrored =
            |it: Tails| Tails { total: it.total, ..Tails::ALL_TIED.times(it.lower.min(it.upper)) };
        Ok(if is_mirrored { tails.map(mirrored) } else { tails })
    }
}

/// A sum over independent choices, in the form that is cheapest to count. Each choice has its values
/// in ascending order from 0, and picks at most half of them. Choices that cannot change the sum,
/// such as the sign of a zero, are gone.
pub(crate) struct Reduced {
    choices: Vec<Choice>,
    /// The original sum is `offset + divisor * sum`.
    offset: i128,
    divisor: i128,
}

impl Reduced {
    pub fn new(all: impl IntoIterator<Item = Choice>, limits: &Limits) -> Result<Self> {
        let (mut choices, mut offset) = (Vec::new(), 0);
        for Choice { mut values, mut picked } in all {
            // The sum of those picked is the total less the sum of the others.
            if 2 * picked > values.len() {
                offset += values.iter().sum::<i128>();
                picked = values.len() - picked;
                values.iter_mut().for_each(|value| *value = -*value);
            }
            limits.sort_by_key(&mut values, &|&value| value)?;
            let least = values[0];
            offset += least * picked as i128;
            values.iter_mut().for_each(|value| *value -= least);
            if picked > 0 && values.last() != Some(&0) {
                choices.push(Choice { values, picked });
            }
        }
        let divisor = common_divisor(choices.iter().flat_map(|it| it.values.iter().copied()));
        if divisor > 1 {
            choices.iter_mut().flat_map(|it| &mut it.values).for_each(|value| *value /= divisor);
        }
        Ok(Self { choices, offset, divisor })
    }

    /// Counts the tails of the original sum.
    pub fn count(&self, cutoffs: Cutoffs, run: &Run) -> Result<Tails> {
        let (plan, workers) = run.choose(plans(&self.choices, run.limits.memory()))?;
        plan.count(cutoffs.reduced(self.offset, self.divisor), workers)
    }
}
