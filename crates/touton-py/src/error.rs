//! The libraries' errors as Python's.

use std::fmt::Display;

use pyo3::exceptions::{PyIndexError, PyMemoryError, PyTimeoutError, PyValueError};
use pyo3::prelude::*;
use touton::catalog::CatalogError;
use touton::constraints::{ConstraintError, ConstraintErrorKind};
use touton::draw::DrawError;
use touton::multiset::MultisetError;
use touton::network::SortError;
use touton::notation::MoveListError;
use touton::search::{SearchError, SearchErrorKind};
use touton::stats::{StatsError, StatsErrorKind};
use touton::{OrderError, PatternError, PermError};

/// An error that has a class in Python.
pub trait Raise: Display + Sized {
    fn raise(self) -> PyErr {
        PyValueError::new_err(self.to_string())
    }
}

pub trait OrRaise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T, E: Raise> OrRaise<T> for Result<T, E> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(Raise::raise)
    }
}

impl Raise for DrawError {}
impl Raise for MoveListError {}
impl Raise for MultisetError {}
impl Raise for PatternError {}
impl Raise for PermError {}
impl Raise for touton::notation::Error {}

impl Raise for CatalogError {
    fn raise(self) -> PyErr {
        match self {
            Self::Constraint(error) => error.raise(),
            _ => PyValueError::new_err(self.to_string()),
        }
    }
}

impl Raise for ConstraintError {
    fn raise(self) -> PyErr {
        match self.kind() {
            ConstraintErrorKind::Memory => PyMemoryError::new_err(self.to_string()),
            _ => PyValueError::new_err(self.to_string()),
        }
    }
}

impl Raise for OrderError {
    fn raise(self) -> PyErr {
        let message = self.to_string();
        match self {
            Self::RankOutOfRange { .. } | Self::ShardOutOfRange { .. } => {
                PyIndexError::new_err(message)
            }
            Self::MemoryLimit { .. } => {
                PyMemoryError::new_err(message + ": raise it with `max_memory`")
            }
            Self::OutOfMemory { .. } => PyMemoryError::new_err(message),
            _ => PyValueError::new_err(message),
        }
    }
}

impl Raise for SearchError {
    fn raise(self) -> PyErr {
        match self.kind() {
            SearchErrorKind::Memory => PyMemoryError::new_err(format!("{self}: see `max_memory`")),
            _ => PyValueError::new_err(self.to_string()),
        }
    }
}

impl Raise for StatsError {
    fn raise(self) -> PyErr {
        match self.kind() {
            StatsErrorKind::Memory => PyMemoryError::new_err(self.to_string()),
            _ => PyValueError::new_err(self.to_string()),
        }
    }
}

impl Raise for SortError {
    fn raise(self) -> PyErr {
        match self {
            Self::Refused(error) => error.raise(),
            Self::Jumps => PyValueError::new_err(self.to_string()),
            Self::OutOfMemory { .. } => {
                PyMemoryError::new_err(format!("{self}. Raise `max_memory`"))
            }
            _ => PyTimeoutError::new_err(format!("{self}. Raise `time_limit`")),
        }
    }
}
