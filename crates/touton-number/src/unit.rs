//! Exact fractions, and the floats nearest to them.

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{Pow, ToPrimitive, Zero};

/// What 1 is worth in a list of integers. It is a positive fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unit {
    /// The fraction is 2^`twos` × 5^`fives` × `numerator` / `denominator`. Those two have no common
    /// factor, and no factor of 2 or 5.
    twos: i32,
    fives: i32,
    numerator: u64,
    denominator: u64,
}

impl Unit {
    /// The unit of whole numbers.
    pub(crate) const ONE: Self = Self::power_of_ten(0);

    /// 10 to this power.
    pub(crate) const fn power_of_ten(exponent: i32) -> Self {
        Self { twos: exponent, fives: exponent, numerator: 1, denominator: 1 }
    }

    /// 2 to this power.
    pub(crate) const fn power_of_two(exponent: i32) -> Self {
        Self { twos: exponent, ..Self::ONE }
    }

    /// `self` × `numerator` / `denominator`, where `self` is a power and neither is 0.
    pub(crate) fn scaled(mut self, numerator: u64, denominator: u64) -> Self {
        let divisor = numerator.gcd(&denominator);
        let mut strip = |mut rest: u64, sign: i32| {
            for (prime, exponent) in [(2, &mut self.twos), (5, &mut self.fives)] {
                while rest.is_multiple_of(prime) {
                    (rest, *exponent) = (rest / prime, *exponent + sign);
                }
            }
            rest
        };
        let (numerator, denominator) =
            (strip(numerator / divisor, 1), strip(denominator / divisor, -1));
        Self { numerator, denominator, ..self }
    }

    /// Whether its denominator has so many more twos than fives that it comes from the ulp of floats.
    pub(crate) fn is_binary(self) -> bool {
        self.twos < self.fives.min(0) - 10
    }

    /// The numerator and the denominator.
    pub fn fraction(self) -> (BigUint, BigUint) {
        let part = |rest: u64, sign: i32| {
            let [twos, fives] = [self.twos, self.fives].map(|it| (it * sign).max(0) as u32);
            (BigUint::from(5_u8).pow(fives) * rest) << twos
        };
        (part(self.numerator, 1), part(self.denominator, -1))
    }

    /// The float nearest to `numerator / denominator` units. `denominator` must not be 0.
    pub fn times(self, numerator: i128, denominator: u64) -> f64 {
        // Dividing two floats that are exact rounds once.
        let exact = |factor: u128, rest: u64, fives: i32| {
            let power = 5_u64.checked_pow(fives.max(0) as u32)?;
            let product = u64::try_from(factor).ok()?.checked_mul(rest)?.checked_mul(power)?;
            (product >> f64::MANTISSA_DIGITS == 0).then_some(product as f64)
        };
        let above = exact(numerator.unsigned_abs(), self.numerator, self.fives);
        match (above, exact(denominator.into(), self.denominator, -self.fives)) {
            (Some(above), Some(below)) if self.twos > -900 => {
                libm::scalbn(if numerator < 0 { -above } else { above } / below, self.twos)
            }
            _ => {
                let (above, below) = self.fraction();
                nearest(&(BigInt::from(above) * numerator), &(below * denominator))
            }
        }
    }
}

/// The float nearest to a fraction, with ties to even. `denominator` must not be 0.
pub fn nearest(numerator: &BigInt, denominator: &BigUint) -> f64 {
    // The quotient gets 55 or 56 bits, and its lowest is set if anything remains.
    let shift = 55 - (numerator.bits() as i64 - denominator.bits() as i64);
    let (quotient, remainder) =
        (numerator.magnitude() << shift.max(0)).div_rem(&(denominator << (-shift).max(0)));
    let bits = quotient.to_u64().unwrap_or(0) | u64::from(!remainder.is_zero());
    // A subnormal float keeps fewer than 53 of them.
    let dropped = (11 - i64::from(bits.leading_zeros())).max(shift - 1074).clamp(1, 60);
    let kept = (bits + (1 << (dropped - 1)) - 1 + (bits >> dropped & 1)) >> dropped;
    let magnitude = libm::scalbn(kept as f64, (dropped - shift).clamp(-4000, 4000) as i32);
    if numerator.sign() == Sign::Minus { -magnitude } else { magnitude }
}
