//! What needs several crates at once, other than the laws of an order.

mod catalog;
mod digests;
mod generators;
mod jobs;
mod limits;
mod listings;
mod sample;
