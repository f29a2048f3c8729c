//! A distribution by dynamic programming, for statistics that are sums of weights.
//!
//! A state is one of the listing's graph, with what the weights must know of a prefix. It has a
//! polynomial that counts its prefixes by their sums, which each edge shifts by its weight. Where only
//! relative order matters, an entry is known by the number of unused values below it, so all the
//! permutations of n have about n²/2 states. For the descents of three values, by that number for the
//! last entry:
//!
//! ```text
//! one entry      0: 1         1: 1         2: 1
//! two entries    0: 1 + 2x    1: 2 + x                 a step to a lower number is a descent
//! three          0: (1 + 2x) + x(2 + x) = 1 + 4x + x²
//! ```
//!
//! Several statistics share one polynomial, as the digits of its exponents. For a slice, a state also
//! says whether its prefixes are those of the first row or the last.

use alloc::sync::Arc;
use alloc::vec::Vec;

use touton_constraints::family::HashMap;
use touton_constraints::graph::{GraphCursor, GraphEstimate, StateGraph, StateKind};
use touton_order::limits::Cost;
use touton_order::rules::{self, Automaton, Draw, Edge, Rules};

use super::by_rows::{Counted, Tuples};
use super::definitions::{GREATEST, INVERSIONS, LAST, PERMUTATION, Step, TURN, Weight};
use crate::dynamic::polynomial::Layer;
use crate::problem::Attempt;
use crate::rows::Selection;

pub(super) struct ByPrefixes<'a> {
    tuples: &'a Tuples<'a>,
    /// Each statistic's weight, and the place value of its digit.
    weights: Vec<(Weight, i64)>,
    needs: u8,
    rules: &'a Rules,
    graph: Graph,
    /// The first and last rows, as the graph names their entries.
    ends: Option<[Vec<u8>; 2]>,
    pub cost: Cost,
}

enum Graph {
    Relative(Arc<Automaton>),
    ByValue(GraphEstimate),
}

/// What no weight needs stays at its default.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct State {
    node: u32,
    last: u8,
    greatest: u8,
    rose: bool,
    fell: bool,
    has_left_ends: [bool; 2],
}

/// An edge, by the numbers of its states.
struct Arrival {
    to: u32,
    from: u32,
    weight: i64,
}

impl<'a> ByPrefixes<'a> {
    pub fn new(tuples @ Tuples { statistics, rows, .. }: &'a Tuples) -> Option<Self> {
        let (rules, mut terms, mut weights) = (&rows.rules, 1_i64, Vec::new());
        for &(statistic, most) in statistics {
            weights.push((statistic.weight()?, terms));
            terms = terms.checked_mul(i64::from(most) + 1)?;
        }
        let needs = statistics.iter().fold(0, |needs, it| needs | it.0.needs());
        let needs_values =
            needs & PERMUTATION != 0 || needs & INVERSIONS != 0 && !rules.uses_every_copy();
        let kind =
            if needs & INVERSIONS != 0 { StateKind::ColouredElements } else { StateKind::Elements };
        let graph = match relative_automaton(rules).filter(|_| !needs_values) {
            Some(automaton) => Graph::Relative(automaton),
            None => Graph::ByValue(GraphEstimate::new(rules, kind)),
        };
        let named = |row: &[u8]| match graph {
            Graph::Relative(_) => {
                let used_below =
                    |at: usize| row[..at].iter().filter(|&&it| it < row[at]).count() as u8;
                (0..row.len()).map(|at| row[at] - used_below(at)).collect()
            }
            Graph::ByValue(_) => row.to_vec(),
        };
        let ends = match &rows.selection {
            Selection::All => None,
            Selection::Between(ends) => Some([named(&ends[0]), named(&ends[1])]),
            Selection::Scattered => return None,
        };
        let plan = Self { tuples, weights, needs, rules, graph, ends, cost: Cost::default() };
        Some(Self { cost: plan.estimate(terms as f64, rows.count.bits() as f64), ..plan })
    }

    /// The polynomials grow evenly to this many terms, of this many bits.
    fn estimate(&self, terms: f64, bits: f64) -> Cost {
        let (width, values) = (self.rules.width, self.rules.values());
        let mut cost = Cost::default();
        for len in 0..width {
            let (states, edges, lasts) = match &self.graph {
                Graph::Relative(automaton) => {
                    let layer = &automaton.layers[len];
                    (layer.states() as f64, layer.edges.len() as f64, values - len + 1)
                }
                Graph::ByValue(it) => {
                    (it.layers[len].states, it.layers[len].edges, values.min(len + 1))
                }
            };
            let factor =
                |flag: u8, ways: usize| if self.needs & flag != 0 { ways as f64 } else { 1.0 };
            let split = factor(LAST, lasts) * factor(TURN, 2) * factor(GREATEST, lasts.div_ceil(2));
            let share = (len + 1) as f64 / width as f64;
            let words = terms * share * (1.0 + share * bits / 32.0);
            cost.seconds += 1e-9 * edges * split * (40.0 + 0.15 * words);
            cost.bytes = cost.bytes.max(split * (states * (64.0 + 4.0 * words) + 16.0 * edges));
        }
        let Graph::ByValue(graph) = &self.graph else { return cost };
        cost.plus(Cost { seconds: graph.seconds, bytes: graph.bytes })
    }

