//! Rows with repeats, and r of n.

use std::hint::black_box;
use std::iter::repeat_n;

use itertools::Itertools;
use permutohedron::LexicalPermutation;
use touton::listing::Listing;
use touton::multiset::{Arrangements, Combinations, CoolLex, FlipOrder, Multiset};

use super::consumers::{checksum, opaque};
use super::elements;
use crate::Contest;

pub fn contests() -> Vec<Contest> {
    let mut contests = Vec::new();
    for counts in [&[4, 4, 4, 4][..], &[12, 12], &[2, 2, 2, 2, 2, 2, 1]] {
        let reading = || repeats(counts, "checksum", checksum);
        contests.push(repeats(counts, "black_box", opaque).checked_by(reading()));
        contests.push(filled(counts));
    }
    contests.push(repeats(&[4, 4, 4, 4], "checksum", checksum));
    contests.push(combinations(opaque).checked_by(combinations(checksum)));
    contests.push(arrangements(opaque).checked_by(arrangements(checksum)));
    contests
}

fn contest(name: String, listing: &impl Listing) -> Contest {
    Contest::new(name, listing.count().to_u64().unwrap(), "row")
}

fn sum_rows(listing: impl Listing, consume: impl Fn(&[u8]) -> u64) -> impl Fn() -> u64 {
    move || black_box(&listing).span().rows().unwrap().fold(0, |sum, row| sum + consume(row))
}

fn by_permutohedron(counts: &[usize], consume: impl Fn(&[u8]) -> u64) -> u64 {
    let items = (0..).zip(black_box(counts)).flat_map(|(value, &count)| repeat_n(value, count));
    let mut row: Vec<u8> = items.collect();
    let mut sum = consume(&row);
    while row.next_permutation() {
        sum += consume(&row);
    }
    sum
}

fn repeats(
    counts: &'static [usize],
    consumer: &str,
    consume: impl Fn(&[u8]) -> u64 + Copy + 'static,
) -> Contest {
    let lex = Multiset::new(counts).unwrap();
    contest(format!("multiset rows, {}, {consumer}", counts.iter().join(",")), &lex)
        .ours("lex", sum_rows(lex, consume))
        .ours("cool-lex", sum_rows(CoolLex::new(counts).unwrap(), consume))
        // A new listing for each run, so that finding its paths is timed too.
        .ours("flip", move || sum_rows(FlipOrder::new(counts).unwrap(), consume)())
        .rival("permutohedron lexical", move || by_permutohedron(counts, consume))
}

/// The rival only steps, and copies no row to a buffer.
fn filled(counts: &'static [usize]) -> Contest {
    fn count_filled(listing: impl Listing) -> impl FnMut() -> u64 {
        let mut buffer = vec![0; 256 << 10];
        move || {
            let mut rows = black_box(&listing).span().rows().unwrap();
            let fills =
                std::iter::repeat_with(|| rows.fill(black_box(&mut buffer)).unwrap() as u64);
            fills.take_while(|&rows| rows > 0).sum()
        }
    }
    let lex = Multiset::new(counts).unwrap();
    contest(format!("multiset fill, {}", counts.iter().join(",")), &lex)
        .ours("lex", count_filled(lex))
        .ours("cool-lex", count_filled(CoolLex::new(counts).unwrap()))
        .ours("flip", move || count_filled(FlipOrder::new(counts).unwrap())())
        .rival("permutohedron lexical", move || by_permutohedron(counts, opaque))
}

fn combinations(consume: impl Fn(&[u8]) -> u64 + Copy + 'static) -> Contest {
    let listing = Combinations::new(49, 6).unwrap();
    let peer = move || elements::<u8>(49).into_iter().combinations(6).map(|it| consume(&it)).sum();
    contest("choices, 6 of 49 combinations, black_box".into(), &listing)
        .ours("rows", sum_rows(listing, consume))
        .rival("itertools", peer)
}

fn arrangements(consume: impl Fn(&[u8]) -> u64 + Copy + 'static) -> Contest {
    let listing = Arrangements::new(20, 6).unwrap();
    let peer = move || elements::<u8>(20).into_iter().permutations(6).map(|it| consume(&it)).sum();
    contest("choices, 6 of 20 arrangements, black_box".into(), &listing)
        .ours("rows", sum_rows(listing, consume))
        .rival("itertools", peer)
}
