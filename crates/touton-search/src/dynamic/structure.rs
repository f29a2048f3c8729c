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

use touton_constraints::graph::{Draw, StateKind};

use crate::problem::Problem;
use crate::rows::Selection;
use crate::term::{Kind, Term};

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
        if has_ordering && rules.draw != Draw::AnyOrder {
            return None;
        }
        let has_closing_leg = width > 2 && differs(0, width - 1);
        let is_cyclic = has_closing_leg
            && matches!(problem.rows.selection, Selection::All)
            && rules.draw == Draw::AnyOrder
            && rules.colours == 1
            && rules.counts.len() == width
            && rules.counts.iter().all(|&count| count == 1)
            && terms.iter().all(|term| is_circulant(term, width));
        let has_path = (1..width).any(|later| differs(later - 1, later));
        Some(Self { ordering_weights, has_ordering, has_path, has_closing_leg, is_cyclic })
    }

    /// An ordering term depends on the colours of all the earlier entries.
    pub fn state_kind(&self) -> StateKind {
        if self.has_ordering { StateKind::ColouredElements } else { StateKind::Elements }
    }

    pub fn is_linear(&self) -> bool {
        !self.has_ordering && !self.has_path && !self.has_closing_leg
    }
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

/// Whether rotating the positions leaves every weight as it is.
fn is_circulant(term: &Term, width: usize) -> bool {
    let keeps = |from: usize, to: usize| {
        term.weight(width, from, to) == term.weight(width, (from + 1) % width, (to + 1) % width)
    };
    term.kind != Kind::Linear && (0..width).all(|from| (0..width).all(|to| keeps(from, to)))
}