    pub fn run(&self) -> Attempt<Counted> {
        let (stage, workers) = (self.tuples.stage, self.tuples.stage.workers);
        let graph = &match &self.graph {
            Graph::Relative(automaton) => StateGraph::from(Arc::clone(automaton)),
            Graph::ByValue(estimate) => StateGraph::new(self.rules, estimate, workers.silent())?,
        };
        let (mut states, mut sums) = (vec![State::default()], Layer::one(1));
        for position in 0..graph.width() {
            let held = graph.bytes() + sums.bytes();
            let mut arrivals = self.advance(graph, position, &mut states, held)?;
            workers.sort_by_key(&mut arrivals, &|arrival| arrival.to)?;
            let by_state = Vec::from_iter(arrivals.chunk_by(|a, b| a.to == b.to));
            let held =
                graph.bytes() + (size_of_val(&arrivals[..]) + size_of_val(&states[..])) as u64;
            let stage = stage.part(position, 1, graph.width());
            sums = sums.next([states.len(), 1], held, stage, |states, store| {
                by_state[states].iter().try_for_each(|arrivals| {
                    let addends = arrivals.iter().filter_map(|it| sums.get(it.from, 0, it.weight));
                    stage.kernel.run(
                        #[inline(always)]
                        || store.push_sum(&Vec::from_iter(addends)),
                    )
                })
            })?;
        }
        let mut all = Vec::new();
        for (exponent, count) in sums.get(0, 0, 0).into_iter().flat_map(|total| total.counts(1)) {
            workers.check()?;
            workers.check_memory(all.len() as u64 * (128 + count.bits() / 8))?;
            all.push((self.tuples.digits(exponent as u64), count));
        }
        Ok(all)
    }

    /// Replaces some states with those one entry on, and returns the edges to them.
    fn advance(
        &self,
        graph: &StateGraph,
        position: usize,
        states: &mut Vec<State>,
        held: u64,
    ) -> Attempt<Vec<Arrival>> {
        let limits = self.tuples.stage.workers.less_memory(held);
        let (mut numbers, mut arrivals) = (HashMap::default(), Vec::new());
        let (mut cursor, mut used) = (GraphCursor::default(), [0; 256]);
        for (state, from) in core::mem::take(states).iter().zip(0..) {
            limits.check()?;
            limits.check_memory(2 * size_of_val(&arrivals[..]) + 64 * states.len())?;
            let node = state.node as usize;
            if matches!(self.graph, Graph::ByValue(_)) && self.needs & INVERSIONS != 0 {
                graph.for_each_change(&mut cursor, position, node, |value, by| used[value] += by);
            }
            graph.for_each_edge(&mut cursor, position, node, |edge| {
                let Some((step, to)) = self.step(state, position, edge, &used) else { return };
                let to = *numbers.entry(to).or_insert_with(|| {
                    states.push(to);
                    states.len() as u32 - 1
                });
                let weight = self.weights.iter().map(|(of, place)| i64::from(of(step)) * place);
                arrivals.push(Arrival { to, from, weight: weight.sum() });
            });
        }
        Ok(arrivals)
    }

    /// What the weights see of an edge, and where it leads, unless it leaves the slice.
    #[inline]
    fn step(&self, state: &State, at: usize, edge: Edge, used: &[i32]) -> Option<(Step, State)> {
        let (entry, mut has_left_ends) = (edge.entry, state.has_left_ends);
        if let Some([first, last]) = &self.ends {
            let sides = [entry.cmp(&first[at]), last[at].cmp(&entry)];
            for (has_left, side) in has_left_ends.iter_mut().zip(sides) {
                *has_left = (*has_left || side.is_ge()).then_some(*has_left || side.is_gt())?;
            }
        }
        // An unused value is above a used one if as many unused values are below both.
        let is_relative = matches!(self.graph, Graph::Relative(_));
        let exceeds = |earlier: u8| entry > earlier || is_relative && entry == earlier;
        let needs = |flag: u8| self.needs & flag != 0;
        let above = || used[usize::from(entry) + 1..self.rules.values()].iter().sum::<i32>();
        let step = Step {
            position: at as u32,
            value: entry.into(),
            rises: at > 0 && exceeds(state.last),
            falls: entry < state.last,
            rose: state.rose,
            fell: state.fell,
            is_record: at == 0 || exceeds(state.greatest),
            inversions: if is_relative || !needs(INVERSIONS) { entry.into() } else { above() as _ },
        };
        let greatest = if step.is_record { entry } else { state.greatest - u8::from(is_relative) };
        let to = State {
            node: edge.to,
            last: if needs(LAST) { entry } else { 0 },
            greatest: if needs(GREATEST) { greatest } else { 0 },
            rose: needs(TURN) && step.rises,
            fell: needs(TURN) && step.falls,
            has_left_ends,
        };
        Some((step, if at + 1 == self.rules.width { State::default() } else { to }))
    }
}

/// The graph of rules that depend only on the relative order of distinct values.
fn relative_automaton(rules: &Rules) -> Option<Arc<Automaton>> {
    let is_free = |value: usize| rules.counts[value] == 1 && rules.forbidden_positions(value) == 0;
    if rules.draw != Draw::AnyOrder || rules.has_precedence() || !(0..rules.values()).all(is_free) {
        return None;
    }
    if let Some((automaton, _)) = rules.automaton() {
        return automaton.is_relative.then(|| Arc::clone(automaton));
    }
    let layer = |len: usize| {
        let edges = (0..rules.values() - len).map(|it| Edge { entry: it as u8, ..Edge::default() });
        rules::Layer { ends: vec![edges.len() as u32], edges: edges.collect() }
    };
    Some(Arc::new(Automaton { is_relative: true, layers: (0..rules.width).map(layer).collect() }))
}
