//! What the brackets of a line mean.

use touton_order::MAX_N;

use super::entries::{Parsed, WrittenEntry, holds_zero, to_permutation, zip};
use super::parser::Parser;
use super::tokens::Token;
use crate::error::{Error, ErrorKind, fault, invalid, refuse};
use crate::setting::{Notation, Setting};

/// The longest permutation that may be written with no spaces.
const MOST_COMPACT: usize = 9;

const ROWS: Setting = Setting::Notation(Notation::OneLine);
const CYCLES: Setting = Setting::Notation(Notation::Cycles);
const VALUE_FIRST: Setting = Setting::Notation(Notation::ValueColour);
const COLOUR_FIRST: Setting = Setting::Notation(Notation::ColourValue);
const OUR_PAIRS: (&str, Setting) = ("(value, colour)", VALUE_FIRST);
const SAGE_PAIRS: (&str, Setting) = ("Sage's (colour, value)", COLOUR_FIRST);

/// A pair of brackets with no others between them.
#[derive(Clone, Copy)]
struct Bracketed<'a> {
    bracket: char,
    inside: &'a [Token],
}

pub fn row(tokens: &[Token], text: &str, parser: &Parser) -> Result<Parsed, Error> {
    if parser.notation == Some(Notation::Cycles) && parser.reads_permutations {
        return row_of_cycles(tokens, parser);
    } else if !tokens.iter().any(Token::is_bracket) {
        return one_line(tokens, parser);
    }
    let groups = match (groups(tokens), tokens) {
        (Some(groups), _) => match groups[..] {
            [Bracketed { bracket: '(', inside }] => return lone_parentheses(inside, text, parser),
            [Bracketed { inside, .. }] => return one_line(inside, parser),
            _ => groups,
        },
        (None, [Token::Open(open), inside @ .., Token::Close(close)]) if open == close => {
            groups(inside).ok_or_else(|| brackets(ErrorKind::List))?
        }
        _ => return Err(brackets(ErrorKind::Syntax)),
    };
    let is_nested = tokens.get(1).is_some_and(Token::is_bracket);
    let are_rows = is_nested && parser.notation.is_none() && are_rows(&groups, parser);
    let (row, subject, reading) = match groups[..] {
        [Bracketed { bracket: '[', inside: first }, Bracketed { bracket: '[', inside: second }] => {
            let (colours, values) = (listed(first)?, listed(second)?);
            let are_all_zero = colours.iter().all(|colour| colour.value == 0);
            let has_colours =
                parser.notation != Some(Notation::OneLine) && (parser.k > 1 || are_all_zero);
            if !parser.reads_permutations || !has_colours {
                return Err(brackets(ErrorKind::List));
            }
            let row = zip(&values, &colours).and_then(|it| to_permutation(&it, parser.k));
            (row, "two lists", ("Sage's colours and values", COLOUR_FIRST))
        }
        _ if groups.iter().any(|it| it.bracket != '(') || (is_nested && !parser.takes_pairs()) => {
            return Err(brackets(ErrorKind::List));
        }
        _ => (pairs(&groups, parser), "the pairs", OUR_PAIRS),
    };
    let readings = [("rows", ROWS), reading, SAGE_PAIRS];
    Err(match row.as_ref().map_err(Error::kind) {
        _ if !are_rows => return row,
        Ok(_) => Error::ambiguous(subject, &readings[..2]),
        Err(ErrorKind::Ambiguous) => Error::ambiguous(subject, &readings),
        Err(_) => brackets(ErrorKind::List),
    })
}

/// Whether the groups are permutations that all count from 0, or all from 1.
fn are_rows(groups: &[Bracketed], parser: &Parser) -> bool {
    let base = |group: &Bracketed| one_line(group.inside, parser).ok().map(|row| row.zero_based);
    let first = groups.first().and_then(base);
    first.is_some() && groups.iter().all(|group| base(group) == first)
}

fn brackets(kind: ErrorKind) -> Error {
    Error::new(kind, "cannot read these brackets: expected one permutation, as in [3, 1, 2]")
}

/// The groups of some tokens, if they are a run of groups.
fn groups(mut tokens: &[Token]) -> Option<Vec<Bracketed<'_>>> {
    let mut groups = Vec::new();
    while let Some((&token, rest)) = tokens.split_first() {
        tokens = match token {
            Token::Open(bracket) => {
                let end = rest.iter().position(Token::is_bracket)?;
                groups.push(Bracketed { bracket, inside: &rest[..end] });
                rest[end..].strip_prefix(&[Token::Close(bracket)])?
            }
            Token::Separator(_) if !groups.is_empty() => rest,
            _ => return None,
        };
    }
    Some(groups)
}

/// The entries of a group, which has no gaps and one kind of separator.
fn listed(tokens: &[Token]) -> Result<Vec<WrittenEntry>, Error> {
    let mut entries = Vec::with_capacity(tokens.len());
    // The comma or semicolon in use, and the separator since the last entry.
    let (mut in_use, mut pending) = (None, None);
    let mut has_gap = false;
    for token in tokens {
        match *token {
            Token::Entry(..) if has_gap => {
                refuse!("a cell is empty: each entry must have a value");
            }
            Token::Entry(entry, _) => {
                entries.push(entry);
                pending = None;
            }
            Token::Separator('\t') if entries.is_empty() || in_use.is_some() => {}
            Token::Separator(separator) => {
                has_gap |= entries.is_empty() || pending.replace(separator) == Some(separator);
                if separator != '\t' && *in_use.get_or_insert(separator) != separator {
                    refuse!("commas and semicolons are mixed: use one or the other");
                }
            }
            Token::Open(_) | Token::Close(_) => {}
        }
    }
    Ok(entries)
}

