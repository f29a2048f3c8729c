//! Many tests at once, such as one for each row of a table.

use std::sync::{Mutex, PoisonError};

use crate::context::Context;
use crate::error::{Fault, Result};
use crate::{Outcome, StatsError, StatsErrorKind, Test};

impl Test<'_> {
    /// Calls `run` for each index below `count`, on many threads, with the test that it should use.
    /// Progress is counted in tests. It is outside the promise to users.
    #[doc(hidden)]
    pub fn batch(
        &self,
        count: usize,
        run: impl Fn(&Test, usize) -> Result<Outcome> + Sync,
    ) -> Result<Vec<Outcome>, StatsError> {
        let size = || Ok(count.into());
        let context = Context::new(self, &size);
        let threads = context.threads().min(count).max(1);
        let mut alone = self.progress(&|_, _| ());
        alone.is_serial |= count > 1;
        let sharing = alone.max_memory(self.search.memory_limit() / threads as u64);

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
        let outcomes = context.map(0..count, |index| {
            let in_slice = |error| Fault::InSlice { index, error: Box::new(error) }.error();
            let outcome = run_one(index).map_err(in_slice)?;
            context.advance(1.0 / count as f64)?;
            Ok(Outcome { location: None, ..outcome })
        })?;
        context.report_share(1.0)?;
        Ok(outcomes)
    }
}
