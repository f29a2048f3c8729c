//! The Held–Karp algorithm, for the best rows by any sum of linear, path, tour and ordering terms.
//!
//! For each state of the graph, from the last layer back, it finds the least sum of a completion. With
//! a path term that depends on the last entry too:
//!
//! ```text
//! least(state, last) = min over the edges of  leg(last, entry) + cost(entry) + least(next state, entry)
//! ```
//!
//! Only the leg depends on `last`, so each edge updates the minima of all last entries with a few
//! vector instructions. The table is then an exact bound for the best-first search. It holds 32-bit
//! sums where it can, which halves its size and doubles the lanes.

use alloc::vec;
use alloc::vec::Vec;

use touton_constraints::graph::{Edge, GraphCursor, GraphEstimate, StateGraph};

use super::NANOSECOND;
use crate::dynamic::best_first::{self, BestFirst, Resolution};
use crate::dynamic::costs::{EdgeCosts, EdgeReader, FORBIDDEN};
use crate::dynamic::part::Part;
use crate::dynamic::structure::Structure;
use crate::dynamic::tree::PathTree;
use crate::dynamic::{self, Stage, WIDE_BITS, threads_for};
use crate::lane::Lane;
use crate::planner::{Attempt, Cost, Method, Stop};
use crate::problem::{Answer, Problem, Task};
use crate::quantizer::{Quantizer, Unit};

pub(crate) const METHOD: Method = Method { name: "Held-Karp", cost, run };

/// Sums in 32-bit lanes stay below 2 to this power.
const NARROW_BITS: u32 = 27;
/// The last entries that are updated together.
const BLOCK: usize = 32;
const STATES_PER_JOB: usize = 1 << 12;

type Lanes<T> = [T; BLOCK];

/// The cost of what is forbidden. Twice this, and any finite sum, still fit a lane.
#[inline(always)]
fn infinity<T: Lane>() -> T {
    T::narrow(3 << (T::BITS - 4))
}

/// Finite costs can bring infinity down, but never this far.
#[inline(always)]
fn is_finite<T: Lane>(sum: T) -> bool {
    sum < T::narrow(1 << (T::BITS - 4))
}

fn cost(problem: &Problem) -> Option<Cost> {
    let structure = Structure::of(problem).filter(|_| matches!(problem.task, Task::Best { .. }))?;
    Some(cost_in_lanes::<i32>(problem, &structure))
}

fn cost_in_lanes<T: Lane>(problem: &Problem, structure: &Structure) -> Cost {
    let values = problem.rules().values() as f64;
    let rows = best_first::cost(problem, NANOSECOND * (50.0 + 3.0 * values));
    let cells = EdgeCosts::cells(problem, structure);
    let blocks = problem.rules().values().div_ceil(BLOCK) as f64;
    let per_edge = 4.0 + if structure.has_path { 3.0 * blocks } else { 0.0 };
    let per_state = 20.0 + if structure.has_ordering { 25.0 * blocks } else { 0.0 };
    let mut total = Cost::default();
    for (part, count) in Part::typical(&Part::all(problem, structure)) {
        let graph = GraphEstimate::new(&part.rules, structure.state_kind());
        let (mut nanoseconds, mut bytes) = (5000.0 + 8.0 * cells, graph.bytes + 8.0 * cells);
        for layer in &graph.layers {
            let sums = layer.states * if structure.has_path { layer.slots } else { 1.0 };
            let work = layer.states * per_state + layer.edges * per_edge + 1.5 * sums;
            nanoseconds += 300.0 + work / threads_for(problem, layer.edges) as f64;
            bytes += sums * size_of::<T>() as f64;
        }
        total.seconds += count * (NANOSECOND * nanoseconds + graph.seconds + rows.seconds);
        total.bytes = total.bytes.max(bytes + rows.bytes);
    }
    total
}

fn run(problem: &Problem) -> Attempt<Answer> {
    let structure = &Structure::of(problem).expect("the method applies");
    let bounds = &problem.bounds;
    if let Some(unit) = Unit::lossless(bounds, NARROW_BITS) {
        return search::<i32>(problem, structure, unit, Resolution::Fine);
    }
    // Rounding to 32 bits seldom makes many rows tie. If it does, 64 bits tell them apart.
    let rounded = Unit::binary(bounds, NARROW_BITS);
    let wide_bytes = cost_in_lanes::<i64>(problem, structure).bytes;
    if wide_bytes > problem.search.memory_limit() as f64 {
        return search::<i32>(problem, structure, rounded, Resolution::CoarseOnly);
    }
    match search::<i32>(problem, structure, rounded, Resolution::Coarse) {
        Err(Stop::TooManyTies) => {
            search::<i64>(problem, structure, Unit::wide(bounds, WIDE_BITS), Resolution::Fine)
        }
        attempt => attempt,
    }
}

