//! How threads tell each other to stop, and how often they look.

use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;
use core::time::Duration;
use std::time::Instant;

/// A flag that, once raised, tells every thread to stop.
#[derive(Default)]
pub(super) struct StopFlag(AtomicBool);

impl StopFlag {
    #[inline]
    pub fn is_raised(&self) -> bool {
        self.0.load(Relaxed)
    }

    pub fn raise(&self) {
        self.0.store(true, Relaxed);
    }

    #[inline]
    pub fn raised_on_panic<R>(&self, work: impl FnOnce() -> R) -> R {
        on_panic(work, || self.raise())
    }
}

/// Does some work, and calls `react` on the way out if it panics.
#[inline]
pub(super) fn on_panic<R>(work: impl FnOnce() -> R, react: impl Fn()) -> R {
    struct Guard<F: Fn()>(F);

    impl<F: Fn()> Drop for Guard<F> {
        fn drop(&mut self) {
            (self.0)();
        }
    }

    let guard = Guard(&react);
    let result = work();
    core::mem::forget(guard);
    result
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
            self.next_lap();
        }
    }

    fn next_lap(&mut self) {
        let now = Instant::now();
        let was_quick = now - self.started < Self::LAP_TIME;
        let lap = if was_quick { self.lap * 2 } else { self.lap / 2 };
        self.lap = lap.clamp(1, Self::LONGEST_LAP);
        self.left_in_lap = self.lap;
        self.started = now;
    }
}
