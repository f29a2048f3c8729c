//! Files as people, Windows and spreadsheets save them.

mod header;
mod lines;
mod records;
mod title;

pub use header::cells;
pub use lines::Lines;
pub use records::{Perms, Ranks, Records, Subject};
