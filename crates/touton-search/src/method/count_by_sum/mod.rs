//! Counts by dynamic programming, for any sum of linear, path, tour and ordering terms on a grid.
//!
//! Each state has the distribution of the sums of its completions. That is the sum of the distributions
//! that its edges lead to, each shifted by the edge's cost. For the inversions of 0, 1 and 2:
//!
//! ```text
//! two entries used     1
//! one entry used       1 + x                 the larger of the two that are left costs 1 more
//! none used            (1 + x + x²)(1 + x)   =  1 + 2x + 2x² + x³
//! ```
//!
//! Only two layers are kept. A span that ends within the graph is a few prefixes, and each of those
//! adds its state's distribution to the total while that layer is there.

mod cost;
mod setup;

use alloc::vec::Vec;
use core::sync::atomic::{AtomicU64, Ordering};

use setup::{Setup, stride};
use touton_constraints::graph::{Edge, StateGraph};
use touton_order::Rank;

use crate::attempt::{Attempt, Method, Stop};
use crate::dynamic::costs::{EdgeCosts, EdgeReader};
use crate::dynamic::distribution::{Distribution, DistributionStore, NoRoom};

use crate::dynamic::tree::{Next, PathNode, PathTree, walk};
use crate::dynamic::{self, Stage, threads_for};
use crate::part::Part;
use crate::problem::{Answer, Problem};

pub(crate) const METHOD: Method =
    Method { name: "counting by sums", uses_threads: true, cost: cost::cost, run };

/// The most states in a job, as a power of two.
const MOST_STATE_BITS: u32 = 8;

fn run(problem: &Problem) -> Attempt<Answer> {
    let setup = Setup::of(problem).expect("the method applies");
    let (mut answer, mut counted) = (Answer::default(), Rank::ZERO);
    let Answer { counts, histogram, .. } = &mut answer;
    for (index, part) in setup.parts.iter().enumerate() {
        let Some((part, costs)) = setup.priced(part) else { continue };
        let graph = &dynamic::build_graph(problem, &part.rules, setup.structure.state_kind())?;
        let recurrence =
            Recurrence { problem, graph, costs: &costs, stride: stride(&part.rules, &costs) };
        let total = recurrence.count(&part, Stage::new(problem, index, setup.parts.len()))?;
        for (sum, rows) in total.get(0).counts(recurrence.stride) {
            counted += &rows;
            match setup.ties {
                Some(bands) => counts
                    .iter_mut()
                    .zip(bands)
                    .for_each(|(it, band)| *it.on_side(band.place(sum)) += &rows),
                None => *histogram.counts.entry(sum).or_default() += rows,
            }
        }
    }
    // For a cyclic score or a reduced table, each row that was counted stands for the same number.
    let all = &problem.rows.count;
    if counted != *all {
        let (multiple, remainder) = all.checked_div_rem(&counted).expect("the span has rows");
        let tallies =
            counts.iter_mut().flat_map(|it| [&mut it.below, &mut it.equal, &mut it.above]);
        for rows in histogram.counts.values_mut().chain(tallies) {
            *rows =
                if remainder == Rank::ZERO { &*rows * &multiple } else { &*rows * all / &counted };
        }
    }
    Ok(answer)
}

/// The distributions of a layer. Each store holds those of one job's states, by state and slot.
struct LayerDistributions {
    stores: Vec<DistributionStore>,
    state_bits: u32,
    slots: usize,
}

impl LayerDistributions {
    /// The distribution after an edge into this layer, shifted by `sum`.
    #[inline(always)]
    fn after(&self, edge: Edge, sum: i128) -> Option<Distribution<'_>> {
        let (job, state) = (edge.to >> self.state_bits, edge.to % (1 << self.state_bits));
        let slot = if self.slots > 1 { edge.slot.into() } else { 0 };
        let mut found = self.stores[job as usize].get(state as usize * self.slots + slot);
        found.least += sum as i64;
        (!found.is_empty()).then_some(found)
    }

    fn bytes(&self) -> u64 {
        self.stores.iter().map(DistributionStore::bytes).sum()
    }
}

/// The dynamic programming of one part.
struct Recurrence<'a> {
    problem: &'a Problem<'a>,
    graph: &'a StateGraph,
    costs: &'a EdgeCosts,
    stride: i64,
}

/// Some states of a layer, whose distributions may take `room` bytes.
struct LayerJob<'a> {
    layer: usize,
    states: core::ops::Range<usize>,
    next: &'a LayerDistributions,
    room: u64,
}

/// What a thread keeps from job to job.
struct Worker<'a> {
    reader: EdgeReader<'a>,
    scratch: Vec<u64>,
}

