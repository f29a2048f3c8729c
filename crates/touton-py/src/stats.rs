//! The exact tests. Python checks the types of the arguments, and sends the data as flat columns.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Mutex, PoisonError};

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use touton::Rank;
use touton::stats::{
    Alternative, Correlation, NanPolicy, Number, Outcome, Rearrangements, StatsError,
    StatsErrorKind, Strata, Test, TwoSided, Value, ZeroMethod,
};

use crate::convert::{Int, option};
use crate::error::OrRaise;
use crate::running::Settings;
use crate::score::value_of;

/// Reading more values than this could take too long to go without Ctrl-C.
const MOST_QUICK_VALUES: usize = 10_000;
/// Work of up to this many seconds is done before threads are tried.
const QUICK_SECONDS: f64 = 0.02;

/// Floats come with the width that they were given in.
#[derive(FromPyObject)]
pub enum DataColumn<'py> {
    Floats(PyReadonlyArray1<'py, f64>, u8),
    Integers(PyReadonlyArray1<'py, i64>),
    Mixed(Vec<Scalar>),
}

#[derive(FromPyObject)]
pub enum Scalar {
    Integer(i128),
    Float(f64, u8),
}

impl DataColumn<'_> {
    fn read(&self) -> PyResult<Vec<Value>> {
        let scalar = |scalar: &Scalar| match *scalar {
            Scalar::Integer(integer) => Value::integer(integer),
            Scalar::Float(float, bits) => value_of(float, bits),
        };
        Ok(match self {
            Self::Floats(all, bits) => {
                all.as_slice()?.iter().map(|&it| value_of(it, *bits)).collect()
            }
            Self::Integers(all) => all.as_slice()?.iter().map(|it| it.value()).collect(),
            Self::Mixed(all) => all.iter().map(scalar).collect(),
        })
    }
}

#[derive(FromPyObject)]
pub struct TestRequest {
    test: String,
    /// The kind of correlation, or what is done with zeros.
    method: Option<String>,
    alternative: String,
    two_sided: String,
    nan_policy: String,
    tolerance: Option<f64>,
    samples: Option<u64>,
    seed: u64,
    strata: Option<(Vec<usize>, Vec<usize>)>,
    /// With `axis`, each column holds this many slices end to end.
    slices: Option<usize>,
}

const ALTERNATIVES: [(&str, Alternative); 3] = [
    ("two-sided", Alternative::TwoSided),
    ("less", Alternative::Less),
    ("greater", Alternative::Greater),
];
const RULES: [(&str, TwoSided); 2] =
    [("double", TwoSided::Double), ("distance", TwoSided::Distance)];
const POLICIES: [(&str, NanPolicy); 2] = [("raise", NanPolicy::Raise), ("omit", NanPolicy::Omit)];
const ZEROS: [(&str, ZeroMethod); 2] =
    [("wilcox", ZeroMethod::Wilcox), ("pratt", ZeroMethod::Pratt)];
const CORRELATIONS: [(&str, Correlation); 3] = [
    ("pearson", Correlation::Pearson),
    ("spearman", Correlation::Spearman),
    ("kendall", Correlation::Kendall),
];

/// The statistics and the p-values of the slices, whether they are exact, the rearrangements counted in
/// each, and the rest of the first.
type ResultFields = (Vec<f64>, Vec<f64>, bool, Vec<Int>, Location);

/// A request, with its options and its data read.
struct Call {
    request: TestRequest,
    test: Test<'static>,
    zeros: ZeroMethod,
    correlation: Correlation,
    columns: Vec<Vec<Value>>,
    strata: Option<Strata>,
    is_small: bool,
}

impl Call {
    fn new(request: TestRequest, columns: &[DataColumn]) -> PyResult<Self> {
        let method = |of: &str| request.method.as_deref().filter(|_| request.test == of);
        let zeros = option("zero_method", method("wilcoxon").unwrap_or("wilcox"), &ZEROS)?;
        let correlation =
            option("method", method("correlation").unwrap_or("pearson"), &CORRELATIONS)?;
        let test = Test::new()
            .alternative(option("alternative", &request.alternative, &ALTERNATIVES)?)
            .two_sided(option("two_sided", &request.two_sided, &RULES)?)
            .nan_policy(option("nan_policy", &request.nan_policy, &POLICIES)?)
            .seed(request.seed);
        let test = request.tolerance.map_or(test, |tolerance| test.tolerance(tolerance));
        let test = request.samples.map_or(test, |samples| test.samples(samples));
        let columns: Vec<_> = columns.iter().map(DataColumn::read).collect::<PyResult<_>>()?;
        let values: usize = columns.iter().map(Vec::len).sum();
        let is_small = request.slices.is_none() && values <= MOST_QUICK_VALUES;
        let strata = request.strata.as_ref().map(|(x, y)| Strata::new(x, y));
        Ok(Self { request, test, zeros, correlation, columns, strata, is_small })
    }

    /// Calls `run` with the columns of each slice.
    fn for_each_slice(
        &self,
        test: &Test,
        run: impl Fn(&Test, &[&[Value]]) -> Result<Outcome, StatsError> + Sync,
    ) -> Result<ResultFields, StatsError> {
        let run_slice = |test: &Test, index: usize| {
            let slices = self.request.slices.unwrap_or(1);
            let parts = self
                .columns
                .iter()
                .map(|it| &it[index * (it.len() / slices)..][..it.len() / slices]);
            run(test, &Vec::from_iter(parts))
        };
        let all = match self.request.slices {
            Some(count) => test.batch(count, run_slice)?,
            None => vec![run_slice(test, 0)?],
        };
        let (statistics, pvalues) = all.iter().map(|it| (it.statistic(), it.pvalue())).unzip();
        let (sizes, outcome) = (all.iter().map(|it| Int(it.size())).collect(), all[0].clone());
        let (is_exact, is_small) = (outcome.exact(), self.is_small);
        Ok((statistics, pvalues, is_exact, sizes, Location { outcome, is_small }))
    }

