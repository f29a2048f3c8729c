//! One side of a split, written out by columns.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use touton_order::rules::{Draw, Rules};

use super::columns::{Column, FixedEntries, add_columns};
use super::fixed_point::FixedPoint;
use super::pool;
use crate::backtrack::Backtrack;

/// The most bytes of shapes that a side keeps.
const MOST_KEPT: usize = 2 << 20;

/// The rows of a pool whose elements are renumbered from 0, one column after another.
fn columns_of(shape: &Rules) -> Vec<u8> {
    // A side is small enough for its size to be exact.
    let rows = pool::size(shape) as usize;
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

/// The rows of a pool in lex order, at some positions of the whole row, and their sums.
#[derive(Default)]
pub(crate) struct Side {
    pub positions: Range<usize>,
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
    pub fn fill(&mut self, score: &FixedPoint, fixed: &FixedEntries, start: usize, pool: &Rules) {
        if self.kept_bytes > MOST_KEPT {
            *self = Self::default();
        }
        let (places, counts) = (pool.width, Vec::from_iter(pool::stock(pool)));
        let is_distinct = pool.uses_every_copy() && counts.len() == places;
        self.is_permutations = is_distinct && pool.draw == Draw::AnyOrder && pool.colours == 1;
        self.slots.clone_from(self.shapes.entry((places, counts)).or_insert_with_key(
            |(_, counts)| {
                let columns = columns_of(&pool::with(pool, places, counts.clone()));
                self.kept_bytes += columns.len() + size_of_val(&counts[..]);
                columns
            },
        ));
        self.positions = start..start + places;
        let entries = (0..pool.values()).filter(|&entry| pool.counts[pool.element(entry)] > 0);
        self.values = entries.map(|entry| entry as u8).collect();

        let rows = self.slots.len().checked_div(places).unwrap_or(1);
        let columns = self.positions.clone().zip(self.slots.chunks_exact(rows));
        let columns: Vec<_> = columns.map(|(position, slots)| Column { position, slots }).collect();
        self.sums.clear();
        self.sums.resize(rows, 0);
        add_columns(score, fixed, &columns, &self.values, &mut self.sums);
    }

    pub fn len(&self) -> usize {
        self.sums.len()
    }

    /// For each row, where its entry at this position stands in `values`.
    pub fn slots(&self, position: usize) -> &[u8] {
        &self.slots[(position - self.positions.start) * self.len()..][..self.len()]
    }

    /// Writes one of its rows into its positions of a whole row.
    pub fn write(&self, number: usize, row: &mut [u8]) {
        for (place, entry) in row[self.positions.clone()].iter_mut().enumerate() {
            *entry = self.values[usize::from(self.slots[place * self.len() + number])];
        }
    }
}
