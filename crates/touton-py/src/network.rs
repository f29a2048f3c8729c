use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use touton::{MinFlip, Network};

use crate::convert::{MoveFields, perm_of, spin_mod};
use crate::error::OrRaise;
use crate::graph::{duration, graph_of};
use crate::running::Settings;

/// The moves of the pancake network, or else those of `by`.
#[derive(FromPyObject)]
pub struct MoveSet {
    k: usize,
    spin: i64,
    by: Option<String>,
}

impl MoveSet {
    fn network(&self, n: usize) -> PyResult<Network> {
        Network::with_spin(n, self.k, spin_mod(self.spin, self.k)).or_raise()
    }

    fn graph(&self, n: usize, by: &str, max_memory: u64) -> PyResult<touton::network::CayleyGraph> {
        graph_of(MinFlip::coloured(n, self.k).or_raise()?, by, self.spin, max_memory)
    }
}

#[pyfunction]
pub fn distances(
    py: Python<'_>,
    n: usize,
    moves: MoveSet,
    settings: Settings,
) -> PyResult<Vec<u64>> {
    settings.within(py, |limits| match &moves.by {
        None => moves.network(n)?.distances(limits).map(Vec::from_iter).or_raise(),
        Some(by) => {
            moves.graph(n, by, limits.memory())?.distances(limits).map(Vec::from_iter).or_raise()
        }
    })?
}

/// The moves, and whether no fewer will do.
#[derive(IntoPyObject)]
pub struct SortingFields(Vec<MoveFields>, bool);

#[pyfunction]
pub fn shortest_sort(
    py: Python<'_>,
    row: Vec<usize>,
    moves: MoveSet,
    seconds: f64,
    settings: Settings,
) -> PyResult<SortingFields> {
    let row = perm_of(&row, moves.k)?;
    let sorting = settings.within(py, |limits| {
        let limits = limits.time_limit(duration(seconds));
        PyResult::Ok(match &moves.by {
            None => moves.network(row.n())?.sort_within(&row, limits).or_raise()?.map(|sorting| {
                let flips = sorting.flips().iter().map(|&flip| MoveFields::of(&flip.into()));
                SortingFields(flips.collect(), sorting.is_shortest())
            }),
            Some(by) => {
                let steps =
                    moves.graph(row.n(), by, limits.memory())?.sort(&row, limits).or_raise()?;
                steps.map(|steps| SortingFields(steps.iter().map(MoveFields::of).collect(), true))
            }
        })
    })?;
    sorting?.ok_or_else(|| PyValueError::new_err("these moves cannot sort that row"))
}
