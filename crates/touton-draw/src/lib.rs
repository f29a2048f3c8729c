#![doc = include_str!("../README.md")]

mod diagram;
mod error;
mod graph;
mod painter;
mod picture;
mod rings;
mod stacks;
mod stress;
mod svg;
mod weave;

pub use error::DrawError;
pub use picture::{Picture, Style};
pub use touton_catalog::{AnyListing, CatalogError, OrderName, Recipe};
pub use touton_network::Network;
pub use touton_order::{Listing, Move, OrderError, Rank, Span};
