//! The states of some rules, as keys that can be hashed.

use alloc::vec::Vec;

use smallvec::{SmallVec, smallvec};
use touton_order::rules::{Draw, Node, Remaining, Rules};

use crate::steps::{Shape, Steps};

/// What tells two states apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StateKind {
    /// The elements that were used.
    Elements,
    /// The entries that were used: with their colours, and even if they are drawn with replacement.
    ColouredElements,
}

/// Where a state's key holds the used copies of one element, or of one coloured entry.
#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    word: usize,
    shift: u32,
    mask: u64,
}

impl Field {
    #[inline]
    pub fn read(self, key: &[u64]) -> usize {
        (key[self.word] >> self.shift & self.mask) as usize
    }
}

/// Rules as a graph, whose states are keys: the used copies, packed into words so that no count
/// lies across two, and then the state of the rules' automaton in a word of its own.
pub(crate) struct Packed {
    rules: Rules,
    pub(super) fields: Vec<Field>,
    pub(super) words: usize,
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

impl Steps for Packed {
    type Node = SmallVec<[u64; 2]>;

    fn shape(&self) -> Shape {
        Shape { width: self.rules.width, values: self.rules.values(), is_relative: false }
    }

    fn root(&self) -> Self::Node {
        let mut key = smallvec![0; self.words];
        key[self.words - 1] = self.rules.automaton().map_or(0, |(_, root)| root.state.into());
        key
    }

    fn find_edge<T>(
        &self,
        key: &Self::Node,
        position: usize,
        mut visit: impl FnMut(usize, Self::Node) -> Option<T>,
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

    fn spilled_bytes(key: &Self::Node) -> usize {
        if key.spilled() { size_of_val(&key[..]) } else { 0 }
    }
}
