//! Any score on any span, from the batches of its rows. Columns that are the same all through a
//! batch are folded away, which leaves few summands in most orders.

use alloc::vec::Vec;

use touton_order::Rank;
use touton_order::limits::Cost;
use touton_order::listing::Batch;

use crate::attempt::{Attempt, Method, NANOSECOND};
use crate::enumeration::columns::{Column, add_columns, fixed_sum};
use crate::enumeration::fixed_point::{FixedPoint, Violations};
use crate::enumeration::tally::{Sums, Tally};
use crate::enumeration::{Enumeration, Share, Worker};
use crate::error::Result;
use crate::problem::{Answer, Problem};
use crate::rows::Piece;

pub(crate) const METHOD: Method =
    Method { name: "enumeration by batches", uses_threads: true, cost, run };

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

fn run(problem: &Problem) -> Attempt<Answer> {
    let (run, mut done) = (Enumeration::new(problem, Violations::Absent), Rank::ZERO);
    let summands: usize = (0..run.score.width).map(|at| 1 + run.score.links(at).len()).sum();
    let most = (SUMMANDS_PER_JOB / summands.max(1)).max(1) as u64;
    run.run::<Batches>(core::iter::from_fn(move || {
        let left = problem.rows.count.checked_sub(&done)?.to_u64().unwrap_or(u64::MAX);
        let piece = Piece { skipped: done.clone(), rows: left.min(most) };
        done += piece.rows;
        (piece.rows > 0).then_some(piece)
    }))
}

/// One thread's buffers.
#[derive(Default)]
struct Batches {
    fixed: Vec<Option<u8>>,
    slots: Vec<u8>,
    sums: Vec<i64>,
    zeros: Vec<i64>,
}

impl Worker for Batches {
    type Job = Piece;

    fn work<K: Tally>(&mut self, run: &Enumeration, tally: &mut K, piece: Piece) -> Result<u64> {
        let span = run.problem.rows.span.as_ref().expect("the method applies");
        span.walk(&piece, run.problem.kernel, &mut |batch| self.take(&run.score, tally, &batch))?;
        Ok(piece.rows)
    }
}

impl Batches {
    fn take(&mut self, score: &FixedPoint, tally: &mut impl Tally, batch: &Batch) {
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
        tally.take(Sums { offset: fixed_sum(score, &self.fixed), addends }, |number, row| {
            for (position, entry) in row.iter_mut().enumerate() {
                *entry = batch.column(position)[number];
            }
        });
    }
}
