//! Meeting in the middle, for the counts of a linear score.
//!
//! In a split, a linear score is a sum for the left plus a sum for the right. So list the sums of
//! each side, sort both lists, and count pairs in one pass. With left sums 1, 4, 6 and right sums
//! 2, 3, 7, the rows below 8 are 1 with {2, 3}, 4 with {2, 3} and 6 with none: four of the nine.
//! The 1.3·10¹⁴ ways to deal 25 and 25 items take 2²⁶ sums in all.

use alloc::vec::Vec;

use crate::attempt::Method;
use crate::attempt::NANOSECOND;
use crate::enumeration::columns::{FixedEntries, fix_job, fixed_sum};
use crate::enumeration::fixed_point::{FixedPoint, Violations};
use crate::enumeration::pool::Pool;
use crate::enumeration::side::{ShapeCache, Side};
use crate::enumeration::split::{Job, Splits, jobs};
use crate::enumeration::tally::{PairTally, Tally};
use crate::enumeration::{self, Enumerate, Enumeration, Share};
use crate::error::{Result, out_of_memory};
use crate::problem::{Problem, Task};
use touton_order::limits::Cost;
use touton_order::limits::Workers;

pub(crate) const METHOD: Method = Method {
    name: "meeting in the middle",
    uses_threads: true,
    cost,
    run: |problem| enumeration::run::<MeetInMiddle>(problem, Violations::Absent),
};

/// The most sums on a side, whatever the memory. Longer lists would leave threads without a job.
const LONGEST_SIDE: usize = 1 << 24;
/// A pool with up to this many entries in all its rows is written out. A larger one is split again.
const MOST_WRITTEN: f64 = 65_536.0;

/// Whether the splits of a pool are small enough to be jobs.
fn fits(pool: &Pool, share: Share) -> bool {
    pool.largest_side() <= share.sums_per_side().min(LONGEST_SIDE) as f64
}

fn cost(problem: &Problem) -> Option<Cost> {
    let is_linear = problem.bounds.pair_summands == 0 && !problem.rules().has_constraints();
    if !is_linear || matches!(problem.task, Task::Best { .. }) {
        return None;
    }
    let share = Share::of(problem, Violations::Absent);
    let part = Pool::of(problem)?.first_part(|pool| fits(pool, share));
    let (rows, side) = (problem.rows.count.to_f64(), part.largest_side());
    let jobs = 1.0 + rows / part.rows_per_split();
    let per_sum = 14.0 + 1.4 * f64::from((side as u64).max(1).ilog2());
    let mut per_job = 4000.0 + 2.0 * side * per_sum;
    if let Task::Histogram = problem.task {
        let distinct_sums = side.min(problem.bins().1 as f64 / 3.0);
        per_job += (distinct_sums * distinct_sums).min(part.size());
    }
    Some(share.cost(problem, NANOSECOND * jobs * per_job))
}

struct MeetInMiddle;

impl Enumerate for MeetInMiddle {
    fn tally<K: Tally>(_: &Enumeration, _: impl Fn() -> Result<K> + Sync) -> Result<Vec<K>> {
        unreachable!("the method applies only to counts")
    }

    fn count<K: PairTally>(
        run: &Enumeration,
        new_tally: impl Fn() -> Result<K> + Sync,
    ) -> Result<Vec<K>> {
        let &Enumeration { problem, ref score, share } = run;
        let (workers, pool) = (problem.workers, Pool::of(problem).expect("the method applies"));
        let jobs = jobs(pool, &problem.rows.selection, |pool| fits(pool, share));
        let new_worker = || new_tally().map(Worker::new);
        let work = |worker: &mut Worker<K>, job| worker.work(score, &job, workers);
        let done = workers.run_on(share.threads, jobs, new_worker, work)?;
        Ok(done.into_iter().map(|worker| worker.tally).collect())
    }
}

/// One thread's tally and buffers.
struct Worker<K> {
    tally: K,
    fixed: Vec<Option<u8>>,
    lister: Lister,
    left: Vec<i64>,
    right: Vec<i64>,
}

impl<K: PairTally> Worker<K> {
    fn new(tally: K) -> Self {
        let lister = Lister::default();
        Self { tally, fixed: Vec::new(), lister, left: Vec::new(), right: Vec::new() }
    }

    fn work(&mut self, score: &FixedPoint, job: &Job, workers: &Workers) -> Result<u64> {
        fix_job(score, job, &mut self.fixed);
        let (left, right) = (&job.split.left, &job.split.right);
        for (pool, start, sums) in [
            (left, job.prefix.len(), &mut self.left),
            (right, score.width - right.places, &mut self.right),
        ] {
            make_room(sums, pool.size() as usize)?;
            self.lister.list(score, &self.fixed, start, pool, sums);
            workers.sort_by_key(sums, &|&sum| sum)?;
        }
        self.tally.take_pairs(fixed_sum(score, &self.fixed), &self.left, &self.right, workers)?;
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

#[derive(Default)]
struct Lister {
    shapes: ShapeCache,
    side: Side,
}

impl Lister {
    /// Appends the sum of each row of a pool whose places start at `start`, in no set order.
    fn list(
        &mut self,
        score: &FixedPoint,
        fixed: &FixedEntries,
        start: usize,
        pool: &Pool,
        sums: &mut Vec<i64>,
    ) {
        if pool.size() * pool.places as f64 <= MOST_WRITTEN {
            self.side.fill(score, fixed, start, pool, &mut self.shapes);
            sums.extend_from_slice(&self.side.sums);
            return;
        }
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for split in Splits::new(pool.clone()) {
            left.clear();
            right.clear();
            self.list(score, fixed, start, &split.left, &mut left);
            self.list(
                score,
                fixed,
                start + pool.places - split.right.places,
                &split.right,
                &mut right,
            );
            let pivot =
                split.pivot.map_or(0, |pivot| score.single(start + split.left.places, pivot));
            for left in &left {
                sums.extend(right.iter().map(|right| left + pivot + right));
            }
        }
    }
}
