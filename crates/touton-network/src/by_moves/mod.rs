//! Shortest sorts by any moves.

mod bidirectional;
mod invariants;
mod twists;

use alloc::vec::Vec;

use touton_order::limits::Limits;
use touton_pancake::{Listing, OrderError, Perm};
use touton_perm::AnyMove;

use crate::error::SortError;
use crate::graph::{CayleyGraph, MovePerms};
use crate::poller::Poller;

impl CayleyGraph {
    /// The fewest moves that sort a row, in the order to make them, or `None` if no moves can.
    ///
    /// Complexity: exponential, by a bidirectional breadth-first search that stores each row that it
    /// meets. When the moves are all the twists, the Hannenhalli–Pevzner formula takes polynomial time
    /// and stores no rows.
    ///
    /// # Errors
    /// If the row's n or k differs from the graph's, it has jumps, or the search reaches a limit.
    pub fn sort<'a>(
        &self,
        row: &Perm,
        limits: impl Into<Limits<'a>>,
    ) -> Result<Option<Vec<AnyMove>>, SortError> {
        let (limits, steps) = (self.spare(limits), self.moves().moves());
        row.check_size(self.listing().width(), self.listing().k())?;
        if self.moves().has_jumps() {
            return Err(SortError::Jumps);
        }
        if *row == Perm::identity(row.n(), row.k())? {
            return Ok(Some(Vec::new()));
        }
        let mut poller = Poller::new(limits);
        if twists::are_all(steps, row.n()) {
            return twists::sort(row, &mut poller).map(Some);
        }
        let moves = match MovePerms::of(steps, row.n(), row.k(), limits) {
            Err(OrderError::Cancelled(_)) => return Err(SortError::Stopped { lower_bound: 1 }),
            moves => moves?,
        };
        if invariants::forbid_sorting(row, &moves.forwards) {
            return Ok(None);
        }
        let path = bidirectional::search(row, &moves, limits.memory() - moves.bytes, &mut poller)?;
        Ok(path.map(|path| path.iter().map(|&step| steps[moves.places[step]].clone()).collect()))
    }
}
