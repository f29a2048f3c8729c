//! Vector enumeration of any score, on a whole listing or a span in lex order.
//!
//! The rows are cut into splits (see `enumeration/split.rs`), and each thread sweeps one split at a
//! time (see `enumeration/sweep.rs`). With constraints it finds only the best rows: it enumerates the
//! unconstrained rows between the first and the last, and gives a penalty to those that break a rule.

use touton_order::rules::Rules;

use crate::enumeration::Enumeration;
use crate::enumeration::split::{self, Split, size, split_sizes};
use crate::enumeration::sweep::Sweeper;
use crate::problem::{Plan, Problem};
use crate::results::Question;
use crate::rows::Selection;

/// The most rows on a side: 7!. A job then takes a few hundredths of a second at most.
const LONGEST_SIDE: f64 = 5040.0;
/// The most pairs of a place and an entry in a part. The cross terms grow as its square.
const MOST_CELLS: usize = 1024;

pub(super) fn plan<'a>(problem: &'a Problem) -> Option<Plan<'a>> {
    let (rules, is_penalised) =
        (split::unconstrained(problem.rows)?, problem.rules().has_constraints());
    let per_row = match problem.bounds.question {
        Question::Compare => (!is_penalised).then_some(0.35)?,
        Question::Histogram => (!is_penalised).then_some(1.2)?,
        _ if problem.bounds.totals.pair_summands <= rules.width => 0.06,
        _ => 0.2,
    };
    let rows = match &problem.rows.selection {
        Selection::Between([first, last]) if is_penalised => {
            size(&rules.after(&first[..first.iter().zip(last).take_while(|(a, b)| a == b).count()]))
        }
        _ => problem.rows.count.to_f64(),
    };
    let all @ Enumeration { links, .. } = Enumeration::new(problem, is_penalised);
    let fits = move |part: &Rules| {
        part.width * split::stock(part).len() * part.colours <= MOST_CELLS
            && split_sizes(part).0 <= all.longest_side.min(LONGEST_SIDE)
    };
    let (part, values) = (split::typical_part(rules.clone(), fits), rules.values() as f64);
    let (side, rows_per_split) = split_sizes(&part);
    let per_half_row = part.width as f64 * (4.0 + 0.7 * links / rules.width.max(1) as f64);
    let per_job = 5000.0 + 10.0 * links + side * per_half_row;
    let tables = 8.0 * (links * values).min(1e4) * values;
    let nanoseconds = tables + (1.0 + rows / rows_per_split) * per_job + rows * per_row;
    Some(all.plan(nanoseconds, move |score| {
        // The rows that break constraints are no part of the total, so progress then goes by shares.
        let mut started = 0.0;
        let report = move |Split { sides: [left, right], .. }: &Split| {
            problem.workers.report_share(if is_penalised { started / rows } else { 0.0 });
            started += size(&left.1) * size(&right.1);
        };
        let jobs = split::jobs(&rules, &problem.rows.selection, fits).inspect(report);
        all.run(score, jobs, |(narrow, wide): &mut (Sweeper<i32>, Sweeper<i64>), tally, job| {
            let rows = match score.is_narrow {
                true => narrow.work(score, tally, &job)?,
                false => wide.work(score, tally, &job)?,
            };
            Ok(if is_penalised { 0 } else { rows })
        })
    }))
}
