use alloc::vec::Vec;
use core::fmt;
use core::sync::atomic::AtomicBool;

use touton_order::kernel::Kernel;
use touton_order::listing::Listing;
use touton_order::{Rank, Span};

use crate::error::{Fault, Result};
use crate::grid::{Goal, Grid};
use crate::plan::Plan;
use crate::pool::Pool;
use crate::tally::{Best, Bins, Counter};
use crate::workers::{Progress, Workers};
use crate::{Counts, Histogram, Score, Scored, SearchError};

const DEFAULT_MEMORY: u64 = 1 << 30;
const MOST_BINS: u64 = 1 << 24;

/// The searches of a [`Score`], with settings: progress, cancelling, a tolerance and memory.
///
/// A span gives the same result on any number of threads and any instruction set. With the `rayon`
/// feature, a search uses every thread of the pool that it is called in.
///
/// ```
/// use std::sync::atomic::{AtomicBool, Ordering};
/// use touton_order::{Lex, Order, Rank};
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
/// A whole listing, and any span of one in lex order, is searched many rows at a time. Other spans,
/// such as a shard of min-flip, are tens to hundreds of times slower.
#[derive(Clone, Copy)]
#[must_use]
pub struct Search<'a> {
    progress: Option<Progress<'a>>,
    cancel: Option<&'a AtomicBool>,
    tolerance: f64,
    memory: u64,
    pub(crate) kernel: Kernel,
}

impl<'a> Search<'a> {
    /// The default settings.
    pub fn new() -> Self {
        let kernel = Kernel::best();
        Self { progress: None, cancel: None, tolerance: 0.0, memory: DEFAULT_MEMORY, kernel }
    }

    /// Calls `report` with the rows done and the rows in all, after each piece of the work. That can
    /// be thousands of times a second. Calls come one at a time, from any of the threads.
    pub fn progress(self, report: &'a (impl Fn(&Rank, &Rank) + Sync)) -> Self {
        Self { progress: Some(report), ..self }
    }

