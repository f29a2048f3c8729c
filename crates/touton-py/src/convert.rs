//! Ranks, rows, moves and arrays, to and from Python.

use numpy::{PyReadonlyArray2, PyReadwriteArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};
use touton::network::AnyMove;
use touton::{Move, Rank};

/// A Python int from 0, of any size. Large ones go as bytes, as Python limits decimal text.
#[derive(Clone)]
pub struct Int(pub Rank);

impl FromPyObject<'_, '_> for Int {
    type Error = PyErr;

    fn extract(int: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Ok(word) = int.extract::<u64>() {
            return Ok(Self(word.into()));
        }
        let bits: usize = int.call_method0("bit_length")?.extract()?;
        let bytes = int.call_method1("to_bytes", (bits.div_ceil(8), "little"))?;
        Ok(Self(Rank::from_le_bytes(bytes.cast::<PyBytes>()?.as_bytes())))
    }
}

impl<'py> IntoPyObject<'py> for Int {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        if let Some(word) = self.0.to_u64() {
            return Ok(PyInt::new(py, word).into_any());
        }
        let bytes = PyBytes::new(py, &self.0.to_le_bytes());
        py.get_type::<PyInt>().call_method1("from_bytes", (bytes, "little"))
    }
}

/// An array of rows to fill, in the smallest type that holds their entries.
#[derive(FromPyObject)]
pub enum RowsOut<'py> {
    Bytes(PyReadwriteArray2<'py, u8>),
    Halves(PyReadwriteArray2<'py, u16>),
    Words(PyReadwriteArray2<'py, u32>),
}

/// Evaluates an expression on the entries of a [`RowsOut`], whatever their type, and their number
/// of rows.
macro_rules! with_entries {
    ($out:expr, |$entries:ident, $rows:ident| $work:expr) => {
        match $out {
            RowsOut::Bytes(array) => with_entries!(@ array, $entries, $rows, $work),
            RowsOut::Halves(array) => with_entries!(@ array, $entries, $rows, $work),
            RowsOut::Words(array) => with_entries!(@ array, $entries, $rows, $work),
        }
    };
    (@ $array:ident, $entries:ident, $rows:ident, $work:expr) => {{
        let $rows = numpy::PyUntypedArrayMethods::shape(&***$array)[0];
        let $entries = $array.as_slice_mut()?;
        $work
    }};
}

pub(crate) use with_entries;

/// The rows of an array, end to end.
pub struct RowsIn<'a> {
    pub entries: &'a [u32],
    pub rows: usize,
    pub width: usize,
}

impl<'a> RowsIn<'a> {
    pub fn of(array: &'a PyReadonlyArray2<'_, u32>) -> PyResult<Self> {
        Ok(Self { entries: in_c_order(array)?, rows: array.shape()[0], width: array.shape()[1] })
    }

    pub fn some(&self, rows: std::ops::Range<usize>) -> &'a [u32] {
        &self.entries[rows.start * self.width..rows.end * self.width]
    }
}

/// `as_slice` would also take Fortran's order, and silently give the columns as rows.
pub fn in_c_order<'a, T: numpy::Element>(array: &'a PyReadonlyArray2<'_, T>) -> PyResult<&'a [T]> {
    if !array.is_c_contiguous() {
        return Err(PyValueError::new_err("the array must be in C order"));
    }
    Ok(array.as_slice()?)
}

/// The choice that has the given name. The error lists the names.
pub fn option<T: Copy>(argument: &str, given: &str, choices: &[(&str, T)]) -> PyResult<T> {
    let found = choices.iter().find(|(name, _)| *name == given);
    found.map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
        let (others, last) = (names[..names.len() - 1].join(", "), names[names.len() - 1]);
        PyValueError::new_err(format!("`{argument}` must be {others} or {last}"))
    })
}

/// A spin of any sign, mod k.
pub fn spin_mod(spin: i64, k: usize) -> usize {
    i128::from(spin).rem_euclid(k.max(1) as i128) as usize
}

/// What Python's `Move` is made from.
#[derive(IntoPyObject)]
pub struct MoveFields(&'static str, Vec<usize>, String);

impl MoveFields {
    pub fn of(step: &AnyMove) -> Self {
        let (kind, positions) = match step {
            AnyMove::Named(Move::Flip(flip)) => ("flip", vec![0, flip.len() - 1]),
            AnyMove::Named(Move::Rotate(rotate)) => ("rotate", vec![0, rotate.len() - 1]),
            AnyMove::Named(Move::Shift(shift)) => ("shift", vec![0, shift.len() - 1]),
            AnyMove::Named(Move::Swap(swap)) => ("swap", vec![swap.first(), swap.last()]),
            AnyMove::Named(Move::Twist(run)) => ("twist", vec![run.first(), run.last()]),
            AnyMove::Named(Move::Reverse(run)) => ("reverse", vec![run.first(), run.last()]),
            AnyMove::Named(Move::SwapReverse(both)) => {
                let (swap, run) = (both.swap(), both.reverse());
                ("swap-reverse", vec![swap.first(), swap.last(), run.first(), run.last()])
            }
            AnyMove::Perm(perm) => ("permutation", perm.to_indices()),
            _ => ("other", Vec::new()),
        };
        Self(kind, positions, step.to_string())
    }
}
