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

use alloc::boxed::Box;
use alloc::vec::Vec;

use touton_order::limits::Cost;

use super::Stage;
use super::structure::Structure;
use crate::problem::{Answer, Attempt, Plan, Stop};
use crate::quantizer::Quantizer;
use crate::results::{Candidate, Shortlist};
use crate::rows::Part;

/// The tree of the prefixes that follow a part's own.
pub(crate) trait Tree {
    /// Each entry that can follow a prefix, rising, with the least sum of a row that starts so, if
    /// that is at most `limit`. Each shorter prefix must be the last of its length that was asked about.
    fn children(&mut self, prefix: &[u8], limit: i128) -> Vec<(u8, i128)>;
}

/// Visits the prefixes of a part whose bounds are at most `limit`, depth first and in lex order.
/// `visit` is told the bound, and whether the part holds every row that starts with the prefix. It
/// says whether to go on below it.
fn walk(
    tree: &mut dyn Tree,
    part: &Part,
    limit: i128,
    mut visit: impl FnMut(&[u8], i128, bool) -> Attempt<bool>,
) -> Attempt<()> {
    let (mut prefix, mut untried, mut entered) = (Vec::new(), Vec::new(), Some(part.ends));
    loop {
        if let Some(ends) = entered {
            let within = |(entry, bound)| Some((prefix.len(), entry, bound, ends.after(entry)?));
            untried.extend(tree.children(&prefix, limit).into_iter().rev().filter_map(within));
        }
        let Some((len, entry, bound, ends)) = untried.pop() else { return Ok(()) };
        prefix.truncate(len);
        prefix.push(entry);
        entered = visit(&prefix, bound, ends.is_inside())?.then_some(ends);
    }
}

/// A bound and its prefix.
type Bounded = (i128, Vec<u8>);

/// The bits of the sums in some lanes, and a function that makes a part's tree in those lanes and
/// passes it to [`BestFirst::add`].
pub(crate) type Lanes = (u32, fn(&mut BestFirst, &Part, Stage) -> Attempt<()>);

/// The search, given the cost of its trees and the seconds that one of their nodes takes. Each of
/// the lanes is twice as wide as the one before.
pub(crate) fn plan<'a>(
    structure: Structure<'a>,
    trees: Cost,
    per_node: f64,
    lanes: &'a [Lanes],
) -> Plan<'a> {
    let (problem, parts) = (structure.problem, structure.parts.len() as f64);
    let (count, width) = (problem.wanted, problem.rules().width);
    let passes = if problem.quantizer(lanes[0].0).is_exact() { 1.0 } else { 2.0 };
    let scoring = 1e-9 * (500 + 2 * problem.bounds.totals.pair_summands) as f64;
    let seconds = parts * count as f64 * (passes * width as f64 * per_node + scoring);
    let cost = trees.plus(Cost { seconds, bytes: 3.0 * problem.result_bytes().to_f64() });
    let run_in = move |at: usize| {
        // Sorting out near ties may take as long as wider lanes would, or a minute if those do not fit.
        let wider_fits = f64::from(2 << at) * trees.bytes <= problem.workers.memory() as f64;
        let patience = lanes.get(at + 1).map(|_| if wider_fits { cost.seconds } else { 60.0 });
        let (structure, quantizer) = (&structure, problem.quantizer(lanes[at].0));
        // Among exact ties the rows that start with 0 come first, so all may be of different classes.
        let is_by_classes = structure.is_cyclic && !quantizer.is_exact() && patience.is_some();
        let wanted = if is_by_classes { count.div_ceil(width) } else { count };
        let (sums, best) = (Vec::new(), Shortlist::new(count));
        let mut search = BestFirst { structure, quantizer, per_node, patience, wanted, sums, best };
        structure.stages().try_for_each(|(part, stage)| lanes[at].1(&mut search, part, stage))?;
        Ok(Answer { best: Vec::from_iter(search.best.kept), ..Answer::default() })
    };
    let is_final = |attempt: &Attempt<_>| !matches!(attempt, Err(Stop::TooClose));
    let run = move || (0..lanes.len()).map(&run_in).find(is_final).expect("the widest settle it");
    Plan { cost, run: Box::new(run) }
}

/// The best rows of the parts that have been searched so far.
pub(crate) struct BestFirst<'a> {
    pub structure: &'a Structure<'a>,
    pub quantizer: Quantizer<'a>,
    per_node: f64,
    /// The seconds that a second pass may take. It is `None` if the lanes are the widest.
    patience: Option<f64>,
    /// The rows that the first pass finds. For a cyclic score, each stands for all its rotations.
    wanted: usize,
    /// The least `wanted` sums, rising.
    sums: Vec<i128>,
    best: Shortlist<Candidate>,
}

