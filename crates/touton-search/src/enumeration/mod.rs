//! What the methods that visit every row, or every half row, have in common.
//!
//! | Module | Holds |
//! |---|---|
//! | `fixed_point` | The score as tables of whole numbers |
//! | `split` | The rows as products of two short lists, which are the jobs that threads take |
//! | `side` | The sums of one such list, or of a batch |
//! | `sweep` | The sums of a product of two, a vector at a time |
//! | `tally` | What is kept of the sums |

pub(crate) mod fixed_point;
pub(crate) mod side;
pub(crate) mod split;
pub(crate) mod sweep;
pub(crate) mod tally;

use alloc::boxed::Box;

use fixed_point::{FixedPoint, Link};
use tally::Tally;
use touton_order::limits::Cost;

use crate::error::Result;
use crate::problem::{Answer, Attempt, Plan, Problem};

/// Fewer rows than this are not worth a second thread.
const WORTH_SHARING: f64 = 65_536.0;
/// Tables up to this size are not counted against the limit on memory.
const UNCOUNTED_BYTES: f64 = (4 << 20) as f64;

/// How an enumeration shares the memory between its threads.
#[derive(Clone, Copy)]
pub(crate) struct Enumeration<'a> {
    problem: &'a Problem<'a>,
    /// Whether the rows that break the constraints are enumerated too, with a penalty.
    is_penalised: bool,
    /// The most links that the score has, counted from both ends.
    pub links: f64,
    threads: usize,
    /// The longest that each of a thread's two lists of sums may be. A few always fit.
    pub longest_side: f64,
    /// The memory that one thread needs.
    least_bytes: f64,
}

impl<'a> Enumeration<'a> {
    pub fn new(problem: &'a Problem, is_penalised: bool) -> Self {
        let (rules, result) = (problem.rules(), problem.result_bytes().to_f64());
        let pairs = problem.bounds.totals.pair_summands;
        let links_all = is_penalised && rules.has_precedence();
        let links = rules.width.pow(2).min(if links_all { usize::MAX } else { 2 * pairs }) as f64;
        let singles = (rules.width * rules.values() * size_of::<i64>()) as f64;
        let tables = (singles + links * size_of::<Link>() as f64 - UNCOUNTED_BYTES).max(0.0);
        let memory = problem.workers.memory() as f64 - tables;
        let wanted =
            if problem.rows.count.to_f64() < WORTH_SHARING { 1 } else { problem.workers.threads() };
        let threads = ((memory / (result + 1.0)) as usize).clamp(1, wanted);
        let longest_side = ((memory / threads as f64 - result) / 16.0).max(8.0);
        Self { problem, is_penalised, links, threads, longest_side, least_bytes: tables + result }
    }

    /// The plan for work that would take one thread this many nanoseconds, apart from the best rows.
    pub fn plan(self, nanos: f64, run: impl Fn(&FixedPoint) -> Attempt<Answer> + 'a) -> Plan<'a> {
        let (problem, rows) = (self.problem, self.problem.rows.count.to_f64());
        // Each kept row replaces about ten others on the way.
        let scored = rows.min(10.0 * problem.wanted as f64);
        let scoring = scored * (150.0 + 3.0 * problem.bounds.totals.summands as f64);
        let waking_threads = if rows < WORTH_SHARING { 0.0 } else { 400e3 };
        let seconds = 1e-9 * (nanos + scoring + waking_threads);
        let run = Box::new(move || run(&FixedPoint::new(problem, self.is_penalised)));
        Plan { cost: Cost { seconds, bytes: self.least_bytes }, run }
    }

    /// Answers the problem from some jobs. `work` gets one thread's buffers and its tally, and returns
    /// the number of rows in the job.
    pub fn run<B: Default + Send, J>(
        self,
        score: &FixedPoint,
        jobs: impl Iterator<Item = J> + Send,
        work: impl Fn(&mut B, &mut Tally, J) -> Result<u64> + Sync,
    ) -> Attempt<Answer> {
        let new_worker = || Ok((B::default(), Tally::new(score)?));
        let work = |worker: &mut (B, Tally), job| work(&mut worker.0, &mut worker.1, job);
        let mut answer = Answer::default();
        for (_, tally) in self.problem.workers.run_on(self.threads, jobs, new_worker, work)? {
            tally.add_to(&mut answer)?;
        }
        Ok(answer)
    }
}
