use numpy::PyReadonlyArray2;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use touton::catalog::listing_checker;
use touton::check::Checker;
use touton::notation::MoveList;
use touton::{Listing, OrderError};

use crate::convert::{RowsIn, spin_mod};
use crate::error::{OrRaise, exception};
use crate::listing::PyListing;
use crate::running::in_slices;

#[pyclass(module = "touton._native", name = "Checker")]
pub struct PyChecker {
    /// `None` once it has reported.
    checker: Option<Checker>,
    rows: u64,
}

/// The fields of Python's `Report`, in their order, and then whether the steps are as required.
#[derive(IntoPyObject)]
struct ReportFields(u64, bool, bool, Vec<String>, bool, Vec<String>, bool);

fn finished() -> PyErr {
    PyValueError::new_err("the checker has already reported")
}

#[pymethods]
impl PyChecker {
    #[new]
    fn new(
        within: &PyListing,
        spin: i64,
        require: Option<&str>,
        max_memory: u64,
    ) -> PyResult<Self> {
        let (within, spin) = (within.span.order(), spin_mod(spin, within.span.order().k()));
        let mut checker = listing_checker(within, spin, max_memory).or_raise()?;
        if let Some(moves) = require.map(str::parse::<MoveList>) {
            let moves = moves.and_then(|it| it.requirement(within.width(), within.k(), spin));
            checker = checker.requiring(moves.or_raise()?).or_raise()?;
        }
        Ok(Self { checker: Some(checker), rows: 0 })
    }

    fn push(&mut self, py: Python<'_>, rows: PyReadonlyArray2<u32>) -> PyResult<()> {
        let (array, checker) = (RowsIn::of(&rows)?, self.checker.as_mut().ok_or_else(finished)?);
        let (place, mut entries) = (&mut self.rows, Vec::new());
        in_slices(py, array.rows, |rows| {
            for row in rows {
                entries.clear();
                entries.extend(array.some(row..row + 1).iter().map(|&entry| entry as usize));
                checker.push_entries(&entries, *place).map_err(|error| match error {
                    OrderError::MemoryLimit { .. } | OrderError::OutOfMemory { .. } => {
                        exception(&error)
                    }
                    _ => PyValueError::new_err(format!("row {place}: {error}")),
                })?;
                *place += 1;
            }
            Ok(())
        })
    }

    fn finish(&mut self) -> PyResult<ReportFields> {
        let report = self.checker.take().ok_or_else(finished)?.finish();
        let kinds = report.kinds().iter().map(ToString::to_string).collect();
        let orders = report.orders().map(Into::into).collect();
        let (distinct, complete) = (report.is_distinct(), report.is_complete());
        let (cyclic, follows) = (report.is_cyclic(), report.first_violation().is_none());
        Ok(ReportFields(report.rows(), distinct, complete, kinds, cyclic, orders, follows))
    }
}
