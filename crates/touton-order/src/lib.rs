#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod check;
mod error;
pub mod greedy;
mod kernel;
mod lehmer;
mod lex;
mod memory;
mod order;
#[cfg(feature = "rayon")]
mod parallel;
mod perm_set;
mod radix;
mod rank;
mod rank_range;
mod rule;
mod span;
mod starting_at;
mod walk;

pub use error::OrderError;
pub use lex::{Colex, Lex};
pub use order::{Order, Prunable};
pub use rank::{ParseRankError, Rank};
pub use rank_range::RankRange;
pub use span::Span;
pub use starting_at::StartingAt;
pub use touton_perm::{
    Flip, MAX_K, MAX_N, Move, Perm, PermError, Reverse, Rotate, Swap, SwapReverse, Twist,
};
pub use walk::{Flow, Iter, Moves, Permute, Rows};

/// What the author of an order implements, and what tests need. It is outside the promise to users.
#[doc(hidden)]
pub mod internal {
    pub use touton_perm::internal::*;
    pub use touton_ruler::{Direction, Ruler, Tick};

    pub use crate::kernel::Kernel;
    pub use crate::lehmer::{count_smaller_before, from_smaller_before, position_of};
    pub use crate::memory::{MAX_STORED, check_memory, check_storable, zeroed};
    pub use crate::radix::{from_gray, product, to_gray, word_product};
    pub use crate::rule::{Rule, Staircase};
    pub use crate::walk::size_hint;
}
