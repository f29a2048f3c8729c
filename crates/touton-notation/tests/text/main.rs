//! Reading and writing rows, ranks and labels.

mod files;
mod fuzz;
mod label_files;
mod move_list;
mod number_tables;
mod pairing;
mod round_trip;
mod rows;

use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
