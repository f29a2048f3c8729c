//! Filling a buffer, against the speed of the memory itself.

use std::hint::black_box;

use touton::UniversalCycle;
use touton::prelude::*;

use crate::{Contest, for_plain_orders};

const BUFFER: usize = 256 << 10;
const FILLS: u64 = 1500;

pub fn contests() -> Vec<Contest> {
    let mut contest = Contest::new("fill 256 KiB, n=12", FILLS, "fill");
    for_plain_orders!(12, |name, order| contest = with_order(contest, name, order));
    contest = with_cycle(contest);
    contest = with_order(contest, "twisted", Twisted::new(12).unwrap());
    contest = with_order(contest, "max-flip, k=2", MaxFlip::coloured(12, 2).unwrap());
    contest = with_order(contest, "min-flip, k=2", MinFlip::coloured(12, 2).unwrap());
    contest = with_order(contest, "min-flip, k=3", MinFlip::coloured(12, 3).unwrap());
    let memset = |buffer: &mut [u8]| {
        buffer.fill(black_box(7));
        buffer.len()
    };
    vec![contest.rival("memset", filling(move || memset))]
}

fn with_order(contest: Contest, name: &str, order: impl Order) -> Contest {
    let walked = order.clone();
    let bytes = move || walked.iter().flat_map(|row| row.to_row().unwrap());
    let start = move || {
        let (mut rows, n) = (order.rows().unwrap(), order.n());
        move |buffer: &mut [u8]| rows.fill(buffer).unwrap() * n
    };
    contest.ours(name, filling(start.clone())).checked_by(check(name, start, bytes))
}

fn with_cycle(contest: Contest) -> Contest {
    let (name, cycle) = ("universal cycle", UniversalCycle::new(12).unwrap());
    let bytes = move || cycle.symbols().map(|symbol| symbol as u8);
    let start = move || {
        let mut bytes = cycle.bytes().unwrap();
        move |buffer: &mut [u8]| bytes.fill(buffer).unwrap()
    };
    contest.ours(name, filling(start)).checked_by(check(name, start, bytes))
}

/// Memset writes no rows, so the first fills are compared with the same bytes made one at a time.
fn check<F: FnMut(&mut [u8]) -> usize, I: Iterator<Item = u8>>(
    name: &str,
    start: impl Fn() -> F + 'static,
    bytes: impl Fn() -> I + 'static,
) -> Contest {
    const CHECKED: usize = 20 * BUFFER;
    let mix = |digest: u64, byte: u8| digest.wrapping_mul(31).wrapping_add(byte.into());
    Contest::new(format!("the bytes of {name}"), CHECKED as u64, "byte")
        .ours("fill", move || {
            let (mut fill, mut buffer) = (start(), vec![0; BUFFER]);
            let fills = (0..FILLS).flat_map(|_| {
                let len = fill(&mut buffer);
                buffer[..len].to_vec()
            });
            fills.take(CHECKED).fold(0, mix)
        })
        .rival("one at a time", move || bytes().take(CHECKED).fold(0, mix))
}

/// Counts the fills that come within one row of the buffer's end.
fn filling<F: FnMut(&mut [u8]) -> usize>(start: impl Fn() -> F) -> impl FnMut() -> u64 {
    let mut buffer = vec![0; BUFFER];
    move || {
        let mut fill = start();
        (0..FILLS).filter(|_| fill(black_box(&mut buffer)) + 12 > BUFFER).count() as u64
    }
}
