//! The text of one rank.

use touton_order::Rank;

use super::float::{Float, FloatError};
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
    /// As [`parse_rank`], with this decimal mark.
    ///
    /// # Errors
    /// As for [`parse_rank`].
    pub fn parse(self, text: &str) -> Result<Rank, Error> {
        self.number(text, false)
    }

    /// Reads a line of a file, in which `1,100` could be two cells.
    pub(crate) fn parse_line(self, text: &str) -> Result<Rank, Error> {
        let (rank, cell) = (self.parse(text)?, without_comment(text));
        if self.decimal.is_none() && cell.contains(',') && is_digits(&cell.replace(',', "")) {
            let error = Error::syntax(format!("{:?} could be several cells", excerpt(cell)));
            let hint =
                "Put a header above it with a column named rank, unless its commas group digits";
            return Err(error.with_hint(hint, &[Setting::Decimal(Decimal::Point)]));
        }
        Ok(rank)
    }

    fn number(self, text: &str, is_typed: bool) -> Result<Rank, Error> {
        let in_json = json::is_object(text.trim()).then(|| json::rank(text)).transpose()?;
        let text = in_json.as_deref().unwrap_or_else(|| unquoted(without_comment(text)));
        let refuse = |kind, why: &str| Error::new(kind, format!("{:?} {why}", excerpt(text)));
        if after_array_call(text).unwrap_or(text).starts_with(['[', '(', '{']) {
            return Err(refuse(ErrorKind::List, "is a list, but one rank is expected"));
        }
        let text = split_rank(text).map_or(text, |(rank, _)| rank);
        if self.decimal.is_none()
            && text.ends_with(".000")
            && ungrouped(text, Decimal::Comma).is_some()
        {
            return Err(unclear_mark(text));
        }
        let not_whole = "is not a whole number from 0, such as 1_000";
        let plain = ungrouped(text, self.decimal.unwrap_or(Decimal::Point));
        let why = match plain.as_deref().filter(|_| !text.contains([';', ' ', '\t'])) {
            None if text.contains([',', ';', ' ', '\t']) => {
                "is not one rank. A table needs a header with a column named rank"
            }
            None => not_whole,
            Some(plain) => match Float::split(plain) {
                Some((float, "")) if float.looks_rounded() && !is_typed => {
                    "looks rounded, as Excel and R show long numbers: write every digit"
                }
                Some((float, "")) => match float.to_whole() {
                    Ok(whole) => return Ok(whole.into()),
                    Err(FloatError::Fractional) => not_whole,
                    Err(FloatError::Rounded) => {
                        "is a float past 2^53, so it may have been rounded: write every digit"
                    }
                },
                _ => {
                    match plain.split('_').all(is_digits).then(|| plain.replace('_', "").parse()) {
                        Some(Ok(rank)) => return Ok(rank),
                        _ => not_whole,
                    }
                }
            },
        };
        let error = refuse(ErrorKind::Syntax, why);
        let may_be_grouped = text.contains('.') && ungrouped(text, Decimal::Comma).is_some();
        Err(match self.decimal.is_none() && may_be_grouped && !is_typed {
            true => {
                error.with_hint("Its points may group digits", &[Setting::Decimal(Decimal::Comma)])
            }
            false => error,
        })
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
    Ranks::default().parse(text)
}

/// As [`parse_rank`], for a count or a seed. Those are typed and not exported, so `1.2345e9` is
/// taken at its word.
///
/// # Errors
/// If it is no whole number from 0.
pub fn parse_count(text: &str) -> Result<Rank, Error> {
    Ranks::default().number(text, true)
}
