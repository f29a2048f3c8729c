//! The four algorithms that the papers give for min-flip order with spin 1, each written on its own.
//! They are for study: [`MinFlip`] lists the same rows faster.
//!
//! ```
//! use touton_pancake::{Listing, MinFlip, Order, Perm, paper};
//!
//! let rows: Vec<_> = MinFlip::coloured(2, 3)?.iter().collect();
//! assert_eq!(paper::greedy(2, 3)?, rows);
//! assert_eq!(paper::recursive(2, 3)?, rows);
//!
//! let mut stack = Perm::identity(2, 3)?;
//! for flip in paper::FlipSequence::new(2, 3)? {
//!     assert_eq!(paper::successor(&mut stack), Some(flip));
//! }
//! assert_eq!(rows.last(), Some(&stack));
//! # Ok::<(), touton_pancake::OrderError>(())
//! ```

mod flip_sequence;
mod recursive;
mod successor;

use alloc::vec::Vec;

pub use flip_sequence::FlipSequence;
pub use recursive::{necklace, necklace_window, recursive};
pub use successor::successor;
use touton_order::support::{MAX_STORED, check_storable};
use touton_order::{Flip, Listing, OrderError, Perm};

use crate::MinFlip;

/// The listing by its definition: from the identity, make the shortest flip that gives a new row.
///
/// # Errors
/// If n or k is past its limit, or there are more than 2²⁰ rows to store.
pub fn greedy(n: usize, k: usize) -> Result<Vec<Perm>, OrderError> {
    check_storable(&MinFlip::coloured(n, k)?.count())?;
    let flipped = |perm: &Perm, &flip: &Flip| {
        let mut next = perm.clone();
        next.apply(flip).ok().map(|()| next)
    };
    touton_order::greedy::path(Perm::identity(n, k)?, (1..=n).map(Flip::new), flipped, MAX_STORED)
        .map(|item| item.map(|(perm, _)| perm))
        .collect()
}
