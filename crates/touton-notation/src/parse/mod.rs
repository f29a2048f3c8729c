//! The text of one row or one rank.
//!
//! `[(1, 0), (3, 1), (2, 2)]` goes through three steps, which `row` runs. `tokens` cuts it into
//! numbers, brackets and separators. `shapes` sees that the brackets hold pairs, and gives three
//! written entries. `entries` checks that they make up a row. Plain lines take the `fast_path`.

mod dictionary;
mod entries;
pub(crate) mod fast_path;
mod float;
mod json;
mod parser;
mod rank;
mod row;
mod shapes;
mod tokens;
pub(crate) mod trim;

pub use entries::Parsed;
pub use parser::Parser;
pub use rank::{Ranks, parse_count, parse_rank};
