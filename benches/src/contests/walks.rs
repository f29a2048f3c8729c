//! Batches, walking backwards, and sampling.

use std::hint::black_box;

use touton::Rows;
use touton::listing::Batch;
use touton::prelude::*;

use super::consumers::{checksum, opaque};
use super::factorial;
use crate::Contest;

pub fn contests() -> Vec<Contest> {
    vec![inversions(), backwards(opaque).checked_by(backwards(checksum)), sample(12), sample(200)]
}

fn rows_of_eleven() -> Rows<Lex> {
    Lex::new(black_box(11)).unwrap().rows().unwrap()
}

/// How many rows have exactly 27 inversions.
fn inversions() -> Contest {
    Contest::new("batches, inversions, n=11", factorial(11), "row")
        .ours("for_each_batch", || {
            let mut found = 0;
            rows_of_eleven().for_each_batch(|batch| {
                let mut counts = [0_u8; Batch::MAX_LEN];
                for right in 1..batch.width() {
                    for left in 0..right {
                        let pairs = batch.column(left).iter().zip(batch.column(right));
                        for (count, (left, right)) in counts.iter_mut().zip(pairs) {
                            *count += u8::from(left > right);
                        }
                    }
                }
                let matches: u16 = counts.iter().map(|&count| u16::from(count == 27)).sum();
                found += u64::from(matches);
            });
            found
        })
        .rival("rows and a closure", || {
            rows_of_eleven().fold(0, |found, row| {
                let mut count = 0_u8;
                for (right, entry) in row.iter().enumerate() {
                    for left in &row[..right] {
                        count += u8::from(left > entry);
                    }
                }
                found + u64::from(count == 27)
            })
        })
}

fn backwards(consume: impl Fn(&[u8]) -> u64 + Copy + 'static) -> Contest {
    let sum = move |rows: Rows<Lex>| rows.fold(0, |sum, row| sum + consume(row));
    Contest::new("backwards, n=11, black_box", factorial(11), "row")
        .ours("rev", move || sum(rows_of_eleven().rev()))
        .rival("forwards", move || sum(rows_of_eleven()))
}

/// The draws differ, so the entrants agree only on the sum of all their entries.
fn sample(n: usize) -> Contest {
    let draws = 2_000_000 / n;
    let total = |rows: &[u8]| rows.iter().map(|&entry| u64::from(entry)).sum();
    let mut ours = vec![0_u8; draws * n];
    let mut theirs = ours.clone();
    Contest::new(format!("sample, n={n}"), draws as u64, "row")
        .ours("fill", move || {
            Lex::new(n).unwrap().span().sample(1).unwrap().fill(&mut ours).unwrap();
            total(&ours)
        })
        .rival("fastrand's shuffle", move || {
            let mut random = fastrand::Rng::with_seed(1);
            let mut deck: Vec<u8> = (0..n as u8).collect();
            for row in theirs.chunks_exact_mut(n) {
                random.shuffle(&mut deck);
                row.copy_from_slice(&deck);
            }
            total(&theirs)
        })
}
