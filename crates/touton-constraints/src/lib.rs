#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod completions;
mod constraints;
mod error;
mod filler;
#[doc(hidden)]
pub mod graph;
mod listing;
mod path;

pub use constraints::{Constraints, Symmetry};
pub use error::{ConstraintError, ConstraintErrorKind};
pub use listing::Constrained;
pub use touton_order::listing::{Listing, Row};
pub use touton_order::{Lex, OrderError, Rank, Span};
