//! Permutations as functions, and statistics of rows and of listings.

use numpy::{PyReadonlyArray2, PyReadwriteArray1, PyReadwriteArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use touton::Perm;
use touton::listing::{Entry, OwnedRow, invert};
use touton::search::Statistic;
use touton::support::perm_of;

use crate::convert::{Int, in_c_order};
use crate::error::OrRaise;
use crate::listing::PyListing;
use crate::running::{Settings, in_slices};

/// Bytes are what listings give, and words what NumPy makes by default, so neither is copied.
#[derive(FromPyObject)]
pub enum AnyRows<'py> {
    Bytes(PyReadonlyArray2<'py, u8>),
    Words(PyReadonlyArray2<'py, usize>),
}

#[pyfunction]
pub fn statistic_into(name: &str, rows: AnyRows, mut out: PyReadwriteArray1<u32>) -> PyResult<()> {
    fn fill<E: Entry>(py: Python<'_>, of: Statistic, rows: &[E], out: &mut [u32]) -> PyResult<()> {
        let width = rows.len() / out.len().max(1);
        in_slices(py, out.len(), |part| {
            of.of_rows(&rows[part.start * width..part.end * width], &mut out[part]).or_raise()
        })
    }
    let (py, statistic, out) = (out.py(), name.parse().or_raise()?, out.as_slice_mut()?);
    match &rows {
        AnyRows::Bytes(rows) => fill(py, statistic, in_c_order(rows)?, out),
        AnyRows::Words(rows) => fill(py, statistic, in_c_order(rows)?, out),
    }
}

#[pyfunction]
pub fn inverse_into(rows: AnyRows, k: usize, out: Bound<'_, PyAny>) -> PyResult<()> {
    match &rows {
        AnyRows::Bytes(rows) => {
            map_rows(&[rows], out.extract()?, |rows, out| invert(rows[0], out).or_raise())
        }
        AnyRows::Words(rows) => map_rows(&[rows], out.extract()?, |rows, out| match k {
            1 => invert(rows[0], out).or_raise(),
            _ => perm_of(rows[0], k).map(|perm| write(&perm.inverse(), out)).or_raise(),
        }),
    }
}

#[pyfunction]
pub fn compose_into(
    a: PyReadonlyArray2<usize>,
    b: PyReadonlyArray2<usize>,
    k: usize,
    out: PyReadwriteArray2<usize>,
) -> PyResult<()> {
    map_rows(&[&a, &b], out, |rows, out| {
        let product = perm_of(rows[0], k).and_then(|a| a.compose(&perm_of(rows[1], k)?));
        product.map(|perm| write(&perm, out)).or_raise()
    })
}

/// Makes each row of `out` from that row of each array, or from its only row.
fn map_rows<E: numpy::Element + Sync, const N: usize>(
    arrays: &[&PyReadonlyArray2<E>; N],
    mut out: PyReadwriteArray2<E>,
    make: impl Fn([&[E]; N], &mut [E]) -> PyResult<()> + Sync,
) -> PyResult<()> {
    let (py, rows, width) = (out.py(), out.shape()[0], out.shape()[1]);
    let entries = arrays.iter().map(|array| in_c_order(array)).collect::<PyResult<Vec<_>>>()?;
    let (strides, out) =
        (arrays.map(|it| usize::from(it.shape()[0] > 1) * width), out.as_slice_mut()?);
    in_slices(py, rows, |mut part| {
        part.try_for_each(|row| {
            let given = std::array::from_fn(|at| &entries[at][row * strides[at]..][..width]);
            make(given, &mut out[row * width..][..width])
        })
    })
}

fn write(perm: &Perm, out: &mut [usize]) {
    out.copy_from_slice(&Perm::entries_of(perm));
}

#[pyfunction]
pub fn cycles(row: Vec<usize>) -> PyResult<Vec<Vec<usize>>> {
    Ok(perm_of(&row, 1).or_raise()?.cycles())
}

#[pyfunction]
pub fn from_cycles(cycles: Vec<Vec<usize>>, n: usize) -> PyResult<Vec<usize>> {
    Ok(Perm::from_cycles(n, cycles).or_raise()?.to_indices())
}

#[pyfunction]
pub fn distribution(
    py: Python<'_>,
    listing: &PyListing,
    names: Vec<String>,
    settings: Settings,
) -> PyResult<Vec<(Vec<u32>, Int)>> {
    let statistics =
        names.iter().map(|name| name.parse().or_raise()).collect::<PyResult<Vec<_>>>()?;
    let counts = settings.search(py, |search| search.distribution(&statistics, &listing.span))?;
    Ok(counts.or_raise()?.into_iter().map(|(values, count)| (values, Int(count))).collect())
}
