//! Min-flip rank and unrank, against the papers' quadratic method.
//!
//! The peer is written as a careful programmer would for k=1: in place, with no allocation, with a
//! table of factorials, and with no division in its inner loops.

use std::hint::black_box;

use touton::prelude::*;

use super::factorial;
use crate::Contest;

const CALLS: usize = 20_000;

/// The most elements whose ranks fit 64 bits.
const MOST: usize = 20;

/// Values from 1, in the first n places.
type Row = [u8; MOST];

pub fn contests() -> Vec<Contest> {
    [12, 20].into_iter().flat_map(rank_and_unrank).collect()
}

fn rank_and_unrank(n: usize) -> [Contest; 2] {
    let (order, mut random) = (MinFlip::new(n).unwrap(), fastrand::Rng::with_seed(1));
    let factorials: [u64; MOST] = std::array::from_fn(factorial);
    let ranks: Vec<_> = (0..CALLS).map(|_| random.u64(..factorial(n))).collect();
    let perms: Vec<_> = ranks.iter().map(|&rank| order.unrank(rank).unwrap()).collect();
    let rows: Vec<_> = ranks.iter().map(|&rank| paper_unrank(n, rank, &factorials)).collect();
    let mix = |sum: u64, item: u64| sum.rotate_left(5) ^ item;
    let same_ranks = ranks.clone();
    [
        Contest::new(format!("rank, min-flip, n={n}"), CALLS as u64, "call")
            .ours("rank", move || {
                let rank = |perm| black_box(&order).rank(perm).unwrap().to_u64().unwrap();
                perms.iter().map(rank).fold(0, mix)
            })
            .rival("the papers' method", move || {
                rows.iter().map(|&row| paper_rank(black_box(n), row, &factorials)).fold(0, mix)
            }),
        Contest::new(format!("unrank, min-flip, n={n}"), CALLS as u64, "call")
            .ours("unrank", move || {
                let top = |perm: Perm| black_box(&perm).get(0).unwrap().0 as u64 + 1;
                ranks.iter().map(|&rank| top(black_box(&order).unrank(rank).unwrap())).fold(0, mix)
            })
            .rival("the papers' method", move || {
                let top = |row: Row| u64::from(black_box(&row)[0]);
                same_ranks
                    .iter()
                    .map(|&rank| top(paper_unrank(black_box(n), rank, &factorials)))
                    .fold(0, mix)
            }),
    ]
}

/// The last value says which block the row is in. The rest are then relabelled from it.
fn paper_rank(n: usize, mut row: Row, factorials: &[u64; MOST]) -> u64 {
    let mut rank = 0;
    for len in (2..=n).rev() {
        let (last, size) = (row[len - 1], len as u8);
        rank += u64::from(size - last) * factorials[len - 1];
        for value in &mut row[..len - 1] {
            *value = *value + if *value < last { size } else { 0 } - last;
        }
    }
    rank
}

fn paper_unrank(n: usize, mut rank: u64, factorials: &[u64; MOST]) -> Row {
    let mut row = [0; MOST];
    for len in (1..=n).rev() {
        row[len - 1] = len as u8 - (rank / factorials[len - 1]) as u8;
        rank %= factorials[len - 1];
    }
    for len in 2..=n {
        let (last, size) = (row[len - 1], len as u8);
        for value in &mut row[..len - 1] {
            *value = *value + last - if *value + last > size { size } else { 0 };
        }
    }
    row
}
