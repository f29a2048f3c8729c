//! A search as the methods see it, once it has passed the checks that come before any work.

use alloc::vec::Vec;

use touton_order::Rank;
use touton_order::kernel::Kernel;
use touton_order::limits::Workers;
use touton_order::rules::Rules;

use crate::bounds::Bounds;
use crate::error::{Fault, Result, check_memory};
use crate::integers::Integers;
use crate::quantizer::Quantizer;
use crate::results::{Counts, Goal, Histogram, Scored, Shortlist};
use crate::rows::SearchSpace;
use crate::window::Window;

const MOST_BINS: u64 = 1 << 24;

/// What is asked about the rows.
#[derive(Clone, Copy)]
pub(crate) enum Task<'a> {
    /// The count is at least 1, and no more than the rows that there are.
    Best {
        goal: Goal,
        count: usize,
    },
    Compare(&'a Window),
    Histogram,
}

/// A method fills the field that its task asks for.
#[derive(Default)]
pub(crate) struct Answer {
    pub best: Vec<Scored>,
    /// If the doubts about the tables are right, and if they are not.
    pub counts: [Counts; 2],
    pub histogram: Histogram,
}

#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub rows: &'a SearchSpace<'a>,
    pub task: Task<'a>,
    pub bounds: &'a Bounds<'a>,
    pub integers: &'a Integers,
    pub workers: &'a Workers<'a>,
    pub kernel: Kernel,
}

impl<'a> Problem<'a> {
    /// Refuses a result that cannot be held.
    pub fn check(&self) -> Result<()> {
        if let Task::Histogram = self.task {
            let is_exact =
                self.bounds.totals.gains.max(self.bounds.totals.losses) < (1_u64 << 53) as f64;
            if !is_exact || !self.integers.unit.is_whole() {
                return Err(Fault::NotWhole.error());
            }
            if self.bins().1 > MOST_BINS {
                return Err(Fault::TooManyBins { bins: self.bins().1, most: MOST_BINS }.error());
            }
        }
        check_memory(self.result_size(), self.workers).map(drop)
    }

    fn result_size(&self) -> Rank {
        match self.task {
            Task::Best { count, .. } => {
                Rank::from(count) * Shortlist::bytes_per_row(self.rules().width)
            }
            Task::Compare(_) => Rank::ZERO,
            Task::Histogram => Rank::from(self.bins().1) * size_of::<u64>(),
        }
    }

    /// The memory of one copy of the result while it is gathered: the kept rows, or the bins.
    pub fn result_bytes(&self) -> u64 {
        self.result_size().to_u64().unwrap_or(u64::MAX)
    }

    /// The least possible score of a histogram, and the number of scores up to the greatest.
    pub fn bins(&self) -> (i64, u64) {
        // A product such as 0.1 × 30 is whole, though not in floats.
        let round = |it: f64| it as i64 + (2.0 * (it - (it as i64) as f64)) as i64;
        let (least, most) = (round(self.bounds.totals.least), round(self.bounds.totals.most));
        (least, most.abs_diff(least) + 1)
    }

    pub fn rules(&self) -> &'a Rules {
        &self.rows.rules
    }

    /// The score in the finest unit whose sums stay below 2 to the power `bits`.
    pub fn quantizer(&self, bits: u32) -> Quantizer<'a> {
        let goal = if let Task::Best { goal, .. } = self.task { goal } else { Goal::Least };
        Quantizer::new(self.bounds, self.integers, goal, bits)
    }

    /// Much tighter bounds with the same best rows, if enough rows have this score or a better one.
    pub fn without_huge_cells(&self, score: f64) -> Option<Bounds<'a>> {
        match self.task {
            Task::Best { goal: Goal::Least, .. } => self.bounds.clamped(f64::NEG_INFINITY, score),
            _ => self.bounds.clamped(score, f64::INFINITY),
        }
    }
}
