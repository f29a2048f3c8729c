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

use alloc::vec::Vec;

use fixed_point::{FixedPoint, Violations};
use tally::best::BestTally;
use tally::bins::Bins;
use tally::counter::CompareTally;
use tally::{PairTally, Tally};

use crate::attempt::{Attempt, Stop};
use crate::error::Result;
use crate::problem::{Answer, Problem, Task};
use crate::results::Scored;
use touton_order::limits::Cost;

/// Fewer rows than this are not worth a second thread.
const WORTH_SHARING: u32 = 1 << 16;
/// Tables up to this size are not counted against the limit on memory.
const UNCOUNTED_BYTES: f64 = (4 << 20) as f64;

/// A way to give the sum of every row to a tally.
pub(crate) trait Enumerate {
    /// Returns one tally for each thread.
    fn tally<K: Tally>(
        run: &Enumeration,
        new_tally: impl Fn() -> Result<K> + Sync,
    ) -> Result<Vec<K>>;

    /// As [`tally`](Self::tally), for a tally that needs no rows.
    fn count<K: PairTally>(
        run: &Enumeration,
        new_tally: impl Fn() -> Result<K> + Sync,
    ) -> Result<Vec<K>> {
        Self::tally(run, new_tally)
    }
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
        let scoring = 1e-9 * scored * (150.0 + 3.0 * problem.bounds.summands as f64);
        let waking_threads = if problem.rows.count < WORTH_SHARING.into() { 0.0 } else { 400e-6 };
        Cost { seconds: seconds + scoring + waking_threads, bytes: self.least_bytes }
    }
}

/// Answers a problem with the tally that its task needs.
pub(crate) fn run<E: Enumerate>(problem: &Problem, violations: Violations) -> Attempt<Answer> {
    let (score, share) = (FixedPoint::new(problem, violations), Share::of(problem, violations));
    let (run, mut answer) = (&Enumeration { problem, score, share }, Answer::default());
    match problem.task {
        Task::Best { goal, count } => {
            let tallies = E::tally(run, || Ok(BestTally::new(&run.score, count)))?;
            let rows = tallies.into_iter().flat_map(|best| best.shortlist.into_rows());
            answer.best = Scored::best_of(rows.collect(), count, goal);
        }
        Task::Compare(window) => {
            let bands = problem.bands(&run.score.quantizer).expect("it is a comparison");
            for tally in E::count(run, || Ok(CompareTally::new(problem.bounds, window, bands)))? {
                let ([a, b], [c, d]) = (answer.counts, tally.counts().ok_or(Stop::TooClose)?);
                answer.counts = [a + c, b + d];
            }
        }
        Task::Histogram => {
            let (least, bins) = problem.bins();
            let merged = E::count(run, || Bins::new(least, bins))?.into_iter().reduce(Bins::merge);
            answer.histogram = merged.map(Bins::histogram).unwrap_or_default();
        }
    }
    Ok(answer)
}
