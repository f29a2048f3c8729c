//! Best tours, against the dynamic programme that a specialist would write.

use std::hint::black_box;

use touton::constraints::{Constraints, Symmetry};
use touton::prelude::*;
use touton::search::{Score, Search};

use crate::Contest;

pub fn contests() -> Vec<Contest> {
    vec![against_the_textbook(), up_to_symmetry()]
}

/// The distances between random points of a square, rounded to whole numbers below 15,000.
fn cities(n: usize) -> Vec<Vec<f64>> {
    let mut rng = fastrand::Rng::with_seed(n as u64);
    let places: Vec<_> = (0..n).map(|_| [rng.f64(), rng.f64()]).collect();
    let leg = |[x, y]: [f64; 2], [u, v]: [f64; 2]| (1e4 * (x - u).hypot(y - v)).round();
    black_box(places.iter().map(|&a| places.iter().map(|&b| leg(a, b)).collect()).collect())
}

/// Held and Karp's recurrence from the last city, in 32 bits, visiting only the members of each set.
fn held_karp(legs: &[Vec<f64>]) -> u64 {
    let home = legs.len() - 1;
    let legs: Vec<Vec<u32>> =
        legs.iter().map(|row| row.iter().map(|&it| it as u32).collect()).collect();
    let members = |mut set: usize| {
        std::iter::from_fn(move || {
            let city = (set != 0).then(|| set.trailing_zeros() as usize)?;
            set &= set - 1;
            Some(city)
        })
    };
    let mut least = vec![0_u32; home << home];
    for set in 1..1_usize << home {
        for last in members(set) {
            let (rest, into_last) = (set ^ 1 << last, &legs[last]);
            let paths = &least[rest * home..][..home];
            let by_way_of = members(rest).map(|before| paths[before] + into_last[before]);
            least[set * home + last] = by_way_of.min().unwrap_or(into_last[home]);
        }
    }
    let paths = &least[least.len() - home..];
    (0..home).map(|last| paths[last] + legs[home][last]).min().unwrap_or(0).into()
}

fn against_the_textbook() -> Contest {
    const N: usize = 20;
    let best = |threads: usize| {
        let (score, all) = (Score::tour(&cities(N)).unwrap(), Lex::new(N).unwrap().span());
        move || Search::new().max_threads(threads).least(&score, &all, 1).unwrap()[0].score() as u64
    };
    let legs = cities(N);
    Contest::new("best tour, n=20", 1, "search")
        .ours("Score, one thread", best(1))
        .ours("Score, two threads", best(2))
        .rival("scalar Held-Karp", move || held_karp(&legs))
}

fn up_to_symmetry() -> Contest {
    const N: usize = 22;
    let (score, lex) = (Score::tour(&cities(N)).unwrap(), Lex::new(N).unwrap());
    let tours = || Constraints::on(&Lex::new(N).unwrap()).up_to(Symmetry::RotationAndReflection);
    let (made, [first, second]) = (tours().listing().unwrap(), [score.clone(), score.clone()]);
    Contest::new("best tour, n=22, up to symmetry", 1, "search")
        .ours("the search", move || first.least(&made.span(), 1).unwrap()[0].score() as u64)
        .ours("with making the listing", move || {
            second.least(&tours().listing().unwrap().span(), 1).unwrap()[0].score() as u64
        })
        .rival("no constraints", move || score.least(&lex.span(), 1).unwrap()[0].score() as u64)
}
