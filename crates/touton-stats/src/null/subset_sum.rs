//! The sum of the scores that a rearrangement picks. It serves every test of two groups or of pairs.

use touton_order::Rank;
use touton_order::limits::Cost;

use super::{NullDistribution, meet, shift};
use crate::context::Context;
use crate::data::{Errors, Scores};
use crate::design::{TwoGroups, sign_patterns};
use crate::error::Result;
use crate::integers::common_divisor;
use crate::sampling::{Rng, Sampling};
use crate::tails::{Cutoffs, Fraction, Membership, Tail, Tails};
use crate::ties::{Move, Ties};

pub(crate) struct SubsetSum<'a> {
    /// Without groups, a rearrangement picks the differences that keep their signs.
    groups: Option<&'a TwoGroups>,
    /// They are in the design's layout. If the design picks y, they are negated, so that the sum
    /// still rises with the reported statistic.
    scores: Scores,
    tail: Tail,
}

impl<'a> SubsetSum<'a> {
    /// `scores` are those of x followed by those of y.
    pub fn of_groups(groups: &'a TwoGroups, scores: &Scores, tail: Tail) -> Self {
        let mut values = groups.lay_out(&scores.values);
        if groups.picks_y {
            values.iter_mut().for_each(|score| *score = -*score);
        }
        let errors =
            if scores.errors.is_empty() { Vec::new() } else { groups.lay_out(&scores.errors) };
        Self { groups: Some(groups), scores: Scores { values, errors, ..*scores }, tail }
    }

    pub fn of_signs(mut scores: Scores, tail: Tail) -> Self {
        // The sign of a zero is no part of any sum, and so costs nothing.
        let zeros = scores.errors.iter_mut().zip(&scores.values).filter(|(_, value)| **value == 0);
        zeros.for_each(|(errors, _)| *errors = [0; 2]);
        Self { groups: None, scores, tail }
    }

    /// The sum over the places that the data as given picks.
    #[inline]
    fn picked_sum<T>(&self, items: &[T], score: impl Fn(&T) -> i128) -> i128 {
        let sum = |items: &[T]| items.iter().map(&score).sum::<i128>();
        match self.groups {
            Some(groups) => groups.strata.iter().map(|it| sum(&items[it.picked_places()])).sum(),
            None => sum(items),
        }
    }

    fn mean(&self) -> Fraction {
        let values = &self.scores.values;
        let Some(groups) = self.groups else {
            return Fraction::new(values.iter().sum::<i128>(), 2);
        };
        let terms = groups.strata.iter().map(|stratum| {
            let total: i128 = values[stratum.places.clone()].iter().sum();
            let mut term = Fraction::new(total, stratum.places.len());
            term.numerator *= stratum.picked;
            term
        });
        terms.reduce(Fraction::plus).expect("there is a stratum")
    }

    fn ties(&self, tail: Tail, slack: Errors) -> Ties {
        Ties::new(tail, self.picked_sum(&self.scores.values, |&it| it), slack, || self.mean())
    }

    /// The errors, negated at the places that the data as given picks. What a rearrangement picks of
    /// these, less what the data does, is the sum of the errors of the values that they do not share.
    fn signed_errors(&self, reading: usize) -> Vec<i128> {
        let mut errors = Vec::from_iter(self.scores.errors.iter().map(|it| -it[reading]));
        for stratum in
            self.groups.iter().flat_map(|it| &it.strata).filter(|_| !self.scores.errors.is_empty())
        {
            let others = stratum.picked_places().end..stratum.places.end;
            errors[others].iter_mut().for_each(|error| *error = -*error);
        }
        errors
    }

    pub fn reduced(&self, values: &[i128], context: &Context) -> Result<Reduced> {
        let Some(groups) = self.groups else { return Reduced::of_signs(values, context) };
        let choices = groups.strata.iter().map(|stratum| SubsetChoice {
            values: values[stratum.places.clone()].to_vec(),
            picked: stratum.picked,
        });
        Reduced::new(choices, context)
    }
}

