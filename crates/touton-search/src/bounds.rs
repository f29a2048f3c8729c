//! How large a score's sums can be, and so how far rounding can move them.

use alloc::vec;
use alloc::vec::Vec;

use crate::Score;
use crate::error::{Fault, Result};
use crate::pool::Pool;
use crate::term::{Extremes, Term};

/// Up to this, `f64` holds every whole number.
pub(crate) const EXACT: f64 = (1_u64 << 53) as f64;

/// A bound on how far a plain sum of `summands` numbers or products is from the true one, if the
/// sizes of the summands add up to at most `magnitude`. It allows for the error in writing each
/// number as an `f64`, so that 0.1 + 0.2 is within it of 0.3.
pub(crate) fn rounding(summands: usize, magnitude: f64) -> f64 {
    (summands + 2) as f64 * f64::EPSILON * magnitude
}

/// Which entries a row can hold together.
pub(crate) struct Company {
    /// The element of each entry.
    elements: Vec<usize>,
    /// The copies of each entry's element.
    copies: Vec<usize>,
}

impl Company {
    pub fn new(pool: &Pool) -> Self {
        let mut counts = vec![0; pool.n];
        pool.stock.iter().for_each(|stock| counts[stock.element] = stock.count);
        let elements: Vec<_> = (0..pool.values()).map(|entry| entry % pool.n).collect();
        Self { copies: elements.iter().map(|&element| counts[element]).collect(), elements }
    }

    pub fn holds(&self, entry: usize) -> bool {
        self.copies[entry] > 0
    }

    /// Whether a row can hold these entries at two different positions.
    pub fn may_meet(&self, a: usize, b: usize) -> bool {
        let needed = if self.elements[a] == self.elements[b] { 2 } else { 1 };
        self.copies[a] >= needed && self.copies[b] >= needed
    }
}

/// What holds for the score of every row of a listing. It does not depend on the span, so all
/// shards round alike.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bounds {
    /// No score is outside `least..=most`.
    pub least: f64,
    pub most: f64,
    /// The sizes of a row's summands add up to no more than this.
    pub magnitude: f64,
    /// Nor do its positive summands to more than `gains`, or its negative ones to more than `losses`.
    gains: f64,
    losses: f64,
    summands: usize,
    /// Whether the tables hold only whole numbers.
    pub is_whole: bool,
    /// Whether every row has the same summands in the same order, and so the very same score.
    pub is_constant: bool,
}

impl Bounds {
    pub fn new(score: &Score, pool: &Pool, company: &Company) -> Result<Self> {
        let is_whole = score.terms.iter().all(Term::is_whole);
        let mut bounds = Self { is_whole, is_constant: true, ..Self::default() };
        let entries: Vec<_> = pool.entries().map(usize::from).collect();
        for term in &score.terms {
            term.check_shape(pool.places, pool.values())?;
            let may_meet = |a, b| company.may_meet(a, b);
            term.for_each_summand(pool.places, &entries, may_meet, |summand| bounds.add(summand));
        }
        if bounds.magnitude + bounds.rounding() > f64::MAX {
            return Err(Fault::Overflow.error());
        }
        Ok(bounds)
    }

    fn add(&mut self, Extremes { least, most }: Extremes) {
        self.least += least;
        self.most += most;
        self.magnitude += most.max(-least);
        self.gains += most.max(0.0);
        self.losses += (-least).max(0.0);
        self.summands += 1;
        self.is_constant &= least == most;
    }

    pub fn rounding(&self) -> f64 {
        rounding(self.summands, self.magnitude)
    }

    /// Whether every row's plain sum is exact.
    pub fn is_exact(&self) -> bool {
        self.is_whole && self.gains.max(self.losses) < EXACT
    }

    /// Whether the plain sum is exact for the rows that score about `value`. It is when they cannot
    /// get there by way of large summands that cancel.
    pub fn is_exact_near(&self, value: f64) -> bool {
        self.is_exact() || self.is_whole && value.abs() + self.gains.min(self.losses) < EXACT
    }
}
