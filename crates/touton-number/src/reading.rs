//! What some values are taken to mean.

use alloc::vec::Vec;

use crate::decimal::Decimal;
use crate::ratio::Ratio;
use crate::sample::has_ties;
use crate::value::{Number, Value, binary_parts};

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
    pub unit: Ratio,
    /// It is 0 unless the rule allows [any grid](crate::Grids::Any).
    pub origin: f64,
}

impl Multiples {
    /// The exponent of a power of two in which the magnitudes of some floats and their errors add up to
    /// less than 2^`bits`, which must be at most 2¹²⁰.
    pub fn exponent_for(values: &[Value], errors: &[f64], bits: u32) -> i32 {
        let sizes = || values.iter().map(|it| it.float.abs()).chain(errors.iter().copied());
        let largest = sizes().fold(f64::MIN_POSITIVE, f64::max);
        let norm: f64 = sizes().map(|size| size / largest).sum();
        libm::ilogb(largest) + libm::ilogb(norm.max(1.0)) + 2 - bits as i32
    }

    /// Floats as the nearest multiples of 2^`exponent`, except that only 0 becomes 0. If they have
    /// errors, those then include the rounding.
    pub fn of_floats(values: &[Value], errors: &[f64], exponent: i32) -> Self {
        let errors = errors.iter().map(|&error| fixed(error, exponent).0).collect();
        let (room, unit) = (Vec::with_capacity(values.len()), Ratio::binary(1, exponent));
        let mut all = Self { values: room, errors, unit, origin: 0.0 };
        for (at, value) in values.iter().enumerate() {
            let (whole, is_rounded) = fixed(value.float, exponent);
            let (rest, is_rest_rounded) = fixed(value.remainder.into(), exponent);
            all.values.push(whole + rest);
            if let Some(error) = all.errors.get_mut(at) {
                *error += i128::from(is_rounded || is_rest_rounded);
            }
        }
        all
    }

    /// It gives `None` if a value is missing, or they are too large.
    pub(crate) fn new(values: impl Iterator<Item = Option<i128>>, unit: Ratio) -> Option<Self> {
        let (mut all, mut norm) = (Vec::with_capacity(values.size_hint().0), 0_u128);
        for value in values {
            norm = norm.saturating_add(value?.unsigned_abs());
            all.extend(value);
        }
        let multiples = Self { values: all, errors: Vec::new(), unit, origin: 0.0 };
        (norm >> EXACT_BITS == 0).then_some(multiples)
    }

    pub(crate) fn of_decimals(decimals: &[Decimal]) -> Option<Self> {
        let exponents = decimals.iter().filter(|it| it.digits != 0).map(|it| it.exponent);
        let exponent = exponents.min().unwrap_or(0);
        Self::new(decimals.iter().map(|it| it.multiple(exponent)), Ratio::decimal(1, exponent))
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
    /// Whether more values, or magnitudes if `is_signed`, are within their errors of each other than
    /// chance would explain. A grid always has ties.
    pub fn has_ties(&self, is_signed: bool) -> bool {
        let Self::Floats { values, errors } = self else { return true };
        has_ties(values.iter().map(|it| it.float), errors, is_signed)
    }

    /// The first half of the values less the second half. Floats that overflow become infinite.
    pub(crate) fn differences(self) -> Self {
        fn halves<T: Copy>(all: &[T], combine: impl Fn(T, T) -> T) -> Vec<T> {
            all.iter().zip(&all[all.len() / 2..]).map(|(&x, &y)| combine(x, y)).collect()
        }
        match self {
            Self::Exact(Multiples { values, errors, unit, .. }) => {
                let (values, errors) =
                    (halves(&values, |x, y| x - y), halves(&errors, |x, y| x + y));
                Self::Exact(Multiples { values, errors, unit, origin: 0.0 })
            }
            Self::Floats { values, errors } => Self::Floats {
                values: halves(&values, |x, y| x.minus(y, 1.0).value()),
                errors: halves(&errors, |x, y| x + y),
            },
        }
    }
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
