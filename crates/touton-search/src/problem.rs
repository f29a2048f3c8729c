//! A search as the methods see it, once it has passed the checks that come before any work.

use alloc::vec::Vec;

use touton_constraints::graph::Rules;
use touton_order::Rank;

use crate::bounds::Bounds;
use crate::co_occurrence::CoOccurrence;
use crate::error::{Fault, Result, check_memory};
use crate::results::Goal;
use crate::rows::SearchSpace;
use crate::shortlist::Shortlist;
use crate::workers::Workers;
use crate::{Counts, Histogram, Score, Scored, Search};

const MOST_BINS: u64 = 1 << 24;

/// What is asked about the rows.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Task {
    Best { goal: Goal, count: usize },
    Compare { value: f64 },
    Histogram,
}

/// A method fills the field that its task asks for.
#[derive(Default)]
pub(crate) struct Answer {
    pub best: Vec<Scored>,
    pub counts: Counts,
    pub histogram: Histogram,
}

pub(crate) struct Problem<'a> {
    pub search: &'a Search<'a>,
    pub score: &'a Score,
    pub rows: &'a SearchSpace<'a>,
    /// Its count of best rows is no more than the rows that there are.
    pub task: Task,
    pub usage: CoOccurrence<'a>,
    pub bounds: Bounds,
    /// The memory of one copy of the result while it is gathered: the kept rows, or the bins.
    pub result_bytes: u64,
    pub workers: &'a Workers<'a>,
}

impl<'a> Problem<'a> {
    pub fn new(
        search: &'a Search<'a>,
        score: &'a Score,
        rows: &'a SearchSpace<'a>,
        mut task: Task,
        workers: &'a Workers<'a>,
    ) -> Result<Self> {
        let mut forbidden = None;
        match &mut task {
            Task::Best { goal, count } => {
                *count =
                    rows.count.to_u64().map_or(*count, |rows| rows.min(*count as u64) as usize);
                forbidden = Some(goal.cost(f64::INFINITY));
            }
            Task::Compare { value } if !value.is_finite() => {
                return Err(Fault::NotFinite { argument: "value" }.error());
            }
            Task::Compare { .. } if !(0.0..f64::INFINITY).contains(&search.tolerance) => {
                return Err(Fault::Tolerance.error());
            }
            Task::Compare { .. } | Task::Histogram => {}
        }
        let usage = CoOccurrence::new(&rows.rules);
        let bounds = Bounds::new(score, &rows.rules, &usage, forbidden)?;
        let result_bytes = match task {
            Task::Best { count, .. } => {
                Rank::from(count) * Shortlist::bytes_per_row(rows.rules.width)
            }
            Task::Compare { .. } => Rank::ZERO,
            Task::Histogram if !bounds.is_exact() => return Err(Fault::NotWhole.error()),
            Task::Histogram => match bins(&bounds) {
                bins @ ..=MOST_BINS => Rank::from(bins) * size_of::<u64>(),
                bins => return Err(Fault::TooManyBins { bins, most: MOST_BINS }.error()),
            },
        };
        let result_bytes = check_memory(result_bytes, search.memory_limit())?;
        Ok(Self { search, score, rows, task, usage, bounds, result_bytes, workers })
    }

    pub fn rules(&self) -> &'a Rules {
        &self.rows.rules
    }

    pub fn goal(&self) -> Goal {
        match self.task {
            Task::Best { goal, .. } => goal,
            Task::Compare { .. } | Task::Histogram => Goal::Least,
        }
    }

    /// A score with much smaller sums that has the same best rows, given the cost of the worst of
    /// enough rows.
    ///
    /// Users often mark an unwanted cell with a huge number, the "big M". The bound on rounding grows
    /// with it, until all the good rows seem to tie. But a cell that alone costs more than those rows
    /// is in none of the best, so it can be lowered to just above their cost.
    pub fn without_outliers(&self, known_cost: f64) -> Option<Score> {
        let goal = self.goal();
        let too_dear = 2.0 * (known_cost.max(0.0) + self.bounds.greatest_saving(goal));
        // The next power of two keeps a table of whole numbers whole.
        let power = f64::from_bits(((too_dear.to_bits() >> 52) + 1).min(0x7FE) << 52);
        let cap = if too_dear == 0.0 { 1.0 } else { power };
        let score =
            Score { terms: self.score.terms.iter().map(|it| it.capped(goal, cap)).collect() };
        let forbidden = Some(goal.cost(f64::INFINITY));
        let bounds = Bounds::new(&score, self.rules(), &self.usage, forbidden).ok()?;
        (too_dear < cap && 4.0 * bounds.magnitude < self.bounds.magnitude).then_some(score)
    }

    /// Whether the answer is empty, whatever the score.
    pub fn is_trivial(&self) -> bool {
        self.rows.count == Rank::ZERO || matches!(self.task, Task::Best { count: 0, .. })
    }
}

/// The number of whole numbers from the least possible score to the greatest.
pub(crate) fn bins(bounds: &Bounds) -> u64 {
    (bounds.most as i64).abs_diff(bounds.least as i64) + 1
}
