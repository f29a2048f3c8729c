use std::ops::RangeInclusive;

use anyhow::Result;
use itertools::Itertools;
use touton_network::CayleyGraph;
use touton_network::Network;
use touton_notation::MoveList;

fn counts(n: usize, k: usize) -> Result<Vec<u64>> {
    Ok(Network::coloured(n, k)?.distances(1 << 30)?.collect())
}

fn diameters_up_to(most: usize, k: usize) -> Result<Vec<String>> {
    let diameters: Vec<_> =
        (1..=most).map(|n| counts(n, k)).map_ok(|it| it.len() - 1).try_collect()?;
    Ok(vec![diameters.iter().join(", ")])
}

fn lines(sizes: RangeInclusive<usize>, k: usize) -> Result<Vec<String>> {
    sizes.map(|n| Ok(format!("n={n}: {}", counts(n, k)?.iter().join(", ")))).collect()
}

pub fn diameters() -> Result<Vec<String>> {
    diameters_up_to(10, 1)
}

pub fn burnt_diameters() -> Result<Vec<String>> {
    diameters_up_to(8, 2)
}

pub fn distances() -> Result<Vec<String>> {
    lines(4..=6, 1)
}

pub fn burnt_distances() -> Result<Vec<String>> {
    lines(3..=4, 2)
}

pub fn other_moves() -> Result<Vec<String>> {
    let graphs = [
        ("reverse", 1),
        ("twist", 2),
        ("swap 1 2..n", 1),
        ("rotate", 1),
        ("rotate n, shift n, swap 1 2", 1),
    ];
    let line = |(moves, k): (&str, usize)| {
        let graph = CayleyGraph::new(5, k, moves.parse::<MoveList>()?.moves(5, k, 1)?)?;
        Ok(format!("{moves}, k={k}: {}", graph.distances(1 << 20)?.join(", ")))
    };
    graphs.into_iter().map(line).collect()
}
