//! The options that several commands share.

mod class;
mod moves;
mod names;
mod order;
mod reading;
mod repeats;
mod score;
mod selection;
mod size;
mod values;

pub use class::{PlaceOptions, RowShape};
pub use moves::{By, MOVES_HELP, check_named, graph_of, named, seconds};
pub use names::LabelOptions;
pub use order::{ListingRequest, OrderOptions, OutputOptions, RowOptions};
pub use reading::{HeaderOption, NotationOption};
pub use repeats::{Multiplicities, RepeatOptions};
pub use score::{ScoreOptions, TableReading};
pub use selection::{SelectionOptions, Shard, shard};
pub use size::{KnownSize, SizeOptions};
pub use values::{Choices, MemoryLimit, PictureLimit, decimal, one_of, whole};
