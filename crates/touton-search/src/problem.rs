//! A search as the methods see it, and what they give back.

use alloc::boxed::Box;
use alloc::vec::Vec;

use touton_order::kernel::Kernel;
use touton_order::limits::{Cost, Workers};
use touton_order::rules::Rules;
use touton_order::{OrderError, Rank};

use crate::bounds::{Bounds, UNCLAMPED};
use crate::error::{Fault, Result, SearchError};
use crate::quantizer::{Integers, Quantizer};
use crate::results::{Candidate, Histogram, Question};
use crate::rows::SearchSpace;
use crate::score::Score;
use crate::symmetry;
use crate::window::Window;

const MOST_BINS: u64 = 1 << 24;

pub(crate) struct Problem<'a> {
    pub rows: &'a SearchSpace,
    /// How many best rows are wanted, which is no more than there are. It is 0 for counts.
    pub wanted: usize,
    /// The scores that a comparison counts as equal.
    pub window: Window,
    pub bounds: Bounds<'a>,
    pub integers: Integers,
    pub workers: &'a Workers<'a>,
    pub kernel: Kernel,
}

/// A method fills the field that the question asks for.
#[derive(Default)]
pub(crate) struct Answer {
    /// They may be more than are wanted, and in any order.
    pub best: Vec<Candidate>,
    /// The rows below, equal and above: if the doubts about the tables are right, and if they are not.
    pub sides: [[Rank; 3]; 2],
    pub histogram: Histogram,
}

/// How one method would answer a problem.
pub(crate) struct Plan<'a> {
    /// The time, and the least memory that will do.
    pub cost: Cost,
    pub run: Box<dyn Fn() -> Attempt<Answer> + 'a>,
}

/// Why a method stopped without an answer. Only `Failed` ends the search.
pub(crate) enum Stop {
    Failed(SearchError),
    /// The method needs at least this many bytes, which is more than it expected and than it has.
    OutOfMemory(u64),
    /// Its sums are too coarse to settle the answer.
    TooClose,
    /// The same, because of huge cells. Enough rows have this score or a better one to clamp those.
    HugeCells(f64),
}

pub(crate) type Attempt<T> = Result<T, Stop>;

impl<E: Into<OrderError>> From<E> for Stop {
    fn from(error: E) -> Self {
        match error.into() {
            OrderError::OutOfMemory { needed } => Self::OutOfMemory(needed),
            OrderError::MemoryLimit { needed, .. } => Self::OutOfMemory(needed.to_f64() as u64),
            error => Self::Failed(error.into()),
        }
    }
}

impl From<SearchError> for Stop {
    fn from(error: SearchError) -> Self {
        Self::Failed(error)
    }
}

impl<'a> Problem<'a> {
    /// Makes the checks that come before any work.
    pub fn new(
        score: &'a Score,
        rows: &'a SearchSpace,
        question: Question,
        workers: &'a Workers,
        kernel: Kernel,
    ) -> Result<Self> {
        let bounds = Bounds::new(score, &rows.rules, question, UNCLAMPED)?;
        rows.symmetry.map_or(Ok(()), |it| symmetry::check(&bounds, it))?;
        let wanted = question.count().unwrap_or(0).min(rows.count.to_f64() as usize);
        let (integers, window) = (Integers::new(&bounds), Window::between(0, 0));
        let is_small = bounds.totals.gains.max(bounds.totals.losses) < (1_u64 << 53) as f64;
        if question == Question::Histogram && !(is_small && integers.unit.is_whole()) {
            let need = "a histogram needs tables of whole numbers, whose sums stay below 2^53";
            return Fault::Histogram.refuse(need);
        }
        let problem = Self { rows, wanted, window, bounds, integers, workers, kernel };
        match problem.bins().1 {
            bins if question == Question::Histogram && bins > MOST_BINS => Fault::Histogram.refuse(
                format!("the scores may spread over {bins} bins, but a histogram has at most {MOST_BINS}"),
            ),
            _ => Ok(workers.check_memory(problem.result_bytes()).map(|_| problem)?),
        }
    }

    /// The memory of one copy of the result while it is gathered: the kept rows, or the bins.
    pub fn result_bytes(&self) -> Rank {
        match self.bounds.question {
            Question::Histogram => Rank::from(self.bins().1) * size_of::<u64>(),
            _ => Rank::from(self.wanted) * (size_of::<Candidate>() + self.rules().width + 32),
        }
    }

    /// The least possible score of a histogram, and the number of scores up to the greatest.
    pub fn bins(&self) -> (i64, u64) {
        // A product such as 0.1 × 30 is whole, though not in floats.
        let round = |it: f64| num_traits::float::FloatCore::round(it) as i64;
        let (least, most) = (round(self.bounds.totals.least), round(self.bounds.totals.most));
        (least, most.abs_diff(least).saturating_add(1))
    }

    pub fn rules(&self) -> &'a Rules {
        &self.rows.rules
    }

    /// The score in the finest unit whose sums stay below 2 to the power `bits`.
    pub fn quantizer(&self, bits: u32) -> Quantizer<'_> {
        Quantizer::new(&self.bounds, &self.integers, bits)
    }

    /// The same problem with much tighter bounds, if there are any, given that only the scores from
    /// `least` to `most` matter.
    pub fn clamped(&self, least: f64, most: f64) -> Option<Self> {
        let (bounds, window) = (self.bounds.clamped(least, most)?, self.window.clone());
        Some(Self { integers: Integers::new(&bounds), bounds, window, ..*self })
    }

    /// The same, if enough rows have this score or a better one.
    pub fn without_huge_cells(&self, score: f64) -> Option<Self> {
        let best = self.bounds.question.cost(f64::NEG_INFINITY);
        self.clamped(score.min(best), score.max(best))
    }
}
