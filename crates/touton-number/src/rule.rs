//! The rule that chooses between decimals, a grid and plain floats, and that raises the doubts.

use alloc::vec::Vec;

use crate::decimal::Decimal;
use crate::grid::{self, Fit, Grids};
use crate::reading::{Multiples, Reading};
use crate::sample::{Point, Sample};
use crate::value::{Number, Precision, Value};

/// A 64-bit float that prints with fewer digits than this has was typed, or rounded on purpose.
const TYPED_DIGITS: i128 = 10_i128.pow(13);
/// A grid is fine if the spread of the values is at least this many steps.
const FINE_STEPS: f64 = 300.0;

/// Whether two counts or probabilities differ by enough to refuse an answer, which is 0.1%.
pub fn disagree(a: f64, b: f64) -> bool {
    a.max(b) > 1.001 * a.min(b)
}

/// What some values most likely mean, and what else they might.
#[derive(Clone, Debug, PartialEq)]
pub struct Readings {
    /// The reading that gives the answer.
    pub best: Reading,
    /// Readings that must not [`disagree`] with it: a grid that nearly fits, and a blur, which is
    /// the same floats with larger errors.
    pub doubts: Vec<Reading>,
}

/// How to read values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rule {
    /// The grids onto which they may be moved.
    pub grids: Grids,
    /// If it is given, each value is the decimal that it prints as, to within this, and there are
    /// no doubts. It must be finite and not negative.
    pub tolerance: Option<f64>,
}

impl Rule {
    /// Reads finite values together.
    pub fn read(self, values: &[Value]) -> Readings {
        self.read_as(values, false)
    }

    /// Reads x − y, given the values of x followed by as many of y. The grid passes through 0. All
    /// must be finite, and so must their differences.
    pub fn read_differences(self, values: &[Value]) -> Readings {
        self.read_as(values, true)
    }

    fn read_as(self, values: &[Value], is_paired: bool) -> Readings {
        let finish = |it: Reading| if is_paired { it.differences() } else { it };
        let sure = |best| Readings { best: finish(best), doubts: Vec::new() };
        if let Some(tolerance) = self.tolerance {
            let decimals = values.iter().map(|&it| Decimal::of(it)).collect();
            return sure(as_decimals(decimals, tolerance));
        }
        let decimals: Option<Vec<_>> = values.iter().map(|&it| Decimal::typed(it)).collect();
        let decimals = match decimals {
            Some(all) if all.iter().zip(values).all(|(it, &value)| it.is_short(value)) => {
                return sure(as_decimals(all, 0.0));
            }
            decimals => decimals,
        };
        let is_double = values.iter().any(|it| it.precision == Some(Precision::Double));
        let is_short = |it: &Decimal| it.digits.abs() < TYPED_DIGITS || it.exponent == 0;
        let is_typed = is_double && decimals.as_ref().is_some_and(|all| all.iter().all(is_short));
        let is_rounded = |it: &Value| !Point::of(*it).is_plain;
        let are_widened = is_double && !is_typed && values.iter().all(|&it| is_widened(it));
        if are_widened && values.iter().any(is_rounded) {
            let narrow = |it: &Value| if it.ulp() == 0.0 { *it } else { (it.float as f32).value() };
            return self.read_as(&values.iter().map(narrow).collect::<Vec<_>>(), is_paired);
        }

        let points = Point::of_all(values);
        let mut sample = Sample::new(points, self.grids != Grids::Any && !is_paired, is_double);
        let [grid, mut near] = self.fit(&mut sample, values, is_typed);
        let mut doubts = Vec::new();
        let exact = grid.or_else(|| {
            // Computed values are often saved with 15 digits.
            let exact = Multiples::of_decimals(decimals.as_deref()?)?;
            if is_double && !is_typed {
                let [_, errors] = sample.errors(false);
                doubts.push(Reading::Floats { values: values.to_vec(), errors });
            }
            Some(exact)
        });
        if let Some(exact) = exact {
            let near = near.filter(|it| !is_same_grid(&it.values, &exact.values));
            let doubts = doubts.into_iter().chain(near.map(Reading::Exact)).map(finish).collect();
            return Readings { doubts, ..sure(Reading::Exact(exact)) };
        }
        let (mut values, mut grid) = (values.to_vec(), None);
        if is_paired {
            let (x, y) = values.split_at(values.len() / 2);
            let points = x.iter().zip(y).map(|(&x, &y)| Point::of_difference(x, y)).collect();
            sample = Sample::new(points, true, is_double);
            values = sample.points.iter().map(|point| point.float.value()).collect();
            let of_terms = near.map(|it| Reading::Exact(it).differences());
            [grid, near] = self.fit(&mut sample, &values, false);
            doubts.extend(of_terms.filter(|_| grid.is_none() && near.is_none()));
        }
        doubts.extend(near.map(Reading::Exact));
        if let Some(grid) = grid {
            return Readings { best: Reading::Exact(grid), doubts };
        }
        let [errors, blurs] = sample.errors(true);
        if blurs != errors {
            doubts.push(Reading::Floats { values: values.clone(), errors: blurs });
        }
        Readings { best: Reading::Floats { values, errors }, doubts }
    }