    fn run(&self, test: &Test, data: &[&[Value]]) -> Result<Outcome, StatsError> {
        match (&self.request.test[..], data, &self.strata) {
            ("two_sample", [x, y], None) => test.two_sample(x, y),
            ("two_sample", [x, y], Some(strata)) => test.stratified_two_sample(x, y, strata),
            ("mann_whitney", [x, y], None) => test.mann_whitney(x, y),
            ("mann_whitney", [x, y], Some(strata)) => test.stratified_mann_whitney(x, y, strata),
            ("paired", [x], _) => test.paired_differences(x),
            ("paired", [x, y], _) => test.paired(x, y),
            ("wilcoxon", [x], _) => test.wilcoxon_differences(x, self.zeros),
            ("wilcoxon", [x, y], _) => test.wilcoxon(x, y, self.zeros),
            ("correlation", [x, y], _) => test.correlation(x, y, self.correlation),
            ("mantel", [a, b], _) => {
                let [a, b] = [a, b].map(|it| Vec::from_iter(it.chunks(it.len().isqrt().max(1))));
                test.mantel(&a, &b)
            }
            ("anova", ..) => test.anova(data),
            ("kruskal", ..) => test.kruskal(data),
            ("jonckheere", ..) => test.jonckheere(data),
            _ => test.friedman(data),
        }
    }

    /// `ask` hands a step to Python, and gives its reply.
    fn run_custom(&self, is_watched: bool, ask: &(dyn Fn(Step) -> Vec<f64> + Sync)) -> Step {
        let report = |done: &Rank, all: &Rank| _ = ask(Step::Progress(done.clone(), all.clone()));
        let test = if is_watched { self.test.progress(&report) } else { self.test };
        Step::Done(self.for_each_slice(&test.max_threads(1), |test, data| {
            let x = data[0].to_vec();
            let y = data.get(1).map_or_else(|| vec![0.value(); x.len()], |y| y.to_vec());
            let statistic = &mut |block| ask(Step::Evaluate(block));
            match &self.request.test[..] {
                "paired" => test.paired_by_blocks(x, y, statistic),
                _ => test.two_sample_by_blocks(x, y, self.strata.as_ref(), statistic),
            }
        }))
    }
}

enum Step {
    Evaluate(Rearrangements),
    Progress(Rank, Rank),
    Done(Result<ResultFields, StatsError>),
}

/// A test of the caller's statistic. It runs on a thread of its own, and Python fetches its steps and
/// makes the calls. At exit, Python ends a daemon thread by unwinding it, which aborts the process if
/// Rust has called the code that is running. Dropping this ends the test.
#[pyclass(frozen, module = "touton._native")]
pub struct CustomTest {
    steps: Mutex<Receiver<Step>>,
    replies: Sender<Vec<f64>>,
}

#[pymethods]
impl CustomTest {
    #[new]
    fn new(request: TestRequest, columns: Vec<DataColumn>, is_watched: bool) -> PyResult<Self> {
        let call = Call::new(request, &columns)?;
        let ((tell, steps), (replies, answers)) = (channel(), channel());
        let answers = Mutex::new(answers);
        std::thread::Builder::new().spawn(move || {
            let ask = |step| {
                _ = tell.send(step);
                answers.lock().unwrap_or_else(PoisonError::into_inner).recv().unwrap_or_default()
            };
            _ = tell.send(call.run_custom(is_watched, &ask));
        })?;
        Ok(Self { steps: Mutex::new(steps), replies })
    }

    /// Replies to the last step, if there was one, and waits for the next.
    fn step(&self, py: Python<'_>, reply: Option<PyReadonlyArray1<f64>>) -> PyResult<Py<PyAny>> {
        reply.inspect(|values| _ = self.replies.send(values.as_array().to_vec()));
        let step = py.detach(|| self.steps.lock().unwrap_or_else(PoisonError::into_inner).recv());
        match step.map_err(|error| PyRuntimeError::new_err(error.to_string()))? {
            Step::Evaluate(Rearrangements { rows, x, y }) => {
                (rows, PyArray1::from_vec(py, x), PyArray1::from_vec(py, y)).into_py_any(py)
            }
            Step::Progress(done, total) => (Int(done), Int(total)).into_py_any(py),
            Step::Done(fields) => fields.or_raise()?.into_py_any(py),
        }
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
    if may_be_quick && settings.progress.is_none() {
        match py.detach(|| work(&test.max_threads(1).only_within(QUICK_SECONDS))) {
            Err(error) if error.kind() == StatsErrorKind::TooSlow => {}
            result => return result.or_raise(),
        }
    }
    settings.within(py, |limits| work(&test.limits(limits)))?.or_raise()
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

    fn interval(&self, py: Python<'_>, level: f64, settings: Settings) -> PyResult<(f64, f64)> {
        let work = |test: &Test| self.outcome.confidence_interval_with(level, test);
        run(py, Test::new(), self.is_small, &settings, work).map(|it| (it.low, it.high))
    }
}

#[pyfunction]
pub fn permutation_test(
    py: Python<'_>,
    request: TestRequest,
    columns: Vec<DataColumn>,
    settings: Settings,
) -> PyResult<ResultFields> {
    let call = Call::new(request, &columns)?;
    let work = |test: &Test| call.for_each_slice(test, |test, data| call.run(test, data));
    run(py, call.test, call.is_small, &settings, work)
}
