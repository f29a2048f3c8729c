use alloc::string::String;
use core::fmt;

use crate::Move;

/// The most elements that a permutation can have.
pub const MAX_N: usize = 65_535;
/// The most colours that a permutation can have.
pub const MAX_K: usize = 65_535;

/// Why a permutation or a move was refused. Messages count values and positions from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PermError {
    /// There are more than [`MAX_N`] elements.
    #[error("n is {n}, but must be from 0 to {MAX_N}")]
    #[non_exhaustive]
    TooLong {
        /// The number of elements asked for.
        n: usize,
    },
    /// There are no colours, or more than [`MAX_K`].
    #[error("k is {k}, but must be from 1 to {MAX_K}")]
    #[non_exhaustive]
    ColourCount {
        /// The number of colours asked for.
        k: usize,
    },
    /// An index is not below n.
    #[error("index {index} is out of range: indices start at 0 and must be below n={n}")]
    #[non_exhaustive]
    IndexOutOfRange {
        /// The index given.
        index: usize,
        /// The number of entries.
        n: usize,
    },
    /// A value in text, or a signed one, is not from 1 to n.
    #[error("value {value} is out of range: values must be from 1 to n={n}")]
    #[non_exhaustive]
    ValueOutOfRange {
        /// The value given, without its sign.
        value: usize,
        /// The number of entries.
        n: usize,
    },
    /// An element stands twice.
    #[error("value {} (index {index}) is repeated: each value must stand once", index + 1)]
    #[non_exhaustive]
    Repeated {
        /// The element, from 0.
        index: usize,
    },
    /// A colour is k or more.
    #[error("colour {colour} is out of range: k={k} allows 0 to {}", k - 1)]
    #[non_exhaustive]
    ColourOutOfRange {
        /// The colour given.
        colour: usize,
        /// The number of colours.
        k: usize,
    },
    /// A slice does not have one entry for each element.
    #[error("`{argument}` has {}, but must have {expected}", counted(*len, "entry", "entries"))]
    #[non_exhaustive]
    WrongLength {
        /// The slice's name.
        argument: &'static str,
        /// Its length.
        len: usize,
        /// The length needed.
        expected: usize,
    },
    /// A permutation's n or k differs from that of what it is used with.
    #[error(
        "the permutation has n={} and k={}, but must have n={} and k={}",
        found.0, found.1, expected.0, expected.1
    )]
    #[non_exhaustive]
    WrongSize {
        /// Its n and k.
        found: (usize, usize),
        /// The n and k needed.
        expected: (usize, usize),
    },
    /// Signs were asked of a permutation that has none.
    #[error("signs need k=2, but k is {k}")]
    #[non_exhaustive]
    NotSigned {
        /// The number of colours.
        k: usize,
    },
    /// An entry does not fit a byte.
    #[error("byte rows need k*n to be at most 256, but n={n} and k={k}")]
    #[non_exhaustive]
    RowTooWide {
        /// The number of elements.
        n: usize,
        /// The number of colours.
        k: usize,
    },
    /// A move reaches past the end, or moves no entry at all.
    #[error("`{step}` does not fit: its positions or length must be from 1 to {n}")]
    #[non_exhaustive]
    MoveOutOfRange {
        /// The move.
        step: Move,
        /// The number of entries.
        n: usize,
    },
    /// Some text is not in the form expected.
    #[error("cannot read {text:?}: expected {expected}")]
    #[non_exhaustive]
    Syntax {
        /// The offending text, cut short if it is long.
        text: String,
        /// What would be right.
        expected: &'static str,
    },
}

impl PermError {
    /// The same fault, for a caller who gave values from 1.
    pub(crate) fn in_values(self) -> Self {
        match self {
            Self::IndexOutOfRange { index, n } => Self::ValueOutOfRange { value: index + 1, n },
            other => other,
        }
    }
}

/// As much of a user's text as a one-line message should quote.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => [&text[..end], "…"].concat(),
        None => text.into(),
    }
}

/// A number and its noun for a message, such as "1 entry" or "2 entries".
pub fn counted(count: usize, singular: &str, plural: &str) -> impl fmt::Display {
    fmt::from_fn(move |f| write!(f, "{count} {}", if count == 1 { singular } else { plural }))
}
