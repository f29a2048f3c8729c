//! Which rows a listing holds, as the entries that may follow each prefix. Searches work from this
//! alone, whatever the order of the rows.

mod automaton;
mod set;

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

pub use automaton::{Automaton, Edge, Layer};
pub use set::ByteSet;

/// What [`Listing::describe`](crate::Listing::describe) tells.
#[derive(Clone, Debug)]
pub struct Description {
    /// Rules that every row obeys.
    pub rules: Rules,
    /// Whether everything that obeys them is a row. One component of a network is not all of it.
    pub is_exact: bool,
    /// Whether the rows rise in lexicographic order of their entries.
    pub is_lex: bool,
    /// Set if each row stands for its whole class under a symmetry.
    pub symmetry: Option<Symmetry>,
}

impl Description {
    /// All the rows that obey some rules.
    pub fn of(rules: Rules, is_lex: bool) -> Self {
        Self { rules, is_exact: true, is_lex, symmetry: None }
    }
}

/// Which rows count as the same. Of each class, a listing of distinct values keeps the row that is
/// described here, and one with repeats keeps the least in lex order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Symmetry {
    /// Rotations of a row. Value 0 is first.
    Rotation,
    /// A row and its reversal. Value 0 comes before value 1.
    Reflection,
    /// Both, as for a round table or a tour. Value 0 is first, and value 1 comes before value 2.
    RotationAndReflection,
}

impl Symmetry {
    /// The symmetry that has rotations, reflections or both.
    pub fn of(has_rotations: bool, has_reflections: bool) -> Option<Self> {
        match (has_rotations, has_reflections) {
            (true, true) => Some(Self::RotationAndReflection),
            (true, false) => Some(Self::Rotation),
            (false, reflects) => reflects.then_some(Self::Reflection),
        }
    }
}

/// How a row takes its entries from the available elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Draw {
    /// Without replacement, in any order.
    AnyOrder,
    /// Without replacement, in rising order, from one copy of each element.
    Rising,
    /// With replacement, as the signs of a paired test are drawn.
    WithReplacement,
}

/// A set of rows. An entry of a row is `colour * n + element`. The methods that follow a prefix
/// need it to be below 256.
///
/// Only uncoloured rows have constraints.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rules {
    /// How the entries are drawn.
    pub draw: Draw,
    /// The length of a row.
    pub width: usize,
    /// The number of colours that an element can take.
    pub colours: usize,
    /// The copies of each of the n elements.
    pub counts: Vec<usize>,
    /// The elements that may stand at each position. It is empty if all may stand anywhere.
    allowed: Vec<ByteSet>,
    /// The elements whose copies must all come before each element. It is empty if there are none.
    predecessors: Vec<ByteSet>,
    /// For each length of prefix, the elements that no later position allows. A row that uses all
    /// the copies must have used theirs by then. It is empty if that rules nothing out.
    due: Vec<ByteSet>,
    /// Any other constraint. The rows are paths of it from `root`.
    automaton: Option<Arc<Automaton>>,
    root: Node,
}

/// A state of an automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Node {
    /// Its layer.
    pub layer: usize,
    /// Its number in that layer.
    pub state: u32,
}

/// What a prefix leaves.
#[derive(Clone, Debug)]
pub struct Remaining {
    counts: Vec<usize>,
    elements: ByteSet,
    node: Node,
}

impl Remaining {
    /// These unused copies of each element, at a state of the rules' automaton if there is one.
    pub fn new(counts: Vec<usize>, node: Node) -> Self {
        let elements = (0..counts.len()).filter(|&element| counts[element] > 0).collect();
        Self { counts, elements, node }
    }

    /// The copies of each element.
    pub fn counts(&self) -> &[usize] {
        &self.counts
    }

    /// The elements whose count is not 0.
    pub fn elements(&self) -> ByteSet {
        self.elements
    }
}

impl Rules {
    /// Rows with no constraints.
    pub fn new(draw: Draw, width: usize, colours: usize, counts: Vec<usize>) -> Self {
        let (allowed, predecessors, due, automaton, root) = Default::default();
        Self { draw, width, colours, counts, allowed, predecessors, due, automaton, root }
    }

