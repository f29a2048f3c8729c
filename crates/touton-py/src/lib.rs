//! The module `touton._native`. It converts between Python's values and the libraries', and holds no
//! logic. The Python half checks arguments and makes the arrays that these functions fill.

#![expect(missing_debug_implementations, reason = "only Python can reach these types")]

mod check;
mod constraints;
mod convert;
mod cycle;
mod error;
mod listing;
mod network;
mod running;
mod score;
mod stats;
mod walks;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        check::Checker,
        constraints::{Prefixes, constrain},
        cycle::Cycle,
        listing::Listing,
        network::{distances, shortest_sort},
        score::Score,
        stats::{Location, permutation_test},
        walks::{Cursor, Moves, Tuples},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