    /// Ends a search with an error soon after any thread sets this flag.
    pub fn cancel_on(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// Makes [`compare`](Self::compare) count as equal the scores that are up to this much further
    /// from the value than rounding explains. It is 0 by default.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Limits the bytes that all threads together take for sorted sums, bins and kept rows. It is
    /// 1 GiB by default. With less, counts take longer and may use fewer threads. Working tables of
    /// some megabytes a thread, and the result, are not counted.
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Uses this instruction set. It is outside the promise to users.
    #[doc(hidden)]
    pub fn kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// The `count` rows of a span with the least scores, the best first, or all of them if there are
    /// fewer. They are ordered by [`Score::of`], with no allowance for rounding, and then with the
    /// lexicographically smaller row first.
    ///
    /// # Errors
    /// Before any work: if the listing has more than 256 values, the tables do not fit it or could
    /// overflow, or the rows asked for pass the limit on memory. Later: if it is cancelled.
    pub fn least(
        &self,
        score: &Score,
        span: &Span<impl Listing>,
        count: usize,
    ) -> Result<Vec<Scored>, SearchError> {
        self.best(score, Plan::of(span)?, count, Goal::Least)
    }

    /// As [`least`](Self::least), for the greatest scores. Of rows that tie, the lexicographically
    /// smaller still comes first.
    ///
    /// # Errors
    /// As for [`least`](Self::least).
    pub fn greatest(
        &self,
        score: &Score,
        span: &Span<impl Listing>,
        count: usize,
    ) -> Result<Vec<Scored>, SearchError> {
        self.best(score, Plan::of(span)?, count, Goal::Greatest)
    }

    /// Counts the rows of a span whose scores are below, equal to and above a value.
    ///
    /// With tables of whole numbers whose sums stay below 2⁵³, equal means exactly equal. Otherwise
    /// it means within (s + 2)·2⁻⁵²·m, where a score has s summands, and m is the sum of the largest
    /// size that each can have. So 0.1 + 0.2 ties with 0.3.
    ///
    /// # Errors
    /// Before any work: if the listing has more than 256 values, the tables do not fit it or could
    /// overflow, the value is not finite, or the tolerance is negative or not finite. Later: if it
    /// is cancelled, or the system refuses memory.
    pub fn compare(
        &self,
        score: &Score,
        span: &Span<impl Listing>,
        value: f64,
    ) -> Result<Counts, SearchError> {
        self.count(score, Plan::of(span)?, value)
    }

    /// As [`compare`](Self::compare), over the 2ⁿ sums ±`numbers[0]` ± `numbers[1]` ± …, which a
    /// paired test needs. The work grows as the square root of their count.
    ///
    /// ```
    /// use touton_order::Rank;
    /// use touton_search::Search;
    ///
    /// let counts = Search::new().compare_signs(&[0.1, 0.2, 0.3], 0.0)?;
    /// assert_eq!([counts.below(), counts.equal(), counts.above()], [3_u8, 2, 3].map(Rank::from));
    /// # Ok::<(), touton_search::SearchError>(())
    /// ```
    ///
    /// # Errors
    /// If a number is not finite, and otherwise as for [`compare`](Self::compare).
    pub fn compare_signs(&self, numbers: &[f64], value: f64) -> Result<Counts, SearchError> {
        if !numbers.iter().all(|number| number.is_finite()) {
            return Err(Fault::NotFinite { argument: "numbers" }.error());
        }
        let table: Vec<_> = numbers.iter().map(|&number| [number, -number]).collect();
        let rows = numbers.iter().fold(Rank::from(1_u8), |rows, _| rows * 2_u8);
        self.count(&Score::linear(&table)?, Plan::whole(Pool::bits(numbers.len()), rows), value)
    }

    /// Counts the rows of a span that have each score.
    ///
    /// # Errors
    /// Before any work: if the listing has more than 256 values, or the tables do not fit it; if they
    /// hold a number that is not whole, or their sums can reach 2⁵³; or if the scores may spread
    /// over more than 2²⁴ bins, or more than the memory holds. Later: if it is cancelled, or the
    /// system refuses memory.
    pub fn histogram(
        &self,
        score: &Score,
        span: &Span<impl Listing>,
    ) -> Result<Histogram, SearchError> {
        self.bin(score, Plan::of(span)?)
    }

    fn best(&self, score: &Score, plan: Plan, count: usize, goal: Goal) -> Result<Vec<Scored>> {
        let grid = Grid::new(score, &plan.pool, goal)?;
        let kept = plan.rows.clone().min(count.into());
        if kept == Rank::ZERO {
            return Ok(Vec::new());
        }
        let share = plan.share(self.memory, kept * Best::bytes_a_row(grid.width))?;
        let lists = plan.tally_rows(self, &grid, share, || Ok(Best::new(&grid, count)))?;
        Ok(Scored::best_of(lists.into_iter().flat_map(Best::into_rows).collect(), count, goal))
    }

    pub(crate) fn count(&self, score: &Score, plan: Plan, value: f64) -> Result<Counts> {
        if !value.is_finite() {
            return Err(Fault::NotFinite { argument: "value" }.error());
        }
        if !(0.0..f64::INFINITY).contains(&self.tolerance) {
            return Err(Fault::Tolerance.error());
        }
        let grid = Grid::new(score, &plan.pool, Goal::Least)?;
        let ties = grid.ties(value, self.tolerance);
        let share = plan.share(self.memory, Rank::ZERO)?;
        let counters = plan.tally_sums(self, &grid, share, || Ok(Counter::new(ties)))?;
        Ok(counters.into_iter().map(Counter::counts).sum())
    }

    fn bin(&self, score: &Score, plan: Plan) -> Result<Histogram> {
        let grid = Grid::new(score, &plan.pool, Goal::Least)?;
        if !grid.bounds.is_exact() {
            return Err(Fault::NotWhole.error());
        }
        let least = grid.bounds.least as i64;
        let bins = (grid.bounds.most as i64).abs_diff(least) + 1;
        if bins > MOST_BINS {
            return Err(Fault::TooManyBins { bins, most: MOST_BINS }.error());
        }
        let share = plan.share(self.memory, Rank::from(bins) * size_of::<u64>())?;
        let tallies = plan.tally_sums(self, &grid, share, || Bins::new(least, bins))?;
        Ok(tallies.into_iter().reduce(Bins::merge).map(Bins::histogram).unwrap_or_default())
    }

    /// Up to `threads` threads for work on `total` rows, with this search's progress and cancelling.
    /// It is outside the promise to users.
    #[doc(hidden)]
    pub fn workers(&self, total: Rank, threads: usize) -> Workers<'a> {
        Workers::new(total, threads, self.progress, self.cancel)
    }

    /// The limit that [`max_memory`](Self::max_memory) set. It is outside the promise to users.
    #[doc(hidden)]
    pub fn memory_limit(&self) -> u64 {
        self.memory
    }
}

impl Default for Search<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Search<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search")
            .field("tolerance", &self.tolerance)
            .field("max_memory", &self.memory)
            .finish_non_exhaustive()
    }
}
