//! Hamilton paths and cycles: a quick proof that there is none, or else a search.

mod search;

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use touton_order::limits::Limits;
use touton_order::support::counted;
use touton_order::{Listing, OrderError};

use self::search::{Ending, Search};
use crate::arcs::{Arcs, Shape};
use crate::graph::Graph;

/// What [`Graph::hamilton`] found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hamilton {
    /// The ranks of the rows on the longest path found. With an obstruction there are none.
    pub ranks: Vec<u32>,
    /// Whether the path holds every row.
    pub is_complete: bool,
    /// Whether it is complete, and a move leads from its last row to its first.
    pub is_cyclic: bool,
    /// Why there can be no such path or cycle.
    pub obstruction: Option<Obstruction>,
    /// Whether the search was stopped before it had an answer, which proves nothing.
    pub gave_up: bool,
}

/// A proof that a graph has no Hamilton path, or no Hamilton cycle. All but the last ignore the
/// directions of the edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Obstruction {
    /// It has this many components.
    #[error("the graph is not connected: it has {0} components")]
    Disconnected(usize),
    /// This many rows could only be ends of the path.
    #[error("the graph has {} with only one neighbour", counted(*.0, "row", "rows"))]
    Leaves(usize),
    /// A path alternates between the two sides, whose sizes differ by this much.
    #[error("the graph is bipartite, and its sides differ by {0}")]
    Unbalanced(usize),
    /// Backtracking ran to its end.
    #[error("an exhaustive search ruled out every path")]
    Exhausted,
}

impl<L: Listing> Graph<L> {
    /// Searches for a Hamilton path, or a cycle, until it finds one, proves that there is none, or is
    /// cancelled. So give it a [`time_limit`](Limits::time_limit). One seed always gives the same
    /// path, if it finishes. A lone row needs no move to count as a cycle.
    ///
    /// Complexity: it stores the graph, in 64 bytes for each row and 4 for each move from a row.
    ///
    /// # Errors
    /// If that does not fit in memory.
    pub fn hamilton<'a>(
        &self,
        cycle: bool,
        seed: u64,
        limits: impl Into<Limits<'a>>,
    ) -> Result<Hamilton, OrderError> {
        let limits = self.spare(limits);
        match self.arcs(limits, 2) {
            Ok(arcs) => Ok(solve(&arcs, cycle, seed, limits)),
            Err(OrderError::Cancelled(_)) => Ok(Hamilton { gave_up: true, ..Hamilton::default() }),
            Err(error) => Err(error),
        }
    }
}

fn solve(arcs: &Arcs, cycle: bool, seed: u64, limits: Limits<'_>) -> Hamilton {
    let Shape { components, leaves, imbalance } = arcs.shape();
    let ends = if cycle && arcs.len() > 2 { 0 } else { 2 };
    let mut search = Search::new(arcs, cycle, seed, limits);
    let obstruction = match imbalance {
        _ if components > 1 => Obstruction::Disconnected(components),
        _ if leaves.len() > ends => Obstruction::Leaves(leaves.len()),
        Some(difference) if difference > ends / 2 => Obstruction::Unbalanced(difference),
        _ if arcs.len() < 2 => return checked(arcs, false, Vec::from_iter(0..arcs.len() as u32)),
        _ if search.run(&leaves) == Ending::Exhausted => Obstruction::Exhausted,
        _ => return checked(arcs, cycle, search.longest),
    };
    Hamilton { obstruction: Some(obstruction), ..Hamilton::default() }
}

/// Judges a path by the graph alone, so that nothing rests on the search.
fn checked(arcs: &Arcs, cycle: bool, ranks: Vec<u32>) -> Hamilton {
    let mut is_seen = vec![false; arcs.len()];
    let is_distinct = ranks.iter().all(|&rank| !mem::replace(&mut is_seen[rank as usize], true));
    assert!(is_distinct && ranks.is_sorted_by(|&from, &to| arcs.has(from, to)), "it is no path");
    let is_complete = ranks.len() == arcs.len();
    let closes = matches!(ranks[..], [first, .., last] if arcs.has(last, first));
    let (is_cyclic, gave_up) = (is_complete && closes, !is_complete || (cycle && !closes));
    Hamilton { ranks, is_complete, is_cyclic, obstruction: None, gave_up }
}
