use numpy::{PyReadonlyArray2, PyReadwriteArray1, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use touton::search::{self, Precision, Value};

use crate::convert::{Int, RowsIn, in_c_order};
use crate::error::OrRaise;
use crate::listing::PyListing;
use crate::running::{Settings, in_slices};

#[pyclass(frozen, module = "touton._native", name = "Score")]
pub struct PyScore(search::Score);

/// Numbers, and the bits of the floats that they came in. Those are 0 for integers.
type Typed<T> = (T, u8);

pub fn value_of(number: f64, bits: u8) -> Value {
    match bits {
        0 => Value::integer(number as i128),
        16 => Value::float(number, Precision::Half),
        32 => Value::float(number, Precision::Single),
        _ => Value::float(number, Precision::Double),
    }
}

fn rows_of((table, bits): &Typed<PyReadonlyArray2<f64>>) -> PyResult<Vec<Vec<Value>>> {
    let (numbers, columns) = (in_c_order(table)?, table.shape()[1]);
    let row =
        |row: usize| numbers[row * columns..][..columns].iter().map(|&it| value_of(it, *bits));
    Ok((0..table.shape()[0]).map(|at| row(at).collect()).collect())
}

#[pymethods]
impl PyScore {
    #[new]
    fn new(kind: &str, tables: Vec<Typed<PyReadonlyArray2<f64>>>) -> PyResult<Self> {
        let tables = tables.iter().map(rows_of).collect::<PyResult<Vec<_>>>()?;
        let score = match (kind, &tables[..]) {
            ("linear", [table]) => search::Score::linear(table),
            ("path", [distance]) => search::Score::path(distance),
            ("tour", [distance]) => search::Score::tour(distance),
            ("ordering", [table]) => search::Score::ordering(table),
            ("quadratic", [flow, distance]) => search::Score::quadratic(flow, distance),
            _ => Err(PyValueError::new_err("the pickle is damaged: it has an unknown score"))?,
        };
        score.map(Self).or_raise()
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

    /// The scores of the best rows, and those rows as bytes.
    fn best(
        &self,
        py: Python<'_>,
        listing: &PyListing,
        count: usize,
        is_greatest: bool,
        settings: Settings,
    ) -> PyResult<Vec<(f64, Vec<u8>)>> {
        let found = settings.search(py, |search| match is_greatest {
            true => search.greatest(&self.0, &listing.span, count),
            false => search.least(&self.0, &listing.span, count),
        });
        Ok(found?.or_raise()?.iter().map(|it| (it.score(), it.row().into())).collect())
    }

    /// The rows below, equal to and above the value.
    fn compare(
        &self,
        py: Python<'_>,
        listing: &PyListing,
        value: Typed<f64>,
        tolerance: Option<f64>,
        settings: Settings,
    ) -> PyResult<[Int; 3]> {
        let counts = settings.search(py, |search| {
            let search = tolerance.map_or(search, |tolerance| search.tolerance(tolerance));
            search.compare(&self.0, &listing.span, value_of(value.0, value.1))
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
