//! A score as exact whole numbers, in the largest unit that the cells in use allow.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::bounds::Bounds;
use crate::ratio::Ratio;
use crate::table::{ELSEWHERE, Table};

/// The numbers saturate. That matters only for a summand that is clamped, or if `magnitude` is too
/// large for them to be used.
pub(crate) struct Integers {
    pub unit: Ratio,
    /// The flows of each term, if it has any, and the cells of its other table.
    pub terms: Vec<[Vec<i128>; 2]>,
    /// The least and the most that a summand can be.
    pub clamp: [i128; 2],
    /// The sizes of a row's summands add up to less than this.
    pub magnitude: f64,
}

impl Integers {
    /// With `divides_one`, the unit is 1 if the summands are whole.
    pub fn new(bounds: &Bounds, divides_one: bool) -> Self {
        let (mut units, mut terms) = (Vec::new(), Vec::new());
        for (term, used) in bounds.score.terms.iter().zip(&bounds.used) {
            let (of_cells, cells) = reduced(&term.table, used);
            let flow = term.flow().map(|flow| reduced(flow, &vec![true; flow.floats.len()]));
            let (of_flows, flows) = flow.unwrap_or((BigInt::one(), Vec::new()));
            units.push(&term.unit() * &Ratio::whole(of_cells * of_flows));
            terms.push([flows, cells]);
        }
        let unit = Ratio::common(units.iter().chain(divides_one.then_some(&Ratio::whole(1))));
        for ([_, cells], own) in terms.iter_mut().zip(&units) {
            let factor = saturated(&(own / &unit).floor());
            cells.iter_mut().filter(|_| factor != 1).for_each(|it| *it = it.saturating_mul(factor));
        }
        let in_units = |size: f64| &Ratio::of_float(size) / &unit;
        let limit = |size: f64| match size.is_finite() {
            true => saturated(&(in_units(size).floor() + 1)),
            false => i128::MAX,
        };
        let clamp = [-limit(-bounds.clamp.least), limit(bounds.clamp.most)];
        // The bounds come from floats, each of which may have lost up to the least that they hold.
        let summands = bounds.summands as f64;
        let magnitude = in_units(bounds.magnitude * (1.0 + 1e-9) + summands * 5e-324).to_f64();
        Self { magnitude: magnitude + summands + 1.0, unit, terms, clamp }
    }
}

pub(crate) fn saturated(number: &BigInt) -> i128 {
    let size = number.magnitude().to_i128().unwrap_or(i128::MAX);
    if number.is_negative() { -size } else { size }
}

/// A common divisor of the multiples of a table that are in use, and each of those divided by it.
/// It is the greatest one unless that leaves numbers so long that nothing is gained.
fn reduced(table: &Table, used: &[bool]) -> (BigInt, Vec<i128>) {
    let in_use = |at: usize| table.multiple(at).filter(|_| used[at]);
    let mut divisor = BigInt::zero();
    for multiple in (0..used.len()).filter_map(in_use) {
        if divisor.is_zero() || !multiple.is_multiple_of(&divisor) {
            divisor = divisor.gcd(&multiple);
        }
        if divisor.is_one() || multiple.bits() > divisor.bits() + 50 {
            divisor = BigInt::one();
            break;
        }
    }
    let is_plain = divisor.is_one() || divisor.is_zero();
    let cell = |(at, &multiple): (usize, &i128)| match is_plain {
        true if multiple != ELSEWHERE => multiple,
        _ => in_use(at).map_or(0, |it| saturated(&(it / divisor.clone().max(BigInt::one())))),
    };
    let cells = table.multiples.iter().enumerate().map(cell).collect();
    (divisor, cells)
}