impl Recurrence<'_> {
    /// The limit on memory, lowered so that adding to it cannot overflow.
    fn memory(&self) -> u64 {
        self.problem.workers.memory().min(u64::MAX / 2)
    }

    /// A store whose one distribution is that of the part's rows.
    fn count(&self, part: &Part, stage: Stage) -> Attempt<DistributionStore> {
        let mut prefixes: Vec<PathNode> = Vec::new();
        let reader = EdgeReader::new(self.graph, self.costs);
        walk(
            &mut PathTree { reader, least_completion: |_, _| Some(0) },
            part,
            i128::MAX,
            |visit| {
                prefixes.extend(visit.is_inside.then_some(visit.child.step));
                Ok(if visit.is_inside { Next::Skip } else { Next::Descend })
            },
        )?;
        prefixes.sort_by_key(|prefix| prefix.layer);

        let memory = self.memory();
        let store_of = |addends: &[Distribution], used: u64| {
            let mut store = DistributionStore::default();
            let room = memory.saturating_sub(used);
            let pushed = store.push_sum(addends, self.stride, room, &mut Vec::new());
            pushed.map(|()| store).map_err(|NoRoom| Stop::OutOfMemory(memory + 1))
        };
        let width = self.graph.width();
        let all_states: usize = (1..width).map(|layer| self.graph.states(layer)).sum();
        let stores = [store_of(&[Distribution::ONE], 0)?].into();
        let (mut done, mut total) =
            (LayerDistributions { stores, state_bits: 0, slots: 1 }, store_of(&[], 0)?);
        let mut states_started = 0;
        for layer in (1..=width).rev() {
            let used = self.graph.bytes() + done.bytes() + total.bytes();
            let here = prefixes.split_off(prefixes.partition_point(|prefix| prefix.layer < layer));
            if !here.is_empty() {
                let addends = here.iter().filter_map(|prefix| done.after(prefix.edge, prefix.sum));
                let so_far = Some(total.get(0)).filter(|total| !total.is_empty());
                total = store_of(&addends.chain(so_far).collect::<Vec<_>>(), used)?;
            }
            if prefixes.is_empty() {
                break;
            }
            done = self.layer_before(layer - 1, &done, used, &mut |states| {
                stage.report(states_started as f64 / all_states as f64);
                states_started += states;
            })?;
        }
        Ok(total)
    }

    /// Computes a layer from the next one, when `used` bytes are taken. `starting` is told the number
    /// of states in each job.
    fn layer_before(
        &self,
        layer: usize,
        next: &LayerDistributions,
        used: u64,
        starting: &mut (dyn FnMut(usize) + Send),
    ) -> Attempt<LayerDistributions> {
        let (states, slots) = (self.graph.states(layer), self.costs.slots(self.graph, layer));
        let state_bits = (states / 16).max(1).ilog2().min(MOST_STATE_BITS);
        let mut stores: Vec<_> =
            (0..states.div_ceil(1 << state_bits)).map(|_| DistributionStore::default()).collect();
        let jobs = stores.iter_mut().enumerate().inspect(|_| starting(1 << state_bits));

        let (memory, used) = (self.memory(), AtomicU64::new(used));
        let new_worker =
            || Ok(Worker { reader: EdgeReader::new(self.graph, self.costs), scratch: Vec::new() });
        let work = |worker: &mut Worker, (job, store): (usize, &mut DistributionStore)| {
            let Some(room) = memory.checked_sub(used.load(Ordering::Relaxed)) else { return Ok(0) };
            let states = job << state_bits..states.min((job + 1) << state_bits);
            let filled = self.problem.kernel.run(
                #[inline(always)]
                || self.fill(LayerJob { layer, states, next, room }, worker, store),
            );
            store.shrink_to_fit();
            match filled {
                Ok(()) => used.fetch_add(store.bytes(), Ordering::Relaxed),
                // Taking the memory in use past the limit stops the other jobs.
                Err(NoRoom) => used.fetch_max(memory + 1, Ordering::Relaxed),
            };
            self.problem.workers.check().map(|()| 0)
        };
        let threads = threads_for(self.problem, next.bytes() as f64 / 16.0);
        self.problem.workers.run_on(threads, jobs, new_worker, work)?;
        match used.into_inner() {
            used if used > memory => Err(Stop::OutOfMemory(used)),
            _ => Ok(LayerDistributions { stores, state_bits, slots }),
        }
    }

    /// Appends the distributions of a job's states to its store.
    #[inline(always)]
    fn fill(
        &self,
        job: LayerJob,
        worker: &mut Worker,
        store: &mut DistributionStore,
    ) -> Result<(), NoRoom> {
        let (LayerJob { layer, states, next, room }, Worker { reader, scratch }) = (job, worker);
        let slots = self.costs.slots(self.graph, layer);
        let (mut addends, mut lasts) = (Vec::new(), Vec::new());
        for state in states {
            if self.problem.workers.check().is_err() {
                break;
            }
            lasts.clear();
            match self.costs.legs(layer) {
                None => lasts.push(Some(0)),
                Some(_) => self
                    .graph
                    .for_each_slot(&mut reader.cursor, layer, state, |it| lasts.push(Some(it))),
            }
            lasts.resize(slots, None);
            for &last in &lasts {
                addends.clear();
                if let Some(last) = last {
                    reader.for_each(
                        layer,
                        state,
                        last,
                        #[inline(always)]
                        |edge, cost| addends.extend(next.after(edge, cost)),
                    );
                }
                store.push_sum(
                    &addends,
                    self.stride,
                    room.saturating_sub(store.bytes()),
                    scratch,
                )?;
            }
        }
        Ok(())
    }
}
