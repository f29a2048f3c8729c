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
//! **By scores.** If the sums are exact, that is all. If they were rounded to fit the lanes, a second
//! pass scores every row whose sum is within that rounding of the k-th best, which is usually just
//! over k rows. If there are many more, the search starts again in wider lanes.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use touton_order::limits::Cost;

use super::structure::Structure;
use super::tree::{Next, Tree, Visit, walk};
use super::{Stage, sum_bits};
use crate::attempt::{Attempt, NANOSECOND, Stop};
use crate::error::Result;
use crate::part::Part;
use crate::problem::{Answer, Problem, Task};
use crate::quantizer::Quantizer;
use crate::ratio::Ratio;
use crate::results::{Scored, Shortlist};

/// A prefix, after that of its part, with its bound. The fields are in the order of the queue's key.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Bounded {
    bound: i128,
    entries: Vec<u8>,
}

/// The best few prefixes.
struct Queue {
    prefixes: BTreeSet<Bounded>,
    capacity: usize,
    /// No row with a greater sum is wanted.
    limit: i128,
}

impl Queue {
    /// The greatest bound that could still get in.
    fn limit(&self) -> i128 {
        match self.prefixes.last() {
            _ if self.capacity == 0 => i128::MIN,
            Some(worst) if self.prefixes.len() == self.capacity => worst.bound,
            _ => self.limit,
        }
    }

