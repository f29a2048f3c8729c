//! Pictures, as self-contained SVG.

mod graph;
mod listing;
mod stacks;
mod svg;
mod weave;

pub use graph::graph;
pub use listing::{Listing, Look};
