//! Recovering the decimals that floats stand for.
//!
//! The aim is the coarsest power of ten, the *step*, of which every value is a multiple. These are
//! tried in turn:
//!
//! 1. Integers, and whole floats whose ulp is at most 1, are exact as they are.
//! 2. Each value may be off by half an ulp of its own type, and have up to 15 digits. The step must
//!    be at least four ulps, or nearly any float would pass. So the `f32`s 0.1 and 2.25 are 10 and
//!    225 steps of 0.01. A large whole number that is exact by itself does not limit the step.
//! 3. An `f64` may also be off by what an earlier subtraction would explain. So 70.2 − 70.1, which is
//!    0.10000000000000853, is one step of 0.1.

use super::value::{Precision, Value};
use crate::context::Context;
use crate::error::Result;

const MOST_DIGITS: i32 = 15;
/// In the third pass, the magnitudes of the multiples must add up to less than this.
const LARGEST_SUM: f64 = (1_u64 << 62) as f64;
/// A difference may have lost 16 of its 52 bits, so it may be off by this share of the largest value.
const CANCELLATION_ERROR: f64 = 1.0 / (1_u64 << 36) as f64;
/// But it may be off by at most this share of the step, or of 1 if the step is larger. Otherwise
/// timestamps such as 1700000000.01 would be read as round numbers.
const MOST_ERROR: f64 = 1e-6;
/// The powers of ten that `f64` holds exactly.
const EXACT_POWERS: [f64; 23] = {
    let mut powers = [1.0; 23];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10.0;
        exponent += 1;
    }
    powers
};

/// What one unit of an integer score is worth.
#[derive(Clone, Copy, Debug)]
pub(crate) enum DecimalStep {
    PowerOfTen(i32),
    PowerOfTwo(i32),
}

impl DecimalStep {
    /// The value of `numerator / denominator` steps. For short decimals it is the nearest float.
    pub fn times(self, numerator: f64, denominator: f64) -> f64 {
        match self {
            Self::PowerOfTwo(exponent) => libm::scalbn(numerator / denominator, exponent),
            Self::PowerOfTen(exponent) => {
                match EXACT_POWERS.get(exponent.unsigned_abs() as usize) {
                    Some(power) if exponent < 0 => numerator / (denominator * power),
                    Some(power) => numerator * power / denominator,
                    // Parsing rounds once, where a product with an inexact power would round twice.
                    None => format!("{}e{exponent}", numerator / denominator)
                        .parse()
                        .unwrap_or(numerator / denominator),
                }
            }
        }
    }
}

/// Values as exact multiples of a power of ten.
#[derive(Clone, Debug)]
pub(crate) struct Decimals {
    /// An infinity is ±[`INFINITE`](Self::INFINITE).
    pub multiples: Vec<i128>,
    pub step: DecimalStep,
}

impl Decimals {
    /// It is larger than any finite multiple, and than the difference of any two.
    pub const INFINITE: i128 = 1 << 100;

    /// Reads values that are not NaN. It gives `None` if they are not decimals.
    pub fn read(values: &[Value], context: &Context) -> Result<Option<Self>> {
        context.check()?;
        let decimals = Self::search(values);
        context.check().map(|()| decimals)
    }

    fn search(values: &[Value]) -> Option<Self> {
        if let Some(integers) = Self::with_step(values, 0, |value| value.exact_integer()) {
            return Some(integers);
        }
        let magnitudes = || values.iter().map(|it| it.float.abs()).filter(|it| it.is_finite());
        let largest = magnitudes().fold(0.0, f64::max);
        let sum_in_largests: f64 = magnitudes().map(|magnitude| magnitude / largest).sum();
        // The coarsest step is the power just above the largest value, as 0.0999… may mean 0.1.
        let coarsest = (largest.log10().floor() as i32 + 1).min(f64::MAX_10_EXP);
        let candidates = || (f64::MIN_10_EXP..=coarsest).rev().map(CandidateStep::new);

        let mut short = candidates().take(MOST_DIGITS as usize + 1);
        let mut long =
            candidates().take_while(|it| largest / it.size * sum_in_largests < LARGEST_SUM);
        short.find_map(|candidate| candidate.read(values, 0.0)).or_else(|| {
            long.find_map(|candidate| {
                let error =
                    (CANCELLATION_ERROR * largest).min(MOST_ERROR * candidate.size.min(1.0));
                candidate.read(values, error)
            })
        })
    }

    fn with_step(
        values: &[Value],
        exponent: i32,
        multiple: impl Fn(Value) -> Option<i128>,
    ) -> Option<Self> {
        let read = |&value: &Value| match value.float.is_finite() {
            true => multiple(value),
            false => Some(value.float.signum() as i128 * Self::INFINITE),
        };
        let multiples = values.iter().map(read).collect::<Option<_>>()?;
        Some(Self { multiples, step: DecimalStep::PowerOfTen(exponent) })
    }
}

/// A power of ten that might be the step.
#[derive(Clone, Copy)]
struct CandidateStep {
    exponent: i32,
    size: f64,
}

impl CandidateStep {
    fn new(exponent: i32) -> Self {
        Self { exponent, size: DecimalStep::PowerOfTen(exponent).times(1.0, 1.0) }
    }

    /// An `f64` may be off by `error`, besides its own rounding.
    fn read(self, values: &[Value], error: f64) -> Option<Decimals> {
        Decimals::with_step(values, self.exponent, |value| match value.exact_integer() {
            Some(integer) => self.multiple_of_integer(integer),
            None => self.multiple_of_float(value, error),
        })
    }

    /// An integer is exact, so a large one does not stop the other values from having decimal places.
    fn multiple_of_integer(self, integer: i128) -> Option<i128> {
        if integer == 0 {
            return Some(0);
        }
        let power = 10_i128.checked_pow(self.exponent.unsigned_abs())?;
        match self.exponent < 0 {
            true => integer.checked_mul(power),
            false => (integer % power == 0).then_some(integer / power),
        }
    }

    /// A float that is too large to have a fraction, such as the `f32` 3e7, may be a multiple of a
    /// coarser step of its own. It is then exact, like an integer.
    fn multiple_of_round_number(self, value: Value) -> Option<i128> {
        let ulp = Some(value.ulp()).filter(|&ulp| ulp > 1.0)?;
        let own = Self::new((4.0 * ulp).log10().ceil() as i32);
        let power = 10_i128.checked_pow(own.exponent.abs_diff(self.exponent))?;
        own.multiple_of_float(value, 0.0)?.checked_mul(power)
    }

    fn multiple_of_float(self, value: Value, error: f64) -> Option<i128> {
        let ulp = value.ulp();
        if self.size < 4.0 * ulp {
            return self.multiple_of_round_number(value);
        }
        let multiple = (value.float / self.size).round();
        let distance =
            (DecimalStep::PowerOfTen(self.exponent).times(multiple, 1.0) - value.float).abs();
        let is_close = match value.precision {
            // The multiple has been rounded to an `f64` too, so within half an ulp means equal.
            Some(Precision::Double) => {
                distance <= error && (multiple != 0.0 || is_residue(value.float))
            }
            _ => distance <= ulp / 2.0,
        };
        is_close.then_some((multiple as i64).into())
    }
}

/// Whether a float is at most four times its lowest set bit. That is what is left when nearly equal
/// numbers cancel, as in 0.1 + 0.2 − 0.3. A measurement that is merely tiny has more bits.
fn is_residue(float: f64) -> bool {
    // Only the first bit of the fraction may be set.
    float.to_bits().trailing_zeros() >= f64::MANTISSA_DIGITS - 2
}
