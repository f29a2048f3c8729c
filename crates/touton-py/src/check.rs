use numpy::PyReadonlyArray2;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use touton::OrderError;
use touton::catalog::{multiset_checker, permutation_checker};

use crate::convert::{RowsIn, spin_mod};
use crate::error::{OrRaise, Raise};
use crate::running::in_slices;

#[pyclass(module = "touton._native", name = "Checker")]
pub struct PyChecker {
    /// `None` once it has reported.
    checker: Option<touton::check::Checker>,
    rows: u64,
}

/// The fields of Python's `Report`, in their order.
#[derive(IntoPyObject)]
struct ReportFields(u64, bool, bool, Vec<String>, bool, Vec<String>);

fn finished() -> PyErr {
    PyValueError::new_err("the checker has already reported")
}

#[pymethods]
impl PyChecker {
    #[new]
    fn new(
        n: usize,
        k: usize,
        spin: i64,
        counts: Option<Vec<usize>>,
        max_memory: u64,
    ) -> PyResult<Self> {
        let checker = match counts {
            Some(counts) => multiset_checker(&counts, max_memory),
            None => permutation_checker(n, k, spin_mod(spin, k), max_memory),
        };
        Ok(Self { checker: Some(checker.or_raise()?), rows: 0 })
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
                        error.raise()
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
        Ok(ReportFields(report.rows(), distinct, complete, kinds, report.is_cyclic(), orders))
    }
}
