use alloc::vec::Vec;
use core::fmt;
use core::sync::atomic::AtomicBool;

use touton_order::kernel::Kernel;
use touton_order::listing::Listing;
use touton_order::{Rank, Span};

use crate::error::{Fault, Result};
use crate::planner::{METHODS, Plan};
use crate::problem::{Answer, Problem, Task};
use crate::results::Goal;
use crate::rows::SearchSpace;
use crate::workers::{ProgressCallback, Workers};
use crate::{Counts, Estimate, Histogram, Question, Score, Scored, SearchError};

const DEFAULT_MEMORY: u64 = 1 << 30;

/// The searches of a [`Score`], with settings: progress, cancelling, a tolerance and memory.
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
    progress: Option<ProgressCallback<'a>>,
    cancel: Option<&'a AtomicBool>,
    pub(crate) warn: Option<&'a (dyn Fn(&str) + Sync)>,
    pub(crate) tolerance: f64,
    memory: u64,
    max_threads: usize,
    pub(crate) method: Option<&'a str>,
    pub(crate) kernel: Kernel,
}

impl<'a> Search<'a> {
    /// The default settings.
    pub fn new() -> Self {
        Self {
            progress: None,
            cancel: None,
            warn: None,
            tolerance: 0.0,
            memory: DEFAULT_MEMORY,
            max_threads: usize::MAX,
            method: None,
            kernel: Kernel::best(),
        }
    }

    /// Calls `report` with the rows done and the rows in all, after each piece of the work. That can
    /// be thousands of times a second. Calls come one at a time, from any of the threads. A method that
    /// does not visit rows reports its share of the work as that share of the rows.
    pub fn progress(self, report: &'a (impl Fn(&Rank, &Rank) + Sync)) -> Self {
        Self { progress: Some(report), ..self }
    }

    /// Ends a search with an error soon after any thread sets this flag.
    pub fn cancel_on(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// Guards against hopeless searches. One that is expected to take over an hour calls `warn` with
    /// a message, which gives the estimate and what would help, and goes on. One that would take over
    /// a century is refused. Without this setting, every search is started.
    pub fn warn_with(self, warn: &'a (impl Fn(&str) + Sync)) -> Self {
        Self { warn: Some(warn), ..self }
    }

    /// Makes [`compare`](Self::compare) count as equal the scores that are up to this much further
    /// from the value than rounding explains. It is 0 by default.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Limits the bytes that all threads together take. It is 1 GiB by default. With less, a slower
    /// method may be chosen, or fewer threads. The rows or bins that are gathered count, but the
    /// score's own tables, and working tables of some megabytes a thread, do not.
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Limits the threads. With 1, the search runs on the calling thread and starts no other.
    pub fn max_threads(self, threads: usize) -> Self {
        Self { max_threads: threads, ..self }
    }

    /// The names of the methods. It is outside the promise to users.
    #[doc(hidden)]
    pub fn methods() -> impl Iterator<Item = &'static str> {
        METHODS.iter().map(|method| method.name)
    }

    /// Allows only the method with this name. It is outside the promise to users.
    #[doc(hidden)]
    pub fn method(self, name: &'a str) -> Self {
        Self { method: Some(name), ..self }
    }

    /// Uses this instruction set. It is outside the promise to users.
    #[doc(hidden)]
    pub fn kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// The `count` rows of a span with the least scores, the best first, or all of them if there are
    /// fewer. They are ordered by [`Score::of`], with no allowance for rounding, and then with the
    /// lexicographically smaller row first. Rows that use a forbidden cell are left out.
    ///
    /// On a span of more than 10¹⁵ rows, the choice among very many rows whose scores differ only by
    /// rounding is arbitrary, though it is the same on every run.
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
        Ok(self
            .solve(score, &SearchSpace::of(span)?, Task::Best { goal: Goal::Least, count })?
            .best)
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
        Ok(self
            .solve(score, &SearchSpace::of(span)?, Task::Best { goal: Goal::Greatest, count })?
            .best)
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
        Ok(self.solve(score, &SearchSpace::of(span)?, Task::Compare { value })?.counts)
    }

    /// As [`compare`](Self::compare), over the 2ⁿ sums ±`numbers[0]` ± `numbers[1]` ± …, which a
    /// paired test needs.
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
        let rows = SearchSpace::of_bits(numbers.len());
        Ok(self.solve(&Score::linear(&table)?, &rows, Task::Compare { value })?.counts)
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
        Ok(self.solve(score, &SearchSpace::of(span)?, Task::Histogram)?.histogram)
    }

    /// What a search with these settings would cost, without running it.
    ///
    /// ```
    /// use touton_order::{Lex, Listing};
    /// use touton_search::{Question, Score, Search};
    ///
    /// let table: Vec<Vec<f64>> = (0..30).map(|a| (0..30).map(|b| f64::from(a ^ b)).collect()).collect();
    /// let (all, best) = (Lex::new(30)?.span(), Question::Least { count: 1 });
    /// assert!(Search::new().estimate(&Score::linear(&table)?, &all, best)?.seconds() < 1.0);
    /// assert!(Search::new().estimate(&Score::quadratic(&table, &table)?, &all, best)?.seconds() > 1e9);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those that the search gives before any work.
    pub fn estimate(
        &self,
        score: &Score,
        span: &Span<impl Listing>,
        question: Question,
    ) -> Result<Estimate, SearchError> {
        let task = match question {
            Question::Least { count } => Task::Best { goal: Goal::Least, count },
            Question::Greatest { count } => Task::Best { goal: Goal::Greatest, count },
            Question::Compare => Task::Compare { value: 0.0 },
            Question::Histogram => Task::Histogram,
        };
        let rows = SearchSpace::of(span)?;
        let workers = &self.workers(rows.count.clone(), usize::MAX);
        match Problem::new(self, score, &rows, task, workers)? {
            problem if problem.is_trivial() => {
                Ok(Estimate { method: "none", seconds: 0.0, bytes: 0 })
            }
            problem => Plan::new(&problem).estimate(),
        }
    }

    fn solve(&self, score: &Score, rows: &SearchSpace, task: Task) -> Result<Answer> {
        let workers = &self.workers(rows.count.clone(), usize::MAX);
        match Problem::new(self, score, rows, task, workers)? {
            problem if problem.is_trivial() => Ok(Answer::default()),
            problem => Plan::new(&problem).run(),
        }
    }

    /// Up to `threads` threads for work on `total` rows, with this search's progress and cancelling.
    /// It is outside the promise to users.
    #[doc(hidden)]
    pub fn workers(&self, total: Rank, threads: usize) -> Workers<'a> {
        Workers::new(total, threads.min(self.max_threads), self.progress, self.cancel)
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
            .field("method", &self.method)
            .finish_non_exhaustive()
    }
}
