//! The Held–Karp table: the least cost of finishing a row, for each state and last entry.
//!
//! A *state* is the set or multiset of elements that a prefix has used, and a *layer* is the states of
//! one size. A state has a *slot* in the table for each entry that could have come last. A *leg* is the
//! cost of one entry directly after another. The table is filled from the last layer back, a *tile* of
//! up to 128 consecutive states at a time. The graph says which edges and slots are *shared* by all the
//! states of a tile, and which *vary* between them. A sparse graph has tiles of one state.
//!
//! Only the leg depends on the last entry, so each tile takes two steps. The first reads, for each
//! entry and state, the cost of adding that entry and finishing the row from there. The second is a
//! min-plus product of the legs with that matrix, with one state in each lane of a vector:
//!
//! ```text
//! legs        to a  to b  to d       by entry    {a,c}  {b,c}      by last entry   {a,c}  {b,c}
//! from a        ∞     4     1        a             ∞      7        a                 6      9
//! from b        4     ∞     3   ⊗    b             2      ∞    =   b                 9     11
//! from c        2     5     0        d             6      8        c                 6      8
//! ```
//!
//! For example, the 6 for {a, c} after a is min(∞ + ∞, 4 + 2, 1 + 6). Each state then keeps the values
//! of the entries that it has used, in its slots.

use alloc::vec::Vec;
use core::hint::black_box;
use core::iter;
use core::ops::Range;

use touton_constraints::graph::{Edge, GraphCursor, StateGraph, TILE_LEN, Tile};

use super::Stage;
use super::costs::{EdgeCosts, FORBIDDEN};
use crate::lane::Lane;
use crate::problem::{Attempt, Stop};

const STATES_PER_JOB: usize = 1 << 13;
/// The states whose minima stay in registers during the product. It divides `TILE_LEN`.
const LANES: usize = 32;

/// The cost of what is forbidden. Twice this, and any finite sum, still fit a lane.
#[inline(always)]
fn infinity<T: Lane>() -> T {
    T::narrow(3_i128 << (T::BITS - 4))
}

/// Finite costs can bring infinity down, but never this far.
#[inline(always)]
fn is_finite<T: Lane>(sum: T) -> bool {
    sum < T::narrow(1_i128 << (T::BITS - 4))
}

fn narrow<T: Lane>(cells: &[i128]) -> Vec<T> {
    cells.iter().map(|&cell| if cell == FORBIDDEN { infinity() } else { T::narrow(cell) }).collect()
}

/// The least completions, by layer. That of layer 0 is not needed.
pub(crate) struct Completions<T>(Vec<LayerSums<T>>);

#[derive(Default)]
struct LayerSums<T> {
    /// By slot, and then by state.
    sums: Vec<T>,
    /// The number of states, or 0 if there is one sum for all the slots of a state.
    slot_stride: usize,
}

/// Where the sum at the end of an edge stands in its layer.
#[inline(always)]
fn index(edge: Edge, slot_stride: usize) -> usize {
    usize::from(edge.slot) * slot_stride + edge.to as usize
}

impl<T: Lane> Completions<T> {
    pub fn new(graph: &StateGraph, costs: &EdgeCosts, stage: Stage) -> Attempt<Self> {
        let width = graph.width();
        let len = |layer: usize| graph.states(layer) * costs.slots(graph, layer);
        let total: usize = (1..width).map(len).sum();
        let needed = graph.bytes() + (total * size_of::<T>()) as u64;
        // Asking the system for it all at once makes a refusal come before the work, not during it.
        let is_available = || black_box(&mut Vec::<T>::new()).try_reserve_exact(total).is_ok();
        if needed > stage.workers.memory() || !is_available() {
            return Err(Stop::OutOfMemory(needed));
        }

        let mut layers: Vec<_> = (0..width).map(|_| LayerSums::default()).collect();
        // Every state of a tile reads the last layer's one state, so each gets a copy of it.
        layers.push(LayerSums { sums: vec![T::default(); TILE_LEN], slot_stride: 0 });
        let ordering = &costs.ordering.first().map(|_| OrderingCosts::new(graph, costs));
        let mut started = 0;
        for layer in (1..width).rev() {
            let (states, slots) = (graph.states(layer), costs.slots(graph, layer));
            // The system's zeroed pages are not touched until the threads write to them.
            let mut sums = vec![T::default(); len(layer)];
            let (singles, legs) = (narrow(costs.singles(layer)), costs.legs(layer).map(narrow));
            let pass = Pass { graph, layer, next: &layers[layer + 1], singles, legs, ordering };
            let jobs = jobs(&mut sums, states).inspect(|job| {
                stage.report(started, total);
                started += job.states.len() * slots;
            });
            let work = |buffers: &mut Buffers<T>, job| {
                T::in_vectors(
                    stage.kernel,
                    #[inline(always)]
                    || pass.fill(job, buffers),
                );
                Attempt::Ok(0)
            };
            let rows = || vec![TileRow([T::default(); TILE_LEN]); costs.values];
            let new_buffers =
                || Ok(Buffers { by_entry: rows(), by_last: rows(), ..<_>::default() });
            stage.workers.run_on(stage.threads_for(states), jobs, new_buffers, work)?;
            layers[layer] = LayerSums { sums, slot_stride: if slots > 1 { states } else { 0 } };
        }
        Ok(Self(layers))
    }

