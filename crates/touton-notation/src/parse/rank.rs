//! The text of one rank.

use std::borrow::Cow;

use touton_order::Rank;
use touton_order::support::excerpt;

use super::float::{Float, FloatError};
use super::json;
use super::trim::{after_array_call, is_digits, split_rank, unquoted, without_comment};
use crate::{Error, ErrorKind};

/// Reads a rank: `1234567`, `1_234_567`, `1,234,567`, `12,34,567`, a float such as `1e+05`, or the
/// rank in a line that a [`Writer`](crate::Writer) wrote as text or JSON.
///
/// # Errors
/// If it is no whole number from 0, if its commas do not group digits, or if it is a float that may
/// have been rounded: one past 2⁵³, or one such as `1.23457E+11`, which has five or more
/// significant digits and still leaves some out.
pub fn parse_rank(text: &str) -> Result<Rank, Error> {
    let text = number_text(text)?;
    let rank = number(&text)?;
    if Float::split(&text).is_some_and(|(float, _)| float.looks_rounded()) {
        return Err(Error::syntax(format!(
            "{:?} looks rounded, as Excel and R show long numbers: write every digit",
            excerpt(&text)
        )));
    }
    Ok(rank)
}

/// As [`parse_rank`], for a count or a seed. Those are typed and not exported, so `1.2345e9` is
/// taken at its word.
#[doc(hidden)]
pub fn parse_count(text: &str) -> Result<Rank, Error> {
    number(&number_text(text)?)
}

/// The part of a line that holds the number.
fn number_text(text: &str) -> Result<Cow<'_, str>, Error> {
    if json::is_object(text.trim()) {
        return json::rank(text).map(Cow::from);
    }
    let text = unquoted(without_comment(text));
    if after_array_call(text).unwrap_or(text).starts_with(['[', '(', '{']) {
        let message = format!("{:?} is a list, but one rank is expected", excerpt(text));
        return Err(Error::new(ErrorKind::List, message));
    }
    Ok(split_rank(text).map_or(text, |(rank, _)| rank).into())
}

fn number(text: &str) -> Result<Rank, Error> {
    let refuse = |why: &str| Error::syntax(format!("{:?} {why}", excerpt(text)));
    let not_whole = || refuse("is not a whole number from 0, such as 1_000");
    if let Some((float, "")) = Float::split(text) {
        return match float.to_whole() {
            Ok(whole) => Ok(whole.into()),
            Err(FloatError::Fractional) => Err(not_whole()),
            Err(FloatError::Rounded) => {
                Err(refuse("is a float past 2^53, so it may have been rounded: write every digit"))
            }
        };
    }
    let groups: Vec<_> = text.split(['_', ',']).collect();
    if !groups.iter().all(|group| is_digits(group)) {
        return Err(not_whole());
    }
    if text.contains(',') && !are_thousands(&groups) {
        return Err(refuse(
            "is not one rank: commas only group digits, as in 1,234,567. For a table, put a header \
             above it with a column named rank",
        ));
    }
    groups.concat().parse().map_err(|_| not_whole())
}

/// Whether digits are grouped in threes, or in India's way: twos before the last three.
fn are_thousands(groups: &[&str]) -> bool {
    let [first, middle @ .., last] = groups else { return false };
    let are_of = |size: usize| first.len() <= size && middle.iter().all(|it| it.len() == size);
    !first.starts_with('0') && last.len() == 3 && (are_of(3) || are_of(2))
}

/// Whether it is such as `25.000`, which is 25,000 in much of the world.
pub fn point_may_group(text: &str) -> bool {
    let whole = unquoted(without_comment(text)).strip_suffix(".000");
    whole.is_some_and(|whole| is_digits(whole) && whole.len() <= 3 && !whole.starts_with('0'))
}
