use pyo3::prelude::*;
use touton::catalog::AnyCycle;
use touton::{Rank, WindowCycle, multiset};

use crate::convert::{Int, RowsOut, with_entries};
use crate::error::OrRaise;
use crate::running::in_slices;

#[pyclass(frozen, module = "touton._native")]
pub struct Cycle(AnyCycle);

#[pymethods]
impl Cycle {
    #[staticmethod]
    fn of_windows(n: usize, window: usize) -> PyResult<Self> {
        Ok(Self(AnyCycle::Windows(WindowCycle::new(n, window).or_raise()?)))
    }

    #[staticmethod]
    fn of_multiset(counts: Vec<usize>) -> PyResult<Self> {
        Ok(Self(AnyCycle::Multiset(multiset::UniversalCycle::new(&counts).or_raise()?)))
    }

    #[getter]
    fn size(&self) -> Int {
        Int(self.0.count())
    }

    /// The array must have one column, and a row for each symbol.
    fn fill(&self, py: Python<'_>, mut out: RowsOut) -> PyResult<()> {
        with_entries!(&mut out, |entries, rows| {
            let mut fill = self.0.symbols_from(&Rank::ZERO).or_raise()?;
            in_slices(py, rows, |part| {
                fill(&mut entries[part]);
                Ok(())
            })
        })
    }
}
