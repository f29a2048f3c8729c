#![doc = include_str!("../README.md")]
#![no_std]

#[doc(inline)]
pub use touton_bll as bll;
#[doc(inline)]
pub use touton_catalog as catalog;
#[doc(inline)]
pub use touton_constraints as constraints;
pub use touton_constraints::{Family, family};
#[cfg(feature = "draw")]
#[doc(inline)]
pub use touton_draw as draw;
#[doc(inline)]
pub use touton_multiset as multiset;
#[doc(inline)]
pub use touton_network as network;
pub use touton_network::Network;
#[cfg(feature = "notation")]
#[doc(inline)]
pub use touton_notation as notation;
pub use touton_order::{
    Colex, Flip, Flow, Iter, Lex, Listing, MAX_K, MAX_N, Move, MoveSet, Moves, Order, OrderError,
    ParseRankError, Pattern, PatternError, Perm, PermError, Permute, Prunable, Rank, RankRange,
    Reverse, Rotate, Rows, Span, StartingAt, Swap, SwapReverse, Twist, author, check, greedy, heap,
    kernel, limits, listing, rules, support,
};
#[doc(inline)]
pub use touton_pancake as pancake;
pub use touton_pancake::{MaxFlip, MinFlip};
#[doc(inline)]
pub use touton_ribbon as ribbon;
pub use touton_ribbon::{PlainChanges, Twisted};
#[doc(inline)]
pub use touton_rotation as rotation;
pub use touton_rotation::{Corbett, Rotation, UniversalCycle, WindowCycle};
#[doc(inline)]
pub use touton_ruler as ruler;
#[doc(inline)]
pub use touton_search as search;
#[cfg(feature = "std")]
#[doc(inline)]
pub use touton_stats as stats;

/// The orders, their traits, and the types that they take and give.
pub mod prelude {
    pub use crate::{
        Colex, Corbett, Flip, Lex, Listing, MaxFlip, MinFlip, Move, Order, OrderError, Perm,
        PlainChanges, Rank, Rotate, Rotation, Span, Swap, SwapReverse, Twist, Twisted,
    };
}
