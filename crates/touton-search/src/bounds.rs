//! How large a score's sums can be, and so how far rounding can move them.

use core::cmp::Ordering;

use touton_constraints::graph::Rules;

use crate::Score;
use crate::co_occurrence::CoOccurrence;
use crate::error::{Fault, Result};
use crate::results::Goal;
use crate::table::is_whole;
use crate::term::{Term, Weighted};

/// Up to this, `f64` holds every whole number.
const EXACT: f64 = (1_u64 << 53) as f64;
/// The most decimal places that are recognised.
const MOST_DECIMALS: u32 = 15;

/// A bound on how far a plain sum of `summands` numbers or products is from the true one, if the
/// sizes of the summands add up to at most `magnitude`. It allows for the error in writing each
/// number as an `f64`, so that 0.1 + 0.2 is within it of 0.3.
fn rounding(summands: usize, magnitude: f64) -> f64 {
    (summands + 2) as f64 * f64::EPSILON * magnitude
}

/// The nearest whole number, for a number that is well within the range of an `i64`.
#[inline]
pub(crate) fn round(number: f64) -> i64 {
    (number + 0.5_f64.copysign(number)) as i64
}

/// What is known of some cells of a table.
#[derive(Clone, Copy, Debug)]
struct CellSummary {
    /// The least and the most of the finite ones.
    least: f64,
    most: f64,
    is_whole: bool,
    /// Each finite one is within 2ε of a number with this many decimal places, relative to its size.
    decimals: Option<u32>,
    has_forbidden: bool,
}

impl CellSummary {
    const NONE: Self = Self {
        least: f64::INFINITY,
        most: f64::NEG_INFINITY,
        is_whole: true,
        decimals: Some(0),
        has_forbidden: false,
    };

    /// The cells of a term at these rows and columns. `forbidden` is the infinity that forbids one.
    fn of(
        term: &Term,
        places: impl Iterator<Item = (usize, usize)>,
        forbidden: Option<f64>,
    ) -> Result<Self> {
        let (table, mut cells) = (term.by_value(), Self::NONE);
        for (row, column) in places {
            match table.at(row, column) {
                cell if cell.is_finite() => cells.add(cell),
                cell if term.can_forbid() && forbidden == Some(cell) => cells.has_forbidden = true,
                _ => return Err(table.infinite_cell(row, column).error()),
            }
        }
        if cells.least > cells.most {
            cells.add(0.0);
        }
        Ok(cells)
    }

    #[inline]
    fn add(&mut self, number: f64) {
        (self.least, self.most) = (self.least.min(number), self.most.max(number));
        if is_whole(number) {
            return;
        }
        self.is_whole = false;
        let Some(at_least) = self.decimals else { return };
        self.decimals = (at_least..=MOST_DECIMALS).find(|&decimals| {
            let scaled = number * 10_u64.pow(decimals) as f64;
            (scaled - round(scaled) as f64).abs() <= 1.5 * f64::EPSILON * scaled.abs()
        });
    }

    fn times(self, weight: f64) -> Self {
        let mut factor = Self::NONE;
        factor.add(weight);
        let (a, b) = (self.least * weight, self.most * weight);
        Self {
            least: a.min(b),
            most: a.max(b),
            is_whole: self.is_whole && factor.is_whole,
            decimals: self.decimals.zip(factor.decimals).map(|(a, b)| a + b),
            has_forbidden: self.has_forbidden,
        }
    }
}

/// What holds for the score of every row of a listing that uses no forbidden cell. It does not
/// depend on the span, so all shards round alike.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bounds {
    /// No score is outside `least..=most`.
    pub least: f64,
    pub most: f64,
    /// The L1 norm of a row's summands is at most this.
    pub magnitude: f64,
    /// Nor do its positive summands add to more than `gains`, or its negative ones to more than
    /// `losses`.
    gains: f64,
    losses: f64,
    pub summands: usize,
    /// How many of the summands depend on two positions.
    pub pair_summands: usize,
    /// How many of the summands have a forbidden cell.
    pub forbidding_summands: usize,
    /// Whether the summands are all whole numbers.
    pub is_whole: bool,
    /// The decimal places of the summands, if they are all short decimals.
    decimals: Option<u32>,
    /// Whether every row has the same summands in the same order, and so the very same score.
    pub is_constant: bool,
}

