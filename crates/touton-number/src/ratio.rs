//! Exact fractions, and the floats nearest to them.

use core::iter::Sum;
use core::ops::{Add, Div, Mul, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::value::binary_parts;

/// A fraction, which need not be in its lowest terms.
#[derive(Clone, Debug, PartialEq)]
pub struct Ratio(BigInt, BigInt);

impl Ratio {
    /// The denominator must be positive.
    pub fn new(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Self {
        Self(numerator.into(), denominator.into())
    }

    /// A whole number.
    pub fn whole(number: impl Into<BigInt>) -> Self {
        Self::new(number, 1)
    }

    /// `digits` × 10^`exponent`.
    pub fn decimal(digits: i128, exponent: i32) -> Self {
        let power = BigInt::from(10).pow(exponent.unsigned_abs());
        if exponent < 0 { Self::new(digits, power) } else { Self::whole(power * digits) }
    }

    /// `digits` × 2^`exponent`.
    pub(crate) fn binary(digits: i64, exponent: i32) -> Self {
        Self(BigInt::from(digits) << exponent.max(0), BigInt::one() << (-exponent).max(0))
    }

    /// The very number that a float holds. An infinity counts as 2¹⁰²⁴.
    pub fn of_float(number: f64) -> Self {
        let (digits, exponent) = if number == 0.0 { (0, 0) } else { binary_parts(number) };
        Self::binary(digits as i64 * number.signum() as i64, exponent)
    }

    /// The greatest fraction of which these are all whole multiples, or 1 if they are all 0.
    pub fn common<'a>(all: impl IntoIterator<Item = &'a Self>) -> Self {
        let common = all.into_iter().fold(Self::whole(0), |Self(a, b), Self(c, d)| {
            let shared = c.gcd(d);
            Self(a.gcd(&(c / &shared)), b.lcm(&(d / &shared)))
        });
        if common.0.is_zero() { Self::whole(1) } else { common }
    }

    /// The greatest whole number that is not above it.
    pub fn floor(&self) -> BigInt {
        self.0.div_floor(&self.1)
    }

    /// Whether it is a whole number.
    pub fn is_whole(&self) -> bool {
        self.0.is_multiple_of(&self.1)
    }

    /// Whether it is above 0.
    pub fn is_positive(&self) -> bool {
        self.0.is_positive()
    }

    /// The nearest float, with ties to even.
    pub fn to_f64(&self) -> f64 {
        // The quotient gets 55 or 56 bits, and its lowest is set if anything remains.
        let shift = 55 - (self.0.bits() as i64 - self.1.bits() as i64);
        let (quotient, remainder) =
            (self.0.magnitude() << shift.max(0)).div_rem(&(self.1.magnitude() << (-shift).max(0)));
        let bits = quotient.to_u64().unwrap_or(0) | u64::from(!remainder.is_zero());
        // A subnormal float keeps fewer than 53 of them.
        let dropped = (11 - i64::from(bits.leading_zeros())).max(shift - 1074).clamp(1, 60);
        let kept = (bits + (1 << (dropped - 1)) - 1 + (bits >> dropped & 1)) >> dropped;
        let magnitude = libm::scalbn(kept as f64, (dropped - shift).clamp(-4000, 4000) as i32);
        if self.0.is_negative() { -magnitude } else { magnitude }
    }

    /// The float nearest to this many times it.
    pub fn times(&self, numerator: impl Into<BigInt>, denominator: u64) -> f64 {
        (self * &Self::new(numerator, denominator)).to_f64()
    }
}

macro_rules! operator {
    ($operator:ident $method:ident: $a:ident / $b:ident, $c:ident / $d:ident => $result:expr) => {
        impl $operator for &Ratio {
            type Output = Ratio;

            fn $method(self, Ratio($c, $d): Self) -> Ratio {
                let Ratio($a, $b) = self;
                $result
            }
        }
    };
}

operator!(Add add: a / b, c / d => Ratio(a * d + c * b, b * d));
operator!(Sub sub: a / b, c / d => Ratio(a * d - c * b, b * d));
operator!(Mul mul: a / b, c / d => Ratio(a * c, b * d));
// The divisor must be positive.
operator!(Div div: a / b, c / d => Ratio(a * d, b * c));

/// A long sum of fractions with few different denominators stays short.
impl Sum for Ratio {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        let add = |sum: Self, more: Self| match sum.1.is_multiple_of(&more.1) {
            true => Self(sum.0 + more.0 * (&sum.1 / more.1), sum.1),
            false => &sum + &more,
        };
        all.reduce(add).unwrap_or_else(|| Self::whole(0))
    }
}

