#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod check;
mod counting;
mod cursor;
mod error;
pub mod greedy;
pub mod heap;
pub mod kernel;
mod lehmer;
mod lex;
pub mod limits;
pub mod listing;
mod memory;
mod move_set;
mod order;
#[cfg(feature = "rayon")]
mod parallel;
mod posa;
mod prune;
mod radix;
mod rank;
mod rank_range;
mod rank_set;
mod row;
mod rule;
pub mod rules;
mod sample;
mod shuffle;
mod span;
mod starting_at;
mod walk;

pub use error::OrderError;
pub use lex::{Colex, Lex};
pub use listing::Listing;
pub use move_set::{MoveSet, Offer};
pub use order::Order;
pub use prune::Prunable;
pub use rank::{ParseRankError, Rank};
pub use rank_range::RankRange;
pub use span::Span;
pub use starting_at::StartingAt;
pub use touton_perm::{
    Flip, MAX_K, MAX_N, Move, Pattern, PatternError, Perm, PermError, Reverse, Rotate, Swap,
    SwapReverse, Twist,
};
pub use walk::{Flow, Iter, Moves, Permute, Rows};

/// What the author of an order needs.
pub mod author {
    pub use alloc::borrow::Cow;

    pub use touton_ruler::{Direction, Ruler, Tick};

    pub use crate::lehmer::{count_smaller_before, from_smaller_before, position_of};
    pub use crate::radix::{Bases, count_one, from_gray, join, split, to_gray, word_product};
    pub use crate::rule::{Rule, Size, UnrolledLevels};
    pub use crate::walk::{arrange, put_back};
}

/// The limits and small helpers that sibling crates share.
pub mod support {
    pub use touton_perm::support::{
        FenwickTree, add_colours, check_row_fits, check_size, counted, excerpt,
    };

    pub use crate::counting::{binomial, multinomial, word_binomial};
    pub use crate::error::Bytes;
    pub use crate::memory::{MAX_STORED, check_storable, zeroed};
    pub use crate::posa::RotatingPath;
    pub use crate::radix::product;
    pub use crate::rank_set::RankSet;
    pub use crate::row::perm_of;
    pub use crate::shuffle::partial_shuffle;
    pub use crate::walk::size_hint;
}
