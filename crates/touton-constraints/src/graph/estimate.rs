//! The size of a state graph, before it is built.
//!
//! The reachable states are counted by Knuth's estimator, adapted to a graph. Take a random path
//! from the first layer. At each step, multiply a weight by the edges out of the old state, and
//! divide it by the edges into the new one. The weight at each layer is then an unbiased estimate of
//! that layer's size. For four distinct elements the weights are 1, 4/1, 4·3/2 and 6·2/3, which are
//! the binomial coefficients. With repeats, each edge counts once for each copy of its element, which
//! keeps the paths among the typical states.
//!
//! The edges into a state are not known exactly, so some are counted that do not exist. That makes
//! the estimate low rather than high, so a graph that would fit is not refused.

use alloc::vec;
use alloc::vec::Vec;

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use touton_order::rules::{ByteSet, Draw, Rules};

use super::dense::{DenseShape, HIGH, LOW};
use super::packed::{Packed, StateKind};
use super::sparse::BYTES_PER_EDGE;

/// The random paths in each of three batches. The median batch is used, as one path can be far off.
const PATHS_PER_BATCH: usize = 16;
/// A stored state takes about this many times as long as one that is found by arithmetic.
const SPARSE_SLOWDOWN: f64 = 16.0;

/// The size of one layer.
#[derive(Clone, Copy, Debug, Default)]
pub struct LayerEstimate {
    /// The states, with those that cannot be reached if the graph is dense.
    pub states: f64,
    /// The edges out of them.
    pub edges: f64,
    /// The most slots of one state.
    pub slots: f64,
    /// The tiles that the states make up.
    pub tiles: f64,
}

/// The size of a graph, and the way to store it.
#[derive(Clone, Debug)]
pub struct GraphEstimate {
    /// Every layer but the last.
    pub layers: Vec<LayerEstimate>,
    /// The memory of the graph itself.
    pub bytes: f64,
    /// The time to build it, on one core.
    pub seconds: f64,
    pub(super) kind: StateKind,
    pub(super) dense: Option<DenseShape>,
    pub(super) is_dense: bool,
}

impl GraphEstimate {
    /// It takes time in proportion to the width times the values, and is the same on every run.
    pub fn new(rules: &Rules, kind: StateKind) -> Self {
        let is_plain = rules.colours == 1 && rules.draw != Draw::WithReplacement;
        let kind = if is_plain { StateKind::Elements } else { kind };
        let dense = DenseShape::of(rules).filter(|_| kind == StateKind::Elements);
        let is_all_reached = !rules.has_constraints() && rules.uses_every_copy();
        let mut layers = match rules.draw {
            _ if rules.has_automaton() => automaton_layers(rules, kind),
            Draw::AnyOrder => sampled_layers(rules, kind, is_all_reached && dense.is_some()),
            Draw::Rising | Draw::WithReplacement => known_layers(rules),
        };
        let total = |of: fn(&LayerEstimate) -> f64| layers.iter().map(of).sum::<f64>();
        let (states, edges) = (total(|layer| layer.states), total(|layer| layer.edges));
        let mut bytes = states * Packed::new(rules, kind).bytes_per_state() as f64
            + edges * BYTES_PER_EDGE as f64;
        let mut seconds = 1e-9 * (30.0 * edges + 3.0 * states * rules.values() as f64);

        let is_better = |shape: &&DenseShape| {
            let (dense_states, codes) = (shape.states.iter().sum::<f64>(), shape.codes[LOW]);
            is_all_reached || dense_states + 4.0 * codes <= SPARSE_SLOWDOWN * states
        };
        let chosen = dense.as_ref().filter(is_better);
        if let Some(shape) = chosen {
            let elements = rules.start().elements().len();
            for (len, (layer, &states)) in layers.iter_mut().zip(&shape.states).enumerate() {
                if !rules.has_constraints() && layer.states > 0.0 {
                    layer.edges *= states / layer.states;
                }
                layer.states = states;
                layer.tiles = states.min(shape.codes[HIGH]);
                layer.slots = (len.min(elements) * rules.colours).max(1) as f64;
            }
            (bytes, seconds) = (shape.bytes(), shape.bytes() * 0.5e-9);
        }
        Self { layers, bytes, seconds, kind, is_dense: chosen.is_some(), dense }
    }
}

/// A rising prefix has one state for each last entry, and one drawn with replacement has one in all.
fn known_layers(rules: &Rules) -> Vec<LayerEstimate> {
    let choices = rules.choices(0, &rules.start()).len() as f64;
    let layer = match rules.draw {
        Draw::Rising => {
            let edges = choices * (choices + 1.0) / 2.0;
            LayerEstimate { states: choices, edges, slots: choices, tiles: choices }
        }
        _ => LayerEstimate { states: 1.0, edges: choices, slots: choices, tiles: 1.0 },
    };
    vec![layer; rules.width]
}

