use alloc::borrow::ToOwned;
use alloc::vec;
use alloc::vec::Vec;

use super::{Sums, Tally};
use crate::enumeration::fixed_point::FixedPoint;
use crate::lane::Lane;
use crate::results::{Kept, Shortlist};

/// Keeps the best few rows.
///
/// The sums may be rounded, so they only filter: a row whose sum is near enough to the worst one kept
/// is then scored exactly.
pub(crate) struct BestTally<'a> {
    pub shortlist: Shortlist<'a>,
    slack: Option<i64>,
    /// A row whose sum is not below this has a penalty.
    limit: i64,
    /// Only rows with a sum below this can be kept.
    threshold: i64,
    /// No row that is now being offered comes before this one.
    first_row: Vec<u8>,
    row: Vec<u8>,
}

impl<'a> BestTally<'a> {
    /// `count` must be at least 1.
    pub fn new(score: &'a FixedPoint<'a>, count: usize) -> Self {
        let quantizer = &score.quantizer;
        Self {
            shortlist: Shortlist::new(quantizer.bounds.score, quantizer.goal, count),
            slack: quantizer.slack().map(|slack| slack as i64),
            limit: quantizer.limit() as i64,
            threshold: quantizer.limit() as i64,
            first_row: Vec::new(),
            row: vec![0; score.width],
        }
    }

    fn set_threshold(&mut self) {
        let Some(worst) = self.shortlist.worst() else { return };
        let threshold = match self.slack {
            // A row that ties wins only by coming first. Ruling that out for a whole job keeps
            // tables with many ties from sending every row down the slow path.
            None if self.first_row >= worst.row => worst.sum,
            slack => worst.sum + slack.unwrap_or(0) + 1,
        };
        self.threshold = threshold.min(self.limit);
    }

    /// The slow path, for the few rows that may be among the best.
    #[inline(never)]
    fn offer_each<T: Lane>(&mut self, sums: Sums<'_, T>, write_row: &dyn Fn(usize, &mut [u8])) {
        sums.for_each_less(0, |number, sum| {
            if sum.as_() < self.threshold {
                write_row(number, &mut self.row);
                self.offer(sum.as_());
            }
        });
    }

    /// Keeps `self.row` if it is among the best so far.
    fn offer(&mut self, sum: i64) {
        let loses_tie = |worst: &Kept| sum == worst.sum && self.row > worst.row;
        if self.slack.is_none() && self.shortlist.worst().is_some_and(loses_tie) {
            return;
        }
        self.shortlist.offer(&self.row, sum);
        self.set_threshold();
    }
}

impl Tally for BestTally<'_> {
    const PRUNES: bool = true;

    fn start_from(&mut self, first_row: &[u8]) {
        first_row.clone_into(&mut self.first_row);
        self.set_threshold();
    }

    #[inline(always)]
    fn wants(&self, lower_bound: i64) -> bool {
        lower_bound < self.threshold
    }

    #[inline(always)]
    fn take<T: Lane>(&mut self, sums: Sums<'_, T>, write_row: impl Fn(usize, &mut [u8])) {
        let mut signs = T::default();
        sums.for_each_less(
            self.threshold,
            #[inline(always)]
            |_, excess| signs = signs | excess,
        );
        if signs < T::default() {
            self.offer_each(sums, &write_row);
        }
    }
}
