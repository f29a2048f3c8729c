#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod distances;
mod error;
mod fallback;
mod graph;
mod network;
mod search;
mod sort;

pub use distances::Distances;
pub use error::{SortError, Stopped};
pub use graph::{CayleyGraph, Edges};
pub use network::Network;
pub use sort::Sorting;
pub use touton_pancake::{
    Components, Flip, Flow, Iter, Listing, MAX_K, MAX_N, MinFlip, Move, Moves, Order, OrderError,
    ParseRankError, Perm, PermError, Permute, Prunable, Rank, RankRange, Rows, Span, StartingAt,
};
pub use touton_perm::{AnyMove, Reverse, Rotate, Shift, Swap, Twist};
