//! Vector enumeration of any score, on a whole listing or a span in lex order.
//!
//! The rows are cut into splits (see `enumeration/pool.rs`), and each thread sweeps one split at a
//! time (see `enumeration/sweep.rs`). With constraints it finds only the best rows: it enumerates the
//! unconstrained rows between the first and the last, and gives a penalty to those that break a rule.

use alloc::vec::Vec;

use crate::attempt::Method;
use crate::attempt::NANOSECOND;
use crate::enumeration::fixed_point::{FixedPoint, Violations};
use crate::enumeration::pool::Pool;
use crate::enumeration::split::{Job, jobs};
use crate::enumeration::tally::Tally;
use crate::enumeration::{self, Enumerate, Enumeration, Share, sweep};
use crate::error::Result;
use crate::lane::Lane;
use crate::problem::{Problem, Task};
use crate::rows::Selection;
use touton_order::limits::Cost;

pub(crate) const METHOD: Method = Method {
    name: "vector enumeration",
    uses_threads: true,
    cost,
    run: |problem| enumeration::run::<Pairwise>(problem, violations(problem)),
};

fn violations(problem: &Problem) -> Violations {
    if problem.rules().has_constraints() { Violations::Penalised } else { Violations::Absent }
}

/// Whether the splits of a pool are small enough to be jobs.
fn fits(pool: &Pool, share: Share) -> bool {
    let longest = share.sums_per_side().min(sweep::LONGEST_SIDE) as f64;
    sweep::has_small_tables(pool) && pool.largest_side() <= longest
}

/// The number of rows that are enumerated, or with constraints an upper bound.
fn rows_enumerated(problem: &Problem, pool: &Pool) -> f64 {
    match &problem.rows.selection {
        Selection::Between(ends) if problem.rules().has_constraints() => {
            let shared = ends.first.iter().zip(&ends.last).take_while(|(a, b)| a == b);
            shared.fold(pool.clone(), |pool, (&entry, _)| pool.after(entry)).size()
        }
        _ => problem.rows.count.to_f64(),
    }
}

fn cost(problem: &Problem) -> Option<Cost> {
    let (pool, violations) = (Pool::of(problem)?, violations(problem));
    let per_row = match problem.task {
        Task::Best { .. } if problem.bounds.pair_summands <= pool.places => 0.06,
        Task::Best { .. } => 0.2,
        _ if violations == Violations::Penalised => return None,
        Task::Compare(_) => 0.35,
        Task::Histogram => 1.2,
    };
    let (share, rows) = (Share::of(problem, violations), rows_enumerated(problem, &pool));
    let part = pool.first_part(|pool| fits(pool, share));
    let (width, side) = (pool.places as f64, part.largest_side());
    let links = FixedPoint::most_links(problem, violations);
    let per_half_row = part.places as f64 * (4.0 + 0.7 * links / width.max(1.0));
    let per_job = 5000.0 + 10.0 * links + side * per_half_row;
    let jobs = 1.0 + rows / part.rows_per_split();
    let tables = 8.0 * (links * (pool.values() as f64)).min(1e4) * pool.values() as f64;
    Some(share.cost(problem, NANOSECOND * (tables + jobs * per_job + rows * per_row)))
}

struct Pairwise;

impl Enumerate for Pairwise {
    fn tally<K: Tally>(
        run: &Enumeration,
        new_tally: impl Fn() -> Result<K> + Sync,
    ) -> Result<Vec<K>> {
        match run.score.is_narrow() {
            true => in_lanes::<i32, K>(run, new_tally),
            false => in_lanes::<i64, K>(run, new_tally),
        }
    }
}

fn in_lanes<T: Lane, K: Tally>(
    &Enumeration { problem, ref score, share }: &Enumeration,
    new_tally: impl Fn() -> Result<K> + Sync,
) -> Result<Vec<K>> {
    let (workers, kernel) = (problem.workers, problem.kernel);
    let pool = Pool::of(problem).expect("the method applies");
    // The rows that break constraints are no part of the total, so progress then goes by shares.
    let counts_rows = violations(problem) == Violations::Absent;
    let (enumerated, mut started) = (rows_enumerated(problem, &pool), 0.0);
    let report = move |job: &Job| {
        if !counts_rows {
            workers.report_share(started / enumerated);
            started += job.split.left.size() * job.split.right.size();
        }
    };
    let jobs = jobs(pool, &problem.rows.selection, |pool| fits(pool, share)).inspect(report);
    let new_worker = || new_tally().map(sweep::Worker::<K, T>::new);
    let done = workers.run_on(share.threads, jobs, new_worker, |worker, job| {
        worker.work(score, &job, kernel, workers).map(|rows| if counts_rows { rows } else { 0 })
    })?;
    Ok(done.into_iter().map(|worker| worker.tally).collect())
}
