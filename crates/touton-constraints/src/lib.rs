#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod class;
mod constraints;
mod error;
mod explore;
pub mod family;
pub mod graph;
mod listing;
mod steps;

pub use constraints::Constraints;
pub use error::{ConstraintError, ConstraintErrorKind};
pub use family::Family;
pub use listing::Constrained;
pub use touton_order::limits::Limits;
pub use touton_order::listing::{Listing, Row};
pub use touton_order::rules::Symmetry;
pub use touton_order::{Lex, OrderError, Pattern, PatternError, Rank, Span};
