//! The rows or ranks of a whole file, which may arrive a piece at a time.
//!
//! The [`Reader`] keeps the text that is still unread. Again and again it shows that text to the
//! `Layout`, which says how much of it to skip, or to take as a record. The layout knows what kind
//! of file this has turned out to be: a table under a header, a list in brackets, and so on.

mod ahead;
mod brackets;
mod header;
mod layout;
mod list;
mod opening;
mod reader;
mod simple;
mod subject;
mod title;
mod wrapped;

pub use reader::{Reader, Status};
pub use subject::{Ranks, Subject};
