//! A distribution from the rows themselves, a batch at a time on every thread.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use touton_constraints::family::HashMap;
use touton_order::Rank;
use touton_order::kernel::Kernel;
use touton_order::limits::Workers;
use touton_order::listing::Batch;

use super::statistic::Statistic;
use crate::error::Result;
use crate::rows::SearchSpace;

/// Up to this many tuples of values are counted in an array, and more in a map.
const MOST_BINS: f64 = 65_536.0;
/// A job's rows take about this long, which is how soon cancelling is noticed.
const SECONDS_PER_JOB: f64 = 0.01;

/// The time on one core for one row.
pub(super) fn seconds_per_row(statistics: &[(&Statistic, u32)], rows: &SearchSpace) -> f64 {
    let width = rows.rules.width as f64;
    let per_step = if width <= 256.0 { 0.03 } else { 1.0 };
    let steps =
        statistics.iter().map(|&(_, most)| f64::from(most).max(width * width.min(256.0) / 2.0));
    let making = if rows.rules.has_constraints() { 1.0 } else { 0.05 } * width;
    1e-9 * (1.5 + making + per_step * steps.sum::<f64>())
}

struct Tally {
    /// The value of each statistic for each row of a batch.
    values: Vec<[u32; Batch::MAX_LEN]>,
    bins: Vec<u64>,
    counts: HashMap<Vec<u32>, u64>,
}

/// Each statistic comes with a bound on its value.
pub(super) fn count(
    statistics: &[(&Statistic, u32)],
    rows: &SearchSpace,
    workers: &Workers,
    kernel: Kernel,
) -> Result<BTreeMap<Vec<u32>, Rank>> {
    let bins: f64 = statistics.iter().map(|&(_, most)| f64::from(most) + 1.0).product();
    let bins = if bins <= MOST_BINS { bins as usize } else { 0 };
    let jobs = rows.pieces(1 + (SECONDS_PER_JOB / seconds_per_row(statistics, rows)) as u64);
    let new_tally = || {
        let values = vec![[0; Batch::MAX_LEN]; statistics.len()];
        Ok(Tally { values, bins: vec![0; bins], counts: HashMap::default() })
    };
    let tallies = workers.run(jobs, new_tally, |tally, piece| {
        let rows = rows.walk(piece, kernel, &mut |batch| tally.add(statistics, batch, kernel))?;
        // Every thread may hold a tuple, in a map that is growing, and then the result does.
        let bytes = tally.counts.len() * (workers.threads() + 1) * (4 * statistics.len() + 128);
        Result::<_>::Ok(workers.check_memory(bytes).map(|_| rows)?)
    })?;

    let mut all = BTreeMap::<_, Rank>::new();
    for Tally { bins, counts, .. } in tallies {
        let filled = bins.into_iter().enumerate().filter(|&(_, count)| count > 0);
        let filled = filled.map(|(bin, count)| (digits(bin as u64, statistics), count));
        filled.chain(counts).for_each(|(values, count)| *all.entry(values).or_default() += count);
    }
    Ok(all)
}

/// Several values are one number in mixed radix, with the first as its lowest digit.
pub(super) fn digits(mut number: u64, statistics: &[(&Statistic, u32)]) -> Vec<u32> {
    let digit = |&(_, most): &(&Statistic, u32)| {
        let base = u64::from(most) + 1;
        let digit = number % base;
        number /= base;
        digit as u32
    };
    statistics.iter().map(digit).collect()
}

impl Tally {
    fn add(&mut self, statistics: &[(&Statistic, u32)], batch: Batch, kernel: Kernel) {
        let columns: Vec<_> = (0..batch.width()).map(|position| batch.column(position)).collect();
        for ((statistic, _), values) in statistics.iter().zip(&mut self.values) {
            statistic.of_columns(kernel, &columns, &mut values[..batch.len()]);
        }
        if self.bins.is_empty() {
            let mut tuple = vec![0; statistics.len()];
            for row in 0..batch.len() {
                tuple.iter_mut().zip(&self.values).for_each(|(value, values)| *value = values[row]);
                *self.counts.entry_ref(&tuple[..]).or_default() += 1;
            }
            return;
        }
        let (bins, lower) = self.values.split_last_mut().expect("there is a statistic");
        for (&(_, most), values) in statistics.iter().zip(&*lower).rev() {
            let digits = bins.iter_mut().zip(&values[..batch.len()]);
            digits.for_each(|(bin, value)| *bin = *bin * (most + 1) + value);
        }
        bins[..batch.len()].iter().for_each(|&bin| self.bins[bin as usize] += 1);
    }
}
