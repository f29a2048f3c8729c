//! Byte rows and owned permutations.

use std::hint::black_box;

use itertools::Itertools;
use permutohedron::{Heap, LexicalPermutation, heap_recursive};
use touton::prelude::*;

use super::consumers::{checksum, opaque};
use super::{elements, factorial};
use crate::{Contest, Role, for_plain_orders};

const N: usize = 11;

pub fn contests() -> Vec<Contest> {
    let by_itertools =
        || elements::<u8>(N).into_iter().permutations(N).map(|row| opaque(&row)).sum();
    let (min_flip, lex) = (MinFlip::new(N).unwrap(), Lex::new(N).unwrap());
    vec![
        plain("rows, n=11, black_box", 3.0, opaque).with(
            "itertools",
            Role::Beside(Some(40.0)),
            by_itertools,
        ),
        plain("rows, n=11, checksum", 1.8, checksum),
        coloured(9, 2).ours("twisted", 2.0, sum_rows(Twisted::new(9).unwrap().span(), opaque)),
        coloured(8, 3),
        Contest::new("iter, n=11, black_box", factorial(N), "row")
            .ours("min-flip", 3.0, move || black_box(min_flip).iter().map(|it| opaque(&[it])).sum())
            .ours("lex", 3.0, move || black_box(lex).iter().map(|it| opaque(&[it])).sum())
            .ours("min-flip, in a for loop", 3.0, move || {
                let mut rows = 0;
                for perm in black_box(min_flip).iter() {
                    rows += opaque(&[perm]);
                }
                rows
            })
            .rival("itertools", by_itertools),
        long_rows(),
        parallel(),
    ]
}

fn sum_rows(span: Span<impl Order>, consume: impl Fn(&[u8]) -> u64) -> impl Fn() -> u64 {
    move || black_box(&span).rows().unwrap().fold(0, |sum, row| sum + consume(row))
}

fn plain(name: &str, target: f64, consume: impl Fn(&[u8]) -> u64 + Copy + 'static) -> Contest {
    let mut contest = Contest::new(name, factorial(N), "row");
    for_plain_orders!(N, |name, order| {
        contest = contest.ours(name, target, sum_rows(order.span(), consume))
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

fn coloured(n: usize, k: usize) -> Contest {
    let rows = factorial(n) * (k as u64).pow(n as u32);
    Contest::new(format!("rows, n={n}, k={k}, black_box"), rows, "row")
        .ours("min-flip", 2.0, sum_rows(MinFlip::coloured(n, k).unwrap().span(), opaque))
        .rival("permutohedron, then each colouring", move || {
            let (step, top, mut sum) = (n as u8, black_box((k - 1) * n) as u8, 0);
            heap_recursive(&mut elements::<u8>(n), |row| {
                // Nested loops over the colours, as an odometer that ends where it began.
                'colourings: loop {
                    sum += opaque(row);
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
    Contest::new("rows, 10^8 of n=24, black_box", ROWS, "row")
        .ours("min-flip", 2.0, sum_rows(MinFlip::new(24).unwrap().span().take(ROWS), opaque))
        .ours("lex", 2.0, sum_rows(Lex::new(24).unwrap().span().take(ROWS), opaque))
        .rival("permutohedron lexical", || lexical(24, ROWS, opaque))
}

fn parallel() -> Contest {
    let span = MinFlip::new(13).unwrap().span();
    let rises = |row: &[u8]| u64::from(row[0] < row[row.len() - 1]);
    Contest::new(
        format!("fold, n=13, {} threads", rayon::current_num_threads()),
        factorial(13),
        "row",
    )
    .rival("one thread", sum_rows(span.clone(), rises))
    .ours("par_fold", 1.8, move || {
        span.par_fold(|| 0, |sum, row| sum + rises(row), |a, b| a + b).unwrap()
    })
}
