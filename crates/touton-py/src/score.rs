use numpy::{PyReadonlyArray2, PyReadwriteArray1, PyUntypedArrayMethods};
use pyo3::prelude::*;
use touton::search;

use crate::convert::{Int, RowsIn, in_c_order};
use crate::error::OrRaise;
use crate::listing::PyListing;
use crate::running::{Settings, in_slices};

#[pyclass(frozen, module = "touton._native", name = "Score")]
pub struct PyScore(search::Score);

type FloatArray<'py> = PyReadonlyArray2<'py, f64>;

fn rows_of<'a>(table: &'a FloatArray<'_>) -> PyResult<Vec<&'a [f64]>> {
    let (numbers, columns) = (in_c_order(table)?, table.shape()[1]);
    Ok((0..table.shape()[0]).map(|row| &numbers[row * columns..][..columns]).collect())
}

/// A score, and a row as bytes.
#[derive(IntoPyObject)]
struct ScoredFields(f64, Vec<u8>);

#[pymethods]
impl PyScore {
    #[staticmethod]
    fn linear(table: FloatArray) -> PyResult<Self> {
        search::Score::linear(&rows_of(&table)?).map(Self).or_raise()
    }

    #[staticmethod]
    fn path(distance: FloatArray) -> PyResult<Self> {
        search::Score::path(&rows_of(&distance)?).map(Self).or_raise()
    }

    #[staticmethod]
    fn tour(distance: FloatArray) -> PyResult<Self> {
        search::Score::tour(&rows_of(&distance)?).map(Self).or_raise()
    }

    #[staticmethod]
    fn ordering(table: FloatArray) -> PyResult<Self> {
        search::Score::ordering(&rows_of(&table)?).map(Self).or_raise()
    }

    #[staticmethod]
    fn quadratic(flow: FloatArray, distance: FloatArray) -> PyResult<Self> {
        search::Score::quadratic(&rows_of(&flow)?, &rows_of(&distance)?).map(Self).or_raise()
    }

    fn plus(&self, other: &Self) -> Self {
        Self(self.0.clone() + other.0.clone())
    }

    fn times(&self, factor: f64) -> PyResult<Self> {
        self.0.times(factor).map(Self).or_raise()
    }

    fn score_into(
        &self,
        py: Python<'_>,
        rows: PyReadonlyArray2<u32>,
        mut out: PyReadwriteArray1<f64>,
    ) -> PyResult<()> {
        let (array, scores) = (RowsIn::of(&rows)?, out.as_slice_mut()?);
        in_slices(py, array.rows, |rows| {
            self.0.of_many(array.some(rows.clone()), &mut scores[rows]).or_raise()
        })
    }

    fn least(
        &self,
        py: Python<'_>,
        listing: &PyListing,
        count: usize,
        settings: Settings,
    ) -> PyResult<Vec<ScoredFields>> {
        let found = settings.search(py, |search| search.least(&self.0, &listing.span, count))?;
        Ok(scored(found.or_raise()?))
    }

    fn greatest(
        &self,
        py: Python<'_>,
        listing: &PyListing,
        count: usize,
        settings: Settings,
    ) -> PyResult<Vec<ScoredFields>> {
        let found = settings.search(py, |search| search.greatest(&self.0, &listing.span, count))?;
        Ok(scored(found.or_raise()?))
    }

    /// The rows below, equal to and above the value.
    fn compare(
        &self,
        py: Python<'_>,
        listing: &PyListing,
        value: f64,
        tolerance: f64,
        settings: Settings,
    ) -> PyResult<[Int; 3]> {
        let counts = settings.search(py, |search| {
            search.tolerance(tolerance).compare(&self.0, &listing.span, value)
        })?;
        let counts = counts.or_raise()?;
        Ok([counts.below(), counts.equal(), counts.above()].map(Int))
    }

    fn histogram(
        &self,
        py: Python<'_>,
        listing: &PyListing,
        settings: Settings,
    ) -> PyResult<Vec<(i64, Int)>> {
        let histogram = settings.search(py, |search| search.histogram(&self.0, &listing.span))?;
        Ok(histogram.or_raise()?.iter().map(|(score, rows)| (score, Int(rows))).collect())
    }
}

fn scored(found: Vec<search::Scored>) -> Vec<ScoredFields> {
    found.iter().map(|it| ScoredFields(it.score(), it.row().into())).collect()
}
