//! Choosing a method.
//!
//! Each method estimates its own time and memory, or says that it does not apply. The planner runs
//! the fastest that fits in memory, and goes on to the next if that one gives up. All of them give
//! the same answer, so a poor estimate costs only time.
//!
//! To add a method, write a file in `method/` that defines a [`Method`], and list it in `METHODS`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use touton_order::support::Bytes;

use crate::Score;
use crate::error::{Fault, Result, SearchError, check_memory, out_of_memory};
use crate::estimate::{CENTURY, Duration, Estimate, HOUR};
use crate::method::{assignment, batches, count_by_sum, held_karp, meet_in_middle, pairwise};
use crate::problem::{Answer, Problem, Task};
use crate::rows::Selection;

/// The methods whose estimates are the quickest to make come first.
pub(crate) const METHODS: [Method; 6] = [
    assignment::METHOD,
    pairwise::METHOD,
    meet_in_middle::METHOD,
    batches::METHOD,
    held_karp::METHOD,
    count_by_sum::METHOD,
];

/// A method that takes less than this is run without a look at the later ones.
const NOT_WORTH_PLANNING: f64 = 30e-6;
/// Ties are easy to avoid, so they get a warning if they take even this long.
const MINUTE: f64 = 60.0;

/// One way to answer some problems.
#[derive(Clone, Copy)]
pub(crate) struct Method {
    pub name: &'static str,
    /// `None` if it does not apply.
    pub cost: fn(&Problem) -> Option<Cost>,
    /// It is called only where `cost` gave one.
    pub run: fn(&Problem) -> Attempt<Answer>,
}

/// The expected time on the threads that there are, and the least memory that will do.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cost {
    pub seconds: f64,
    pub bytes: f64,
}

/// Why a method stopped without an answer. Only `Failed` ends the search.
pub(crate) enum Stop {
    Failed(SearchError),
    /// The method needs at least this many bytes, which is more than it expected and than it has.
    OutOfMemory(u64),
    /// So many rows tie that a finer unit, or another method, is quicker.
    TooManyTies,
    /// This score has the same answer, and is easier.
    Restated(Score),
}

pub(crate) type Attempt<T> = core::result::Result<T, Stop>;

impl From<SearchError> for Stop {
    fn from(error: SearchError) -> Self {
        Self::Failed(error)
    }
}

/// The methods that apply to a problem, the fastest first.
pub(crate) struct Plan<'a> {
    problem: &'a Problem<'a>,
    candidates: Vec<Candidate>,
    /// The methods whose costs have not been worked out.
    unplanned: &'static [Method],
}

#[derive(Clone, Copy)]
struct Candidate {
    method: Method,
    cost: Cost,
}

