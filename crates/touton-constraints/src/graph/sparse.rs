//! The reachable states of some rules, with their edges and slots stored.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use smallvec::{SmallVec, smallvec};
use touton_order::OrderError;
use touton_order::limits::Limits;
use touton_order::rules::{Automaton, Node};

use super::{ByteSet, Draw, Edge, Remaining, Rules, StateKind};
use crate::family::{Family, explore};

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

/// Rules as a family, whose states are keys: the used copies, packed into words so that no count
/// lies across two, and then the state of the rules' automaton in a word of its own.
pub(crate) struct Packed {
    rules: Rules,
    fields: Vec<Field>,
    words: usize,
}

impl Packed {
    pub fn new(rules: &Rules, kind: StateKind) -> Self {
        let count = match kind {
            StateKind::Elements if rules.draw == Draw::WithReplacement => 0,
            StateKind::Elements => rules.counts.len(),
            StateKind::ColouredElements => rules.values(),
        };
        let (mut fields, mut word, mut shift) = (Vec::new(), 0, 0);
        for entry in 0..count {
            let bits = rules.counts[rules.element(entry)].clamp(1, rules.width + 1).ilog2() + 1;
            if shift + bits > u64::BITS {
                (word, shift) = (word + 1, 0);
            }
            fields.push(Field { word, shift, mask: (1 << bits) - 1 });
            shift += bits;
        }
        Self { rules: rules.clone(), fields, words: word + 1 + usize::from(rules.has_automaton()) }
    }

    /// The bytes that a stored state takes, without its edges.
    pub(super) fn bytes_per_state(&self) -> usize {
        size_of::<u64>() * self.words + 2 * size_of::<u32>()
    }

    fn unpack(&self, key: &[u64], position: usize) -> Remaining {
        let mut counts = self.rules.counts.clone();
        for (entry, field) in self.fields.iter().enumerate() {
            counts[self.rules.element(entry)] -= field.read(key);
        }
        let layer = self.rules.automaton().map_or(0, |(_, root)| root.layer) + position;
        Remaining::new(counts, Node { layer, state: key[self.words - 1] as u32 })
    }

    /// As [`Rules::take`], on the counts of a key.
    fn take(&self, key: &mut [u64], entry: usize) {
        if self.rules.draw == Draw::Rising {
            for (field, &count) in self.fields[..=entry].iter().zip(&self.rules.counts) {
                key[field.word] |= (count as u64) << field.shift;
            }
        } else if let Some(at) = entry.checked_rem(self.fields.len()) {
            key[self.fields[at].word] += 1 << self.fields[at].shift;
        }
    }
}

impl Family for Packed {
    type State = SmallVec<[u64; 2]>;

    fn width(&self) -> usize {
        self.rules.width
    }

    fn value_count(&self) -> usize {
        self.rules.values()
    }

    fn start(&self) -> Self::State {
        let mut key = smallvec![0; self.words];
        key[self.words - 1] = self.rules.automaton().map_or(0, |(_, root)| root.state.into());
        key
    }

    fn step(&self, key: &Self::State, position: usize, entry: usize) -> Option<Self::State> {
        self.find_step(key, position, |it, to| (it == entry).then_some(to))
    }

    fn find_step<T>(
        &self,
        key: &Self::State,
        position: usize,
        mut visit: impl FnMut(usize, Self::State) -> Option<T>,
    ) -> Option<T> {
        let remaining = self.unpack(key, position);
        let mut edges = self.rules.edges(&remaining).into_iter().flatten();
        self.rules.choices(position, &remaining).iter().find_map(|entry| {
            let mut child = SmallVec::from_slice(key);
            self.take(&mut child, entry);
            if let Some(edge) = edges.find(|edge| usize::from(edge.entry) == entry) {
                child[self.words - 1] = edge.to.into();
            }
            visit(entry, child)
        })
    }

    fn heap_bytes(key: &Self::State) -> usize {
        if key.spilled() { size_of_val(&key[..]) } else { 0 }
    }
}

/// The bytes that an edge takes: itself, and its entry in the slots of the state that it leads to.
pub(super) const BYTES_PER_EDGE: usize = size_of::<Edge>() + 1;

#[derive(Debug, Default)]
struct SparseLayer {
    /// The keys of the states, end to end.
    keys: Vec<u64>,
    /// Where each state's slots start, and then their number.
    first_slots: Vec<u32>,
    /// The entry of each slot.
    slot_entries: Vec<u8>,
    most_slots: usize,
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
    layers: Vec<SparseLayer>,
    pub bytes: u64,
}

impl Sparse {
    pub fn new(rules: &Rules, kind: StateKind, limits: Limits<'_>) -> Result<Self, OrderError> {
        let (family, mut layers) = (Packed::new(rules, kind), Vec::new());
        let mut automaton = explore(&family, limits, |states| {
            let keys = states.iter().flatten().copied().collect();
            layers.push(SparseLayer { keys, ..SparseLayer::default() });
            (states.len() * family.bytes_per_state()) as u64
        })?;
        for (layer, slots) in layers.iter_mut().enumerate().skip(1) {
            limits.check()?;
            slots.assign_slots(automaton.states(layer), &mut automaton.layers[layer - 1].edges);
        }
        let bytes = automaton.bytes() + layers.iter().map(SparseLayer::bytes).sum::<u64>();
        let Packed { fields, words, .. } = family;
        Ok(Self { automaton: Arc::new(automaton), fields, words, layers, bytes })
    }

    pub fn of(automaton: Arc<Automaton>) -> Self {
        let layers = automaton.layers.iter().map(|_| SparseLayer::default()).collect();
        Self { bytes: automaton.bytes(), automaton, fields: Vec::new(), words: 0, layers }
    }

    pub fn states(&self, layer: usize) -> usize {
        self.automaton.states(layer)
    }

    pub fn slots(&self, layer: usize) -> usize {
        self.layers[layer].most_slots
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