    /// Keeps only the rows that are paths of an automaton. If that is relative, the elements must be
    /// distinct. If it is not, and they are drawn without replacement, each of its states must
    /// stand for one choice of used elements.
    #[must_use]
    pub fn with_automaton(self, automaton: Arc<Automaton>) -> Self {
        Self { automaton: Some(automaton), root: Node::default(), ..self }
    }

    /// The automaton, and its state for the empty prefix.
    pub fn automaton(&self) -> Option<(&Arc<Automaton>, Node)> {
        self.automaton.as_ref().map(|automaton| (automaton, self.root))
    }

    /// Whether there are constraints besides [`allows`](Self::allows) and
    /// [`predecessors`](Self::predecessors).
    pub fn has_automaton(&self) -> bool {
        self.automaton.is_some()
    }

    /// The automaton's edges after a prefix, with their entries as values.
    pub fn edges(&self, remaining: &Remaining) -> Option<impl Iterator<Item = Edge>> {
        let (automaton, Node { layer, state }) = (self.automaton.as_ref()?, remaining.node);
        let (mut unused, mut passed) = (remaining.elements.iter(), 0);
        Some(automaton.layers[layer].edges_of(state as usize).iter().filter_map(move |&edge| {
            if !automaton.is_relative {
                return Some(edge);
            }
            let rank = usize::from(edge.entry);
            let entry = unused.nth(rank - core::mem::replace(&mut passed, rank + 1))? as u8;
            Some(Edge { entry, ..edge })
        }))
    }

    /// Replaces the elements that may stand at each position, and those that must come before each
    /// element.
    #[must_use]
    pub fn constrained(self, allowed: Vec<ByteSet>, predecessors: Vec<ByteSet>) -> Self {
        let elements = self.start().elements;
        let allowed: Vec<_> = allowed.into_iter().map(|set| set & elements).collect();
        let of_present = |(element, set): (usize, ByteSet)| match elements.contains(element) {
            true => set & elements,
            false => ByteSet::EMPTY,
        };
        let predecessors: Vec<_> = predecessors.into_iter().enumerate().map(of_present).collect();

        let mut rules = Self { allowed: vec![], predecessors: vec![], due: vec![], ..self };
        if predecessors.iter().any(|set| !set.is_empty()) {
            rules.predecessors = predecessors;
        }
        if allowed.iter().any(|&set| set != elements) {
            if rules.uses_every_copy() {
                rules.due = vec![elements; rules.width + 1];
                for position in (0..rules.width).rev() {
                    rules.due[position] = rules.due[position + 1] & (elements ^ allowed[position]);
                }
            }
            rules.allowed = allowed;
        }
        rules
    }

    /// The number of values that an entry can take.
    pub fn values(&self) -> usize {
        self.counts.len() * self.colours
    }

    /// The element of an entry.
    #[inline]
    pub fn element(&self, entry: usize) -> usize {
        if self.colours == 1 { entry } else { entry % self.counts.len() }
    }

    /// The number of copies of all the elements.
    pub fn copies(&self) -> usize {
        self.counts.iter().fold(0, |copies, &count| copies.saturating_add(count))
    }

    /// Whether each row holds every copy of every element.
    pub fn uses_every_copy(&self) -> bool {
        self.draw != Draw::WithReplacement && self.copies() == self.width
    }

    /// Whether there are forbidden positions, precedences or an automaton.
    pub fn has_constraints(&self) -> bool {
        !self.allowed.is_empty() || self.has_precedence() || self.has_automaton()
    }

    /// Whether some element must come before another.
    pub fn has_precedence(&self) -> bool {
        !self.predecessors.is_empty()
    }

    /// The elements that must come before or after another.
    pub fn with_precedence(&self) -> ByteSet {
        let later = self.predecessors.iter().enumerate().filter(|(_, earlier)| !earlier.is_empty());
        later.flat_map(|(element, earlier)| earlier.iter().chain([element])).collect()
    }

    /// The number of positions at which an element may not stand.
    pub fn forbidden_positions(&self, element: usize) -> usize {
        self.allowed.iter().filter(|allowed| !allowed.contains(element)).count()
    }

    /// Whether the constraints let this element stand at this position.
    #[inline]
    pub fn allows(&self, position: usize, element: usize) -> bool {
        self.allowed.get(position).is_none_or(|allowed| allowed.contains(element))
    }

