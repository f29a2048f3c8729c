//! Any score on any span, from the batches of its rows. Columns that are the same all through a
//! batch are folded away, which leaves few summands in most orders.

use alloc::vec::Vec;

use touton_order::Rank;
use touton_order::listing::Batch;

use crate::attempt::Method;
use crate::attempt::NANOSECOND;
use crate::enumeration::columns::{Column, add_columns, fixed_sum};
use crate::enumeration::fixed_point::{FixedPoint, Violations};
use crate::enumeration::tally::{Sums, Tally};
use crate::enumeration::{self, Enumerate, Enumeration, Share};
use crate::error::Result;
use crate::problem::Problem;
use crate::rows::Piece;
use touton_order::limits::Cost;

pub(crate) const METHOD: Method = Method {
    name: "enumeration by batches",
    uses_threads: true,
    cost,
    run: |problem| enumeration::run::<Batches>(problem, Violations::Absent),
};

/// About how many summands a job adds, if no column folds away: some hundredths of a second.
const SUMMANDS_PER_JOB: usize = 1 << 23;

fn cost(problem: &Problem) -> Option<Cost> {
    problem.rows.span.as_ref()?;
    let (width, values) = (problem.rules().width as f64, problem.rules().values() as f64);
    let links = FixedPoint::most_links(problem, Violations::Absent);
    // In lex order about eight columns vary within a batch, and the links of the others fold away.
    let varying = (8.0 / width).min(1.0);
    let per_row = 15.0 + width + links * (0.4 * varying * varying + 0.01 * values * varying);
    let set_up = 20_000.0 + 8.0 * (links * values).min(1e4) * values;
    let seconds = NANOSECOND * (set_up + problem.rows.count.to_f64() * per_row);
    Some(Share::of(problem, Violations::Absent).cost(problem, seconds))
}

struct Batches;

impl Enumerate for Batches {
    fn tally<K: Tally>(
        run: &Enumeration,
        new_tally: impl Fn() -> Result<K> + Sync,
    ) -> Result<Vec<K>> {
        let Enumeration { problem, score, share } = run;
        let span = problem.rows.span.as_ref().expect("the method applies");
        let summands: usize = (0..score.width).map(|at| 1 + score.links(at).len()).sum();
        let pieces =
            pieces(&problem.rows.count, (SUMMANDS_PER_JOB / summands.max(1)).max(1) as u64);
        let work = |worker: &mut Worker<K>, piece: Piece| {
            span.walk(&piece, problem.kernel, &mut |batch| worker.take(score, &batch))?;
            Ok(piece.rows)
        };
        let new_worker = || new_tally().map(Worker::new);
        let done = problem.workers.run_on(share.threads, pieces, new_worker, work)?;
        Ok(done.into_iter().map(|worker| worker.tally).collect())
    }
}

/// Cuts some rows into pieces of at most `most`.
fn pieces(rows: &Rank, most: u64) -> impl Iterator<Item = Piece> + Send {
    let mut done = Rank::ZERO;
    core::iter::from_fn(move || {
        let left = rows.checked_sub(&done)?.to_u64().unwrap_or(u64::MAX);
        let piece = Piece { skipped: done.clone(), rows: left.min(most) };
        done = &done + piece.rows;
        (piece.rows > 0).then_some(piece)
    })
}

/// One thread's tally and buffers.
struct Worker<K> {
    tally: K,
    fixed: Vec<Option<u8>>,
    slots: Vec<u8>,
    sums: Vec<i64>,
    zeros: Vec<i64>,
}

impl<K: Tally> Worker<K> {
    fn new(tally: K) -> Self {
        Self { tally, fixed: Vec::new(), slots: Vec::new(), sums: Vec::new(), zeros: Vec::new() }
    }

    fn take(&mut self, score: &FixedPoint, batch: &Batch) {
        let (mut values, mut slot_of) = (Vec::new(), [None; 256]);
        let mut slot = |&entry: &u8| {
            *slot_of[usize::from(entry)].get_or_insert_with(|| {
                values.push(entry);
                (values.len() - 1) as u8
            })
        };
        self.fixed.clear();
        self.slots.clear();
        for position in 0..score.width {
            let entries = batch.column(position);
            let is_fixed = entries[1..] == entries[..entries.len() - 1];
            self.fixed.push(is_fixed.then_some(entries[0]));
            if !is_fixed {
                self.slots.extend(entries.iter().map(&mut slot));
            }
        }
        let varying = (0..score.width).filter(|&position| self.fixed[position].is_none());
        let columns = varying.zip(self.slots.chunks_exact(batch.len()));
        let columns: Vec<_> = columns.map(|(position, slots)| Column { position, slots }).collect();

        self.zeros.resize(batch.len(), 0);
        self.sums.clone_from(&self.zeros);
        add_columns(score, &self.fixed, &columns, &values, &mut self.sums);
        let addends = [&self.sums[..], &self.zeros, &self.zeros, &self.zeros];
        self.tally.take(Sums { offset: fixed_sum(score, &self.fixed), addends }, |number, row| {
            for (position, entry) in row.iter_mut().enumerate() {
                *entry = batch.column(position)[number];
            }
        });
    }
}