impl Bounds {
    /// `forbidden` is the infinity that forbids a cell, if the question allows one.
    pub fn new(
        score: &Score,
        rules: &Rules,
        usage: &CoOccurrence,
        forbidden: Option<f64>,
    ) -> Result<Self> {
        let (width, values) = (rules.width, rules.values());
        let mut bounds =
            Self { is_whole: true, decimals: Some(0), is_constant: true, ..Self::default() };
        score.terms.iter().try_for_each(|term| term.check_shape(width, values))?;
        for term in &score.terms {
            if let Term::Linear(_) = term {
                for position in 0..width {
                    let entries = (0..values).filter(|&entry| usage.may_hold(position, entry));
                    bounds.add(
                        CellSummary::of(term, entries.map(|it| (position, it)), forbidden)?,
                        1,
                    );
                }
            } else {
                bounds.add_weighted(term, rules, usage, forbidden)?;
            }
        }
        if bounds.magnitude + bounds.rounding() > f64::MAX {
            return Err(Fault::Overflow.error());
        }
        Ok(bounds)
    }

    fn add_weighted(
        &mut self,
        term: &Term,
        rules: &Rules,
        usage: &CoOccurrence,
        forbidden: Option<f64>,
    ) -> Result<()> {
        let values = rules.values();
        let cells_for = |order: Ordering| {
            let pairs = (0..values).flat_map(|a| (0..values).map(move |b| (a, b)));
            let is_used = |&(a, b): &(usize, usize)| match order {
                Ordering::Less => usage.may_precede(a, b),
                Ordering::Equal => a == b && usage.may_hold_somewhere(a),
                Ordering::Greater => usage.may_precede(b, a),
            };
            CellSummary::of(term, pairs.filter(is_used), forbidden)
        };
        // A fault in one of these matters only if some summand has its positions in that order.
        let by_order = [Ordering::Less, Ordering::Equal, Ordering::Greater].map(cells_for);
        let mut outcome = Ok(());
        term.for_each_weighted(rules.width, |Weighted { weight, order, summands }| {
            match &by_order[(order as i8 + 1) as usize] {
                Ok(cells) => self.add(cells.times(weight), summands),
                Err(error) => outcome = Err(error.clone()),
            }
            self.pair_summands += if order.is_ne() { summands } else { 0 };
        });
        outcome
    }

    fn add(&mut self, cells: CellSummary, summands: usize) {
        let (least, most) = (cells.least * summands as f64, cells.most * summands as f64);
        self.least += least;
        self.most += most;
        self.magnitude += most.max(-least);
        self.gains += most.max(0.0);
        self.losses += (-least).max(0.0);
        self.summands += summands;
        self.forbidding_summands += if cells.has_forbidden { summands } else { 0 };
        self.is_whole &= cells.is_whole;
        self.decimals = self.decimals.zip(cells.decimals).map(|(a, b)| a.max(b));
        self.is_constant &= least == most;
    }

    /// The most that the summands of one row can take off its cost.
    pub fn greatest_saving(&self, goal: Goal) -> f64 {
        if goal == Goal::Least { self.losses } else { self.gains }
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

    /// How far a row's sum in binary fixed point can be from its sum in decimals, and a little more
    /// for comparing the two. Each of a summand's two cells is off by up to 2ε, and fixed point loses
    /// under ε/128 of the magnitude on each summand.
    pub fn decimal_error(&self) -> f64 {
        (6.0 + self.summands as f64 / 128.0) * f64::EPSILON * self.magnitude
    }

    /// The power of ten that makes every summand whole, if rounding cannot confuse its multiples.
    pub fn decimal_multiplier(&self) -> Option<f64> {
        let multiplier = 10_u64.checked_pow(self.decimals?)? as f64;
        ((self.rounding() + self.decimal_error()) * multiplier < 0.25).then_some(multiplier)
    }
}
