//! Listings with constraints, and backtracking over blocks of prefixes.

use numpy::{PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use touton::Pattern;
use touton::catalog::AnyListing;
use touton::constraints::{ConstraintError, ConstraintErrorKind, Constraints, Symmetry};
use touton::listing::Listing as _;
use touton::search::{Backtrack, PrefixBlocks};

use crate::convert::Int;
use crate::error::{OrRaise, exception};
use crate::listing::PyListing;
use crate::running::Settings;

/// The constraints of one call of `Listing.where`, in indices.
#[derive(FromPyObject)]
pub struct WhereArguments {
    fixed: Vec<(usize, usize)>,
    /// A table by rows, with a byte for each cell.
    allowed: Option<Vec<u8>>,
    before: Vec<(usize, usize)>,
    rotation: bool,
    reflection: bool,
    /// The counts of a multiset, and r. Rows of r of its items take the place of the listing's own.
    choice: Option<(Vec<usize>, usize)>,
    avoid: Vec<String>,
    descents: Option<Vec<usize>>,
    cycle_lengths: Option<Vec<usize>>,
}

impl WhereArguments {
    fn add_to<'a>(&self, rules: Constraints<'a>, base: &AnyListing) -> PyResult<Constraints<'a>> {
        let mut rules =
            self.choice.iter().fold(rules, |_, (counts, r)| Constraints::from_counts(counts, *r));
        if let Some(cells) = &self.allowed {
            let cells: Vec<_> = cells.iter().map(|&cell| cell != 0).collect();
            let mut table: Vec<_> = cells.chunks(base.value_count().max(1)).collect();
            // With no values, a table has no cells to tell its rows by.
            table.resize(if base.value_count() == 0 { base.width() } else { table.len() }, &[]);
            rules = rules.allowed(&table);
        }
        for pattern in &self.avoid {
            rules = rules.avoid(pattern.parse().or_raise()?);
        }
        rules = self.fixed.iter().fold(rules, |it, &(at, value)| it.fixed(at, value));
        rules = self.before.iter().fold(rules, |it, &(a, b)| it.before(a, b));
        rules = self.descents.iter().cloned().fold(rules, Constraints::descents);
        rules = self.cycle_lengths.iter().cloned().fold(rules, Constraints::cycle_lengths);
        Ok(Symmetry::of(self.rotation, self.reflection).into_iter().fold(rules, Constraints::up_to))
    }
}

/// The usual form of a pattern.
#[pyfunction]
pub fn pattern(text: &str) -> PyResult<String> {
    Ok(text.parse::<Pattern>().or_raise()?.to_string())
}

#[pyfunction]
pub fn constrain(base: &PyListing, request: Request<'_>) -> PyResult<PyListing> {
    let hint = ". If you need only the number of rows, `size_where` reaches further";
    let rows = request.run(base, |rules| rules.listing(), hint)?;
    Ok(PyListing::of(AnyListing::constrained(rows), 1))
}

#[pyfunction]
pub fn count_constrained(base: &PyListing, request: Request<'_>) -> PyResult<Int> {
    request.run(base, |rules| rules.count(), "").map(Int)
}

/// The calls of `where` in turn, what gives the text of a value in a message, and the settings.
#[derive(FromPyObject)]
pub struct Request<'py>(Vec<WhereArguments>, Bound<'py, PyAny>, Settings<'py>);

impl Request<'_> {
    fn run<T: Send>(
        &self,
        base: &PyListing,
        finish: fn(Constraints) -> Result<T, ConstraintError>,
        hint_on_memory: &str,
    ) -> PyResult<T> {
        let (Self(calls, name_of, settings), base) = (self, base.span.order());
        let rules =
            calls.iter().try_fold(Constraints::on(base), |it, call| call.add_to(it, base))?;
        let error = match settings.within(name_of.py(), |limits| finish(rules.limits(limits)))? {
            Ok(result) => return Ok(result),
            Err(error) => error,
        };
        if error.kind() == ConstraintErrorKind::Memory {
            return Err(PyMemoryError::new_err(format!("{error}{hint_on_memory}")));
        }
        let Some(cycle) = error.cycle() else { return Err(exception(&error)) };
        let names = cycle.iter().chain(&cycle[..1]).map(|value| name_of.call1((value,))?.extract());
        let names = names.collect::<PyResult<Vec<String>>>()?.join(" before ");
        Err(PyValueError::new_err(format!("`before` has a cycle: {names}")))
    }
}

type PrefixArray<'py> = Bound<'py, PyArray2<u8>>;

#[pyclass(module = "touton._native")]
pub struct Prefixes {
    search: PrefixBlocks,
    width: usize,
}

#[pymethods]
impl Prefixes {
    #[new]
    fn new(listing: &PyListing) -> PyResult<Self> {
        let listing = listing.span.order();
        Ok(Self { search: Backtrack::new(listing).or_raise()?.by_blocks(), width: listing.width() })
    }

    fn next_block<'py>(&mut self, py: Python<'py>) -> PyResult<Option<PrefixArray<'py>>> {
        self.search.next_block().map(|(prefixes, len)| block(py, prefixes, len)).transpose()
    }

    /// The whole rows among the kept prefixes.
    fn keep<'py>(&mut self, flags: PyReadonlyArray1<'py, u8>) -> PyResult<PrefixArray<'py>> {
        let kept: Vec<_> = flags.as_slice()?.iter().map(|&flag| flag != 0).collect();
        block(flags.py(), self.search.keep(&kept), self.width)
    }
}

fn block<'py>(py: Python<'py>, entries: &[u8], len: usize) -> PyResult<PrefixArray<'py>> {
    PyArray1::from_slice(py, entries).reshape([entries.len() / len.max(1), len])
}
