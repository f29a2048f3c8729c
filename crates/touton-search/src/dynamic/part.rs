//! A span as a few *parts*, each of which has a state graph of its own.
//!
//! A part is a prefix, with some or all of the ways to finish it. A longer prefix leaves a smaller
//! graph, so the prefixes are made as long as they can be. The rows from 0231 to 0312 all start with
//! 0, and then go two ways, each of which has one row. So they are the two parts 023· and 031·. The
//! rows from 0231 to 2013 are one part, whose prefix is empty and whose ends are 023 and 201.

use alloc::vec;
use alloc::vec::Vec;

use touton_constraints::graph::{Remaining, Rules};

use super::structure::Structure;
use crate::problem::Problem;
use crate::rows::Selection;

#[derive(Clone)]
pub(crate) struct Part {
    pub prefix: Vec<u8>,
    /// The ways to finish the prefix. Their width is at least 1.
    pub rules: Rules,
    /// Completions that start with something less than this are left out. It may be empty.
    pub first: Vec<u8>,
    /// So are those that start with something greater than this.
    pub last: Vec<u8>,
}

/// Where a prefix of a completion stands between the ends of its part.
#[derive(Clone, Copy)]
pub(crate) struct SpanBounds<'a> {
    /// The rest of each end, if the prefix starts it. Otherwise it is empty.
    first: &'a [u8],
    last: &'a [u8],
}

impl SpanBounds<'_> {
    /// Whether the part holds every row that starts with the prefix.
    pub fn is_inside(self) -> bool {
        self.first.is_empty() && self.last.is_empty()
    }

    /// The place of the prefix with one more entry, unless the part holds no row that starts so.
    pub fn after(self, entry: u8) -> Option<Self> {
        let Self { first, last } = self;
        let is_outside = first.first().is_some_and(|&least| entry < least)
            || last.first().is_some_and(|&most| entry > most);
        let (first, last) = (first.strip_prefix(&[entry]), last.strip_prefix(&[entry]));
        (!is_outside).then(|| Self { first: first.unwrap_or(&[]), last: last.unwrap_or(&[]) })
    }
}

impl Part {
    /// The place of the empty completion.
    pub fn root(&self) -> SpanBounds<'_> {
        SpanBounds { first: &self.first, last: &self.last }
    }

    /// The parts of a problem's span. If the score has a closing leg, each has a first entry. If it
    /// is cyclic, they hold only the rows that start with 0.
    pub fn all(problem: &Problem, structure: &Structure) -> Vec<Self> {
        let rules = problem.rules();
        let place = match &problem.rows.selection {
            Selection::Between(ends) => SpanBounds {
                first: trimmed(rules, &ends.first, |choices| choices.min()),
                last: trimmed(rules, &ends.last, |choices| choices.max()),
            },
            _ if structure.is_cyclic => SpanBounds { first: &[], last: &[0] },
            _ => SpanBounds { first: &[], last: &[] },
        };
        let mut parts = Vec::new();
        let mut pending = vec![Pending { prefix: Vec::new(), remaining: rules.start(), place }];
        while let Some(part) = pending.pop() {
            let choices = rules.choices(part.prefix.len(), &part.remaining);
            let step = |entry: usize| Some((entry as u8, part.place.after(entry as u8)?));
            let steps: Vec<_> = choices.iter().filter_map(step).collect();
            let lengthens = match steps[..] {
                _ if part.prefix.len() + 1 == rules.width => false,
                _ if part.prefix.is_empty() && structure.has_closing_leg => true,
                [] | [_] => true,
                [(_, a), (_, b)] => !a.is_inside() && !b.is_inside(),
                _ => false,
            };
            if !lengthens {
                let (first, last) = (part.place.first.into(), part.place.last.into());
                parts.push(Self {
                    rules: rules.after(&part.prefix),
                    prefix: part.prefix,
                    first,
                    last,
                });
            } else if let Some((&(entry, place), later)) = steps.split_first() {
                for &(entry, place) in later.iter().rev() {
                    pending.push(part.clone().then(rules, entry, place));
                }
                pending.push(part.then(rules, entry, place));
            }
        }
        parts
    }

    /// One part of each width, and how many have that width. Their costs are about the same.
    pub fn typical(parts: &[Self]) -> impl Iterator<Item = (&Self, f64)> {
        let groups = parts.chunk_by(|a, b| a.rules.width == b.rules.width);
        groups.map(|group| (&group[0], group.len() as f64))
    }
}

#[derive(Clone)]
struct Pending<'a> {
    prefix: Vec<u8>,
    remaining: Remaining,
    place: SpanBounds<'a>,
}

impl<'a> Pending<'a> {
    fn then(mut self, rules: &Rules, entry: u8, place: SpanBounds<'a>) -> Self {
        self.prefix.push(entry);
        rules.take(&mut self.remaining, entry);
        Self { place, ..self }
    }
}

/// An end of a span, without the last entries that are each the most extreme choice. Those leave no
/// row out.
fn trimmed<'a>(
    rules: &Rules,
    end: &'a [u8],
    extreme: impl Fn(&mut dyn Iterator<Item = usize>) -> Option<usize>,
) -> &'a [u8] {
    let (mut remaining, mut len) = (rules.start(), 0);
    for (position, &entry) in end.iter().enumerate() {
        if extreme(&mut rules.choices(position, &remaining).iter()) != Some(entry.into()) {
            len = position + 1;
        }
        rules.take(&mut remaining, entry);
    }
    &end[..len]
}
