//! Whole numbers written as floats, such as `3.0` and `1e+05`. They are read exactly, in decimal.

use super::trim::split_digits;

/// Past this, a float cannot hold every whole number.
const MOST_EXACT: u64 = 1 << 53;

pub const NOT_WHOLE: &str = "is not a whole number from 0, such as 1_000";
const INEXACT: &str = "is a float past 2^53, so it may have been rounded: write every digit";

/// A number with a point, an exponent or both.
pub struct Float {
    /// The whole number that it is, or what a message says of it.
    pub value: Result<u64, &'static str>,
    /// Whether it has five or more significant digits and still leaves some out. A spreadsheet
    /// shows 123456789012 as `1.23457E+11`, whereas a person who types `2.5e11` means just that.
    pub looks_rounded: bool,
}

/// The float that a text starts with, and the rest. Plain digits are no float.
pub fn split_float(text: &str) -> Option<(Float, &str)> {
    let (whole, after_whole) = split_digits(text);
    let (fraction, rest) = after_whole.strip_prefix('.').map_or(("", after_whole), split_digits);
    let (exponent, rest) = split_exponent(rest).unwrap_or((0, rest));
    if whole.is_empty() || rest.len() == after_whole.len() {
        return None;
    }
    let (digits, left_out) = ([whole, fraction].concat(), exponent - fraction.len() as i64);
    let significant = digits.trim_end_matches('0');
    let scale = left_out + (digits.len() - significant.len()) as i64;
    let power = u32::try_from(scale).ok().and_then(|scale| 10_u64.checked_pow(scale));
    let value = match significant.parse::<u64>().ok().and_then(|it| it.checked_mul(power?)) {
        _ if significant.is_empty() => Ok(0),
        _ if scale < 0 => Err(NOT_WHOLE),
        value => value.filter(|&value| value <= MOST_EXACT).ok_or(INEXACT),
    };
    let looks_rounded = left_out > 0 && digits.trim_start_matches('0').len() >= 5;
    Some((Float { value, looks_rounded }, rest))
}

fn split_exponent(text: &str) -> Option<(i64, &str)> {
    let signed = text.strip_prefix(['e', 'E'])?;
    let (digits, rest) = split_digits(signed.strip_prefix(['+', '-']).unwrap_or(signed));
    let size = i64::from(digits.parse::<u32>().unwrap_or(u32::MAX));
    (!digits.is_empty()).then_some((if signed.starts_with('-') { -size } else { size }, rest))
}
