//! Reads the rows or ranks of a whole file, which may arrive a piece at a time. Each row or rank is
//! called a record.
//!
//! `cursor` cuts the text into the pieces that could be records: lines, the items of lists, and
//! rows that wrap. `preamble` decides which of the first pieces are titles, a header or a count,
//! with `title` and `header`, and `columns` picks a record's cells by that header. `reader` holds
//! the text and runs them.

mod brackets;
mod columns;
mod cursor;
mod header;
mod preamble;
mod reader;
mod subject;
mod title;

pub use reader::{Reader, Status};
pub use subject::Subject;
