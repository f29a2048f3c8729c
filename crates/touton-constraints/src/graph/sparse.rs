//! The reachable states of some rules, with their edges and slots stored.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use touton_order::OrderError;
use touton_order::limits::Limits;
use touton_order::rules::{Automaton, ByteSet, Edge, Rules};

use super::packed::{Field, Packed, StateKind};
use crate::explore::expand;
use crate::steps::Steps;

/// The bytes that an edge takes: itself, and its entry in the slots of the state that it leads to.
pub(super) const BYTES_PER_EDGE: usize = size_of::<Edge>() + 1;

#[derive(Debug, Default)]
pub(super) struct SparseLayer {
    /// The keys of the states, end to end.
    keys: Vec<u64>,
    /// Where each state's slots start, and then their number.
    first_slots: Vec<u32>,
    /// The entry of each slot.
    slot_entries: Vec<u8>,
    pub most_slots: usize,
}

impl SparseLayer {
    fn bytes(&self) -> u64 {
        let slots = size_of_val(&self.first_slots[..]) + self.slot_entries.len();
        (size_of_val(&self.keys[..]) + slots) as u64
    }

    /// Gives each of this layer's states a slot for each entry that leads to it.
    fn assign_slots(&mut self, states: usize, edges_in: &mut [Edge]) {
        let mut entries = vec![ByteSet::EMPTY; states];
        edges_in.iter().for_each(|edge| entries[edge.to as usize].insert(edge.entry.into()));
        for edge in edges_in {
            edge.slot = entries[edge.to as usize].count_below(edge.entry.into()) as u8;
        }
        self.first_slots = vec![0];
        for set in &entries {
            self.slot_entries.extend(set.iter().map(|entry| entry as u8));
            self.first_slots.push(self.slot_entries.len() as u32);
        }
        self.most_slots = entries.iter().fold(1, |most, set| most.max(set.len()));
    }
}

#[derive(Debug)]
pub(super) struct Sparse {
    pub automaton: Arc<Automaton>,
    fields: Vec<Field>,
    /// The words in a key.
    words: usize,
    pub layers: Vec<SparseLayer>,
    pub bytes: u64,
}

impl Sparse {
    pub fn new(rules: &Rules, kind: StateKind, limits: Limits<'_>) -> Result<Self, OrderError> {
        let (packed, workers) = (Packed::new(rules, kind), limits.workers(rules.width));
        let (mut automaton, mut layers, mut bytes) = (Automaton::default(), Vec::new(), 0);
        let mut states = vec![packed.root()];
        for position in 0..rules.width {
            let keys = states.iter().flatten().copied().collect();
            let mut layer = SparseLayer { keys, ..SparseLayer::default() };
            if let Some(before) = automaton.layers.last_mut() {
                layer.assign_slots(states.len(), &mut before.edges);
            }
            bytes += layer.bytes();
            automaton.layers.push(expand(&packed, position, &mut states, &workers, bytes)?);
            bytes += automaton.layers[position].bytes();
            layers.push(layer);
        }
        let Packed { fields, words, .. } = packed;
        Ok(Self { automaton: Arc::new(automaton), fields, words, layers, bytes })
    }

    pub fn of(automaton: Arc<Automaton>) -> Self {
        let layers = automaton.layers.iter().map(|_| SparseLayer::default()).collect();
        Self { bytes: automaton.bytes(), automaton, fields: Vec::new(), words: 0, layers }
    }

    #[inline(always)]
    pub fn edges(&self, layer: usize, state: usize) -> &[Edge] {
        self.automaton.layers[layer].edges_of(state)
    }

    #[inline(always)]
    pub fn slot_entries(&self, layer: usize, state: usize) -> &[u8] {
        let SparseLayer { first_slots, slot_entries, .. } = &self.layers[layer];
        match first_slots.get(state..state + 2) {
            Some(&[first, end]) => &slot_entries[first as usize..end as usize],
            _ => &[],
        }
    }

    pub fn for_each_change(
        &self,
        before: &mut Vec<u64>,
        layer: usize,
        state: usize,
        mut visit: impl FnMut(usize, i32),
    ) {
        let key = &self.layers[layer].keys[state * self.words..][..self.words];
        before.resize(self.words, 0);
        for (entry, field) in self.fields.iter().enumerate() {
            let change = field.read(key) as i32 - field.read(before) as i32;
            if change != 0 {
                visit(entry, change);
            }
        }
        before.copy_from_slice(key);
    }
}
