use alloc::vec::Vec;

use touton_order::Rank;
use touton_order::support::zeroed;

use super::{PairTally, Sums, Tally};
use crate::error::{Fault, Result};
use crate::lane::Lane;
use crate::results::Histogram;
use touton_order::limits::Workers;

/// Counts the rows with each sum.
pub(crate) struct Bins {
    /// The sum of bin 0.
    least: i64,
    counts: Vec<u64>,
    /// What did not fit a bin. Only meeting in the middle counts fast enough to get there.
    carried: Histogram,
    /// The bins of the rows being taken in.
    found: Vec<u32>,
}

impl Bins {
    pub fn new(least: i64, bins: u64) -> Result<Self> {
        let counts = zeroed(bins).map_err(|error| Fault::Memory(error).error())?;
        Ok(Self { least, counts, carried: Histogram::default(), found: Vec::new() })
    }

    /// Moves the counts of another thread into these.
    pub fn merge(mut self, other: Self) -> Self {
        other.counts.iter().enumerate().for_each(|(bin, &rows)| self.add(bin, rows));
        Self { carried: self.carried + other.carried, ..self }
    }

    pub fn histogram(self) -> Histogram {
        let filled = (self.least..).zip(self.counts).filter(|&(_, count)| count > 0);
        let counts = filled.map(|(score, count)| (score, count.into())).collect();
        Histogram { counts } + self.carried
    }

    #[inline]
    fn add(&mut self, bin: usize, rows: u64) {
        let (count, overflowed) = self.counts[bin].overflowing_add(rows);
        self.counts[bin] = count;
        if overflowed {
            let carried = self.carried.counts.entry(self.least + bin as i64).or_default();
            *carried = Rank::from(1_u128 << 64) + &*carried;
        }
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
            |row, bin| found[row] = bin.to_i64() as u32,
        );
        let counts = &mut self.counts[..];
        for &bin in &*found {
            counts[bin as usize] += 1;
        }
    }
}

impl PairTally for Bins {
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
                self.add((base + sum) as usize, rows * run.len() as u64);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::{Bins, Rank};

    #[test]
    fn a_bin_counts_past_64_bits() {
        let full = || {
            let mut bins = Bins::new(-3, 2).unwrap();
            (0..3).for_each(|_| bins.add(1, u64::MAX));
            bins
        };
        let histogram = full().merge(full()).histogram();
        assert!(histogram.iter().eq([(-2, Rank::from(u64::MAX) * 6_u8)]));
    }
}
