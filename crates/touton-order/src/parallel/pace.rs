//! How threads tell each other to stop, and how often they look.

use core::mem::replace;
use core::time::Duration;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::time::Instant;

/// Does some work, and calls `react` on the way out if it panics.
#[inline]
pub(super) fn on_panic<R>(work: impl FnOnce() -> R, react: impl Fn()) -> R {
    catch_unwind(AssertUnwindSafe(work))
        .inspect_err(|_| react())
        .unwrap_or_else(|it| resume_unwind(it))
}

/// A number of rows that takes about a millisecond. It starts at one row and doubles while a *lap*
/// of that many is quicker, so it reads the clock once a lap whether rows are cheap or dear.
pub(super) struct PollInterval {
    lap: usize,
    left_in_lap: usize,
    started: Instant,
}

impl PollInterval {
    const LAP_TIME: Duration = Duration::from_millis(1);
    const LONGEST_LAP: usize = 1 << 24;

    pub fn new() -> Self {
        Self { lap: 1, left_in_lap: 1, started: Instant::now() }
    }

    /// The most rows to do before counting them.
    #[inline]
    pub fn rows(&self) -> usize {
        self.left_in_lap
    }

    #[inline]
    pub fn count(&mut self, rows: usize) {
        self.left_in_lap -= rows;
        if self.left_in_lap == 0 {
            let was_quick = replace(&mut self.started, Instant::now()).elapsed() < Self::LAP_TIME;
            let lap = if was_quick { self.lap * 2 } else { self.lap / 2 };
            self.lap = lap.clamp(1, Self::LONGEST_LAP);
            self.left_in_lap = self.lap;
        }
    }
}
