//! Rows as text, CSV and JSON lines.

mod bulk;
mod counter;
mod padded;
mod spelling;
mod writer;

pub use bulk::BulkText;
pub use counter::RankCounter;
pub(crate) use spelling::{SUPERSCRIPTS, needs_guard};
pub use spelling::{Spelling, visible};
pub use writer::{Format, Writer};
