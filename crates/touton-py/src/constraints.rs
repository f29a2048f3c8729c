//! Listings with constraints, and backtracking over blocks of prefixes.

use numpy::{PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use touton::catalog::AnyListing;
use touton::constraints::{ConstraintError, ConstraintErrorKind, Constraints, Symmetry};
use touton::listing::Listing as _;
use touton::search::{Backtrack, PrefixBlocks};

use crate::error::OrRaise;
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
    choice: Option<Choice>,
    max_memory: u64,
}

/// Rows of r items from a multiset. They take the place of the listing's own rows.
#[derive(FromPyObject)]
struct Choice {
    counts: Vec<usize>,
    r: usize,
}

/// `name_of` gives the text of a value in a message.
#[pyfunction]
pub fn constrain(
    py: Python<'_>,
    listing: &PyListing,
    rules: WhereArguments,
    name_of: Bound<'_, PyAny>,
    settings: Settings,
) -> PyResult<PyListing> {
    let base = listing.span.order();
    let mut constraints = match &rules.choice {
        Some(Choice { counts, r }) => Constraints::from_counts(counts, *r),
        None => Constraints::on(base),
    };
    if let Some(cells) = &rules.allowed {
        let cells: Vec<_> = cells.iter().map(|&cell| cell != 0).collect();
        let mut table: Vec<_> = cells.chunks(base.value_count().max(1)).collect();
        table.resize(base.width(), &[]);
        constraints = constraints.allowed(&table);
    }
    constraints = rules.fixed.iter().fold(constraints, |it, &(at, value)| it.fixed(at, value));
    constraints = rules.before.iter().fold(constraints, |it, &(a, b)| it.before(a, b));
    constraints = match (rules.rotation, rules.reflection) {
        (true, true) => constraints.up_to(Symmetry::RotationAndReflection),
        (true, false) => constraints.up_to(Symmetry::Rotation),
        (false, true) => constraints.up_to(Symmetry::Reflection),
        (false, false) => constraints,
    };
    let constraints = constraints.max_memory(rules.max_memory);
    match settings.run(py, |monitor| constraints.cancel_on(monitor.cancel_flag()).listing())? {
        Ok(rows) => Ok(PyListing::of(AnyListing::constrained(rows), 1)),
        Err(error) => Err(raise(&error, &name_of)?),
    }
}

fn raise(error: &ConstraintError, name_of: &Bound<'_, PyAny>) -> PyResult<PyErr> {
    if let Some(cycle) = error.cycle() {
        let names = cycle.iter().chain(&cycle[..1]).map(|value| name_of.call1((value,))?.extract());
        let names: Vec<String> = names.collect::<PyResult<_>>()?;
        return Ok(PyValueError::new_err(format!(
            "`before` has a cycle: {}",
            names.join(" before ")
        )));
    }
    Ok(match error.kind() {
        ConstraintErrorKind::Memory => PyMemoryError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    })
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
    fn keep<'py>(
        &mut self,
        py: Python<'py>,
        flags: PyReadonlyArray1<u8>,
    ) -> PyResult<PrefixArray<'py>> {
        let flags: Vec<_> = flags.as_slice()?.iter().map(|&flag| flag != 0).collect();
        block(py, self.search.keep(&flags), self.width)
    }
}

fn block<'py>(py: Python<'py>, entries: &[u8], len: usize) -> PyResult<PrefixArray<'py>> {
    PyArray1::from_slice(py, entries).reshape([entries.len() / len.max(1), len])
}
