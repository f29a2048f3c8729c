//! Exact fractions, for the units that scores count and the values that they are compared with.

use core::ops::{Add, Div, Mul, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::float::FloatCore;
use num_traits::{One, Signed, ToPrimitive, Zero};
use touton_number::{Decimal, Unit, nearest};

/// A fraction, which need not be in its lowest terms. The denominator is positive.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ratio {
    numerator: BigInt,
    denominator: BigInt,
}

impl Ratio {
    pub fn whole(number: impl Into<BigInt>) -> Self {
        Self { numerator: number.into(), denominator: BigInt::one() }
    }

    fn scaled(digits: BigInt, base: u8, exponent: i32) -> Self {
        let power = BigInt::from(base).pow(exponent.unsigned_abs());
        match exponent {
            0.. => Self::whole(digits * power),
            _ => Self { numerator: digits, denominator: power },
        }
    }

    /// The very number that a float holds. An infinity counts as 2¹⁰²⁴.
    pub fn of_float(number: f64) -> Self {
        let (mantissa, exponent, sign) = FloatCore::integer_decode(number);
        let exponent = if mantissa == 0 { 0 } else { exponent.into() };
        Self::scaled(BigInt::from(mantissa) * sign, 2, exponent)
    }

    pub fn of_decimal(Decimal { digits, exponent }: Decimal) -> Self {
        Self::scaled(digits.into(), 10, exponent)
    }

    pub fn power_of_ten(exponent: i32) -> Self {
        Self::scaled(BigInt::one(), 10, exponent)
    }

    pub fn of_unit(unit: Unit) -> Self {
        let (numerator, denominator) = unit.fraction();
        Self { numerator: numerator.into(), denominator: denominator.into() }
    }

    /// The greatest fraction of which these are all whole multiples, or 1 if they are all 0.
    pub fn common<'a>(all: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut common = Self::whole(0);
        for ratio in all {
            let shared = ratio.numerator.gcd(&ratio.denominator);
            common.numerator = common.numerator.gcd(&(&ratio.numerator / &shared));
            common.denominator = common.denominator.lcm(&(&ratio.denominator / &shared));
        }
        if common.numerator.is_zero() { Self::whole(1) } else { common }
    }

    pub fn floor(&self) -> BigInt {
        self.numerator.div_floor(&self.denominator)
    }

    pub fn is_whole(&self) -> bool {
        self.numerator.is_multiple_of(&self.denominator)
    }

    pub fn is_positive(&self) -> bool {
        self.numerator.is_positive()
    }

    /// The nearest float.
    pub fn to_f64(&self) -> f64 {
        nearest(&self.numerator, self.denominator.magnitude())
    }
}

macro_rules! operator {
    ($operator:ident $method:ident: $a:ident / $b:ident, $c:ident / $d:ident => $fraction:expr) => {
        impl $operator for &Ratio {
            type Output = Ratio;

            fn $method(self, other: Self) -> Ratio {
                let ($a, $b) = (&self.numerator, &self.denominator);
                let ($c, $d) = (&other.numerator, &other.denominator);
                let (numerator, denominator) = $fraction;
                Ratio { numerator, denominator }
            }
        }
    };
}

operator!(Add add: a / b, c / d => (a * d + c * b, b * d));
operator!(Sub sub: a / b, c / d => (a * d - c * b, b * d));
operator!(Mul mul: a / b, c / d => (a * c, b * d));
// The divisor must be positive.
operator!(Div div: a / b, c / d => (a * d, b * c));

/// The greatest power of two that is at most the size of a float, or 0 if that is subnormal.
pub(crate) fn power_below(float: f64) -> f64 {
    f64::from_bits(float.abs().to_bits() >> 52 << 52)
}

/// A unit whose multiples are quick to round to floats.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scale {
    pub unit: Ratio,
    /// The unit's size is `leading`·2^`exponent`, with `leading` rounded down to 62 or 63 bits.
    leading: u64,
    exponent: i64,
    /// One over the unit, if that is a whole number that a float holds.
    divisor: Option<f64>,
}

impl Scale {
    pub fn new(unit: Ratio) -> Self {
        let (top, bottom) = (unit.numerator.magnitude(), unit.denominator.magnitude());
        let exponent = top.bits() as i64 - bottom.bits() as i64 - 62;
        let leading = (top << (-exponent).max(0)) / (bottom << exponent.max(0));
        let divisor = bottom.to_u32().filter(|_| unit.numerator.is_one()).map(f64::from);
        Self { leading: leading.to_u64().expect("it has at most 63 bits"), exponent, divisor, unit }
    }

    /// The float nearest to this many units.
    #[inline]
    pub fn times(&self, multiple: i128) -> f64 {
        match self.divisor {
            Some(divisor) if multiple.unsigned_abs() < 1 << 53 => multiple as i64 as f64 / divisor,
            _ => self.quickly(multiple, 0).unwrap_or_else(|| self.slowly(multiple.into())),
        }
    }

    pub fn times_big(&self, multiple: &BigInt) -> f64 {
        let dropped = multiple.bits().saturating_sub(127);
        let leading = multiple.to_i128().or_else(|| (multiple >> dropped).to_i128());
        let quick = leading.and_then(|leading| self.quickly(leading, dropped as i64));
        quick.unwrap_or_else(|| self.slowly(multiple.clone()))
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

    fn slowly(&self, multiple: BigInt) -> f64 {
        (&self.unit * &Ratio::whole(multiple)).to_f64()
    }
}

#[cfg(test)]
mod tests {
    use super::{Ratio, Scale};

    #[test]
    fn the_quick_product_is_the_nearest_float() {
        let rng = &mut fastrand::Rng::with_seed(0);
        for _ in 0..20_000 {
            let mut number = || rng.i128(..) >> rng.u32(..128);
            let (top, bottom, multiple) = (number(), number().unsigned_abs().max(1), number());
            let scale = Scale::new(&Ratio::whole(top) / &Ratio::whole(bottom));
            assert_eq!(scale.times(multiple), scale.slowly(multiple.into()));
            let long = num_bigint::BigInt::from(multiple) * number();
            assert_eq!(scale.times_big(&long), scale.slowly(long));
        }
    }
}
