//! The sum of the scores that a rearrangement picks. It serves every test of two groups or of pairs.

use touton_order::Rank;

use super::{NullDistribution, common_divisor, meet, shift};
use crate::context::{Context, Cost};
use crate::data::Scores;
use crate::design::{TwoGroups, sign_patterns};
use crate::error::Result;
use crate::sampling::{Rng, Sampling};
use crate::tails::{Cutoffs, Fraction, Tail, Tails};

enum SubsetDesign {
    TwoGroups(TwoGroups),
    /// A rearrangement picks the differences that keep their signs.
    Signs,
}

pub(crate) struct SubsetSum {
    design: SubsetDesign,
    /// They are in the design's layout. If the design picks y, they are negated, so that the sum
    /// still rises with the reported statistic.
    scores: Vec<i128>,
    tolerance: i128,
    tail: Tail,
}

impl SubsetSum {
    /// `scores` are those of x followed by those of y.
    pub fn of_groups(groups: TwoGroups, scores: &Scores, tail: Tail) -> Self {
        let (tolerance, mut scores) = (scores.tolerance, groups.lay_out(&scores.values));
        if groups.picks_y {
            scores.iter_mut().for_each(|score| *score = -*score);
        }
        Self { design: SubsetDesign::TwoGroups(groups), scores, tolerance, tail }
    }

    pub fn of_signs(differences: Scores, tail: Tail) -> Self {
        let Scores { values: scores, tolerance, .. } = differences;
        Self { design: SubsetDesign::Signs, scores, tolerance, tail }
    }

    fn picked_sum(&self, scores: &[i128]) -> i128 {
        match &self.design {
            SubsetDesign::TwoGroups(groups) => {
                groups.strata.iter().map(|it| scores[it.picked_places()].iter().sum::<i128>()).sum()
            }
            SubsetDesign::Signs => scores.iter().sum(),
        }
    }

    fn mean(&self) -> Fraction {
        let SubsetDesign::TwoGroups(groups) = &self.design else {
            return Fraction::new(self.scores.iter().sum::<i128>(), 2);
        };
        groups.strata.iter().fold(Fraction::new(0, 1), |mean, stratum| {
            let total: i128 = self.scores[stratum.places.clone()].iter().sum();
            let mut term = Fraction::new(total, stratum.places.len());
            term.numerator *= stratum.picked;
            mean.plus(term)
        })
    }

    fn cutoffs(&self) -> Cutoffs {
        Cutoffs::new(self.tail, self.picked_sum(&self.scores), self.tolerance, || self.mean())
    }

    fn draw(&self, rng: &mut Rng, scores: &mut [i128]) -> i128 {
        match &self.design {
            SubsetDesign::TwoGroups(groups) => {
                groups.shuffle(rng, scores);
                self.picked_sum(scores)
            }
            // A mask, because a branch on a coin would be mispredicted half the time.
            SubsetDesign::Signs => scores.iter().map(|score| score & -i128::from(rng.coin())).sum(),
        }
    }

    pub fn reduced(&self, context: &Context) -> Result<Reduced> {
        match &self.design {
            SubsetDesign::TwoGroups(groups) => {
                let choices = groups.strata.iter().map(|stratum| SubsetChoice {
                    values: self.scores[stratum.places.clone()].to_vec(),
                    picked: stratum.picked,
                });
                Reduced::new(choices, context)
            }
            SubsetDesign::Signs => Reduced::of_signs(&self.scores, context),
        }
    }
}

impl NullDistribution for SubsetSum {
    fn tail(&self) -> Tail {
        self.tail
    }

    fn size(&self) -> Result<Rank> {
        match &self.design {
            SubsetDesign::TwoGroups(groups) => groups.size(),
            SubsetDesign::Signs => Ok(sign_patterns(self.scores.len())),
        }
    }

    fn count(&self, context: &Context) -> Result<Tails> {
        self.reduced(context)?.count(self.cutoffs(), context)
    }

    fn sample(&self, sampling: Sampling, context: &Context) -> Result<Tails> {
        let cutoffs = self.cutoffs();
        let draw =
            |rng: &mut Rng, scores: &mut [i128]| Ok(cutoffs.tails_of(self.draw(rng, scores)));
        sampling.count(&self.scores, self.scores.len(), context, draw)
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
        let (plan, cost) = meet::MeetPlan::cheapest(&self.choices, context.memory_limit());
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
            return Ok(Tails::ALL_TIED);
        }
        match context.choose(self.methods(context))? {
            SubsetMethod::Shift => {
                shift::Halves::new(&self.choices, context)?.tails(cutoffs, context)
            }
            SubsetMethod::Meet(plan) => plan.count(&self.choices, cutoffs, context),
        }
    }
}
