use touton_order::{MAX_N, OrderError};

/// The most entries in a row.
pub const MAX_ITEMS: usize = 65_535;

/// Why a listing with repeats or choices was refused.
///
/// Ranks, spans and walks give an [`OrderError`] in every listing, and `?` turns that into this.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MultisetError {
    /// There are more than 65,535 different values.
    #[error("there are {values} values, but there may be from 0 to {MAX_N}")]
    #[non_exhaustive]
    TooManyValues {
        /// The number asked for.
        values: usize,
    },
    /// A row would be longer than [`MAX_ITEMS`].
    #[error("a row would have {items} entries, but may have from 0 to {MAX_ITEMS}")]
    #[non_exhaustive]
    TooManyItems {
        /// The sum of the counts, or r.
        items: u128,
    },
    /// A universal cycle's windows would be empty.
    #[error("a universal cycle needs at least 2 items, but the counts add up to {items}")]
    #[non_exhaustive]
    TooFewItems {
        /// The sum of the counts.
        items: usize,
    },
    /// A rank, a row, a span or a walk was refused.
    #[error(transparent)]
    Order(#[from] OrderError),
    /// A generator's items were refused.
    #[error(transparent)]
    List(#[from] touton_bll::ListError),
}
