//! The options that several commands share.

mod limits;
mod moves;
mod names;
mod order;
mod reading;
mod repeats;
mod score;
mod selection;
mod size;

pub use limits::{MemoryLimit, PictureLimit};
pub use moves::{By, MOVES_HELP, moves_of, named};
pub use names::Names;
pub use order::{OrderOptions, Request};
pub use reading::{HeaderOption, NotationOption};
pub use repeats::{Counts, Items, Repeats, counts_of};
pub use score::{Problem, ScoreOptions, Tables};
pub use selection::{Selection, Shard};
pub use size::{Colours, Size};

/// Reads a number, with a plainer complaint than the standard library's.
pub fn whole(text: &str) -> Result<usize, &'static str> {
    text.parse().map_err(|error: std::num::ParseIntError| match error.kind() {
        std::num::IntErrorKind::PosOverflow => "it is too large",
        _ => "expected a whole number from 0",
    })
}
