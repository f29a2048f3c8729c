//! The rule that chooses between decimals, a grid and plain floats, and that raises the doubts.

use alloc::vec::Vec;

use crate::decimal::Decimal;
use crate::grid::{self, Fit, Grids};
use crate::reading::{Multiples, Reading};
use crate::sample::{Point, Sample};
use crate::value::{Number, Precision, Value};

/// A 64-bit float that prints with fewer digits than this has was typed, or rounded on purpose.
const TYPED_DIGITS: i128 = 10_i128.pow(13);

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
            return sure(as_decimals(
                values.iter().map(|&it| Decimal::of(it)).collect(),
                tolerance,
            ));
        }
        let decimals: Option<Vec<_>> = values.iter().map(|&it| Decimal::typed(it)).collect();
        let decimals = match decimals {
            Some(all) if all.iter().zip(values).all(|(it, &value)| it.is_short(value)) => {
                return sure(as_decimals(all, 0.0));
            }
            decimals => decimals,
        };
        let is_double = values.iter().any(|it| it.precision == Some(Precision::Double));
        let is_typed = is_double
            && decimals.as_ref().is_some_and(|all| {
                all.iter().all(|it| it.digits.abs() < TYPED_DIGITS || it.exponent == 0)
            });
        if is_double && !is_typed && values.iter().all(|&it| is_widened(it)) {
            let narrow = |it: &Value| if it.ulp() == 0.0 { *it } else { (it.float as f32).value() };
            return self.read_as(&values.iter().map(narrow).collect::<Vec<_>>(), is_paired);
        }

        let points = values.iter().map(|&value| Point::of(value)).collect();
        let mut sample = Sample::new(points, self.grids != Grids::Any && !is_paired, is_double);
        let mut fit =
            self.fit(&sample, is_typed).map(|it| (Reading::Exact(it.multiples), it.is_rounding));
        if let Some((grid, true)) = fit {
            return sure(grid);
        }
        if let Some(exact) = decimals.as_deref().and_then(Multiples::of_decimals) {
            fit.take_if(|(grid, _)| is_same_grid(&grid.multiples(0).values, &exact.values));
            let mut doubts = Vec::from_iter(fit.map(|(grid, _)| grid));
            // Computed values are often saved with 15 digits.
            if is_double && !is_typed {
                let [_, errors] = sample.errors(false);
                doubts.push(Reading::Floats { values: values.to_vec(), errors });
            }
            let doubts = doubts.into_iter().map(finish).collect();
            return Readings { doubts, ..sure(Reading::Exact(exact)) };
        }
        let mut values = values.to_vec();
        if is_paired {
            let (x, y) = values.split_at(values.len() / 2);
            let points = x.iter().zip(y).map(|(&x, &y)| Point::of_difference(x, y)).collect();
            sample = Sample::new(points, true, is_double);
            values = sample.points.iter().map(|point| point.float.value()).collect();
            fit = self.fit(&sample, false).map(|it| (Reading::Exact(it.multiples), it.is_rounding));
            if let Some((best, true)) = fit {
                return Readings { best, doubts: Vec::new() };
            }
        }
        let [errors, blurs] = sample.errors(true);
        let mut doubts = Vec::from_iter(fit.map(|(grid, _)| grid));
        if blurs != errors {
            doubts.push(Reading::Floats { values: values.clone(), errors: blurs });
        }
        Readings { best: Reading::Floats { values, errors }, doubts }
    }

    fn fit(self, sample: &Sample, is_typed: bool) -> Option<Fit> {
        let fraction = if is_typed { None } else { grid::fraction(sample) };
        fraction.or_else(|| {
            let fit = grid::from_gaps(sample)?;
            let is_allowed = !is_typed && self.grids != Grids::Rational;
            Some(Fit { is_rounding: fit.is_rounding && is_allowed, ..fit })
        })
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
        if it.exponent == 0 { Value::integer(it.digits) } else { it.to_f64().value() }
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
