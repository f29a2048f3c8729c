//! Walks through a listing: into arrays, as tuples, and as moves.

use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList, PyTuple};
use touton::catalog::AnyListing;
use touton::listing::{Entries, Listing as _};
use touton::{Move, Rows};

use crate::convert::{MoveFields, RowsOut, with_entries};
use crate::error::OrRaise;
use crate::listing::Listing;
use crate::running::in_slices;

/// Fills arrays with the rows of a listing, one after another.
#[pyclass(module = "touton._native")]
pub struct Cursor {
    walk: Walk,
    width: usize,
}

enum Walk {
    Bytes(Rows<AnyListing>),
    Wide(Entries<AnyListing>),
}

impl Cursor {
    pub fn new(Listing { span, is_reversed, .. }: &Listing) -> Self {
        let walk = match (span.rows(), is_reversed) {
            (Ok(rows), false) => Walk::Bytes(rows),
            (Ok(rows), true) => Walk::Bytes(rows.rev()),
            (Err(_), false) => Walk::Wide(span.entries()),
            (Err(_), true) => Walk::Wide(span.entries().rev()),
        };
        Self { walk, width: span.order().width() }
    }
}

#[pymethods]
impl Cursor {
    /// There must be enough rows left, and the array must have the listing's own type.
    fn fill(&mut self, py: Python<'_>, mut out: RowsOut) -> PyResult<()> {
        let width = self.width;
        let part = move |rows: std::ops::Range<usize>| rows.start * width..rows.end * width;
        match (&mut self.walk, &mut out) {
            (Walk::Bytes(walk), RowsOut::Bytes(array)) => {
                let bytes = array.as_slice_mut()?;
                let rows = bytes.len().checked_div(width).unwrap_or(0);
                in_slices(py, rows, |rows| walk.fill(&mut bytes[part(rows)]).map(drop).or_raise())
            }
            (Walk::Bytes(_), _) => Err(pyo3::exceptions::PyTypeError::new_err("expected uint8")),
            (Walk::Wide(walk), out) => with_entries!(out, |entries, rows| {
                in_slices(py, rows, |rows| walk.fill(&mut entries[part(rows)]).map(drop).or_raise())
            }),
        }
    }
}

/// An iterator of lists of tuples. A list at a time spares a call into Rust for each row.
#[pyclass(module = "touton._native")]
pub struct Tuples {
    cursor: Cursor,
    /// What stands for each entry. Without them, an entry is its own int.
    items: Option<Vec<Py<PyAny>>>,
}

/// A longer list would wake Python's garbage collector before its tuples are dropped.
const ROWS_A_LIST: usize = 64;
const ENTRIES_A_LIST: usize = 1 << 12;

impl Tuples {
    pub fn new(listing: &Listing, items: Option<Vec<Py<PyAny>>>) -> Self {
        let values = listing.span.order().value_count();
        let ints =
            |py: Python<'_>| (0..values).map(|it| PyInt::new(py, it).into_any().unbind()).collect();
        let items = items.or_else(|| (values <= 256).then(|| Python::attach(ints)));
        Self { cursor: Cursor::new(listing), items }
    }
}

#[pymethods]
impl Tuples {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyList>>> {
        // `list(listing)` runs no Python code, which is where Ctrl-C is otherwise noticed.
        py.check_signals()?;
        let most = (ENTRIES_A_LIST / self.cursor.width.max(1)).clamp(1, ROWS_A_LIST);
        let mut tuples = Vec::with_capacity(most);
        let items = self.items.as_deref().unwrap_or_default();
        while tuples.len() < most {
            let tuple = match &mut self.cursor.walk {
                Walk::Bytes(walk) => walk.next_row().map(|row| {
                    PyTuple::new(py, row.iter().map(|&entry| &items[usize::from(entry)]))
                }),
                Walk::Wide(walk) if items.is_empty() => {
                    walk.next_row().map(|row| PyTuple::new(py, row))
                }
                Walk::Wide(walk) => walk
                    .next_row()
                    .map(|row| PyTuple::new(py, row.iter().map(|&entry| &items[entry]))),
            };
            let Some(tuple) = tuple else { break };
            tuples.push(tuple?);
        }
        if tuples.is_empty() { Ok(None) } else { PyList::new(py, tuples).map(Some) }
    }
}

/// An iterator of what Python's `Move` is made from.
#[pyclass(module = "touton._native")]
pub struct Moves(pub Box<dyn Iterator<Item = Move> + Send + Sync>);

#[pymethods]
impl Moves {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self) -> Option<MoveFields> {
        self.0.next().map(|step| MoveFields::of(&step.into()))
    }
}
