//! One run of a test: it admits an exact method by its cost, or makes the random draws.
//!
//! The draws that a seed gives are promised to users. They depend on the jobs and the generator in
//! this file, and on the `steps` that each design passes.

use std::cell::OnceCell;

use rand_xoshiro::rand_core::{Rng as _, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};
use touton_order::Rank;
use touton_order::limits::{Cost, Limits, Workers};
use touton_order::support::partial_shuffle;

use crate::error::{Fault, Result, out_of_reach};
use crate::tails::{Tail, Tails};

/// The longest that an exact method may be expected to take on one core.
const MOST_SECONDS: f64 = 120.0;
/// Less work than this is not worth a second thread.
const SHARED_SECONDS: f64 = 0.001;
/// About how many steps a job takes, which is a few milliseconds of work.
///
/// This value is promised, and is not a tuning knob. Each job has its own RNG, so changing it would
/// change the draws, and therefore the p-value, of every seed.
const STEPS_PER_JOB: usize = 1 << 18;
const SECONDS_PER_STEP: f64 = 4e-9;

/// The number of rearrangements. It can be slow to work out, so that waits until a method is admitted.
pub(crate) type Size<'a> = &'a dyn Fn() -> Result<Rank>;

pub(crate) struct Run<'a> {
    pub limits: Limits<'a>,
    /// The caller's own limit on the expected time.
    pub seconds: Option<f64>,
    /// The tails that make the p-value.
    pub tail: Tail,
    /// The number of draws, unless the test is exact.
    pub samples: Option<u64>,
    pub seed: u64,
    pub size: Size<'a>,
    /// The size and the workers, once some work has been admitted.
    pub started: OnceCell<(Rank, Workers<'a>)>,
}

impl<'a> Run<'a> {
    pub fn is_within_reach(&self, cost: Cost) -> bool {
        cost.seconds <= MOST_SECONDS && cost.bytes <= self.limits.memory() as f64
    }

    /// Starts the quickest of the methods that are within reach.
    pub fn choose<M>(&self, all: impl IntoIterator<Item = (M, Cost)>) -> Result<(M, &Workers<'a>)> {
        let within_reach = all.into_iter().filter(|&(_, cost)| self.is_within_reach(cost));
        let quickest = within_reach.min_by(|(_, a), (_, b)| a.seconds.total_cmp(&b.seconds));
        let Some((method, cost)) = quickest else { return out_of_reach() };
        Ok((method, self.start(cost.seconds)?))
    }

    /// Starts a method, unless it is out of reach.
    pub fn admit(&self, cost: Cost) -> Result<&Workers<'a>> {
        Ok(self.choose([((), cost)])?.1)
    }

    /// Starts work that is accepted however long it takes, unless the caller has set a limit.
    pub fn start(&self, seconds: f64) -> Result<&Workers<'a>> {
        if self.seconds.is_some_and(|most| seconds > most) {
            return Fault::TooSlow
                .refuse("the test is expected to take longer than the time that it was given");
        } else if let Some((_, workers)) = self.started.get() {
            return Ok(workers);
        }
        let size = self.samples.map_or_else(self.size, |samples| Ok(samples.into()))?;
        let limits =
            if seconds < SHARED_SECONDS { self.limits.max_threads(1) } else { self.limits };
        Ok(&self.started.get_or_init(|| (size.clone(), limits.workers(size))).1)
    }

    /// Reports the end of the work, and returns the rearrangements that were counted or drawn.
    pub fn finish(self) -> Result<Rank> {
        self.start(0.0)?.report_share(1.0);
        self.limits.check()?;
        Ok(self.started.into_inner().expect("it has started").0)
    }

    /// Cuts the draws into jobs, when one takes about `steps` steps. Each job makes some draws one
    /// after another, starting from the data as given, so it does not matter which thread does it.
    pub fn jobs(&self, steps: usize) -> Result<(impl Iterator<Item = (Rng, u64)>, &Workers<'a>)> {
        let Some(samples @ 1..) = self.samples else {
            return Fault::Option.refuse("`samples` must be at least 1");
        };
        let (most, mut seeds) =
            ((STEPS_PER_JOB / steps).max(1), SplitMix64::seed_from_u64(self.seed));
        let job = move |done| (Rng::new(seeds.next_u64()), u64::min(samples - done, most as u64));
        let workers = self.start(samples as f64 * steps as f64 * SECONDS_PER_STEP)?;
        Ok(((0..samples).step_by(most).map(job), workers))
    }

    /// Counts the draws in each tail, in both readings. `draw` may rearrange its copy of `items`.
    pub fn sample<T: Clone + Sync>(
        &self,
        items: &[T],
        steps: usize,
        draw: impl Fn(&mut Rng, &mut [T]) -> Result<[Tails; 2]> + Sync,
    ) -> Result<[Tails; 2]> {
        let (jobs, workers) = self.jobs(steps)?;
        let work = |tails: &mut [Tails; 2], (mut rng, draws)| {
            let mut items = items.to_vec();
            for _ in 0..draws {
                Tails::tally(tails, draw(&mut rng, &mut items)?);
            }
            Ok(draws)
        };
        let tails = workers.run(jobs, || Result::<_>::Ok(Default::default()), work)?;
        Ok([0, 1].map(|kind| tails.iter().map(|it| it[kind]).sum()))
    }
}

/// Reports that `done` of `all` equal parts of a method's work are done. The last report is left to the
/// end of the test.
pub(crate) fn report(workers: &Workers, done: usize, all: usize) -> Result<()> {
    workers.report_share(0.999 * done as f64 / all as f64);
    Ok(workers.check()?)
}

/// Does jobs of about equal length with reports of progress, and returns their results in order.
pub(crate) fn map<J: Send, T: Send>(
    workers: &Workers,
    jobs: Vec<J>,
    work: impl Fn(J) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let all = jobs.len();
    let jobs = jobs.into_iter().enumerate().inspect(|job| _ = report(workers, job.0, all));
    workers.map(jobs, |(_, job)| work(job))
}

/// The random numbers of one job.
pub(crate) struct Rng(Xoshiro256PlusPlus);

impl Rng {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn coin(&mut self) -> bool {
        self.0.next_u64() >> 63 == 1
    }

    /// A partial Fisher–Yates shuffle. It makes the first `places` items a uniform choice from all
    /// of them, in a uniform order, whatever order they start in.
    pub fn shuffle<T>(&mut self, items: &mut [T], places: usize) {
        // Without rejection the bias is below items / 2⁶⁴, which no test could notice.
        let below = |bound: usize| ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize;
        partial_shuffle(items, places, below);
    }
}
