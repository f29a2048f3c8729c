//! The best k rows, from an exact bound on each prefix.
//!
//! **By sums.** A queue holds prefixes whose rows are disjoint, keyed by (bound, prefix). The bound is
//! exact, so the head of the queue holds the best row that is left, and the first in lex order among
//! ties. Follow children with that same bound down to the row, and queue the siblings on the way. This
//! is Lawler's partition of the solutions. Each queued prefix holds a row that meets its bound, so the
//! queue is cut to the number of rows that are still wanted, and ties cannot make it grow.
//!
//! ```text
//! queue  (5: 1) (6: 0) (9: 2)      the best row is under 1; say that it is 1 0 2
//! queue  (6: 0) (7: 1 2) (9: 2)    the sibling 1 2 has taken its place
//! ```
//!
//! **By scores.** Results are ordered by their plain `f64` scores, which can put rows with nearly equal
//! sums in another order. So unless the two orders are known to agree, a second pass walks every row
//! whose sum is within the slack of the k-th best, and scores it. That is usually just over k rows.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::Stage;
use super::costs::EdgeCosts;
use super::part::Part;
use super::structure::Structure;
use super::tree::{Next, Tree, Visit, estimate_rows, walk};
use crate::Scored;
use crate::error::Result;
use crate::planner::{Attempt, Cost, Stop, check_duration_of_ties};
use crate::problem::{Answer, Problem, Task};
use crate::quantizer::Quantizer;
use crate::shortlist::Shortlist;

/// On a larger span, rows that differ only by rounding need not all be scored.
const MOST_ROWS_SCORED: f64 = 1e15;
/// The second pass first gets this long, beyond the time for the rows that are wanted.
const PATIENCE_SECONDS: f64 = 0.02;

/// How the unit of the sums compares with the rounding of the plain scores.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Resolution {
    /// Rows whose sums are within the slack differ only by rounding.
    Fine,
    /// They may really differ, and a finer unit can be tried.
    Coarse,
    /// They may really differ, and there is no room for a finer unit.
    CoarseOnly,
}

/// A prefix, after that of its part, with its bound. The fields are in the order of the queue's key.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Bounded {
    bound: i64,
    entries: Vec<u8>,
}

/// The best few prefixes.
struct Queue {
    prefixes: BTreeSet<Bounded>,
    capacity: usize,
    /// No row with a greater sum is wanted.
    limit: i64,
}

impl Queue {
    /// The greatest bound that could still get in.
    fn limit(&self) -> i64 {
        match self.prefixes.last() {
            _ if self.capacity == 0 => i64::MIN,
            Some(worst) if self.prefixes.len() == self.capacity => worst.bound,
            _ => self.limit,
        }
    }

    fn offer(&mut self, bound: i64, entries: impl FnOnce() -> Vec<u8>) {
        if bound <= self.limit() {
            self.prefixes.insert(Bounded { bound, entries: entries() });
            if self.prefixes.len() > self.capacity {
                self.prefixes.pop_last();
            }
        }
    }

    fn pop(&mut self) -> Option<Bounded> {
        self.prefixes.pop_first().inspect(|_| self.capacity -= 1)
    }
}

/// The best rows of the parts that have been searched so far.
pub(crate) struct BestFirst<'a> {
    problem: &'a Problem<'a>,
    structure: &'a Structure,
    pub quantizer: Quantizer<'a>,
    resolution: Resolution,
    count: usize,
    /// The rows that the first pass finds. For a cyclic score, each stands for all its rotations.
    wanted: usize,
    /// The least `wanted` sums, rising.
    sums: Vec<i64>,
    best: Vec<Scored>,
}

/// The time for the rows of one part, and their memory.
pub(crate) fn cost(problem: &Problem, seconds_per_node: f64) -> Cost {
    let Task::Best { count, .. } = problem.task else { return Default::default() };
    let (width, pairs) = (problem.rules().width as f64, problem.bounds.pair_summands as f64);
    let passes = if problem.bounds.is_exact() { 1.0 } else { 2.0 };
    let per_row = passes * width * seconds_per_node + 1e-9 * (500.0 + 2.0 * pairs);
    Cost { seconds: count as f64 * per_row, bytes: 3.0 * problem.result_bytes as f64 }
}

