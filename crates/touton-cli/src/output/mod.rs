//! Where the output goes, and how rows are written there.

mod bulk;
mod printer;
mod progress;
mod sink;
mod spelling;

pub use bulk::CHUNK;
pub use printer::{Format, Printer, Style};
pub use progress::Progress;
pub use sink::Sink;
pub use spelling::Spelling;
