//! Cutting a line into entries, brackets and separators.

use touton_order::MAX_N;

use super::entries::{Sign, WrittenEntry};
use super::float::split_float;
use crate::error::{Error, fault, refuse};
use crate::excerpt;
use crate::write::SUPERSCRIPTS;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    /// An entry, and how many digits its value was written with. A float counts as one.
    Entry(WrittenEntry, usize),
    Open(char),
    /// It holds the bracket that it closes.
    Close(char),
    Separator(char),
}

impl Token {
    pub fn is_bracket(&self) -> bool {
        matches!(self, Self::Open(_) | Self::Close(_))
    }
}

/// An entry takes the most tokens as `(1, 0),`.
const MOST_TOKENS: usize = 6 * (MAX_N + 1);

const WHOLE_NUMBERS: &str = "whole numbers, as in 3 1 2";

/// PDFs and word processors spell a minus in many ways.
pub fn sign_of(symbol: char) -> Option<Sign> {
    match symbol {
        '+' => Some(Sign::Plus),
        '-' | '−' | '–' | '‐' | '‑' | '‒' => Some(Sign::Minus),
        _ => None,
    }
}

const DIGITS: [char; 10] = ['0', '1', '2', '3', '4', '5', '6', '7', '8', '9'];

pub fn split(line: &str) -> Result<Vec<Token>, Error> {
    // GRIMM ends a chromosome with a dollar, and LaTeX puts one at each end.
    let line = line.strip_suffix('$').map_or(line, |rest| rest.strip_prefix('$').unwrap_or(rest));
    let (mut rest, mut tokens) = (line, Vec::with_capacity(32));
    // The entries so far, those with a sign, and those that end in their point, as `3.` does.
    let (mut entries, mut signs, mut bare_points) = (0, 0, 0);
    // Whether a sign has stood straight after an entry, as in `1-3`.
    let (mut sign_joins, mut after_entry) = (false, false);
    while let Some(symbol) = rest.chars().next() {
        if tokens.len() > MOST_TOKENS {
            refuse!("the row has over {MAX_N} entries");
        }
        if let Some((inside, after)) = split_numpy_scalar(rest) {
            tokens.extend(split(inside)?);
            rest = after;
            continue;
        }
        if symbol.is_ascii_digit() || sign_of(symbol).is_some() {
            let before = rest;
            let (entry, digits) = entry(&mut rest)?;
            entries += 1;
            signs += usize::from(entry.sign.is_some());
            bare_points += usize::from(before[..before.len() - rest.len()].ends_with('.'));
            sign_joins |= std::mem::replace(&mut after_entry, true) && entry.sign.is_some();
            tokens.push(Token::Entry(entry, digits));
            continue;
        }
        match symbol {
            '(' | '[' | '{' => tokens.push(Token::Open(symbol)),
            ')' => tokens.push(Token::Close('(')),
            ']' => tokens.push(Token::Close('[')),
            '}' => tokens.push(Token::Close('{')),
            ',' | ';' | '\t' => tokens.push(Token::Separator(symbol)),
            '"' | '\'' => {}
            _ if symbol.is_whitespace() => {}
            _ if rest.starts_with("...") => {
                refuse!("\"...\" stands for entries that were left out: print the whole list");
            }
            _ => return Err(unexpected(line, rest, WHOLE_NUMBERS)),
        }
        rest = &rest[symbol.len_utf8()..];
        after_entry = false;
    }
    if sign_joins && signs < entries {
        refuse!("a dash between values could be a minus or a separator: use spaces");
    } else if (1..entries).contains(&bare_points) {
        refuse!("a number with a point after it may count the lines, as in 4. 3 1 2: remove it");
    }
    Ok(tokens)
}

/// The `3` of `np.int64(3)`, as NumPy 2 prints a number within a list, and the rest.
fn split_numpy_scalar(text: &str) -> Option<(&str, &str)> {
    let call = text.strip_prefix("np.")?.trim_start_matches(|it: char| it.is_ascii_alphanumeric());
    let (inside, rest) = call.strip_prefix('(')?.split_once(')')?;
    inside.bytes().all(|it| it.is_ascii_digit() || b"-.".contains(&it)).then_some((inside, rest))
}

/// Takes a value with its sign and its colour. It also gives the number of the value's digits.
fn entry(rest: &mut &str) -> Result<(WrittenEntry, usize), Error> {
    let whole = *rest;
    let mut symbols = rest.chars();
    let sign = symbols.next().and_then(sign_of).inspect(|_| *rest = symbols.as_str());
    if let Some((float, after)) = split_float(rest) {
        let value = float.value.ok().and_then(|value| usize::try_from(value).ok());
        let value = value.ok_or_else(|| unexpected(whole, whole, WHOLE_NUMBERS))?;
        *rest = after;
        return Ok((WrittenEntry { value, sign, colour: None }, 1));
    }
    let Some((value, digits)) = number(rest, &DIGITS)? else {
        return Err(unexpected(whole, whole, "a value straight after each sign, as in -3"));
    };
    let colour = match rest.strip_prefix('^') {
        Some(after) => {
            let braced = after.strip_prefix('{');
            *rest = braced.unwrap_or(after);
            let colour = number(rest, &DIGITS)?;
            let closed = if braced.is_some() { rest.strip_prefix('}') } else { Some(*rest) };
            *rest = closed.filter(|_| colour.is_some()).ok_or_else(|| {
                unexpected(whole, whole, "a colour from 0 after each ^, as in 3^1 or 3^{1}")
            })?;
            colour
        }
        None if rest.starts_with(|it: char| !it.is_ascii()) => number(rest, &SUPERSCRIPTS)?,
        None => None,
    };
    Ok((WrittenEntry { value, sign, colour: colour.map(|(colour, _)| colour) }, digits))
}

/// Takes a run of digits, if there is one, and gives its value and its length.
#[inline(always)]
fn number(rest: &mut &str, digits: &[char; 10]) -> Result<Option<(usize, usize)>, Error> {
    let (whole, mut symbols) = (*rest, rest.chars());
    let (mut value, mut len) = (0_usize, 0);
    while let Some(digit) =
        symbols.next().and_then(|it| digits.iter().position(|&digit| digit == it))
    {
        let longer = value.checked_mul(10).and_then(|value| value.checked_add(digit));
        value = longer
            .ok_or_else(|| unexpected(whole, whole, "smaller values, with spaces between"))?;
        *rest = symbols.as_str();
        len += 1;
    }
    Ok((len > 0).then_some((value, len)))
}

/// Quotes the word of the line in which `rest` starts.
#[cold]
pub fn unexpected(line: &str, rest: &str, expected: &str) -> Error {
    let ends_word = |it: char| it.is_whitespace() || it == ',' || it == ';';
    let before = line[..line.len() - rest.len()].rsplit(ends_word).next().unwrap_or_default();
    let word = [before, rest.split(ends_word).next().unwrap_or_default()].concat();
    fault!("cannot read {:?}: expected {expected}", excerpt(&word))
}