impl NullDistribution for SubsetSum<'_> {
    fn tail(&self) -> Tail {
        self.tail
    }

    fn size(&self) -> Result<Rank> {
        self.groups.map_or_else(|| Ok(sign_patterns(self.scores.values.len())), TwoGroups::size)
    }

    fn count(&self, context: &Context) -> Result<[Tails; 2]> {
        let (values, mut slack) = (&self.scores.values, self.scores.total_errors());
        let is_balanced =
            |it: &TwoGroups| it.strata.iter().all(|it| 2 * it.picked == it.places.len());
        let is_mirrored =
            slack[1] > 0 && self.tail == Tail::Distance && self.groups.is_none_or(is_balanced);
        let tail = if is_mirrored { Tail::Doubled } else { self.tail };
        // Errors that add up to less than a step tie nothing, and would only hide the grid.
        let origin = self.groups.map_or(0, |_| values[0]);
        let can_move =
            slack[1] > 0 && slack[1] >= common_divisor(values.iter().map(|it| it - origin));
        if !can_move && tail != Tail::Distance {
            slack = [0; 2];
        }
        let ties = self.ties(tail, slack);
        let tails = ties.count(can_move, |moved, cutoffs| {
            let Some(Move { side, reading }) = moved else {
                return self.reduced(values, context)?.count(cutoffs, context);
            };
            let errors = self.signed_errors(reading);
            let moved =
                Vec::from_iter(values.iter().zip(&errors).map(|(it, error)| it + side * error));
            let cutoffs = cutoffs.reduced(-side * self.picked_sum(&errors, |&it| it), 1);
            self.reduced(&moved, context)?.count(cutoffs, context)
        })?;
        // In a symmetric distribution the far tail is as large as the near one.
        let mirrored = |it: Tails| Tails {
            lower: it.lower.min(it.upper),
            upper: it.lower.min(it.upper),
            ..it
        };
        Ok(if is_mirrored { tails.map(mirrored) } else { tails })
    }

    fn sample(&self, sampling: Sampling, context: &Context) -> Result<[Tails; 2]> {
        let (ties, values) =
            (self.ties(self.tail, self.scores.total_errors()), &self.scores.values);
        let errors = [0, 1].map(|reading| self.signed_errors(reading));
        let Some(groups) = self.groups else {
            // A mask, because a branch on a coin would be mispredicted half the time.
            let draw = |rng: &mut Rng, all: &[i128]| {
                all.iter().map(|it| it & -i128::from(rng.coin())).sum()
            };
            return sampling.count(&[(); 0], values.len(), context, |rng: &mut Rng, _| {
                let start = rng.clone();
                let own =
                    |all: &Vec<i128>| draw(&mut start.clone(), all) - all.iter().sum::<i128>();
                Ok(ties.tails_of(draw(rng, values), || errors.each_ref().map(own)))
            });
        };
        sampling.count(
            &Vec::from_iter(0..values.len()),
            values.len(),
            context,
            |rng: &mut Rng, places| {
                groups.shuffle(rng, places);
                let drawn = |all: &[i128]| self.picked_sum(places, |&place| all[place]);
                let own = |all: &Vec<i128>| drawn(all) - self.picked_sum(all, |&it| it);
                Ok(ties.tails_of(drawn(values), || errors.each_ref().map(own)))
            },
        )
    }
}

/// A choice of `picked` of some values.
#[derive(Clone, Debug)]
pub(crate) struct SubsetChoice {
    pub values: Vec<i128>,
    pub picked: usize,
}

/// A sum over independent choices, in the form that is cheapest to count. Each choice has its values
/// in ascending order from 0, and picks at most half of them. Choices that cannot change the sum,
/// such as the sign of a zero, are gone.
pub(crate) struct Reduced {
    pub choices: Vec<SubsetChoice>,
    /// The original sum is `offset + divisor * sum`.
    offset: i128,
    divisor: i128,
}

enum SubsetMethod {
    Shift,
    Meet(meet::MeetPlan),
}

impl Reduced {
    pub fn new(all: impl IntoIterator<Item = SubsetChoice>, context: &Context) -> Result<Self> {
        let (mut choices, mut offset) = (Vec::new(), 0);
        for SubsetChoice { mut values, mut picked } in all {
            // The sum of those picked is the total less the sum of the others.
            if 2 * picked > values.len() {
                offset += values.iter().sum::<i128>();
                picked = values.len() - picked;
                values.iter_mut().for_each(|value| *value = -*value);
            }
            context.sort(&mut values)?;
            let least = values[0];
            offset += least * picked as i128;
            values.iter_mut().for_each(|value| *value -= least);
            if picked > 0 && values.last() != Some(&0) {
                choices.push(SubsetChoice { values, picked });
            }
        }
        let divisor = common_divisor(choices.iter().flat_map(|it| it.values.iter().copied()));
        if divisor > 1 {
            choices.iter_mut().flat_map(|it| &mut it.values).for_each(|value| *value /= divisor);
        }
        Ok(Self { choices, offset, divisor })
    }

    /// The sum of any subset of the values. Each is a choice between that value and 0.
    pub fn of_signs(values: &[i128], context: &Context) -> Result<Self> {
        let nonzero = values.iter().filter(|&&value| value != 0);
        Self::new(nonzero.map(|&value| SubsetChoice { values: vec![0, value], picked: 1 }), context)
    }

    fn methods(&self, context: &Context) -> [(SubsetMethod, Cost); 2] {
        let (plan, cost) = meet::MeetPlan::cheapest(&self.choices, context.memory() as f64);
        [
            (SubsetMethod::Shift, shift::Halves::cost(&self.choices)),
            (SubsetMethod::Meet(plan), cost),
        ]
    }

    /// The estimated seconds of [`count`](Self::count), which are infinite if it is out of reach.
    pub fn seconds(&self, context: &Context) -> f64 {
        let costs = self.methods(context).map(|(_, cost)| cost);
        let within_reach = costs.into_iter().filter(|&cost| context.is_within_reach(cost));
        within_reach.fold(f64::INFINITY, |least, cost| least.min(cost.seconds))
    }

    /// Counts the tails of the original sum.
    pub fn count(&self, cutoffs: Cutoffs, context: &Context) -> Result<Tails> {
        let cutoffs = cutoffs.reduced(self.offset, self.divisor);
        if self.choices.is_empty() {
            let Membership { in_lower, in_upper } = cutoffs.tails_of(0);
            return Ok(Tails { lower: in_lower.into(), upper: in_upper.into(), total: 1.0 });
        }
        match context.choose(self.methods(context))? {
            SubsetMethod::Shift => {
                shift::Halves::new(&self.choices, context)?.tails(cutoffs, context)
            }
            SubsetMethod::Meet(plan) => plan.count(&self.choices, cutoffs, context),
        }
    }
}
