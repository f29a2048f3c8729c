//! What some values are taken to mean.

use alloc::vec::Vec;

use crate::decimal::Decimal;
use crate::unit::Unit;
use crate::value::{Number, Value};

/// The magnitudes of exact multiples add up to less than 2 to this power.
const EXACT_BITS: u32 = 120;

/// Values as integers: value i is `origin` + `values[i]` × `unit`.
#[derive(Clone, Debug, PartialEq)]
pub struct Multiples {
    /// Their magnitudes, with those of the errors, add up to less than 2¹²⁰.
    pub values: Vec<i128>,
    /// How far each value may be from what was meant. It is empty if all are exact.
    pub errors: Vec<i128>,
    /// What 1 is worth.
    pub unit: Unit,
    /// It is 0 unless the rule allows [any grid](crate::Grids::Any).
    pub origin: f64,
}

impl Multiples {
    /// Whole numbers as they are.
    pub fn of_integers(values: Vec<i128>) -> Self {
        Self { values, errors: Vec::new(), unit: Unit::ONE, origin: 0.0 }
    }

    /// It gives `None` if a value is missing, or they are too large.
    pub(crate) fn new(values: impl Iterator<Item = Option<i128>>, unit: Unit) -> Option<Self> {
        let (mut all, mut norm) = (Vec::with_capacity(values.size_hint().0), 0_u128);
        for value in values {
            norm = norm.saturating_add(value?.unsigned_abs());
            all.extend(value);
        }
        (norm >> EXACT_BITS == 0).then_some(Self { unit, ..Self::of_integers(all) })
    }

    pub(crate) fn of_decimals(decimals: &[Decimal]) -> Option<Self> {
        let exponents = decimals.iter().filter(|it| it.digits != 0).map(|it| it.exponent);
        let exponent = exponents.min().unwrap_or(0);
        Self::new(decimals.iter().map(|it| it.multiple(exponent)), Unit::power_of_ten(exponent))
    }
}

/// One way to read some values.
#[derive(Clone, Debug, PartialEq)]
pub enum Reading {
    /// They are decimals, or lie on a grid. They have errors only if the rule has a tolerance.
    Exact(Multiples),
    /// They share no unit that 120 bits can hold.
    Floats {
        /// The values.
        values: Vec<Value>,
        /// How far each may be from what was meant.
        errors: Vec<f64>,
    },
}

impl Reading {
    /// The values as integers. Floats are rounded to a power of two that keeps the sum of their
    /// magnitudes and errors below 2^`bits`, which must be at most 2¹²⁰. Only 0 rounds to 0. Their
    /// errors include that rounding.
    pub fn multiples(&self, bits: u32) -> Multiples {
        let (values, errors) = match self {
            Self::Exact(multiples) => return multiples.clone(),
            Self::Floats { values, errors } => (values, errors),
        };
        let sizes = || values.iter().zip(errors).map(|(it, error)| it.float.abs().max(*error));
        let largest = sizes().fold(f64::MIN_POSITIVE, f64::max);
        let norm: f64 = sizes().map(|size| size / largest).sum();
        let exponent = libm::ilogb(largest) + libm::ilogb(norm.max(1.0)) + 3 - bits as i32;
        let fixed = |(value, &error): (&Value, &f64)| {
            let (whole, is_rounded) = fixed(value.float, exponent);
            let (rest, is_rest_rounded) = fixed(value.remainder.into(), exponent);
            (whole + rest, fixed(error, exponent).0 + i128::from(is_rounded || is_rest_rounded))
        };
        let (values, errors) = values.iter().zip(errors).map(fixed).unzip();
        Multiples { values, errors, unit: Unit::power_of_two(exponent), origin: 0.0 }
    }

    /// The first half of the values less the second half. Floats that overflow become infinite.
    pub(crate) fn differences(self) -> Self {
        fn halves<T: Copy>(all: &[T], combine: impl Fn(T, T) -> T) -> Vec<T> {
            all.iter().zip(&all[all.len() / 2..]).map(|(&x, &y)| combine(x, y)).collect()
        }
        match self {
            Self::Exact(Multiples { values, errors, unit, .. }) => Self::Exact(Multiples {
                values: halves(&values, |x, y| x - y),
                errors: halves(&errors, |x, y| x + y),
                unit,
                origin: 0.0,
            }),
            Self::Floats { values, errors } => Self::Floats {
                values: halves(&values, |x, y| x.minus(y, 1.0).value()),
                errors: halves(&errors, |x, y| x + y),
            },
        }
    }
}

/// The integer m and the exponent e of a finite magnitude m × 2^e.
pub(crate) fn binary_parts(float: f64) -> (u64, i32) {
    let (field, fraction) = ((float.to_bits() >> 52) as i32 & 0x7ff, float.to_bits() << 12 >> 12);
    (fraction | u64::from(field > 0) << 52, field.max(1) - 1075)
}

/// `float` / 2^`exponent` rounded to the nearest integer, but not to 0, and whether it was rounded.
#[inline]
fn fixed(float: f64, exponent: i32) -> (i128, bool) {
    let (mantissa, own) = binary_parts(float);
    let (mantissa, dropped) = (i128::from(mantissa), (exponent - own).min(100));
    let magnitude = match dropped {
        _ if mantissa == 0 => return (0, false),
        ..=0 => mantissa << -dropped,
        _ => ((mantissa + (1 << (dropped - 1))) >> dropped).max(1),
    };
    let is_rounded = mantissa.trailing_zeros() < dropped.max(0) as u32;
    (if float < 0.0 { -magnitude } else { magnitude }, is_rounded)
}
