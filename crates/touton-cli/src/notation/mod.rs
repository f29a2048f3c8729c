//! Other people's notations. What could be read in two ways is refused with its cause.

mod entries;
mod json;
mod shapes;
#[cfg(test)]
mod tests;
mod tokens;

use touton::support::excerpt;
use touton::{Perm, Rank};

use entries::Entry;
pub use tokens::SUPERSCRIPTS;

/// What is wrong with some text, and what would be right.
pub type Fault = String;

#[derive(Debug, PartialEq)]
pub struct Parsed {
    pub perm: Perm,
    /// Whether its values ran from 0.
    pub zero_based: bool,
}

/// Reads a permutation with k colours in any notation.
pub fn parse_perm(text: &str, k: usize) -> Result<Parsed, Fault> {
    entries::to_perm(&read_entries(text, k)?, k)
}

/// Reads plain values that need not make up a permutation.
pub fn parse_values(text: &str) -> Result<Vec<usize>, Fault> {
    let value = |entry: &Entry| match entry {
        Entry { sign: None, colour: None, value } => Ok(*value),
        _ => Err("expected plain values, with no signs or colours".into()),
    };
    read_entries(text, 1)?.iter().map(value).collect()
}

fn read_entries(text: &str, k: usize) -> Result<Vec<Entry>, Fault> {
    let text = text.trim();
    if text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
        return json::entries(text);
    }
    let text = unquoted(without_comment(text));
    shapes::entries(&tokens::split(without_rank(text))?, k)
}

/// Reads a rank, which may hold `_` or `,` between its digits.
pub fn parse_rank(text: &str) -> Result<Rank, Fault> {
    let number = unquoted(without_comment(text));
    let groups: Vec<_> = number.split(['_', ',']).collect();
    let rank = groups.concat().parse().ok().filter(|_| !groups.contains(&""));
    rank.ok_or_else(|| format!("{:?} is not a whole number from 0, such as 1_000", excerpt(number)))
}

/// A line up to its comment, without the empty cells at its end.
pub fn without_comment(line: &str) -> &str {
    let comment = line.find('#').filter(|&at| !is_spreadsheet_error(&line[at + 1..]));
    let line = &line[..comment.unwrap_or(line.len())];
    let mut rest = line.trim_start();
    loop {
        rest = rest.trim_end_matches(|it: char| it.is_whitespace() || it == ',' || it == ';');
        match rest.strip_suffix("\"\"") {
            Some(shorter) => rest = shorter,
            None => return rest,
        }
    }
}

/// `#N/A` or `#REF!` stands where a value should be. Read as a comment, it would shorten the row.
fn is_spreadsheet_error(after_hash: &str) -> bool {
    let errors = ["N/A", "REF!", "VALUE!", "DIV/0!", "NAME?", "NUM!", "NULL!", "SPILL!", "ERROR!"];
    errors.iter().any(|error| after_hash.starts_with(error))
}

/// The inside of a line that is one quoted cell. A comment may have taken its closing quote.
fn unquoted(text: &str) -> &str {
    let inside = text.strip_prefix('"').map(|rest| rest.strip_suffix('"').unwrap_or(rest));
    inside.filter(|inside| !inside.contains('"')).map_or(text, str::trim)
}

/// Our own text puts `RANK: ` in front.
fn without_rank(text: &str) -> &str {
    let rest = text.trim_start_matches(|it: char| it.is_ascii_digit());
    let row = rest.strip_prefix(':').filter(|row| row.is_empty() || row.starts_with(' '));
    row.filter(|_| rest.len() < text.len()).unwrap_or(text)
}