    fn offer(&mut self, bound: i128, entries: impl FnOnce() -> Vec<u8>) {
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
    /// The seconds that a second pass may take. It is `None` if the lanes are the widest.
    patience: Option<f64>,
    count: usize,
    /// The rows that the first pass finds. For a cyclic score, each stands for all its rotations.
    wanted: usize,
    /// The least `wanted` sums, rising.
    sums: Vec<i128>,
    best: Vec<Scored>,
}

/// The time for the rows of one part, and their memory.
pub(crate) fn cost(problem: &Problem, seconds_per_node: f64) -> Cost {
    let Task::Best { count, .. } = problem.task else { return Default::default() };
    let (width, pairs) = (problem.rules().width as f64, problem.bounds.totals.pair_summands as f64);
    let passes = if problem.quantizer(sum_bits::<i32>()).is_exact() { 1.0 } else { 2.0 };
    let per_row = passes * width * seconds_per_node + 1e-9 * (500.0 + 2.0 * pairs);
    Cost { seconds: count as f64 * per_row, bytes: 3.0 * problem.result_bytes() as f64 }
}

impl<'a> BestFirst<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        structure: &'a Structure,
        bits: u32,
        patience: Option<f64>,
    ) -> Self {
        let Task::Best { count, .. } = problem.task else { unreachable!("the method applies") };
        let quantizer = problem.quantizer(bits);
        // Among exact ties the rows that start with 0 come first, so all may be of different classes.
        let is_by_classes = structure.is_cyclic && !quantizer.is_exact() && patience.is_some();
        let wanted = if is_by_classes { count.div_ceil(problem.rules().width) } else { count };
        let (sums, best) = Default::default();
        Self { problem, structure, quantizer, patience, count, wanted, sums, best }
    }

    /// Searches each part. `search` makes its tree and passes that to [`add`](Self::add).
    pub fn run(
        mut self,
        mut search: impl FnMut(&mut Self, &Part, Stage) -> Attempt<()>,
    ) -> Attempt<Answer> {
        let parts = self.structure.parts(self.problem);
        for (index, part) in parts.iter().enumerate() {
            let stage = Stage::new(self.problem, index, parts.len());
            search(&mut self, part, stage)?;
        }
        Ok(Answer { best: self.best, ..Answer::default() })
    }

    /// No row with a greater sum is among the best.
    fn limit(&self) -> i128 {
        let slack = self.quantizer.slack().unwrap_or(0);
        self.sums.get(self.wanted - 1).map_or(i128::MAX, |sum| sum + slack)
    }

    /// Takes in the best rows of a part.
    pub fn add<T: Tree>(&mut self, tree: &mut T, part: &Part, stage: Stage) -> Attempt<()> {
        let (is_exact, mut by_sums, mut least) = (self.quantizer.is_exact(), None, Vec::new());
        if self.wanted == 1 && !is_exact && part.ends.is_inside() {
            // The second pass needs only the least sum, which is known without its row.
            tree.children(&mut tree.root(), self.limit(), &mut least);
        } else {
            by_sums = Some(self.best_by_sums(tree, part, stage)?);
        }
        self.sums.extend(
            by_sums.iter().flatten().map(|it| it.bound).chain(least.iter().map(|it| it.bound)),
        );
        self.sums.sort_unstable();
        self.sums.truncate(self.wanted);

        let by_scores = if is_exact { None } else { self.best_by_scores(tree, part)? };
        let (is_settled, is_scored) = (is_exact || by_scores.is_some(), by_scores.is_some());
        let mut shortlist = by_scores.unwrap_or_else(|| self.shortlist());
        if !is_scored {
            let rows = by_sums.map_or_else(|| self.best_by_sums(tree, part, stage), Ok)?;
            rows.iter().for_each(|row| self.offer(&mut shortlist, part, &row.entries));
        }
        self.best.extend(shortlist.into_rows());
        self.best =
            Scored::best_of(core::mem::take(&mut self.best), self.count, self.quantizer.goal);
        if is_settled {
            return Ok(());
        }
        match self.best.get(self.count - 1).map(Scored::score) {
            Some(score) if self.problem.without_huge_cells(score).is_some() => {
                Err(Stop::HugeCells(score))
            }
            // Rows that the widest lanes cannot tell apart tie.
            _ => self.patience.map_or(Ok(()), |_| Err(Stop::TooClose)),
        }
    }

    fn shortlist(&self) -> Shortlist<'a> {
        Shortlist::new(self.problem.bounds.score, self.quantizer.goal, self.count)
    }

    /// Offers a completion of a part, in all its rotations if the score is cyclic.
    fn offer(&self, shortlist: &mut Shortlist, part: &Part, entries: &[u8]) {
        let row = &mut [&part.prefix, entries].concat();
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

        let (mut rows, mut children) = (Vec::<Bounded>::new(), Vec::new());
        let has_rotations = self.structure.is_cyclic && self.quantizer.is_exact();
        let enough = self.count.div_ceil(if has_rotations { part.rules.width + 1 } else { 1 });
        while let Some(Bounded { bound, mut entries }) = queue.pop() {
            if rows.get(enough - 1).is_some_and(|row| row.bound < bound) {
                break;
            }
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

    /// The second pass: it scores each row within the limit, unless there are too many.
    fn best_by_scores<T: Tree>(&self, tree: &mut T, part: &Part) -> Result<Option<Shortlist<'a>>> {
        let rotations = if self.structure.is_cyclic { part.rules.width + 1 } else { 1 };
        let per_row =
            NANOSECOND * (rotations * (50 + 2 * self.problem.bounds.totals.summands)) as f64;
        let per_wanted = 4.0 * (per_row + part.rules.width as f64 * tree.seconds_per_node());
        // Huge cells are quick to clamp, so they get no long wait.
        let is_clampable = |sum: &i128| {
            let cost = &self.quantizer.unit() * &Ratio::whole(*sum);
            self.problem.without_huge_cells(self.quantizer.goal.cost(cost.to_f64())).is_some()
        };
        let mut seconds = self.patience.unwrap_or(0.0);
        if seconds > 0.1 && self.sums.last().is_some_and(is_clampable) {
            seconds = 0.1;
        }
        seconds += 1e-3 + self.wanted as f64 * per_wanted;
        let (mut shortlist, per_node) = (self.shortlist(), tree.seconds_per_node());
        let finished = walk(tree, part, self.limit(), |Visit { entries, .. }| {
            self.problem.workers.check()?;
            if entries.len() < part.rules.width {
                seconds -= per_node;
                return Ok(if seconds < 0.0 { Next::Stop } else { Next::Descend });
            }
            self.offer(&mut shortlist, part, entries);
            seconds -= per_row;
            Ok(Next::Skip)
        })?;
        Ok(finished.then_some(shortlist))
    }
}
