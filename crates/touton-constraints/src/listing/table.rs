//! The number of ways to finish a row from each state, which gives counts, ranks and samples.

use alloc::vec;
use alloc::vec::Vec;
use core::slice::ChunksMut;

use touton_order::limits::Limits;
use touton_order::support::zeroed;
use touton_order::{OrderError, Rank};

use crate::graph::{GraphCursor, StateGraph};
use crate::steps::{Counted, Shape, Steps};

/// How often the count checks whether it is cancelled.
const STATES_PER_POLL: usize = 1 << 12;

/// A state graph, with the number of paths from each state to the last layer.
pub(crate) struct Table {
    graph: StateGraph,
    values: usize,
    layers: Vec<LayerCounts>,
}

/// The counts of a layer's states, each as the same number of 64-bit limbs, the lowest first.
struct LayerCounts {
    limbs: usize,
    counts: Vec<u64>,
}

impl LayerCounts {
    #[inline]
    fn count(&self, state: u32) -> &[u64] {
        &self.counts[state as usize * self.limbs..][..self.limbs]
    }
}

impl Table {
    pub fn new(graph: StateGraph, values: usize, limits: Limits<'_>) -> Result<Self, OrderError> {
        let width = graph.width();
        let all_states: u64 = (0..width).map(|layer| graph.states(layer) as u64).sum();
        let (workers, mut states_left) = (limits.workers(width), all_states);
        let (mut bytes, mut layers) =
            (graph.bytes(), vec![LayerCounts { limbs: 1, counts: vec![1] }]);
        for layer in (0..width).rev() {
            let (next, states) = (&layers[layers.len() - 1], graph.states(layer) as u64);
            let tops = next.counts.chunks_exact(next.limbs).map(|count| count[next.limbs - 1]);
            let may_carry =
                tops.fold(0, |bits, top| bits | top).checked_mul(values as u64 + 1).is_none();
            let limbs = next.limbs + usize::from(may_carry);
            // Earlier layers have counts that are at least as long.
            limits.check_memory(bytes + states_left * (limbs * size_of::<u64>()) as u64)?;
            let mut counts = zeroed(states * limbs as u64)?;
            for (job, counts) in counts.chunks_mut(STATES_PER_POLL * limbs).enumerate() {
                limits.check()?;
                let first = job * STATES_PER_POLL;
                // Nearly all the states of a large graph have counts of one limb.
                match limbs == 1 && layer + 1 < width {
                    true => add_words(&graph, layer, first, counts, &next.counts),
                    false => add_limbs(&graph, layer, first, counts.chunks_mut(limbs), next),
                }
            }
            (states_left, bytes) = (states_left - states, bytes + size_of_val(&counts[..]) as u64);
            layers.push(LayerCounts { limbs, counts });
            workers.report_share(1.0 - states_left as f64 / all_states as f64);
        }
        layers.reverse();
        Ok(Self { graph, values, layers })
    }
}

impl Counted for Table {
    #[inline]
    fn paths_from(&self, &state: &u32, layer: usize) -> Rank {
        match *self.layers[layer].count(state) {
            [low] => low.into(),
            [low, high, ref higher @ ..] if higher.iter().all(|&limb| limb == 0) => {
                (u128::from(high) << 64 | u128::from(low)).into()
            }
            ref limbs => {
                Rank::from_le_bytes(&Vec::from_iter(limbs.iter().flat_map(|it| it.to_le_bytes())))
            }
        }
    }
}

impl Steps for Table {
    type Node = u32;

    fn shape(&self) -> Shape {
        let Self { graph, values, .. } = self;
        Shape { width: graph.width(), values: *values, is_relative: graph.is_relative() }
    }

    fn root(&self) -> u32 {
        0
    }

    #[inline]
    fn find_edge<T>(
        &self,
        &state: &u32,
        position: usize,
        mut visit: impl FnMut(usize, u32) -> Option<T>,
    ) -> Option<T> {
        let mut found = None;
        self.graph.for_each_edge(&mut GraphCursor::default(), position, state as usize, |edge| {
            if found.is_none() {
                found = visit(edge.entry.into(), edge.to);
            }
        });
        found
    }
}

/// As [`add_limbs`], for counts that have one limb. The next layer must not be the last.
fn add_words(graph: &StateGraph, layer: usize, first: usize, counts: &mut [u64], next: &[u64]) {
    let (mut cursor, mut states) = (GraphCursor::default(), first..first + counts.len());
    while !states.is_empty() {
        let tile = graph.tile(&mut cursor, layer, states.clone());
        let counts = &mut counts[tile.states.start - first..tile.states.end - first];
        for edge in tile.shared_edges {
            counts.iter_mut().zip(&next[edge.to as usize..]).for_each(|(sum, count)| *sum += count);
        }
        for (_, edges) in tile.varying_edges() {
            edges.for_each(|(state, edge)| counts[state] += next[edge.to as usize]);
        }
        tile.for_each_dead_state(|state| counts[state] = 0);
        states.start = tile.states.end;
    }
}

/// Works out the counts of the consecutive states from `first`. They start at 0, and have room enough.
fn add_limbs(
    graph: &StateGraph,
    layer: usize,
    first: usize,
    counts: ChunksMut<'_, u64>,
    next: &LayerCounts,
) {
    let (mut cursor, mut targets) = (GraphCursor::default(), Vec::new());
    for (state, count) in (first..).zip(counts) {
        targets.clear();
        graph.for_each_edge(&mut cursor, layer, state, |edge| targets.push(next.count(edge.to)));
        let mut carry = 0_u128;
        for (limb, sum) in count.iter_mut().enumerate() {
            let limbs = targets.iter().filter_map(|target| target.get(limb));
            carry += limbs.map(|&it| u128::from(it)).sum::<u128>();
            (*sum, carry) = (carry as u64, carry >> 64);
        }
    }
}