fn search<T: Lane>(
    problem: &Problem,
    structure: &Structure,
    unit: Unit,
    resolution: Resolution,
) -> Attempt<Answer> {
    let memory = problem.search.memory_limit();
    let best_first = BestFirst::new(problem, structure, Quantizer::new(problem, unit), resolution);
    best_first.run(|best_first, part, costs, stage| {
        let graph = dynamic::build_graph(problem, &part.rules, structure.state_kind(), memory)?;
        let [filling, searching] = stage.split(0.95);
        let table = CompletionTable::<T>::new(problem, &graph, costs, filling)?;
        let least_completion = |layer, edge| table.least_completion(layer, edge);
        let tree = &mut PathTree { reader: EdgeReader::new(&graph, costs), least_completion };
        best_first.add(tree, part, searching)
    })
}

/// The least completions, by layer. That of layer 0 is not needed.
struct CompletionTable<T> {
    layers: Vec<LayerSums<T>>,
}

#[derive(Default)]
struct LayerSums<T> {
    /// By state, and then by slot.
    sums: Vec<T>,
    slots: usize,
}

impl<T: Lane> CompletionTable<T> {
    fn new(
        problem: &Problem,
        graph: &StateGraph,
        costs: &EdgeCosts,
        stage: Stage,
    ) -> Attempt<Self> {
        let width = graph.width();
        let len = |layer: usize| graph.states(layer) * costs.slots(graph, layer);
        let total: usize = (1..width).map(len).sum();
        let needed = graph.bytes() + (total * size_of::<T>()) as u64;
        if needed > problem.search.memory_limit() {
            return Err(Stop::OutOfMemory(needed));
        }

        let mut layers: Vec<_> = (0..width).map(|_| LayerSums::default()).collect();
        layers.push(LayerSums { sums: vec![T::default()], slots: 1 });
        let (ordering, mut started) = (blocks(&costs.ordering, costs.values), 0);
        for layer in (1..width).rev() {
            // The system's zeroed pages are not touched until the threads write to them.
            Vec::<T>::new().try_reserve_exact(len(layer)).map_err(|_| Stop::OutOfMemory(needed))?;
            let (mut sums, slots) = (vec![T::default(); len(layer)], costs.slots(graph, layer));
            let pass = Pass {
                graph,
                layer,
                slots,
                next: &layers[layer + 1],
                singles: blocks(costs.singles(layer), costs.values),
                legs: blocks(costs.legs(layer).unwrap_or(&[]), costs.values),
                ordering: &ordering,
            };
            let jobs = sums.chunks_mut(STATES_PER_JOB * slots).enumerate().inspect(|(_, sums)| {
                stage.report(started as f64 / total as f64);
                started += sums.len();
            });
            let work = |(): &mut (), (job, sums): (usize, &mut [T])| {
                problem.search.kernel.run(
                    #[inline(always)]
                    || pass.fill(job * STATES_PER_JOB, sums),
                );
                Ok(0)
            };
            let threads = threads_for(problem, 4.0 * graph.states(layer) as f64);
            problem.workers.run_on(threads, jobs, || Ok(()), work)?;
            layers[layer] = LayerSums { sums, slots };
        }
        Ok(Self { layers })
    }

    fn least_completion(&self, layer: usize, edge: Edge) -> Option<i64> {
        let LayerSums { sums, slots } = &self.layers[layer];
        let slot = if *slots > 1 { edge.slot.into() } else { 0 };
        Some(sums[edge.to as usize * slots + slot]).filter(|&sum| is_finite(sum)).map(T::into)
    }
}

/// The rows of a table, each padded to whole blocks.
fn blocks<T: Lane>(cells: &[i64], columns: usize) -> Vec<Lanes<T>> {
    let narrow = |cell: i64| if cell == FORBIDDEN { infinity() } else { T::narrow(cell) };
    let block = |cells: &[i64]| core::array::from_fn(|at| narrow(*cells.get(at).unwrap_or(&0)));
    cells.chunks(columns).flat_map(|row| row.chunks(BLOCK)).map(block).collect()
}

