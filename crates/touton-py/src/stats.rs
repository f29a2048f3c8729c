use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use touton::search::stats::{Alternative, Correlation, Data, Method, Test};

use crate::convert::Int;
use crate::error::OrRaise;
use crate::running::Settings;

#[derive(FromPyObject)]
pub struct Measured<'py> {
    values: PyReadonlyArray1<'py, f64>,
    uncertainty: f64,
}

#[derive(FromPyObject)]
pub struct Request {
    test: String,
    alternative: String,
    samples: Option<u64>,
    seed: u64,
}

/// The statistic, the p-value, whether it is exact, and the rearrangements counted.
#[derive(IntoPyObject)]
pub struct Outcome(f64, f64, bool, Int);

enum Kind {
    TwoSample,
    Paired,
    Correlation(Correlation),
    Mantel,
}

#[pyfunction]
pub fn permutation_test(
    py: Python<'_>,
    request: Request,
    x: Measured,
    y: Measured,
    settings: Settings,
) -> PyResult<Outcome> {
    let kind = match &request.test[..] {
        "two_sample" => Kind::TwoSample,
        "paired" => Kind::Paired,
        "pearson" => Kind::Correlation(Correlation::Pearson),
        "spearman" => Kind::Correlation(Correlation::Spearman),
        "kendall" => Kind::Correlation(Correlation::Kendall),
        "mantel" => Kind::Mantel,
        _ => return Err(PyValueError::new_err("there is no such test")),
    };
    let alternative = match &request.alternative[..] {
        "two-sided" => Alternative::TwoSided,
        "less" => Alternative::Less,
        "greater" => Alternative::Greater,
        _ => return Err(PyValueError::new_err("`alternative` must be two-sided, less or greater")),
    };
    let sampled = |samples| Method::Sampled { samples, seed: request.seed };
    let method = request.samples.map_or(Method::Exact, sampled);
    let x = Data { values: x.values.as_slice()?, uncertainty: x.uncertainty };
    let y = Data { values: y.values.as_slice()?, uncertainty: y.uncertainty };
    let outcome = settings.search(py, |search| {
        let test = Test { alternative, method, search };
        match kind {
            Kind::TwoSample => test.two_sample(x, y),
            Kind::Paired => test.paired(x, y),
            Kind::Correlation(measure) => test.correlation(x, y, measure),
            Kind::Mantel => test.mantel(x, y),
        }
    })?;
    let outcome = outcome.or_raise()?;
    Ok(Outcome(outcome.statistic, outcome.p_value, outcome.exact, Int(outcome.size)))
}
