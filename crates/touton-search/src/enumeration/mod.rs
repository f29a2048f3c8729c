//! What the methods that visit every row, or every half row, have in common.
//!
//! | Module | Holds |
//! |---|---|
//! | `fixed_point` | The score as tables of whole numbers |
//! | `pool`, `split` | The rows as products of two short lists, and the jobs that threads take |
//! | `side`, `columns` | The sums of one such list |
//! | `sweep`, `strips` | The sums of a product of two, a vector at a time |
//! | `tally` | What is kept of the sums |

pub(crate) mod columns;
pub(crate) mod fixed_point;
pub(crate) mod pool;
pub(crate) mod side;
pub(crate) mod split;
pub(crate) mod strips;
pub(crate) mod sweep;
pub(crate) mod tally;

use fixed_point::{FixedPoint, Violations};
use tally::Tally;
use tally::best::BestTally;
use tally::bins::Bins;
use tally::counter::CompareTally;
use touton_order::limits::Cost;

use crate::attempt::{Attempt, NANOSECOND, Stop};
use crate::error::Result;
use crate::problem::{Answer, Problem, Task};
use crate::results::Scored;

/// Fewer rows than this are not worth a second thread.
const WORTH_SHARING: u32 = 1 << 16;
/// Tables up to this size are not counted against the limit on memory.
const UNCOUNTED_BYTES: f64 = (4 << 20) as f64;

/// One thread's buffers, for a way to give the sum of every row to a tally.
pub(crate) trait Worker: Default + Send {
    type Job;

    /// Returns the number of rows, for reports of progress.
    fn work<K: Tally>(&mut self, run: &Enumeration, tally: &mut K, job: Self::Job) -> Result<u64>;
}

/// One enumeration of a problem.
pub(crate) struct Enumeration<'a> {
    pub problem: &'a Problem<'a>,
    pub score: FixedPoint<'a>,
    pub share: Share,
}

/// How many threads work, and the memory that each has beside its tally.
#[derive(Clone, Copy)]
pub(crate) struct Share {
    pub threads: usize,
    spare_bytes: u64,
    /// The memory that one thread needs.
    least_bytes: f64,
}

impl Share {
    pub fn of(problem: &Problem, violations: Violations) -> Self {
        let tables = (FixedPoint::bytes(problem, violations) - UNCOUNTED_BYTES).max(0.0);
        let memory = problem.workers.memory().saturating_sub(tables as u64);
        let is_small = problem.rows.count < WORTH_SHARING.into();
        let wanted = if is_small { 1 } else { problem.workers.threads() as u64 };
        let threads =
            wanted.min(memory.checked_div(problem.result_bytes()).unwrap_or(wanted)).max(1);
        Self {
            threads: threads as usize,
            spare_bytes: (memory / threads).saturating_sub(problem.result_bytes()),
            least_bytes: tables + problem.result_bytes() as f64,
        }
    }

    /// The longest that each of two lists of sums may be. A few always fit.
    pub fn sums_per_side(self) -> usize {
        let sums = self.spare_bytes / (2 * size_of::<i64>() as u64);
        usize::try_from(sums).unwrap_or(usize::MAX).max(8)
    }

    /// The cost of work that would take one thread this long, with that of keeping the best rows.
    pub fn cost(self, problem: &Problem, seconds: f64) -> Cost {
        // Each kept row replaces about ten others on the way.
        let scored = match problem.task {
            Task::Best { count, .. } => problem.rows.count.to_f64().min(10.0 * count as f64),
            Task::Compare(_) | Task::Histogram => 0.0,
        };
        let scoring = NANOSECOND * scored * (150.0 + 3.0 * problem.bounds.totals.summands as f64);
        let waking_threads = if problem.rows.count < WORTH_SHARING.into() { 0.0 } else { 400e-6 };
        Cost { seconds: seconds + scoring + waking_threads, bytes: self.least_bytes }
    }
}

impl<'a> Enumeration<'a> {
    pub fn new(problem: &'a Problem, violations: Violations) -> Self {
        Self {
            problem,
            score: FixedPoint::new(problem, violations),
            share: Share::of(problem, violations),
        }
    }

    /// Answers the problem with the tally that its task needs.
    pub fn run<W: Worker>(&self, jobs: impl Iterator<Item = W::Job> + Send) -> Attempt<Answer> {
        let (Self { problem, score, .. }, mut answer) = (self, Answer::default());
        match problem.task {
            Task::Best { goal, count } => {
                let tallies = self.tally::<W, _>(jobs, || Ok(BestTally::new(score, count)))?;
                let rows = tallies.flat_map(|best| best.shortlist.into_rows());
                answer.best = Scored::best_of(rows.collect(), count, goal);
            }
            Task::Compare(window) => {
                let bands = window.bands(&score.quantizer, problem.rows.listing_size);
                let new_tally = || Ok(CompareTally::new(problem.bounds, window, bands));
                for tally in self.tally::<W, _>(jobs, new_tally)? {
                    let ([a, b], [c, d]) = (answer.counts, tally.counts().ok_or(Stop::TooClose)?);
                    answer.counts = [a + c, b + d];
                }
            }
            Task::Histogram => {
                let (least, bins) = problem.bins();
                let merged =
                    self.tally::<W, _>(jobs, || Bins::new(least, bins))?.reduce(Bins::merge);
                answer.histogram = merged.map(Bins::histogram).unwrap_or_default();
            }
        }
        Ok(answer)
    }

    /// Does the jobs, and returns the tally of each thread.
    fn tally<W: Worker, K: Tally>(
        &self,
        jobs: impl Iterator<Item = W::Job> + Send,
        new_tally: impl Fn() -> Result<K> + Sync,
    ) -> Result<impl Iterator<Item = K>> {
        let new_worker = || Ok((W::default(), new_tally()?));
        let work = |(worker, tally): &mut (W, K), job| worker.work(self, tally, job);
        let done = self.problem.workers.run_on(self.share.threads, jobs, new_worker, work)?;
        Ok(done.into_iter().map(|(_, tally)| tally))
    }
}
