//! The states of a family that can be reached, found a layer at a time by breadth-first search.

use alloc::vec;
use alloc::vec::Vec;

use hashbrown::HashTable;
use touton_order::limits::{Limits, Workers};
use touton_order::rules::{Automaton, Edge, Layer};
use touton_order::support::zeroed;
use touton_order::{OrderError, Rank};

use super::{Family, hash_of};

/// About the most steps that one job tries, and the jobs whose results are held at one time.
const STEPS_PER_JOB: usize = 1 << 11;
const JOBS_PER_BATCH: usize = 32;

/// The whole graph of a family. `keep` is given the states of each layer but the last, and returns
/// the bytes that it has kept of them.
pub(crate) fn explore<F: Family>(
    family: &F,
    limits: Limits<'_>,
    mut keep: impl FnMut(&[F::State]) -> u64,
) -> Result<Automaton, OrderError> {
    let (workers, mut held) = (limits.workers(family.width()), 0);
    let (mut layers, mut states) = (Vec::new(), vec![family.start()]);
    for position in 0..family.width() {
        held += keep(&states);
        let layer;
        (layer, states) = expand(family, position, &states, &workers, held)?;
        held += layer.bytes();
        layers.push(layer);
    }
    Ok(Automaton { is_relative: family.is_relative(), layers })
}

/// The number of a family's rows, from the number of prefixes that reach each state.
pub(crate) fn count_rows(family: &impl Family, limits: Limits<'_>) -> Result<Rank, OrderError> {
    let workers = limits.workers(family.width());
    let (mut states, mut prefixes) = (vec![family.start()], vec![Rank::from(1_u8)]);
    for position in 0..family.width() {
        let digits = |count: &Rank| count.bits() / 8 * u64::from(count.to_u128().is_none());
        let held = size_of_val(&prefixes[..]) as u64 + prefixes.iter().map(digits).sum::<u64>();
        let layer;
        (layer, states) = expand(family, position, &states, &workers, held)?;
        let mut longer = zeroed::<Rank>(states.len().max(1) as u64)?;
        for (state, count) in prefixes.iter().enumerate().take(layer.states()) {
            workers.check()?;
            layer.edges_of(state).iter().for_each(|edge| longer[edge.to as usize] += count);
        }
        prefixes = longer;
    }
    Ok(prefixes.swap_remove(0))
}

/// The edges out of a layer, and the states that they lead to. Threads take the steps, and this
/// thread numbers the states in the order of their edges, so the graph is the same every time.
fn expand<F: Family>(
    family: &F,
    position: usize,
    states: &[F::State],
    workers: &Workers<'_>,
    held: u64,
) -> Result<(Layer, Vec<F::State>), OrderError> {
    // The allocator adds about two words to each block.
    let bytes_of = |state: &F::State| match F::heap_bytes(state) {
        0 => size_of::<F::State>() as u64,
        heap => (size_of::<F::State>() + heap + 16) as u64,
    };
    let mut held = held + states.iter().map(bytes_of).sum::<u64>();
    let is_last = position + 1 == family.width();
    let (mut layer, mut next) = (Layer::default(), Vec::new());
    // Each state's number stands beside its hash, which spares most looks at the state itself.
    let mut numbers = HashTable::<(u32, u32)>::new();
    let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);

    let job = (STEPS_PER_JOB / family.value_count().max(1)).max(1);
    for batch in states.chunks(job * JOBS_PER_BATCH) {
        let take_steps = |states: &[F::State]| {
            let (mut ends, mut steps) = (Vec::with_capacity(states.len()), Vec::new());
            for state in states {
                workers.check()?;
                family.find_step(state, position, |entry, to| {
                    steps.push((entry as u8, hash_of(&to) as u32, to));
                    None::<()>
                });
                ends.push(steps.len());
            }
            Ok::<_, OrderError>((ends, steps))
        };
        for (ends, steps) in workers.map(batch.chunks(job), take_steps)? {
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
        workers.report_share(done / family.width() as f64);
    }
    layer.edges.shrink_to_fit();
    Ok((layer, next))
}
