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

use touton_constraints::graph::{ByteSet, Draw, Remaining, StateKind};

use crate::part::{Part, SpanBounds};
use crate::problem::Problem;
use crate::rows::Selection;
use crate::term::{Kind, Term, Turn};

#[derive(Debug)]
pub(crate) struct Structure {
    /// α and β, for each term.
    pub ordering_weights: Vec<[f64; 2]>,
    pub has_ordering: bool,
    /// Whether some neighbours have weights other than α and β.
    pub has_path: bool,
    /// Whether the first and last positions have.
    pub has_closing_leg: bool,
    /// Whether the span holds every rotation of its rows, all with the same summands, and each row
    /// holds the entry 0 once.
    pub is_cyclic: bool,
}

impl Structure {
    /// `None` if dynamic programming cannot take the score, or the span.
    pub fn of(problem: &Problem) -> Option<Self> {
        let (rules, terms) = (problem.rules(), &problem.bounds.score.terms);
        let width = rules.width;
        if width == 0 || matches!(problem.rows.selection, Selection::Scattered) {
            return None;
        }
        let ordering_weights: Vec<_> =
            terms.iter().map(|term| ordering_weights(term, width)).collect::<Option<_>>()?;
        let differs = |earlier: usize, later: usize| {
            let weights = terms.iter().map(|term| weights(term, width, earlier, later));
            weights.ne(ordering_weights.iter().copied())
        };
        let has_ordering = ordering_weights.iter().any(|&weights| weights != [0.0; 2]);
        if has_ordering && rules.draw == Draw::Rising {
            return None;
        }
        let has_closing_leg = width > 2 && differs(0, width - 1);
        let is_cyclic = has_closing_leg
            && matches!(problem.rows.selection, Selection::All)
            && rules.draw == Draw::AnyOrder
            && rules.colours == 1
            && rules.counts.len() == width
            && rules.counts.iter().all(|&count| count == 1)
            && terms.iter().all(|term| term.is_kept_by(Turn::Rotation, width));
        let has_path = (1..width).any(|later| differs(later - 1, later));
        Some(Self { ordering_weights, has_ordering, has_path, has_closing_leg, is_cyclic })
    }

    /// The parts of a problem's span, each of which has a state graph of its own and at least one more
    /// entry. A longer prefix leaves a smaller graph, so the rows from 0231 to 0312 are the two parts 023·
    /// and 031·. With a closing leg, each part has a first entry, and for a cyclic score that is 0.
    pub fn parts<'a>(&self, problem: &Problem<'a>) -> Vec<Part<'a>> {
        let rules = problem.rules();
        let is_part = |len: usize, _: &Remaining, ends: SpanBounds, choices: ByteSet| {
            let is_inside =
                |entry: usize| ends.after(entry as u8).is_some_and(SpanBounds::is_inside);
            let branches = choices.len() > 2 || choices.len() == 2 && choices.iter().any(is_inside);
            len + 1 == rules.width && !choices.is_empty()
                || branches && (len > 0 || !self.has_closing_leg)
        };
        let ends = match self.is_cyclic {
            true => SpanBounds { first: &[], last: &[0] },
            false => SpanBounds::of(rules, &problem.rows.selection),
        };
        ends.cut(rules, is_part).collect()
    }

    /// An ordering term depends on the colours of all the earlier entries.
    pub fn state_kind(&self) -> StateKind {
        if self.has_ordering { StateKind::ColouredElements } else { StateKind::Elements }
    }

    pub fn is_linear(&self) -> bool {
        !self.has_ordering && !self.has_path && !self.has_closing_leg
    }
}

/// One part of each width, and how many have that width. Their costs are about the same.
pub(crate) fn typical<'a, 'b>(parts: &'a [Part<'b>]) -> impl Iterator<Item = (&'a Part<'b>, f64)> {
    let groups = parts.chunk_by(|a, b| a.rules.width == b.rules.width);
    groups.map(|group| (&group[0], group.len() as f64))
}

/// The weights from an earlier position to a later one, and back.
pub(crate) fn weights(term: &Term, width: usize, earlier: usize, later: usize) -> [f64; 2] {
    [term.weight(width, earlier, later), term.weight(width, later, earlier)]
}

fn ordering_weights(term: &Term, width: usize) -> Option<[f64; 2]> {
    match term.kind {
        Kind::Ordering => Some([1.0, 0.0]),
        Kind::Quadratic(_) if width > 3 => {
            let common = weights(term, width, 0, 2);
            let distant = (0..width).flat_map(|a| (a + 2..width).map(move |b| (a, b)));
            let mut distant = distant.filter(|&pair| pair != (0, width - 1));
            distant.all(|(a, b)| weights(term, width, a, b) == common).then_some(common)
        }
        _ => Some([0.0; 2]),
    }
}
