//! Work that has no peer.

use std::borrow::Borrow;
use std::time::Instant;

use touton::listing::Listing;
use touton::multiset::{Arrangements, Combinations, CoolLex, Multiset};
use touton::network::CayleyGraph;
use touton::prelude::*;
use touton::{Network, Reverse};
use touton_benches::for_plain_orders;

use crate::median;

fn milliseconds<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64() * 1e3)
}

fn random_stack(n: usize, k: usize, random: &mut fastrand::Rng) -> Perm {
    let mut entries: Vec<_> = (0..n).map(|index| (index, random.usize(..k))).collect();
    random.shuffle(&mut entries);
    Perm::from_entries(entries, k).unwrap()
}

pub fn large_ranks() {
    println!("\n| Order | n | rank, ms | unrank, ms |\n|---|--:|--:|--:|");
    for n in [1000, 10_000] {
        for_plain_orders!(n, |name, order| rank_and_unrank(name, &order));
        rank_and_unrank("twisted", &Twisted::new(n).unwrap());
        rank_and_unrank("max-flip, k=2", &MaxFlip::coloured(n, 2).unwrap());
        rank_and_unrank("min-flip, k=3", &MinFlip::coloured(n, 3).unwrap());
    }
    for (name, copies) in [("no repeats", 1), ("pairs", 2), ("tens", 10), ("two values", 500)] {
        let counts = vec![copies; 1000 / copies];
        rank_and_unrank(&format!("multiset, {name}"), &Multiset::new(&counts).unwrap());
        rank_and_unrank(&format!("cool-lex, {name}"), &CoolLex::new(&counts).unwrap());
    }
    rank_and_unrank("arrangements from 2000", &Arrangements::new(2000, 1000).unwrap());
    rank_and_unrank("combinations from 2000", &Combinations::new(2000, 1000).unwrap());
}

fn rank_and_unrank<L: Listing>(name: &str, listing: &L) {
    let round_trip = |drawn: L::Row| {
        let (rank, ranking) = milliseconds(|| listing.rank(drawn.borrow()).unwrap());
        let (row, unranking) = milliseconds(|| listing.unrank(rank).unwrap());
        assert_eq!(row, drawn);
        (ranking, unranking)
    };
    let draws = listing.span().sample(1).unwrap().take(9);
    let (ranking, unranking) = draws.map(round_trip).unzip();
    println!(
        "| {name} | {} | {:.2} | {:.2} |",
        listing.width(),
        median(ranking),
        median(unranking)
    );
}

pub fn sorts() {
    println!("\n| Shortest sort of 31 random stacks | Median, ms | Slowest, ms |\n|---|--:|--:|");
    let mut random = fastrand::Rng::with_seed(1);
    for (n, k) in [(50, 1), (16, 2), (10, 3)] {
        let time = |_| {
            let (network, stack) =
                (Network::coloured(n, k).unwrap(), random_stack(n, k, &mut random));
            let (sorting, time) = milliseconds(|| network.sort(&stack).unwrap().unwrap());
            assert!(sorting.is_shortest());
            time
        };
        print_times(&format!("n={n}, k={k}"), time);
    }
    for (kind, n, k) in
        [("reverse", 10, 1), ("reverse", 12, 1), ("twist", 10, 2), ("twist", 100, 2)]
    {
        let pairs = (0..n).flat_map(|first| (first..n).map(move |last| (first, last)));
        let moves = pairs.map(|(first, last)| match k {
            1 => Move::from(Reverse::new(first, last)),
            _ => Move::from(Twist::new(first, last)),
        });
        let graph = CayleyGraph::new(n, k, moves).unwrap();
        print_times(&format!("n={n}, k={k}, by {kind}"), |_| {
            let row = random_stack(n, k, &mut random);
            milliseconds(|| graph.sort(&row, 1 << 30).unwrap().unwrap()).1
        });
    }
}

fn print_times(work: &str, time: impl FnMut(usize) -> f64) {
    let times: Vec<_> = (0..31).map(time).collect();
    let slowest = times.iter().copied().fold(0.0, f64::max);
    println!("| {work} | {:.0} | {slowest:.0} |", median(times));
}
