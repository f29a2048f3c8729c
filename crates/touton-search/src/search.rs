//! The public searches by score.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use touton_number::{Number, Value, disagree};
use touton_order::listing::Listing;
use touton_order::rules::{Draw, Rules};
use touton_order::support::product;
use touton_order::{Rank, Span};

use crate::error::{Fault, Result};
use crate::planner::Estimate;
use crate::problem::{Answer, Problem};
use crate::results::{Counts, Histogram, Question, Scored};
use crate::rows::{SearchSpace, Selection};
use crate::score::Score;
use crate::settings::Search;
use crate::window::Window;

impl Search<'_> {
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
    ) -> Result<Vec<Scored>> {
        self.best(score, &SearchSpace::of(span)?, Question::Least { count })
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
    ) -> Result<Vec<Scored>> {
        self.best(score, &SearchSpace::of(span)?, Question::Greatest { count })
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
    ) -> Result<Vec<Scored>> {
        let question =
            if is_greatest { Question::Greatest { count } } else { Question::Least { count } };
        let estimate = self.estimate(score, &span, question)?;
        let mut rows = SearchSpace::of(&span)?;
        drop(span);
        // A listing's counts take at most twice the memory of the search's table.
        if estimate.method() == "Held-Karp" && estimate.bytes() >= self.limits.memory() / 4 {
            rows.span = None;
        }
        self.best(score, &rows, question)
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
    ) -> Result<Counts> {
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
    ) -> Result<Counts> {
        let window = |_: &Problem| Window::between(*range.start(), *range.end());
        let answer = self.answer(score, &SearchSpace::of(span)?, Question::Compare, Some(&window));
        let [_, [below, equal, above]] = answer?.sides;
        Ok(Counts { below, equal, above })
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
    pub fn compare_signs(&self, numbers: &[f64], value: f64) -> Result<Counts> {
        if !numbers.iter().all(|number| number.is_finite()) {
            return Fault::Number.refuse("`numbers` must be finite, not a NaN or an infinity");
        }
        let table: Vec<_> = numbers.iter().map(|&number| [number, -number]).collect();
        let rules = Rules::new(Draw::WithReplacement, numbers.len(), 1, vec![usize::MAX; 2]);
        let (count, selection) = (product(0..numbers.len(), |_| 2), Selection::All);
        let (listing_size, symmetry, span) = (count.to_f64(), None, None);
        let rows = SearchSpace { rules, count, selection, listing_size, symmetry, span };
        self.compare_rows(&Score::linear(&table)?, &rows, value.value())
    }

    /// Counts the rows of a span that have each score.
    ///
    /// # Errors
    /// Before any work: if the listing has more than 256 values, or the tables do not fit it; if they
    /// hold a number that is not whole, or their sums can reach 2⁵³; or if the scores may spread
    /// over more than 2²⁴ bins, or more than the memory holds. Later: if it is cancelled, or the
    /// system refuses memory.
    pub fn histogram(&self, score: &Score, span: &Span<impl Listing>) -> Result<Histogram> {
        Ok(self.answer(score, &SearchSpace::of(span)?, Question::Histogram, None)?.histogram)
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
    ) -> Result<Estimate> {
        let (rows, workers) = (SearchSpace::of(span)?, self.limits.workers(0_u8));
        self.estimate_of(&Problem::new(score, &rows, question, &workers, self.kernel)?)
    }

    fn best(&self, score: &Score, rows: &SearchSpace, question: Question) -> Result<Vec<Scored>> {
        let mut best = self.answer(score, rows, question, None)?.best;
        best.sort_unstable();
        let found = best.into_iter().take(question.count().unwrap_or(0)).map(|it| {
            let multiple = question.cost(it.cost);
            Scored { score: score.scale.times_big(&multiple), multiple, row: it.row }
        });
        Ok(found.collect())
    }

    fn compare_rows(&self, score: &Score, rows: &SearchSpace, value: Value) -> Result<Counts> {
        if !value.to_f64().is_finite() {
            return Fault::Number.refuse("`value` must be finite, not a NaN or an infinity");
        }
        if self.tolerance.is_some_and(|it| !(0.0..f64::INFINITY).contains(&it)) {
            return Fault::Number.refuse("the tolerance must be finite, and 0 or more");
        }
        let window = |it: &Problem| Window::around(value, self.tolerance, &it.bounds, &it.integers);
        let [blurred, counts] = self.answer(score, rows, Question::Compare, Some(&window))?.sides;
        let differ = |a: &Rank, b: &Rank| {
            // Counts can be too large for floats.
            let scale = Rank::from(1_u8).max(a.max(b) / (1_u64 << 60));
            disagree((a / &scale).to_f64(), (b / &scale).to_f64())
        };
        if !differ(&counts[0], &blurred[0]) && !differ(&counts[2], &blurred[2]) {
            let [below, equal, above] = counts;
            return Ok(Counts { below, equal, above });
        }
        let shown = |[a, b, c]: [Rank; 3]| format!("({}, {}, {})", a.brief(), b.brief(), c.brief());
        let (one, other) = (shown(counts), shown(blurred));
        Fault::Doubt.refuse(format!(
            "the tables leave in doubt which scores equal the value: the rows below, equal and \
             above are {one} or {other}. Give a `tolerance`, which is how far from the value an \
             equal score may be"
        ))
    }

    /// A comparison comes with the way to find its window.
    fn answer(
        &self,
        score: &Score,
        rows: &SearchSpace,
        question: Question,
        window: Option<&dyn Fn(&Problem) -> Window>,
    ) -> Result<Answer> {
        let workers = self.limits.workers(&rows.count);
        let mut problem = Problem::new(score, rows, question, &workers, self.kernel)?;
        if let Some(window) = window {
            problem.window = window(&problem);
            // Huge cells matter only if the sums do not fit the methods that count them.
            let Window { low, high, .. } = &problem.window;
            let tighter = || problem.clamped(low.to_f64(), high.to_f64());
            problem =
                (problem.integers.magnitude > 1e16).then(tighter).flatten().unwrap_or(problem);
        }
        self.solve(&problem).inspect(|_| workers.report_share(1.0))
    }
}

/// The searches with the default settings.
impl Score {
    /// The `count` rows of a span with the least scores, the best first.
    ///
    /// # Errors
    /// As for [`Search::least`].
    pub fn least(&self, span: &Span<impl Listing>, count: usize) -> Result<Vec<Scored>> {
        Search::new().least(self, span, count)
    }

    /// The `count` rows of a span with the greatest scores, the best first.
    ///
    /// # Errors
    /// As for [`Search::least`].
    pub fn greatest(&self, span: &Span<impl Listing>, count: usize) -> Result<Vec<Scored>> {
        Search::new().greatest(self, span, count)
    }

    /// Counts the rows of a span whose scores are below, equal to and above a value.
    ///
    /// # Errors
    /// As for [`Search::compare`].
    pub fn compare(&self, span: &Span<impl Listing>, value: impl Number) -> Result<Counts> {
        Search::new().compare(self, span, value)
    }

    /// Counts the rows of a span that have each score. The tables must hold whole numbers.
    ///
    /// # Errors
    /// As for [`Search::histogram`].
    pub fn histogram(&self, span: &Span<impl Listing>) -> Result<Histogram> {
        Search::new().histogram(self, span)
    }
}
