//! Which scores dynamic programming can take.
//!
//! A prefix's state remembers which entries it has used, and perhaps its last one, but not where the
//! others stand. So every two positions that are not neighbours must have the same weights: α from
//! the earlier to the later, and β back. Neighbours may have any weights, and so may the first and
//! last positions, since the first entry can be fixed beforehand. Here is the most general flow:
//!
//! ```text
//! d  p  α  α  t        d  the diagonal, which makes a linear term
//! p  d  p  α  α        p  neighbours, which make a path with a weight for each position
//! β  p  d  p  α        t  the leg that closes a tour
//! β  β  p  d  p        α, β  an ordering term
//! t  β  β  p  d
//! ```

use alloc::vec::Vec;

use touton_constraints::graph::{GraphEstimate, StateGraph, StateKind};
use touton_order::rules::{ByteSet, Draw, Remaining, Rules};

use super::Stage;
use crate::problem::{Attempt, Problem};
use crate::rows::{Part, Selection, SpanBounds};
use crate::term::{Kind, Term, Turn};

pub(crate) struct Structure<'a> {
    pub problem: &'a Problem<'a>,
    /// α and β, for each term.
    pub weights: Vec<[f64; 2]>,
    pub has_ordering: bool,
    /// Whether some neighbours have weights other than α and β.
    pub has_path: bool,
    /// Whether the first and last positions have.
    pub has_closing_leg: bool,
    /// Whether the span holds every rotation of its rows, all with the same summands, and each row
    /// holds the entry 0 once.
    pub is_cyclic: bool,
    /// The parts of the span, each of which has a state graph of its own and at least one more entry.
    /// A longer prefix leaves a smaller graph, so the rows from 0231 to 0312 are the two parts 023·
    /// and 031·. With a closing leg, each part has a first entry, and for a cyclic score that is 0.
    pub parts: Vec<Part<'a>>,
}

impl<'a> Structure<'a> {
    /// `None` if dynamic programming cannot take the score, or the span.
    pub fn of(problem: &'a Problem) -> Option<Self> {
        let (rules, terms) = (problem.rules(), &problem.bounds.score.terms);
        let width = rules.width;
        if width == 0 || problem.rows.selection == Selection::Scattered {
            return None;
        }
        let weights: Vec<_> = terms.iter().map(|it| distant(it, width)).collect::<Option<_>>()?;
        let differs = |earlier: usize, later: usize| {
            let own = terms.iter().map(|term| both_ways(term, width, earlier, later));
            own.ne(weights.iter().copied())
        };
        let has_ordering = weights.iter().any(|&weights| weights != [0.0; 2]);
        if has_ordering && rules.draw == Draw::Rising {
            return None;
        }
        let has_closing_leg = width > 2 && differs(0, width - 1);
        let is_cyclic = has_closing_leg
            && problem.rows.selection == Selection::All
            && *rules == Rules::new(Draw::AnyOrder, width, 1, vec![1; width])
            && terms.iter().all(|term| term.is_kept_by(Turn::Rotation, width));
        let has_path = (1..width).any(|later| differs(later - 1, later));

        let is_part = |len: usize, _: &Remaining, ends: SpanBounds, choices: ByteSet| {
            let is_inside = |it: usize| ends.after(it as u8).is_some_and(SpanBounds::is_inside);
            let branches = choices.len() > 2 || choices.len() == 2 && choices.iter().any(is_inside);
            len + 1 == width && !choices.is_empty() || branches && (len > 0 || !has_closing_leg)
        };
        let ends = match is_cyclic {
            true => SpanBounds { first: &[], last: &[0] },
            false => SpanBounds::of(rules, &problem.rows.selection),
        };
        let parts = ends.cut(rules, is_part).collect();
        Some(Self { problem, weights, has_ordering, has_path, has_closing_leg, is_cyclic, parts })
    }

    /// Each part, with its share of the progress.
    pub fn stages(&self) -> impl Iterator<Item = (&Part<'a>, Stage<'a>)> {
        let whole = Stage::whole(self.problem.workers, self.problem.kernel);
        self.parts.iter().zip((0..).map(move |index| whole.part(index, 1, self.parts.len())))
    }

    /// One part of each width, and how many have that width. Their costs are about the same.
    pub fn typical_parts(&self) -> impl Iterator<Item = (&Part<'a>, f64)> {
        let groups = self.parts.chunk_by(|a, b| a.rules.width == b.rules.width);
        groups.map(|group| (&group[0], group.len() as f64))
    }

    pub fn estimate(&self, rules: &Rules) -> GraphEstimate {
        // An ordering term depends on the colours of all the earlier entries.
        let kind =
            if self.has_ordering { StateKind::ColouredElements } else { StateKind::Elements };
        GraphEstimate::new(rules, kind)
    }

    pub fn graph(&self, rules: &Rules) -> Attempt<StateGraph> {
        Ok(StateGraph::new(rules, &self.estimate(rules), self.problem.workers.silent())?)
    }

    /// Whether the leg into a position has other weights than the leg before it.
    pub fn has_new_leg(&self, later: usize) -> bool {
        let leg = |term, to: usize| both_ways(term, self.problem.rules().width, to - 1, to);
        self.problem.bounds.score.terms.iter().any(|term| leg(term, later) != leg(term, later - 1))
    }

    /// About how many costs a part's edges have.
    pub fn cells(&self) -> f64 {
        let (width, values) = (self.problem.rules().width, self.problem.rules().values());
        let changes = (2..width).filter(|&later| self.has_new_leg(later));
        let legs = if self.has_path { 1 + changes.count() } else { 0 };
        ((width + (legs + usize::from(self.has_ordering)) * values) * values) as f64
    }
}

/// The weights from an earlier position to a later one, and back.
fn both_ways(term: &Term, width: usize, earlier: usize, later: usize) -> [f64; 2] {
    [term.weight(width, earlier, later), term.weight(width, later, earlier)]
}

/// α and β, if the term has them.
fn distant(term: &Term, width: usize) -> Option<[f64; 2]> {
    match term.kind {
        Kind::Ordering => Some([1.0, 0.0]),
        Kind::Quadratic(_) if width > 3 => {
            let common = both_ways(term, width, 0, 2);
            let distant = (0..width).flat_map(|a| (a + 2..width).map(move |b| (a, b)));
            let mut distant = distant.filter(|&pair| pair != (0, width - 1));
            distant.all(|(a, b)| both_ways(term, width, a, b) == common).then_some(common)
        }
        _ => Some([0.0; 2]),
    }
}
