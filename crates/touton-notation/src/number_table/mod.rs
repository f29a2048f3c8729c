//! Reads a table of costs or distances, as spreadsheets, pandas, NumPy and R save it.
//!
//! `cells` splits the text, `layout` finds the header and the labels, and `values` reads the numbers.

mod cells;
mod layout;
mod values;

pub use layout::TableOptions;
pub use values::{NumberTable, Usage};
