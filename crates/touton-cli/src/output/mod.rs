//! Where the output goes, and how rows are written there.

mod ending;
mod printer;
mod progress;
mod replacement;
mod sink;
mod walk;

pub use ending::Content;
pub use printer::{Format, Printer, Style};
pub use progress::Progress;
pub use sink::{CHUNK, Sink};
pub use walk::{Direction, print_rows, print_span};
