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
pub use names::LabelOptions;
pub use order::{ListingRequest, OrderOptions};
pub use reading::{HeaderOption, NotationOption};
pub use repeats::{Items, Multiplicities, RepeatOptions, counts_of};
pub use score::{ScoreInput, ScoreOptions, ScoreTables};
pub use selection::{SelectionOptions, Shard};
pub use size::{KnownSize, SizeOptions};

/// Reads a number, with a plainer complaint than the standard library's.
pub fn whole(text: &str) -> Result<usize, &'static str> {
    text.parse().map_err(|error: std::num::ParseIntError| match error.kind() {
        std::num::IntErrorKind::PosOverflow => "it is too large",
        _ => "expected a whole number from 0",
    })
}
