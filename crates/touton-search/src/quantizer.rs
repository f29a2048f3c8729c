//! A score's summands as whole numbers that fit a method's lanes.
//!
//! If the exact score fits, a method's sums are the scores themselves. Otherwise each summand is cut
//! to a whole number of some power of two. Those sums still settle nearly every row, and the few that
//! are too close to call are scored exactly. Either way sums are exact in any order, so every method,
//! shard, thread count and instruction set gives the same result.

use crate::bounds::Bounds;
use crate::integers::{Cells, Integers};
use crate::ratio::{Ratio, power_below};
use crate::results::Goal;
use crate::term::{Kind, Term};

const LEAST_FLOAT: f64 = f64::from_bits(1);

/// A score in some unit. For the greatest rows it is negated, so that less is always better.
///
/// A row's sum is that of [`single`](Self::single) over its positions, and of [`pair`](Self::pair)
/// over its pairs of positions. Those are `None` for a forbidden cell, and for one that no row uses.
#[derive(Clone, Copy)]
pub(crate) struct Quantizer<'a> {
    pub bounds: &'a Bounds<'a>,
    integers: &'a Integers,
    /// It is empty unless sums are exact.
    cells: &'a [Cells],
    pub goal: Goal,
    /// The power of two that is the unit, or `None` if sums are exact.
    step: Option<f64>,
}

impl<'a> Quantizer<'a> {
    /// The finest one whose sums stay below 2 to the power `bits`.
    pub fn new(bounds: &'a Bounds, integers: &'a Integers, goal: Goal, bits: u32) -> Self {
        let room = (1_u128 << bits) as f64;
        let top = power_below(bounds.totals.magnitude).max(f64::MIN_POSITIVE);
        let step = (integers.magnitude >= room).then_some((top / (room / 2.0)).max(LEAST_FLOAT));
        let cells = if step.is_none() { integers.cells(&bounds.score.terms) } else { &[] };
        Self { bounds, integers, cells, goal, step }
    }

    pub fn is_exact(&self) -> bool {
        self.step.is_none()
    }

    pub fn unit(&self) -> Ratio {
        self.step.map_or_else(|| self.integers.unit.clone(), Ratio::of_float)
    }

    /// The summands that depend only on this entry at this position.
    #[inline(always)]
    pub fn single(&self, position: usize, entry: usize) -> Option<i128> {
        let [Term { kind: Kind::Linear, table }] = &self.bounds.score.terms[..] else {
            return self.single_of_terms(position, entry);
        };
        let at = table.place(position, entry);
        if self.bounds.used[0][at] { self.summand(0, 1.0, 0, at) } else { None }
    }

    fn single_of_terms(&self, position: usize, entry: usize) -> Option<i128> {
        if !self.bounds.usage.may_hold(position, entry) {
            return None;
        }
        let of_term = |(index, term): (usize, &Term)| match term.kind {
            Kind::Linear => self.summand(index, 1.0, 0, term.table.place(position, entry)),
            _ => self.weighted(index, [position; 2], entry, entry),
        };
        self.bounds.score.terms.iter().enumerate().map(of_term).sum()
    }

    /// The summands that depend on both `a` at the position `earlier` and `b` at `later`.
    pub fn pair(&self, earlier: usize, later: usize, a: usize, b: usize) -> Option<i128> {
        self.pair_of_terms(0..self.bounds.score.terms.len(), [earlier, later], a, b)
    }

    /// As [`pair`](Self::pair), for some of the terms.
    #[inline]
    pub fn pair_of_terms(
        &self,
        terms: impl Iterator<Item = usize>,
        [earlier, later]: [usize; 2],
        a: usize,
        b: usize,
    ) -> Option<i128> {
        if !self.bounds.usage.may_precede(a, b) {
            return None;
        }
        let both_ways = |term| {
            Some(
                self.weighted(term, [earlier, later], a, b)?
                    + self.weighted(term, [later, earlier], b, a)?,
            )
        };
        terms.map(both_ways).sum()
    }

    #[inline]
    fn weighted(&self, index: usize, [from, to]: [usize; 2], a: usize, b: usize) -> Option<i128> {
        let (term, width) = (&self.bounds.score.terms[index], self.bounds.rules.width);
        match term.weight(width, from, to) {
            0.0 => Some(0),
            weight => self.summand(index, weight, from * width + to, term.table.place(a, b)),
        }
    }

    #[inline(always)]
    fn summand(&self, term: usize, weight: f64, flow_at: usize, at: usize) -> Option<i128> {
        let cell =
            Some(self.bounds.score.terms[term].table.floats[at]).filter(|it| it.is_finite())?;
        let units = match self.step.map(|step| self.bounds.clamp.apply(weight * cell) / step) {
            // The processor converts to 64 bits, and a library to 128.
            Some(units) if units.abs() < 9e18 => (units as i64).into(),
            Some(units) => units as i128,
            None => {
                let ([flows, cells], [least, most]) = (&self.cells[term], self.integers.clamp);
                flows
                    .get(flow_at)
                    .map_or(cells[at], |it| it.saturating_mul(cells[at]))
                    .clamp(least, most)
            }
        };
        Some(if self.goal == Goal::Least { units } else { -units })
    }

    /// A number that is larger than the size of any sum, or of any part of one.
    pub fn limit(&self) -> i128 {
        let in_steps = |step| self.bounds.totals.magnitude / step * (1.0 + 1e-9);
        self.step.map_or(self.integers.magnitude, in_steps) as i128 + 2
    }

    /// How far a row's sum can be from its score. The first part comes from cutting each summand
    /// to the unit. The second comes from the floats of the cells, if their sizes add up to `size`.
    pub fn errors(&self, size: f64) -> [f64; 2] {
        let of_step = |step| {
            [(step + LEAST_FLOAT) * self.bounds.totals.summands as f64, 2.0 * f64::EPSILON * size]
        };
        self.step.map_or([0.0; 2], of_step)
    }

    /// How far above another row's sum a row's can be, when its score is no worse. It is `None` if
    /// sums are exact.
    pub fn slack(&self) -> Option<i128> {
        let [cut, floats] = self.errors(self.bounds.totals.magnitude);
        self.step.map(|step| (2.0 * ((cut + floats) / step)) as i128 + 1)
    }
}
