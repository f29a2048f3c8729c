//! Choosing a method.
//!
//! Each method estimates its own time and memory, or says that it does not apply. The planner runs
//! the fastest that fits in memory, and goes on to the next if that one gives up. All of them give
//! the same answer, so a poor estimate costs only time.

use alloc::string::String;
use alloc::vec::Vec;

use touton_order::OrderError;
use touton_order::limits::{Cost, Duration};
use touton_order::support::Bytes;

use crate::error::{Fault, Result};
use crate::method::{METHODS, Method};
use crate::problem::{Answer, Plan, Problem, Stop};
use crate::results::Question;
use crate::rows::Selection;
use crate::settings::Search;

/// What a search is expected to cost. It comes from a model of a recent processor, so it may be off
/// by a factor of a few, and it may change in any release.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    method: &'static str,
    cost: Cost,
    threads: usize,
}

impl Estimate {
    /// The time, on the threads that the search would use. It may be infinite.
    pub fn seconds(&self) -> f64 {
        self.cost.seconds / self.threads as f64
    }

    /// The time on one core, and the memory. They do not depend on the threads.
    pub fn cost(&self) -> Cost {
        self.cost
    }

    /// Whether it would take over a century. The search then refuses to start.
    pub fn is_too_long(&self) -> bool {
        self.seconds() > Duration::CENTURY
    }

    /// The least memory that the chosen method needs.
    pub fn bytes(&self) -> u64 {
        self.cost.bytes as u64
    }

    /// The name of the chosen method, for people to read.
    pub fn method(&self) -> &'static str {
        self.method
    }
}

impl Search<'_> {
    /// The names of the methods, which may change in any release.
    pub fn methods() -> impl Iterator<Item = &'static str> {
        METHODS.iter().map(|method| method.name)
    }

    /// The methods that apply, the fastest first. It looks no further than one that is quick, since
    /// the later estimates could take longer than that.
    fn plans<'p>(&self, problem: &'p Problem) -> Vec<(Estimate, Plan<'p>)> {
        let (mut plans, values) = (Vec::new(), problem.rules().values() as f64);
        let allowed = METHODS.iter().filter(|it| self.method.is_none_or(|name| name == it.name));
        for &Method { name, uses_threads, plan } in allowed {
            let Some(plan) = plan(problem) else { continue };
            let threads = if uses_threads { self.limits.threads() } else { 1 };
            let estimate = Estimate { method: name, cost: plan.cost, threads };
            plans.push((estimate, plan));
            if self.fits(&estimate) && estimate.cost.seconds < 30e-6 + 0.2e-6 * values * values {
                break;
            }
        }
        plans.sort_by(|a, b| a.0.cost.seconds.total_cmp(&b.0.cost.seconds));
        plans
    }

    fn fits(&self, estimate: &Estimate) -> bool {
        estimate.cost.bytes <= self.limits.memory() as f64
    }

    /// The error when no method is left, given those that did not fit.
    fn no_method<T>(&self, too_large: &[Estimate]) -> Result<T> {
        self.limits.check_memory(too_large.iter().map(Estimate::bytes).min().unwrap_or(0))?;
        Fault::Listing.refuse("the method that was asked for does not apply to this search")
    }

    pub(crate) fn estimate_of(&self, problem: &Problem) -> Result<Estimate> {
        if is_empty(problem) {
            return Ok(Estimate { method: "none", cost: Cost::default(), threads: 1 });
        }
        let all = Vec::from_iter(self.plans(problem).into_iter().map(|(estimate, _)| estimate));
        all.iter().find(|it| self.fits(it)).map_or_else(|| self.no_method(&all), |&it| Ok(it))
    }

    pub(crate) fn solve(&self, problem: &Problem) -> Result<Answer> {
        if is_empty(problem) {
            return Ok(Answer::default());
        }
        let (mut too_large, mut refused_bytes) = (Vec::new(), None);
        for (mut estimate, plan) in self.plans(problem) {
            if !self.fits(&estimate) {
                too_large.push(estimate);
                continue;
            }
            if let Some(needed) = refused_bytes.filter(|_| estimate.seconds() > Duration::HOUR) {
                return Err(OrderError::OutOfMemory { needed }.into());
            }
            self.guard(estimate.seconds(), &|| advice(problem, &too_large))?;
            match (plan.run)() {
                Ok(answer) => return Ok(answer),
                Err(Stop::Failed(error)) => return Err(error),
                Err(Stop::TooClose) => {}
                Err(Stop::HugeCells(score)) => {
                    return self.solve(&problem.without_huge_cells(score).expect("it was tried"));
                }
                Err(Stop::OutOfMemory(needed)) => {
                    // A need within the limit was refused by the system, so a higher limit is no help.
                    let limit = self.limits.memory();
                    refused_bytes = (needed <= limit).then_some(needed).or(refused_bytes);
                    estimate.cost.bytes = (needed as f64).max(limit as f64 + 1.0);
                    too_large.push(estimate);
                }
            }
        }
        self.no_method(&too_large)
    }
}

/// Whether there are no rows, or none is wanted.
fn is_empty(problem: &Problem) -> bool {
    problem.rows.count.bits() == 0 || problem.bounds.question.count() == Some(0)
}

/// What would speed a search up, given the faster methods that did not fit in memory.
fn advice(problem: &Problem, too_large: &[Estimate]) -> String {
    /// Nobody has more memory than this, so it is no advice.
    const MOST_ADVISED: u64 = 1 << 42;
    if let Some(faster) = too_large.iter().find(|it| it.bytes() < MOST_ADVISED) {
        // The estimate of memory is rough, so the advice has some room.
        let (bytes, time) =
            (((1.25 * faster.cost.bytes) as u64).into(), Duration(faster.seconds()));
        return format!("With a `max_memory` of {} it would take {time}", Bytes(&bytes));
    }
    let rows = problem.rows;
    String::from(match problem.bounds.question {
        _ if rows.selection == Selection::Scattered && rows.count.to_f64() < rows.listing_size => {
            "A whole listing, or a part of one in lex order, can be searched much faster"
        }
        Question::Compare if !problem.quantizer(40).is_exact() => {
            "Tables rounded to a few decimal places may be counted much faster. Otherwise use \
             fewer items, or score a random sample of the rows"
        }
        _ if problem.wanted > 0 => {
            "Use fewer items or tighter constraints, or a specialised solver"
        }
        _ => "Use fewer items or smaller numbers, or score a random sample of the rows",
    })
}