    /// The least sum from the end of an edge into a layer, unless no row goes on from there.
    pub fn after(&self, layer: usize, edge: Edge) -> Option<i128> {
        let layer = &self.0[layer];
        Some(layer.sums[index(edge, layer.slot_stride)]).filter(|&sum| is_finite(sum)).map(T::into)
    }
}

/// Some consecutive states of a layer, and their sums in each slot.
struct Job<'a, T> {
    states: Range<usize>,
    by_slot: Vec<&'a mut [T]>,
}

fn jobs<T>(sums: &mut [T], states: usize) -> impl Iterator<Item = Job<'_, T>> {
    let mut slots: Vec<_> =
        sums.chunks_mut(states.max(1)).map(|slot| slot.chunks_mut(STATES_PER_JOB)).collect();
    (0..states).step_by(STATES_PER_JOB).map(move |first| Job {
        states: first..states.min(first + STATES_PER_JOB),
        by_slot: slots.iter_mut().filter_map(Iterator::next).collect(),
    })
}

/// What an ordering term adds for an entry, which depends on the entries that were used before it.
struct OrderingCosts<T> {
    /// By earlier entry, and then by later entry.
    pairs: Vec<T>,
    /// The part that comes from the low half of a state, by entry and then by low code. The low half
    /// is the elements in which the states of a tile differ, and a low code numbers one choice of them.
    of_low_codes: Vec<Vec<T>>,
}

impl<T: Lane> OrderingCosts<T> {
    fn new(graph: &StateGraph, costs: &EdgeCosts) -> Self {
        let pairs: Vec<T> = narrow(&costs.ordering);
        let mut of_low_codes = vec![Vec::new(); costs.values];
        for code in graph.low_codes() {
            let mut sums = vec![T::default(); costs.values];
            code.for_each(|(earlier, copies)| add_pairs(&mut sums, &pairs, earlier, copies));
            of_low_codes.iter_mut().zip(sums).for_each(|(row, sum)| row.push(sum));
        }
        Self { pairs, of_low_codes }
    }
}

/// Adds to the cost of each entry what an ordering term adds for some more copies of an earlier one.
#[inline(always)]
fn add_pairs<T: Lane>(costs: &mut [T], pairs: &[T], earlier: usize, copies: i32) {
    let pairs = &pairs[earlier * costs.len()..];
    for (cost, &pair) in costs.iter_mut().zip(pairs) {
        *cost = cost.plus(pair.wrapping_mul(&T::narrow(copies)));
    }
}

/// The computation of one layer from the next.
struct Pass<'a, T> {
    graph: &'a StateGraph,
    layer: usize,
    next: &'a LayerSums<T>,
    singles: Vec<T>,
    /// By the last entry, and then by the entry after it.
    legs: Option<Vec<T>>,
    ordering: &'a Option<OrderingCosts<T>>,
}

/// A number for each state of a tile.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct TileRow<T>([T; TILE_LEN]);

/// One thread's working space.
#[derive(Default)]
struct Buffers<T> {
    /// The cost of each entry after the tile's first state, apart from its leg.
    costs: Vec<T>,
    /// The entries that some state of the tile can add.
    entries: Vec<u8>,
    /// For each of those in turn, the least completion that starts with it, apart from its leg.
    by_entry: Vec<TileRow<T>>,
    /// The least completion after each last entry.
    by_last: Vec<TileRow<T>>,
}

