//! A score as exact whole numbers, in the largest unit that the cells in use allow.

use alloc::boxed::Box;
use alloc::vec::Vec;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use once_cell::race::OnceBox;

use crate::bounds::Bounds;
use crate::multiples::ELSEWHERE;
use crate::ratio::Ratio;
use crate::table::Table;
use crate::term::Term;

/// The flows of a term, if it has any, and the cells of its other table. They saturate, which
/// matters only for a summand that is clamped.
pub(crate) type Cells = [Vec<i128>; 2];

pub(crate) struct Integers {
    pub unit: Ratio,
    /// For each term, what divides the multiples of each table, and what is left of its own unit.
    divisors: Vec<([BigInt; 2], Ratio)>,
    /// They are made only if some method's lanes can hold the sums.
    cells: OnceBox<Vec<Cells>>,
    /// The least and the most that a summand can be.
    pub clamp: [i128; 2],
    /// The sizes of a row's summands add up to less than this.
    pub magnitude: f64,
}

impl Integers {
    /// With `divides_one`, the unit is 1 if the summands are whole.
    pub fn new(bounds: &Bounds, divides_one: bool) -> Self {
        let of_term = |(term, used): (&Term, &Vec<bool>)| {
            let of_flows = term.flow().map_or(BigInt::one(), |flow| divisor(flow, |_| true));
            let of_cells = divisor(&term.table, |at| used[at]);
            let unit = &term.unit() * &Ratio::whole(&of_flows * &of_cells);
            ([of_flows, of_cells], unit)
        };
        let divisors = Vec::from_iter(bounds.score.terms.iter().zip(&bounds.used).map(of_term));
        let units = divisors.iter().map(|(_, unit)| unit);
        let unit = Ratio::common(units.chain(divides_one.then_some(&Ratio::whole(1))));
        let in_units = |size: f64| &Ratio::of_float(size) / &unit;
        let limit = |size: f64| match size.is_finite() {
            true => saturated(&(in_units(size).floor() + 1)),
            false => i128::MAX,
        };
        let clamp = [-limit(-bounds.clamp.least), limit(bounds.clamp.most)];
        // The bounds come from floats, each of which may have lost up to the least that they hold.
        let summands = bounds.totals.summands as f64;
        let most = in_units(bounds.totals.magnitude * (1.0 + 1e-9) + summands * 5e-324).to_f64();
        Self { magnitude: most + summands + 1.0, unit, divisors, cells: OnceBox::new(), clamp }
    }

    /// The cells of each of the score's terms.
    pub fn cells(&self, terms: &[Term]) -> &[Cells] {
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
