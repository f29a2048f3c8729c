//! What the brackets of a line mean.

use super::entries::{WrittenEntry, holds_zero, to_permutation, zip};
use super::tokens::Token;
use super::{Notation, Parsed, Parser};
use crate::{Error, ErrorKind, Warning, WarningKind};

/// The longest permutation that may be written with no spaces.
const MOST_COMPACT: usize = 9;

const CYCLES: &str = "cycle notation is not read: give one-line notation, as in 3 1 2";

/// A pair of brackets with no others between them.
#[derive(Clone, Copy)]
pub struct Bracketed<'a> {
    pub bracket: char,
    pub inside: &'a [Token],
}

pub fn row(tokens: &[Token], parser: &Parser) -> Result<Parsed, Error> {
    if !tokens.iter().any(Token::is_bracket) {
        return one_line(tokens, parser);
    }
    let groups = match (groups(tokens), tokens) {
        (Some(groups), _) => match groups[..] {
            [Bracketed { bracket: '(', inside }] => return lone_parentheses(inside, parser),
            [Bracketed { inside, .. }] => return one_line(inside, parser),
            _ => groups,
        },
        (None, [Token::Open(open), inside @ .., Token::Close(close)]) if open == close => {
            groups(inside).ok_or_else(|| brackets(ErrorKind::List))?
        }
        _ => return Err(brackets(ErrorKind::Syntax)),
    };
    let is_list = parser.k == 1 || parser.notation == Some(Notation::OneLine);
    match groups[..] {
        [Bracketed { bracket: '[', inside: first }, Bracketed { bracket: '[', inside: second }] => {
            let colours = listed(first)?;
            let are_all_zero = colours.iter().all(|colour| colour.value == 0);
            if !parser.reads_permutations() || (is_list && !(parser.k == 1 && are_all_zero)) {
                return Err(brackets(ErrorKind::List));
            }
            colours_then_values(&colours, &listed(second)?, parser)
        }
        _ if groups.iter().any(|group| group.bracket != '(') => Err(brackets(ErrorKind::List)),
        // They stand within other brackets, as Python's tuples do.
        _ if tokens.get(1).is_some_and(Token::is_bracket) && !parser.takes_pairs() => {
            Err(brackets(ErrorKind::List))
        }
        _ => pairs(&groups, parser),
    }
}

fn brackets(kind: ErrorKind) -> Error {
    Error::new(kind, "cannot read these brackets: expected one permutation, as in [3, 1, 2]")
}

/// The groups of some tokens, if they are a run of groups.
pub fn groups(mut tokens: &[Token]) -> Option<Vec<Bracketed<'_>>> {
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
pub fn listed(tokens: &[Token]) -> Result<Vec<WrittenEntry>, Error> {
    let mut entries = Vec::with_capacity(tokens.len());
    // The comma or semicolon in use, and the separator since the last entry.
    let (mut in_use, mut pending) = (None, None);
    let mut has_gap = false;
    for token in tokens {
        match *token {
            Token::Entry { .. } if has_gap => {
                return Err(Error::syntax("a cell is empty: each entry must have a value"));
            }
            Token::Entry { entry, .. } => {
                entries.push(entry);
                pending = None;
            }
            Token::Separator('\t') if entries.is_empty() || in_use.is_some() => {}
            Token::Separator(separator) => {
                has_gap |= entries.is_empty() || pending.replace(separator) == Some(separator);
                if separator != '\t' && *in_use.get_or_insert(separator) != separator {
                    let message = "commas and semicolons are mixed: use one or the other";
                    return Err(Error::syntax(message));
                }
            }
            Token::Open(_) | Token::Close(_) => {}
        }
    }
    Ok(entries)
}

/// How many digits the values of some tokens were written with.
pub fn digit_count(tokens: &[Token]) -> usize {
    tokens.iter().map(|it| if let Token::Entry { digits, .. } = it { *digits } else { 0 }).sum()
}

/// The digits of a number such as `012`, if they are few enough to be the values of a row.
pub fn compact(value: usize, digits: usize) -> Option<Vec<WrittenEntry>> {
    let digit = |place| WrittenEntry::plain(value / 10_usize.pow(place) % 10);
    (digits <= MOST_COMPACT).then(|| (0..digits as u32).rev().map(digit).collect())
}

