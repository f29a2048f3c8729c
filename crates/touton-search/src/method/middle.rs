//! Meeting in the middle, for the counts of a linear score.
//!
//! In a split, a linear score is a sum for the left plus a sum for the right. So list the sums of
//! each side, sort both lists, and count pairs in one pass. With left sums 1, 4, 6 and right sums
//! 2, 3, 7, the rows below 8 are 1 with {2, 3}, 4 with {2, 3} and 6 with none: four of the nine.
//! The 1.3·10¹⁴ ways to deal 25 and 25 items take 2²⁶ sums in all.

use alloc::vec::Vec;

use super::columns::{Fixed, fix_job, fixed_sum};
use super::side::{Patterns, Side};
use crate::error::{Result, out_of_memory};
use crate::grid::Grid;
use crate::pool::Pool;
use crate::split::{Job, Splits};
use crate::tally::PairTally;
use crate::workers::Workers;

/// The most sums on a side, whatever the memory. Longer lists would leave threads without a job.
pub(crate) const LONGEST_SIDE: usize = 1 << 24;
/// A pool with up to this many entries in all its rows is written out. A larger one is split again.
const MOST_WRITTEN: f64 = 65_536.0;
/// The longest list that is sorted without a look at the flag that cancels.
const LONGEST_SORT: usize = 1 << 20;

/// One thread's tally and buffers.
pub(crate) struct Worker<K> {
    pub tally: K,
    fixed: Vec<Option<u8>>,
    lister: Lister,
    left: Vec<i64>,
    right: Vec<i64>,
}

impl<K: PairTally> Worker<K> {
    pub fn new(tally: K) -> Self {
        let lister = Lister::default();
        Self { tally, fixed: Vec::new(), lister, left: Vec::new(), right: Vec::new() }
    }

    pub fn work(&mut self, grid: &Grid, job: &Job, workers: &Workers) -> Result<u64> {
        debug_assert!(grid.is_linear());
        fix_job(grid, job, &mut self.fixed);
        let (left, right) = (&job.split.left, &job.split.right);
        for (pool, start, sums) in [
            (left, job.prefix.len(), &mut self.left),
            (right, grid.width - right.places, &mut self.right),
        ] {
            make_room(sums, pool.size() as usize)?;
            self.lister.list(grid, &self.fixed, start, pool, sums);
            sort(sums, workers)?;
        }
        self.tally.take_pairs(fixed_sum(grid, &self.fixed), &self.left, &self.right, workers)?;
        Ok(self.left.len() as u64 * self.right.len() as u64)
    }
}

/// Empties a list and gives it room for `len` sums, never holding two buffers at once.
fn make_room(sums: &mut Vec<i64>, len: usize) -> Result<()> {
    sums.clear();
    if sums.capacity() < len {
        *sums = Vec::new();
        sums.try_reserve_exact(len).map_err(|_| out_of_memory((len * size_of::<i64>()) as u64))?;
    }
    Ok(())
}

fn sort(sums: &mut [i64], workers: &Workers) -> Result<()> {
    workers.check()?;
    if sums.len() <= LONGEST_SORT {
        sums.sort_unstable();
        return Ok(());
    }
    let (lesser, _, greater) = sums.select_nth_unstable(sums.len() / 2);
    sort(lesser, workers)?;
    sort(greater, workers)
}

#[derive(Default)]
struct Lister {
    patterns: Patterns,
    side: Side,
}

impl Lister {
    /// Appends the sum of each row of a pool whose places start at `start`, in no set order.
    fn list(&mut self, grid: &Grid, fixed: &Fixed, start: usize, pool: &Pool, sums: &mut Vec<i64>) {
        if pool.size() * pool.places as f64 <= MOST_WRITTEN {
            self.side.fill(grid, fixed, start, pool, &mut self.patterns);
            sums.extend_from_slice(&self.side.sums);
            return;
        }
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for split in Splits::new(pool.clone()) {
            left.clear();
            right.clear();
            self.list(grid, fixed, start, &split.left, &mut left);
            self.list(
                grid,
                fixed,
                start + pool.places - split.right.places,
                &split.right,
                &mut right,
            );
            let pivot =
                split.pivot.map_or(0, |pivot| grid.single(start + split.left.places, pivot));
            for left in &left {
                sums.extend(right.iter().map(|right| left + pivot + right));
            }
        }
    }
}
