//! Tests of the caller's own statistic, which is worked out for every rearrangement.

mod noise;

use noise::{Inputs, PROBES};
use touton_number::{Value, values_of};
use touton_order::Rank;
use touton_order::limits::Cost;

use crate::context::Context;
use crate::data::DataPolicy;
use crate::design::{Stratum, TwoGroups, rough_binomial, sign_patterns};
use crate::error::{Fault, Result};
use crate::sampling::{Rng, SamplingJob};
use crate::tails::{Membership, Tails};
use crate::test::Counted;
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
    /// 15. It is also called on data that is moved by its rounding errors, or by the
    /// [`tolerance`](Self::tolerance), and its values tie if they differ by no more than that changes them.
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

    /// As [`two_sample_by`](Self::two_sample_by), with any strata, for a statistic that takes many
    /// rearrangements at once and returns a number for each.
    ///
    /// # Errors
    /// If it returns too few or too many, and otherwise as for `two_sample_by`.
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

    /// As [`paired_by`](Self::paired_by), for a statistic that takes many rearrangements at once.
    ///
    /// # Errors
    /// As for [`two_sample_by_blocks`](Self::two_sample_by_blocks).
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
        let data = self.read(&[x, y].concat())?;
        let best = Inputs::new(&data.readings.best, data.blurs(), data.tolerance);
        let near = data.near_grid().map(|grid| Inputs::new(grid, None, 0.0));
        self.decide([best].into_iter().chain(near), |test, inputs| {
            let evaluator = Evaluator { design, statistic, block: Rearrangements::default() };
            test.count_custom(evaluator, &inputs, x.len())
        })
    }

    fn count_custom(
        &self,
        mut evaluator: Evaluator,
        inputs: &Inputs,
        x_len: usize,
    ) -> Result<Counted> {
        let (design, given) = (evaluator.design, evaluator.design.lay_out(&inputs.floats));
        let size = || self.sampling().map_or_else(|| design.size(), |it| Ok(it.samples.into()));
        let context = Context::new(self.limits.max_threads(1), self.seconds, &size);
        let rows = self.sampling().map_or_else(|| design.rough_size(), |it| it.samples as f64);
        let jobs = self.sampling().map(|it| it.jobs(design.steps(), &context)).transpose()?;
        if jobs.is_none() {
            context.admit(Cost::time(rows * given.len() as f64 * SECONDS_PER_VALUE))?;
        }
        let (x, y) = inputs.floats.split_at(x_len);
        evaluator.block = Rearrangements { rows: 1, x: x.to_vec(), y: y.to_vec() };
        let probes = evaluator.probe(inputs, &given, &context)?;
        let (observed, mut tails) = (probes[0], [Tails::default(); 2]);
        let mut tolerances = noise::tolerances(observed, &probes[1..]);
        if inputs.is_swamped() {
            // Even equal statistics may then differ on paper, so the doubt is that nothing else ties.
            tolerances[1] = -tolerances[0].max(f64::MIN_POSITIVE);
            let is_counted = f64::from(jobs.is_none());
            tails[1] = Tails { lower: is_counted, upper: is_counted, total: 0.0 };
        }

        let mut tally = |statistics: Vec<f64>| {
            if observed.is_nan() || statistics.iter().any(|it| it.is_nan()) {
                return Err(Fault::NanStatistic.error());
            }
            for &it in &statistics {
                let tails_of = |error| Membership {
                    in_lower: it <= observed + error,
                    in_upper: it >= observed - error,
                };
                Tails::tally(&mut tails, tolerances.map(tails_of));
            }
            context.advance(statistics.len() as f64 / rows)
        };
        let mut visit =
            |arrangement: &[f64]| evaluator.push(arrangement)?.map_or(Ok(()), &mut tally);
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
        tally(evaluator.flush()?)?;
        context.report_share(1.0)?;
        self.conclude(observed, tails, self.tail(), &context)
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

/// Gathers arrangements into blocks for the statistic.
struct Evaluator<'a> {
    design: &'a CustomDesign,
    statistic: &'a mut dyn FnMut(Rearrangements) -> Vec<f64>,
    block: Rearrangements,
}

impl Evaluator<'_> {
    /// Gives the statistics of the block if this fills it.
    fn push(&mut self, arrangement: &[f64]) -> Result<Option<Vec<f64>>> {
        self.design.append(arrangement, &mut self.block);
        (self.block.rows * arrangement.len() >= BLOCK_VALUES).then(|| self.flush()).transpose()
    }

    fn flush(&mut self) -> Result<Vec<f64>> {
        let (rows, block) = (self.block.rows, std::mem::take(&mut self.block));
        let values = if rows == 0 { Vec::new() } else { (self.statistic)(block) };
        match values.len() == rows {
            true => Ok(values),
            false => Err(Fault::StatisticLength { values: values.len(), rows }.error()),
        }
    }

    /// The statistics of the block so far, and then those that [`noise::tolerances`] takes.
    fn probe(&mut self, inputs: &Inputs, given: &[f64], context: &Context) -> Result<Vec<f64>> {
        let mut statistics = Vec::new();
        for probe in 0..PROBES {
            context.check()?;
            let moved = inputs.moved(probe).map(|it| self.design.lay_out(&it));
            let draw = |values: &[f64]| {
                let mut arrangement = values.to_vec();
                self.design.draw(&mut Rng::new(probe as u64), values, &mut arrangement);
                arrangement
            };
            let drawn = [given, &moved[0], &moved[1], &moved[2]].map(draw);
            for arrangement in moved.iter().chain(&drawn) {
                statistics.extend(self.push(arrangement)?.into_iter().flatten());
            }
        }
        Ok([statistics, self.flush()?].concat())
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
