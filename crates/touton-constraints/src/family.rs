//! Rows that are described by their prefixes.
//!
//! Say what a prefix must remember, and which entries may follow it. That gives a listing in lex
//! order, with an exact count, ranks, uniform samples, shards, backtracking and searches.
//!
//! ```
//! use touton_constraints::{Family, Listing};
//!
//! /// The words of n bits that have no two ones in a row. The state is the last bit.
//! struct Sparse(usize);
//!
//! impl Family for Sparse {
//!     type State = usize;
//!
//!     fn width(&self) -> usize { self.0 }
//!     fn value_count(&self) -> usize { 2 }
//!     fn start(&self) -> usize { 0 }
//!
//!     fn step(&self, &last: &usize, _position: usize, bit: usize) -> Option<usize> {
//!         (last + bit < 2).then_some(bit)
//!     }
//! }
//!
//! let words = Sparse(90).listing()?;
//! assert_eq!(words.count().to_u64(), Some(7_540_113_804_746_346_429)); // A Fibonacci number
//! assert_eq!(words.unrank(4_u8)?[87..], [1, 0, 1]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use core::hash::Hash;

use touton_order::Rank;
use touton_order::limits::Limits;
use touton_order::listing::AutoTraits;
use touton_order::rules::{ByteSet, Description, Draw, Rules};

use crate::error::{ConstraintError, check_size};
use crate::explore::{automaton, count_rows};
use crate::listing::Constrained;
pub use crate::steps::HashMap;
use crate::steps::{Counted, Shape, Steps};

/// Rows as the paths of a layered graph. An entry is below 256, and a row has at most 65,535.
pub trait Family: AutoTraits + Sized {
    /// What a prefix must remember. Prefixes of one length with equal states have the same
    /// completions, and the fewer states there are, the further the family reaches.
    type State: Clone + Eq + Hash + AutoTraits;

    /// The number of entries in a row.
    fn width(&self) -> usize;

    /// The number of values that an entry can take.
    fn value_count(&self) -> usize;

    /// The state of the empty prefix.
    fn start(&self) -> Self::State;

    /// The state after putting an entry at a position, or `None` if it may not stand there. It may
    /// be a state that leads to no row. A step at the last position makes a row.
    fn step(&self, state: &Self::State, position: usize, entry: usize) -> Option<Self::State>;

    /// The number of ways to finish a prefix of this length, by a formula. Give it for every state
    /// or for none. Without it, every state is visited and stored.
    fn completions(&self, _state: &Self::State, _len: usize) -> Option<Rank> {
        None
    }

    /// Whether the values of a row are distinct, and only their relative order matters.
    /// [`step`](Self::step) then gets, in place of an entry, the number of unused values below it.
    /// So a state need not remember which values are used.
    fn is_relative(&self) -> bool {
        false
    }

    /// Visits the steps from a state by rising entry, until `visit` gives something. Override it if
    /// that is quicker than trying each entry.
    #[inline]
    fn find_step<T>(
        &self,
        state: &Self::State,
        position: usize,
        mut visit: impl FnMut(usize, Self::State) -> Option<T>,
    ) -> Option<T> {
        let used = if self.is_relative() { position } else { 0 };
        (0..self.value_count().saturating_sub(used))
            .find_map(|entry| visit(entry, self.step(state, position, entry)?))
    }

    /// The bytes that a state holds on the heap, which count towards the limit on memory.
    fn heap_bytes(_state: &Self::State) -> usize {
        0
    }

    /// The rows that are in both families. It pairs their states, and drops their formulas. It is
    /// empty unless their rows are equally long.
    fn and(self, other: impl Family) -> impl Family {
        Both(self, other)
    }

    /// Its rows in lex order, within the default [`Limits`].
    ///
    /// # Errors
    /// As for [`listing_within`](Self::listing_within).
    fn listing(self) -> Result<Constrained, ConstraintError> {
        self.listing_within(Limits::new())
    }

    /// Its rows in lex order.
    ///
    /// # Errors
    /// If it has too many values or entries, its states do not fit in memory, or it is cancelled.
    fn listing_within(self, limits: Limits<'_>) -> Result<Constrained, ConstraintError> {
        let Shape { width, values, is_relative } = self.shape();
        check_size(width, values)?;
        let rules = match is_relative {
            true => Rules::new(Draw::AnyOrder, width, 1, alloc::vec![1; values]),
            false => Rules::new(Draw::WithReplacement, width, 1, alloc::vec![usize::MAX; values]),
        };
        let description = Description::of(rules, true);
        match self.completions(&self.start(), 0) {
            Some(_) => Ok(Constrained::of_formula(self, description)),
            None => Ok(Constrained::of_automaton(automaton(&self, limits)?, description, limits)?),
        }
    }

