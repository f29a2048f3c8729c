//! The methods that the planner chooses from. Each file says where its method applies, what it
//! costs, and how to run it.
//!
//! | Method | Answers | For | Work |
//! |---|---|---|---|
//! | `assignment` | The best rows | Linear scores | O(n³) a row |
//! | `held_karp` | The best rows | Linear, path, tour and ordering terms | One pass over the state graph |
//! | `count_by_sum` | Counts | The same, in whole numbers or short decimals | That, for each sum |
//! | `meet_in_middle` | Comparisons | Linear scores | Sorting the sums of half rows |
//! | `pairwise` | All | Any score | A few additions a row, a vector at a time |
//! | `batches` | All | Any score on any span | A table look-up for each summand of a row |
//!
//! The constants in their costs are nanoseconds on one core of a Zen 3. The benchmark `planner` shows
//! how well they choose.

mod assignment;
mod batches;
mod count_by_sum;
mod held_karp;
mod meet_in_middle;
mod pairwise;

use crate::problem::{Plan, Problem};

pub(crate) struct Method {
    pub name: &'static str,
    pub uses_threads: bool,
    /// It gives `None` if the method does not apply.
    pub plan: for<'a> fn(&'a Problem<'a>) -> Option<Plan<'a>>,
}

/// The methods whose estimates are the quickest to make come first.
pub(crate) const METHODS: [Method; 6] = [
    Method { name: "shortest augmenting paths", uses_threads: false, plan: assignment::plan },
    Method { name: "vector enumeration", uses_threads: true, plan: pairwise::plan },
    Method { name: "meeting in the middle", uses_threads: true, plan: meet_in_middle::plan },
    Method { name: "enumeration by batches", uses_threads: true, plan: batches::plan },
    Method { name: "Held-Karp", uses_threads: true, plan: held_karp::plan },
    Method { name: "counting by sums", uses_threads: true, plan: count_by_sum::plan },
];
