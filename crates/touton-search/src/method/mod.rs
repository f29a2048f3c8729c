//! The methods that the planner chooses from. Each file says where its method applies, what it
//! costs, and how to run it.
//!
//! | Method | Answers | For | Work |
//! |---|---|---|---|
//! | `assignment` | The best rows | Linear scores | O(n³) a row |
//! | `held_karp` | The best rows | Linear, path, tour and ordering terms | One pass over the state graph |
//! | `count_by_sum` | Counts | The same, in whole numbers or short decimals | That, for each sum |
//! | `meet_in_middle` | Counts | Linear scores | Sorting the sums of half rows |
//! | `pairwise` | All | Any score | A few additions a row, a vector at a time |
//! | `batches` | All | Any score on any span | A table look-up for each summand of a row |
//!
//! The benchmark `planner` shows how well their costs choose.

pub(crate) mod assignment;
pub(crate) mod batches;
pub(crate) mod count_by_sum;
pub(crate) mod held_karp;
pub(crate) mod meet_in_middle;
pub(crate) mod pairwise;
