//! The network and other graphs, against their definitions.

mod check;
mod graph;
mod listings;
mod pancakes;
