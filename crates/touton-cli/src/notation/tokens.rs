//! Cutting a line into entries, brackets and separators.

use touton::support::excerpt;

use super::Fault;
use super::entries::{Entry, Sign};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    /// An entry, and how many digits its value was written with.
    Entry(Entry, usize),
    Open(char),
    /// It holds the bracket that it closes.
    Close(char),
    Separator(char),
}

pub const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// PDFs and word processors spell a minus in many ways.
fn sign_of(symbol: char) -> Option<Sign> {
    match symbol {
        '+' => Some(Sign::Plus),
        '-' | '−' | '–' | '‐' | '‑' | '‒' => Some(Sign::Minus),
        _ => None,
    }
}

fn decimal(symbol: char) -> Option<usize> {
    symbol.to_digit(10).map(|digit| digit as usize)
}

fn superscript(symbol: char) -> Option<usize> {
    SUPERSCRIPTS.iter().position(|&it| it == symbol)
}

pub fn split(line: &str) -> Result<Vec<Token>, Fault> {
    // GRIMM ends a chromosome with a dollar, and LaTeX puts one at each end.
    let line = line.strip_suffix('$').map_or(line, |rest| rest.strip_prefix('$').unwrap_or(rest));
    let (mut rest, mut tokens) = (line, Vec::with_capacity(32));
    let (mut after_entry, mut sign_joins, mut unsigned) = (false, false, false);
    while let Some(symbol) = rest.chars().next() {
        if symbol.is_ascii_digit() || sign_of(symbol).is_some() {
            let (entry, digits) = entry(&mut rest)?;
            sign_joins |= after_entry && entry.sign.is_some();
            unsigned |= entry.sign.is_none();
            after_entry = true;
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
            _ => return Err(unexpected(line, rest, "whole numbers, as in 3 1 2")),
        }
        (rest, after_entry) = (&rest[symbol.len_utf8()..], false);
    }
    if sign_joins && unsigned {
        return Err("a dash between values could be a minus or a separator: use spaces".into());
    }
    Ok(tokens)
}

/// Takes a value with its sign and its colour.
fn entry(rest: &mut &str) -> Result<(Entry, usize), Fault> {
    let whole = *rest;
    let mut symbols = rest.chars();
    let sign = symbols.next().and_then(sign_of).inspect(|_| *rest = symbols.as_str());
    let Some((value, digits)) = number(rest, decimal)? else {
        return Err(unexpected(whole, whole, "a value straight after each sign, as in -3"));
    };
    let colour = match rest.strip_prefix('^') {
        Some(after) => {
            let braced = after.strip_prefix('{');
            *rest = braced.unwrap_or(after);
            let colour = number(rest, decimal)?;
            let closed = if braced.is_some() { rest.strip_prefix('}') } else { Some(*rest) };
            *rest = closed.filter(|_| colour.is_some()).ok_or_else(|| {
                unexpected(whole, whole, "a colour from 0 after each ^, as in 3^1 or 3^{1}")
            })?;
            colour
        }
        None if rest.starts_with(|it: char| !it.is_ascii()) => number(rest, superscript)?,
        None => None,
    };
    Ok((Entry { value, sign, colour: colour.map(|(colour, _)| colour) }, digits))
}

/// Takes a run of digits, if there is one, and gives its value and its length.
#[inline]
fn number(
    rest: &mut &str,
    digit: impl Fn(char) -> Option<usize>,
) -> Result<Option<(usize, usize)>, Fault> {
    let (whole, mut symbols) = (*rest, rest.chars());
    let (mut value, mut len) = (0_usize, 0);
    while let Some(digit) = symbols.next().and_then(&digit) {
        let longer = value.checked_mul(10).and_then(|value| value.checked_add(digit));
        value = longer
            .ok_or_else(|| unexpected(whole, whole, "smaller values, with spaces between"))?;
        (*rest, len) = (symbols.as_str(), len + 1);
    }
    Ok((len > 0).then_some((value, len)))
}

/// Quotes the word of the line in which `rest` starts.
#[cold]
fn unexpected(line: &str, rest: &str, expected: &str) -> Fault {
    let ends_word = |it: char| it.is_whitespace() || it == ',' || it == ';';
    let before = line[..line.len() - rest.len()].rsplit(ends_word).next().unwrap_or_default();
    let word = [before, rest.split(ends_word).next().unwrap_or_default()].concat();
    format!("cannot read {:?}: expected {expected}", excerpt(&word))
}