impl<'a> Plan<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let mut plan = Self { problem, candidates: Vec::new(), unplanned: &METHODS };
        plan.add_candidates();
        plan
    }

    /// Appends the methods that apply, the fastest first. It stops at one that is quick enough.
    fn add_candidates(&mut self) {
        let (only, first_new) = (self.problem.search.method, self.candidates.len());
        while let Some((&method, rest)) = self.unplanned.split_first() {
            self.unplanned = rest;
            let is_allowed = only.is_none_or(|name| name == method.name);
            let Some(cost) = is_allowed.then(|| (method.cost)(self.problem)).flatten() else {
                continue;
            };
            let candidate = Candidate { method, cost };
            self.candidates.push(candidate);
            if self.fits(&candidate) && cost.seconds < NOT_WORTH_PLANNING {
                break;
            }
        }
        self.candidates[first_new..].sort_by(|a, b| a.cost.seconds.total_cmp(&b.cost.seconds));
    }

    fn fits(&self, candidate: &Candidate) -> bool {
        candidate.cost.bytes <= self.problem.search.memory_limit() as f64
    }

    /// Where the first method that fits is among the candidates.
    fn choose(&self, from: usize) -> Result<usize> {
        if let Some(at) = (from..self.candidates.len()).find(|&at| self.fits(&self.candidates[at]))
        {
            return Ok(at);
        }
        let needs = self.candidates.iter().map(|candidate| candidate.cost.bytes as u64);
        let limit = self.problem.search.memory_limit();
        if let Some(needed) = needs.filter(|&bytes| bytes > limit).min() {
            check_memory(needed.into(), limit)?;
        }
        Err(Fault::NoMethod.error())
    }

    pub fn estimate(&self) -> Result<Estimate> {
        let Candidate { method, cost } = self.candidates[self.choose(0)?];
        Ok(Estimate { method: method.name, seconds: cost.seconds, bytes: cost.bytes as u64 })
    }

    pub fn run(mut self) -> Result<Answer> {
        let (mut at, mut has_many_ties, mut refused_bytes) = (self.choose(0)?, false, None);
        loop {
            let Candidate { method, cost } = self.candidates[at];
            match refused_bytes {
                Some(bytes) if cost.seconds > HOUR => return Err(out_of_memory(bytes)),
                _ if has_many_ties => check_duration_of_ties(self.problem, cost.seconds)?,
                _ => check_duration(self.problem, cost.seconds, HOUR, || self.advice(at))?,
            }
            match (method.run)(self.problem) {
                Ok(answer) => {
                    self.problem.workers.report_share(1.0);
                    return Ok(answer);
                }
                Err(Stop::Failed(error)) => return Err(error),
                Err(Stop::OutOfMemory(needed)) => {
                    let limit = self.problem.search.memory_limit();
                    // A need within the limit was refused by the system, so a higher limit is no help.
                    refused_bytes = (needed <= limit).then_some(needed).or(refused_bytes);
                    self.candidates[at].cost.bytes = (needed as f64).max(limit as f64 + 1.0);
                }
                Err(Stop::TooManyTies) => has_many_ties = true,
                Err(Stop::Restated(score)) => {
                    let Problem { search, rows, task, workers, .. } = *self.problem;
                    return Plan::new(&Problem::new(search, &score, rows, task, workers)?).run();
                }
            }
            self.add_candidates();
            at = self.choose(at + 1)?;
        }
    }

    /// What would make the search faster than the candidate at `chosen` is.
    fn advice(&self, chosen: usize) -> String {
        /// Nobody has more memory than this, so it is no advice.
        const MOST_ADVISED: f64 = (1_u64 << 42) as f64;
        let is_within_reach = |it: &&Candidate| !self.fits(it) && it.cost.bytes < MOST_ADVISED;
        if let Some(Candidate { cost, .. }) = self.candidates[..chosen].iter().find(is_within_reach)
        {
            // The estimate of memory is rough, so the advice has some room.
            let bytes = ((1.25 * cost.bytes) as u64).into();
            let (bytes, time) = (Bytes(&bytes), Duration(cost.seconds));
            return format!("With a `max_memory` of {bytes} it would take {time}");
        }
        let Problem { rows, task, bounds, .. } = self.problem;
        let is_inexact = !bounds.is_whole && bounds.decimal_multiplier().is_none();
        String::from(match (&rows.selection, task) {
            (Selection::Scattered, _) => {
                "A whole listing, or a part of one in lex order, can be searched much faster"
            }
            (_, Task::Compare { .. }) if is_inexact => {
                "Tables rounded to a few decimal places may be counted much faster. Otherwise use \
                 fewer items, or score a random sample of the rows"
            }
            (_, Task::Best { .. }) => {
                "Use fewer items or tighter constraints, or a specialised solver"
            }
            _ => "Use fewer items or smaller numbers, or score a random sample of the rows",
        })
    }
}

/// As [`check_duration`], for work that is slow because very many rows must be scored.
pub(crate) fn check_duration_of_ties(problem: &Problem, seconds: f64) -> Result<()> {
    const ADVICE: &str = "Very many rows tie for the best score, to within rounding, and each must \
        be scored. Scale the tables to whole numbers to avoid that";
    check_duration(problem, seconds, MINUTE, || ADVICE.into())
}

/// Warns of work that takes longer than `warn_after`, and refuses work that takes over a century, if
/// the caller asked for warnings.
fn check_duration(
    problem: &Problem,
    seconds: f64,
    warn_after: f64,
    advice: impl FnOnce() -> String,
) -> Result<()> {
    let Some(warn) = problem.search.warn.filter(|_| seconds > warn_after) else { return Ok(()) };
    if seconds > CENTURY {
        let message = format!("this search would take {}. {}", Duration(seconds), advice());
        return Err(Fault::TooLong(message).error());
    }
    warn(&format!("this search will take {}. {}", Duration(seconds), advice()));
    Ok(())
}
