//! The libraries' errors as Python's.

use std::error::Error;

use pyo3::exceptions::{PyIndexError, PyMemoryError, PyTimeoutError, PyValueError};
use pyo3::prelude::*;
use touton::OrderError;
use touton::catalog::CatalogError;
use touton::constraints::{ConstraintError, ConstraintErrorKind};
use touton::network::SortError;
use touton::search::{SearchError, SearchErrorKind};
use touton::stats::{StatsError, StatsErrorKind};

pub trait OrRaise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T, E: Error + 'static> OrRaise<T> for Result<T, E> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| exception(&error))
    }
}

/// It is a `ValueError`, unless an index is out of range, or memory or time ran out.
pub fn exception(error: &(dyn Error + 'static)) -> PyErr {
    let memory = |advice| PyMemoryError::new_err(format!("{error}{advice}"));
    match (error.downcast_ref(), error.downcast_ref(), error.downcast_ref()) {
        (Some(OrderError::RankOutOfRange { .. } | OrderError::ShardOutOfRange { .. }), ..) => {
            PyIndexError::new_err(error.to_string())
        }
        (Some(OrderError::MemoryLimit { .. }), ..) => memory(": raise it with `max_memory`"),
        (Some(OrderError::OutOfMemory { .. }), ..) => memory(""),
        (_, Some(SortError::Refused(inner)), _) => exception(inner),
        (_, Some(SortError::OutOfMemory { .. }), _) => memory(". Raise `max_memory`"),
        (_, Some(SortError::Stopped { .. }), _) => {
            PyTimeoutError::new_err(format!("{error}. Raise `time_limit`"))
        }
        (.., Some(CatalogError::Constraint(inner))) => exception(inner),
        _ if error.downcast_ref().map(SearchError::kind) == Some(SearchErrorKind::Memory) => {
            memory(": see `max_memory`")
        }
        _ if error.downcast_ref().map(ConstraintError::kind)
            == Some(ConstraintErrorKind::Memory) =>
        {
            memory("")
        }
        _ if error.downcast_ref().map(StatsError::kind) == Some(StatsErrorKind::Memory) => {
            memory("")
        }
        _ => PyValueError::new_err(error.to_string()),
    }
}
