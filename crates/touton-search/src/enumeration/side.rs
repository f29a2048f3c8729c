//! One side of a split, or the columns that vary in a batch, written out with the sums of its rows.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use touton_order::listing::Batch;
use touton_order::rules::{Draw, Rules};

use super::fixed_point::FixedPoint;
use super::split::{Half, like, size, stock};
use crate::backtrack::Backtrack;

/// The most bytes of shapes that a side keeps.
const MOST_KEPT: usize = 2 << 20;
/// The most values whose pairs can be numbered by one byte.
const FEW_VALUES: usize = 16;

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
    /// The entries that it holds. On the side of a split, they rise.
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
    pub fn fill(&mut self, score: &FixedPoint, fixed: &[Option<u8>], (start, rules): &Half) {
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
        self.add_up(score, fixed, self.slots.len().checked_div(places).unwrap_or(1));
    }

    /// Takes the columns of a batch that are not fixed.
    pub fn fill_from(&mut self, score: &FixedPoint, fixed: &[Option<u8>], batch: &Batch) {
        self.positions = (0..fixed.len()).filter(|&at| fixed[at].is_none()).collect();
        let (mut slots, mut values, mut slot_of) = (Vec::new(), Vec::new(), [None; 256]);
        let mut slot = |&entry: &u8| {
            *slot_of[usize::from(entry)].get_or_insert_with(|| {
                values.push(entry);
                (values.len() - 1) as u8
            })
        };
        self.positions.iter().for_each(|&at| slots.extend(batch.column(at).iter().map(&mut slot)));
        (self.slots, self.values) = (slots, values);
        self.add_up(score, fixed, batch.len());
    }

    /// Works out the sums, from the summands that depend on no other positions but fixed ones.
    fn add_up(&mut self, score: &FixedPoint, fixed: &[Option<u8>], rows: usize) {
        let Self { positions, values, sums, slots, .. } = self;
        sums.clear();
        sums.resize(rows, 0);
        // A table of 256 needs no check of a byte's bounds.
        let (mut by_slot, mut by_pair) = ([0; 256], [0; 256]);
        let is_worth_a_table = values.len() <= FEW_VALUES && values.len().pow(2) <= rows;
        for (done, (&position, own)) in positions.iter().zip(slots.chunks_exact(rows)).enumerate() {
            by_slot
                .iter_mut()
                .zip(&*values)
                .for_each(|(sum, &it)| *sum = score.single(position, it));
            for link in &score.links[position] {
                // A link to a fixed position depends on this column alone, so all of those fold into
                // one look-up a row.
                if let Some(b) = fixed[usize::from(link.to)] {
                    let sums = by_slot.iter_mut().zip(&*values);
                    sums.for_each(|(sum, &a)| *sum += score.pair(link, a, b));
                }
                let Ok(other) = positions[..done].binary_search(&link.to.into()) else { continue };
                let pairs = sums.iter_mut().zip(own.iter().zip(&slots[other * rows..]));
                let pair = |a: usize, b: usize| score.pair(link, values[a], values[b]);
                if is_worth_a_table {
                    for a in 0..values.len() {
                        (0..values.len()).for_each(|b| by_pair[a << 4 | b] = pair(a, b));
                    }
                    pairs.for_each(|(sum, (a, b))| *sum += by_pair[usize::from(a << 4 | b)]);
                } else {
                    pairs.for_each(|(sum, (&a, &b))| *sum += pair(a.into(), b.into()));
                }
            }
            sums.iter_mut().zip(own).for_each(|(sum, &slot)| *sum += by_slot[usize::from(slot)]);
        }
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
        let places = self.positions.iter().zip(self.slots.iter().skip(number).step_by(self.len()));
        places.for_each(|(&at, &slot)| row[at] = self.values[usize::from(slot)]);
    }
}