/// A state is one of the automaton's, with the used entries if that does not tell them. So each of
/// its states stands for at most one state for each prefix that reaches it, and for each choice of
/// used entries.
fn automaton_layers(rules: &Rules, kind: StateKind) -> Vec<LayerEstimate> {
    let Some((automaton, root)) = rules.automaton() else { return Vec::new() };
    let (values, mut choices) = (rules.start().elements().len() as f64, 1.0);
    let mut prefixes = vec![0.0_f64; automaton.states(root.layer)];
    prefixes[root.state as usize] = 1.0;
    let estimate = |len: usize| {
        let (layer, used) = (root.layer + len, len as f64);
        let mut longer = vec![0.0; automaton.states(layer + 1)];
        let (mut states, mut edges) = (0.0, 0.0);
        for (state, &count) in prefixes.iter().enumerate().filter(|&(_, &count)| count > 0.0) {
            let out = automaton.layers[layer].edges_of(state);
            out.iter().for_each(|edge| longer[edge.to as usize] += count);
            states += count.min(choices);
            edges += count.min(choices) * out.len() as f64;
        }
        prefixes = longer;
        let slots = match rules.draw {
            Draw::WithReplacement => values,
            _ => used.clamp(1.0, values.max(1.0)),
        };
        if automaton.is_relative {
            choices *= (values - used) / (used + 1.0);
        } else if kind == StateKind::ColouredElements {
            choices *= (values + used) / (used + 1.0);
        }
        LayerEstimate { states, edges, slots, tiles: states }
    };
    (0..rules.width).map(estimate).collect()
}

/// If the states are known, one path is enough to show how many edges each has.
fn sampled_layers(rules: &Rules, kind: StateKind, are_states_known: bool) -> Vec<LayerEstimate> {
    let (mut rng, released) = (SplitMix64::seed_from_u64(0), rules.released());
    let mut batch = |paths: usize| {
        let mut layers = vec![LayerEstimate::default(); rules.width];
        for _ in 0..paths {
            add_path(rules, kind, &released, 1.0 / paths as f64, &mut layers, &mut rng);
        }
        layers
    };
    let are_paths_alike = !rules.has_constraints() && rules.counts.iter().all(|&count| count <= 1);
    if are_states_known || are_paths_alike {
        return batch(1);
    }
    let mut batches = [(); 3].map(|()| batch(PATHS_PER_BATCH));
    let states = |layers: &[LayerEstimate]| layers.iter().map(|layer| layer.states).sum::<f64>();
    batches.sort_by(|a, b| states(a).total_cmp(&states(b)));
    let [_, median, _] = batches;
    median
}

/// Adds the weights along one random path to the layers.
fn add_path(
    rules: &Rules,
    kind: StateKind,
    released: &[ByteSet],
    mut weight: f64,
    layers: &mut [LayerEstimate],
    rng: &mut SplitMix64,
) {
    // Unless states have colours, the edges of one element in all its colours lead to one state.
    let parallel_edges = if kind == StateKind::Elements { rules.colours } else { 1 };
    let (mut remaining, mut used, mut parents) = (rules.start(), ByteSet::EMPTY, 1);
    for (position, layer) in layers.iter_mut().enumerate() {
        let choices = rules.choices(position, &remaining);
        layer.states += weight;
        layer.tiles += weight;
        layer.edges += weight * choices.len() as f64;
        layer.slots = layer.slots.max((parents * parallel_edges) as f64);
        let Some((entry, chance)) = rules.draw_from(choices, &remaining, rng.next_u32()) else {
            return;
        };
        rules.take(&mut remaining, entry);
        let element = rules.element(entry.into());
        used.insert(element);
        let lasts = possible_last_elements(rules, position, used, released[position]);
        let copies = |element: usize| rules.counts[element] - remaining.counts()[element];
        let all_copies = lasts.iter().map(copies).sum::<usize>().max(copies(element));
        weight *= copies(element) as f64 / all_copies as f64 / (chance * parallel_edges as f64);
        parents = lasts.len().max(1);
    }
}

/// The used elements that could stand at `position`, the end of the prefix. `released` holds
/// the elements that some earlier position allows.
fn possible_last_elements(
    rules: &Rules,
    position: usize,
    used: ByteSet,
    released: ByteSet,
) -> ByteSet {
    if !rules.has_constraints() {
        return used;
    }
    if used & released != used {
        return used ^ (used & released);
    }
    let followed = used.iter().fold(ByteSet::EMPTY, |set, it| set | rules.predecessors(it));
    let can_be_last = |&it: &usize| rules.allows(position, it) && !followed.contains(it);
    used.iter().filter(can_be_last).collect()
}
