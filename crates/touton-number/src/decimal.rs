//! The decimals that floats print as.

use alloc::format;

use crate::ratio::Ratio;
use crate::value::{Precision, Value};

/// The powers of ten that `f64` holds exactly.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// The number `digits` × 10^`exponent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decimal {
    /// The digits, with the sign.
    pub digits: i128,
    /// The place of the last digit. It is 0 for an [exact integer](Value::exact_integer).
    pub exponent: i32,
}

impl Decimal {
    /// The shortest decimal that gives a finite value back in its own type.
    pub fn of(value: Value) -> Self {
        Self::typed(value).unwrap_or_else(|| Self::printed(value))
    }

    /// Its exact value.
    pub fn to_ratio(self) -> Ratio {
        Ratio::decimal(self.digits, self.exponent)
    }

    fn printed(value: Value) -> Self {
        let text = match value.precision {
            Some(Precision::Single) => format!("{:e}", value.float as f32),
            Some(Precision::Half) => (0..5)
                .map(|places| format!("{:.places$e}", value.float))
                .find(|text| text.parse().is_ok_and(|it| rounds_to(it, value)))
                .unwrap_or_default(),
            _ => format!("{:e}", value.float),
        };
        let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
        let places = mantissa.split_once('.').map_or(0, |(_, places)| places.len() as i32);
        let digits = mantissa.bytes().filter(u8::is_ascii_digit);
        let digits = digits.fold(0, |all, digit| 10 * all + i128::from(digit - b'0'));
        let exponent = exponent.parse().unwrap_or(0) - places;
        Self { digits: if value.float < 0.0 { -digits } else { digits }, exponent }
    }

    /// The decimal, if its last place is worth at least four ulps. Nearly any float matches a longer
    /// one. A 16-bit float has so few digits that one ulp must do.
    #[inline]
    pub(crate) fn typed(value: Value) -> Option<Self> {
        if let Some(digits) = value.exact_integer() {
            return Some(Self { digits, exponent: 0 });
        }
        let ulps = if value.precision == Some(Precision::Half) { 1.0 } else { 4.0 };
        // 78913 / 2¹⁸ is log₁₀ 2, so this is the least power of ten that is worth that much.
        let mut exponent = -((-libm::ilogb(ulps * value.ulp()) * 78913) >> 18);
        let Some(&power) = POWERS.get(-exponent as usize) else {
            return Some(Self::printed(value)).filter(|it| it.exponent >= exponent);
        };
        let mut digits = round(value.float * power) as i64;
        if !rounds_to(digits as f64 / power, value) {
            return None;
        }
        for (zeros, power) in [(8, 100_000_000), (4, 10_000), (2, 100), (1, 10)] {
            if digits % power == 0 {
                (digits, exponent) = (digits / power, exponent + zeros);
            }
        }
        Some(Self { digits: digits.into(), exponent })
    }

    /// Whether the decimal that `value` prints as is too short to be the result of rounding errors.
    pub(crate) fn is_short(self, value: Value) -> bool {
        let limit = if value.precision == Some(Precision::Half) { 1000 } else { 1_000_000 };
        self.digits.abs() < limit || value.exact_integer().is_some()
    }

    /// How many of 10^`exponent` it is, if that is no more than its last place and the result fits.
    pub(crate) fn multiple(self, exponent: i32) -> Option<i128> {
        match self.exponent - exponent {
            shift if shift == 0 || self.digits == 0 => Some(self.digits),
            shift => self.digits.checked_mul(10_i128.checked_pow(shift.try_into().ok()?)?),
        }
    }
}

fn rounds_to(float: f64, value: Value) -> bool {
    match value.precision {
        Some(Precision::Half) => (float - value.float).abs() <= value.ulp() / 2.0,
        Some(Precision::Single) => f64::from(float as f32) == value.float,
        _ => float == value.float,
    }
}

/// 10 to this power, to within an ulp or two.
pub(crate) fn power_of_ten(exponent: i32) -> f64 {
    match POWERS.get(exponent.unsigned_abs() as usize) {
        Some(power) if exponent < 0 => 1.0 / power,
        Some(&power) => power,
        None => libm::pow(10.0, exponent.into()),
    }
}

/// The nearest whole number. Adding 2⁵² drops the fraction, which is much quicker than a call.
#[inline]
pub(crate) fn round(float: f64) -> f64 {
    let whole = (1.0 / f64::EPSILON).copysign(float);
    if float.abs() < whole.abs() { float + whole - whole } else { float }
}