/// A unit whose multiples are quick to round to floats.
#[derive(Clone, Debug, PartialEq)]
pub struct Scale {
    /// What 1 is worth.
    pub unit: Ratio,
    /// The unit's size is `leading`·2^`exponent`, with `leading` rounded down to 62 or 63 bits.
    leading: u64,
    exponent: i64,
    /// One over the unit, if that is a whole number that a float holds.
    divisor: Option<f64>,
}

impl From<Ratio> for Scale {
    fn from(unit: Ratio) -> Self {
        let (top, bottom) = (unit.0.magnitude(), unit.1.magnitude());
        let exponent = top.bits() as i64 - bottom.bits() as i64 - 62;
        let leading = (top << (-exponent).max(0)) / (bottom << exponent.max(0));
        let divisor = bottom.to_u32().filter(|_| unit.0.is_one()).map(f64::from);
        Self { leading: leading.to_u64().expect("it has at most 63 bits"), exponent, divisor, unit }
    }
}

impl Scale {
    /// The float nearest to this many units.
    #[inline]
    pub fn times(&self, multiple: i128) -> f64 {
        match self.divisor {
            Some(divisor) if multiple.unsigned_abs() < 1 << 53 => multiple as i64 as f64 / divisor,
            _ => self.quickly(multiple, 0).unwrap_or_else(|| self.unit.times(multiple, 1)),
        }
    }

    /// The same, for a multiple of any size.
    pub fn times_big(&self, multiple: &BigInt) -> f64 {
        let dropped = multiple.bits().saturating_sub(127);
        let leading = multiple.to_i128().or_else(|| (multiple >> dropped).to_i128());
        let quick = leading.and_then(|leading| self.quickly(leading, dropped as i64));
        quick.unwrap_or_else(|| self.unit.times(multiple.clone(), 1))
    }

    /// The leading bits of the unit and of `multiple`·2^`shift` put their product between two
    /// bounds. All but about one time in 100, those round to the same float.
    #[inline]
    fn quickly(&self, multiple: i128, shift: i64) -> Option<f64> {
        if multiple == 0 || self.leading == 0 {
            return Some(0.0);
        }
        let zeros = multiple.unsigned_abs().leading_zeros();
        let top = multiple.unsigned_abs() << zeros >> 64;
        let least = ((top * u128::from(self.leading)) >> 64) as i64;
        let exponent = self.exponent + shift + 128 - i64::from(zeros);
        if (least - 1) as f64 != least.checked_add(3)? as f64 || !(-1022..900).contains(&exponent) {
            return None;
        }
        let size = least as f64 * f64::from_bits(((exponent + 1023) as u64) << 52);
        Some(if (multiple < 0) == self.unit.is_positive() { -size } else { size })
    }
}

/// The greatest common divisor of some integers, or 1 if they are all 0.
pub fn common_divisor(values: impl IntoIterator<Item = i128>) -> i128 {
    let mut divisor = 0;
    for value in values {
        // Arithmetic on 128 bits is several times slower, which shows in tests of a few values.
        divisor = match (u64::try_from(divisor), u64::try_from(value.unsigned_abs())) {
            (Ok(divisor @ 1..), Ok(value)) => divisor.gcd(&(value % divisor)).into(),
            _ => divisor.gcd(&value),
        };
        if divisor == 1 {
            break;
        }
    }
    divisor.max(1)
}
