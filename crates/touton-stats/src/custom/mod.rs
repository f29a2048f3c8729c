//! Tests of the caller's own statistic, which is worked out for every rearrangement.

mod noise;

use noise::{Inputs, PROBES};
use touton_number::{Number, Value, values_of};
use touton_order::limits::Cost;

use crate::checks::{Uses, x_or_y};
use crate::design::{Design, Strata, rough_binomial};
use crate::error::{Fault, Result};
use crate::options::{Test, TwoSided};
use crate::outcome::Outcome;
use crate::run::{Rng, Run, report};
use crate::tails::Tails;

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
    ) -> Result<Outcome> {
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
    ) -> Result<Outcome> {
        self.paired_by_blocks(values_of(x), values_of(y), &mut row_by_row(statistic))
    }

    /// As [`two_sample_by`](Self::two_sample_by), with any strata, for a statistic that takes many
    /// rearrangements at once and returns a number for each.
    ///
    /// # Errors
    /// If it returns too few or too many, and otherwise as for `two_sample_by`.
    pub fn two_sample_by_blocks(
        &self,
        x: Vec<Value>,
        y: Vec<Value>,
        strata: Option<&Strata>,
        statistic: &mut dyn FnMut(Rearrangements) -> Vec<f64>,
    ) -> Result<Outcome> {
        let (values, design) = self.deal(Uses::Values, [x, y], strata)?;
        self.of_statistic(&values, &design, statistic)
    }

    /// As [`paired_by`](Self::paired_by), for a statistic that takes many rearrangements at once.
    ///
    /// # Errors
    /// As for [`two_sample_by_blocks`](Self::two_sample_by_blocks).
    pub fn paired_by_blocks(
        &self,
        x: Vec<Value>,
        y: Vec<Value>,
        statistic: &mut dyn FnMut(Rearrangements) -> Vec<f64>,
    ) -> Result<Outcome> {
        let mut columns = [x, y];
        self.clean(Uses::Values, &mut columns, &x_or_y)?;
        self.of_statistic(&columns.concat(), &Design::of_pairs(columns[0].len()), statistic)
    }

    fn of_statistic(&self, values: &[Value], design: &Design, f: Statistic) -> Result<Outcome> {
        if self.two_sided == TwoSided::Distance {
            let message =
                "a custom `statistic` has no known mean, so `two_sided` cannot be \"distance\"";
            return Fault::Option.refuse(message);
        }
        let data = self.read(values)?;
        let mut readings = vec![Inputs::new(&data.readings.best, data.blurs(), data.tolerance)];
        readings.extend(data.near_grid().map(|grid| Inputs::new(grid, None, 0.0)));
        self.decide(self.run(self.tail(), &|| design.size()), readings, |inputs, run| {
            let (x, y) = inputs.floats.split_at(design.x_len);
            let block = Rearrangements { rows: 1, x: x.to_vec(), y: y.to_vec() };
            let mut places = design.places();
            places.rotate_left(design.picks_y().into());
            Evaluator { design, statistic: f, places, block, found: Vec::new() }.count(&inputs, run)
        })
    }
}

type Statistic<'a> = &'a mut dyn FnMut(Rearrangements) -> Vec<f64>;

fn row_by_row(mut f: impl FnMut(&[f64], &[f64]) -> f64) -> impl FnMut(Rearrangements) -> Vec<f64> {
    move |Rearrangements { rows, x, y }| {
        let pairs = x.chunks(x.len() / rows).zip(y.chunks(y.len() / rows));
        pairs.map(|(x, y)| f(x, y)).collect()
    }
}

/// Gathers arrangements into blocks for the statistic. The first is the data as given.
struct Evaluator<'a> {
    design: &'a Design,
    statistic: Statistic<'a>,
    /// The places of an arrangement that go to x, and to y.
    places: [Vec<usize>; 2],
    block: Rearrangements,
    /// The statistics of the earlier blocks.
    found: Vec<f64>,
}

impl Evaluator<'_> {
    fn push(&mut self, floats: &[f64], arrangement: &[usize]) -> Result<()> {
        let Rearrangements { rows, x, y } = &mut self.block;
        x.extend(self.places[0].iter().map(|&at| floats[arrangement[at]]));
        y.extend(self.places[1].iter().map(|&at| floats[arrangement[at]]));
        *rows += 1;
        if *rows * floats.len() >= BLOCK_VALUES { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<()> {
        let block @ Rearrangements { rows, .. } = std::mem::take(&mut self.block);
        let values = if rows == 0 { Vec::new() } else { (self.statistic)(block) };
        self.found.extend(&values);
        let message =
            || format!("`statistic` returned {} values for {rows} rearrangements", values.len());
        if values.len() == rows { Ok(()) } else { Fault::Data.refuse(message()) }
    }

    /// The observed statistic, and its tails. The draws are those of the built-in tests.
    fn count(mut self, inputs: &Inputs, run: &Run) -> Result<(f64, [Tails; 2])> {
        let (design, floats) = (self.design, &inputs.floats[..]);
        let ways = design.strata.iter().map(|it| rough_binomial(it.places.len(), it.picked));
        let rows = run.samples.map_or_else(|| ways.product(), |samples| samples as f64);
        let (jobs, workers) = match run.samples {
            Some(_) => run.jobs(design.steps()).map(|(jobs, workers)| (Some(jobs), workers))?,
            None => (None, run.admit(Cost::time(rows * floats.len() as f64 * SECONDS_PER_VALUE))?),
        };
        for probe in 0..PROBES {
            workers.check()?;
            let (moved, mut drawn) = (inputs.moved(probe), design.given.clone());
            design.draw(&mut Rng::new(probe as u64), &mut drawn, |_| 0);
            moved.iter().try_for_each(|moved| self.push(moved, &design.given))?;
            self.push(floats, &drawn)?;
            moved.iter().try_for_each(|moved| self.push(moved, &drawn))?;
        }
        self.flush()?;
        let (observed, mut tails) = (self.found[0], [Tails::default(); 2]);
        let mut tolerances = noise::tolerances(observed, &std::mem::take(&mut self.found)[1..]);
        if inputs.is_swamped() {
            // Even equal statistics may then differ on paper, so the doubt is that nothing else ties.
            tolerances[1] = -tolerances[0].max(f64::MIN_POSITIVE);
            let is_counted = f64::from(jobs.is_none());
            tails[1] = Tails { lower: is_counted, upper: is_counted, total: 0.0 };
        }

        let mut tally = |found: &mut Vec<f64>| {
            for it in found.drain(..) {
                if it.is_nan() || observed.is_nan() {
                    return Fault::Data.refuse("`statistic` returned a NaN");
                }
                let tails_of =
                    |error| Tails::of_one(it <= observed + error, it >= observed - error);
                Tails::tally(&mut tails, tolerances.map(tails_of));
            }
            report(workers, tails[0].total as usize, rows as usize)
        };
        let mut visit = |arrangement: &[usize]| {
            self.push(floats, arrangement)?;
            if self.found.is_empty() { Ok(()) } else { tally(&mut self.found) }
        };
        if jobs.is_none() {
            design.for_each(&mut visit)?;
        }
        for (mut rng, draws) in jobs.into_iter().flatten() {
            let mut arrangement = design.given.clone();
            for _ in 0..draws {
                design.draw(&mut rng, &mut arrangement, |_| 0);
                visit(&arrangement)?;
            }
        }
        self.flush()?;
        tally(&mut self.found).map(|()| (observed, tails))
    }
}
