//! Flip order: the laws of every listing, and that it is a Gray code.

use std::hint::black_box;

use itertools::Itertools;
use touton::listing::{Listing, Row};
use touton::multiset::{FlipOrder, Flips, Multiset, MultisetError};
use touton::prelude::*;

use crate::naive_flip::{self, flipped};
use crate::repeats::{self, Stepping};
use crate::{SMALL_COUNTS, listing, naive};

impl Stepping for FlipOrder {
    /// All are, but those of one row and those of one entry among two or more equal ones.
    fn is_cyclic(&self) -> bool {
        let counts =
            self.counts().iter().copied().filter(|&count| count > 0).sorted().collect_vec();
        !matches!(counts[..], [] | [_] | [1, (2..)])
    }

    fn check_own(span: &Span<Self>, rows: &[Row], pace: usize) {
        repeats::check_permute(span, rows, pace);
        assert_eq!(Flips::new(span).size_hint().1, Some(rows.len().saturating_sub(1)));
        assert_joined(rows.iter(), Flips::new(span));
        listing::check_moves_into(span, Flips::new(span).map(Move::from));
    }
}

#[track_caller]
fn assert_joined<'a>(rows: impl Iterator<Item = &'a Row>, flips: impl Iterator<Item = Flip>) {
    for ((row, next), flip) in rows.tuple_windows().zip_eq(flips) {
        assert_eq!(flipped(row, flip.len()), **next);
    }
}

#[test]
fn obeys_the_laws_on_every_small_row() {
    // The naive definition searches each small block afresh, so the longest listings are left out.
    let fitting = SMALL_COUNTS.into_iter().filter(|counts| counts.iter().sum::<usize>() <= 32);
    let others: [&[usize]; 7] =
        [&[1, 1], &[1, 4], &[31, 1], &[4, 2], &[1, 4, 1], &[3, 14], &[1, 9, 2]];
    for counts in
        fitting.filter(|counts| naive::multinomial(counts) < 6000_u32.into()).chain(others)
    {
        repeats::check_small(&FlipOrder::new(counts).unwrap(), naive_flip::listing(counts));
    }
}

/// There is no local rule for the next row. So the reference is `next`, which goes by way of the rank
/// and shares no state with a walk, and each step is checked to be a flip.
#[test]
fn obeys_the_laws_on_large_samples() {
    let sparse = [vec![0; 300], vec![4, 4, 4]].concat();
    for counts in [vec![4; 4], vec![1; 17], vec![1; 32], vec![16, 16], vec![28, 1, 0, 3], sparse]
        .into_iter()
        .chain([vec![1; 40], vec![43, 6], vec![1, 90, 2]])
    {
        let order = FlipOrder::new(&counts).unwrap();
        let successor = |row: &[usize]| order.next(row).unwrap().unwrap().to_vec();
        let count = naive::multinomial(&counts);
        let len = if order.width() <= 16 { 5000 } else { 700 };
        repeats::check_spans_of(&order, count, len, successor);
    }
}

#[test]
fn allocates_nothing_once_its_paths_are_cached() {
    let order = FlipOrder::new(&[4, 4, 4, 4]).unwrap();
    let span = order.span().skip(1_u8).take(20_000_u32);
    span.rows().unwrap().for_each(|row| _ = black_box(row));
    black_box((span.iter().nth(9000), span.skip(9000_u32).iter().last(), order.iter().last()));
    span.skip(9000_u32).rows().unwrap().for_each(|row| _ = black_box(row));
    crate::allocation::check_listing(&order);
}

#[test]
fn every_multiset_of_up_to_eight_entries_is_listed_by_flips() {
    for counts in repeats::multisets_of_up_to_eight_entries() {
        let order = FlipOrder::new(&counts).unwrap();
        let rows = order.iter().collect_vec();
        assert!(rows.iter().map(|row| &row[..]).sorted().eq(&naive::multiset(&counts)));
        assert_eq!(order.closing_move().is_some(), order.is_cyclic(), "{counts:?}");
        let first_again = rows.first().filter(|_| order.is_cyclic());
        assert_joined(rows.iter().chain(first_again), order.moves().chain(order.closing_move()));
    }
}

#[test]
fn rows_do_not_depend_on_what_is_cached_or_on_threads() {
    let counts = [3, 2, 3, 2];
    let shared = FlipOrder::new(&counts).unwrap();
    let shard =
        |order: &FlipOrder, index| order.span().shard(index, 4).unwrap().iter().rev().collect_vec();
    let shared = &shared;
    std::thread::scope(|scope| {
        let threads = [3, 2, 1, 0].map(|index| (index, scope.spawn(move || shard(shared, index))));
        for (index, thread) in threads {
            assert!(thread.join().unwrap() == shard(&FlipOrder::new(&counts).unwrap(), index));
        }
    });
    assert_eq!(*shared, FlipOrder::new(&counts).unwrap());
}

/// These reach the strands, stored and not, as blocks and as the whole listing.
#[test]
fn long_multisets_are_listed_by_flips_and_ranked() {
    let shapes: [&[usize]; 8] = [
        &[31, 2],
        &[2, 101],
        &[1, 70, 1],
        &[1, 1, 71],
        &[3, 36],
        &[34, 2, 1],
        &[1, 32, 1, 1],
        &[1, 99],
    ];
    for counts in shapes {
        let order = FlipOrder::new(counts).unwrap();
        let rows = order.iter().collect_vec();
        assert!(rows.iter().sorted().cloned().eq(Multiset::new(counts).unwrap().iter()));
        let first_again = rows.first().filter(|_| order.is_cyclic());
        assert_joined(rows.iter().chain(first_again), order.moves().chain(order.closing_move()));
        let mut cursor = order.cursor();
        for (rank, flip) in (1..).zip(order.moves()).step_by(rows.len() / 1000 + 1) {
            assert_eq!(order.unrank(rank).as_ref(), Ok(&rows[rank]));
            assert_eq!(
                (cursor.rank(&rows[rank]), cursor.move_into()),
                (Ok(rank.into()), Some(flip.into()))
            );
            assert!(
                order.span().skip(rank).iter().take(3).eq(rows[rank..].iter().take(3).cloned())
            );
        }
    }
}

#[test]
fn the_longest_rows_are_walked_and_longer_ones_refused() {
    for counts in [vec![65_533, 2], vec![3, 65_532], vec![1; 65_535]] {
        let order = FlipOrder::new(&counts).unwrap();
        let (mut entries, mut rows) = (order.span().entries(), Vec::new());
        (0..50).for_each(|_| rows.extend(entries.next_row().map(Row::from)));
        assert!(rows[0].is_sorted() && rows.iter().all_unique());
        assert_joined(rows.iter(), order.moves().take(49));
    }
    assert!(matches!(FlipOrder::new(&[usize::MAX, 1]), Err(MultisetError::TooManyItems { .. })));
}
