use pyo3::prelude::*;
use touton::listing::Entry;
use touton::{UniversalCycle, WindowCycle, multiset};

use crate::convert::{Int, RowsOut, with_entries};
use crate::error::OrRaise;
use crate::running::in_slices;

/// A universal cycle, of windows or of a multiset.
#[pyclass(frozen, module = "touton._native")]
pub struct Cycle(CycleKind);

enum CycleKind {
    Windows(WindowCycle),
    Multiset(multiset::UniversalCycle),
}

#[pymethods]
impl Cycle {
    #[staticmethod]
    fn of_windows(n: usize, window: usize) -> PyResult<Self> {
        Ok(Self(CycleKind::Windows(WindowCycle::new(n, window).or_raise()?)))
    }

    #[staticmethod]
    fn of_multiset(counts: Vec<usize>) -> PyResult<Self> {
        Ok(Self(CycleKind::Multiset(multiset::UniversalCycle::new(&counts).or_raise()?)))
    }

    #[getter]
    fn size(&self) -> Int {
        Int(match &self.0 {
            CycleKind::Windows(cycle) => cycle.count(),
            CycleKind::Multiset(cycle) => cycle.count(),
        })
    }

    /// The array must have one column, and a row for each symbol.
    fn fill(&self, py: Python<'_>, mut out: RowsOut) -> PyResult<()> {
        let mut symbols: Box<dyn Iterator<Item = usize> + Send> = match (&self.0, &mut out) {
            // The paper's own cycle comes from the vector kernel.
            (CycleKind::Windows(cycle), RowsOut::Bytes(array))
                if cycle.window() + 1 == cycle.n() =>
            {
                let mut bytes =
                    UniversalCycle::new(cycle.n()).and_then(|it| it.bytes()).or_raise()?;
                let out = array.as_slice_mut()?;
                return in_slices(py, out.len(), |part| {
                    bytes.fill(&mut out[part]).map(drop).or_raise()
                });
            }
            (CycleKind::Windows(cycle), _) => Box::new(cycle.symbols()),
            (CycleKind::Multiset(cycle), _) => Box::new(cycle.symbols()),
        };
        with_entries!(&mut out, |entries, rows| in_slices(py, rows, |part| {
            write_symbols(&mut symbols, &mut entries[part]);
            Ok(())
        }))
    }
}

fn write_symbols<E: Entry>(symbols: impl Iterator<Item = usize>, out: &mut [E]) {
    for (slot, symbol) in out.iter_mut().zip(symbols) {
        *slot = E::from_entry(symbol);
    }
}
