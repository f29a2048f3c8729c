//! Cycle notation. In `(1 3 2)(4)`, 1 maps to 3, 3 to 2, 2 to 1 and 4 to itself: the row 3 1 2 4.

use touton_order::MAX_N;

use super::entries::{Parsed, WrittenEntry, holds_zero, invalid, to_permutation};
use super::parser::Parser;
use super::shapes::{Bracketed, compact, digit_count, groups, listed};
use super::tokens::Token;
use crate::error::{Error, ErrorKind};

pub fn row(tokens: &[Token], parser: &Parser) -> Result<Parsed, Error> {
    let cycles = cycles(tokens, parser.n)?;
    let values = cycles.concat();
    if !values.iter().all(WrittenEntry::is_plain) {
        return Err(Error::syntax("a cycle holds plain values, with no signs or colours"));
    }
    let least = usize::from(!parser.zero_based && !holds_zero(&values));
    let largest = values.iter().map(|entry| entry.value).max();
    let needed = largest.map_or(0, |largest| (largest - least).saturating_add(1));
    let n = parser.n.unwrap_or(needed).min(MAX_N);
    if let Some(largest) = largest.filter(|_| needed > n) {
        let message =
            format!("value {largest} is out of range: n is {n}, and the values run from {least}");
        return Err(invalid(message));
    }
    let mut images = vec![None; n];
    for cycle in &cycles {
        for (from, to) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            if images[from.value - least].replace(*to).is_some() {
                let value = from.value;
                return Err(invalid(format!("value {value} is repeated: cycles must be disjoint")));
            }
        }
    }
    let entry =
        |(value, image): (usize, Option<WrittenEntry>)| image.unwrap_or(WrittenEntry::plain(value));
    to_permutation(&Vec::from_iter((least..).zip(images).map(entry)), parser.k)
}

fn cycles(tokens: &[Token], n: Option<usize>) -> Result<Vec<Vec<WrittenEntry>>, Error> {
    let groups = groups(tokens).filter(|groups| groups.iter().all(|group| group.bracket == '('));
    let Some(groups) = groups else {
        let is_nested = tokens.iter().take(2).all(|token| matches!(token, Token::Open(_)));
        let kind = if is_nested { ErrorKind::List } else { ErrorKind::Syntax };
        return Err(Error::new(kind, "expected cycles in parentheses, as in (1 3 2)(4 5)"));
    };
    let spaced = groups.iter().map(|group| listed(group.inside)).collect::<Result<Vec<_>, _>>()?;
    // Textbooks print `(12)(34)` for small n, and SymPy prints `(12)` for the identity of 13.
    let unspaced: Option<Vec<_>> = groups.iter().map(digits_of).collect();
    match (unspaced.filter(|unspaced| *unspaced != spaced), n) {
        (Some(unspaced), Some(..=10)) => Ok(unspaced),
        (Some(_), None) => Err(Error::new(
            ErrorKind::SizeUnknown,
            "a cycle such as (12) could hold one value or several: put spaces between its values",
        )),
        _ => Ok(spaced),
    }
}

/// The digits of a group that is one plain number.
fn digits_of(group: &Bracketed) -> Option<Vec<WrittenEntry>> {
    match group.inside {
        [Token::Entry { entry, .. }] if entry.is_plain() => {
            let digits = digit_count(group.inside);
            if digits == 1 { Some(vec![*entry]) } else { compact(entry.value, digits) }
        }
        _ => None,
    }
}