    /// The grid that the points were rounded from, and one that only nearly fits them.
    fn fit(self, sample: &mut Sample, values: &[Value], is_typed: bool) -> [Option<Multiples>; 2] {
        let mut fraction = if is_typed { None } else { grid::fraction(sample, values) };
        // Changes in f32 that were divided by 7 are exact multiples of about 2⁻¹⁸ / 7. That grid is
        // only their rounding error, and the one that was meant is coarser.
        if let Some(Fit { multiples, .. }) = fraction.take_if(|it| it.is_binary) {
            *sample = sample.with_grains(&multiples.values, multiples.unit.to_f64());
            fraction = grid::fraction(sample, values).filter(|it| !it.is_binary);
        }
        // Values near a coarse grid differ from it in few ways, so some fine fraction may fit by chance.
        let fine = match fraction {
            Some(Fit { multiples, is_rounding: false, .. }) => return [None, Some(multiples)],
            Some(Fit { multiples, .. }) if sample.spread < FINE_STEPS * multiples.unit.to_f64() => {
                return [Some(multiples), None];
            }
            fine => fine.map(|it| it.multiples),
        };
        let Some(near) = grid::from_gaps(sample) else { return [fine, None] };
        if fine.as_ref().is_some_and(|it| is_same_grid(&it.values, &near.multiples.values)) {
            [fine, None]
        } else if near.is_rounding && !is_typed && self.grids != Grids::Rational {
            [Some(near.multiples), None]
        } else {
            [fine, Some(near.multiples)]
        }
    }
}

fn is_widened(value: Value) -> bool {
    value.precision.is_none() || f64::from(value.float as f32) == value.float
}

/// Decimals that are each known to within `tolerance`.
fn as_decimals(mut decimals: Vec<Decimal>, tolerance: f64) -> Reading {
    let len = decimals.len();
    if tolerance > 0.0 {
        decimals.resize(2 * len, Decimal::of(tolerance.value()));
    }
    if let Some(mut multiples) = Multiples::of_decimals(&decimals) {
        multiples.errors = multiples.values.split_off(len);
        return Reading::Exact(multiples);
    }
    let value = |it: &Decimal| {
        if it.exponent == 0 { Value::integer(it.digits) } else { it.to_ratio().to_f64().value() }
    };
    let values: Vec<_> = decimals[..len].iter().map(value).collect();
    // An ulp keeps the ties between sums. That of a huge value must not hide the others.
    let least =
        values.iter().map(|it| it.float.abs()).filter(|&it| it > 0.0).fold(f64::MAX, f64::min);
    let error = |it: &Value| tolerance + (it.ulp() / 2.0).min(1e-9 * least.min(it.float.abs()));
    Reading::Floats { errors: values.iter().map(error).collect(), values }
}

/// Whether one list is the other with another origin and scale.
fn is_same_grid(a: &[i128], b: &[i128]) -> bool {
    let offsets = || a.iter().zip(b).map(|(x, y)| (x - a[0], y - b[0]));
    let Some((p, q)) = offsets().find(|&(x, _)| x != 0) else { return false };
    offsets().all(|(x, y)| x.checked_mul(q).is_some_and(|it| Some(it) == y.checked_mul(p)))
}
