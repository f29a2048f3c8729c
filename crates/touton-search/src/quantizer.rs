//! A score's summands as whole numbers that fit a method's lanes.
//!
//! If the exact score fits, a method's sums are the scores themselves. Otherwise each summand is cut
//! to a whole number of some power of two. Those sums still settle nearly every row, and the few that
//! are too close to call are scored exactly. Either way sums are exact in any order, so every method,
//! shard, thread count and instruction set gives the same result.

use alloc::boxed::Box;
use alloc::vec::Vec;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use once_cell::race::OnceBox;
use touton_number::{Ratio, power_below};

use crate::bounds::Bounds;
use crate::results::{Candidate, Question};
use crate::table::{ELSEWHERE, Table};
use crate::term::{Kind, Term};

const LEAST_FLOAT: f64 = f64::from_bits(1);

/// The flows of a term, if it has any, and the cells of its other table. They saturate, which
/// matters only for a summand that is clamped.
type Cells = [Vec<i128>; 2];

/// A score as exact whole numbers, in the largest unit that the cells in use allow.
pub(crate) struct Integers {
    pub unit: Ratio,
    /// For each term, what divides the multiples of each table, and what is left of its own unit.
    divisors: Vec<([BigInt; 2], Ratio)>,
    /// They are made only if some method's lanes can hold the sums.
    cells: OnceBox<Vec<Cells>>,
    /// The least and the most that a summand can be.
    clamp: [i128; 2],
    /// The sizes of a row's summands add up to less than this.
    pub magnitude: f64,
}

impl Integers {
    pub fn new(bounds: &Bounds) -> Self {
        let of_term = |(term, used): (&Term, &Vec<bool>)| {
            let of_flows = term.flow().map_or(BigInt::one(), |flow| divisor(flow, |_| true));
            let of_cells = divisor(&term.table, |at| used[at]);
            let unit = &term.unit() * &Ratio::whole(&of_flows * &of_cells);
            ([of_flows, of_cells], unit)
        };
        let divisors = Vec::from_iter(bounds.score.terms.iter().zip(&bounds.used).map(of_term));
        // A histogram's unit is 1 if the summands are whole.
        let one = (bounds.question == Question::Histogram).then(|| Ratio::whole(1));
        let unit = Ratio::common(divisors.iter().map(|(_, unit)| unit).chain(&one));
        let in_units = |size: f64| &Ratio::of_float(size) / &unit;
        let limit = |size: f64| match size.is_finite() {
            true => saturated(&(in_units(size).floor() + 1)),
            false => i128::MAX,
        };
        let clamp = [-limit(-bounds.clamp[0]), limit(bounds.clamp[1])];
        // The bounds come from floats, each of which may have lost up to the least that they hold.
        let summands = bounds.totals.summands as f64;
        let most = in_units(bounds.totals.magnitude * (1.0 + 1e-9) + summands * 5e-324).to_f64();
        Self { magnitude: most + summands + 1.0, unit, divisors, cells: OnceBox::new(), clamp }
    }

    /// The cells of each of the score's terms.
    fn cells(&self, terms: &[Term]) -> &[Cells] {
        let of_term = |(term, ([of_flows, of_cells], own)): (&Term, &([BigInt; 2], Ratio))| {
            let flows = term.flow().map(|flow| scaled(flow, &BigInt::one(), of_flows));
            [flows.unwrap_or_default(), scaled(&term.table, &(own / &self.unit).floor(), of_cells)]
        };
        let all = || Box::new(terms.iter().zip(&self.divisors).map(of_term).collect());
        self.cells.get_or_init(all).as_slice()
    }
}

pub(crate) fn saturated(number: &BigInt) -> i128 {
    let size = number.magnitude().to_i128().unwrap_or(i128::MAX);
    if number.is_negative() { -size } else { size }
}

/// A common divisor of the multiples of a table that are in use, or 0 if they all are. It is the
/// greatest one unless that leaves numbers so long that nothing is gained.
fn divisor(table: &Table, is_used: impl Fn(usize) -> bool) -> BigInt {
    let (mut divisor, used) = (BigInt::zero(), (0..table.floats.len()).filter(|&at| is_used(at)));
    for multiple in used.filter_map(|at| table.multiples.get(at)) {
        if divisor.is_zero() || !multiple.is_multiple_of(&divisor) {
            divisor = divisor.gcd(&multiple);
        }
        if divisor.is_one() || multiple.bits() > divisor.bits() + 50 {
            return BigInt::one();
        }
    }
    divisor
}

fn scaled(table: &Table, factor: &BigInt, divisor: &BigInt) -> Vec<i128> {
    let is_plain = factor.is_one() && divisor.is_one();
    let cell = |(at, &small): (usize, &i128)| match is_plain && small != ELSEWHERE {
        true => small,
        false if divisor.is_zero() => 0,
        false => table.multiples.get(at).map_or(0, |it| saturated(&(it / divisor * factor))),
    };
    table.multiples.stored().small.iter().enumerate().map(cell).collect()
}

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
    /// The power of two that is the unit, or `None` if sums are exact.
    step: Option<f64>,
}

impl<'a> Quantizer<'a> {
    /// The finest one whose sums stay below 2 to the power `bits`.
    pub fn new(bounds: &'a Bounds, integers: &'a Integers, bits: u32) -> Self {
        let room = (1_u128 << bits) as f64;
        let top = power_below(bounds.totals.magnitude).max(f64::MIN_POSITIVE);
        let step = (integers.magnitude >= room).then_some((top / (room / 2.0)).max(LEAST_FLOAT));
        let cells = if step.is_none() { integers.cells(&bounds.score.terms) } else { &[] };
        Self { bounds, integers, cells, step }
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
        if !self.bounds.may_hold(position, entry) {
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
        let of_term = |term| self.pair_in(term, [earlier, later], a, b);
        (0..self.bounds.score.terms.len()).map(of_term).sum()
    }

    /// As [`pair`](Self::pair), for one term.
    #[inline]
    pub fn pair_in(&self, term: usize, [i, j]: [usize; 2], a: usize, b: usize) -> Option<i128> {
        self.bounds.may_precede(a, b).then_some(())?;
        Some(self.weighted(term, [i, j], a, b)? + self.weighted(term, [j, i], b, a)?)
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
        let [least, most] = self.bounds.clamp;
        let units = match self.step.map(|step| (weight * cell).clamp(least, most) / step) {
            // The processor converts to 64 bits, and a library to 128.
            Some(units) if units.abs() < 9e18 => (units as i64).into(),
            Some(units) => units as i128,
            None => {
                let ([flows, cells], [least, most]) = (&self.cells[term], self.integers.clamp);
                let product =
                    flows.get(flow_at).map_or(cells[at], |it| it.saturating_mul(cells[at]));
                product.clamp(least, most)
            }
        };
        Some(self.bounds.question.cost(units))
    }

    /// A row with its exact score.
    pub fn candidate(&self, row: &[u8], sum: i64) -> Candidate {
        let Bounds { question, score, .. } = self.bounds;
        Candidate { cost: question.cost(score.sum(row).total()), row: row.into(), sum }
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
