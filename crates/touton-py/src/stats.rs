//! The exact tests. Python checks the types of the arguments, and sends the data as flat columns.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Mutex, PoisonError};

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use touton::Rank;
use touton::stats::{
    Alternative, Correlation, NanPolicy, Outcome, Precision, Rearrangements, StatsError,
    StatsErrorKind, Strata, Test, TwoSided, Value, ZeroMethod,
};

use crate::convert::{Int, option};
use crate::error::OrRaise;
use crate::running::Settings;

/// Reading more values than this could take too long to go without Ctrl-C.
const MOST_QUICK_VALUES: usize = 10_000;
/// Work of up to this many seconds is done before threads are tried.
const QUICK_SECONDS: f64 = 0.02;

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
    tolerance: Option<f64>,
    samples: Option<u64>,
    seed: u64,
    strata: Option<(Vec<usize>, Vec<usize>)>,
    /// With `axis`, each column holds this many slices end to end.
    slices: Option<usize>,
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
        let test = self.tolerance.map_or(test, |tolerance| test.tolerance(tolerance));
        Ok(self.samples.map_or(test, |samples| test.samples(samples)))
    }
}

/// A request, with its data read.
struct Call {
    kind: TestKind,
    test: Test<'static>,
    columns: Vec<Vec<Value>>,
    strata: Option<Strata>,
    slices: Option<usize>,
}

impl Call {
    fn new(request: TestRequest, columns: &[DataColumn]) -> PyResult<Self> {
        let (kind, test) = (request.kind()?, request.options()?);
        let columns = columns.iter().map(DataColumn::read).collect::<PyResult<_>>()?;
        let strata = request.strata.map(|(x, y)| Strata::new(x, y));
        Ok(Self { kind, test, columns, strata, slices: request.slices })
    }

    fn is_small(&self) -> bool {
        self.slices.is_none()
            && self.columns.iter().map(Vec::len).sum::<usize>() <= MOST_QUICK_VALUES
    }

    fn fields(&self, outcomes: Vec<Outcome>) -> Vec<ResultFields> {
        let fields = |outcome: Outcome| {
            let (statistic, pvalue, size) =
                (outcome.statistic(), outcome.pvalue(), Int(outcome.size()));
            ResultFields(
                statistic,
                pvalue,
                outcome.exact(),
                size,
                Location { outcome, is_small: self.is_small() },
            )
        };
        outcomes.into_iter().map(fields).collect()
    }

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
            (TestKind::Paired, _) if data.len() == 1 => test.paired_differences(data[0]),
            (TestKind::Wilcoxon(zeros), _) if data.len() == 1 => {
                test.wilcoxon_differences(data[0], zeros)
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

    /// `ask` hands a step to Python, and gives its reply.
    fn run_custom(
        &self,
        is_watched: bool,
        ask: &(dyn Fn(Step) -> Vec<f64> + Sync),
    ) -> Result<Vec<Outcome>, StatsError> {
        let report =
            |done: &Rank, total: &Rank| _ = ask(Step::Progress(done.clone(), total.clone()));
        let test = if is_watched { self.test.progress(&report) } else { self.test };
        self.for_each_slice(&test.max_threads(1), |test, data| {
            let x = data[0].to_vec();
            let y = data.get(1).map_or_else(|| vec![Value::integer(0); x.len()], |y| y.to_vec());
            let statistic = &mut |block| ask(Step::Evaluate(block));
            match self.kind {
                TestKind::Paired => test.paired_by_blocks(x, y, statistic),
                _ => test.two_sample_by_blocks(x, y, self.strata.as_ref(), statistic),
            }
        })
    }
}

enum Step {
    Evaluate(Rearrangements),
    Progress(Rank, Rank),
    Done(Result<Vec<ResultFields>, StatsError>),
}

#[derive(IntoPyObject)]
enum StepFields<'py> {
    Evaluate(usize, Bound<'py, PyArray1<f64>>, Bound<'py, PyArray1<f64>>),
    Progress(Int, Int),
    Done(Vec<ResultFields>),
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
            _ = tell.send(Step::Done(call.run_custom(is_watched, &ask).map(|it| call.fields(it))));
        })?;
        Ok(Self { steps: Mutex::new(steps), replies })
    }

    /// Replies to the last step, if there was one, and waits for the next.
    fn step<'py>(
        &self,
        py: Python<'py>,
        reply: Option<PyReadonlyArray1<f64>>,
    ) -> PyResult<StepFields<'py>> {
        if let Some(values) = reply {
            _ = self.replies.send(values.as_array().to_vec());
        }
        let step = py.detach(|| self.steps.lock().unwrap_or_else(PoisonError::into_inner).recv());
        Ok(match step.map_err(|error| PyRuntimeError::new_err(error.to_string()))? {
            Step::Evaluate(Rearrangements { rows, x, y }) => {
                StepFields::Evaluate(rows, PyArray1::from_vec(py, x), PyArray1::from_vec(py, y))
            }
            Step::Progress(done, total) => StepFields::Progress(Int(done), Int(total)),
            Step::Done(fields) => StepFields::Done(fields.or_raise()?),
        })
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
        match py.detach(|| work(&test.max_threads(1).only_within(QUICK_SECONDS))) {
            Err(error) if error.kind() == StatsErrorKind::TooSlow => {}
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
    let call = Call::new(request, &columns)?;
    Ok(call.fields(run(py, call.test, call.is_small(), &settings, |test| call.run(test))?))
}
