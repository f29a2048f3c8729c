//! The distance table, against plain searches on as many threads.

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use touton::network::CayleyGraph;
use touton::{Network, Reverse};

use super::factorial;
use crate::Contest;

const N: usize = 10;

type Stack = [u8; N];

const SORTED: Stack = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

pub fn contests() -> Vec<Contest> {
    let flips = || (2..=N).map(|len| 0..len).collect::<Vec<_>>();
    let ours = || digest(Network::new(N).unwrap().distances(1 << 30).unwrap());
    let by_table = move || digest(table_search(&flips()));
    vec![
        Contest::new("distances, n=10", factorial(N), "stack")
            .ours("Network::distances", ours)
            .rival("a table by rank, on all threads", by_table),
        Contest::new("distances, n=10, one thread", factorial(N), "stack")
            .ours("Network::distances", on_one_thread(ours))
            .rival("a table by rank", on_one_thread(by_table))
            .rival("FxHashSet search", move || digest(hash_set_search(&flips()))),
        by_reversals(),
    ]
}

fn by_reversals() -> Contest {
    let runs = || (0..N).flat_map(|start| (start + 2..=N).map(move |end| start..end));
    let moves = runs().map(|run| Reverse::new(run.start, run.end - 1));
    let graph = CayleyGraph::new(N, 1, moves).unwrap();
    Contest::new("distances by reversals, n=10", factorial(N), "stack")
        .ours("CayleyGraph::distances", move || digest(graph.distances(1 << 30).unwrap()))
        .rival("a table by rank, on all threads", move || {
            digest(table_search(&Vec::from_iter(runs())))
        })
}

fn digest(counts: impl IntoIterator<Item = u64>) -> u64 {
    counts.into_iter().fold(0, |digest, count| digest.rotate_left(7) ^ count)
}

fn on_one_thread(work: impl Fn() -> u64 + Sync) -> impl Fn() -> u64 {
    move || rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(&work)
}

fn neighbours(stack: Stack, reversals: &[Range<usize>]) -> impl Iterator<Item = Stack> {
    reversals.iter().map(move |reversal| {
        let mut neighbour = stack;
        neighbour[reversal.clone()].reverse();
        neighbour
    })
}

/// Breadth-first search, with a set of stacks packed into words, under a fast hash.
fn hash_set_search(reversals: &[Range<usize>]) -> Vec<u64> {
    let packed = |stack: &Stack| stack.iter().fold(0, |word, &index| word << 4 | u64::from(index));
    let mut seen = FxHashSet::with_capacity_and_hasher(factorial(N) as usize, Default::default());
    seen.insert(packed(&SORTED));
    let (mut frontier, mut counts) = (vec![SORTED], Vec::new());
    while !frontier.is_empty() {
        counts.push(frontier.len() as u64);
        let next = frontier.into_iter().flat_map(|stack| neighbours(stack, reversals));
        frontier = next.filter(|stack| seen.insert(packed(stack))).collect();
    }
    counts
}

/// Breadth-first search, with a flag for each stack at its rank in lex order.
fn table_search(reversals: &[Range<usize>]) -> Vec<u64> {
    // Default x86-64 has no instruction that counts bits, and a table is the next best.
    let ones: [u8; 1 << N] = std::array::from_fn(|set| set.count_ones() as u8);
    let seen: Vec<_> = (0..factorial(N)).map(|rank| AtomicBool::new(rank == 0)).collect();
    let is_new = |stack: &Stack| {
        let (mut rank, mut used) = (0, 0);
        for (position, &index) in stack.iter().enumerate() {
            rank = rank * (N - position) + usize::from(index - ones[used & ((1 << index) - 1)]);
            used |= 1 << index;
        }
        !seen[rank].load(Relaxed) && !seen[rank].swap(true, Relaxed)
    };
    let (mut frontier, mut counts) = (vec![SORTED], Vec::new());
    while !frontier.is_empty() {
        counts.push(frontier.len() as u64);
        let next = frontier.into_par_iter().flat_map_iter(|stack| neighbours(stack, reversals));
        frontier = next.filter(is_new).collect();
    }
    counts
}
