//! One side of a split, written out by columns.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::columns::{Column, FixedEntries, add_columns};
use crate::Backtrack;
use crate::enumeration::fixed_point::FixedPoint;
use crate::enumeration::pool::Pool;

/// The most bytes of shapes that a thread keeps.
const MOST_KEPT: usize = 2 << 20;

/// The rows of the shapes of pool that a thread has met. Every side of a permutation has one of two
/// shapes, so rows are hardly ever generated twice.
#[derive(Default)]
pub(crate) struct ShapeCache {
    by_shape: BTreeMap<Pool, ShapeRows>,
    bytes: usize,
}

struct ShapeRows {
    rows: usize,
    /// One column after another.
    columns: Vec<u8>,
}

impl ShapeCache {
    fn get(&mut self, pool: &Pool) -> &ShapeRows {
        if self.bytes > MOST_KEPT {
            *self = Self::default();
        }
        self.by_shape.entry(pool.shape()).or_insert_with_key(|shape| {
            let listed = ShapeRows::new(shape);
            self.bytes += listed.columns.len() + size_of_val(&shape.stock[..]);
            listed
        })
    }
}

impl ShapeRows {
    fn new(shape: &Pool) -> Self {
        // A side is small enough for its size to be exact.
        let rows = shape.size() as usize;
        let (mut columns, mut number) = (vec![0; rows * shape.places], 0);
        let write = |(): &(), row: &[u8]| {
            for (place, &entry) in row.iter().enumerate() {
                columns[place * rows + number] = entry;
            }
            number += 1;
        };
        Backtrack::over(shape.clone()).for_each((), |(), _| Some(()), write);
        debug_assert_eq!(number, rows);
        Self { rows, columns }
    }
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
}

impl Side {
    pub fn fill(
        &mut self,
        score: &FixedPoint,
        fixed: &FixedEntries,
        start: usize,
        pool: &Pool,
        shapes: &mut ShapeCache,
    ) {
        let listed = shapes.get(pool);
        self.positions = start..start + pool.places;
        self.is_permutations = pool.is_permutations();
        self.values.clear();
        self.values.extend(pool.entries());
        self.slots.clone_from(&listed.columns);

        let columns = self.positions.clone().zip(self.slots.chunks_exact(listed.rows));
        let columns: Vec<_> = columns.map(|(position, slots)| Column { position, slots }).collect();
        self.sums.clear();
        self.sums.resize(listed.rows, 0);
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
