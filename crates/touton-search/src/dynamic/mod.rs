//! What the methods of dynamic programming have in common.
//!
//! They see a search as shortest paths, or counts of paths, in the state graph of `touton-constraints`.
//!
//! | Module | Holds |
//! |---|---|
//! | `structure` | Whether a score is a sum over the edges of that graph, and the parts that have a graph each |
//! | `costs` | What each edge adds to the sum |
//! | `tree` | The tree of prefixes with a bound on each, and a walk of it |
//! | `best_first` | The best rows, from a bound that is exact |
//! | `distribution`, `contingency` | Counts by sum, and a smaller graph for those of a linear score |

pub(crate) mod best_first;
pub(crate) mod contingency;
pub(crate) mod costs;
pub(crate) mod distribution;

pub(crate) mod structure;
pub(crate) mod tree;

use touton_constraints::graph::{GraphEstimate, Rules, StateGraph, StateKind};
use touton_order::OrderError;

use crate::attempt::{Attempt, Stop};
use crate::error::Fault;
use crate::lane::Lane;
use crate::problem::Problem;

/// Sums in these lanes stay below 2 to this power. That leaves room for infinity, and in the wider
/// lanes for dual variables.
pub(crate) const fn sum_bits<T: Lane>() -> u32 {
    T::BITS - if T::BITS == 32 { 5 } else { 8 }
}

/// A layer with less work than this, in edges, is not worth a second thread.
const WORTH_SHARING: f64 = 20_000.0;

/// Builds the state graph of some rules.
pub(crate) fn build_graph(
    problem: &Problem,
    rules: &Rules,
    kind: StateKind,
) -> Attempt<StateGraph> {
    let graph = StateGraph::new(rules, &GraphEstimate::new(rules, kind), problem.workers.silent());
    graph.map_err(|error| match error {
        OrderError::MemoryLimit { needed, .. } => {
            Stop::OutOfMemory(needed.to_u64().unwrap_or(u64::MAX))
        }
        OrderError::OutOfMemory { needed } => Stop::OutOfMemory(needed),
        _ => Stop::Failed(Fault::Cancelled.error()),
    })
}

/// The threads for a layer that has this much work, in edges.
pub(crate) fn threads_for(problem: &Problem, work: f64) -> usize {
    if work < WORTH_SHARING { 1 } else { problem.workers.threads() }
}

/// A stretch of the progress of a whole search.
#[derive(Clone, Copy)]
pub(crate) struct Stage<'a> {
    problem: &'a Problem<'a>,
    start: f64,
    len: f64,
}

impl<'a> Stage<'a> {
    /// Stretch `index` of `count` equal ones. Only the planner reports the very end.
    pub fn new(problem: &'a Problem<'a>, index: usize, count: usize) -> Self {
        let len = 0.999 / count as f64;
        Self { problem, start: index as f64 * len, len }
    }

    /// Its first `share`, and the rest.
    pub fn split(self, share: f64) -> [Self; 2] {
        let len = share * self.len;
        [Self { len, ..self }, Self { start: self.start + len, len: self.len - len, ..self }]
    }

    /// Reports that this share of it is done.
    pub fn report(self, share: f64) {
        self.problem.workers.report_share(self.start + share.min(1.0) * self.len);
    }
}
