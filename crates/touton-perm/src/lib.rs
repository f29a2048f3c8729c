#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod any_move;
mod convert;
mod cycles;
mod error;
mod fenwick;
mod moves;
mod pattern;
mod perm;
mod statistics;
mod step;
#[cfg(feature = "serde")]
mod stored;
mod text;

pub use any_move::AnyMove;
pub use error::{MAX_K, MAX_N, PermError};
pub use moves::{Flip, Move, Reverse, Rotate, Shift, Swap, SwapReverse, Twist};
pub use pattern::{Pattern, PatternError};
pub use perm::Perm;

/// What sibling crates share. It is outside the promise to users.
#[doc(hidden)]
pub mod support {
    pub use crate::convert::check_row_fits;
    pub use crate::error::{counted, excerpt};
    pub use crate::fenwick::FenwickTree;
    pub use crate::perm::{INLINE, add_colours, check_size};
    pub use crate::text::padded;
}
