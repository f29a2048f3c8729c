#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod bag;
mod blocks;
mod choices;
mod cool_lex;
mod cursor;
mod error;
mod flip;
mod lex;
mod methods;
mod permute;
mod ranks;
mod universal;

pub use bag::sort_and_count;
pub use choices::{Arrangements, Combinations};
pub use cool_lex::{CoolLex, Shifts};
pub use error::{MAX_ITEMS, MultisetError};
pub use flip::{FlipOrder, Flips};
pub use lex::Multiset;
pub use permute::{InPlace, Moves, Permute};
pub use touton_bll::{CoolLexGenerator as Generator, LexGenerator, List, ListError};
pub use touton_order::listing::{Batch, Entry, Listing, Row, RowError, Sample};
pub use touton_order::{Flow, Iter, Move, OrderError, ParseRankError, Rank, RankRange, Rows, Span};
pub use touton_perm::{Flip, Shift};
pub use universal::UniversalCycle;
