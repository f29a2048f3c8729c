//! The exact tests. Python checks the types of the arguments, and sends the data as flat columns.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use touton::Rank;
use touton::stats::support::{Precision, Rearrangements, Value};
use touton::stats::{
    Alternative, Correlation, NanPolicy, Outcome, StatsError, Strata, Test, TwoSided, ZeroMethod,
};

use crate::convert::{Int, option};
use crate::error::OrRaise;
use crate::running::Settings;

/// Reading more values than this could take too long to go without Ctrl-C.
const MOST_QUICK_VALUES: usize = 10_000;

#[derive(FromPyObject)]
pub struct DataColumn<'py> {
    values: Values<'py>,
    /// The width of the floats as they were given.
    bits: u32,
}

#[derive(FromPyObject)]
enum Values<'py> {
    Floats(PyReadonlyArray1<'py, f64>),
    Integers(PyReadonlyArray1<'py, i64>),
    Mixed(Vec<Scalar>),
}

#[derive(FromPyObject)]
enum Scalar {
    Integer(i128),
    /// A float and its width.
    Float(f64, u32),
}

impl DataColumn<'_> {
    fn read(&self) -> PyResult<Vec<Value>> {
        let float = |float, bits| match bits {
            16 => Value::float(float, Precision::Half),
            32 => Value::float(float, Precision::Single),
            _ => Value::float(float, Precision::Double),
        };
        let scalar = |scalar: &Scalar| match *scalar {
            Scalar::Integer(integer) => Value::integer(integer),
            Scalar::Float(value, bits) => float(value, bits),
        };
        Ok(match &self.values {
            Values::Floats(array) => {
                array.as_slice()?.iter().map(|&it| float(it, self.bits)).collect()
            }
            Values::Integers(array) => {
                array.as_slice()?.iter().map(|&it| Value::integer(it.into())).collect()
            }
            Values::Mixed(scalars) => scalars.iter().map(scalar).collect(),
        })
    }
}

#[derive(FromPyObject)]
pub struct TestRequest {
    test: String,
    /// The kind of correlation, or what is done with zeros.
    method: String,
    alternative: String,
    two_sided: String,
    nan_policy: String,
    samples: Option<u64>,
    seed: u64,
    strata: Option<(Vec<usize>, Vec<usize>)>,
    /// With `axis`, each column holds this many slices end to end.
    slices: Option<usize>,
    statistic: Option<Py<PyAny>>,
}

#[derive(Clone, Copy)]
enum TestKind {
    TwoSample,
    MannWhitney,
    Paired,
    Wilcoxon(ZeroMethod),
    Correlation(Correlation),
    Mantel,
    Anova,
    Kruskal,
    Jonckheere,
    Friedman,
}

impl TestRequest {
    fn kind(&self) -> PyResult<TestKind> {
        let zero_methods = [("wilcox", ZeroMethod::Wilcox), ("pratt", ZeroMethod::Pratt)];
        let correlations = [
            ("pearson", Correlation::Pearson),
            ("spearman", Correlation::Spearman),
            ("kendall", Correlation::Kendall),
        ];
        Ok(match &self.test[..] {
            "two_sample" => TestKind::TwoSample,
            "mann_whitney" => TestKind::MannWhitney,
            "paired" => TestKind::Paired,
            "wilcoxon" => TestKind::Wilcoxon(option("zero_method", &self.method, &zero_methods)?),
            "correlation" => TestKind::Correlation(option("method", &self.method, &correlations)?),
            "mantel" => TestKind::Mantel,
            "anova" => TestKind::Anova,
            "kruskal" => TestKind::Kruskal,
            "jonckheere" => TestKind::Jonckheere,
            "friedman" => TestKind::Friedman,
            _ => return Err(PyValueError::new_err("there is no such test")),
        })
    }

