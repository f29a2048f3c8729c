//! Tests of the caller's own statistic, which is worked out for every rearrangement.

mod counter;

use counter::StatisticCounter;
use touton_order::Rank;

use crate::context::{Context, Cost};
use crate::data::{DataPolicy, Decimals, Value, values_of};
use crate::design::{Stratum, TwoGroups, rough_binomial, sign_patterns};
use crate::error::{Fault, Result};
use crate::sampling::{Rng, SamplingJob};
use crate::{Number, Outcome, StatsError, Strata, Test, TwoSided};

/// A block holds about this many values, so that it stays in the cache.
const BLOCK_VALUES: usize = 1 << 16;
/// What a statistic is assumed to cost for each value that it reads.
const SECONDS_PER_VALUE: f64 = 20e-9;

/// Some rearrangements of the data.
#[derive(Debug, Default)]
pub struct Rearrangements {
    /// The number of rearrangements.
    pub rows: usize,
    /// The x of each rearrangement, end to end.
    pub x: Vec<f64>,
    /// The y of each rearrangement, end to end.
    pub y: Vec<f64>,
}

impl Test<'_> {
    /// As [`two_sample`](Self::two_sample), for any statistic of the two groups. It is called once for
    /// each rearrangement, on the calling thread, so an exact test takes up to about 15 values against
    /// 15. Statistics tie if they differ by at most 10⁻⁹ of their median magnitude, which leaves out
    /// the zeros and rounding noise if most of the statistics are those.
    ///
    /// ```
    /// use touton_stats::{Alternative, Test};
    ///
    /// let greatest = |values: &[f64]| values.iter().copied().fold(f64::MIN, f64::max);
    /// let test = Test::new().alternative(Alternative::Greater);
    /// let outcome = test.two_sample_by(&[7, 9], &[1, 3, 4], |x, y| greatest(x) - greatest(y))?;
    /// assert_eq!((outcome.statistic(), outcome.pvalue()), (5.0, 0.1));
    /// # Ok::<(), touton_stats::StatsError>(())
    /// ```
    ///
    /// # Errors
    /// If the statistic returns a NaN, or the rule is [`TwoSided::Distance`], and
    /// otherwise as for `two_sample`.
    pub fn two_sample_by(
        &self,
        x: &[impl Number],
        y: &[impl Number],
        statistic: impl FnMut(&[f64], &[f64]) -> f64,
    ) -> Result<Outcome, StatsError> {
        self.two_sample_by_blocks(values_of(x), values_of(y), None, &mut row_by_row(statistic))
    }

    /// As [`two_sample_by`](Self::two_sample_by), over the ways to swap x and y within pairs.
    ///
    /// # Errors
    /// If the lengths differ, and otherwise as for `two_sample_by`.
    pub fn paired_by(
        &self,
        x: &[impl Number],
        y: &[impl Number],
        statistic: impl FnMut(&[f64], &[f64]) -> f64,
    ) -> Result<Outcome, StatsError> {
        self.paired_by_blocks(values_of(x), values_of(y), &mut row_by_row(statistic))
    }

    /// For a statistic that takes many rearrangements at once. It is outside the promise to users.
    #[doc(hidden)]
    pub fn two_sample_by_blocks(
        &self,
        mut x: Vec<Value>,
        mut y: Vec<Value>,
        strata: Option<&Strata>,
        statistic: &mut dyn FnMut(Rearrangements) -> Vec<f64>,
    ) -> Result<Outcome, StatsError> {
        let strata =
            DataPolicy::finite(self.nan_policy).clean_two_groups(&mut x, &mut y, strata)?;
        let design = CustomDesign::Groups(TwoGroups::new(x.len(), y.len(), strata.as_ref()));
        self.run_custom(&design, &x, &y, statistic)
    }

    /// For a statistic that takes many rearrangements at once. It is outside the promise to users.
    #[doc(hidden)]
    pub fn paired_by_blocks(
        &self,
        mut x: Vec<Value>,
        mut y: Vec<Value>,
        statistic: &mut dyn FnMut(Rearrangements) -> Vec<f64>,
    ) -> Result<Outcome, StatsError> {
        DataPolicy::finite(self.nan_policy).clean_pairs(&mut x, &mut y)?;
        self.run_custom(&CustomDesign::Pairs(x.len()), &x, &y, statistic)
    }

    fn run_custom(
        &self,
        design: &CustomDesign,
        x: &[Value],
        y: &[Value],
        statistic: &mut dyn FnMut(Rearrangements) -> Vec<f64>,
    ) -> Result<Outcome> {
        if self.two_sided == TwoSided::Distance {
            return Err(Fault::CustomDistance.error());
        }
        let size = || self.sampling().map_or_else(|| design.size(), |it| Ok(it.samples.into()));
        let context = Context::new(&self.max_threads(1), &size);
        // The statistic sees the decimals that were meant, so its ties do not depend on their type.
        let pooled: Vec<_> = match Decimals::read(&[x, y].concat(), &context)? {
            Some(Decimals { multiples, step }) => {
                multiples.into_iter().map(|multiple| step.times(multiple as f64, 1.0)).collect()
            }
            None => x.iter().chain(y).map(|value| value.float).collect(),
        };
        let rows = self.sampling().map_or_else(|| design.rough_size(), |it| it.samples as f64);
        let jobs = self.sampling().map(|it| it.jobs(design.steps(), &context)).transpose()?;
        if jobs.is_none() {
            context.admit(Cost::time(rows * pooled.len() as f64 * SECONDS_PER_VALUE))?;
        }
        let (x, y) = pooled.split_at(x.len());
        let observed =
            evaluate(statistic, Rearrangements { rows: 1, x: x.to_vec(), y: y.to_vec() })?[0];

        let (mut tally, mut block) =
            (StatisticCounter::new(observed, &pooled), Rearrangements::default());
        let mut flush = |block: &mut Rearrangements| {
            let share = block.rows as f64 / rows;
            tally.extend(evaluate(statistic, std::mem::take(block))?);
            context.advance(share)
        };
        let mut visit = |arrangement: &[f64]| {
            design.append(arrangement, &mut block);
            if block.rows * pooled.len() >= BLOCK_VALUES { flush(&mut block) } else { Ok(()) }
        };
        let given = design.lay_out(&pooled);
        match jobs {
            None => design.for_each(&given, &mut visit)?,
            Some(jobs) => {
                for SamplingJob { mut rng, draws } in jobs {
                    let mut arrangement = given.clone();
                    for _ in 0..draws {
                        design.draw(&mut rng, &given, &mut arrangement);
                        visit(&arrangement)?;
                    }
                }
            }
        }
        if block.rows > 0 {
            flush(&mut block)?;
        }
        context.report_share(1.0)?;
        self.conclude(observed, tally.finish(), self.tail(), &context)
    }
}

