//! What the tasks share with xtask's tests, and every Rust sample in the manual as a doctest.

pub mod published;

#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../README.md")]
    struct Readme;

    include!(concat!(env!("OUT_DIR"), "/pages.rs"));
}
