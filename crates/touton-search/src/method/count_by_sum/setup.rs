//! What the estimate and the run of counting by sums both need.

use alloc::vec::Vec;

use num_integer::Integer;
use touton_order::rules::Rules;

use crate::dynamic::costs::{EdgeCosts, FORBIDDEN};

use crate::dynamic::structure::Structure;
use crate::dynamic::{contingency, sum_bits};
use crate::part::Part;
use crate::problem::{Problem, Task};
use crate::quantizer::Quantizer;
use crate::window::Bands;

/// What the method needs to know of a problem that it applies to.
pub(super) struct Setup<'a> {
    pub structure: Structure,
    quantizer: Quantizer<'a>,
    /// For `compare`, the sums that equal the value.
    pub ties: Option<Bands>,
    pub parts: Vec<Part<'a>>,
}

impl<'a> Setup<'a> {
    pub fn of(problem: &'a Problem) -> Option<Self> {
        let quantizer = problem.quantizer(sum_bits::<i64>());
        if !quantizer.is_exact() || matches!(problem.task, Task::Best { .. }) {
            return None;
        }
        let ties = match problem.task {
            Task::Compare(window) => Some(window.bands(&quantizer, problem.rows.listing_size)),
            _ => None,
        };
        if ties.is_some_and(|[_, possible, sure]| possible != sure) {
            return None;
        }
        let structure = Structure::of(problem)?;
        let parts = structure.parts(problem);
        Some(Self { structure, quantizer, ties, parts })
    }

    /// A part with its costs, or a smaller part whose sums come in the same proportions.
    pub fn priced(&self, part: &Part<'a>) -> Option<(Part<'a>, EdgeCosts)> {
        let costs = EdgeCosts::new(&self.quantizer, &self.structure, part)?;
        let is_whole = self.parts.len() == 1 && part.ends.is_inside();
        if is_whole
            && self.structure.is_linear()
            && let Some((rules, costs)) = contingency::reduced(&part.rules, &costs)
        {
            return Some((Part { rules, ..part.clone() }, costs));
        }
        Some((part.clone(), costs))
    }
}

/// A number that divides the difference between the sums of any two completions of a state.
pub(super) fn stride(rules: &Rules, costs: &EdgeCosts) -> i64 {
    let is_present = |&entry: &usize| rules.counts[rules.element(entry)] > 0;
    let entries: Vec<_> = (0..costs.values).filter(is_present).collect();
    let pairs = || entries.iter().flat_map(|&a| entries.iter().map(move |&b| (a, b)));
    let at = |table: &[i128], a: usize, b: usize| table[a * costs.values + b];
    let mut gcd = 0_i64;
    let mut add_differences = |cells: &mut dyn Iterator<Item = i128>| {
        let mut cells = cells.filter(|&cell| cell != FORBIDDEN);
        let first = cells.next().unwrap_or(0);
        cells.for_each(|cell| gcd = if gcd == 1 { 1 } else { gcd.gcd(&((cell - first) as i64)) });
    };

    // If all rows hold the same entries, a constant in a column is the same for them all. So is the
    // part of an ordering term that does not depend on which of two entries comes first.
    let holds_the_same = rules.uses_every_copy() && rules.colours == 1;
    let is_finite = |layer| entries.iter().all(|&entry| costs.singles(layer)[entry] != FORBIDDEN);
    let by_columns = holds_the_same && (0..rules.width).all(is_finite);
    for singles in (0..rules.width).map(|layer| costs.singles(layer)) {
        let base = |entry: usize| if by_columns { costs.singles[entry] } else { 0 };
        add_differences(&mut entries.iter().map(|&entry| singles[entry] - base(entry)));
    }
    for legs in &costs.legs {
        add_differences(&mut pairs().map(|(a, b)| at(legs, a, b)));
    }
    if !costs.ordering.is_empty() {
        let swapped = |a, b| if holds_the_same { at(&costs.ordering, b, a) } else { 0 };
        add_differences(&mut pairs().map(|(a, b)| at(&costs.ordering, a, b) - swapped(a, b)));
    }
    gcd.max(1)
}
