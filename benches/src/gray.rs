//! The times of Gray codes and of a large picture, which have no peer to run beside.

use std::time::Instant;

use touton::catalog::{AnyListing, OrderName, Recipe};
use touton::constraints::Constraints;
use touton::draw::Picture;
use touton::network::{Graph, Limits};
use touton::notation::MoveList;
use touton::prelude::*;

use crate::median;

fn graph(listing: AnyListing, moves: &str) -> Graph<AnyListing> {
    let moves = moves.parse::<MoveList>().unwrap().move_set(listing.width(), 1, 1).unwrap();
    Graph::of(listing, moves).unwrap()
}

/// The work is given the number of its run, as a seed.
fn print_time(name: &str, work: impl Fn(u64)) {
    let seconds = |run| {
        let start = Instant::now();
        work(run);
        start.elapsed().as_secs_f64()
    };
    println!("| {name} | {:.3} |", median((0..3).map(seconds).collect()));
}

pub fn gray_codes() {
    let lex = |n| Recipe::new(OrderName::Lex).n(n).listing().unwrap();
    let class = |rules: Constraints| AnyListing::constrained(rules.listing().unwrap());
    let greedy = |graph: Graph<AnyListing>| {
        let mut walk = graph.greedy(None, Limits::new()).unwrap();
        while walk.next_row().unwrap().is_some() {}
        assert!(walk.is_complete());
    };
    let cycle = |graph: Graph<AnyListing>, seed| {
        assert!(graph.hamilton(true, seed, Limits::new()).unwrap().is_cyclic);
    };
    println!("\n| Gray code | Median of 3, s |\n|---|--:|");
    print_time("greedy by jumps, avoiders of 2413, n=11", |_| {
        greedy(graph(class(Constraints::on(&lex(11)).avoid("2413".parse().unwrap())), "jump"));
    });
    print_time("greedy by flips, n=10", |_| greedy(graph(lex(10), "flip")));
    print_time("cycle by swaps, alternating, n=11", |seed| {
        cycle(graph(class(Constraints::on(&lex(11)).descents([1, 3, 5, 7, 9])), "swap"), seed);
    });
    print_time("cycle by three moves, n=7", |seed| {
        cycle(graph(lex(7), "swap 1 2, rotate n, shift n"), seed);
    });
    print_time("picture of the permutohedron, n=7", |_| {
        let picture = Picture::new().max_rows(5040);
        picture.graph(&graph(lex(7), "adjacent"), &mut String::new()).unwrap();
    });
}
