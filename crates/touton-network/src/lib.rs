#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod arcs;
mod by_flips;
mod by_moves;
mod distances;
mod edges;
mod error;
mod graph;
mod greedy;
mod hamilton;
mod network;
mod poller;

pub use by_flips::Sorting;
pub use edges::Edges;
pub use error::SortError;
pub use graph::{CayleyGraph, Graph};
pub use greedy::Greedy;
pub use hamilton::{Hamilton, Obstruction};
pub use network::Network;
pub use touton_order::MoveSet;
pub use touton_order::limits::Limits;
pub use touton_pancake::{
    Components, Flip, Flow, Iter, Listing, MAX_K, MAX_N, MinFlip, Move, Moves, Order, OrderError,
    ParseRankError, Perm, PermError, Permute, Prunable, Rank, RankRange, Rows, Span, StartingAt,
};
pub use touton_perm::{AnyMove, Reverse, Rotate, Shift, Swap, Twist};
