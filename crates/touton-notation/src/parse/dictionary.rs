//! Rows that are written in labels.
//!
//! A label may hold spaces, commas and brackets, so a line is not cut at those. At each place the
//! longest label that fits is taken. With `New York` and `York`, `York New York` is read as two.

use std::collections::{BTreeSet, HashMap};

use touton_order::MAX_N;
use unicode_normalization::UnicodeNormalization;

use super::entries::WrittenEntry;
use super::tokens::{sign_of, unexpected};
use super::trim::{split_digits, split_rank, unquoted, without_array_call};
use super::{json, tokens};
use crate::error::{Error, fault, invalid};
use crate::excerpt;
use crate::table::normalized;
use crate::write::{needs_guard, visible};

/// This starts our own comments, even where `#` starts a label.
const COMMENT: &str = "  # ";
const QUOTES: [char; 2] = ['"', '\''];

#[derive(Debug)]
pub struct Dictionary {
    labels: Vec<String>,
    k: usize,
    /// The index of each label, as it is given, as text shows it, and as a file holds it.
    indices: HashMap<String, usize>,
    /// The lengths of those texts, rising.
    lengths: Vec<usize>,
    /// For each byte, whether one of those texts starts with it.
    may_start: [bool; 256],
    /// A label that stands for two values.
    repeated: Option<usize>,
    /// Whether each label is one letter, so that a row needs no spaces.
    are_letters: bool,
    /// Whether some label could be taken for a row's number.
    pub has_numbers: bool,
    pub has_line_breaks: bool,
}

fn is_punctuation(symbol: char) -> bool {
    symbol.is_whitespace() || matches!(symbol, ',' | ';' | '[' | ']' | '(' | ')' | '{' | '}')
}

fn is_gap(symbol: char) -> bool {
    is_punctuation(symbol) || QUOTES.contains(&symbol)
}

impl Dictionary {
    pub fn new(labels: &[String], k: usize) -> Self {
        let mut indices = HashMap::new();
        let mut repeated = None;
        for (index, label) in labels.iter().enumerate() {
            repeated = repeated.or(indices.insert(label.clone(), index));
        }
        for (index, label) in labels.iter().enumerate() {
            indices.entry(visible(label).into_owned()).or_insert(index);
            // macOS stores an accent apart from its letter.
            for text in [normalized(label).into(), label.nfc().collect(), label.nfd().collect()] {
                indices.entry(text).or_insert(index);
            }
        }
        // A word may also be in capitals or in lower case, unless that could be another label.
        let is_word = |it: &str| it.chars().count() > 1 && !it.contains(char::is_numeric);
        if BTreeSet::from_iter(labels.iter().map(|it| it.to_lowercase())).len() == labels.len() {
            for (index, label) in labels.iter().enumerate().filter(|(_, it)| is_word(it)) {
                indices.entry(label.to_lowercase()).or_insert(index);
                indices.entry(label.to_uppercase()).or_insert(index);
            }
        }
        indices.remove("");
        let mut may_start = [false; 256];
        indices.keys().for_each(|text| may_start[usize::from(text.as_bytes()[0])] = true);
        Self {
            labels: labels.to_vec(),
            lengths: Vec::from_iter(BTreeSet::from_iter(indices.keys().map(String::len))),
            indices,
            k,
            may_start,
            repeated,
            are_letters: labels.iter().all(|label| label.chars().count() == 1),
            has_numbers: labels.iter().any(|label| tokens::split(label).is_ok()),
            has_line_breaks: labels.iter().any(|label| label.contains(['\n', '\r'])),
        }
    }

    pub fn len(&self) -> usize {
        self.labels.len()
    }

    /// The entries of a line, with values from 1.
    pub fn entries(&self, line: &str) -> Result<Vec<WrittenEntry>, Error> {
        if let Some(index) = self.repeated {
            let label = excerpt(&self.labels[index]);
            return Err(invalid!(
                "the label {label:?} stands for two values, so it cannot be read"
            ));
        }
        let line = line.trim();
        if json::is_object(line) {
            let entries = json::entries(line, |label: String| {
                let index = self.indices.get(&label).ok_or_else(|| unknown(&label))?;
                Ok(WrittenEntry::plain(index + 1))
            });
            if entries.is_ok() || !self.starts(line) {
                return entries;
            }
        }
        let line = split_rank(line).filter(|_| !self.starts(line)).map_or(line, |(_, row)| row);
        let line = without_array_call(line);
        self.scan(line).or_else(|error| match unquoted(line) {
            // A table may hold the whole row in one cell.
            inside if inside.len() < line.len() => self.scan(inside).map_err(|_| error),
            _ => Err(error),
        })
    }