    fn options(&self) -> PyResult<Test<'static>> {
        let alternatives = [
            ("two-sided", Alternative::TwoSided),
            ("less", Alternative::Less),
            ("greater", Alternative::Greater),
        ];
        let rules = [("double", TwoSided::Double), ("distance", TwoSided::Distance)];
        let policies = [("raise", NanPolicy::Raise), ("omit", NanPolicy::Omit)];
        let test = Test::new()
            .alternative(option("alternative", &self.alternative, &alternatives)?)
            .two_sided(option("two_sided", &self.two_sided, &rules)?)
            .nan_policy(option("nan_policy", &self.nan_policy, &policies)?)
            .seed(self.seed);
        Ok(self.samples.map_or(test, |samples| test.samples(samples)))
    }
}

/// A request, with its data read.
struct Call {
    kind: TestKind,
    columns: Vec<Vec<Value>>,
    strata: Option<Strata>,
    slices: Option<usize>,
}

impl Call {
    /// Calls `run` with the columns of each slice.
    fn for_each_slice(
        &self,
        test: &Test,
        run: impl Fn(&Test, &[&[Value]]) -> Result<Outcome, StatsError> + Sync,
    ) -> Result<Vec<Outcome>, StatsError> {
        let run_slice = |test: &Test, index: usize| {
            let slice = |column: usize| {
                let len = self.columns[column].len() / self.slices.unwrap_or(1);
                &self.columns[column][index * len..][..len]
            };
            run(test, &Vec::from_iter((0..self.columns.len()).map(slice)))
        };
        match self.slices {
            Some(count) => test.batch(count, run_slice),
            None => Ok(vec![run_slice(test, 0)?]),
        }
    }

    fn run(&self, test: &Test) -> Result<Vec<Outcome>, StatsError> {
        self.for_each_slice(test, |test, data| match (self.kind, &self.strata) {
            (TestKind::TwoSample, None) => test.two_sample(data[0], data[1]),
            (TestKind::TwoSample, Some(strata)) => {
                test.stratified_two_sample(data[0], data[1], strata)
            }
            (TestKind::MannWhitney, None) => test.mann_whitney(data[0], data[1]),
            (TestKind::MannWhitney, Some(strata)) => {
                test.stratified_mann_whitney(data[0], data[1], strata)
            }
            (TestKind::Paired, _) => test.paired(data[0], data[1]),
            (TestKind::Wilcoxon(zeros), _) => test.wilcoxon(data[0], data[1], zeros),
            (TestKind::Correlation(method), _) => test.correlation(data[0], data[1], method),
            (TestKind::Mantel, _) => {
                let [a, b] =
                    [data[0], data[1]].map(|it| Vec::from_iter(it.chunks(it.len().isqrt().max(1))));
                test.mantel(&a, &b)
            }
            (TestKind::Anova, _) => test.anova(data),
            (TestKind::Kruskal, _) => test.kruskal(data),
            (TestKind::Jonckheere, _) => test.jonckheere(data),
            (TestKind::Friedman, _) => test.friedman(data),
        })
    }

    /// The caller's statistic needs the GIL, so this stays on the calling thread. The first exception
    /// from a callback cancels the test, and is then raised.
    fn run_custom(
        &self,
        test: Test,
        statistic: &Py<PyAny>,
        settings: &Settings,
    ) -> PyResult<Vec<Outcome>> {
        let (cancel, exception) = (AtomicBool::new(false), OnceLock::new());
        let fail = |error: PyErr| {
            _ = exception.set(error);
            cancel.store(true, Ordering::Relaxed);
        };
        let progress = settings.progress().cloned().map(Bound::unbind);
        let report = |done: &Rank, total: &Rank| {
            let Some(progress) = &progress else { return };
            let counts = (Int(done.clone()), Int(total.clone()));
            Python::attach(|py| progress.call1(py, counts).map_or_else(fail, drop));
        };
        let evaluate = |py: Python<'_>, Rearrangements { rows, x, y }: Rearrangements| {
            py.check_signals()?;
            let values = statistic
                .call1(py, (rows, PyArray1::from_vec(py, x), PyArray1::from_vec(py, y)))?;
            PyResult::Ok(values.extract::<PyReadonlyArray1<f64>>(py)?.as_array().to_vec())
        };
        let test = test.max_threads(1).cancel_on(&cancel).progress(&report);
        let outcomes = self.for_each_slice(&test, |test, data| {
            let (x, y) = (data[0].to_vec(), data[1].to_vec());
            let statistic = &mut |block| {
                Python::attach(|py| evaluate(py, block)).map_err(fail).unwrap_or_default()
            };
            match self.kind {
                TestKind::Paired => test.paired_by_blocks(x, y, statistic),
                _ => test.two_sample_by_blocks(x, y, self.strata.as_ref(), statistic),
            }
        });
        exception.into_inner().map_or_else(|| outcomes.or_raise(), Err)
    }
}

