//! Filling a buffer, against the speed of the memory itself.

use std::hint::black_box;

use touton::UniversalCycle;
use touton::prelude::*;

use crate::{Contest, for_plain_orders};

const BUFFER: usize = 256 << 10;
const FILLS: u64 = 1500;

pub fn contests() -> Vec<Contest> {
    let mut contest = Contest::new("fill 256 KiB, n=12", FILLS, "fill");
    for_plain_orders!(12, |name, order| {
        let target = if ["min-flip", "lex", "rotation"].contains(&name) { 0.75 } else { 0.45 };
        contest = contest.ours(name, target, fill_rows(order))
    });
    let cycle = UniversalCycle::new(12).unwrap();
    vec![
        contest
            .ours(
                "universal cycle",
                0.75,
                filling(move || {
                    let mut bytes = cycle.bytes().unwrap();
                    move |buffer: &mut [u8]| bytes.fill(buffer).unwrap()
                }),
            )
            .ours("twisted", 0.45, fill_rows(Twisted::new(12).unwrap()))
            .ours("max-flip, k=2", 0.45, fill_rows(MaxFlip::coloured(12, 2).unwrap()))
            .ours("min-flip, k=2", 0.45, fill_rows(MinFlip::coloured(12, 2).unwrap()))
            .ours("min-flip, k=3", 0.45, fill_rows(MinFlip::coloured(12, 3).unwrap()))
            .rival(
                "memset",
                filling(|| {
                    |buffer: &mut [u8]| {
                        buffer.fill(black_box(7));
                        buffer.len()
                    }
                }),
            ),
    ]
}

fn fill_rows(order: impl Order) -> impl FnMut() -> u64 {
    filling(move || {
        let (mut rows, n) = (order.rows().unwrap(), order.n());
        move |buffer: &mut [u8]| rows.fill(buffer).unwrap() * n
    })
}

/// Counts the fills that come within one row of the buffer's end.
fn filling<F: FnMut(&mut [u8]) -> usize>(start: impl Fn() -> F) -> impl FnMut() -> u64 {
    let mut buffer = vec![0; BUFFER];
    move || {
        let mut fill = start();
        (0..FILLS).filter(|_| fill(black_box(&mut buffer)) + 12 > BUFFER).count() as u64
    }
}