    /// The number of its rows. It holds only two layers of states at a time, so it reaches further
    /// than a listing.
    ///
    /// # Errors
    /// As for [`listing_within`](Self::listing_within).
    fn count_within(&self, limits: Limits<'_>) -> Result<Rank, ConstraintError> {
        check_size(self.width(), self.value_count())?;
        Ok(self.completions(&self.start(), 0).map_or_else(|| count_rows(self, limits), Ok)?)
    }
}

impl<F: Family> Steps for F {
    type Node = F::State;

    fn shape(&self) -> Shape {
        Shape { width: self.width(), values: self.value_count(), is_relative: self.is_relative() }
    }

    fn root(&self) -> F::State {
        self.start()
    }

    #[inline]
    fn find_edge<T>(
        &self,
        state: &F::State,
        position: usize,
        visit: impl FnMut(usize, F::State) -> Option<T>,
    ) -> Option<T> {
        self.find_step(state, position, visit)
    }

    fn follow(&self, state: &F::State, position: usize, entry: usize) -> Option<F::State> {
        self.step(state, position, entry)
    }

    fn spilled_bytes(state: &F::State) -> usize {
        F::heap_bytes(state)
    }
}

impl<F: Family> Counted for F {
    fn paths_from(&self, state: &F::State, layer: usize) -> Rank {
        match layer == self.width() {
            true => 1_u8.into(),
            false => self.completions(state, layer).expect("a formula must serve every state"),
        }
    }
}

/// An intersection.
pub(crate) struct Both<A, B>(pub A, pub B);

/// The set of used values stays empty unless one of the two is relative, and both together are not.
type PairState<A, B> = (<A as Steps>::Node, <B as Steps>::Node, ByteSet);

impl<A: Steps, B: Steps> Both<A, B> {
    fn entry_for(&self, part: Shape, used: &ByteSet, entry: usize) -> Option<usize> {
        if self.is_relative() { Some(entry) } else { part.entry_for(used, entry) }
    }

    /// The state after a step that the first has taken.
    fn paired(
        &self,
        first: A::Node,
        (_, second, used): &PairState<A, B>,
        position: usize,
        entry: usize,
    ) -> Option<PairState<A, B>> {
        let (a, b, mut used) = (self.0.shape(), self.1.shape(), *used);
        let entry_of_second = self.entry_for(b, &used, entry).filter(|_| a.width == b.width)?;
        if !self.is_relative() && (a.is_relative || b.is_relative) {
            used.insert(entry);
        }
        Some((first, self.1.follow(second, position, entry_of_second)?, used))
    }
}

impl<A: Steps, B: Steps> Family for Both<A, B> {
    type State = PairState<A, B>;

    fn width(&self) -> usize {
        self.0.shape().width.max(self.1.shape().width)
    }

    fn value_count(&self) -> usize {
        self.0.shape().values.min(self.1.shape().values)
    }

    fn start(&self) -> Self::State {
        (self.0.root(), self.1.root(), ByteSet::EMPTY)
    }

    fn step(&self, state: &Self::State, position: usize, entry: usize) -> Option<Self::State> {
        let entry_of_first = self.entry_for(self.0.shape(), &state.2, entry)?;
        self.paired(self.0.follow(&state.0, position, entry_of_first)?, state, position, entry)
    }

    fn find_step<T>(
        &self,
        state: &Self::State,
        position: usize,
        mut visit: impl FnMut(usize, Self::State) -> Option<T>,
    ) -> Option<T> {
        self.0.find_edge(&state.0, position, |mut entry, first| {
            if self.0.shape().is_relative && !self.is_relative() {
                entry = (0..256).filter(|&value| !state.2.contains(value)).nth(entry)?;
            }
            visit(entry, self.paired(first, state, position, entry)?)
        })
    }

    fn is_relative(&self) -> bool {
        let (a, b) = (self.0.shape(), self.1.shape());
        a.is_relative && b.is_relative && a.values == b.values
    }

    fn heap_bytes((a, b, _): &Self::State) -> usize {
        A::spilled_bytes(a) + B::spilled_bytes(b)
    }
}
