//! Any score on any span, from the batches of its rows. Columns that are the same all through a
//! batch are folded away, which leaves few summands in most orders.

use alloc::vec::Vec;

use touton_order::listing::Batch;

use super::columns::{Column, add_columns, fixed_sum};
use crate::grid::Grid;
use crate::tally::{Sums, Tally};

/// About how many summands a job adds, if no column folds away: some hundredths of a second.
const SUMMANDS_A_JOB: usize = 1 << 23;

/// The rows in a job.
pub(crate) fn rows_a_job(grid: &Grid) -> u64 {
    let summands: usize = (0..grid.width).map(|position| 1 + grid.links(position).len()).sum();
    (SUMMANDS_A_JOB / summands.max(1)).max(1) as u64
}

/// One thread's tally and buffers.
pub(crate) struct Worker<K> {
    pub tally: K,
    fixed: Vec<Option<u8>>,
    slots: Vec<u8>,
    sums: Vec<i64>,
    zeros: Vec<i64>,
}

impl<K: Tally> Worker<K> {
    pub fn new(tally: K) -> Self {
        Self { tally, fixed: Vec::new(), slots: Vec::new(), sums: Vec::new(), zeros: Vec::new() }
    }

    pub fn take(&mut self, grid: &Grid, batch: &Batch) {
        let (mut values, mut slot_of) = (Vec::new(), [None; 256]);
        let mut slot = |&entry: &u8| {
            *slot_of[usize::from(entry)].get_or_insert_with(|| {
                values.push(entry);
                (values.len() - 1) as u8
            })
        };
        self.fixed.clear();
        self.slots.clear();
        for position in 0..grid.width {
            let entries = batch.column(position);
            let is_fixed = entries[1..] == entries[..entries.len() - 1];
            self.fixed.push(is_fixed.then_some(entries[0]));
            if !is_fixed {
                self.slots.extend(entries.iter().map(&mut slot));
            }
        }
        let varying = (0..grid.width).filter(|&position| self.fixed[position].is_none());
        let columns = varying.zip(self.slots.chunks_exact(batch.len()));
        let columns: Vec<_> = columns.map(|(position, slots)| Column { position, slots }).collect();

        self.zeros.resize(batch.len(), 0);
        self.sums.clone_from(&self.zeros);
        add_columns(grid, &self.fixed, &columns, &values, &mut self.sums);
        let addends = [&self.sums[..], &self.zeros, &self.zeros, &self.zeros];
        self.tally.take(Sums { offset: fixed_sum(grid, &self.fixed), addends }, |number, row| {
            for (position, entry) in row.iter_mut().enumerate() {
                *entry = batch.column(position)[number];
            }
        });
    }
}
