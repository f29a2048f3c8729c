//! A distribution from the rows themselves, a batch at a time on every thread.

use alloc::vec::Vec;
use core::iter::zip;

use touton_constraints::family::HashMap;
use touton_order::Rank;
use touton_order::listing::Batch;

use super::statistic::Statistic;
use crate::dynamic::Stage;
use crate::error::Result;
use crate::rows::SearchSpace;

/// Up to this many tuples of values are counted in an array, and more in a map.
const MOST_BINS: f64 = 65_536.0;
/// A job's rows take about this long, which is how soon cancelling is noticed.
const SECONDS_PER_JOB: f64 = 0.01;

/// The tuples of the values of some statistics, over some rows.
pub(super) struct Tuples<'a> {
    /// Each comes with a bound on its value.
    pub statistics: Vec<(&'a Statistic, u32)>,
    pub rows: &'a SearchSpace,
    pub stage: Stage<'a>,
}

/// Tuples with their counts. One may come more than once.
pub(super) type Counted = Vec<(Vec<u32>, Rank)>;

struct Tally {
    /// The value of each statistic for each row of a batch.
    values: Vec<[u32; Batch::MAX_LEN]>,
    bins: Vec<u64>,
    counts: HashMap<Vec<u32>, u64>,
}

impl Tuples<'_> {
    /// The time on one core for one row.
    pub fn seconds_per_row(&self) -> f64 {
        let width = self.rows.rules.width as f64;
        let (pairs, per_step) = if width <= 256.0 { (width / 2.0, 0.03) } else { (128.0, 1.0) };
        let steps = self.statistics.iter().map(|&(_, most)| f64::from(most).max(width * pairs));
        let making = if self.rows.rules.has_constraints() { 1.0 } else { 0.05 } * width;
        1e-9 * (1.5 + making + per_step * steps.sum::<f64>())
    }

    /// A tuple is one number in mixed radix, with its first value as the lowest digit.
    pub fn digits(&self, mut number: u64) -> Vec<u32> {
        let mut digit = |base: u64| {
            let digit = number % base;
            number /= base;
            digit as u32
        };
        self.statistics.iter().map(|&(_, most)| digit(u64::from(most) + 1)).collect()
    }

    pub fn count_rows(&self) -> Result<Counted> {
        let (Stage { workers, kernel, .. }, len) = (self.stage, self.statistics.len());
        let bins: f64 = self.statistics.iter().map(|&(_, most)| f64::from(most) + 1.0).product();
        let new_tally = || {
            let bins = vec![0; if bins <= MOST_BINS { bins as usize } else { 0 }];
            Ok(Tally { values: vec![[0; Batch::MAX_LEN]; len], bins, counts: HashMap::default() })
        };
        let jobs = self.rows.pieces(1 + (SECONDS_PER_JOB / self.seconds_per_row()) as u64);
        let tallies = workers.run(jobs, new_tally, |tally, piece| {
            piece.columns(self.rows.rules.width, kernel)?.for_each_batch(|it| self.add(tally, it));
            // Every thread may hold a tuple, in a map that is growing, and then the result does.
            workers.check_memory(tally.counts.len() * (workers.threads() + 1) * (4 * len + 128))?;
            Result::<_>::Ok(piece.saturated_len() as u64)
        })?;
        let counted = tallies.into_iter().flat_map(|Tally { bins, counts, .. }| {
            let filled = (0..).zip(bins).filter(|&(_, count)| count > 0);
            filled.map(|(bin, count)| (self.digits(bin), count)).chain(counts)
        });
        Ok(counted.map(|(tuple, count)| (tuple, count.into())).collect())
    }

    #[inline(never)]
    fn add(&self, tally: &mut Tally, batch: Batch) {
        let Self { statistics, stage: Stage { kernel, .. }, .. } = self;
        let columns: Vec<_> = (0..batch.width()).map(|position| batch.column(position)).collect();
        for ((statistic, _), values) in statistics.iter().zip(&mut tally.values) {
            statistic.of_columns(*kernel, &columns, &mut values[..batch.len()]);
        }
        if tally.bins.is_empty() {
            let mut tuple = vec![0; statistics.len()];
            for row in 0..batch.len() {
                zip(&mut tuple, &tally.values).for_each(|(value, values)| *value = values[row]);
                *tally.counts.entry_ref(&tuple[..]).or_default() += 1;
            }
            return;
        }
        let (bins, lower) = tally.values.split_last_mut().expect("there is a statistic");
        for (&(_, most), values) in statistics.iter().zip(&*lower).rev() {
            let digits = bins.iter_mut().zip(&values[..batch.len()]);
            digits.for_each(|(bin, value)| *bin = *bin * (most + 1) + value);
        }
        bins[..batch.len()].iter().for_each(|&bin| tally.bins[bin as usize] += 1);
    }
}
