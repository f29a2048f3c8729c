//! Min-flip rank and unrank, against the papers' quadratic method.

use std::hint::black_box;

use touton::prelude::*;

use super::factorial;
use crate::Contest;

const CALLS: usize = 20_000;

/// A value from 1, and its colour.
type Entry = (usize, usize);

pub fn contests() -> Vec<Contest> {
    [12, 20].into_iter().flat_map(rank_and_unrank).collect()
}

fn rank_and_unrank(n: usize) -> [Contest; 2] {
    let (order, mut random) = (MinFlip::new(n).unwrap(), fastrand::Rng::with_seed(1));
    let ranks: Vec<_> = (0..CALLS).map(|_| random.u64(..factorial(n))).collect();
    let perms: Vec<_> = ranks.iter().map(|&rank| order.unrank(rank).unwrap()).collect();
    let rows: Vec<_> = ranks.iter().map(|&rank| paper_unrank(n, 1, rank)).collect();
    let mix = |sum: u64, item: u64| sum.rotate_left(5) ^ item;
    let same_ranks = ranks.clone();
    [
        Contest::new(format!("rank, min-flip, n={n}"), CALLS as u64, "call")
            .ours("rank", 10.0, move || {
                let rank = |perm| black_box(&order).rank(perm).unwrap().to_u64().unwrap();
                perms.iter().map(rank).fold(0, mix)
            })
            .rival("the papers' method", move || {
                rows.iter().map(|row| paper_rank(row, black_box(1))).fold(0, mix)
            }),
        Contest::new(format!("unrank, min-flip, n={n}"), CALLS as u64, "call")
            .ours("unrank", 10.0, move || {
                let top = |perm: Perm| black_box(&perm).get(0).unwrap().0 as u64 + 1;
                ranks.iter().map(|&rank| top(black_box(&order).unrank(rank).unwrap())).fold(0, mix)
            })
            .rival("the papers' method", move || {
                let top = |row: Vec<Entry>| black_box(&row)[0].0 as u64;
                same_ranks.iter().map(|&rank| top(paper_unrank(n, black_box(1), rank))).fold(0, mix)
            }),
    ]
}

/// The rows that share their last entry.
fn block(n: usize, k: usize) -> u64 {
    (k as u64).pow(n as u32 - 1) * factorial(n - 1)
}

fn paper_rank(row: &[Entry], k: usize) -> u64 {
    let Some((&(last, last_colour), rest)) = row.split_last() else { return 0 };
    let n = row.len();
    let relabel = |&(value, colour): &Entry| {
        ((value + n - last) % n, (colour + 2 * k - last_colour - usize::from(value > last)) % k)
    };
    let rest: Vec<_> = rest.iter().map(relabel).collect();
    (n * (last_colour + 1) - last) as u64 * block(n, k) + paper_rank(&rest, k)
}

fn paper_unrank(n: usize, k: usize, rank: u64) -> Vec<Entry> {
    if n == 0 {
        return Vec::with_capacity(20);
    }
    let blocks = (rank / block(n, k)) as usize;
    let (last, last_colour) = (n - blocks % n, blocks / n);
    let mut row = paper_unrank(n - 1, k, rank % block(n, k));
    for (value, colour) in &mut row {
        *value = 1 + (*value + last - 1) % n;
        *colour = (*colour + last_colour + usize::from(*value > last)) % k;
    }
    row.push((last, last_colour));
    row
}
