//! Finding where brackets close, past the quotes and comments between them. Each function gives
//! `None` if the text ends before it can tell.

use crate::parse::trim::{after_array_call, is_spreadsheet_error};

pub const OPENERS: [char; 3] = ['[', '(', '{'];
pub const CLOSERS: [char; 3] = [']', ')', '}'];

/// The text up to where `depth` brackets, and all that open in it, have closed. It gives that text
/// as one line without comments, and the rest.
pub fn split_group(mut text: &str, mut depth: usize) -> Option<(String, &str)> {
    let mut group = String::new();
    loop {
        let symbol = text.chars().next()?;
        let len = match symbol {
            '"' | '\'' => quotation_len(text)?,
            '#' => text.len() - past_gap(text, &[])?.len(),
            _ => 0,
        };
        let (taken, rest) = text.split_at(len.max(symbol.len_utf8()));
        group.push_str(if symbol == '\n' || (symbol == '#' && len > 0) { " " } else { taken });
        text = rest;
        match symbol {
            '[' | '(' | '{' => depth += 1,
            ']' | ')' | '}' if depth <= 1 => return Some((group, text)),
            ']' | ')' | '}' => depth -= 1,
            _ => {}
        }
    }
}

/// The length of the quotation that a text starts with. A stray quote has length 1.
fn quotation_len(text: &str) -> Option<usize> {
    let (quote, rest) = text.as_bytes().split_first()?;
    let mut is_escaped = false;
    let end = rest.iter().position(|byte| {
        let ends = *byte == b'\n' || (byte == quote && !is_escaped);
        is_escaped = *byte == b'\\' && !is_escaped;
        ends
    })?;
    Some(if rest[end] == *quote { end + 2 } else { 1 })
}

/// A text from its first symbol that is no space, no comment and none of these separators.
pub fn past_gap<'a>(mut text: &'a str, separators: &[char]) -> Option<&'a str> {
    loop {
        text = text.trim_start_matches(|it: char| it.is_whitespace() || separators.contains(&it));
        match text.strip_prefix('#') {
            Some(comment) if !is_spreadsheet_error(comment) => {
                text = &comment[comment.find('\n')?..]
            }
            _ => return Some(text).filter(|it| !it.is_empty()),
        }
    }
}

/// Whether a text starts with a bracket, or with `array(`.
pub fn opens(text: &str) -> bool {
    text.starts_with(OPENERS) || after_array_call(text).is_some()
}

/// The item of a list that a text starts with, and the rest. Cycles such as `(1,2)(3,4)` are one.
pub fn split_item(text: &str) -> Option<(String, &str)> {
    if !opens(text) {
        let end = text.find(|it: char| it.is_whitespace() || ",;])}".contains(it))?;
        return Some((text[..end].into(), &text[end..]));
    }
    let (mut item, mut rest) = split_group(text, 0)?;
    while item.starts_with('(') && past_gap(rest, &[])?.starts_with('(') {
        let (cycle, after) = split_group(rest, 0)?;
        (item, rest) = (item + &cycle, after);
    }
    Some((item, rest))
}
