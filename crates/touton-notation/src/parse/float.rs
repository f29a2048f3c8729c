//! Whole numbers written as floats, such as `3.0` and `1e+05`. They are read exactly, in decimal.

use super::trim::split_digits;

/// Past this, a float cannot hold every whole number.
const MOST_EXACT: u64 = 1 << 53;

/// A number with a point, an exponent or both.
pub struct Float<'a> {
    whole: &'a str,
    fraction: &'a str,
    exponent: i64,
}

pub enum FloatError {
    Fractional,
    Rounded,
}

impl<'a> Float<'a> {
    /// The float that a text starts with, and the rest. Plain digits are no float.
    pub fn split(text: &'a str) -> Option<(Self, &'a str)> {
        let (whole, after_whole) = split_digits(text);
        let (fraction, rest) =
            after_whole.strip_prefix('.').map_or(("", after_whole), split_digits);
        let (exponent, rest) = split_exponent(rest).unwrap_or((0, rest));
        let is_float = !whole.is_empty() && rest.len() < after_whole.len();
        is_float.then_some((Self { whole, fraction, exponent }, rest))
    }

    /// Whether it has five or more significant digits and still leaves some out. A spreadsheet
    /// shows 123456789012 as `1.23457E+11`, whereas a person who types `2.5e11` means just that.
    pub fn looks_rounded(&self) -> bool {
        let digits = [self.whole, self.fraction].concat();
        let leaves_digits_out = self.exponent > self.fraction.len() as i64;
        leaves_digits_out && digits.trim_start_matches('0').len() >= 5
    }

    pub fn to_whole(&self) -> Result<u64, FloatError> {
        let digits = [self.whole, self.fraction].concat();
        let significant = digits.trim_end_matches('0');
        if significant.is_empty() {
            return Ok(0);
        }
        let zeros = (digits.len() - significant.len()) as i64;
        let scale = self.exponent + zeros - self.fraction.len() as i64;
        if scale < 0 {
            return Err(FloatError::Fractional);
        }
        let power = u32::try_from(scale).ok().and_then(|scale| 10_u64.checked_pow(scale));
        let value = significant.parse::<u64>().ok().and_then(|it| it.checked_mul(power?));
        value.filter(|&value| value <= MOST_EXACT).ok_or(FloatError::Rounded)
    }
}

fn split_exponent(text: &str) -> Option<(i64, &str)> {
    let signed = text.strip_prefix(['e', 'E'])?;
    let (digits, rest) = split_digits(signed.strip_prefix(['+', '-']).unwrap_or(signed));
    if digits.is_empty() {
        return None;
    }
    let size = i64::from(digits.parse::<u32>().unwrap_or(u32::MAX));
    Some((if signed.starts_with('-') { -size } else { size }, rest))
}
