//! The permutations or ranks of a file, past its titles, header, comments and blank rows.

use std::io::Write;
use std::path::Path;

use touton::Rank;

use super::Lines;
use super::header::Header;
use super::title::is_title;
use crate::notation::{Fault, Parsed, parse_perm, parse_rank, without_comment};
use crate::outcome::{Outcome, failure, refuse, tell};

/// What each line should hold.
pub trait Subject {
    type Item;
    const IS_RANK: bool;

    fn parse(&self, text: &str) -> Result<Self::Item, Fault>;
}

/// Permutations with k colours.
pub struct Perms {
    pub k: usize,
}

impl Subject for Perms {
    type Item = Parsed;
    const IS_RANK: bool = false;

    fn parse(&self, text: &str) -> Result<Parsed, Fault> {
        parse_perm(text, self.k)
    }
}

pub struct Ranks;

impl Subject for Ranks {
    type Item = Rank;
    const IS_RANK: bool = true;

    fn parse(&self, text: &str) -> Result<Rank, Fault> {
        parse_rank(text)
    }
}

pub struct Records<S> {
    lines: Lines,
    subject: S,
    header: Option<Header>,
    started: bool,
    titles: Option<Titles>,
}

/// The lines skipped so far above the first record.
struct Titles {
    first: u64,
    last: u64,
    /// Why the first is no record.
    fault: Fault,
}

impl<S: Subject> Records<S> {
    pub fn open(path: Option<&Path>, subject: S) -> Outcome<Self> {
        Ok(Self { lines: Lines::open(path)?, subject, header: None, started: false, titles: None })
    }

    /// The next record and its line number. Whoever sends the input may be waiting for the answers so
    /// far, so those are flushed before any wait.
    pub fn next_record(&mut self, answers: &mut impl Write) -> Outcome<Option<(u64, S::Item)>> {
        loop {
            if self.lines.may_wait() {
                answers.flush()?;
            }
            let Some((number, line)) = self.lines.next_line()? else { break };
            // GRIMM names each genome on a line of its own.
            if matches!(without_comment(line), "" | "\"") || line.starts_with('>') {
                continue;
            }
            let parsed = match &self.header {
                Some(header) => header
                    .pick(without_comment(line), S::IS_RANK)
                    .and_then(|picked| self.subject.parse(&picked)),
                None => self.subject.parse(line),
            };
            let fault = match parsed {
                Ok(item) => {
                    self.started = true;
                    self.titles.take().iter().for_each(Titles::tell);
                    return Ok(Some((number, item)));
                }
                Err(fault) => fault,
            };
            let header = Header::of(without_comment(line));
            // Joined shards repeat our own header.
            if !header.as_ref().is_some_and(Header::is_our_own) {
                if self.started || !is_title(without_comment(line)) {
                    refuse!("line {number}: {fault}");
                }
                self.titles.get_or_insert(Titles { first: number, last: number, fault }).last =
                    number;
            }
            self.header = header.or(self.header.take());
        }
        match self.titles.take() {
            Some(Titles { first, fault, .. }) => Err(failure!("line {first}: {fault}")),
            None => Ok(None),
        }
    }
}

impl Titles {
    fn tell(&self) {
        match *self {
            Self { first, last, .. } if first == last => {
                tell(format_args!("note: skipped line {first} as a title"));
            }
            Self { first, last, .. } => {
                tell(format_args!("note: skipped lines {first} to {last} as titles"));
            }
        }
    }
}
