//! Where the output goes, and how rows are written there.

mod ending;
mod printer;
mod progress;
mod sink;
mod walk;

pub use ending::Content;
pub use printer::{OutputFormat, Printer, yes_or_no};
pub use progress::{ProgressMeter, search_within};
pub use sink::{CHUNK, Sink};
