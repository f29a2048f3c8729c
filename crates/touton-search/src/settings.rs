use alloc::string::String;
use core::fmt;
use core::sync::atomic::AtomicBool;

use touton_order::Rank;
use touton_order::kernel::Kernel;
use touton_order::limits::{Duration, Limits};

use crate::error::{Fault, Result};

/// The searches of a [`Score`](crate::Score), with settings: progress, cancelling, a tolerance and memory.
///
/// Each search estimates the time and memory of the exact methods that apply, and runs the fastest:
/// an assignment solver, dynamic programming over subsets, meeting in the middle, or enumeration.
/// The result is the same for every method, number of threads and instruction set. With the `rayon`
/// feature, a search uses every thread of the pool that it is called in.
///
/// ```
/// use std::sync::atomic::{AtomicBool, Ordering};
/// use touton_order::{Lex, Listing, Rank};
/// use touton_search::{Score, Search, SearchErrorKind};
///
/// // Give up on the 20! rows after the first billion.
/// let legs: Vec<Vec<f64>> = (0..20).map(|a| (0..20).map(|b| f64::from(a ^ b)).collect()).collect();
/// let stop = AtomicBool::new(false);
/// let watch = |done: &Rank, _all: &Rank| stop.store(*done > 1_000_000_000_u32.into(), Ordering::Relaxed);
/// let search = Search::new().progress(&watch).cancel_on(&stop);
/// let outcome = search.least(&Score::tour(&legs)?, &Lex::new(20)?.span(), 1);
/// assert_eq!(outcome.unwrap_err().kind(), SearchErrorKind::Cancelled);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// The fast methods take a whole listing, or any span of one in lex order. Other spans, such as a
/// shard of min-flip, are enumerated row by row.
#[derive(Clone, Copy)]
#[must_use]
pub struct Search<'a> {
    pub(crate) limits: Limits<'a>,
    warn: Option<&'a (dyn Fn(&str) + Sync)>,
    pub(crate) tolerance: Option<f64>,
    pub(crate) method: Option<&'a str>,
    pub(crate) kernel: Kernel,
}

impl<'a> Search<'a> {
    /// The default settings.
    pub fn new() -> Self {
        let (limits, warn, tolerance, method) = Default::default();
        Self { limits, warn, tolerance, method, kernel: Kernel::best() }
    }

    /// Sets the memory, the threads, the progress callback and the cancellation flag at once.
    pub fn limits(self, limits: Limits<'a>) -> Self {
        Self { limits, ..self }
    }

    /// Calls `report` with the rows done and the rows in all, after each piece of the work. That can
    /// be thousands of times a second. Calls come one at a time, from any of the threads. A method that
    /// does not visit rows reports its share of the work as that share of the rows.
    pub fn progress(self, report: &'a (impl Fn(&Rank, &Rank) + Sync)) -> Self {
        self.limits(self.limits.progress(report))
    }

    /// Ends a search with an error soon after any thread sets this flag.
    pub fn cancel_on(self, flag: &'a AtomicBool) -> Self {
        self.limits(self.limits.cancel_on(flag))
    }

    /// A search that is expected to take over an hour calls `warn` with a message, which gives the
    /// estimate and what would help, and goes on. One that would take over a century is always refused.
    pub fn warn_with(self, warn: &'a (impl Fn(&str) + Sync)) -> Self {
        Self { warn: Some(warn), ..self }
    }

    /// Makes [`compare`](Self::compare) count as equal the scores that are up to this much further
    /// from the value than rounding explains. Any tolerance, even 0, settles doubts about the tables.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Limits the bytes that all threads together take. It is 1 GiB by default. With less, a slower
    /// method may be chosen, or fewer threads. The rows or bins that are gathered count, but the
    /// score's own tables, and working tables of some megabytes a thread, do not.
    pub fn max_memory(self, bytes: u64) -> Self {
        self.limits(self.limits.max_memory(bytes))
    }

    /// Limits the threads. With 1, the search runs on the calling thread and starts no other.
    pub fn max_threads(self, threads: usize) -> Self {
        self.limits(self.limits.max_threads(threads))
    }

    /// Allows only the method with this name, to measure or test it. A distribution prefers
    /// `prefixes` or `rows`, if that is the name.
    pub fn method(self, name: &'a str) -> Self {
        Self { method: Some(name), ..self }
    }

    /// Uses this instruction set, and not the best that the processor has.
    pub fn kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// Warns of work that takes over an hour, and refuses a century of it.
    pub(crate) fn guard(&self, seconds: f64, advice: &dyn Fn() -> String) -> Result<()> {
        let message = |verb| format!("this search {verb} take {}. {}", Duration(seconds), advice());
        if seconds > Duration::CENTURY {
            return Fault::TooLong.refuse(message("would"));
        }
        self.warn.filter(|_| seconds > Duration::HOUR).inspect(|warn| warn(&message("will")));
        Ok(())
    }
}

impl Default for Search<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Search<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Search");
        fields.field("tolerance", &self.tolerance).field("limits", &self.limits);
        fields.field("method", &self.method).finish_non_exhaustive()
    }
}
