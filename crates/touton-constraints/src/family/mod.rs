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

mod combine;
mod explore;
mod filler;
mod hashing;
mod listing;
mod memo;
mod path;
mod table;

use core::hash::Hash;

pub use combine::Both;
pub(crate) use explore::{count_rows, explore};
pub use hashing::HashMap;
use hashing::hash_of;
pub use listing::Constrained;
pub(crate) use table::Table;
use touton_order::Rank;
use touton_order::limits::Limits;
use touton_order::listing::AutoTraits;

use crate::ConstraintError;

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

    /// The rows that are in both families. It pairs their states, and drops their formulas.
    fn and<F: Family>(self, other: F) -> Both<Self, F> {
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
        crate::error::check_size(self.width(), self.value_count())?;
        Ok(Constrained::of_family(self, limits)?)
    }

    /// The number of its rows. It holds only two layers of states at a time, so it reaches further
    /// than a listing.
    ///
    /// # Errors
    /// As for [`listing_within`](Self::listing_within).
    fn count_within(&self, limits: Limits<'_>) -> Result<Rank, ConstraintError> {
        crate::error::check_size(self.width(), self.value_count())?;
        Ok(self.completions(&self.start(), 0).map_or_else(|| count_rows(self, limits), Ok)?)
    }
}
