use std::fmt;

use touton_order::{OrderError, PermError, Rank};

/// The longest row that can be made out.
pub(crate) const LONGEST: usize = 256;

/// Why a picture was refused. Only [`Write`](Self::Write) comes after something is written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DrawError {
    /// There are more rows or stacks than [`max_rows`](crate::Picture::max_rows) allows.
    #[error("the picture would have {} {}, but the limit is {limit}", rows.brief(), if rows.to_u64() == Some(1) { "row" } else { "rows" })]
    #[non_exhaustive]
    TooManyRows {
        /// How many there are. Of an iterator, only one past the limit is taken.
        rows: Rank,
        /// The limit.
        limit: usize,
    },
    /// The rows are too long, or have too many values, to make out.
    #[error("n is {n}, but a picture holds rows of at most {}", LONGEST)]
    #[non_exhaustive]
    RowsTooLong {
        /// The length of a row or the number of values, whichever is larger.
        n: usize,
    },
    /// Ribbons were asked for, but the rows are not signed.
    #[error("ribbons have two sides, so they need k=2, but k is {k}")]
    #[non_exhaustive]
    NotSigned {
        /// The number of colours.
        k: usize,
    },
    /// A band was to hold no rows.
    #[error("a band needs at least 1 row")]
    EmptyBand,
    /// A row is not as long as the first, holds an entry of k·n or more, or has no room for its move.
    #[error(
        "row {row} does not fit: rows have one length, entries below k*n, and moves within them"
    )]
    #[non_exhaustive]
    BadRow {
        /// Which row, from 0.
        row: usize,
    },
    /// The size is past its limits.
    #[error(transparent)]
    Order(#[from] OrderError),
    /// The writer failed.
    #[error("cannot write the picture")]
    Write(#[from] fmt::Error),
    /// A graph has more rows to draw than [`max_rows`](crate::Picture::max_rows) allows, or more
    /// than 5,040.
    #[error("the graph has too many rows to draw: the limit is {limit}, and cannot pass 5040")]
    #[non_exhaustive]
    TooManyVertices {
        /// The limit.
        limit: usize,
    },
}

impl From<PermError> for DrawError {
    fn from(error: PermError) -> Self {
        Self::Order(error.into())
    }
}
