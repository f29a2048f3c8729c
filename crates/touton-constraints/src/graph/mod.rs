//! The state graph, on which counting, ranking and exact searches do their dynamic programming.
//!
//! The *state* of a prefix is the sub-multiset of the elements that it has used. Prefixes with the
//! same state have the same completions. States form layers by the length of the prefix, an edge
//! adds one entry, and the rows are the paths from the first layer to the last. Here is the graph of
//! the rows of 0, 1 and 2 in which 0 comes before 1:
//!
//! ```text
//! layer 0         layer 1          layer 2           layer 3
//!
//!   {} ──0──────▶ {0} ──1────────▶ {0,1} ──2───────▶ end
//!    │             └────2───┐                         ▲
//!    └───2──────▶ {2} ──0───┴────▶ {0,2} ──1──────────┘
//! ```
//!
//! The states of each layer are numbered from 0, so a value for each state is a plain array, and a
//! layer can be computed on many threads from the next one. The first and last layers have one state
//! each. Some states may lead to no row.
//!
//! A score that depends on neighbouring entries needs a value for each state *and* last entry. So a
//! state has a *slot* for each entry that can lead to it, and an edge names the slot that it enters.
//!
//! | File | Holds |
//! |---|---|
//! | `dense.rs` | States numbered by arithmetic, for when most sub-multisets can be reached |
//! | `packed.rs`, `sparse.rs` | States found by breadth-first search, and stored |
//! | `tile.rs` | Consecutive states whose edges can be followed together |
//! | `estimate.rs` | The size of a graph before it is built, which chooses between those two |

mod dense;
mod estimate;
mod packed;
mod sparse;
mod tile;

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Range;

use dense::{Dense, DenseShape};
pub use estimate::{GraphEstimate, LayerEstimate};
pub(crate) use packed::Packed;
pub use packed::StateKind;
use sparse::Sparse;
use tile::LowTables;
pub use tile::{TILE_LEN, Tile};
use touton_order::OrderError;
use touton_order::limits::Limits;
use touton_order::rules::Automaton;
pub use touton_order::rules::{ByteSet, Draw, Edge, Remaining, Rules};

/// The states and edges of some [`Rules`].
#[derive(Debug)]
pub struct StateGraph {
    width: usize,
    storage: Storage,
}

#[derive(Debug)]
enum Storage {
    Dense(Dense, LowTables),
    Sparse(Sparse),
}

/// The graph of an automaton, which has edges but no slots, and does not know the used entries.
impl From<Arc<Automaton>> for StateGraph {
    fn from(automaton: Arc<Automaton>) -> Self {
        Self { width: automaton.layers.len(), storage: Storage::Sparse(Sparse::of(automaton)) }
    }
}

impl StateGraph {
    /// Builds the graph that an estimate was made for.
    ///
    /// # Errors
    /// If it does not fit in memory, or the caller cancels.
    pub fn new(
        rules: &Rules,
        estimate: &GraphEstimate,
        limits: Limits<'_>,
    ) -> Result<Self, OrderError> {
        let dense = |shape: &DenseShape| {
            let dense = Dense::new(rules, shape, limits.check_memory(shape.bytes() as u64)?);
            let low_tables = LowTables::new(&dense);
            Ok(Storage::Dense(dense, low_tables))
        };
        let storage = match &estimate.dense {
            Some(shape) if estimate.is_dense => dense(shape)?,
            shape => match Sparse::new(rules, estimate.kind, limits) {
                Ok(sparse) => Storage::Sparse(sparse),
                Err(error @ OrderError::Cancelled(_)) => return Err(error),
                // The estimate of the reachable states was too low.
                Err(error) => shape.as_ref().map_or(Err(error), dense)?,
            },
        };
        Ok(Self { width: rules.width, storage })
    }

    pub(crate) fn is_relative(&self) -> bool {
        matches!(&self.storage, Storage::Sparse(sparse) if sparse.automaton.is_relative)
    }

    /// The length of a row, and so the number of the last layer.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of states in a layer.
    pub fn states(&self, layer: usize) -> usize {
        match &self.storage {
            _ if layer == self.width => 1,
            Storage::Dense(dense, _) => dense.states(layer),
            Storage::Sparse(sparse) => sparse.automaton.states(layer),
        }
    }