/// Does the work on this thread if it is quick, because starting threads would take longer than most
/// tests do. Otherwise it does the work as a search is done.
fn run<T: Send>(
    py: Python<'_>,
    test: Test<'static>,
    may_be_quick: bool,
    settings: &Settings,
    work: impl Fn(&Test) -> Result<T, StatsError> + Sync,
) -> PyResult<T> {
    let is_watched = settings.progress().is_some();
    if may_be_quick && !is_watched {
        match py.detach(|| work(&test.only_if_quick())) {
            Err(error) if error.is_not_quick() => {}
            result => return result.or_raise(),
        }
    }
    let result = settings.run(py, |monitor| {
        let report = |done: &Rank, total: &Rank| monitor.report(done, total);
        let test = test.cancel_on(monitor.cancel_flag());
        work(&if is_watched { test.progress(&report) } else { test })
    });
    result?.or_raise()
}

/// What an estimate and a confidence interval are worked out from, when they are asked for.
#[pyclass(frozen, module = "touton._native")]
pub struct Location {
    outcome: Outcome,
    is_small: bool,
}

#[pymethods]
impl Location {
    fn estimate(&self, py: Python<'_>, settings: Settings) -> PyResult<f64> {
        run(py, Test::new(), self.is_small, &settings, |test| self.outcome.estimate_with(test))
    }

    fn confidence_interval(
        &self,
        py: Python<'_>,
        level: f64,
        settings: Settings,
    ) -> PyResult<(f64, f64)> {
        let work = |test: &Test| self.outcome.confidence_interval_with(level, test);
        run(py, Test::new(), self.is_small, &settings, work).map(|it| (it.low, it.high))
    }
}

/// The statistic, the p-value, whether it is exact, the rearrangements counted, and the rest.
#[derive(IntoPyObject)]
pub struct ResultFields(f64, f64, bool, Int, Location);

/// Gives one result for each slice, or just one without `axis`.
#[pyfunction]
pub fn permutation_test(
    py: Python<'_>,
    request: TestRequest,
    columns: Vec<DataColumn>,
    settings: Settings,
) -> PyResult<Vec<ResultFields>> {
    let (kind, test) = (request.kind()?, request.options()?);
    let columns = columns.iter().map(DataColumn::read).collect::<PyResult<Vec<_>>>()?;
    let is_small = request.slices.is_none()
        && columns.iter().map(Vec::len).sum::<usize>() <= MOST_QUICK_VALUES;
    let strata = request.strata.map(|(x, y)| Strata::new(x, y));
    let call = Call { kind, columns, strata, slices: request.slices };
    let outcomes = match &request.statistic {
        Some(statistic) => call.run_custom(test, statistic, &settings)?,
        None => run(py, test, is_small, &settings, |test| call.run(test))?,
    };
    let fields = |outcome: Outcome| {
        let (statistic, p_value) = (outcome.statistic(), outcome.pvalue());
        ResultFields(
            statistic,
            p_value,
            outcome.exact(),
            Int(outcome.size()),
            Location { outcome, is_small },
        )
    };
    Ok(outcomes.into_iter().map(fields).collect())
}
