//! Depth-first search, for jobs that need few of the rows.

mod blocks;
mod choices;
mod descent;
#[cfg(feature = "rayon")]
mod parallel;

pub use blocks::PrefixBlocks;
pub use descent::Backtrack;
