//! The text of one rank.

use touton_order::Rank;

use super::float::{NOT_WHOLE, split_float};
use super::json;
use super::trim::{after_array_call, split_rank, unquoted, without_comment};
use crate::error::{Error, ErrorKind};
use crate::excerpt;
use crate::number::{is_digits, unclear_mark, ungrouped};
use crate::setting::{Decimal, Setting};

/// Reads ranks. It is the [`Subject`](crate::Subject) of a file of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ranks {
    /// Without it, `25.000` is refused, and so is a comma outside quotes in a file.
    pub decimal: Option<Decimal>,
}

impl Ranks {
    /// `is_typed` says that a person typed it, so that no spreadsheet can have rounded it.
    pub(crate) fn number(self, text: &str, is_typed: bool) -> Result<Rank, Error> {
        let in_json = json::is_object(text.trim()).then(|| json::rank(text)).transpose()?;
        let text = in_json.as_deref().unwrap_or_else(|| unquoted(without_comment(text)));
        let refusal = |kind, why: &str| Error::new(kind, format!("{:?} {why}", excerpt(text)));
        if after_array_call(text).unwrap_or(text).starts_with(['[', '(', '{']) {
            return Err(refusal(ErrorKind::List, "is a list, but one rank is expected"));
        }
        let text = split_rank(text).map_or(text, |(rank, _)| rank);
        let may_be_grouped = || self.decimal.is_none() && ungrouped(text, Decimal::Comma).is_some();
        if text.ends_with(".000") && may_be_grouped() {
            return Err(unclear_mark(text));
        }
        let plain = ungrouped(text, self.decimal.unwrap_or(Decimal::Point));
        let plain = plain.as_deref().filter(|_| !text.contains([';', ' ', '\t']));
        let why = match (plain, plain.and_then(split_float)) {
            (None, _) if text.contains([',', ';', ' ', '\t']) => {
                "is not one rank. A table needs a header with a column named rank"
            }
            (_, Some((float, ""))) => match float.value {
                _ if float.looks_rounded && !is_typed => {
                    "looks rounded, as Excel and R show long numbers: write every digit"
                }
                Ok(whole) => return Ok(whole.into()),
                Err(why) => why,
            },
            (Some(plain), _) if plain.split('_').all(is_digits) => {
                return Ok(plain.replace('_', "").parse().expect("only digits are left"));
            }
            _ => NOT_WHOLE,
        };
        let (error, comma) = (refusal(ErrorKind::Syntax, why), Setting::Decimal(Decimal::Comma));
        let has_hint = text.contains('.') && may_be_grouped() && !is_typed;
        Err(if has_hint { error.with_hint("Its points may group digits", &[comma]) } else { error })
    }
}

/// Reads a rank: `1234567`, `1_234_567`, `1,234,567`, `12,34,567`, a float such as `1e+05`, or the
/// rank in a line that a [`Writer`](crate::Writer) wrote as text or JSON.
///
/// # Errors
/// If it is no whole number from 0, if its point could group digits, or if it is a float that may
/// have been rounded: one past 2⁵³, or one such as `1.23457E+11`, which has five or more
/// significant digits and still leaves some out.
pub fn parse_rank(text: &str) -> Result<Rank, Error> {
    Ranks::default().number(text, false)
}

/// As [`parse_rank`], for a count or a seed. Those are typed and not exported, so `1.2345e9` is
/// taken at its word.
///
/// # Errors
/// If it is no whole number from 0.
pub fn parse_count(text: &str) -> Result<Rank, Error> {
    Ranks::default().number(text, true)
}