impl<'a> BestFirst<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        structure: &'a Structure,
        quantizer: Quantizer<'a>,
        resolution: Resolution,
    ) -> Self {
        let Task::Best { count, .. } = problem.task else { unreachable!("the method applies") };
        // Among exact ties the rows that start with 0 come first, so all may be of different classes.
        let is_by_classes = structure.is_cyclic && quantizer.slack().is_some();
        let wanted = if is_by_classes { count.div_ceil(problem.rules().width) } else { count };
        let (sums, best) = Default::default();
        Self { problem, structure, quantizer, resolution, count, wanted, sums, best }
    }

    /// Searches each part. `search` makes its tree and passes that to [`add`](Self::add).
    pub fn run(
        mut self,
        mut search: impl FnMut(&mut Self, &Part, &EdgeCosts, Stage) -> Attempt<()>,
    ) -> Attempt<Answer> {
        let parts = Part::all(self.problem, self.structure);
        for (index, part) in parts.iter().enumerate() {
            let stage = Stage::new(self.problem, index, parts.len());
            if let Some(costs) = EdgeCosts::new(&self.quantizer, self.structure, part) {
                search(&mut self, part, &costs, stage)?;
            }
        }
        Ok(Answer { best: self.best, ..Answer::default() })
    }

    /// No row with a greater sum is among the best.
    fn limit(&self) -> i64 {
        let slack = self.quantizer.slack().unwrap_or(0);
        self.sums.get(self.wanted - 1).map_or(i64::MAX, |sum| sum + slack)
    }

    /// Takes in the best rows of a part.
    pub fn add<T: Tree>(&mut self, tree: &mut T, part: &Part, stage: Stage) -> Attempt<()> {
        let [first_pass, second_pass] = stage.split(0.5);
        let by_sums = self.best_by_sums(tree, part, first_pass)?;
        self.sums.extend(by_sums.iter().map(|row| row.bound));
        self.sums.sort_unstable();
        self.sums.truncate(self.wanted);

        let (mut shortlist, mut row) = (self.shortlist(), Vec::new());
        for Bounded { entries, .. } in &by_sums {
            self.offer(&mut shortlist, part, entries, &mut row);
        }
        if self.quantizer.slack().is_some() && !by_sums.is_empty() {
            shortlist = self.best_by_scores(tree, part, shortlist, second_pass)?;
        }
        self.best.extend(shortlist.into_rows());
        self.best =
            Scored::best_of(core::mem::take(&mut self.best), self.count, self.quantizer.goal);
        Ok(())
    }

    fn shortlist(&self) -> Shortlist<'a> {
        Shortlist::new(self.problem.score, self.quantizer.goal, self.count)
    }

    /// Offers a completion of a part, in all its rotations if the score is cyclic.
    fn offer(&self, shortlist: &mut Shortlist, part: &Part, entries: &[u8], row: &mut Vec<u8>) {
        row.clone_from(&part.prefix);
        row.extend(entries);
        for _ in 0..if self.structure.is_cyclic { row.len() } else { 1 } {
            shortlist.offer(row, 0);
            row.rotate_left(1);
        }
    }

    /// The first pass: the part's best rows by sum, and then in lex order.
    fn best_by_sums<T: Tree>(
        &self,
        tree: &mut T,
        part: &Part,
        stage: Stage,
    ) -> Result<Vec<Bounded>> {
        let limit = self.limit();
        let mut queue = Queue { prefixes: BTreeSet::new(), capacity: self.wanted, limit };
        walk(tree, part, limit, |Visit { entries, child, is_inside }| {
            self.problem.workers.check()?;
            if !is_inside {
                return Ok(Next::Descend);
            }
            queue.offer(child.bound, || entries.into());
            Ok(Next::Skip)
        })?;

        let (mut rows, mut children) = (Vec::new(), Vec::new());
        while let Some(Bounded { bound, mut entries }) = queue.pop() {
            let (mut node, given) = (tree.root(), entries.len());
            for position in 0..part.rules.width {
                self.problem.workers.check()?;
                children.clear();
                // The siblings of the given entries were queued when those were.
                let limit = if position < given { bound } else { queue.limit().max(bound) };
                tree.children(&mut node, limit, &mut children);
                let chosen = match entries.get(position) {
                    Some(&entry) => children.iter().find(|child| child.entry == entry),
                    None => children.iter().find(|child| child.bound == bound),
                };
                let chosen = chosen.expect("the bound is exact");
                if position >= given {
                    for sibling in children.iter().filter(|child| child.entry != chosen.entry) {
                        queue.offer(sibling.bound, || [&entries[..], &[sibling.entry]].concat());
                    }
                    entries.push(chosen.entry);
                }
                node = tree.descend(&node, chosen);
            }
            rows.push(Bounded { bound, entries });
            stage.report(rows.len() as f64 / self.wanted as f64);
        }
        Ok(rows)
    }

    /// The second pass. It returns the rows of the first if very many tie, and any of them will do.
    fn best_by_scores<T: Tree>(
        &self,
        tree: &mut T,
        part: &Part,
        by_sums: Shortlist<'a>,
        stage: Stage,
    ) -> Attempt<Shortlist<'a>> {
        let patience = (PATIENCE_SECONDS / tree.seconds_per_node()) as usize;
        let most_visits = patience.saturating_add(self.wanted.saturating_mul(4 * part.rules.width));
        if let Some(shortlist) = self.score_each(tree, part, most_visits, |_| {})? {
            return Ok(shortlist);
        }
        let of_earlier_parts =
            self.best.get(self.count - 1).map(|it| self.quantizer.goal.cost(it.score));
        let known_costs =
            by_sums.worst().map(|worst| worst.cost).into_iter().chain(of_earlier_parts);
        let restated =
            known_costs.reduce(f64::min).and_then(|it| self.problem.without_outliers(it));
        if let Some(score) = restated {
            return Err(Stop::Restated(score));
        }
        let all_rows = self.problem.rows.count.to_f64();
        match self.resolution {
            Resolution::Coarse => return Err(Stop::TooManyTies),
            Resolution::Fine if all_rows > MOST_ROWS_SCORED => return Ok(by_sums),
            Resolution::Fine | Resolution::CoarseOnly => {}
        }
        let ties = estimate_rows(tree, part, self.limit()).clamp(1.0, all_rows);
        let rotations = if self.structure.is_cyclic { part.rules.width + 1 } else { 1 } as f64;
        let per_score = 1e-9 * (10 + self.problem.bounds.summands) as f64;
        let seconds = ties * (3.0 * tree.seconds_per_node() + rotations * per_score);
        let has_other_methods = self.problem.search.method.is_none();
        if 8.0 * ties * rotations > all_rows && has_other_methods {
            return Err(Stop::TooManyTies);
        }
        check_duration_of_ties(self.problem, seconds)?;
        let report = |rows| stage.report(rows as f64 / ties);
        Ok(self.score_each(tree, part, usize::MAX, report)?.unwrap_or(by_sums))
    }

    /// Scores each row within the limit, unless that takes too many visits of prefixes.
    fn score_each<T: Tree>(
        &self,
        tree: &mut T,
        part: &Part,
        most_visits: usize,
        report: impl Fn(u64),
    ) -> Result<Option<Shortlist<'a>>> {
        let (mut shortlist, mut row) = (self.shortlist(), Vec::new());
        let (mut visits, mut rows) = (0_usize, 0_u64);
        let finished = walk(tree, part, self.limit(), |Visit { entries, .. }| {
            self.problem.workers.check()?;
            visits = visits.wrapping_add(1);
            if entries.len() < part.rules.width {
                return Ok(if visits > most_visits { Next::Stop } else { Next::Descend });
            }
            self.offer(&mut shortlist, part, entries, &mut row);
            rows += 1;
            if rows % 1024 == 0 {
                report(rows);
            }
            Ok(Next::Skip)
        })?;
        Ok(finished.then_some(shortlist))
    }
}
