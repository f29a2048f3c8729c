use alloc::collections::BTreeMap;
use alloc::format;
use alloc::vec::Vec;
use core::fmt;
use core::ops::RangeInclusive;
use core::sync::atomic::AtomicBool;

use touton_number::{Number, Value, disagree};
use touton_order::kernel::Kernel;
use touton_order::limits::{Limits, Workers};
use touton_order::listing::Listing;
use touton_order::{Rank, Span};

use crate::bounds::{Bounds, Clamp};
use crate::error::{Fault, Result, SearchError};
use crate::estimate::{Estimate, Question, Warn};
use crate::integers::Integers;
use crate::method::held_karp;
use crate::planner::{METHODS, Plan};
use crate::problem::{Answer, Problem, Task};
use crate::results::{Counts, Goal, Histogram, Scored};
use crate::rows::SearchSpace;
use crate::score::Score;
use crate::statistics::{Statistic, distribution};
use crate::symmetry;
use crate::window::Window;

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
    limits: Limits<'a>,
    warn: Option<Warn<'a>>,
    tolerance: Option<f64>,
    method: Option<&'a str>,
    kernel: Kernel,
}

/// A question, before the tables have been checked against the listing.
#[derive(Clone, Copy)]
enum Asked {
    Question(Question),
    Value(Value),
    Range(i128, i128),
}

impl<'a> Search<'a> {
    /// The default settings.
    pub fn new() -> Self {
        Self {
            limits: Limits::new(),
            warn: None,
            tolerance: None,
            method: None,
            kernel: Kernel::best(),
        }
    }

    /// Sets the memory, the threads, the progress callback and the cancellation flag at once.
    pub fn limits(self, limits: Limits<'a>) -> Self {
        Self { limits, ..self }
    }

    /// The limits that have been set.
    pub fn current_limits(&self) -> Limits<'a> {
        self.limits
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

    /// The names of the methods, which may change in any release.
    pub fn methods() -> impl Iterator<Item = &'static str> {
        METHODS.iter().map(|method| method.name)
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

    /// The `count` rows of a span with the least scores, the best first, or all of them if there are
    /// fewer. They are ordered by their exact scores, and then with the lexicographically smaller
    /// row first. Rows that use a forbidden cell are left out.
    ///
    /// # Errors
    /// Before any work: if the listing has more than 256 values, the tables do not fit it or could
    /// overflow, the score differs within a class of an `up_to` listing, the rows asked for pass
    /// the limit on memory, or it would take over a century. Later: if it is cancelled.
    pub fn least(
        &self,
        score: &Score,
        span: &Span<impl Listing>,
        count: usize,
    ) -> Result<Vec<Scored>, SearchError> {
        Ok(self.answer(score, &SearchSpace::of(span)?, Question::Least { count })?.best)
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
        Ok(self.answer(score, &SearchSpace::of(span)?, Question::Greatest { count })?.best)
    }

    /// As [`least`](Self::least), or [`greatest`](Self::greatest), but a search that needs much of the
    /// memory drops the span first. A listing with constraints then frees its tables, so that making it
    /// and searching it fit one limit together.
    ///
    /// # Errors
    /// As for [`least`](Self::least).
    pub fn best_dropping(
        &self,
        score: &Score,
        span: Span<impl Listing>,
        count: usize,
        is_greatest: bool,
    ) -> Result<Vec<Scored>, SearchError> {
        let question =
            if is_greatest { Question::Greatest { count } } else { Question::Least { count } };
        let estimate = self.estimate(score, &span, question)?;
        let rows = SearchSpace::of(&span)?;
        // A listing's counts take at most twice the memory of the search's table.
        if estimate.method != held_karp::METHOD.name || estimate.bytes() < self.limits.memory() / 4
        {
            return Ok(self.answer(score, &rows, question)?.best);
        }
        let rows = rows.without_span();
        drop(span);
        Ok(self.answer(score, &rows, question)?.best)
    }

    /// Counts the rows of a span whose scores are below, equal to and above a value.
    ///
    /// A score is equal if it is within the value's own rounding. In a table that is neither short
    /// decimals nor multiples of one fraction, each cell of the score adds its last place to that.
    ///
    /// # Errors
    /// Before any work: if the listing has more than 256 values, the tables do not fit it or could
    /// overflow, the value is not finite, or the tolerance is negative or not finite. Later: if it
    /// is cancelled, or the system refuses memory; or if there is no tolerance, and another likely
    /// reading of the tables changes the rows below or above by over 0.1%.
    pub fn compare(
        &self,
        score: &Score,
        span: &Span<impl Listing>,
        value: impl Number,
    ) -> Result<Counts, SearchError> {
        self.compare_rows(score, &SearchSpace::of(span)?, value.value())
    }

    /// Counts the rows whose exact scores are below, within and above a range. It is for tables of
    /// integers, and makes no allowance for the rounding of the range's ends.
    ///
    /// # Errors
    /// As for [`compare`](Self::compare), but never for a doubt.
    pub fn count_between(
        &self,
        score: &Score,
        span: &Span<impl Listing>,
        range: RangeInclusive<i128>,
    ) -> Result<Counts, SearchError> {
        let (rows, asked) = (&SearchSpace::of(span)?, Asked::Range(*range.start(), *range.end()));
        let [_, counts] = self.run(score, rows, asked)?.counts;
        Ok(counts)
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
        self.compare_rows(&Score::linear(&table)?, &rows, value.value())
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
        Ok(self.answer(score, &SearchSpace::of(span)?, Question::Histogram)?.histogram)
    }

