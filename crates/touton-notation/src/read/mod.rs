//! Reads the rows or ranks of a whole file, which may arrive a piece at a time. Each row or rank is
//! called a record.
//!
//! Each module uses only those on the lines below it.
//!
//! | Module | Job |
//! |---|---|
//! | `reader` | Buffers the text, and repeatedly asks the scanner what the unread part starts with |
//! | `scanner` | The state machine that splits the text into records and parts to skip |
//! | `preamble`, `diagnosis` | The lines above the first record; the likely cause of an error |
//! | `heading`, `line_parser` | Headers that look like records; reading one line as a record |
//! | `header`, `list`, `wrapped` | A table's columns; lists in brackets; rows over several lines |
//! | `simple`, `brackets`, `title` | The fast path for tables; matching brackets; spotting titles |
//! | `subject`, `unread`, `warnings` | Rows or ranks; looking ahead; giving each warning once |

mod brackets;
mod diagnosis;
mod header;
mod heading;
mod line_parser;
mod list;
mod preamble;
mod reader;
mod scanner;
mod simple;
mod subject;
mod title;
mod unread;
mod warnings;
mod wrapped;

pub use reader::{Reader, Status};
pub use subject::{Ranks, Subject};
