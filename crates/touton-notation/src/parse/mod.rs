//! The text of one row or one rank.
//!
//! `[(1, 0), (3, 1), (2, 2)]` goes through three steps. `tokens` cuts it into numbers, brackets and
//! separators. `shapes` sees that the brackets hold pairs, and gives three written entries.
//! `entries` checks that they make up a row. `fast_path` is a fast path past all three for plain lines.

mod cycles;
mod entries;
pub(crate) mod fast_path;
pub(crate) mod float;
mod json;
mod labels;
mod parser;
pub(crate) mod rank;
mod shapes;
mod tokens;
pub(crate) mod trim;

pub use entries::Parsed;
pub use parser::{Notation, Parser};
pub use rank::{parse_count, parse_rank};
pub(crate) use tokens::shortened;
