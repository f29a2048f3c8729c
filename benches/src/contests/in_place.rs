//! A user's own slice, arranged in place.

use std::hint::black_box;

use permutohedron::Heap;
use touton::prelude::*;

use super::consumers::{checksum, opaque};
use super::{elements, factorial};
use crate::{Contest, for_plain_orders};

pub fn contests() -> Vec<Contest> {
    let reading = || permute("permute, n=11, u32, checksum", checksum);
    vec![
        permute("permute, n=11, u32, black_box", opaque).checked_by(reading()),
        reading(),
        path_lengths(),
    ]
}

fn permute(name: &str, consume: impl Fn(&[u32]) -> u64 + Copy + 'static) -> Contest {
    let mut contest = Contest::new(name, factorial(11), "row");
    for_plain_orders!(11, |name, order| {
        contest = contest.ours(name, move || {
            let (mut items, mut sum) = (elements::<u32>(11), 0);
            order.permute(&mut items).unwrap().for_each(|row, _| sum += consume(row));
            sum
        })
    });
    contest.rival("permutohedron Heap", move || sum_by_heap(11, consume))
}

fn sum_by_heap<T: From<u8>>(n: usize, consume: impl Fn(&[T]) -> u64) -> u64 {
    let (mut items, mut sum) = (elements(n), 0);
    let mut heap = Heap::new(&mut items);
    while let Some(row) = heap.next_permutation() {
        sum += consume(row);
    }
    sum
}

/// The sum of the squares of the lengths of all paths.
fn path_lengths() -> Contest {
    const CITIES: usize = 12;
    let mut random = fastrand::Rng::with_seed(1);
    let places: [(u32, u32); 16] = std::array::from_fn(|_| (random.u32(..100), random.u32(..100)));
    let table = places.map(|a| places.map(|b| u64::from(a.0.abs_diff(b.0) + a.1.abs_diff(b.1))));
    // The masks spare both entrants a bounds check.
    let distance = move |a: usize, b: usize| table[a & 15][b & 15];
    let length =
        move |path: &[usize]| path.windows(2).map(|leg| distance(leg[0], leg[1])).sum::<u64>();
    Contest::new("length of every 12-city path", factorial(CITIES), "row")
        .ours("min-flip, O(1) updates", move || {
            let mut cities = elements(CITIES);
            let (mut current, mut sum) = (length(&cities), 0);
            let order = MinFlip::new(black_box(CITIES)).unwrap();
            order.permute(&mut cities).unwrap().for_each(|path, flip| {
                if let Some(len) = flip.map(Flip::len).filter(|&len| len < path.len()) {
                    current += distance(path[len - 1], path[len]);
                    current -= distance(path[0], path[len]);
                }
                sum += current * current;
            });
            sum
        })
        .rival("permutohedron Heap, recomputing", move || {
            sum_by_heap(CITIES, |path| length(path).pow(2))
        })
}
