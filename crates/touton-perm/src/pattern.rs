//! Patterns: short permutations whose relative order a row may contain.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;

use crate::error::excerpt;

/// A classical, vincular or consecutive pattern.
///
/// A row contains 132 if it has three entries, from left to right, of which the first is the least
/// and the second the greatest. Entries in brackets must also be adjacent in the row, so `2[41]3`
/// is vincular and `[123]` is consecutive. The older notation with dashes, `2-41-3`, is read too.
///
/// ```
/// use touton_perm::Pattern;
///
/// let pattern: Pattern = "2-41-3".parse()?;
/// assert_eq!(pattern.to_string(), "2[41]3");
/// assert_eq!(pattern.occurrences(&[1, 4, 0, 2, 3]), 2);
/// # Ok::<(), touton_perm::PatternError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pattern {
    values: Vec<usize>,
    /// Whether each entry must stand right after the one before it.
    is_adjacent: Vec<bool>,
}

/// Some text or numbers are not a [`Pattern`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "{text:?} is not a pattern. Write a permutation of up to 9 entries, counted from 0 or 1, such \
     as 132. If some entries must be adjacent, write 2[41]3 or 2-41-3"
)]
pub struct PatternError {
    text: String,
}

impl Pattern {
    /// The most entries.
    pub const MAX_LEN: usize = 9;

    /// Its entries, from 0.
    pub fn values(&self) -> &[usize] {
        &self.values
    }

    /// Whether this entry must stand right after the one before it.
    pub fn is_adjacent(&self, entry: usize) -> bool {
        self.is_adjacent.get(entry) == Some(&true)
    }

    /// The pattern that a row contains if its reversal contains this one.
    #[must_use]
    pub fn reversed(&self) -> Self {
        let is_adjacent = (1..=self.values.len()).rev().map(|at| self.is_adjacent(at)).collect();
        Self { values: self.values.iter().rev().copied().collect(), is_adjacent }
    }

    /// The pattern that a permutation contains if its inverse contains this one. Only a classical
    /// pattern has one.
    pub fn inverse(&self) -> Option<Self> {
        let mut values: Vec<_> = (0..self.values.len()).collect();
        values.sort_by_key(|&at| self.values[at]);
        (!self.is_adjacent.contains(&true)).then(|| Self { values, ..self.clone() })
    }

    /// Of its first `matched` entries, the one that is next below a value and the one next above.
    pub fn neighbours(&self, matched: usize, value: usize) -> [Option<usize>; 2] {
        let value_at = |at: &usize| self.values[*at];
        [
            (0..matched).filter(|at| value_at(at) < value).max_by_key(value_at),
            (0..matched).filter(|at| value_at(at) > value).min_by_key(value_at),
        ]
    }

    /// The number of times that a row contains it. Equal entries never match.
    ///
    /// Complexity: O(nᵏ), where k entries need not be adjacent to the one before.
    pub fn occurrences(&self, row: &[usize]) -> u64 {
        let bounds = self.values.iter().enumerate().map(|(at, &value)| self.neighbours(at, value));
        self.extensions(&bounds.collect::<Vec<_>>(), &mut Vec::new(), row)
    }

    /// The ways to match the other entries in `rest`, when the first have matched these values.
    fn extensions(
        &self,
        bounds: &[[Option<usize>; 2]],
        matched: &mut Vec<usize>,
        rest: &[usize],
    ) -> u64 {
        let Some(neighbours) = bounds.get(matched.len()) else { return 1 };
        let [below, above] = neighbours.map(|entry| entry.map(|at| matched[at]));
        let reach = if self.is_adjacent[matched.len()] { 1 } else { rest.len() };
        let mut found = 0;
        for (at, &value) in rest.iter().enumerate().take(reach) {
            if below.is_none_or(|it| it < value) && above.is_none_or(|it| value < it) {
                matched.push(value);
                found += self.extensions(bounds, matched, &rest[at + 1..]);
                matched.pop();
            }
        }
        found
    }

    fn parse(text: &str) -> Option<Self> {
        // Each group is some digits that must be adjacent.
        let mut groups = Vec::new();
        if text.contains('-') {
            groups.extend(text.split('-'));
        } else {
            let mut rest = text;
            while !rest.is_empty() {
                let group;
                (group, rest) = match rest.strip_prefix('[') {
                    Some(inside) => inside.split_once(']')?,
                    None => rest.split_at_checked(1)?,
                };
                groups.push(group);
            }
        }
        let (mut values, mut is_adjacent) = (Vec::new(), Vec::new());
        for (at, digit) in groups.iter().flat_map(|group| group.char_indices()) {
            values.push(digit.to_digit(10)? as usize);
            is_adjacent.push(at > 0);
        }
        let least = *values.iter().min().filter(|&&least| least <= 1)?;
        values.iter_mut().for_each(|value| *value -= least);
        let is_valid = values.len() <= Self::MAX_LEN
            && !groups.contains(&"")
            && (0..values.len()).all(|value| values.contains(&value));
        is_valid.then_some(Self { values, is_adjacent })
    }
}

impl FromStr for Pattern {
    type Err = PatternError;

    fn from_str(text: &str) -> Result<Self, PatternError> {
        Self::parse(text.trim()).ok_or_else(|| PatternError { text: excerpt(text) })
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.values.iter().enumerate().try_for_each(|(at, value)| {
            match (self.is_adjacent(at), self.is_adjacent(at + 1)) {
                (false, true) => write!(f, "[{}", value + 1),
                (true, false) => write!(f, "{}]", value + 1),
                _ => write!(f, "{}", value + 1),
            }
        })
    }
}
