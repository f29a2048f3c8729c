use alloc::vec::Vec;

/// A step from a state to one in the next layer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Edge {
    /// The state that it leads to.
    pub to: u32,
    /// The entry that it adds.
    pub entry: u8,
    /// Which of the entries that can lead to that state it is, in a graph that numbers those.
    pub slot: u8,
}

/// A layered graph whose paths spell some rows. The states of each layer are numbered from 0, and
/// the first and last layers have one each. Some states may lead to no row.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Automaton {
    /// Whether an edge names its entry by the number of unused values below it.
    pub is_relative: bool,
    /// The edges out of each layer but the last.
    pub layers: Vec<Layer>,
}

/// The edges out of the states of one layer.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Layer {
    /// Where each state's edges end.
    pub ends: Vec<u32>,
    /// The edges, by state and then by rising entry.
    pub edges: Vec<Edge>,
}

impl Layer {
    /// The number of states.
    pub fn states(&self) -> usize {
        self.ends.len()
    }

    /// The edges out of a state.
    #[inline(always)]
    pub fn edges_of(&self, state: usize) -> &[Edge] {
        let start = state.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.edges[start as usize..self.ends[state] as usize]
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> u64 {
        (size_of_val(&self.ends[..]) + size_of_val(&self.edges[..])) as u64
    }
}

impl Automaton {
    /// The number of states in a layer.
    pub fn states(&self, layer: usize) -> usize {
        self.layers.get(layer).map_or(1, Layer::states)
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> u64 {
        self.layers.iter().map(Layer::bytes).sum()
    }
}
