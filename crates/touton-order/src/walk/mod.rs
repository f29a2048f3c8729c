//! The ways to walk a span.
//!
//! `rows`, `batch` and `iter` serve every listing. They count their rows in a `RowsLeft`, and get
//! them from the listing's filler (through a `BoundedFiller`) or its cursor (through `Entries`).
//! `permute` and `moves` need an order, and follow its `Counter`.

mod batch;
mod block_loop;
mod counter;
mod entries;
mod flow;
mod iter;
mod mover;
mod moves;
mod permute;
mod rest;
mod reversed;
mod rows;

pub use batch::Batch;
pub use counter::size_hint;
pub use entries::Entries;
pub use flow::Flow;
pub use iter::Iter;
pub use mover::{arrange, put_back};
pub use moves::Moves;
pub(crate) use permute::InnerLoop;
pub use permute::Permute;
pub use rows::Rows;
