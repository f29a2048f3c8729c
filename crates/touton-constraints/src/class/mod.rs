//! The families behind [`Constraints`](crate::Constraints), and the choice between them.

mod avoid;
mod cycles;
mod loose;
mod necklaces;
mod runs;

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use avoid::Avoid;
pub(crate) use avoid::MOST_PATTERNS;
use cycles::Cycles;
use loose::Loose;
use necklaces::Least;
use runs::Descents;
pub(crate) use runs::Rising;
use touton_order::limits::Limits;
use touton_order::rules::{Description, Rules, Symmetry};
use touton_order::{OrderError, Pattern, Rank};

use crate::explore::{Explore, automaton, count_rows};
use crate::family::Both;
use crate::graph::{GraphEstimate, Packed, StateGraph, StateKind};
use crate::listing::{Constrained, Table};

/// A table of this many states is built in a moment, and ranks faster than any formula.
const SMALL_TABLE: f64 = (1 << 21) as f64;
/// The most states that a formula may visit for each count, if a table would fit and if none would.
const QUICK_FORMULA: usize = 1 << 8;
const SLOW_FORMULA: usize = 1 << 14;
/// The symmetries of some patterns are compared at the first size where each has this many states.
const TRIAL_STATES: usize = 1 << 11;

/// Rules, and whatever else was asked of the rows. Patterns and cycles come only with permutations.
#[derive(Clone, Debug)]
pub(crate) struct Class {
    pub rules: Rules,
    pub patterns: Vec<Pattern>,
    /// For each position but the last, whether it may be no descent, and whether it may be one.
    pub descents: Option<Vec<[bool; 2]>>,
    /// Whether a cycle may have each length from 0 to n.
    pub cycle_lengths: Option<Vec<bool>>,
    /// With distinct values, the rules already say which row of a class is kept.
    pub symmetry: Option<Symmetry>,
}

impl Class {
    pub fn listing(&self, limits: Limits<'_>) -> Result<Constrained, OrderError> {
        let rules = &self.rules;
        let described =
            Description { symmetry: self.symmetry, ..Description::of(rules.clone(), true) };
        if let Some(lengths) = self.only_cycle_lengths() {
            return Ok(Constrained::of_formula(Cycles::new(lengths).tabulated(limits)?, described));
        }
        if let Some(family) = self.family() {
            return Constrained::of_automaton(automaton(&*family, limits)?, described, limits);
        }
        // Refusing on the estimate keeps a hopeless graph from first taking all the memory.
        let estimate = GraphEstimate::new(rules, StateKind::Elements);
        let states: f64 = estimate.layers.iter().map(|layer| layer.states).sum();
        let fits = limits.check_memory((estimate.bytes + states * size_of::<u64>() as f64) as u64);
        let formula =
            |most_states| Loose::new(rules, most_states, limits).map(|it| it.map(Arc::new));
        if fits.is_ok()
            && states > SMALL_TABLE
            && let Some(loose) = formula(QUICK_FORMULA)?
        {
            return Ok(Constrained::new(loose, described));
        }
        let graph = fits.and_then(|_| StateGraph::new(rules, &estimate, limits.silent()));
        Ok(match graph.and_then(|graph| Table::new(graph, rules.values(), limits)) {
            Ok(table) => Constrained::new(Arc::new(table), described),
            Err(error) => Constrained::new(formula(SLOW_FORMULA)?.ok_or(error)?, described),
        })
    }

    pub fn count(&self, limits: Limits<'_>) -> Result<Rank, OrderError> {
        if let Some(symmetry) = self.symmetry {
            return Ok(necklaces::count(&self.rules.counts, symmetry));
        }
        if let Some(lengths) = self.only_cycle_lengths() {
            return Ok(cycles::count(lengths));
        }
        match self.family() {
            Some(_) if self.is_only_patterns() => {
                count_rows(&Avoid::new(self.rules.width, &self.cheapest_patterns(limits)?), limits)
            }
            Some(family) => count_rows(&*family, limits),
            None => self.listing(limits).map(|listing| touton_order::Listing::count(&listing)),
        }
    }

    fn only_cycle_lengths(&self) -> Option<&[bool]> {
        let is_alone =
            !self.rules.has_constraints() && self.patterns.is_empty() && self.descents.is_none();
        self.cycle_lengths.as_deref().filter(|_| is_alone)
    }

    fn is_only_patterns(&self) -> bool {
        !self.rules.has_constraints() && self.descents.is_none() && self.cycle_lengths.is_none()
    }

    /// The family with the smallest states that holds it all, unless the rules alone do.
    fn family(&self) -> Option<Box<dyn Explore>> {
        let Self { rules, patterns, .. } = self;
        let (width, values) = (rules.width, rules.values());
        let is_distinct = rules.counts.iter().all(|&count| count == 1);
        let is_relative = is_distinct && !rules.has_constraints();
        let packed = || Packed::new(rules, StateKind::Elements);
        let avoid = || Avoid::new(width, patterns);
        let descents =
            |is_relative| Descents { width, values, is_relative, may_be: self.descents.clone() };
        Some(match (self.symmetry, patterns.is_empty(), &self.descents, &self.cycle_lengths) {
            (Some(symmetry), ..) if !is_distinct => {
                let least_value = rules.counts.iter().take_while(|&&count| count == 0).count();
                Box::new(Both(packed(), Least { width, values, least_value, symmetry }))
            }
            (_, true, None, None) => return None,
            (_, false, None, None) if is_relative => Box::new(avoid()),
            (_, true, Some(_), None) if is_relative => Box::new(descents(true)),
            (_, false, Some(_), None) if is_relative => Box::new(Both(descents(true), avoid())),
            (_, true, Some(_), None) => Box::new(Both(packed(), descents(false))),
            (.., lengths) => {
                let cycles = Cycles::new(lengths.as_ref().unwrap_or(&vec![true; width + 1]));
                Box::new(Both(Both(packed(), cycles), Both(descents(true), avoid())))
            }
        })
    }

    /// Of the patterns, their reversals, their inverses and both, those that have the fewest states
    /// at a small size. They all have as many avoiders, but at n = 20, 132 has about 200 states and
    /// 231 has 17,700. Complements would have the same states as the patterns themselves.
    fn cheapest_patterns(&self, limits: Limits<'_>) -> Result<Vec<Pattern>, OrderError> {
        let mut forms = vec![self.patterns.clone()];
        forms.extend(self.patterns.iter().map(Pattern::inverse).collect::<Option<Vec<_>>>());
        for form in forms.clone() {
            forms.push(form.iter().map(Pattern::reversed).collect());
        }
        for n in 1..self.rules.width.saturating_sub(2) {
            let mut trials = Vec::new();
            for form in forms {
                let graph = automaton(&Avoid::new(n, &form), limits.silent())?;
                trials.push((graph.layers.iter().map(|layer| layer.states()).sum::<usize>(), form));
            }
            trials.sort();
            let fewest = trials[0].0;
            forms =
                trials.into_iter().filter(|it| it.0 <= 4 * fewest + 64).map(|it| it.1).collect();
            if fewest > TRIAL_STATES || forms.len() == 1 {
                break;
            }
        }
        Ok(forms.swap_remove(0))
    }
}
