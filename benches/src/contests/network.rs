//! The distance table, against a search with a hash set.

use std::collections::HashSet;

use touton::Network;

use super::factorial;
use crate::Contest;

const N: usize = 10;

pub fn contests() -> Vec<Contest> {
    let digest = |digest: u64, count: u64| digest.rotate_left(7) ^ count;
    let network = Network::new(N).unwrap();
    vec![
        Contest::new("distances, n=10", factorial(N), "stack")
            .ours("Network::distances", 10.0, move || {
                network.distances(1 << 30).unwrap().fold(0, digest)
            })
            .rival("HashSet search", move || hash_set_search().into_iter().fold(0, digest)),
    ]
}

fn hash_set_search() -> Vec<u64> {
    let sorted: [u8; N] = std::array::from_fn(|index| index as u8);
    let (mut seen, mut frontier, mut counts) = (HashSet::from([sorted]), vec![sorted], Vec::new());
    while !frontier.is_empty() {
        counts.push(frontier.len() as u64);
        let flips = |stack: [u8; N]| {
            (2..=N).map(move |len| {
                let mut flipped = stack;
                flipped[..len].reverse();
                flipped
            })
        };
        frontier =
            frontier.into_iter().flat_map(flips).filter(|&stack| seen.insert(stack)).collect();
    }
    counts
}