/// How many digits the values of some tokens were written with.
fn digit_count(tokens: &[Token]) -> usize {
    tokens.iter().map(|it| if let Token::Entry(_, digits) = it { *digits } else { 0 }).sum()
}

/// The digits of a number such as `012`, if they are few enough to be the values of a row.
fn compact(value: usize, digits: usize) -> Option<Vec<WrittenEntry>> {
    let digit = |place| WrittenEntry::plain(value / 10_usize.pow(place) % 10);
    (digits <= MOST_COMPACT).then(|| (0..digits as u32).rev().map(digit).collect())
}

fn one_line(tokens: &[Token], parser: &Parser) -> Result<Parsed, Error> {
    let entries = listed(tokens)?;
    match (&entries[..], digit_count(tokens)) {
        _ if parser.reads_lone_values() => parser.check(&entries),
        (&[WrittenEntry { value, sign, colour: None }], digits @ 2..) => {
            match compact(value, digits) {
                _ if sign.is_some() => refuse!("put spaces between signed values, as in -3 1 2"),
                Some(values) => parser.check(&values),
                None => {
                    refuse!("put spaces between the values when there are more than {MOST_COMPACT}")
                }
            }
        }
        _ => parser.check(&entries),
    }
}

/// `(1,2)` may be one-line notation, one value and its colour, or a cycle.
fn lone_parentheses(inside: &[Token], text: &str, parser: &Parser) -> Result<Parsed, Error> {
    let entries = listed(inside)?;
    if parser.notation.is_some() && parser.takes_pairs() && pair(&entries).is_some() {
        return pairs(&[Bracketed { bracket: '(', inside }], parser);
    }
    let as_values = one_line(inside, parser);
    if parser.notation.is_some() || !parser.reads_permutations {
        return as_values;
    }
    let as_pair = pair(&entries).filter(|_| parser.k > 1);
    let as_pair = as_pair.and_then(|pair| to_permutation(&[pair], parser.k).ok());
    let are_plain = entries.iter().all(WrittenEntry::is_plain);
    // SymPy and GAP start a cycle with its least value, and never space it as Python does.
    let is_tuple = text.contains(", ")
        && !text.starts_with("( ")
        && text.split(',').skip(1).all(|it| it.starts_with(' '));
    match (as_values, as_pair) {
        (Ok(_), Some(_)) => {
            let readings = [("two values", ROWS), ("a value and its colour", VALUE_FIRST)];
            Err(Error::ambiguous("one pair in parentheses", &readings))
        }
        (Err(_), Some(pair)) => Ok(pair),
        (Ok(row), None) if are_plain && !is_tuple && row.n > 1 && row.entries[0] == 0 => {
            let readings = [("a row", ROWS), ("a cycle, as SymPy and GAP print it", CYCLES)];
            Err(Error::ambiguous("the values in parentheses", &readings))
        }
        (Err(error), None) if are_plain && error.kind() == ErrorKind::Values => {
            Err(error.with_hint("It may be a cycle", &[CYCLES]))
        }
        (as_values, None) => as_values,
    }
}

/// Two plain numbers as a value and its colour.
fn pair(entries: &[WrittenEntry]) -> Option<WrittenEntry> {
    let [value, colour] = entries else { return None };
    WrittenEntry::coloured(value, colour)
}

/// A run of groups in parentheses. Cycles look the same.
fn pairs(groups: &[Bracketed], parser: &Parser) -> Result<Parsed, Error> {
    let cycles = |hint| fault!("this is not one-line notation").with_hint(hint, &[CYCLES]);
    let (mut value_first, mut colour_first) = (Vec::new(), Vec::new());
    for group in groups {
        let mut entries = listed(group.inside)?;
        value_first.push(pair(&entries).ok_or_else(|| cycles("It may be cycle notation"))?);
        entries.reverse();
        colour_first.extend(pair(&entries));
    }
    match parser.notation {
        _ if !parser.reads_permutations => return Err(brackets(ErrorKind::Syntax)),
        Some(Notation::ValueColour) => return to_permutation(&value_first, parser.k),
        Some(Notation::ColourValue) => return to_permutation(&colour_first, parser.k),
        Some(_) => return Err(cycles("It may be cycle notation")),
        None if parser.k == 1 => {
            return Err(cycles("Values with colours need k above 1, but it may be cycle notation"));
        }
        None => {}
    }
    // Sage's values always run from 1.
    let in_sage =
        to_permutation(&colour_first, parser.k).ok().filter(|_| !holds_zero(&colour_first));
    match (to_permutation(&value_first, parser.k), in_sage) {
        (Ok(row), Some(other)) if row != other => {
            Err(Error::ambiguous("the pairs", &[OUR_PAIRS, SAGE_PAIRS]))
        }
        (Err(error), Some(_)) => {
            Err(error.with_hint("The pairs may be Sage's (colour, value)", &[COLOUR_FIRST]))
        }
        (Err(error), None) if error.kind() != ErrorKind::Colours => Err(error.with_hint(
            "If these are no (value, colour) pairs, it may be cycle notation",
            &[CYCLES],
        )),
        (row, _) => row,
    }
}

/// Cycle notation. In `(1 3 2)(4)`, 1 maps to 3, 3 to 2, 2 to 1 and 4 to itself: the row 3 1 2 4.
fn row_of_cycles(tokens: &[Token], parser: &Parser) -> Result<Parsed, Error> {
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
