#![doc = include_str!("../README.md")]
#![no_std]

mod plain_changes;
mod twisted;
mod weave;

pub use plain_changes::PlainChanges;
pub use touton_order::{
    Flow, Iter, Listing, MAX_K, MAX_N, Move, Moves, Order, OrderError, ParseRankError, Perm,
    PermError, Permute, Rank, RankRange, Rows, Span, StartingAt, Swap, Twist,
};
pub use twisted::Twisted;