fn row_by_row(
    mut statistic: impl FnMut(&[f64], &[f64]) -> f64,
) -> impl FnMut(Rearrangements) -> Vec<f64> {
    move |Rearrangements { rows, x, y }| {
        x.chunks(x.len() / rows)
            .zip(y.chunks(y.len() / rows))
            .map(|(x, y)| statistic(x, y))
            .collect()
    }
}

fn evaluate(
    statistic: &mut dyn FnMut(Rearrangements) -> Vec<f64>,
    block: Rearrangements,
) -> Result<Vec<f64>> {
    let rows = block.rows;
    match statistic(block) {
        values if values.len() != rows => {
            Err(Fault::StatisticLength { values: values.len(), rows }.error())
        }
        values if values.iter().any(|value| value.is_nan()) => Err(Fault::NanStatistic.error()),
        values => Ok(values),
    }
}

/// What is rearranged. The draws are those of the built-in tests, so a seed gives the same ones.
enum CustomDesign {
    /// An arrangement is in the layout of the groups.
    Groups(TwoGroups),
    /// An arrangement is x followed by y, for this many pairs.
    Pairs(usize),
}

impl CustomDesign {
    fn size(&self) -> Result<Rank> {
        match self {
            Self::Groups(groups) => groups.size(),
            &Self::Pairs(pairs) => Ok(sign_patterns(pairs)),
        }
    }