    /// Refuses a label that stands twice, in the label's own words.
    pub fn check_distinct(&self, entries: &[WrittenEntry]) -> Result<(), Error> {
        let mut seen = vec![false; self.len()];
        let twice = entries.iter().find(|it| std::mem::replace(&mut seen[it.value - 1], true));
        let (index, fault) = match (twice, seen.iter().position(|seen| !seen)) {
            (Some(entry), _) => (entry.value - 1, "repeated"),
            (None, Some(index)) => (index, "missing"),
            (None, None) => return Ok(()),
        };
        let label = excerpt(&self.labels[index]);
        Err(invalid!("the label {label:?} is {fault}: each must stand once"))
    }

    /// Whether a line starts with a label.
    pub fn starts(&self, line: &str) -> bool {
        self.split_entry(line.trim_start()).is_some()
    }

    /// Whether at least half of a line is labels, so that it is a row with a slip and not a title.
    pub fn fills(&self, line: &str) -> bool {
        let (mut labels, mut words) = (0, 0);
        let mut rest = line.split(COMMENT).next().unwrap_or(line).trim_start_matches(is_gap);
        while !rest.is_empty() {
            let after_label = self.split_entry(rest).map(|(_, after)| after);
            labels += usize::from(after_label.is_some());
            words += 1;
            let after = after_label.unwrap_or_else(|| rest.trim_start_matches(|it| !is_gap(it)));
            rest = after.trim_start_matches(is_gap);
        }
        labels > 0 && 2 * labels >= words
    }

    fn scan(&self, line: &str) -> Result<Vec<WrittenEntry>, Error> {
        let mut entries = Vec::with_capacity(self.len());
        let mut rest = line;
        // One entry past the most is enough for the row to be refused.
        while let Some(symbol) = rest.chars().next().filter(|_| entries.len() <= MAX_N) {
            if rest.starts_with(COMMENT) && !entries.is_empty() {
                break;
            }
            let cell = split_quoted(rest);
            // Our csv guards a cell against spreadsheets with an apostrophe.
            let quoted = cell.as_ref().and_then(|(cell, after)| {
                let whole = |text| self.split_entry(text).filter(|(_, rest)| rest.is_empty());
                let unguarded = cell.strip_prefix('\'').filter(|it| needs_guard(it));
                let (entry, _) = unguarded.and_then(whole).or_else(|| whole(cell.trim()))?;
                // The comma after a cell is a separator, even if a comma is a label.
                Some((entry, after.strip_prefix(',').unwrap_or(after)))
            });
            rest = match (quoted.or_else(|| self.split_entry(rest)), cell) {
                (Some((entry, after)), _) => {
                    entries.push(entry);
                    after
                }
                (None, Some((cell, after))) if cell.is_empty() => after,
                (None, Some((cell, _))) => return Err(unknown(&cell)),
                (None, None) if is_punctuation(symbol) => &rest[symbol.len_utf8()..],
                (None, None) if symbol == '#' || rest == "$" => break,
                (None, None) => return Err(unexpected(line, rest, "one of the labels")),
            };
        }
        Ok(entries)
    }

    /// The label that a text starts with, with its sign or colour, and the rest.
    fn split_entry<'a>(&self, text: &'a str) -> Option<(WrittenEntry, &'a str)> {
        let mut symbols = text.chars();
        let sign = symbols.next().and_then(sign_of);
        let after_sign = || sign.and_then(|_| self.split_label(symbols.as_str()));
        let signed = || after_sign().map(|(entry, rest)| (WrittenEntry { sign, ..entry }, rest));
        // With k=2 we print a sign before every label, even one that has its own.
        match self.k {
            2 => signed().or_else(|| self.split_label(text)),
            _ => self.split_label(text).or_else(signed),
        }
    }

    fn split_label<'a>(&self, text: &'a str) -> Option<(WrittenEntry, &'a str)> {
        if !self.may_start[usize::from(*text.as_bytes().first()?)] {
            return None;
        }
        self.lengths.iter().rev().find_map(|&len| {
            let (label, rest) = text.split_at_checked(len)?;
            let (colour, rest) = match rest.strip_prefix('^').map(split_digits) {
                Some((digits, after)) if !digits.is_empty() => (Some(digits.parse().ok()?), after),
                _ => (None, rest),
            };
            let is_letter = self.are_letters && !self.has_numbers;
            if !is_letter && !rest.chars().next().is_none_or(is_gap) {
                return None;
            }
            Some((WrittenEntry { value: self.indices.get(label)? + 1, sign: None, colour }, rest))
        })
    }
}

fn unknown(text: &str) -> Error {
    fault!("cannot read {:?}: expected one of the labels", excerpt(text))
}

/// The quoted text that a text starts with, and the rest. A doubled quote within it is one quote.
fn split_quoted(text: &str) -> Option<(String, &str)> {
    let quote = text.chars().next().filter(|it| QUOTES.contains(it))?;
    let (mut cell, mut rest) = (String::new(), &text[1..]);
    loop {
        let (piece, after) = rest.split_once(quote)?;
        cell.push_str(piece);
        match after.strip_prefix(quote) {
            Some(more) => rest = more,
            None => return Some((cell, after)),
        }
        cell.push(quote);
    }
}
