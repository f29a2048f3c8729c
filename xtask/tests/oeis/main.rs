//! Classes, statistics and searches against the OEIS, and against the results of past releases.
//! They are a test and not a part of xtask, so that the papers' verdict need not wait for their crates.

mod classes;
mod released;
mod search;
mod statistics;

fn main() -> anyhow::Result<()> {
    xtask::published::verify(&xtask::tables! {
        classes: patterns, descents_and_cycles, necklaces, forbidden_cells;
        statistics: eulerian, mahonian, stirling, narayana, others;
        search: inversions, descents, displacements;
    })?;
    released::check()
}