    fn rough_size(&self) -> f64 {
        match self {
            Self::Groups(groups) => {
                groups.strata.iter().map(|it| rough_binomial(it.places.len(), it.picked)).product()
            }
            &Self::Pairs(pairs) => (pairs as f64).exp2(),
        }
    }

    fn steps(&self) -> usize {
        match self {
            Self::Groups(groups) => groups.strata.iter().map(|stratum| stratum.places.len()).sum(),
            &Self::Pairs(pairs) => pairs,
        }
    }

    fn lay_out(&self, pooled: &[f64]) -> Vec<f64> {
        match self {
            Self::Groups(groups) => groups.lay_out(pooled),
            Self::Pairs(_) => pooled.to_vec(),
        }
    }

    fn draw(&self, rng: &mut Rng, given: &[f64], arrangement: &mut [f64]) {
        match self {
            Self::Groups(groups) => groups.shuffle(rng, arrangement),
            Self::Pairs(_) => swap_pairs(given, arrangement, |_| !rng.coin()),
        }
    }

    fn for_each(&self, given: &[f64], visit: &mut impl FnMut(&[f64]) -> Result<()>) -> Result<()> {
        let mut arrangement = given.to_vec();
        match self {
            &Self::Pairs(pairs) => (0..1_u64 << pairs).try_for_each(|swaps| {
                swap_pairs(given, &mut arrangement, |pair| swaps >> pair & 1 == 1);
                visit(&arrangement)
            }),
            Self::Groups(groups) => {
                let mut picks: Vec<_> = groups.strata.iter().map(Picks::first).collect();
                loop {
                    visit(&arrangement)?;
                    // The strata count like the digits of an odometer.
                    if !picks.iter_mut().any(|picks| picks.advance(given, &mut arrangement)) {
                        return Ok(());
                    }
                }
            }
        }
    }

    fn append(&self, arrangement: &[f64], block: &mut Rearrangements) {
        block.rows += 1;
        match self {
            &Self::Pairs(pairs) => {
                block.x.extend(&arrangement[..pairs]);
                block.y.extend(&arrangement[pairs..]);
            }
            Self::Groups(groups) => {
                let Rearrangements { x, y, .. } = block;
                let (picked, others) = if groups.picks_y { (y, x) } else { (x, y) };
                for stratum in &groups.strata {
                    let (front, back) =
                        arrangement[stratum.places.clone()].split_at(stratum.picked);
                    picked.extend(front);
                    others.extend(back);
                }
            }
        }
    }
}

fn swap_pairs(given: &[f64], arrangement: &mut [f64], mut is_swapped: impl FnMut(usize) -> bool) {
    let pairs = given.len() / 2;
    for pair in 0..pairs {
        let offset = pairs * usize::from(is_swapped(pair));
        arrangement[pair] = given[pair + offset];
        arrangement[pair + pairs] = given[pair + pairs - offset];
    }
}

/// The places that one stratum picks, in ascending order.
struct Picks<'a> {
    stratum: &'a Stratum,
    places: Vec<usize>,
}

impl<'a> Picks<'a> {
    fn first(stratum: &'a Stratum) -> Self {
        Self { stratum, places: stratum.picked_places().collect() }
    }

    /// Moves to the next choice in lexicographic order, and arranges the stratum's values for it.
    /// After the last it returns false, and goes back to the first.
    fn advance(&mut self, given: &[f64], arrangement: &mut [f64]) -> bool {
        let (all, picked) = (self.stratum.places.clone(), self.places.len());
        let movable = (0..picked).rfind(|&index| self.places[index] + picked - index < all.end);
        let (index, place) =
            movable.map_or((0, all.start), |index| (index, self.places[index] + 1));
        self.places.splice(index.., place..place + picked - index);

        let (mut front, mut back) = (0, picked);
        for place in all.clone() {
            let next = if self.places.get(front) == Some(&place) { &mut front } else { &mut back };
            arrangement[all.start + *next] = given[place];
            *next += 1;
        }
        movable.is_some()
    }
}
