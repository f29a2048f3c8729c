//! What the brackets of a line mean.

use super::Fault;
use super::entries::{Entry, to_perm};
use super::tokens::Token;

/// The longest permutation that may be written with no spaces.
const MOST_COMPACT: usize = 9;

pub fn entries(tokens: &[Token], k: usize) -> Result<Vec<Entry>, Fault> {
    if !tokens.iter().any(|token| matches!(token, Token::Open(_) | Token::Close(_))) {
        return one_line(tokens);
    }
    let groups = match (groups(tokens), tokens) {
        (Some(groups), _) => match groups[..] {
            [('(', inside)] => return lone_parentheses(inside, k),
            [(_, inside)] => return one_line(inside),
            _ => Some(groups),
        },
        (None, [Token::Open(open), inside @ .., Token::Close(close)]) if open == close => {
            groups(inside)
        }
        _ => None,
    };
    match groups.as_deref() {
        Some(&[('[', colours), ('[', values)]) => colours_then_values(colours, values),
        Some(groups @ [_, ..]) if groups.iter().all(|&(bracket, _)| bracket == '(') => {
            pairs_but_not_cycles(groups, k)
        }
        _ => Err("cannot read these brackets: expected one permutation, as in [3, 1, 2]".into()),
    }
}

/// Each bracket and what it holds, if the tokens are a run of groups with none inside another.
fn groups(mut tokens: &[Token]) -> Option<Vec<(char, &[Token])>> {
    let mut groups = Vec::new();
    while let Some((&token, rest)) = tokens.split_first() {
        tokens = match token {
            Token::Open(bracket) => {
                let end =
                    rest.iter().position(|it| matches!(it, Token::Open(_) | Token::Close(_)))?;
                groups.push((bracket, &rest[..end]));
                rest[end..].strip_prefix(&[Token::Close(bracket)])?
            }
            Token::Separator(_) if !groups.is_empty() => rest,
            _ => return None,
        };
    }
    Some(groups)
}

/// The entries of a group, which has no gaps and one kind of separator.
fn listed(tokens: &[Token]) -> Result<Vec<Entry>, Fault> {
    let mut entries = Vec::with_capacity(tokens.len());
    let (mut kind, mut last, mut gap) = (None, None, false);
    for token in tokens {
        match *token {
            Token::Entry(..) if gap => {
                return Err("a cell is empty: each entry must have a value".into());
            }
            Token::Entry(entry, _) => (last, _) = (None, entries.push(entry)),
            Token::Separator('\t') if entries.is_empty() || kind.is_some() => {}
            Token::Separator(separator) => {
                gap |= entries.is_empty() || last.replace(separator) == Some(separator);
                if separator != '\t' && *kind.get_or_insert(separator) != separator {
                    return Err("commas and semicolons are mixed: use one or the other".into());
                }
            }
            Token::Open(_) | Token::Close(_) => {}
        }
    }
    Ok(entries)
}

fn one_line(tokens: &[Token]) -> Result<Vec<Entry>, Fault> {
    let entries = listed(tokens)?;
    let [Entry { value, sign, colour: None }] = entries[..] else { return Ok(entries) };
    let length = |token: &Token| if let Token::Entry(_, digits) = token { *digits } else { 0 };
    match tokens.iter().map(length).sum() {
        1 => Ok(entries),
        _ if sign.is_some() => Err("put spaces between signed values, as in -3 1 2".into()),
        digits @ ..=MOST_COMPACT => {
            let digit = |place| Entry::plain(value / 10_usize.pow(place) % 10);
            Ok((0..digits as u32).rev().map(digit).collect())
        }
        _ => Err(format!("put spaces between the values when there are more than {MOST_COMPACT}")),
    }
}

/// `(1,2)` may be one-line notation, or one value and its colour.
fn lone_parentheses(inside: &[Token], k: usize) -> Result<Vec<Entry>, Fault> {
    let entries = one_line(inside)?;
    let valid = |entries: &[Entry]| k > 1 && to_perm(entries, k).is_ok();
    match pair(&listed(inside)?).filter(|&pair| valid(&[pair])) {
        Some(_) if valid(&entries) => {
            Err("one pair in parentheses could be two values, or a value and its colour: write it \
             as [1, 2] or as 1^2"
                .into())
        }
        Some(pair) => Ok(vec![pair]),
        None => Ok(entries),
    }
}

fn pair(entries: &[Entry]) -> Option<Entry> {
    let [value, colour] = entries else { return None };
    Entry::coloured(value, colour)
}

fn pairs_but_not_cycles(groups: &[(char, &[Token])], k: usize) -> Result<Vec<Entry>, Fault> {
    const CYCLES: &str = "cycle notation is not read: give one-line notation, as in 3 1 2";
    let groups: Vec<_> =
        groups.iter().map(|(_, inside)| listed(inside)).collect::<Result<_, _>>()?;
    let pairs: Vec<_> = groups.iter().map(|it| pair(it)).collect::<Option<_>>().ok_or(CYCLES)?;
    match to_perm(&pairs, k) {
        _ if k == 1 => Err(format!("{CYCLES}. For (value, colour) pairs, give -k")),
        Ok(_) => Ok(pairs),
        Err(fault) => Err(format!("{CYCLES}. As (value, colour) pairs, {fault}")),
    }
}

/// Sage's form.
fn colours_then_values(colours: &[Token], values: &[Token]) -> Result<Vec<Entry>, Fault> {
    super::entries::zip(&listed(values)?, &listed(colours)?)
}
