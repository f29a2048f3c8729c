#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod any_listing;
mod any_order;
mod checkers;
mod cycle;
mod error;
mod name;
mod recipe;

pub use any_listing::AnyListing;
pub use any_order::AnyOrder;
pub use checkers::{listing_checker, multiset_checker, permutation_checker};
pub use cycle::{AnyCycle, FillSymbols};
pub use error::CatalogError;
pub use name::OrderName;
pub use recipe::Recipe;
pub use touton_multiset::MultisetError;
pub use touton_order::listing::{Batch, Entry, Listing, Row, RowError, Sample};
pub use touton_order::{Iter, Move, Order, OrderError, Perm, PermError, Rank, Rows, Span};
