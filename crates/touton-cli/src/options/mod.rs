//! The options that several commands share.

mod class;
mod limits;
mod moves;
mod names;
mod order;
mod output;
mod reading;
mod repeats;
mod score;
mod selection;
mod size;
mod values;

pub use class::{PlaceOptions, RowShape};
pub use limits::{MemoryLimit, PictureLimit};
pub use moves::{By, MOVES_HELP, check_named, graph_of, named, seconds};
pub use names::LabelOptions;
pub use order::{ListingRequest, OrderOptions, RowOptions};
pub use output::OutputOptions;
pub use reading::{HeaderOption, NotationOption};
pub use repeats::{Multiplicities, RepeatOptions};
pub use score::{ScoreOptions, ScoreTables, TableReading};
pub use selection::{SelectionOptions, Shard};
pub use size::{KnownSize, SizeOptions};
pub use values::{decimal, whole};
