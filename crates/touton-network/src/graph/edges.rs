//! The edges of a Cayley graph, for exporting and drawing it.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use touton_order::support::check_memory;
use touton_pancake::{OrderError, Perm, Rank};
use touton_perm::AnyMove;

use super::CayleyGraph;

/// The edges of a [`CayleyGraph`]. A move that changes nothing makes no edge, and moves that have the
/// same effect make one between them.
///
/// ```
/// use touton_network::{CayleyGraph, Perm, Rotate};
///
/// let edges = CayleyGraph::new(4, 1, [4, 3, 1].map(Rotate::new))?.edges(1 << 20)?;
/// assert!(edges.is_directed() && edges.count().to_u64() == Some(48));
/// let row = Perm::parse("1 2 3 4", 1)?;
/// assert!(edges.neighbours_out(&row)?.map(|(_, it)| it.to_string()).eq(["2 3 4 1", "2 3 1 4"]));
/// # Ok::<(), touton_network::OrderError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Edges {
    /// The same graph, with only the moves that make edges.
    graph: CayleyGraph,
    is_directed: bool,
}

impl CayleyGraph {
    /// Its edges.
    ///
    /// # Errors
    /// At once, if comparing the moves as permutations needs more than `max_bytes`.
    pub fn edges(&self, max_bytes: u64) -> Result<Edges, OrderError> {
        check_memory(self.move_perms_bytes(), max_bytes)?;
        let perms = self.move_perms()?;
        let forwards = BTreeSet::from_iter(&perms.forwards);
        let is_directed = perms.backwards.iter().any(|inverse| !forwards.contains(inverse));
        let moves: Vec<_> = perms.places.iter().map(|&place| self.moves[place].clone()).collect();
        Ok(Edges { graph: Self { n: self.n, k: self.k, moves }, is_directed })
    }
}

impl Edges {
    /// Whether some move is not undone by any one move. Otherwise each edge is undirected.
    pub fn is_directed(&self) -> bool {
        self.is_directed
    }

    /// The number of edges. An undirected edge counts once.
    pub fn count(&self) -> Rank {
        let arcs = self.graph.vertices() * self.moves().len();
        let arcs_per_edge = if self.is_directed { 1_u8 } else { 2 };
        arcs.checked_div_rem(arcs_per_edge).map(|(edges, _)| edges).unwrap_or_default()
    }

    /// The moves that make the edges, in the order in which they were given.
    pub fn moves(&self) -> &[AnyMove] {
        self.graph.moves()
    }

    /// Each of those moves, with the row that it makes of this one.
    ///
    /// # Errors
    /// If the row's n or k differs from the graph's.
    pub fn neighbours_out(
        &self,
        row: &Perm,
    ) -> Result<impl Iterator<Item = (&AnyMove, Perm)>, OrderError> {
        row.check_size(self.graph.n, self.graph.k)?;
        Ok(self.moves().iter().map(move |step| {
            let mut neighbour = row.clone();
            step.apply(&mut neighbour).expect("the graph's moves fit its rows");
            (step, neighbour)
        }))
    }
}
