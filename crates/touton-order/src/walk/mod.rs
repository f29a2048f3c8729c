//! The four ways to walk a span.

mod counter;
mod flow;

mod iter;
mod mover;
mod moves;
mod permute;
mod rows;
mod sprint;

pub(crate) use counter::Counter;
pub use counter::size_hint;
pub use flow::Flow;
pub use iter::Iter;
pub use moves::Moves;
pub use permute::Permute;
pub use rows::Rows;
