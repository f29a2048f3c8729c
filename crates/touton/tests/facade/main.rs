//! What needs several crates at once, other than the laws of an order.

mod digests;
mod generators;
mod limits;
mod listings;
mod sample;
