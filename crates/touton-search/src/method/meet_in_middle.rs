//! Meeting in the middle, for the counts of a linear score.
//!
//! In a split, a linear score is a sum for the left plus a sum for the right. So list the sums of
//! each side, sort both lists, and count pairs in one pass. With left sums 1, 4, 6 and right sums
//! 2, 3, 7, the rows below 8 are 1 with {2, 3}, 4 with {2, 3} and 6 with none: four of the nine.
//! The 1.3·10¹⁴ ways to deal 25 and 25 items take 2²⁶ sums in all.

use alloc::vec::Vec;

use touton_order::limits::Cost;
use touton_order::rules::Rules;

use crate::attempt::{Attempt, Method, NANOSECOND};
use crate::enumeration::columns::{FixedEntries, fixed_sum};
use crate::enumeration::fixed_point::{FixedPoint, Violations};
use crate::enumeration::side::Side;
use crate::enumeration::split::{Split, jobs, splits};
use crate::enumeration::tally::Tally;
use crate::enumeration::{Enumeration, Share, Worker, pool};
use crate::error::{Result, out_of_memory};
use crate::problem::{Answer, Problem, Task};

pub(crate) const METHOD: Method =
    Method { name: "meeting in the middle", uses_threads: true, cost, run };

/// The most sums on a side, whatever the memory. Longer lists would leave threads without a job.
const LONGEST_SIDE: usize = 1 << 24;
/// A pool with up to this many entries in all its rows is written out. A larger one is split again.
const MOST_WRITTEN: f64 = 65_536.0;

/// Whether the splits of a pool are small enough to be jobs.
fn fits(pool: &Rules, share: Share) -> bool {
    pool::split_sizes(pool).0 <= share.sums_per_side().min(LONGEST_SIDE) as f64
}

fn cost(problem: &Problem) -> Option<Cost> {
    let is_linear = problem.bounds.totals.pair_summands == 0 && !problem.rules().has_constraints();
    if !is_linear || matches!(problem.task, Task::Best { .. }) {
        return None;
    }
    let share = Share::of(problem, Violations::Absent);
    let part = pool::first_part(pool::of(problem)?, |pool| fits(pool, share));
    let (side, rows_per_split) = pool::split_sizes(&part);
    let jobs = 1.0 + problem.rows.count.to_f64() / rows_per_split;
    let per_sum = 14.0 + 1.4 * f64::from((side as u64).max(1).ilog2());
    let mut per_job = 4000.0 + 2.0 * side * per_sum;
    if let Task::Histogram = problem.task {
        // A bin has 64 bits.
        problem.rows.count.to_u64()?;
        let distinct_sums = side.min(problem.bins().1 as f64 / 3.0);
        per_job += (distinct_sums * distinct_sums).min(pool::size(&part));
    }
    Some(share.cost(problem, NANOSECOND * jobs * per_job))
}

fn run(problem: &Problem) -> Attempt<Answer> {
    let run = Enumeration::new(problem, Violations::Absent);
    let pool = &pool::of(problem).expect("the method applies");
    run.run::<Halves>(jobs(pool, &problem.rows.selection, |pool| fits(pool, run.share)))
}

/// One thread's buffers.
#[derive(Default)]
struct Halves {
    side: Side,
    sums: [Vec<i64>; 2],
}

impl Worker for Halves {
    type Job = Split;

    fn work<K: Tally>(&mut self, run: &Enumeration, tally: &mut K, job: Split) -> Result<u64> {
        let (score, workers, fixed) = (&run.score, run.problem.workers, &job.fixed());
        let pools = [(job.prefix.len(), &job.left), (score.width - job.right.width, &job.right)];
        for ((start, pool), sums) in pools.into_iter().zip(&mut self.sums) {
            let len = pool::size(pool) as usize;
            // A list that grew would hold two buffers at once.
            if sums.capacity() < len {
                *sums = Vec::new();
            }
            sums.clear();
            sums.try_reserve_exact(len).map_err(|_| out_of_memory(8 * len as u64))?;
            list(&mut self.side, score, fixed, start, pool, sums);
            workers.sort_by_key(sums, &|&sum| sum)?;
        }
        let [left, right] = &self.sums;
        tally.take_pairs(fixed_sum(score, fixed), left, right, workers)?;
        Ok(left.len() as u64 * right.len() as u64)
    }
}

/// Appends the sum of each row of a pool whose places start at `start`, in no set order.
fn list(
    side: &mut Side,
    score: &FixedPoint,
    fixed: &FixedEntries,
    start: usize,
    pool: &Rules,
    sums: &mut Vec<i64>,
) {
    if pool::size(pool) * pool.width as f64 <= MOST_WRITTEN {
        side.fill(score, fixed, start, pool);
        return sums.extend_from_slice(&side.sums);
    }
    for split in splits(Vec::new(), pool.clone()) {
        let (mut left, mut right) = (Vec::new(), Vec::new());
        list(side, score, fixed, start, &split.left, &mut left);
        list(side, score, fixed, start + pool.width - split.right.width, &split.right, &mut right);
        let pivot = split.pivot.map_or(0, |pivot| score.single(start + split.left.width, pivot));
        left.iter().for_each(|left| sums.extend(right.iter().map(|right| left + pivot + right)));
    }
}
