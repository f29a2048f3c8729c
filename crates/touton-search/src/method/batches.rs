//! Any score on any span, from the batches of its rows. Columns that are the same all through a
//! batch are folded away, which leaves few summands in most orders.

use alloc::vec::Vec;

use touton_order::listing::Batch;

use crate::enumeration::Enumeration;
use crate::enumeration::fixed_point::FixedPoint;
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
        all.run(score, jobs, |(), tally, piece| {
            problem.rows.walk(piece, problem.kernel, &mut |batch| take(score, tally, batch))
        })
    }))
}

fn take(score: &FixedPoint, tally: &mut Tally, batch: Batch) {
    let columns = (0..batch.width()).map(|position| batch.column(position));
    let fixed =
        Vec::from_iter(columns.clone().map(|it| (it[1..] == it[..it.len() - 1]).then_some(it[0])));
    let varying = Vec::from_iter((0..batch.width()).filter(|&position| fixed[position].is_none()));
    let (mut slots, mut values, mut slot_of) = (Vec::new(), Vec::new(), [None; 256]);
    let mut slot = |&entry: &u8| {
        *slot_of[usize::from(entry)].get_or_insert_with(|| {
            values.push(entry);
            (values.len() - 1) as u8
        })
    };
    varying.iter().for_each(|&position| slots.extend(batch.column(position).iter().map(&mut slot)));
    let [mut sums, zeros] = [(); 2].map(|()| vec![0; batch.len()]);
    score.add_columns(&fixed, &varying, [&slots, &values], &mut sums);
    let write_row = &|number: usize, row: &mut [u8]| {
        row.iter_mut().zip(columns.clone()).for_each(|(entry, column)| *entry = column[number])
    };
    tally.take(Sums {
        offset: score.fixed_sum(&fixed),
        addends: [&sums, &zeros, &zeros, &zeros],
        write_row,
    });
}