    /// The most slots that a state of this layer has. It is at least 1.
    pub fn slots(&self, layer: usize) -> usize {
        match &self.storage {
            _ if layer == 0 || layer == self.width => 1,
            Storage::Dense(dense, _) => dense.slots(layer),
            Storage::Sparse(sparse) => sparse.layers[layer].most_slots,
        }
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> u64 {
        match &self.storage {
            Storage::Dense(dense, _) => dense.bytes,
            Storage::Sparse(sparse) => sparse.bytes,
        }
    }

    /// Calls `visit` with the edges out of a state that is not in the last layer, by rising entry. It
    /// is fastest when a cursor visits the states of a layer in order.
    #[inline(always)]
    pub fn for_each_edge(
        &self,
        cursor: &mut GraphCursor,
        layer: usize,
        state: usize,
        mut visit: impl FnMut(Edge),
    ) {
        match &self.storage {
            Storage::Dense(dense, _) => dense.for_each_edge(&mut cursor.high, layer, state, visit),
            Storage::Sparse(sparse) => {
                for &edge in sparse.edges(layer, state) {
                    visit(edge);
                }
            }
        }
    }

    /// Calls `visit` with the entry of each slot that a state has, in the order of the slots.
    #[inline(always)]
    pub fn for_each_slot(
        &self,
        cursor: &mut GraphCursor,
        layer: usize,
        state: usize,
        visit: impl FnMut(u8),
    ) {
        match &self.storage {
            Storage::Dense(dense, _) => dense.for_each_slot(&mut cursor.high, layer, state, visit),
            Storage::Sparse(sparse) => {
                sparse.slot_entries(layer, state).iter().copied().for_each(visit)
            }
        }
    }

    /// Calls `visit` with each entry of which a state has used more or fewer copies than the state
    /// that this cursor was last asked about here, and with the difference. A new cursor starts from
    /// the empty state. Neighbouring states differ little, so a sum over the used entries is cheap
    /// to keep up. With colours, the graph must be of [`StateKind::ColouredElements`].
    #[inline(always)]
    pub fn for_each_change(
        &self,
        cursor: &mut GraphCursor,
        layer: usize,
        state: usize,
        visit: impl FnMut(usize, i32),
    ) {
        match &self.storage {
            Storage::Dense(dense, _) => {
                let now = dense.halves(&mut cursor.high, layer, state);
                dense.for_each_change(core::mem::replace(&mut cursor.halves, now), now, visit)
            }
            Storage::Sparse(sparse) => sparse.for_each_change(&mut cursor.key, layer, state, visit),
        }
    }

    /// The longest tile that these states start with. They must not be in the last layer.
    #[inline(always)]
    pub fn tile<'a>(
        &'a self,
        cursor: &'a mut GraphCursor,
        layer: usize,
        states: Range<usize>,
    ) -> Tile<'a> {
        let (GraphCursor { high, edges, slots, .. }, first) = (cursor, states.start);
        match &self.storage {
            Storage::Dense(dense, tables) => {
                tables.tile(dense, dense.halves(high, layer, first), layer, states, (edges, slots))
            }
            Storage::Sparse(it) => Tile::uniform(
                first..first + 1,
                it.edges(layer, first),
                it.slot_entries(layer, first),
            ),
        }
    }

    /// For each low code that [`Tile::low_codes`] can name, the copies of each element that it uses.
    pub fn low_codes(&self) -> impl Iterator<Item = impl Iterator<Item = (usize, i32)>> {
        let dense = if let Storage::Dense(dense, _) = &self.storage { Some(dense) } else { None };
        dense.into_iter().flat_map(|it| it.lows.iter().map(|&low| it.low_copies(low as usize)))
    }
}

/// Scratch space for reading one graph.
#[derive(Clone, Debug, Default)]
pub struct GraphCursor {
    edges: Vec<Edge>,
    slots: Vec<u8>,
    /// The high half of the last dense state that was read, where the next one is looked for first.
    high: usize,
    /// The halves of the dense state that `for_each_change` last saw.
    halves: [usize; 2],
    /// The key of the sparse state that `for_each_change` last saw.
    key: Vec<u64>,
}
