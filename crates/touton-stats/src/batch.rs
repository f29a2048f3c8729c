//! Many tests at once, such as one for each row of a table.

use std::sync::{Mutex, PoisonError};

use crate::error::{Fault, Result};
use crate::options::Test;
use crate::outcome::Outcome;
use crate::run::map;

/// Many small tests go to a thread together, or the threads would mostly wait for the queue.
const MOST_JOBS: usize = 256;

impl Test<'_> {
    /// Calls `run` for each index below `count`, on many threads, with the test that it should use.
    /// Progress is counted in tests. A test whose ties are in doubt gets a p-value of NaN, and no
    /// outcome has an estimate.
    ///
    /// ```
    /// use touton_stats::Test;
    ///
    /// let genes = [[5, 6, 7, 1, 2, 3], [1, 4, 5, 2, 3, 6]];
    /// let run = |test: &Test, at: usize| test.two_sample(&genes[at][..3], &genes[at][3..]);
    /// assert_eq!(Test::new().batch(2, run)?[0].pvalue(), 0.1);
    /// # Ok::<(), touton_stats::StatsError>(())
    /// ```
    ///
    /// # Errors
    /// If any test fails for another reason.
    pub fn batch(
        &self,
        count: usize,
        run: impl Fn(&Test, usize) -> Result<Outcome> + Sync,
    ) -> Result<Vec<Outcome>> {
        let workers = self.limits.workers(count);
        let threads = workers.threads().min(count).max(1);
        let limits = if count > 1 { self.limits.max_threads(1) } else { self.limits }.silent();
        let alone = Test { limits, is_in_batch: true, ..*self };
        let sharing = alone.max_memory(limits.memory() / threads as u64);

        // A test that needs more than its thread's share of the memory waits for its turn with all
        // of it, so what is within reach does not depend on the number of threads.
        let turn = Mutex::new(());
        let run_one = |index| match run(&sharing, index) {
            Err(error) if error.kind() == Fault::OutOfReach && threads > 1 => {
                let _turn = turn.lock().unwrap_or_else(PoisonError::into_inner);
                run(&alone, index)
            }
            outcome => outcome,
        };
        let run_slice = |index| match run_one(index) {
            Ok(outcome) => Ok(outcome.located(None)),
            Err(error) => error.kind().refuse(format!("in slice {index}: {error}")),
        };
        let per_job = count.div_ceil(MOST_JOBS).max(1);
        let jobs = (0..count).step_by(per_job).map(|start| start..count.min(start + per_job));
        let outcomes =
            map(&workers, jobs.collect(), |job| job.map(run_slice).collect::<Result<Vec<_>>>())?;
        workers.report_share(1.0);
        Ok(outcomes.into_iter().flatten().collect())
    }
}
