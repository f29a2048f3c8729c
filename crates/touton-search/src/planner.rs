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

use touton_order::limits::{Cost, Duration};
use touton_order::support::Bytes;

use crate::attempt::{Method, Stop};
use crate::error::{Fault, Result, check_memory, out_of_memory};
use crate::estimate::{Estimate, Warn, guard};
use crate::integers::Integers;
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

/// A method that takes less than this is run without a look at the later ones, whose estimates take
/// longer with more values.
fn not_worth_planning(values: usize) -> f64 {
    30e-6 + 0.2e-6 * (values * values) as f64
}

/// The methods that apply to a problem, the fastest first.
pub(crate) struct Plan<'a> {
    problem: &'a Problem<'a>,
    /// The one method that the caller allows.
    only: Option<&'a str>,
    candidates: Vec<(Method, Cost)>,
    /// The methods whose costs have not been worked out.
    unplanned: &'static [Method],
}

impl<'a> Plan<'a> {
    pub fn new(problem: &'a Problem<'a>, only: Option<&'a str>) -> Self {
        let mut plan = Self { problem, only, candidates: Vec::new(), unplanned: &METHODS };
        plan.add_candidates();
        plan
    }

    /// Appends the methods that apply, the fastest first. It stops at one that is quick enough.
    fn add_candidates(&mut self) {
        let first_new = self.candidates.len();
        while let Some((&method, rest)) = self.unplanned.split_first() {
            self.unplanned = rest;
            let is_allowed = self.only.is_none_or(|name| name == method.name);
            let Some(cost) = is_allowed.then(|| (method.cost)(self.problem)).flatten() else {
                continue;
            };
            self.candidates.push((method, cost));
            if self.fits(cost) && cost.seconds < not_worth_planning(self.problem.rules().values()) {
                break;
            }
        }
        self.candidates[first_new..].sort_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds));
    }

    fn fits(&self, cost: Cost) -> bool {
        cost.bytes <= self.problem.workers.memory() as f64
    }

    /// Where the first method that fits is among the candidates.
    fn choose(&self, from: usize) -> Result<usize> {
        let costs = || self.candidates.iter().map(|&(_, cost)| cost);
        if let Some(skipped) = costs().skip(from).position(|cost| self.fits(cost)) {
            return Ok(from + skipped);
        }
        if let Some(needed) = costs().filter(|&it| !self.fits(it)).map(|it| it.bytes as u64).min() {
            check_memory(needed.into(), self.problem.workers)?;
        }
        Err(Fault::NoMethod.error())
    }

    fn estimate_of(&self, at: usize) -> Estimate {
        let (method, cost) = self.candidates[at];
        let threads = if method.uses_threads { self.problem.workers.threads() } else { 1 };
        Estimate { method: method.name, cost, threads }
    }

    pub fn estimate(&self) -> Result<Estimate> {
        Ok(self.estimate_of(self.choose(0)?))
    }

    pub fn run(mut self, warn: Option<Warn>) -> Result<Answer> {
        let (problem, mut at, mut refused_bytes) = (self.problem, self.choose(0)?, None);
        loop {
            let estimate = self.estimate_of(at);
            if let Some(bytes) = refused_bytes.filter(|_| estimate.seconds() > Duration::HOUR) {
                return Err(out_of_memory(bytes));
            }
            guard(estimate.seconds(), warn, &|| self.advice(at))?;
            match (self.candidates[at].0.run)(problem) {
                Ok(answer) => return Ok(answer),
                Err(Stop::Failed(error)) => return Err(error),
                Err(Stop::OutOfMemory(needed)) => {
                    let limit = problem.workers.memory();
                    // A need within the limit was refused by the system, so a higher limit is no help.
                    refused_bytes = (needed <= limit).then_some(needed).or(refused_bytes);
                    self.candidates[at].1.bytes = (needed as f64).max(limit as f64 + 1.0);
                }
                Err(Stop::TooClose) => {}
                Err(Stop::HugeCells(score)) => {
                    let bounds = &problem.without_huge_cells(score).expect("the method tried it");
                    let integers = &Integers::new(bounds, false);
                    return Plan::new(&Problem { bounds, integers, ..*problem }, self.only)
                        .run(warn);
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
        let is_within_reach = |it: &Estimate| !self.fits(it.cost) && it.cost.bytes < MOST_ADVISED;
        if let Some(faster) = (0..chosen).map(|at| self.estimate_of(at)).find(is_within_reach) {
            // The estimate of memory is rough, so the advice has some room.
            let bytes = ((1.25 * faster.cost.bytes) as u64).into();
            let (bytes, time) = (Bytes(&bytes), Duration(faster.seconds()));
            return format!("With a `max_memory` of {bytes} it would take {time}");
        }
        String::from(match (&self.problem.rows.selection, self.problem.task) {
            (Selection::Scattered, _)
                if self.problem.rows.count.to_f64() < self.problem.rows.listing_size =>
            {
                "A whole listing, or a part of one in lex order, can be searched much faster"
            }
            (_, Task::Compare(_)) if !self.problem.quantizer(40).is_exact() => {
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
