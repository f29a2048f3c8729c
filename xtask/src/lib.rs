//! Runs every Rust sample in the manual as a doctest. The tasks are in the binary.

#![cfg(doctest)]

#[doc = include_str!("../../README.md")]
struct Readme;

#[doc = include_str!("../../docs/library.md")]
struct Library;
