//! The states of a graph that can be reached, found a layer at a time by breadth-first search.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::any::Any;

use hashbrown::HashTable;
use touton_order::limits::{Limits, Workers};
use touton_order::listing::AutoTraits;
use touton_order::rules::{Automaton, Edge, Layer};
use touton_order::support::zeroed;
use touton_order::{OrderError, Rank};

use crate::steps::{Shape, Steps, hash_of};

/// About the most steps that one job tries, and the jobs whose results are held at one time.
const STEPS_PER_JOB: usize = 1 << 11;
const JOBS_PER_BATCH: usize = 32;

/// Gives the edges out of each layer in turn, and the number of states that they lead to. It is told
/// the bytes that its caller holds.
type Layers<'a> =
    Box<dyn FnMut(usize, &Workers<'_>, u64) -> Result<(Layer, usize), OrderError> + 'a>;

/// A graph whose type is hidden, so that what is built on its layers is compiled once.
pub(crate) trait Explore: AutoTraits {
    fn layers(&self) -> (Shape, Layers<'_>);
}

impl<F: Steps> Explore for F {
    fn layers(&self) -> (Shape, Layers<'_>) {
        let mut states = vec![self.root()];
        let next = move |position, workers: &Workers<'_>, held| {
            Ok((expand(self, position, &mut states, workers, held)?, states.len()))
        };
        (self.shape(), Box::new(next))
    }
}

pub(crate) fn automaton(graph: &dyn Explore, limits: Limits<'_>) -> Result<Automaton, OrderError> {
    let ((Shape { width, is_relative, .. }, mut next), mut held) = (graph.layers(), 0);
    let workers = limits.workers(width);
    let layers =
        (0..width).map(|at| Ok(next(at, &workers, held)?.0).inspect(|it| held += it.bytes()));
    Ok(Automaton { is_relative, layers: layers.collect::<Result<_, OrderError>>()? })
}

/// The number of rows, from the number of prefixes that reach each state.
pub(crate) fn count_rows(graph: &dyn Explore, limits: Limits<'_>) -> Result<Rank, OrderError> {
    let (Shape { width, .. }, mut next) = graph.layers();
    let (workers, mut prefixes) = (limits.workers(width), vec![Rank::from(1_u8)]);
    for position in 0..width {
        let digits = |count: &Rank| count.bits() / 8 * u64::from(count.to_u128().is_none());
        let held = size_of_val(&prefixes[..]) as u64 + prefixes.iter().map(digits).sum::<u64>();
        let (layer, states) = next(position, &workers, held)?;
        let mut longer = zeroed::<Rank>(states.max(1) as u64)?;
        for (state, count) in prefixes.iter().enumerate().take(layer.states()) {
            workers.check()?;
            layer.edges_of(state).iter().for_each(|edge| longer[edge.to as usize] += count);
        }
        prefixes = longer;
    }
    Ok(prefixes.swap_remove(0))
}

/// The steps that a job took: where those from each state end, and each one's entry, hash and state.
type Taken<Node> = (Vec<usize>, Vec<(u8, u32, Node)>);

/// Does jobs by their numbers. Boxing the results keeps the code for threads to one copy.
fn on_threads(
    workers: &Workers<'_>,
    jobs: usize,
    work: &(dyn Fn(usize) -> Result<Box<dyn Any + Send>, OrderError> + Sync),
) -> Result<Vec<Box<dyn Any + Send>>, OrderError> {
    workers.map(0..jobs, work)
}

/// Gives the edges out of a layer, and goes on to the next. Threads take the steps, and this
/// thread numbers the states in the order of their edges, so the graph is the same every time.
pub(crate) fn expand<F: Steps>(
    graph: &F,
    position: usize,
    states: &mut Vec<F::Node>,
    workers: &Workers<'_>,
    held: u64,
) -> Result<Layer, OrderError> {
    let Shape { width, values, .. } = graph.shape();
    // The allocator adds about two words to each block.
    let bytes_of = |state: &F::Node| match F::spilled_bytes(state) {
        0 => size_of::<F::Node>() as u64,
        heap => (size_of::<F::Node>() + heap + 16) as u64,
    };
    let mut held = held + states.iter().map(bytes_of).sum::<u64>();
    let is_last = position + 1 == width;
    let (mut layer, mut next) = (Layer::default(), Vec::new());
    // Each state's number stands beside its hash, which spares most looks at the state itself.
    let mut numbers = HashTable::<(u32, u32)>::new();
    let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);

    let job = (STEPS_PER_JOB / values.max(1)).max(1);
    for batch in states.chunks(job * JOBS_PER_BATCH) {
        let take_steps = |number: usize| -> Result<Box<dyn Any + Send>, OrderError> {
            let (mut ends, mut steps) = (Vec::with_capacity(job), Vec::new());
            for state in batch.iter().skip(number * job).take(job) {
                workers.check()?;
                graph.find_edge(state, position, |entry, to| {
                    steps.push((entry as u8, hash_of(&to) as u32, to));
                    None::<()>
                });
                ends.push(steps.len());
            }
            Ok(Box::new((ends, steps)))
        };
        for taken in on_threads(workers, batch.len().div_ceil(job), &take_steps)? {
            let (ends, steps): Taken<F::Node> = *taken.downcast().expect("it is what a job gave");
            // A table that grows holds its old slots and twice as many new ones.
            let slots = numbers.capacity() as u64 * 8 / 7;
            let grows = numbers.len() + steps.len() > numbers.capacity();
            let table = slots * 9 * if grows { 3 } else { 1 };
            let needed = workers.check_memory(held + layer.bytes() + table)?;
            let has_room = layer.edges.len() + steps.len() < u32::MAX as usize
                && layer.edges.try_reserve(steps.len()).is_ok()
                && next.try_reserve(steps.len()).is_ok()
                && numbers.try_reserve(steps.len(), |it| spread(it.1)).is_ok();
            if !has_room {
                return Err(OrderError::OutOfMemory { needed });
            }
            layer.ends.extend(ends.iter().map(|end| (layer.edges.len() + end) as u32));
            for (entry, hash, state) in steps {
                let mut to = 0;
                if !is_last {
                    let is_it = |it: &(u32, u32)| it.1 == hash && next[it.0 as usize] == state;
                    let found = numbers.entry(spread(hash), is_it, |it| spread(it.1));
                    to = found.or_insert((next.len() as u32, hash)).get().0;
                    if to as usize == next.len() {
                        held += bytes_of(&state);
                        next.push(state);
                    }
                }
                layer.edges.push(Edge { to, entry, slot: 0 });
            }
        }
        let done = position as f64 + layer.states() as f64 / states.len() as f64;
        workers.report_share(done / width as f64);
    }
    layer.edges.shrink_to_fit();
    *states = next;
    Ok(layer)
}
