//! Byte rows and owned permutations.

use std::hint::black_box;

use itertools::Itertools;
use permutohedron::{Heap, LexicalPermutation, heap_recursive};
use touton::pancake::paper::FlipSequence;
use touton::prelude::*;

use super::consumers::{checksum, opaque};
use super::{elements, factorial};
use crate::{Contest, for_plain_orders};

const N: usize = 11;

pub fn contests() -> Vec<Contest> {
    let reading = || plain("rows, n=11, checksum", checksum);
    let twisted = || Twisted::new(9).unwrap().span();
    let read_perm = |perm: Perm| checksum(&perm.to_row().unwrap());
    vec![
        plain("rows, n=11, black_box", opaque)
            .beside("itertools", || by_itertools(opaque))
            .checked_by(reading().beside("itertools", || by_itertools(checksum))),
        reading(),
        coloured(9, 2, opaque)
            .ours("twisted", sum_rows(twisted(), opaque))
            .checked_by(coloured(9, 2, checksum).ours("twisted", sum_rows(twisted(), checksum))),
        coloured(8, 3, opaque).checked_by(coloured(8, 3, checksum)),
        owned(|perm| opaque(&[perm]), opaque).checked_by(owned(read_perm, checksum)),
        long_rows(),
        parallel(),
    ]
}

fn by_itertools(consume: impl Fn(&[u8]) -> u64) -> u64 {
    elements::<u8>(N).into_iter().permutations(N).map(|row| consume(&row)).sum()
}

fn owned(
    consume_perm: impl Fn(Perm) -> u64 + Copy + 'static,
    consume: impl Fn(&[u8]) -> u64 + Copy + 'static,
) -> Contest {
    let (min_flip, lex) = (MinFlip::new(N).unwrap(), Lex::new(N).unwrap());
    Contest::new("iter, n=11, black_box", factorial(N), "row")
        .ours("min-flip", move || black_box(min_flip).iter().map(consume_perm).sum())
        .ours("lex", move || black_box(lex).iter().map(consume_perm).sum())
        .ours("min-flip, in a for loop", move || {
            let mut sum = 0;
            for perm in black_box(min_flip).iter() {
                sum += consume_perm(perm);
            }
            sum
        })
        .rival("itertools", move || by_itertools(consume))
}

pub fn sum_rows(span: Span<impl Order>, consume: impl Fn(&[u8]) -> u64) -> impl Fn() -> u64 {
    move || black_box(&span).rows().unwrap().fold(0, |sum, row| sum + consume(row))
}

fn plain(name: &str, consume: impl Fn(&[u8]) -> u64 + Copy + 'static) -> Contest {
    let mut contest = Contest::new(name, factorial(N), "row");
    for_plain_orders!(N, |name, order| {
        contest = contest.ours(name, sum_rows(order.span(), consume))
    });
    contest
        .rival("permutohedron Heap", move || {
            let (mut row, mut sum) = (elements(N), 0);
            let mut heap = Heap::new(&mut row);
            while let Some(row) = heap.next_permutation() {
                sum += consume(row);
            }
            sum
        })
        .rival("permutohedron heap_recursive", move || {
            let mut sum = 0;
            heap_recursive(&mut elements(N), |row| sum += consume(row));
            sum
        })
        .rival("permutohedron lexical", move || lexical(N, u64::MAX, consume))
        .rival("permutator", move || {
            let mut sum = 0;
            permutator::heap_permutation(&mut elements(N), |row| sum += consume(row));
            sum
        })
}

fn lexical(n: usize, rows: u64, consume: impl Fn(&[u8]) -> u64) -> u64 {
    let mut row = elements(n);
    let mut sum = consume(&row);
    for _ in 1..rows {
        if !row.next_permutation() {
            break;
        }
        sum += consume(&row);
    }
    sum
}

fn coloured(n: usize, k: usize, consume: impl Fn(&[u8]) -> u64 + Copy + 'static) -> Contest {
    let rows = factorial(n) * (k as u64).pow(n as u32);
    Contest::new(format!("rows, n={n}, k={k}, black_box"), rows, "row")
        .ours("min-flip", sum_rows(MinFlip::coloured(n, k).unwrap().span(), consume))
        .rival("permutohedron, then each colouring", move || {
            let (step, top, mut sum) = (n as u8, black_box((k - 1) * n) as u8, 0);
            heap_recursive(&mut elements::<u8>(n), |row| {
                // Nested loops over the colours, as an odometer that ends where it began.
                'colourings: loop {
                    sum += consume(row);
                    for byte in row.iter_mut() {
                        if *byte < top {
                            *byte += step;
                            continue 'colourings;
                        }
                        *byte -= top;
                    }
                    break;
                }
            });
            sum
        })
}

fn long_rows() -> Contest {
    const ROWS: u64 = 100_000_000;
    let min_flip = || MinFlip::new(24).unwrap().span().take(ROWS);
    let lex = || Lex::new(24).unwrap().span().take(ROWS);
    // The two orders start with different rows, so each is checked against a peer of its own.
    let check = |name| Contest::new(name, ROWS, "row");
    Contest::new("rows, 10^8 of n=24, black_box", ROWS, "row")
        .ours("min-flip", sum_rows(min_flip(), opaque))
        .ours("lex", sum_rows(lex(), opaque))
        .rival("permutohedron lexical", || lexical(24, ROWS, opaque))
        .checked_by(
            check("10^8 rows of lex")
                .ours("lex", sum_rows(lex(), checksum))
                .rival("permutohedron lexical", || lexical(24, ROWS, checksum)),
        )
        .checked_by(
            check("10^8 rows of min-flip")
                .ours("min-flip", sum_rows(min_flip(), checksum))
                .rival("the papers' flips", || checksum_by_flips(24, ROWS)),
        )
}

fn checksum_by_flips(n: usize, rows: u64) -> u64 {
    let mut row = elements::<u8>(n);
    let mut sum = checksum(&row);
    for flip in FlipSequence::new(n, 1).unwrap().take(rows as usize - 1) {
        row[..flip.len()].reverse();
        sum += checksum(&row);
    }
    sum
}

fn parallel() -> Contest {
    let span = MinFlip::new(13).unwrap().span();
    let rises = |row: &[u8]| u64::from(row[0] < row[row.len() - 1]);
    // A checksum of all six billion rows would take longer than the contest.
    let check = on_threads(span.take(100_000_000_u32), checksum);
    on_threads(span, rises).checked_by(check)
}

fn on_threads(
    span: Span<MinFlip>,
    consume: impl Fn(&[u8]) -> u64 + Copy + Send + Sync + 'static,
) -> Contest {
    let name = format!("fold, n=13, {} threads", rayon::current_num_threads());
    Contest::new(name, span.len().to_u64().unwrap(), "row")
        .rival("one thread", sum_rows(span.clone(), consume))
        .ours("par_fold", move || {
            span.par_fold(|| 0, |sum, row| sum + consume(row), |a, b| a + b).unwrap()
        })
}
