use alloc::vec::Vec;

use touton_order::limits::Workers;
use touton_order::support::zeroed;

use super::{Sums, Tally};
use crate::error::{Fault, Result};
use crate::lane::Lane;
use crate::results::Histogram;

/// Counts the rows with each sum. There must be fewer than 2⁶⁴ rows.
pub(crate) struct Bins {
    /// The sum of bin 0.
    least: i64,
    counts: Vec<u64>,
    /// The bins of the rows being taken in.
    found: Vec<u32>,
}

impl Bins {
    pub fn new(least: i64, bins: u64) -> Result<Self> {
        let counts = zeroed(bins).map_err(|error| Fault::Memory(error).error())?;
        Ok(Self { least, counts, found: Vec::new() })
    }

    /// Moves the counts of another thread into these.
    pub fn merge(mut self, other: Self) -> Self {
        self.counts.iter_mut().zip(other.counts).for_each(|(count, more)| *count += more);
        self
    }

    pub fn histogram(self) -> Histogram {
        let filled = (self.least..).zip(self.counts).filter(|&(_, count)| count > 0);
        Histogram { counts: filled.map(|(score, count)| (score, count.into())).collect() }
    }
}

impl Tally for Bins {
    #[inline(always)]
    fn take<T: Lane>(&mut self, sums: Sums<'_, T>, _: impl Fn(usize, &mut [u8])) {
        // Finding the bins vectorises and adding to them does not, so they are two loops.
        self.found.resize(sums.len(), 0);
        let found = &mut self.found[..sums.len()];
        sums.for_each_less(
            self.least,
            #[inline(always)]
            |row, bin| found[row] = bin.as_() as u32,
        );
        let counts = &mut self.counts[..];
        for &bin in &*found {
            counts[bin as usize] += 1;
        }
    }

    /// Equal sums are taken together, so the work is at most the square of the bins.
    fn take_pairs(
        &mut self,
        offset: i64,
        left: &[i64],
        right: &[i64],
        workers: &Workers,
    ) -> Result<()> {
        let (few, many) = if left.len() < right.len() { (left, right) } else { (right, left) };
        let runs: Vec<_> = few.chunk_by(i64::eq).map(|run| (run[0], run.len() as u64)).collect();
        for run in many.chunk_by(i64::eq) {
            workers.check()?;
            let base = offset + run[0] - self.least;
            for &(sum, rows) in &runs {
                self.counts[(base + sum) as usize] += rows * run.len() as u64;
            }
        }
        Ok(())
    }
}
