//! Finding where brackets close, past the quotes and comments between them. Each function gives
//! `None` if the text ends before it can tell.

use crate::parse::trim::{after_array_call, is_spreadsheet_error};

pub const OPENERS: [char; 3] = ['[', '(', '{'];
pub const CLOSERS: [char; 3] = [']', ')', '}'];

/// The length of a text up to where `depth` brackets, and all that open in it, have closed.
pub fn closing(text: &str, mut depth: usize) -> Option<usize> {
    let mut at = 0;
    loop {
        match *text.as_bytes().get(at)? {
            b'[' | b'(' | b'{' => depth += 1,
            b']' | b')' | b'}' if depth <= 1 => return Some(at + 1),
            b']' | b')' | b'}' => depth -= 1,
            b'"' | b'\'' | b'#' => at += hidden_len(&text[at..])? - 1,
            _ => {}
        }
        at += 1;
    }
}

/// The length of the quotation or comment that a text starts with. A stray quote has length 1.
fn hidden_len(text: &str) -> Option<usize> {
    let (first, rest) = (text.as_bytes()[0], &text[1..]);
    if first == b'#' {
        let len = rest.find('\n')?;
        return Some(if is_spreadsheet_error(rest) { 1 } else { 1 + len });
    }
    let mut is_escaped = false;
    let end = rest.bytes().position(|byte| {
        let ends = byte == b'\n' || (byte == first && !is_escaped);
        is_escaped = byte == b'\\' && !is_escaped;
        ends
    })?;
    Some(if rest.as_bytes()[end] == first { end + 2 } else { 1 })
}

/// Some lines as one, without their comments.
pub fn joined(text: &str) -> String {
    Vec::from_iter(text.lines().map(|line| before_comment(line).trim())).join(" ")
}

/// A line up to its first `#` outside quotes.
fn before_comment(line: &str) -> &str {
    let mut at = 0;
    while let Some(found) = line[at..].find(['"', '\'', '#']) {
        at += found;
        match line[at..].strip_prefix('#') {
            Some(comment) if !is_spreadsheet_error(comment) => return &line[..at],
            _ => at += hidden_len(&line[at..]).unwrap_or(1),
        }
    }
    line
}

/// A text from its first symbol that is no space, no comment and none of these separators.
pub fn past_gap<'a>(mut text: &'a str, separators: &[char]) -> Option<&'a str> {
    loop {
        text = text.trim_start_matches(|it: char| it.is_whitespace() || separators.contains(&it));
        let Some(comment) = text.strip_prefix('#') else {
            return Some(text).filter(|it| !it.is_empty());
        };
        let end = comment.find('\n')?;
        if is_spreadsheet_error(comment) {
            return Some(text);
        }
        text = &comment[end..];
    }
}

/// Whether a text starts with a bracket, or with `array(`.
pub fn opens(text: &str) -> bool {
    text.starts_with(OPENERS) || after_array_call(text).is_some()
}

/// The length of the word that a text starts with.
pub fn word_len(text: &str) -> Option<usize> {
    text.find(|it: char| it.is_whitespace() || ",;".contains(it) || CLOSERS.contains(&it))
}

/// The length of the item of a list that a text starts with. Cycles such as `(1,2)(3,4)` are one.
pub fn item_len(text: &str) -> Option<usize> {
    if !opens(text) {
        return word_len(text);
    }
    let mut len = closing(text, 0)?;
    while text.starts_with('(') {
        let next = past_gap(&text[len..], &[])?;
        if !next.starts_with('(') {
            break;
        }
        len = text.len() - next.len() + closing(next, 0)?;
    }
    Some(len)
}
