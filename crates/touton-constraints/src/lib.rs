#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod class;
mod constraints;
mod error;
pub mod family;
pub mod graph;

pub use constraints::Constraints;
pub use error::{ConstraintError, ConstraintErrorKind};
pub use family::{Constrained, Family};
pub use touton_order::limits::Limits;
pub use touton_order::listing::{Listing, Row};
pub use touton_order::rules::Symmetry;
pub use touton_order::{Lex, OrderError, Pattern, PatternError, Rank, Span};
