//! Which entries may follow a prefix. This is the definition of the state graph.

use alloc::vec;
use alloc::vec::Vec;

use super::ByteSet;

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

/// A set of rows. An entry of a row is `colour * n + element`, and is below 256.
///
/// Only uncoloured rows that are drawn in any order have constraints.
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
}

/// The copies that a prefix has not used.
#[derive(Clone, Debug)]
pub struct Remaining {
    pub(super) counts: Vec<usize>,
    /// The elements whose count is not 0.
    pub(super) elements: ByteSet,
}

impl Remaining {
    pub(super) fn new(counts: Vec<usize>) -> Self {
        let elements = (0..counts.len()).filter(|&element| counts[element] > 0).collect();
        Self { counts, elements }
    }

    /// The copies of each element.
    pub fn counts(&self) -> &[usize] {
        &self.counts
    }
}

impl Rules {
    /// Rows with no constraints.
    pub fn new(draw: Draw, width: usize, colours: usize, counts: Vec<usize>) -> Self {
        let (allowed, predecessors, due) = Default::default();
        Self { draw, width, colours, counts, allowed, predecessors, due }
    }

    /// Replaces the constraints. There is one set for each position, and one for each element.
    pub(crate) fn constrained(self, allowed: Vec<ByteSet>, predecessors: Vec<ByteSet>) -> Self {
        let elements = self.start().elements;
        let allowed: Vec<_> = allowed.into_iter().map(|set| set & elements).collect();
        let of_present = |(element, set): (usize, ByteSet)| match elements.contains(element) {
            true => set & elements,
            false => ByteSet::EMPTY,
        };
        let predecessors: Vec<_> = predecessors.into_iter().enumerate().map(of_present).collect();

        let mut rules = Self::new(self.draw, self.width, self.colours, self.counts);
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

    /// Whether there are forbidden positions or precedences.
    pub fn has_constraints(&self) -> bool {
        !self.allowed.is_empty() || self.has_precedence()
    }

    /// Whether some element must come before another.
    pub fn has_precedence(&self) -> bool {
        !self.predecessors.is_empty()
    }

    /// The elements that must come before or after another.
    pub(super) fn with_precedence(&self) -> ByteSet {
        let later = self.predecessors.iter().enumerate().filter(|(_, earlier)| !earlier.is_empty());
        later.flat_map(|(element, earlier)| earlier.iter().chain([element])).collect()
    }

    /// The number of positions at which an element may not stand.
    pub(super) fn forbidden_positions(&self, element: usize) -> usize {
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
    pub(super) fn due(&self, len: usize) -> ByteSet {
        self.due.get(len).copied().unwrap_or_default()
    }

    /// For each length of prefix, the elements that some position within it allows.
    pub(super) fn released(&self) -> Vec<ByteSet> {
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
        Remaining::new(self.counts.clone())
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
        Self::new(self.draw, self.width - prefix.len(), self.colours, remaining.counts)
            .constrained(allowed, self.predecessors.clone())
    }
}
