#![doc = include_str!("../README.md")]

mod write;

pub use touton_order::{Move, Perm, Rank};
pub use write::{Format, RankCounter, Spelling, Writer, visible};
