//! One side of a split, written out by columns.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use touton_order::rules::{Draw, Rules};

use super::fixed_point::{FixedEntries, FixedPoint};
use super::split::{like, size, stock};
use crate::backtrack::Backtrack;

/// The most bytes of shapes that a side keeps.
const MOST_KEPT: usize = 2 << 20;

/// The rows of some rules whose elements are renumbered from 0, one column after another.
fn columns_of(shape: Rules) -> Vec<u8> {
    // A side is small enough for its size to be exact.
    let rows = size(&shape) as usize;
    let (mut columns, mut number) = (vec![0; rows * shape.width], 0);
    let write = |(): &(), row: &[u8]| {
        for (place, &entry) in row.iter().enumerate() {
            columns[place * rows + number] = entry;
        }
        number += 1;
    };
    Backtrack::over(shape).for_each((), |(), _| Some(()), write);
    columns
}

/// The rows of some rules in lex order, at some positions of the whole row, and their sums.
#[derive(Default)]
pub(crate) struct Side {
    pub positions: Vec<usize>,
    /// Whether its rows are the plain permutations of its values.
    pub is_permutations: bool,
    /// The entries that it holds, rising.
    pub values: Vec<u8>,
    /// For each row, the summands that depend on this side and not on the other.
    pub sums: Vec<i64>,
    /// The columns, with each entry given by its place in `values`.
    slots: Vec<u8>,
    /// The columns for the places and counts that it has had. Every side of a permutation has one of
    /// two such shapes, so rows are hardly ever generated twice.
    shapes: BTreeMap<(usize, Vec<usize>), Vec<u8>>,
    kept_bytes: usize,
}

impl Side {
    pub fn fill(
        &mut self,
        score: &FixedPoint,
        fixed: &FixedEntries,
        (start, rules): &(usize, Rules),
    ) {
        if self.kept_bytes > MOST_KEPT {
            *self = Self::default();
        }
        let (places, counts) = (rules.width, stock(rules));
        let is_distinct = rules.uses_every_copy() && counts.len() == places;
        self.is_permutations = is_distinct && rules.draw == Draw::AnyOrder && rules.colours == 1;
        let new_shape = |(_, counts): &(_, Vec<_>)| {
            let columns = columns_of(like(rules, places, counts.clone()));
            self.kept_bytes += columns.len() + size_of_val(&counts[..]);
            columns
        };
        self.slots.clone_from(self.shapes.entry((places, counts)).or_insert_with_key(new_shape));
        self.positions = (*start..start + places).collect();
        let entries = (0..rules.values()).filter(|&entry| rules.counts[rules.element(entry)] > 0);
        self.values = entries.map(|entry| entry as u8).collect();
        self.sums.clear();
        self.sums.resize(self.slots.len().checked_div(places).unwrap_or(1), 0);
        score.add_columns(fixed, &self.positions, [&self.slots, &self.values], &mut self.sums);
    }

    pub fn len(&self) -> usize {
        self.sums.len()
    }

    /// For each row, where its entry at this position stands in `values`.
    pub fn slots(&self, position: usize) -> &[u8] {
        &self.slots[(position - self.positions[0]) * self.len()..][..self.len()]
    }

    /// Writes one of its rows into its positions of a whole row.
    pub fn write(&self, number: usize, row: &mut [u8]) {
        let slots = self.slots.iter().skip(number).step_by(self.len());
        self.positions
            .iter()
            .zip(slots)
            .for_each(|(&at, &it)| row[at] = self.values[usize::from(it)]);
    }
}
