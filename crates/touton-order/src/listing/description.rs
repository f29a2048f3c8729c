//! Which rows a listing holds, whatever their order. Searches and samples work from this alone.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::panic::RefUnwindSafe;

use touton_perm::support::counted;

/// A listing's rows, and whether they are sorted. It is outside the promise to users.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Description {
    /// The rows.
    pub set: RowSet,
    /// Whether the rows rise in lexicographic order of their entries.
    pub is_lex: bool,
}

/// The set of a listing's rows. It is outside the promise to users.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the fields have the names that they have everywhere")]
pub enum RowSet {
    /// Every permutation of n elements with k colours.
    Permutations { n: usize, k: usize },
    /// Those in which element i has the colour `least_colours[i]` plus a multiple of `stride`.
    Component { n: usize, k: usize, stride: usize, least_colours: Vec<usize> },
    /// Every arrangement of `counts[v]` copies of each value v.
    Multiset { counts: Vec<usize> },
    /// Every row of r different values below n.
    Arrangements { n: usize, r: usize },
    /// Every rising row of r different values below n.
    Combinations { n: usize, r: usize },
    /// The rows of a listing with constraints, which only that listing can describe.
    Constrained(Opaque),
}

/// A value whose type is defined in a crate above this one. It equals only its own clones. It is
/// outside the promise to users.
#[derive(Clone)]
pub struct Opaque(Arc<dyn Any + Send + Sync + RefUnwindSafe>);

impl Opaque {
    /// Hides the type of a value.
    pub fn new(value: impl Any + Send + Sync + RefUnwindSafe) -> Self {
        Self(Arc::new(value))
    }

    /// The value, if it has this type.
    pub fn downcast<T: Any>(&self) -> Option<&T> {
        (&*self.0 as &dyn Any).downcast_ref()
    }
}

impl PartialEq for Opaque {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Opaque {}

impl core::fmt::Debug for Opaque {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("..")
    }
}

/// Why some entries are not a row of a listing with repeats or choices.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RowError {
    /// The row is too long or too short.
    #[error("the row has {}, but must have {width}", counted(*len, "entry", "entries"))]
    WrongLength {
        /// Its length.
        len: usize,
        /// The length of the listing's rows.
        width: usize,
    },
    /// An entry is not one of the listing's values.
    #[error(
        "value {} (index {index}) is out of range: the listing has {}", *index as u128 + 1, counted(*values, "value", "values")
    )]
    OutOfRange {
        /// The entry, from 0.
        index: usize,
        /// The number of values.
        values: usize,
    },
    /// A value stands more often than its count allows.
    #[error("value {} (index {index}) stands too often: its count is {count}", index + 1)]
    TooOften {
        /// The entry, from 0.
        index: usize,
        /// How often it may stand.
        count: usize,
    },
    /// An entry of a combination is not above the one before it.
    #[error("entry {} is not above the one before it: a combination must rise", position + 1)]
    NotRising {
        /// Where it stands, from 0.
        position: usize,
    },
    /// The row does not obey the listing's constraints.
    #[error("the row breaks a constraint: no row of the listing starts as it does, up to entry {}", position + 1)]
    BreaksConstraints {
        /// The first position, from 0, at which it parts from every row of the listing.
        position: usize,
    },
}
