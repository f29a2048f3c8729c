//! Counting tails with `touton-search`, which picks between its state graph, meeting in the middle
//! and enumeration.

use num_bigint::BigUint;
use touton_multiset::Multiset;
use touton_order::Listing;
use touton_order::Rank;
use touton_search::{Question, Score};

use crate::StatsError;
use crate::context::{Context, Cost};
use crate::error::{Fault, Result};
use crate::tails::{Cutoffs, Tails};

/// A search takes at most this many distinct values.
pub(super) const MOST_LEVELS: usize = 256;
/// With more observations than this, even the tables of a score would be slow to build.
pub(super) const MOST_OBSERVATIONS: usize = 1000;

/// Up to these numbers of observations, a linear and a quadratic score are accepted whatever their
/// estimated cost. That is promised to users. The largest take some minutes.
pub(super) const ALWAYS_LINEAR: usize = 17;
pub(super) const ALWAYS_QUADRATIC: usize = 15;

/// A score over the orders of a multiset.
pub(super) struct ScoreDistribution<'a> {
    pub score: Score,
    /// The copies of each value.
    pub copies: &'a [usize],
    /// What the score gives for a statistic of 1.
    pub unit: f64,
    /// A bound on the error that the search allows for when it compares scores. It is 0 if they are
    /// exact.
    pub rounding: f64,
    pub is_always_accepted: bool,
}

impl ScoreDistribution<'_> {
    pub fn count(&self, cutoffs: Cutoffs, context: &Context) -> Result<Tails> {
        let span = Multiset::new(self.copies).map_err(|_| Fault::OutOfReach.error())?.span();
        let report = |done: &Rank, total: &Rank| {
            let Tails { lower: done, total, .. } = tails(done, done, total);
            // The search polls for cancellation itself.
            _ = context.report_share(done / total);
        };
        let search = context.search().progress(&report);
        let estimate = search.estimate(&self.score, &span, Question::Compare);
        let seconds = estimate.map_err(StatsError::from_search)?.seconds();
        // The search has already chosen a method that fits the memory.
        match self.is_always_accepted {
            true => context.expect_seconds(seconds)?,
            false => context.admit(Cost::time(seconds))?,
        }

        // One comparison gives both tails, if the scores that it takes as equal are those in both
        // tails, or else those in neither. The search widens that range by its rounding error, which
        // must never take a score out of a tail.
        let Cutoffs { lower, upper } = cutoffs;
        let tails_overlap = upper <= lower;
        let tolerance = match tails_overlap {
            true => (lower - upper) as f64 / 2.0 * self.unit,
            false => (upper - lower - 2) as f64 / 2.0 * self.unit - self.rounding,
        };
        if tolerance < 0.0 {
            // The two tails meet, so together they hold everything.
            return Ok(Tails::ALL_TIED);
        }
        let centre = (lower + upper) as f64 / 2.0 * self.unit;
        let counts = search.tolerance(tolerance).compare(&self.score, &span, centre);
        let counts = counts.map_err(StatsError::from_search)?;
        let both = if tails_overlap { counts.equal() } else { Rank::ZERO };
        Ok(tails(&(counts.below() + &both), &(counts.above() + &both), &counts.total()))
    }
}

fn tails(lower: &Rank, upper: &Rank, total: &Rank) -> Tails {
    let big = |count: &Rank| BigUint::from_bytes_le(&count.to_le_bytes());
    Tails::from_counts(big(lower), big(upper), big(total))
}

pub(super) fn table(
    rows: usize,
    columns: usize,
    cell: impl Fn(usize, usize) -> f64,
) -> Vec<Vec<f64>> {
    (0..rows).map(|row| (0..columns).map(|column| cell(row, column)).collect()).collect()
}
