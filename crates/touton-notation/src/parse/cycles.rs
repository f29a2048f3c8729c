//! Cycle notation. In `(1 3 2)(4)`, 1 maps to 3, 3 to 2, 2 to 1 and 4 to itself: the row 3 1 2 4.

use touton_order::MAX_N;

use super::entries::{Parsed, WrittenEntry, holds_zero, to_permutation};
use super::parser::Parser;
use super::shapes::{Bracketed, compact, groups, listed};
use super::tokens::Token;
use crate::error::{Error, ErrorKind, invalid, refuse};

pub fn row(tokens: &[Token], parser: &Parser) -> Result<Parsed, Error> {
    let cycles = cycles(tokens, parser.n)?;
    let values = cycles.concat();
    if !values.iter().all(WrittenEntry::is_plain) {
        refuse!("a cycle holds plain values, with no signs or colours");
    }
    let least = usize::from(!parser.zero_based && !holds_zero(&values));
    let largest = values.iter().map(|entry| entry.value).max();
    let needed = largest.map_or(0, |largest| (largest - least).saturating_add(1));
    let n = parser.n.unwrap_or(needed).min(MAX_N);
    if let Some(largest) = largest.filter(|_| needed > n) {
        return Err(invalid!(
            "value {largest} is out of range: n is {n}, and the values run from {least}"
        ));
    }
    // Each value maps to itself, until a cycle takes it.
    let (mut row, mut is_taken) =
        (Vec::from_iter((least..least + n).map(WrittenEntry::plain)), vec![false; n]);
    for (from, to) in cycles.iter().flat_map(|it| it.iter().zip(it.iter().cycle().skip(1))) {
        if std::mem::replace(&mut is_taken[from.value - least], true) {
            return Err(invalid!("value {} is repeated: cycles must be disjoint", from.value));
        }
        row[from.value - least] = *to;
    }
    to_permutation(&row, parser.k)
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
    match *group.inside {
        [Token::Entry(entry, 1)] if entry.is_plain() => Some(vec![entry]),
        [Token::Entry(entry, digits)] if entry.is_plain() => compact(entry.value, digits),
        _ => None,
    }
}
