//! Vector enumeration of any score, on a whole listing or a span in lex order.
//!
//! The rows are cut into splits (see `enumeration/pool.rs`), and each thread sweeps one split at a
//! time (see `enumeration/sweep.rs`). With constraints it finds only the best rows: it enumerates the
//! unconstrained rows between the first and the last, and gives a penalty to those that break a rule.

use touton_order::limits::Cost;
use touton_order::rules::Rules;

use crate::attempt::{Attempt, Method, NANOSECOND};
use crate::enumeration::fixed_point::{FixedPoint, Violations};
use crate::enumeration::split::{Split, jobs};
use crate::enumeration::sweep::{self, Sweeper};
use crate::enumeration::{Enumeration, Share, pool};
use crate::problem::{Answer, Problem, Task};
use crate::rows::Selection;

pub(crate) const METHOD: Method =
    Method { name: "vector enumeration", uses_threads: true, cost, run };

fn violations(problem: &Problem) -> Violations {
    if problem.rules().has_constraints() { Violations::Penalised } else { Violations::Absent }
}

/// Whether the splits of a pool are small enough to be jobs.
fn fits(pool: &Rules, share: Share) -> bool {
    let longest = share.sums_per_side().min(sweep::LONGEST_SIDE) as f64;
    sweep::has_small_tables(pool) && pool::split_sizes(pool).0 <= longest
}

/// The number of rows that are enumerated, or with constraints an upper bound.
fn rows_enumerated(problem: &Problem, pool: &Rules) -> f64 {
    match &problem.rows.selection {
        Selection::Between([first, last]) if problem.rules().has_constraints() => {
            let shared = first.iter().zip(last).take_while(|(a, b)| a == b).count();
            pool::size(&pool.after(&first[..shared]))
        }
        _ => problem.rows.count.to_f64(),
    }
}

fn cost(problem: &Problem) -> Option<Cost> {
    let (pool, violations) = (pool::of(problem)?, violations(problem));
    let per_row = match problem.task {
        Task::Best { .. } if problem.bounds.totals.pair_summands <= pool.width => 0.06,
        Task::Best { .. } => 0.2,
        _ if violations == Violations::Penalised => return None,
        Task::Compare(_) => 0.35,
        Task::Histogram => 1.2,
    };
    let (share, rows) = (Share::of(problem, violations), rows_enumerated(problem, &pool));
    let part = pool::first_part(pool.clone(), |pool| fits(pool, share));
    let (width, (side, rows_per_split)) = (pool.width as f64, pool::split_sizes(&part));
    let links = FixedPoint::most_links(problem, violations);
    let per_half_row = part.width as f64 * (4.0 + 0.7 * links / width.max(1.0));
    let per_job = 5000.0 + 10.0 * links + side * per_half_row;
    let jobs = 1.0 + rows / rows_per_split;
    let tables = 8.0 * (links * (pool.values() as f64)).min(1e4) * pool.values() as f64;
    Some(share.cost(problem, NANOSECOND * (tables + jobs * per_job + rows * per_row)))
}

fn run(problem: &Problem) -> Attempt<Answer> {
    let run = Enumeration::new(problem, violations(problem));
    let pool = &pool::of(problem).expect("the method applies");
    // The rows that break constraints are no part of the total, so progress then goes by shares.
    let (enumerated, mut started) = (rows_enumerated(problem, pool), 0.0);
    let report = move |job: &Split| {
        if problem.rules().has_constraints() {
            problem.workers.report_share(started / enumerated);
            started += pool::size(&job.left) * pool::size(&job.right);
        }
    };
    let jobs = jobs(pool, &problem.rows.selection, |pool| fits(pool, run.share)).inspect(report);
    if run.score.is_narrow() {
        run.run::<Sweeper<i32>>(jobs)
    } else {
        run.run::<Sweeper<i64>>(jobs)
    }
}
