//! The graph that a list of moves makes of a listing, and the pancake network.

use std::time::Duration;

use numpy::PyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use touton::catalog::AnyListing;
use touton::limits::Limits;
use touton::network::Graph;
use touton::notation::MoveList;
use touton::support::perm_of;
use touton::{Listing, MinFlip, MoveSet, Network, OrderError};

use crate::convert::{MoveFields, RowsOut, spin_mod, with_entries};
use crate::error::OrRaise;
use crate::listing::PyListing;
use crate::running::Settings;

#[pyclass(frozen, module = "touton._native", name = "Graph")]
pub struct PyGraph(Graph<AnyListing>);

/// The ranks of a path, and the other fields of Python's `GrayCode`.
#[derive(IntoPyObject)]
pub struct PathFields<'py>(Bound<'py, PyArray1<u32>>, bool, bool, Option<String>, bool);

/// The moves are counted before any is stored.
fn graph_of<L: Listing>(listing: L, moves: &str, spin: i64, max_memory: u64) -> PyResult<Graph<L>> {
    let (list, n, k) = (moves.parse::<MoveList>().or_raise()?, listing.width(), listing.k());
    let count = list.count(n, k, spin_mod(spin, k)).or_raise()?;
    Limits::from(max_memory).check_memory(MoveSet::bytes_for(count)).or_raise()?;
    Graph::of(listing, list.move_set(n, k, spin_mod(spin, k)).or_raise()?).or_raise()
}

/// Python's `time_limit`, which may be infinite.
fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}

#[pymethods]
impl PyGraph {
    #[new]
    fn new(listing: &PyListing, moves: &str, spin: i64, max_memory: u64) -> PyResult<Self> {
        graph_of(listing.span.order().clone(), moves, spin, max_memory).map(Self)
    }

    /// Fills the first rows of `out`. It gives their number, and whether they make a cycle.
    fn greedy(
        &self,
        py: Python<'_>,
        start: Option<Vec<usize>>,
        mut out: RowsOut<'_>,
        settings: Settings,
    ) -> PyResult<(u64, bool)> {
        with_entries!(&mut out, |entries, _rows| settings.within(py, |limits| {
            let (mut walk, mut slots) =
                (self.0.greedy(start.as_deref(), limits)?, entries.iter_mut());
            while let Some((row, _)) = walk.next_row()? {
                row.iter().zip(&mut slots).for_each(|(&entry, slot)| *slot = entry as _);
            }
            Ok::<_, OrderError>((walk.rows(), walk.is_cyclic()))
        }))?
        .or_raise()
    }

    fn hamilton<'py>(
        &self,
        py: Python<'py>,
        cycle: bool,
        seconds: f64,
        seed: u64,
        settings: Settings,
    ) -> PyResult<PathFields<'py>> {
        let search =
            |limits: Limits| self.0.hamilton(cycle, seed, limits.time_limit(duration(seconds)));
        let found = settings.within(py, search)?.or_raise()?;
        let (ranks, proof) =
            (PyArray1::from_vec(py, found.ranks), found.obstruction.map(|it| it.to_string()));
        Ok(PathFields(ranks, found.is_complete, found.is_cyclic, proof, found.gave_up))
    }

    fn distances(
        &self,
        py: Python<'_>,
        start: Option<Vec<usize>>,
        settings: Settings,
    ) -> PyResult<Vec<u64>> {
        let mut counts = Vec::new();
        let keep = |count| {
            counts.push(count);
            Ok::<_, OrderError>(())
        };
        let search = |limits: Limits| self.0.for_each_distance(start.as_deref(), limits, keep);
        settings.within(py, search)?.or_raise()?;
        Ok(counts)
    }
}

/// k, the spin, and any list of moves that takes the place of the flips.
type Moves = (usize, i64, Option<String>);

#[pyfunction]
pub fn distances(py: Python<'_>, n: usize, moves: Moves, settings: Settings) -> PyResult<Vec<u64>> {
    let (k, spin, by) = moves;
    let order = MinFlip::coloured(n, k).or_raise()?;
    settings.within(py, |limits| {
        let counts = match by {
            None => Network::with_spin(n, k, spin_mod(spin, k)).or_raise()?.distances(limits),
            Some(by) => graph_of(order, &by, spin, limits.memory())?.distances(limits),
        };
        counts.map(Vec::from_iter).or_raise()
    })?
}

/// The moves, and whether no fewer will do.
#[pyfunction]
pub fn shortest_sort(
    py: Python<'_>,
    row: Vec<usize>,
    moves: Moves,
    seconds: f64,
    settings: Settings,
) -> PyResult<(Vec<MoveFields>, bool)> {
    let (k, spin, by) = moves;
    let row = perm_of(&row, k).or_raise()?;
    let sorting = settings.within(py, |limits| {
        let limits = limits.time_limit(duration(seconds));
        let Some(by) = by else {
            let network = Network::with_spin(row.n(), k, spin_mod(spin, k)).or_raise()?;
            let sorting = network.sort_within(&row, limits).or_raise()?;
            let fields = |&flip: &touton::Flip| MoveFields::of(&flip.into());
            return Ok(
                sorting.map(|it| (it.flips().iter().map(fields).collect(), it.is_shortest()))
            );
        };
        let graph =
            graph_of(MinFlip::coloured(row.n(), k).or_raise()?, &by, spin, limits.memory())?;
        let steps = graph.sort(&row, limits).or_raise()?;
        PyResult::Ok(steps.map(|steps| (steps.iter().map(MoveFields::of).collect(), true)))
    })?;
    sorting?.ok_or_else(|| PyValueError::new_err("these moves cannot sort that row"))
}
