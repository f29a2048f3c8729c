use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use touton::OrderError;
use touton::network::{AnyMove, CayleyGraph, Network};
use touton::notation::MoveList;

use crate::convert::{MoveFields, perm_of, spin_mod};
use crate::error::OrRaise;
use crate::running::Settings;

/// The moves of a graph, and the memory that a search of it may take.
#[derive(FromPyObject)]
pub struct MoveSet {
    k: usize,
    spin: i64,
    by: Option<String>,
    max_memory: u64,
}

enum Graph {
    Flips(Network),
    Any(CayleyGraph),
}

impl MoveSet {
    fn graph(&self, n: usize) -> PyResult<Graph> {
        let (k, spin) = (self.k, spin_mod(self.spin, self.k));
        let flips = Network::with_spin(n, k, spin).or_raise()?;
        let Some(by) = &self.by else { return Ok(Graph::Flips(flips)) };
        let list: MoveList = by.parse().or_raise()?;
        // A short list is not counted, so that a tiny limit still allows a tiny search.
        let needed = list.count(n, k, spin).or_raise()? as u64 * size_of::<AnyMove>() as u64;
        if needed > self.max_memory.max(1 << 20) {
            let refusal = OrderError::MemoryLimit { needed: needed.into(), limit: self.max_memory };
            return Err(refusal).or_raise();
        }
        let moves = list.moves(n, k, spin).or_raise()?;
        CayleyGraph::new(n, k, moves).map(Graph::Any).or_raise()
    }
}

#[pyfunction]
pub fn distances(
    py: Python<'_>,
    n: usize,
    moves: MoveSet,
    settings: Settings,
) -> PyResult<Vec<u64>> {
    let graph = moves.graph(n)?;
    let counts = settings.run(py, |monitor| {
        let search = match &graph {
            Graph::Flips(network) => network.distances(moves.max_memory)?,
            Graph::Any(graph) => graph.distances(moves.max_memory)?,
        };
        let (total, reached) = (search.stacks().into(), AtomicU64::new(0));
        let report =
            |more| monitor.report(&(reached.fetch_add(more, Relaxed) + more).into(), &total);
        let mut search = search.with_progress(report);
        // A cancelled search is cut short here, and its caller raises in place of returning it.
        Ok::<_, OrderError>(Vec::from_iter(std::iter::from_fn(|| {
            search.next_until(|| monitor.is_cancelled()).ok()?
        })))
    })?;
    counts.or_raise()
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
    let (row, graph) = (perm_of(&row, moves.k)?, moves.graph(row.len())?);
    let started = Instant::now();
    let sorting = settings.run(py, |monitor| {
        let stop = || monitor.is_cancelled() || started.elapsed().as_secs_f64() >= seconds;
        PyResult::Ok(match &graph {
            Graph::Flips(network) => network.sort_until(&row, stop).or_raise()?.map(|sorting| {
                let flips = sorting.flips().iter().map(|&flip| MoveFields::of(&flip.into()));
                SortingFields(flips.collect(), sorting.is_shortest())
            }),
            Graph::Any(graph) => {
                let steps = graph.sort_until(&row, moves.max_memory, stop).or_raise()?;
                steps.map(|steps| SortingFields(steps.iter().map(MoveFields::of).collect(), true))
            }
        })
    })?;
    sorting?.ok_or_else(|| PyValueError::new_err("these moves cannot sort that row"))
}
