//! The reachable states, found a layer at a time by breadth-first search, with their edges stored.

use alloc::vec;
use alloc::vec::Vec;

use hashbrown::HashTable;

use super::{Draw, Edge, GraphError, Remaining, Rules, StateKind};

/// Where a state's key holds the used copies of one element, or of one coloured entry.
#[derive(Clone, Copy, Debug)]
struct Field {
    word: usize,
    shift: u32,
    mask: u64,
}

impl Field {
    #[inline]
    fn read(self, key: &[u64]) -> usize {
        (key[self.word] >> self.shift & self.mask) as usize
    }
}

/// Packs the fields into words, so that none lies across two.
fn fields(rules: &Rules, kind: StateKind) -> Vec<Field> {
    let count = if kind == StateKind::Elements { rules.counts.len() } else { rules.values() };
    let (mut fields, mut word, mut shift) = (Vec::new(), 0, 0);
    for entry in 0..count {
        let copies = match rules.draw {
            Draw::WithReplacement => 0,
            Draw::AnyOrder | Draw::Rising => rules.counts[rules.element(entry)],
        };
        let bits = copies.max(1).ilog2() + 1;
        if shift + bits > u64::BITS {
            (word, shift) = (word + 1, 0);
        }
        fields.push(Field { word, shift, mask: (1 << bits) - 1 });
        shift += bits;
    }
    fields
}

fn key_words(fields: &[Field]) -> usize {
    fields.last().map_or(1, |field| field.word + 1)
}

/// The bytes that a state takes, without its edges.
pub(super) fn bytes_per_state(rules: &Rules, kind: StateKind) -> usize {
    size_of::<u64>() * key_words(&fields(rules, kind)) + 2 * size_of::<u32>()
}

/// The bytes that an edge takes: itself, and its entry in the slots of the state that it leads to.
pub(super) const BYTES_PER_EDGE: usize = size_of::<Edge>() + 1;

#[derive(Debug, Default)]
struct SparseLayer {
    /// The keys of the states, end to end.
    keys: Vec<u64>,
    /// Where each state's edges start, and then their number.
    first_edges: Vec<u32>,
    edges: Vec<Edge>,
    /// Where each state's slots start, and then their number.
    first_slots: Vec<u32>,
    /// The entry of each slot.
    slot_entries: Vec<u8>,
    most_slots: usize,
}

impl SparseLayer {
    fn bytes(&self) -> u64 {
        let starts = size_of::<u32>() * (self.first_edges.len() + self.first_slots.len());
        let edges = size_of_val(&self.edges[..]) + self.slot_entries.len();
        (size_of_val(&self.keys[..]) + starts + edges) as u64
    }

    /// Numbers the slots of this layer's states, given the edges into them.
    fn assign_slots(&mut self, states: usize, edges_in: &mut [Edge]) {
        self.first_slots = vec![0; states + 1];
        // Until the starts are summed, entry s + 1 counts the edges into state s. In a rising row,
        // or one drawn with replacement, several of those may add the same entry.
        for edge in edges_in.iter_mut() {
            let count = &mut self.first_slots[edge.to as usize + 1];
            edge.slot = *count as u8;
            *count += 1;
        }
        self.most_slots = self.first_slots.iter().fold(1, |most, &count| most.max(count as usize));
        (0..states).for_each(|state| self.first_slots[state + 1] += self.first_slots[state]);
        self.slot_entries = vec![0; edges_in.len()];
        for edge in edges_in {
            let first = self.first_slots[edge.to as usize] as usize;
            self.slot_entries[first + usize::from(edge.slot)] = edge.entry;
        }
    }
}

#[derive(Debug)]
pub(super) struct Sparse {
    fields: Vec<Field>,
    /// The words in a key.
    words: usize,
    layers: Vec<SparseLayer>,
    pub bytes: u64,
}

impl Sparse {
    pub fn new(
        rules: &Rules,
        kind: StateKind,
        max_bytes: u64,
        is_cancelled: &dyn Fn() -> bool,
    ) -> Result<Self, GraphError> {
        let fields = fields(rules, kind);
        let words = key_words(&fields);
        let mut graph = Self { fields, words, layers: Vec::new(), bytes: 0 };
        let mut layer = SparseLayer { keys: vec![0; words], ..SparseLayer::default() };
        for position in 0..rules.width {
            let next = graph.expand(rules, position, &mut layer, max_bytes, is_cancelled)?;
            graph.bytes += layer.bytes();
            graph.layers.push(core::mem::replace(&mut layer, next));
        }
        Ok(graph)
    }

