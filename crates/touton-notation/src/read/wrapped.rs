//! Rows that R and GRIMM number, and wrap over several lines.

use super::brackets::OPENERS;
use super::unread::{Blocked, Unread};
use crate::Error;
use crate::parse::trim::{self, is_digits, split_digits, without_comment};

/// The text of a row, and the length of the lines that it takes.
pub struct WrappedRow {
    pub text: String,
    pub len: usize,
}

/// A line as R prints it.
pub enum RLine<'a> {
    /// `[,1] [,2] [,3]`, above a matrix. It holds the number of its first column.
    Columns(&'a str),
    /// `[2,] 1 3 2`, a row of a matrix.
    Row(&'a str),
    /// `[26] 1 3 2`, the values of a vector from this place on.
    Vector { place: &'a str, values: &'a str },
    /// `[[2]]`, which may head an element of a list.
    Element,
}

impl<'a> RLine<'a> {
    pub fn of(line: &'a str) -> Option<Self> {
        let rest = line.trim().strip_prefix('[')?;
        if let Some(number) = rest.strip_prefix('[').and_then(|it| it.strip_suffix("]]")) {
            return is_digits(number).then_some(Self::Element);
        }
        if let Some((first, after)) = rest.strip_prefix(',').map(split_digits) {
            return (!first.is_empty() && after.starts_with(']')).then_some(Self::Columns(first));
        }
        let (place, rest) = split_digits(rest);
        let (closer, values) = rest.split_once(' ')?;
        let is_other =
            values.trim_start().starts_with(OPENERS) || matches!(without_comment(values), "" | "$");
        match closer {
            _ if place.is_empty() || is_other => None,
            ",]" => Some(Self::Row(values)),
            "]" => Some(Self::Vector { place, values }),
            _ => None,
        }
    }

    /// Whether a line that starts so could turn out to be one of R's.
    pub fn may_start(start: &str) -> bool {
        let rest = start.trim_start();
        if !rest.starts_with('[') {
            return false;
        }
        let after_place = split_digits(rest.trim_start_matches('[')).1;
        let is_element = rest.starts_with("[[");
        match after_place.trim_end() {
            "" | "]" | "]]" | "," => true,
            _ if is_element => false,
            after => rest.starts_with("[,") || after.starts_with(']') || after.starts_with(",]"),
        }
    }
}

pub fn wrapped_matrix() -> Error {
    Error::syntax("R has cut this matrix into blocks of columns: save it with write.csv")
}

/// The vector that starts on the first line, with these values.
pub fn vector(unread: Unread, place: &str, values: &str) -> Result<WrappedRow, Blocked> {
    if place != "1" {
        return Err(
            Error::syntax(format!("[{place}] goes on with a vector that has not begun")).into()
        );
    }
    let mut row = WrappedRow { text: values.into(), len: unread.first_line()?.len() + 1 };
    for (line, end) in unread.later_lines() {
        match RLine::of(line) {
            Some(RLine::Vector { place, values }) if place != "1" => {
                row.text.extend([" ", values]);
                row.len = end;
            }
            _ => return Ok(row),
        }
    }
    unread.no_more_lines().map(|()| row)
}

/// The genome that starts on the first line, which has no `$`, if it runs on to one on a later line.
pub fn genome(unread: Unread) -> Result<Option<WrappedRow>, Blocked> {
    let mut text = String::from(without_comment(unread.first_line()?));
    for (line, len) in unread.later_lines().filter(|(line, _)| !trim::is_empty(line)) {
        if line.starts_with('>') {
            return Ok(None);
        }
        text.extend([" ", without_comment(line)]);
        if text.ends_with('$') {
            return Ok(Some(WrappedRow { text, len }));
        }
    }
    unread.no_more_lines().map(|()| None)
}