fn one_line(tokens: &[Token], parser: &Parser) -> Result<Parsed, Error> {
    let entries = listed(tokens)?;
    let [WrittenEntry { value, sign, colour: None }] = entries[..] else {
        return parser.check(&entries);
    };
    let digits = digit_count(tokens);
    if digits == 1 || parser.reads_lone_values() {
        return parser.check(&entries);
    }
    if sign.is_some() {
        return Err(Error::syntax("put spaces between signed values, as in -3 1 2"));
    }
    parser.check(&compact(value, digits).ok_or_else(|| {
        Error::syntax(format!(
            "put spaces between the values when there are more than {MOST_COMPACT}"
        ))
    })?)
}

/// `(1,2)` may be one-line notation, one value and its colour, or a cycle.
fn lone_parentheses(inside: &[Token], parser: &Parser) -> Result<Parsed, Error> {
    let entries = listed(inside)?;
    if parser.notation.is_some() && parser.takes_pairs() && pair(&entries).is_some() {
        return pairs(&[Bracketed { bracket: '(', inside }], parser);
    }
    let as_values = one_line(inside, parser);
    if parser.notation.is_some() || !parser.reads_permutations() {
        return as_values;
    }
    let as_pair = pair(&entries).filter(|_| parser.k > 1);
    let as_pair = as_pair.and_then(|pair| to_permutation(&[pair], parser.k).ok());
    let may_be_cycle = entries.len() > 1 && entries.iter().all(WrittenEntry::is_plain);
    let has_commas = inside.iter().any(|token| matches!(token, Token::Separator(',' | ';')));
    match (as_values, as_pair) {
        (Ok(_), Some(_)) => Err(Error::new(
            ErrorKind::Ambiguous,
            "one pair in parentheses could be two values, or a value and its colour: write it as \
             [1, 2] or as 1^2",
        )),
        (Err(_), Some(pair)) => Ok(pair),
        (Ok(row), None) if may_be_cycle && !has_commas => {
            let message = "values in parentheses are read as a row, but SymPy prints a cycle so";
            Ok(Parsed { warning: Some(Warning::new(WarningKind::MaybeCycle, message)), ..row })
        }
        (Err(error), None) if may_be_cycle && error.kind() == ErrorKind::Values => {
            Err(Error::new(ErrorKind::Cycles, error.to_string()))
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
    let cycles = |more: &str| Error::new(ErrorKind::Cycles, format!("{CYCLES}{more}"));
    let (mut value_first, mut colour_first) = (Vec::new(), Vec::new());
    for group in groups {
        let mut entries = listed(group.inside)?;
        value_first.push(pair(&entries).ok_or_else(|| cycles(""))?);
        entries.reverse();
        colour_first.extend(pair(&entries));
    }
    match parser.notation {
        _ if !parser.reads_permutations() => return Err(brackets(ErrorKind::Syntax)),
        Some(Notation::ValueColour) => return to_permutation(&value_first, parser.k),
        Some(Notation::ColourValue) => return to_permutation(&colour_first, parser.k),
        Some(_) => return Err(cycles("")),
        None if parser.k == 1 => {
            return Err(cycles(". Pairs of a value and a colour need k above 1"));
        }
        None => {}
    }
    // Sage's values always run from 1.
    let in_sage =
        to_permutation(&colour_first, parser.k).ok().filter(|_| !holds_zero(&colour_first));
    match (to_permutation(&value_first, parser.k), in_sage) {
        (Ok(row), Some(other)) if row != other => {
            let message = "the pairs are read as (value, colour), but Sage prints (colour, value)";
            Ok(Parsed {
                warning: Some(Warning::new(WarningKind::MaybeColourFirst, message)),
                ..row
            })
        }
        (Ok(row), _) => Ok(row),
        (Err(error), Some(_)) => Err(Error::new(
            ErrorKind::ColourFirst,
            format!("as (value, colour) pairs, {error}. They are valid as Sage's (colour, value)"),
        )),
        (Err(error), None) => {
            let kind =
                if error.kind() == ErrorKind::Colours { error.kind() } else { ErrorKind::Cycles };
            Err(Error::new(kind, format!("{CYCLES}. As (value, colour) pairs, {error}")))
        }
    }
}

/// Sage's form.
fn colours_then_values(
    first: &[WrittenEntry],
    second: &[WrittenEntry],
    parser: &Parser,
) -> Result<Parsed, Error> {
    let row = zip(second, first).and_then(|entries| to_permutation(&entries, parser.k));
    let are_rows = || [first, second].iter().all(|it| to_permutation(it, parser.k).is_ok());
    row.map_err(|error| match are_rows() {
        true => Error::new(
            ErrorKind::Ambiguous,
            format!("two lists are read as Sage's colours and values, not as two rows: {error}"),
        ),
        false => error,
    })
}