    /// Finds the edges out of a layer, and returns the layer that they lead to.
    fn expand(
        &self,
        rules: &Rules,
        position: usize,
        layer: &mut SparseLayer,
        max_bytes: u64,
        is_cancelled: &dyn Fn() -> bool,
    ) -> Result<SparseLayer, GraphError> {
        let (words, is_last) = (self.words, position + 1 == rules.width);
        let (mut next, mut numbers) = (SparseLayer::default(), HashTable::<u32>::new());
        let (mut remaining, mut child) = (rules.start(), vec![0; words]);
        layer.first_edges.push(0);
        for state in 0..layer.keys.len() / words {
            let bytes = self.bytes + layer.bytes() + next.bytes() + 5 * numbers.capacity() as u64;
            let has_room = bytes <= max_bytes
                && layer.edges.len() < u32::MAX as usize - rules.values()
                && layer.edges.try_reserve(rules.values()).is_ok()
                && next.keys.try_reserve(rules.values() * words).is_ok();
            if !has_room {
                return Err(GraphError::TooLarge(bytes));
            }
            if is_cancelled() {
                return Err(GraphError::Cancelled);
            }
            let key = &layer.keys[state * words..][..words];
            self.unpack(rules, key, &mut remaining);
            for entry in rules.choices(position, &remaining).iter() {
                let mut to = 0;
                if !is_last {
                    child.copy_from_slice(key);
                    self.take(rules, &mut child, entry);
                    let key_of = |&number: &u32| &next.keys[number as usize * words..][..words];
                    let new = (next.keys.len() / words) as u32;
                    let found = numbers.entry(
                        hash(&child),
                        |it| key_of(it) == child,
                        |it| hash(key_of(it)),
                    );
                    to = *found.or_insert(new).get();
                    if to == new {
                        next.keys.extend_from_slice(&child);
                    }
                }
                layer.edges.push(Edge { to, entry: entry as u8, slot: 0 });
            }
            layer.first_edges.push(layer.edges.len() as u32);
        }
        layer.edges.shrink_to_fit();
        next.keys.shrink_to_fit();
        if !is_last {
            next.assign_slots(next.keys.len() / words, &mut layer.edges);
        }
        Ok(next)
    }

    fn unpack(&self, rules: &Rules, key: &[u64], remaining: &mut Remaining) {
        remaining.counts.copy_from_slice(&rules.counts);
        for (entry, field) in self.fields.iter().enumerate() {
            remaining.counts[rules.element(entry)] -= field.read(key);
        }
        let counts = &remaining.counts;
        remaining.elements = (0..counts.len()).filter(|&element| counts[element] > 0).collect();
    }

    /// As [`Rules::take`], on a key.
    fn take(&self, rules: &Rules, key: &mut [u64], entry: usize) {
        match rules.draw {
            Draw::WithReplacement => {}
            Draw::AnyOrder => {
                let field = self.fields[entry % self.fields.len()];
                key[field.word] += 1 << field.shift;
            }
            Draw::Rising => {
                for (field, &count) in self.fields[..=entry].iter().zip(&rules.counts) {
                    key[field.word] |= (count as u64) << field.shift;
                }
            }
        }
    }

    pub fn states(&self, layer: usize) -> usize {
        self.layers[layer].keys.len() / self.words
    }

    pub fn slots(&self, layer: usize) -> usize {
        self.layers[layer].most_slots
    }

    #[inline(always)]
    pub fn edges(&self, layer: usize, state: usize) -> &[Edge] {
        let SparseLayer { first_edges, edges, .. } = &self.layers[layer];
        &edges[first_edges[state] as usize..first_edges[state + 1] as usize]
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

/// Fibonacci hashing, with the two halves of each product folded together.
fn hash(key: &[u64]) -> u64 {
    key.iter().fold(0, |hash, &word| {
        let product = u128::from(hash ^ word) * 0x9E37_79B9_7F4A_7C15;
        product as u64 ^ (product >> 64) as u64
    })
}
