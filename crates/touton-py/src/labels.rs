//! The rule that pairs labels, which the command shares.

use pyo3::prelude::*;
use touton::notation::labels;

#[pyfunction]
pub fn pair_labels(given: Vec<String>, wanted: Vec<String>) -> Option<Vec<usize>> {
    labels::pair(&wanted, &given).ok()
}

#[pyfunction]
pub fn are_default_labels(given: Vec<String>) -> bool {
    labels::are_default(&given)
}

#[pyfunction]
pub fn share_a_label(one: Vec<String>, other: Vec<String>) -> bool {
    labels::overlap(&one, &other)
}
