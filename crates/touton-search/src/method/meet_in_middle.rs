//! Meeting in the middle, for comparing a linear score with a value.
//!
//! In a split, a linear score is a sum for the left plus a sum for the right. So list the sums of
//! each side, sort both lists, and count pairs in one pass. With left sums 1, 4, 6 and right sums
//! 2, 3, 7, the rows below 8 are 1 with {2, 3}, 4 with {2, 3} and 6 with none: four of the nine.
//! The 1.3·10¹⁴ ways to deal 25 and 25 items take 2²⁶ sums in all.

use alloc::vec::Vec;

use touton_order::OrderError;
use touton_order::rules::Rules;

use crate::enumeration::Enumeration;
use crate::enumeration::fixed_point::FixedPoint;
use crate::enumeration::side::Side;
use crate::enumeration::split::{self, Half, Split, size, split_sizes};
use crate::enumeration::tally::Tally;
use crate::problem::{Plan, Problem};
use crate::results::Question;

/// The most sums on a side, whatever the memory. Longer lists would leave threads without a job.
const LONGEST_SIDE: f64 = (1 << 24) as f64;
/// A side with up to this many entries in all its rows is written out. A larger one is split again.
const MOST_WRITTEN: f64 = 65_536.0;

pub(super) fn plan<'a>(problem: &'a Problem) -> Option<Plan<'a>> {
    let is_linear = problem.bounds.totals.pair_summands == 0 && !problem.rules().has_constraints();
    let applies = is_linear && problem.bounds.question == Question::Compare;
    let (rules, all) =
        (split::unconstrained(applies.then_some(problem.rows)?)?, Enumeration::new(problem, false));
    let fits = move |part: &Rules| split_sizes(part).0 <= all.longest_side.min(LONGEST_SIDE);
    let (side, rows_per_split) = split_sizes(&split::typical_part(rules.clone(), fits));
    let per_job = 4000.0 + 2.0 * side * (14.0 + 1.4 * f64::from((side as u64).max(1).ilog2()));
    Some(all.plan((1.0 + problem.rows.count.to_f64() / rows_per_split) * per_job, move |score| {
        let jobs = split::jobs(&rules, &problem.rows.selection, fits);
        all.run(score, jobs, |buffer: &mut Side, tally, job: Split| {
            let mut lists = [Vec::new(), Vec::new()];
            for (side, sums) in job.sides.iter().zip(&mut lists) {
                let len = size(&side.1) as usize;
                let refused = OrderError::OutOfMemory { needed: 8 * len as u64 };
                sums.try_reserve_exact(len).or(Err(refused))?;
                list(score, buffer, side, sums);
                problem.workers.sort_by_key(sums, &|&sum| sum)?;
            }
            let Tally::Comparison(comparison) = tally else { unreachable!("the method applies") };
            Ok(comparison.take_pairs(score.fixed_sum(&job.fixed), &lists[0], &lists[1]))
        })
    }))
}

/// Appends the sum of each row of a side, in no set order.
fn list(score: &FixedPoint, buffer: &mut Side, side @ (start, rules): &Half, sums: &mut Vec<i64>) {
    if size(rules) * rules.width as f64 <= MOST_WRITTEN {
        buffer.fill(score, &[], side);
        return sums.extend_from_slice(&buffer.sums);
    }
    for Split { fixed, sides } in split::splits(Vec::new(), rules.clone()) {
        let [left, right] = sides.map(|(offset, rules)| {
            let mut sums = Vec::new();
            list(score, buffer, &(start + offset, rules), &mut sums);
            sums
        });
        let pivot =
            (*start..).zip(fixed).find_map(|(at, it)| Some(score.single(at, it?))).unwrap_or(0);
        left.iter().for_each(|left| sums.extend(right.iter().map(|right| left + pivot + right)));
    }
}