/// The computation of one layer from the next.
struct Pass<'a, T> {
    graph: &'a StateGraph,
    layer: usize,
    slots: usize,
    next: &'a LayerSums<T>,
    singles: Vec<Lanes<T>>,
    legs: Vec<Lanes<T>>,
    ordering: &'a [Lanes<T>],
}

/// One block of last entries in a table of legs: that of the entry e is `table[e * stride]`.
#[derive(Clone, Copy)]
struct Legs<'a, T> {
    table: &'a [Lanes<T>],
    stride: usize,
}

impl<T: Lane> Pass<'_, T> {
    /// Writes the least completions of consecutive states.
    #[inline(always)]
    fn fill(&self, first_state: usize, sums: &mut [T]) {
        // Most searches have one block, and a copy of the loop that knows it is faster.
        match self.singles.len() {
            1 => self.fill_in_blocks(1, first_state, sums),
            blocks => self.fill_in_blocks(blocks, first_state, sums),
        }
    }

    #[inline(always)]
    fn fill_in_blocks(&self, blocks: usize, first_state: usize, sums: &mut [T]) {
        let Self { graph, layer, slots, .. } = *self;
        // The cost of each entry, apart from its leg.
        let (mut costs, mut cursor) = ([[T::default(); BLOCK]; 8], GraphCursor::default());
        costs[..blocks].copy_from_slice(&self.singles);
        if self.legs.is_empty() {
            for (state, sum) in (first_state..).zip(sums) {
                self.update_costs(&mut cursor, state, &mut costs[..blocks]);
                *sum = self.least_without_legs(&mut cursor, state, costs.as_flattened());
            }
            return;
        }
        let mut by_last = [[T::default(); BLOCK]; 8];
        for (state, sums) in (first_state..).zip(sums.chunks_exact_mut(slots)) {
            self.update_costs(&mut cursor, state, &mut costs[..blocks]);
            for (block, least) in by_last[..blocks].iter_mut().enumerate() {
                let legs = Legs { table: &self.legs[block..], stride: blocks };
                *least = self.least_by_last(&mut cursor, state, costs.as_flattened(), legs);
            }
            let least = by_last.as_flattened();
            graph.fill_slots(&mut cursor, layer, state, sums, |last| least[usize::from(last)]);
        }
    }

    #[inline(always)]
    fn least_without_legs(&self, cursor: &mut GraphCursor, state: usize, costs: &[T]) -> T {
        let (next, mut least) = (&self.next.sums[..], infinity::<T>());
        self.graph.for_each_edge(
            cursor,
            self.layer,
            state,
            #[inline(always)]
            |Edge { to, entry, .. }| {
                least = next[to as usize].plus(costs[usize::from(entry)]).min(least)
            },
        );
        least
    }

    /// The least completion of a state after each of a block of last entries.
    #[inline(always)]
    fn least_by_last(
        &self,
        cursor: &mut GraphCursor,
        state: usize,
        costs: &[T],
        legs: Legs<T>,
    ) -> Lanes<T> {
        let (next, next_slots) = (&self.next.sums[..], self.next.slots);
        let mut least = [infinity::<T>(); BLOCK];
        self.graph.for_each_edge(
            cursor,
            self.layer,
            state,
            #[inline(always)]
            |Edge { to, entry, slot }| {
                let (entry, rest) =
                    (usize::from(entry), next[to as usize * next_slots + usize::from(slot)]);
                // A sum is at most infinity, and so is a cost. The cap leaves room for the leg too.
                let rest = rest.plus(costs[entry]).min(infinity());
                for (least, &leg) in least.iter_mut().zip(&legs.table[entry * legs.stride]) {
                    *least = leg.plus(rest).min(*least);
                }
            },
        );
        least
    }

    /// Brings the ordering term in `costs` from the state before to this one.
    #[inline(always)]
    fn update_costs(&self, cursor: &mut GraphCursor, state: usize, costs: &mut [Lanes<T>]) {
        if self.ordering.is_empty() {
            return;
        }
        self.graph.for_each_change(
            cursor,
            self.layer,
            state,
            #[inline(always)]
            |earlier, copies| {
                let cells = &self.ordering[earlier * costs.len()..];
                for (costs, cells) in costs.iter_mut().zip(cells) {
                    for (cost, &cell) in costs.iter_mut().zip(cells) {
                        *cost = cost.plus(cell.times(copies));
                    }
                }
            },
        );
    }
}
