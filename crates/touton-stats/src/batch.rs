//! Many tests at once, such as one for each row of a table.

use std::sync::{Mutex, PoisonError};

use crate::context::Context;
use crate::error::{Fault, Result};
use crate::{Outcome, StatsError, StatsErrorKind, Test};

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
    ) -> Result<Vec<Outcome>, StatsError> {
        let size = || Ok(count.into());
        let context = Context::new(self.limits, None, &size);
        let threads = context.threads().min(count).max(1);
        let mut alone = self.limits(self.limits.silent().max_threads(if count > 1 {
            1
        } else {
            context.threads()
        }));
        alone.is_in_batch = true;
        let sharing = alone.max_memory(context.memory() / threads as u64);

        // A test that needs more than its thread's share of the memory waits for its turn with all
        // of it, so what is within reach does not depend on the number of threads.
        let turn = Mutex::new(());
        let run_one = |index| match run(&sharing, index) {
            Err(error) if error.kind() == StatsErrorKind::OutOfReach && threads > 1 => {
                let _turn = turn.lock().unwrap_or_else(PoisonError::into_inner);
                run(&alone, index)
            }
            outcome => outcome,
        };
        let run_slice = |index| match run_one(index) {
            Ok(outcome) => Ok(Outcome { location: None, ..outcome }),
            Err(error) => Err(Fault::InSlice { index, error: Box::new(error) }.error()),
        };
        let per_job = count.div_ceil(MOST_JOBS).max(1);
        let outcomes = context.workers()?.map((0..count).step_by(per_job), |start| {
            let outcomes: Result<Vec<_>> =
                (start..count.min(start + per_job)).map(run_slice).collect();
            context.advance(per_job as f64 / count as f64).and(outcomes)
        })?;
        context.report_share(1.0)?;
        Ok(outcomes.into_iter().flatten().collect())
    }
}
