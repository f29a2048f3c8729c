//! The module `touton._native`. It converts between Python's values and the libraries', and holds no
//! logic. The Python half checks arguments and makes the arrays that these functions fill.

#![expect(missing_debug_implementations, reason = "only Python can reach these types")]

mod check;
mod constraints;
mod convert;
mod cycle;
mod drawing;
mod error;
mod graph;
mod labels;
mod listing;
mod perm;
mod running;
mod score;
mod stats;
mod walks;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        check::PyChecker,
        constraints::{Prefixes, constrain, count_constrained, pattern},
        cycle::Cycle,
        drawing::draw,
        graph::{PyGraph, distances, shortest_sort},
        labels::{are_default_labels, pair_labels, share_a_label},
        listing::PyListing,
        perm::{compose_into, cycles, distribution, from_cycles, inverse_into, statistic_into},
        running::end_callbacks,
        score::PyScore,
        stats::{CustomTest, Location, permutation_test},
        walks::{ArrayFiller, MoveIterator, Tuples},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