    /// The elements whose copies must all come before this one.
    #[inline]
    pub fn predecessors(&self, element: usize) -> ByteSet {
        self.predecessors.get(element).copied().unwrap_or_default()
    }

    /// The elements that a prefix of this length must have used up.
    pub fn due(&self, len: usize) -> ByteSet {
        self.due.get(len).copied().unwrap_or_default()
    }

    /// For each length of prefix, the elements that some position within it allows.
    pub fn released(&self) -> Vec<ByteSet> {
        let all: ByteSet = (0..self.counts.len()).collect();
        let mut released = vec![ByteSet::EMPTY; self.width + 1];
        for position in 0..self.width {
            let allowed = self.allowed.get(position).copied().unwrap_or(all);
            released[position + 1] = released[position] | allowed;
        }
        released
    }

    /// What the empty prefix leaves.
    pub fn start(&self) -> Remaining {
        Remaining::new(self.counts.clone(), self.root)
    }

    /// The entries that may stand at a position, after a prefix that leaves `remaining`. With
    /// constraints, some of them may lead to no row.
    pub fn choices(&self, position: usize, remaining: &Remaining) -> ByteSet {
        let mut elements = remaining.elements;
        if self.draw == Draw::Rising {
            // Enough larger elements must be left for the later positions.
            let most = (elements.len() + position + 1).saturating_sub(self.width);
            return elements.iter().take(most).collect();
        }
        if let Some(&allowed) = self.allowed.get(position) {
            let urgent = self.due(position + 1) & remaining.elements;
            elements = match urgent.iter().map(|element| remaining.counts[element]).sum() {
                0_usize => elements & allowed,
                1 => urgent & allowed,
                _ => ByteSet::EMPTY,
            };
        }
        if self.has_precedence() {
            let is_ready = |&it: &usize| (self.predecessors[it] & remaining.elements).is_empty();
            elements = elements.iter().filter(is_ready).collect();
        }
        if let Some(edges) = self.edges(remaining) {
            elements = elements & edges.map(|edge| usize::from(edge.entry)).collect();
        }
        if self.colours == 1 {
            return elements;
        }
        let n = self.counts.len();
        elements.iter().flat_map(|element| (element..self.values()).step_by(n)).collect()
    }

    /// One of the choices, picked by a random word so that each remaining copy is equally likely, and
    /// the chance that it had. It is `None` if there are no choices.
    pub fn draw_from(
        &self,
        choices: ByteSet,
        remaining: &Remaining,
        random: u32,
    ) -> Option<(u8, f64)> {
        let copies = |entry: usize| remaining.counts[self.element(entry)];
        let all: usize = choices.iter().map(copies).sum();
        let mut pick = (random as usize).checked_rem(all)?;
        let is_picked =
            |&entry: &usize| pick.checked_sub(copies(entry)).map(|it| pick = it).is_none();
        choices.iter().find(is_picked).map(|entry| (entry as u8, copies(entry) as f64 / all as f64))
    }

    /// Uses one of the choices.
    pub fn take(&self, remaining: &mut Remaining, entry: u8) {
        let edge = self.edges(remaining).and_then(|mut edges| edges.find(|it| it.entry == entry));
        if let Some(edge) = edge {
            remaining.node = Node { layer: remaining.node.layer + 1, state: edge.to };
        }
        let element = self.element(entry.into());
        match self.draw {
            Draw::WithReplacement => {}
            Draw::AnyOrder => {
                remaining.counts[element] -= 1;
                if remaining.counts[element] == 0 {
                    remaining.elements.remove(element);
                }
            }
            Draw::Rising => {
                for passed in remaining.elements.iter().take_while(|&it| it <= element) {
                    remaining.counts[passed] = 0;
                    remaining.elements.remove(passed);
                }
            }
        }
    }

    /// The ways to finish a prefix that the rules allow.
    #[must_use]
    pub fn after(&self, prefix: &[u8]) -> Self {
        let mut remaining = self.start();
        prefix.iter().for_each(|&entry| self.take(&mut remaining, entry));
        let allowed = self.allowed.get(prefix.len()..).unwrap_or_default().to_vec();
        let rest = Self::new(self.draw, self.width - prefix.len(), self.colours, remaining.counts);
        Self { automaton: self.automaton.clone(), root: remaining.node, ..rest }
            .constrained(allowed, self.predecessors.clone())
    }
}
