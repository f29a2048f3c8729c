//! The network and other graphs, against their definitions.

extern crate alloc;

mod check;
mod graph;
#[path = "../../src/distances/lanes.rs"]
mod lanes;
mod listings;
mod pancakes;
