//! Lists in brackets, on one line or many: JSON, Python, GAP, Mathematica and NumPy.

use super::brackets::{CLOSERS, OPENERS, closing, item_len, joined, opens, past_gap};
use super::unread::{Blocked, Unread};
use crate::parse::trim::{self, after_array_call, is_keywords};
use crate::{Error, Notation, Parser};

/// What a line that starts with a bracket begins.
pub enum Opened {
    /// Nothing but itself.
    Line,
    /// One row, whose lines take this many bytes.
    Row { len: usize },
    /// A list, whose items start after this many bytes.
    List { len: usize, list: ListReader },
}

/// A list that is being read.
#[derive(Clone, Copy, Debug)]
pub struct ListReader {
    first_line: u64,
    /// What ends its items. That is a line feed for a line of R's vectors.
    closer: char,
    /// Whether it stands within `array(…)`.
    in_call: bool,
}

/// The next part of a list.
pub enum ListPart<'a> {
    Gap { len: usize },
    Item(&'a str),
    End { len: usize },
}

/// Looks at a line that may start with a bracket. With no parser, the items are ranks.
pub fn opened(unread: Unread, parser: Option<&Parser>) -> Result<Opened, Blocked> {
    let start = unread.text.trim_start_matches(|it: char| it != '\n' && it.is_whitespace());
    let call = after_array_call(start);
    let outer = call.unwrap_or(start);
    let Some(bracket) = OPENERS.iter().position(|&opener| outer.starts_with(opener)) else {
        return Ok(Opened::Line);
    };
    let unclosed = || unclosed(unread, unread.line);
    let inside = &outer[1..];
    let first = past_gap(inside, &[]).ok_or_else(unclosed)?;
    // A word that is cut short could still become `array(`.
    if first.starts_with(char::is_alphabetic) && !first.contains('\n') && !opens(first) {
        return Err(unread.needs_text());
    }
    let is_object = outer.starts_with('{') && first.starts_with('"');
    let is_word =
        first.starts_with(char::is_alphabetic) && !opens(first) && !first.starts_with("np.");
    let is_list = match parser {
        _ if is_word && parser.is_none_or(|parser| parser.labels.is_none()) => {
            return Ok(Opened::Line);
        }
        Some(parser) => opens(first) && !is_one_row(first, parser).ok_or_else(unclosed)?,
        None => !is_object,
    };
    if is_list {
        let list = ListReader {
            first_line: unread.line,
            closer: CLOSERS[bracket],
            in_call: call.is_some(),
        };
        return Ok(Opened::List { len: unread.text.len() - inside.len(), list });
    }
    let closed = unread.text.len() - start.len() + closing(start, 0).ok_or_else(unclosed)?;
    if !unread.text[..closed].contains('\n') {
        return Ok(Opened::Line);
    }
    let rest_of_line = Unread { text: &unread.text[closed..], ..unread }.first_line()?;
    Ok(Opened::Row { len: closed + rest_of_line.len() + 1 })
}

fn unclosed(unread: Unread, line: u64) -> Blocked {
    if unread.is_ended {
        return Error::syntax("cannot read these brackets: one is never closed").at(line).into();
    }
    unread.needs_text()
}

/// Whether the items that a text starts with are the parts of one coloured row: Sage's two lists,
/// or pairs in parentheses. Neither holds a sign.
fn is_one_row(items: &str, parser: &Parser) -> Option<bool> {
    if !parser.reads_permutations() || parser.notation == Some(Notation::Cycles) {
        return Some(false);
    }
    let first = &items[..closing(items, 0)?];
    if !is_flat_numbers(first) {
        return Some(false);
    }
    if first.starts_with('(') {
        let numbers = first.split(|it: char| !it.is_ascii_digit() && it != '.');
        let is_pair = numbers.filter(|number| !number.is_empty()).count() == 2;
        if !parser.takes_pairs() || !is_pair {
            return Some(false);
        }
        return Some(!joined(&items[..closing(items, 1)?]).contains('-'));
    }
    let may_be_colours = match parser.k {
        1 => !first.contains(|it| matches!(it, '1'..='9')),
        _ => parser.notation != Some(Notation::OneLine),
    };
    if !first.starts_with('[') || !may_be_colours {
        return Some(false);
    }
    let second = past_gap(&items[first.len()..], &[',', ';'])?;
    if !second.starts_with('[') {
        return Some(false);
    }
    let after = past_gap(&second[closing(second, 0)?..], &[',', ';'])?;
    Some(after.starts_with(CLOSERS))
}

/// Whether a group holds no other group, and no word.
fn is_flat_numbers(group: &str) -> bool {
    !joined(group).chars().skip(1).any(|it| OPENERS.contains(&it) || it.is_alphabetic())
}

impl ListReader {
    /// The values after the `[1]` of a line of R's.
    pub fn to_end_of_line(line: u64) -> Self {
        Self { first_line: line, closer: '\n', in_call: false }
    }

    pub fn next_part<'a>(&self, unread: Unread<'a>) -> Result<ListPart<'a>, Blocked> {
        let text = unread.text;
        let unclosed = || unclosed(unread, self.first_line);
        if self.closer == '\n' && text.starts_with('\n') {
            return Ok(ListPart::End { len: 1 });
        }
        let is_gap = |it: char| (it.is_whitespace() || ",;".contains(it)) && it != self.closer;
        let gap = text.len() - text.trim_start_matches(is_gap).len();
        if gap > 0 {
            return Ok(ListPart::Gap { len: gap });
        }
        if text.starts_with('#') && trim::is_empty(unread.first_line()?) {
            return Ok(ListPart::Gap { len: unread.first_line()?.len() });
        }
        if text.starts_with(self.closer) {
            return self.end(unread).map(|len| ListPart::End { len });
        }
        if text.starts_with(CLOSERS) {
            return Err(Error::syntax("cannot read these brackets: they do not match").into());
        }
        Ok(ListPart::Item(&text[..item_len(text).ok_or_else(unclosed)?]))
    }

    /// The length of the text from the list's closing bracket to the end of its last line.
    fn end(&self, unread: Unread) -> Result<usize, Blocked> {
        let mut len = 1;
        let mut keywords = "";
        if self.in_call {
            len +=
                closing(&unread.text[1..], 1).ok_or_else(|| unclosed(unread, self.first_line))?;
            keywords = &unread.text[1..len - 1];
        }
        let rest_of_line = Unread { text: &unread.text[len..], ..unread }.first_line()?;
        if !is_keywords(keywords) || !trim::is_empty(rest_of_line) {
            return Err(Error::syntax("more text follows the list: give each its own line").into());
        }
        Ok(len + rest_of_line.len() + 1)
    }
}

/// Whether an item of a list is written as GAP prints a cycle: `(1,3,2)`, with no spaces.
pub fn looks_like_gap(item: &str) -> bool {
    let inside = item.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    inside.is_some_and(|inside| inside.contains(',') && inside.split(',').all(trim::is_digits))
}
