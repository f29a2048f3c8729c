//! Walks through a listing: into arrays, as tuples, and as moves.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyCFunction, PyInt, PyList, PyTuple};
use pyo3::{PyTraverseError, PyVisit};
use touton::catalog::AnyListing;
use touton::listing::{Entries, Listing as _};
use touton::{Move, Rows, Span};

use crate::convert::{MoveFields, RowsOut, with_entries};
use crate::error::OrRaise;
use crate::running::in_slices;

/// Fills arrays with the rows of a listing, one after another.
#[pyclass(module = "touton._native")]
pub struct ArrayFiller {
    walk: RowSource,
    width: usize,
}

enum RowSource {
    Bytes(Rows<AnyListing>),
    Wide(Entries<AnyListing>),
}

impl ArrayFiller {
    pub fn new(span: &Span<AnyListing>, is_reversed: bool) -> Self {
        let walk = match (span.rows(), is_reversed) {
            (Ok(rows), false) => RowSource::Bytes(rows),
            (Ok(rows), true) => RowSource::Bytes(rows.rev()),
            (Err(_), false) => RowSource::Wide(span.entries()),
            (Err(_), true) => RowSource::Wide(span.entries().rev()),
        };
        Self { walk, width: span.order().width() }
    }
}

#[pymethods]
impl ArrayFiller {
    /// There must be enough rows left, and the array must have the listing's own type.
    fn fill(&mut self, py: Python<'_>, mut out: RowsOut) -> PyResult<()> {
        let width = self.width;
        let part = move |rows: std::ops::Range<usize>| rows.start * width..rows.end * width;
        match (&mut self.walk, &mut out) {
            (RowSource::Bytes(walk), RowsOut::Bytes(array)) => {
                let bytes = array.as_slice_mut()?;
                let rows = bytes.len().checked_div(width).unwrap_or(0);
                in_slices(py, rows, |rows| walk.fill(&mut bytes[part(rows)]).map(drop).or_raise())
            }
            (RowSource::Bytes(_), _) => Err(PyTypeError::new_err("expected uint8")),
            (RowSource::Wide(walk), out) => with_entries!(out, |entries, rows| {
                in_slices(py, rows, |rows| walk.fill(&mut entries[part(rows)]).map(drop).or_raise())
            }),
        }
    }
}

/// The source of an `itertools.chain`: an iterator of iterators of tuples. Making a list of rows at
/// a time spares a call into Rust for each row.
#[pyclass(module = "touton._native")]
pub struct Tuples {
    filler: ArrayFiller,
    /// What stands for each entry. Without them, an entry is its own int.
    items: Option<Vec<Py<PyAny>>>,
    /// The last byte row, and a list of its items.
    current: Option<(Vec<u8>, Py<PyList>)>,
    /// The number of rows in all the lists so far.
    made: u64,
    /// The iterator of the latest list, which knows how much of that list is still unread.
    latest: Option<Py<PyAny>>,
}

/// A longer list would wake Python's garbage collector before its tuples are dropped.
const ROWS_PER_LIST: usize = 64;
const ENTRIES_PER_LIST: usize = 1 << 12;

#[pymethods]
impl Tuples {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        // `list(listing)` runs no Python code, which is where Ctrl-C is otherwise noticed.
        if let Err(interrupt) = py.check_signals() {
            // A chain drops its source for good if the source raises, but it carries on after an
            // exception from one of the source's iterators. So this gives one that raises once.
            let raise = PyCFunction::new_closure(py, None, None, move |arguments, _| {
                Err::<(), _>(interrupt.clone_ref(arguments.py()))
            })?;
            return py.import("builtins")?.call_method1("map", (raise, [0])).map(Some);
        }
        let tuples = self.next_tuples(py)?;
        if tuples.is_empty() {
            return Ok(None);
        }
        self.made += tuples.len() as u64;
        let iterator = PyList::new(py, tuples)?.try_iter()?.into_any();
        self.latest = Some(iterator.clone().unbind());
        Ok(Some(iterator))
    }

    /// The number of rows that the chain has yielded.
    fn position(&self, py: Python<'_>) -> PyResult<u64> {
        let Some(latest) = &self.latest else { return Ok(0) };
        Ok(self.made - latest.call_method0(py, "__length_hint__")?.extract::<u64>(py)?)
    }

    /// An item may refer to the iterator, and the garbage collector must see that cycle.
    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(self.current.as_ref().map(|(_, list)| list))?;
        self.items.iter().flatten().chain(&self.latest).try_for_each(|object| visit.call(object))
    }
}

impl Tuples {
    pub fn new(filler: ArrayFiller, values: usize, items: Option<Vec<Py<PyAny>>>) -> Self {
        let ints =
            |py: Python<'_>| (0..values).map(|it| PyInt::new(py, it).into_any().unbind()).collect();
        let items = items.or_else(|| (values <= 256).then(|| Python::attach(ints)));
        Self { filler, items, current: None, made: 0, latest: None }
    }

    fn next_tuples<'py>(&mut self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyTuple>>> {
        let most = (ENTRIES_PER_LIST / self.filler.width.max(1)).clamp(1, ROWS_PER_LIST);
        let mut tuples = Vec::with_capacity(most);
        let items = self.items.as_deref().unwrap_or_default();
        while tuples.len() < most {
            let tuple = match &mut self.filler.walk {
                // Python copies a list faster than it sets entries one by one, and few change.
                RowSource::Bytes(walk) => walk.next_row().map(|row| {
                    let item = |entry: u8| &items[usize::from(entry)];
                    let (last, list) = match &mut self.current {
                        Some(current) => current,
                        none => none.insert((
                            row.into(),
                            PyList::new(py, row.iter().map(|&it| item(it)))?.unbind(),
                        )),
                    };
                    for (at, (old, &new)) in last.iter_mut().zip(row).enumerate() {
                        if std::mem::replace(old, new) != new {
                            list.bind(py).set_item(at, item(new))?;
                        }
                    }
                    Ok(list.bind(py).to_tuple())
                }),
                RowSource::Wide(walk) => walk.next_row().map(|row| match items {
                    [] => PyTuple::new(py, row),
                    _ => PyTuple::new(py, row.iter().map(|&entry| &items[entry])),
                }),
            };
            let Some(tuple) = tuple else { break };
            tuples.push(tuple?);
        }
        Ok(tuples)
    }
}

/// An iterator of what Python's `Move` is made from.
#[pyclass(module = "touton._native")]
pub struct MoveIterator(pub Box<dyn Iterator<Item = Move> + Send + Sync>);

#[pymethods]
impl MoveIterator {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self) -> Option<MoveFields> {
        self.0.next().map(|step| MoveFields::of(&step.into()))
    }
}
