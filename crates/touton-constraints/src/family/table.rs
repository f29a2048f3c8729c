//! The number of ways to finish a row from each state, which gives counts, ranks and samples.

use alloc::vec;
use alloc::vec::Vec;

use touton_order::limits::Limits;
use touton_order::support::zeroed;
use touton_order::{OrderError, Rank};

use super::Family;
use crate::graph::{Edge, GraphCursor, StateGraph};

/// How often the count checks whether it is cancelled.
const STATES_PER_POLL: usize = 1 << 12;

/// A state graph, with the number of paths from each state to the last layer.
#[derive(Debug)]
pub(crate) struct Table {
    graph: StateGraph,
    values: usize,
    layers: Vec<LayerCounts>,
}

/// The counts of a layer's states, each as the same number of 64-bit limbs, the lowest first.
#[derive(Debug)]
struct LayerCounts {
    limbs: usize,
    counts: Vec<u64>,
    /// An upper bound on the highest limb of a count, within a factor of two.
    highest_limb: u64,
}

impl LayerCounts {
    #[inline]
    fn count(&self, state: u32) -> &[u64] {
        &self.counts[state as usize * self.limbs..][..self.limbs]
    }
}

impl Table {
    pub fn new(graph: StateGraph, values: usize, limits: Limits<'_>) -> Result<Self, OrderError> {
        let (width, check) = (graph.width(), |bytes: u64| limits.check_memory(bytes));
        let all_states: u64 = (0..width).map(|layer| graph.states(layer) as u64).sum();
        let (workers, mut states_left) = (limits.workers(width), all_states);
        let mut bytes = graph.bytes();
        let mut layers = vec![LayerCounts { limbs: 1, counts: vec![1], highest_limb: 1 }];
        for layer in (0..width).rev() {
            let next = &layers[layers.len() - 1];
            let may_carry = next.highest_limb.checked_mul(values as u64 + 1).is_none();
            let limbs = next.limbs + usize::from(may_carry);
            // Earlier layers have counts that are at least about as long.
            check(bytes + states_left * (next.limbs * size_of::<u64>()) as u64)?;
            let words = (graph.states(layer) * limbs) as u64;
            check(bytes + words * size_of::<u64>() as u64)?;
            let mut counts = zeroed(words)?;
            let mut cursor = GraphCursor::default();
            for (job, counts) in counts.chunks_mut(STATES_PER_POLL * limbs).enumerate() {
                limits.check()?;
                let first = job * STATES_PER_POLL;
                // Nearly all the states of a large graph have counts of one limb.
                if limbs == 1 && layer + 1 < width {
                    add_words(&graph, layer, first, counts, &next.counts);
                    continue;
                }
                for (state, count) in (first..).zip(counts.chunks_exact_mut(limbs)) {
                    add_counts(count, graph.edges(&mut cursor, layer, state), next);
                }
            }
            let done = trimmed(counts, limbs);
            states_left -= graph.states(layer) as u64;
            bytes += size_of_val(&done.counts[..]) as u64;
            layers.push(done);
            workers.report_share(1.0 - states_left as f64 / all_states as f64);
        }
        layers.reverse();
        Ok(Self { graph, values, layers })
    }
}

impl Family for Table {
    type State = u32;

    fn width(&self) -> usize {
        self.graph.width()
    }

    fn value_count(&self) -> usize {
        self.values
    }

    fn start(&self) -> u32 {
        0
    }

    fn step(&self, state: &u32, position: usize, entry: usize) -> Option<u32> {
        self.find_step(state, position, |it, to| (it == entry).then_some(to))
    }

    #[inline]
    fn completions(&self, &state: &u32, len: usize) -> Option<Rank> {
        Some(match *self.layers[len].count(state) {
            [low] => low.into(),
            [low, high, ref higher @ ..] if higher.iter().all(|&limb| limb == 0) => {
                (u128::from(high) << 64 | u128::from(low)).into()
            }
            ref limbs => {
                let bytes: Vec<_> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
                Rank::from_le_bytes(&bytes)
            }
        })
    }

    fn is_relative(&self) -> bool {
        self.graph.is_relative()
    }

    #[inline]
    fn find_step<T>(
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

/// As [`add_counts`] for the consecutive states from `first`, whose counts each have one limb and
/// start at 0. The next layer must not be the last.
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

/// Sets `sum` to the total count of the states that the edges lead to. It must have room for that.
#[inline]
fn add_counts(sum: &mut [u64], edges: &[Edge], next: &LayerCounts) {
    let mut carry = 0_u128;
    for (limb, sum) in sum.iter_mut().enumerate() {
        if limb < next.limbs {
            carry += edges.iter().map(|edge| u128::from(next.count(edge.to)[limb])).sum::<u128>();
        }
        *sum = carry as u64;
        carry >>= 64;
    }
}

/// Drops the highest limb of the counts for as long as it is 0 in all of them.
fn trimmed(mut counts: Vec<u64>, mut limbs: usize) -> LayerCounts {
    loop {
        let highest_limb =
            counts.chunks_exact(limbs).fold(0, |bits, count| bits | count[limbs - 1]);
        if highest_limb != 0 || limbs == 1 {
            counts.shrink_to_fit();
            return LayerCounts { limbs, counts, highest_limb };
        }
        let mut seen = 0;
        counts.retain(|_| {
            seen += 1;
            seen % limbs != 0
        });
        limbs -= 1;
    }
}