impl BestFirst<'_> {
    /// Takes in the best rows of a part.
    pub fn add(&mut self, tree: &mut dyn Tree, part: &Part, stage: Stage) -> Attempt<()> {
        let rows = self.best_by_sums(tree, part, stage, self.quantizer.is_exact())?;
        self.sums.extend(rows.iter().map(|&(sum, _)| sum));
        self.sums.sort_unstable();
        self.sums.truncate(self.wanted);
        if self.quantizer.is_exact() {
            rows.iter().for_each(|(_, entries)| self.offer(part, entries));
            return Ok(());
        }
        let before = self.best.clone();
        match self.best_by_scores(tree, part) {
            Err(Stop::TooClose) => self.best = before,
            settled => return settled,
        }
        let rows = self.best_by_sums(tree, part, stage, true)?;
        rows.iter().for_each(|(_, entries)| self.offer(part, entries));
        let scale = &self.quantizer.bounds.score.scale;
        match self.best.worst().and_then(|worst| self.huge_cells(scale.times_big(&worst.cost))) {
            // Rows that the widest lanes cannot tell apart tie.
            None => self.patience.map_or(Ok(()), |_| Err(Stop::TooClose)),
            Some(stop) => Err(stop),
        }
    }

    /// The reason to stop, if there are cells to clamp when the best rows cost at most this.
    fn huge_cells(&self, cost: f64) -> Option<Stop> {
        let score = self.quantizer.bounds.question.cost(cost);
        self.structure.problem.without_huge_cells(score).map(|_| Stop::HugeCells(score))
    }

    /// No row with a greater sum is among the best.
    fn limit(&self) -> i128 {
        let slack = self.quantizer.slack().unwrap_or(0);
        self.sums.get(self.wanted - 1).map_or(i128::MAX, |sum| sum + slack)
    }

    /// The rows that each completion of a part stands for.
    fn rotations(&self) -> usize {
        if self.structure.is_cyclic { self.quantizer.bounds.rules.width } else { 1 }
    }

    fn offer(&mut self, part: &Part, entries: &[u8]) {
        let row = &mut [&part.prefix, entries].concat();
        for _ in 0..self.rotations() {
            self.best.offer(self.quantizer.candidate(row, 0));
            row.rotate_left(1);
        }
    }

    /// The first pass: the part's best rows by sum, and then in lex order. Unless `are_needed`, the
    /// last one is left unfinished, since its sum is known without it.
    fn best_by_sums(
        &self,
        tree: &mut dyn Tree,
        part: &Part,
        stage: Stage,
        are_needed: bool,
    ) -> Attempt<Vec<Bounded>> {
        let mut queue = Shortlist::<Bounded>::new(self.wanted);
        // The greatest bound that could still get in.
        let limit = |queue: &Shortlist<Bounded>| match queue.capacity {
            0 => i128::MIN,
            _ => queue.worst().map_or(self.limit(), |worst| worst.0),
        };
        walk(tree, part, self.limit(), |entries, bound, is_inside| {
            stage.workers.check()?;
            if is_inside && bound <= limit(&queue) {
                queue.offer((bound, entries.into()));
            }
            Ok(!is_inside)
        })?;

        let rotations = if self.quantizer.is_exact() { self.rotations() } else { 1 };
        let (mut rows, enough) =
            (Vec::<Bounded>::new(), self.structure.problem.wanted.div_ceil(rotations));
        while let Some((bound, mut entries)) = queue.kept.pop_first()
            && rows.get(enough - 1).is_none_or(|row| row.0 == bound)
        {
            queue.capacity -= 1;
            let given = entries.len();
            for len in (0..part.rules.width).filter(|_| are_needed || rows.len() + 1 < self.wanted)
            {
                stage.workers.check()?;
                // The siblings of the given entries were queued when those were.
                let most = if len < given { bound } else { limit(&queue).max(bound) };
                let mut children = tree.children(&entries[..len], most);
                if len >= given {
                    let first_best = children.iter().position(|child| child.1 == bound);
                    let (chosen, _) = children.remove(first_best.expect("the bound is exact"));
                    for (sibling, bound) in children {
                        if bound <= limit(&queue) {
                            queue.offer((bound, [&entries[..], &[sibling]].concat()));
                        }
                    }
                    entries.push(chosen);
                }
            }
            rows.push((bound, entries));
            stage.report(rows.len(), self.wanted);
        }
        Ok(rows)
    }

    /// The second pass: it scores each row within the limit, unless there are too many.
    fn best_by_scores(&mut self, tree: &mut dyn Tree, part: &Part) -> Attempt<()> {
        let (width, summands) = (part.rules.width, self.quantizer.bounds.totals.summands);
        let per_row = 1e-9 * (self.rotations() * (50 + 2 * summands)) as f64;
        // Huge cells are quick to clamp, so they get no long wait.
        let is_clampable =
            |&sum: &i128| self.huge_cells(self.quantizer.unit().times(sum, 1)).is_some();
        let mut seconds = self.patience.unwrap_or(0.0);
        if seconds > 0.1 && self.sums.last().is_some_and(is_clampable) {
            seconds = 0.1;
        }
        seconds += 1e-3 + 4.0 * self.wanted as f64 * (per_row + width as f64 * self.per_node);
        walk(tree, part, self.limit(), |entries, _, _| {
            self.structure.problem.workers.check()?;
            if entries.len() == width {
                self.offer(part, entries);
            }
            seconds -= if entries.len() == width { per_row } else { self.per_node };
            if seconds < 0.0 { Err(Stop::TooClose) } else { Ok(entries.len() < width) }
        })
    }
}
