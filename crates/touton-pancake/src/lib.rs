#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod components;
mod max_flip;
mod min_flip;
pub mod paper;
mod spin;

pub use components::Components;
pub use max_flip::MaxFlip;
pub use min_flip::MinFlip;
pub use touton_order::{
    Flip, Flow, Iter, Listing, MAX_K, MAX_N, Move, Moves, Order, OrderError, ParseRankError, Perm,
    PermError, Permute, Prunable, Rank, RankRange, Rows, Span, StartingAt,
};

// The network crate shares it. It is outside the promise to users.
#[doc(hidden)]
pub use spin::Spin;
