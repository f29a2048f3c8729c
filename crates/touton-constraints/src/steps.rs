//! What the engine asks of a layered graph. A family gives it, and so do a set of rules and a table.

use core::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;
use touton_order::Rank;
use touton_order::listing::AutoTraits;
use touton_order::rules::ByteSet;

/// A map that hashes as the engine does: quickly, and alike in every run.
pub type HashMap<K, V> = hashbrown::HashMap<K, V, FxBuildHasher>;

#[inline]
pub(crate) fn hash_of(value: &impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub width: usize,
    pub values: usize,
    /// Whether an edge names its entry by the number of unused values below it.
    pub is_relative: bool,
}

impl Shape {
    /// What an edge calls a value, when these are the values that have been used.
    #[inline]
    pub fn entry_for(self, used: &ByteSet, value: usize) -> Option<usize> {
        match self.is_relative {
            _ if value >= self.values => None,
            true => (!used.contains(value)).then(|| value - used.count_below(value)),
            false => Some(value),
        }
    }
}

pub(crate) trait Steps: AutoTraits {
    type Node: Clone + Eq + Hash + AutoTraits;

    fn shape(&self) -> Shape;

    fn root(&self) -> Self::Node;

    /// Visits the edges out of a state by rising entry, until `visit` gives something.
    fn find_edge<T>(
        &self,
        state: &Self::Node,
        position: usize,
        visit: impl FnMut(usize, Self::Node) -> Option<T>,
    ) -> Option<T>;

    fn follow(&self, state: &Self::Node, position: usize, entry: usize) -> Option<Self::Node> {
        self.find_edge(state, position, |it, to| (it == entry).then_some(to))
    }

    /// The bytes that a state holds on the heap.
    fn spilled_bytes(_state: &Self::Node) -> usize {
        0
    }
}

pub(crate) trait Counted: Steps {
    /// The number of paths to the last layer, from a state of this one.
    fn paths_from(&self, state: &Self::Node, layer: usize) -> Rank;
}
