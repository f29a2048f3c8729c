//! The numbers of edges and components. A Cayley graph need not be stored to find them.

use touton_order::limits::Limits;
use touton_order::{Listing, OrderError, Rank};

use crate::graph::{Graph, MovePerms};

/// The edges of a [`Graph`], which [`neighbours`](Graph::neighbours) lists. A move that changes nothing
/// makes no edge, and moves that have the same effect make one between them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edges {
    /// Their number. An undirected edge counts once.
    pub count: Rank,
    /// Whether some move is not undone by any one move. Otherwise each edge is undirected.
    pub is_directed: bool,
}

impl<L: Listing> Graph<L> {
    /// Counts its edges.
    ///
    /// # Errors
    /// If the graph does not fit in memory, or the caller has cancelled. Of a Cayley graph, only the
    /// moves need to fit.
    pub fn edges<'a>(&self, limits: impl Into<Limits<'a>>) -> Result<Edges, OrderError> {
        let (arcs, is_directed) = if self.is_cayley() {
            let (n, k) = (self.listing().width(), self.listing().k());
            let perms = MovePerms::of(self.moves().moves(), n, k, self.spare(limits))?;
            (self.vertices() * perms.forwards.len(), perms.is_directed)
        } else {
            let arcs = self.arcs(self.spare(limits), 1)?;
            (arcs.all().count().into(), arcs.is_directed())
        };
        Ok(Edges { count: if is_directed { arcs } else { arcs / 2_u8 }, is_directed })
    }

    /// Counts its components, with directions ignored.
    ///
    /// # Errors
    /// If the graph does not fit in memory, or the caller has cancelled. A Cayley graph needs as much
    /// as for [`distances`](Self::distances), because its components all have one size.
    pub fn components<'a>(&self, limits: impl Into<Limits<'a>>) -> Result<Rank, OrderError> {
        Ok(match self.is_cayley() {
            true => self.vertices() / self.distances(limits)?.sum::<u64>(),
            false => self.arcs(self.spare(limits), 1)?.shape().components.into(),
        })
    }
}