impl<T: Lane> Pass<'_, T> {
    #[inline(always)]
    fn fill(&self, mut job: Job<T>, buffers: &mut Buffers<T>) {
        let (mut cursor, mut states) = (GraphCursor::default(), job.states.clone());
        buffers.costs.clone_from(&self.singles);
        while !states.is_empty() {
            if let Some(OrderingCosts { pairs, .. }) = self.ordering {
                let add = |earlier, copies| add_pairs(&mut buffers.costs, pairs, earlier, copies);
                self.graph.for_each_change(&mut cursor, self.layer, states.start, add);
            }
            let tile = self.graph.tile(&mut cursor, self.layer, states.clone());
            match tile.states.len() {
                1 => self.fill_tile::<1>(&tile, &mut job, buffers),
                _ => self.fill_tile::<LANES>(&tile, &mut job, buffers),
            }
            states.start = tile.states.end;
        }
    }

    /// `N` is 1 for a tile of one state, which makes each loop over the states a single step.
    #[inline(always)]
    fn fill_tile<const N: usize>(&self, tile: &Tile, job: &mut Job<T>, buffers: &mut Buffers<T>) {
        // No tile is longer than `TILE_LEN`, but saying so removes bounds checks.
        let len = if N == 1 { 1 } else { tile.states.len().min(TILE_LEN) };
        let first = tile.states.start - job.states.start;
        let mut slots = job.by_slot.iter_mut().map(|sums| &mut sums[first..][..len]);
        if tile.is_dead {
            return slots.for_each(|sums| sums.fill(infinity()));
        }
        self.read_edges(tile, len, buffers);

        let Buffers { entries, by_entry, by_last, .. } = buffers;
        let (by_entry, by_last) = (&by_entry[..entries.len()], &mut by_last[..]);
        if let Some(legs) = &self.legs {
            let values = self.singles.len();
            for last in tile.shared_slots.iter().copied().chain(tile.varying_slot_entries()) {
                let legs = &legs[usize::from(last) * values..][..values];
                let legs = entries.iter().map(|&entry| legs[usize::from(entry)]);
                min_plus::<T, N>(legs, by_entry, len, &mut by_last[usize::from(last)]);
            }
            for (&last, sums) in tile.shared_slots.iter().zip(&mut slots) {
                sums.copy_from_slice(&by_last[usize::from(last)].0[..len]);
            }
            for (lasts, sums) in tile.varying_slots().zip(slots) {
                for (state, (sum, &last)) in sums.iter_mut().zip(lasts).enumerate() {
                    *sum = by_last[usize::from(last)].0[state];
                }
            }
        } else {
            min_plus::<T, N>(iter::repeat(T::default()), by_entry, len, &mut by_last[0]);
            slots.for_each(|sums| sums.copy_from_slice(&by_last[0].0[..len]));
        }
        tile.for_each_dead_state(|state| {
            job.by_slot.iter_mut().for_each(|sums| sums[first + state] = infinity());
        });
    }

    /// Fills `entries` and `by_entry`.
    #[inline(always)]
    fn read_edges(&self, tile: &Tile, len: usize, buffers: &mut Buffers<T>) {
        let Buffers { costs, entries, by_entry, .. } = buffers;
        let (next, stride) = (&self.next.sums[..], self.next.slot_stride);
        entries.clear();
        for &edge in tile.shared_edges {
            by_entry[entries.len()].0[..len].copy_from_slice(&next[index(edge, stride)..][..len]);
            entries.push(edge.entry);
        }
        for (entry, edges) in tile.varying_edges() {
            let TileRow(sums) = &mut by_entry[entries.len()];
            sums[..len].fill(infinity());
            // The remainder changes nothing, and removes a bounds check from the innermost loop.
            for (state, edge) in edges {
                sums[state % TILE_LEN] = next[index(edge, stride)];
            }
            entries.push(entry);
        }

        // A sum is at most infinity, and so is a cost. The cap leaves room for the leg too.
        let add = |sum: T, cost: T| {
            if is_finite(sum) { sum.plus(cost).min(infinity()) } else { infinity() }
        };
        for (entry, TileRow(sums)) in entries.iter().map(|&it| usize::from(it)).zip(by_entry) {
            let (sums, cost) = (&mut sums[..len], costs[entry]);
            match self.ordering.as_ref().zip(tile.low_codes()) {
                None => sums.iter_mut().for_each(|sum| *sum = add(*sum, cost)),
                Some((ordering, low_codes)) => {
                    let of_lows = &ordering.of_low_codes[entry][low_codes];
                    // `cost` is that of the tile's first state. Taking away what its low half adds
                    // leaves the part that all the states share.
                    let of_high = cost - of_lows[0];
                    for (sum, &of_low) in sums.iter_mut().zip(of_lows) {
                        *sum = add(*sum, of_high.plus(of_low));
                    }
                }
            }
        }
    }
}

/// For each of the first `len` states, writes the least over the rows of the row's leg plus its sum.
/// It takes `N` states at a time.
#[inline(always)]
fn min_plus<T: Lane, const N: usize>(
    legs: impl Iterator<Item = T> + Clone,
    rows: &[TileRow<T>],
    len: usize,
    out: &mut TileRow<T>,
) {
    for (chunk, out) in out.0.as_chunks_mut::<N>().0.iter_mut().enumerate().take(len.div_ceil(N)) {
        let mut least = [infinity::<T>(); N];
        for (leg, TileRow(sums)) in legs.clone().zip(rows) {
            for (least, &sum) in least.iter_mut().zip(&sums.as_chunks::<N>().0[chunk]) {
                *least = leg.plus(sum).min(*least);
            }
        }
        *out = least;
    }
}
