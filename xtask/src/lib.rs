//! Runs every Rust sample in the manual as a doctest. The tasks are in the binary.

#![cfg(doctest)]

#[doc = include_str!("../../README.md")]
struct Readme;

include!(concat!(env!("OUT_DIR"), "/pages.rs"));
