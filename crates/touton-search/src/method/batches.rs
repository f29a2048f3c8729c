//! Any score on any span, from the batches of its rows. Columns that are the same all through a
//! batch are folded away, which leaves few summands in most orders.

use alloc::vec::Vec;

use touton_order::listing::Batch;

use crate::enumeration::Enumeration;
use crate::enumeration::fixed_point::FixedPoint;
use crate::enumeration::side::Side;
use crate::enumeration::tally::{Sums, Tally};
use crate::problem::{Plan, Problem};

/// About how many summands a job adds, if no column folds away: some hundredths of a second.
const SUMMANDS_PER_JOB: f64 = (1 << 23) as f64;

pub(super) fn plan<'a>(problem: &'a Problem) -> Option<Plan<'a>> {
    problem.rows.span.as_ref()?;
    let all @ Enumeration { links, .. } = Enumeration::new(problem, false);
    let (width, values) = (problem.rules().width as f64, problem.rules().values() as f64);
    // In lex order about eight columns vary within a batch, and the links of the others fold away.
    let varying = (8.0 / width).min(1.0);
    let per_row = 15.0 + width + links * (0.4 * varying * varying + 0.01 * values * varying);
    let set_up = 20_000.0 + 8.0 * (links * values).min(1e4) * values;
    Some(all.plan(set_up + problem.rows.count.to_f64() * per_row, move |score| {
        let jobs = problem.rows.pieces(1 + (SUMMANDS_PER_JOB / (1.0 + width + links)) as u64);
        all.run(score, jobs, |side, tally, piece| {
            let rows = piece.columns(problem.rules().width, problem.kernel)?;
            rows.for_each_batch(|batch| take(score, side, tally, batch));
            Ok(piece.saturated_len() as u64)
        })
    }))
}

#[inline(never)]
fn take(score: &FixedPoint, side: &mut Side, tally: &mut Tally, batch: Batch) {
    let shared = |column: &[u8]| (column[1..] == column[..column.len() - 1]).then_some(column[0]);
    let fixed = Vec::from_iter((0..batch.width()).map(|at| shared(batch.column(at))));
    side.fill_from(score, &fixed, &batch);
    let write_row = &|number: usize, row: &mut [u8]| {
        row.iter_mut().zip(0..).for_each(|(entry, at)| *entry = batch.column(at)[number])
    };
    let (offset, zeros) = (score.fixed_sum(&fixed), &vec![0; batch.len()]);
    tally.take(Sums { offset, addends: [&side.sums, zeros, zeros, zeros], write_row });
}
