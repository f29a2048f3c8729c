#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod circular;
mod corbett;
pub mod paper;
mod rotation;
mod universal;
mod window;

pub use circular::CircularRows;
pub use corbett::Corbett;
pub use rotation::Rotation;
pub use touton_order::{
    Flow, Iter, Listing, MAX_K, MAX_N, Move, Moves, Order, OrderError, ParseRankError, Perm,
    PermError, Permute, Rank, RankRange, Rotate, Rows, Span, StartingAt,
};
pub use universal::UniversalCycle;
pub use window::WindowCycle;