    /// Counts the rows of a span that have each tuple of values of some statistics.
    ///
    /// # Errors
    /// Before any work: if there is no statistic, or the listing has colours or over 256 values, or
    /// is not of the permutations that a statistic needs. Later: if it is cancelled, or the counts
    /// do not fit in memory.
    pub fn distribution(
        &self,
        statistics: &[Statistic],
        span: &Span<impl Listing>,
    ) -> Result<BTreeMap<Vec<u32>, Rank>, SearchError> {
        distribution(
            statistics,
            &SearchSpace::of(span)?,
            self.limits,
            self.warn,
            self.kernel,
            self.method,
        )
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
        let (rows, workers) = (&SearchSpace::of(span)?, &self.limits.workers(0_u8));
        let plan = |problem: &Problem| Plan::new(problem, self.method).estimate();
        let estimate = self.pose(score, rows, Asked::Question(question), workers, &plan)?;
        Ok(estimate.unwrap_or(Estimate { method: "none", cost: Default::default(), threads: 1 }))
    }

    fn compare_rows(&self, score: &Score, rows: &SearchSpace, value: Value) -> Result<Counts> {
        if !value.to_f64().is_finite() {
            return Err(Fault::NotFinite { argument: "value" }.error());
        }
        if self.tolerance.is_some_and(|it| !(0.0..f64::INFINITY).contains(&it)) {
            return Err(Fault::Tolerance.error());
        }
        let [blurred, counts] = self.run(score, rows, Asked::Value(value))?.counts;
        let differ = |a: &Rank, b: &Rank| {
            // Counts can be too large for floats.
            let scale = Rank::from(1_u8).max(a.max(b) / (1_u64 << 60));
            disagree((a / &scale).to_f64(), (b / &scale).to_f64())
        };
        let shown = |it: &Counts| {
            format!("({}, {}, {})", it.below.brief(), it.equal.brief(), it.above.brief())
        };
        match differ(&counts.below, &blurred.below) || differ(&counts.above, &blurred.above) {
            true => Err(Fault::Doubt(shown(&counts), shown(&blurred)).error()),
            false => Ok(counts),
        }
    }

    fn answer(&self, score: &Score, rows: &SearchSpace, question: Question) -> Result<Answer> {
        self.run(score, rows, Asked::Question(question))
    }

    fn run(&self, score: &Score, rows: &SearchSpace, asked: Asked) -> Result<Answer> {
        let workers = &self.limits.workers(rows.count.clone());
        let run = |problem: &Problem| Plan::new(problem, self.method).run(self.warn);
        let answer = self.pose(score, rows, asked, workers, &run)?;
        Ok(answer.inspect(|_| workers.report_share(1.0)).unwrap_or_default())
    }

    /// Makes the checks that come before any work. Then it calls `solve`, unless the answer is empty.
    fn pose<T>(
        &self,
        score: &Score,
        rows: &SearchSpace,
        asked: Asked,
        workers: &Workers,
        solve: &dyn Fn(&Problem) -> Result<T>,
    ) -> Result<Option<T>> {
        let best = match asked {
            Asked::Question(Question::Least { count }) => Some((Goal::Least, count)),
            Asked::Question(Question::Greatest { count }) => Some((Goal::Greatest, count)),
            _ => None,
        };
        let forbidden = best.map(|(goal, _)| goal.cost(f64::INFINITY));
        let mut bounds = Bounds::new(score, &rows.rules, forbidden, Clamp::NONE)?;
        rows.symmetry.map_or(Ok(()), |it| symmetry::check(&bounds, it))?;
        let is_histogram = matches!(asked, Asked::Question(Question::Histogram));
        let mut integers = Integers::new(&bounds, is_histogram);
        let window = match asked {
            Asked::Value(value) => Window::around(value, self.tolerance, &bounds, &integers.unit),
            Asked::Range(low, high) => Window::between(low, high),
            Asked::Question(_) => Window::between(0, 0),
        };
        // Huge cells matter only if the sums do not fit the methods that count them.
        if !matches!(asked, Asked::Question(_))
            && integers.magnitude > 1e16
            && let Some(tighter) = bounds.clamped(window.low.to_f64(), window.high.to_f64())
        {
            (integers, bounds) = (Integers::new(&tighter, false), tighter);
        }
        let most = rows.count.to_u64().and_then(|it| it.try_into().ok()).unwrap_or(usize::MAX);
        let task = match best {
            Some((goal, count)) => Task::Best { goal, count: count.min(most) },
            None if is_histogram => Task::Histogram,
            None => Task::Compare(&window),
        };
        let (bounds, integers, kernel) = (&bounds, &integers, self.kernel);
        let problem = Problem { rows, task, bounds, integers, workers, kernel };
        problem.check()?;
        let is_empty = most == 0 || matches!(task, Task::Best { count: 0, .. });
        if is_empty { Ok(None) } else { solve(&problem).map(Some) }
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
            .field("limits", &self.limits)
            .field("method", &self.method)
            .finish_non_exhaustive()
    }
}
