//! The options that several commands share.

mod limits;
mod names;
mod selection;
mod size;

pub use limits::{MemoryLimit, PictureLimit};
pub use names::Names;
pub use selection::Selection;
pub use size::{Colours, OrderOptions, Size};

/// Reads a number, with a plainer complaint than the standard library's.
pub fn whole(text: &str) -> Result<usize, &'static str> {
    text.parse().map_err(|error: std::num::ParseIntError| match error.kind() {
        std::num::IntErrorKind::PosOverflow => "it is too large",
        _ => "expected a whole number from 0",
    })
}
