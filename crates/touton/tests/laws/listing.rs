//! The laws of every listing: whatever is built on the `Listing` trait, against the rows that a span
//! should have.

use std::borrow::Borrow;
use std::fmt::Debug;
use std::ops::ControlFlow;

use touton::kernel::Kernel;
use touton::listing::Way;
use touton::listing::{Batch, Listing, Row};
use touton::prelude::*;
use touton::{PermError, Rows};

use crate::boxed::boxed;

/// An owned row, as the numbers that a byte row would hold.
pub trait Numbers {
    fn numbers(&self) -> Vec<usize>;
}

impl Numbers for Perm {
    fn numbers(&self) -> Vec<usize> {
        self.entries().map(|(index, colour)| colour * self.n() + index).collect()
    }
}

impl Numbers for Row {
    fn numbers(&self) -> Vec<usize> {
        self.to_vec()
    }
}

/// Ranks, spans and shards, given every row. `check_own` has the listing's own laws for a span.
pub fn check_whole<L: Listing<Row: Numbers>>(
    listing: &L,
    rows: &[L::Row],
    check_own: fn(&Span<L>, &[L::Row], usize),
) {
    check_boxed_whole(&boxed(listing), rows, &|span, rows, pace| {
        check_boxed_span(span, rows, pace);
        check_own(&span.with_listing(listing.clone()), rows, pace);
    });
}

type SpanCheck<'a, L> = &'a dyn Fn(&Span<L>, &[<L as Listing>::Row], usize);

fn check_boxed_whole<L: Listing<Row: Numbers>>(
    listing: &L,
    rows: &[L::Row],
    check_span: SpanCheck<L>,
) {
    let count = rows.len();
    assert_eq!(listing.count(), count.into());
    for (rank, row) in rows.iter().enumerate() {
        assert_eq!(listing.unrank(rank).as_ref(), Ok(row), "{listing:?}");
        assert_eq!(listing.rank(row.borrow()), Ok(rank.into()), "{listing:?}");
    }

    let span = listing.span();
    check_span(&span, rows, 1000);
    for start in (0..=count).step_by(if count <= 200 { 1 } else { count / 7 + 1 }) {
        let end = count.min(start + start * 7 % 13_001);
        check_span(&span.range(start..).unwrap(), &rows[start..], start + 1);
        check_span(&span.range(start..end).unwrap(), &rows[start..end], 64 + start % 50);
    }
    for shards in [1, 2, 7, count.min(60) + 3] {
        let shard = |index| span.shard(index, shards).unwrap();
        assert!((0..shards).all(|index| shard(index).start() == (index * count / shards).into()));
        assert!((0..shards).flat_map(shard).eq(rows.iter().cloned()));
    }
    let (front, back) = span.split();
    assert_eq!((front.len(), back.len()), ((count / 2).into(), count.div_ceil(2).into()));
    assert!(front.iter().chain(&back).eq(rows.iter().cloned()));
    if (1..=200).contains(&count) {
        check_sample(&span, rows);
        check_sample(&span.skip(count / 3), &rows[count / 3..]);
    }
}

/// `pace` sets the buffer's size, and how far walks go before they stop or skip.
pub fn check_span<L: Listing<Row: Numbers>>(span: &Span<L>, rows: &[L::Row], pace: usize) {
    check_boxed_span(&span.with_listing(boxed(span.order())), rows, pace);
}

fn check_boxed_span<L: Listing<Row: Numbers>>(span: &Span<L>, rows: &[L::Row], pace: usize) {
    assert_eq!((span.len(), span.is_empty()), (rows.len().into(), rows.is_empty()));
    check_iterator(span.iter(), rows, pace);
    check_both_ends(span.iter(), rows, pace);

    let numbers: Vec<usize> = rows.iter().flat_map(Numbers::numbers).collect();
    check_ranks_in_bulk(span, &numbers, rows.len().min(20));
    check_steps(span.order(), &rows[..rows.len().min(20)]);
    let (width, values) = (span.order().width(), span.order().value_count());
    if values > 256 {
        let refusal = span.rows().unwrap_err();
        let is_too_wide = matches!(refusal, OrderError::Perm(PermError::RowTooWide { .. }));
        assert!(is_too_wide || refusal == OrderError::TooManyValues { values, most: 256 });
        return;
    }
    let bytes = numbers.iter().map(|&entry| entry as u8).collect();
    let expected = Seen { rows: rows.len(), bytes, width };
    for (name, kernel) in Kernel::all() {
        let Some(kernel) = kernel else { continue };
        let walk = span.columns(width, kernel).unwrap();
        let name = format!("{name} on {span:?}");
        check_bytes(walk.clone(), &expected, pace, &name);
        check_batches(walk.clone(), &expected, |row| span.start() + row, &name);
        if kernel == Kernel::best() {
            check_backwards(walk, span, &expected, pace, &name);
        }
    }
}

pub fn check_iterator<T: PartialEq + Debug + Clone>(
    fresh: impl Iterator<Item = T> + Clone,
    expected: &[T],
    pace: usize,
) {
    assert!(fresh.clone().eq(expected.iter().cloned()));
    let (mut ours, mut plain) = (fresh, expected.iter().cloned());
    for skipped in [0, 1, pace, 0, 2, pace * 5, 0, expected.len() / 3, 0, usize::MAX, 0] {
        assert_eq!(ours.size_hint(), plain.size_hint());
        assert_eq!(ours.clone().count(), plain.len());
        assert_eq!(ours.clone().last(), plain.clone().next_back());
        assert!(ours.clone().take(30).eq(plain.clone().take(30)));
        assert_eq!(ours.nth(skipped), plain.nth(skipped));
    }
}

fn check_both_ends<T: PartialEq + Debug + Clone>(
    mut ours: impl DoubleEndedIterator<Item = T> + Clone,
    expected: &[T],
    pace: usize,
) {
    assert!(ours.clone().rev().take(3000).eq(expected.iter().rev().take(3000).cloned()));
    // The two ends take turns until they meet, and then neither has more.
    let mut plain = expected.iter().cloned();
    for skipped in [0, 1, 0, pace, 0, 70, expected.len() / 4, 0, 2] {
        assert_eq!(ours.nth_back(skipped), plain.nth_back(skipped));
        assert_eq!(ours.size_hint(), plain.size_hint());
        assert_eq!(ours.nth(skipped / 2), plain.nth(skipped / 2));
    }
    let nearly_all = plain.len().saturating_sub(6);
    assert_eq!(ours.nth(nearly_all), plain.nth(nearly_all));
    for _ in 0..4 {
        assert_eq!((ours.next_back(), ours.next()), (plain.next_back(), plain.next()));
    }
}

fn check_ranks_in_bulk<L: Listing>(span: &Span<L>, numbers: &[usize], rows: usize) {
    let numbers = &numbers[..rows * span.order().width()];
    let ranks: Vec<_> = (0..rows).map(|row| span.start() + row).collect();
    let mut entries = vec![0_u32; numbers.len()];
    span.order().unrank_many(&ranks, &mut entries).unwrap();
    assert!(entries.iter().map(|&entry| entry as usize).eq(numbers.iter().copied()));
    let mut found = vec![Rank::ZERO; rows];
    span.order().rank_many(&entries, &mut found).unwrap();
    assert_eq!(found, ranks);
}

fn check_steps<L: Listing<Row: Numbers>>(listing: &L, rows: &[L::Row]) {
    let mut converter = listing.cursor();
    for pair in rows.windows(2) {
        let mut entries = pair[0].numbers();
        assert_eq!(converter.step(&mut entries, Way::Forwards), Ok(true));
        assert_eq!(entries, pair[1].numbers(), "{listing:?}");
        assert_eq!(converter.step(&mut entries, Way::Backwards), Ok(true));
        assert_eq!(entries, pair[0].numbers(), "{listing:?}");
    }
}

/// A row alone tells the move that a walk makes into it.
pub fn check_moves_into<L: Listing>(span: &Span<L>, moves: impl Iterator<Item = Move>) {
    let (mut converter, mut entries) = (span.order().cursor(), vec![0; span.order().width()]);
    let mut move_into = |rank: Rank| {
        converter.unrank(&rank, &mut entries).unwrap();
        converter.move_into()
    };
    assert_eq!(move_into(Rank::ZERO), None);
    for (offset, step) in (1_u8..20).zip(moves) {
        assert_eq!(move_into(span.start() + offset), Some(step), "{span:?}");
    }
}

/// Byte rows, end to end.
#[derive(Clone, PartialEq)]
struct Seen {
    rows: usize,
    width: usize,
    bytes: Vec<u8>,
}

impl Seen {
    fn none_like(other: &Self) -> Self {
        Self { rows: 0, width: other.width, bytes: Vec::new() }
    }

    fn push(&mut self, row: &[u8]) {
        assert_eq!(row.len(), self.width);
        self.bytes.extend(row);
        self.rows += 1;
    }

    fn and(mut self, row: &[u8]) -> Self {
        self.push(row);
        self
    }

    fn row(&self, index: usize) -> &[u8] {
        &self.bytes[index * self.width..][..self.width]
    }

    fn reversed(&self) -> Self {
        (0..self.rows).rfold(Self::none_like(self), |seen, index| seen.and(self.row(index)))
    }

    /// Adds the rows of a batch. It is not inlined, so that it is built once for all kernels.
    #[inline(never)]
    fn push_batch(&mut self, batch: Batch<'_>) {
        assert!((1..=Batch::MAX_LEN).contains(&batch.len()) && batch.width() == self.width);
        let start = self.bytes.len();
        self.bytes.resize(start + batch.len() * self.width, 0);
        for position in 0..self.width {
            assert_eq!(batch.column(position).len(), batch.len());
            for (row, &entry) in batch.column(position).iter().enumerate() {
                self.bytes[start + row * self.width + position] = entry;
            }
        }
        self.rows += batch.len();
    }
}

fn check_bytes<L: Listing>(mut walk: Rows<L>, expected: &Seen, pace: usize, name: &str) {
    let none = || Seen::none_like(expected);
    assert!(walk.clone().fold(none(), Seen::and) == *expected, "{name} pushes the wrong rows");

    let mut begun = walk.clone();
    let first = begun.next_row().into_iter().fold(none(), Seen::and);
    assert!(begun.fold(first, Seen::and) == *expected, "{name} folds the wrong rest");

    // Filling a buffer that is not aligned, pulling and pushing, in turn.
    let (width, mut seen) = (expected.width, none());
    let mut buffer = vec![0xEE; 1 + width + pace * 3];
    loop {
        let filled = walk.fill(&mut buffer[1..]).unwrap();
        assert_eq!(filled, ((buffer.len() - 1) / width.max(1)).min(expected.rows - seen.rows));
        seen.rows += filled;
        seen.bytes.extend(&buffer[1..][..filled * width]);
        assert!(buffer[1 + filled * width..].iter().all(|&byte| byte == 0xEE), "wrote too much");
        buffer.fill(0xEE);
        let Some(row) = walk.next_row() else { break };
        seen.push(row);
        let _ = walk.try_for_each(|row| {
            seen.push(row);
            if seen.rows % 7 == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
    }
    assert!(seen == *expected, "{name} fills the wrong rows");
}

/// A row, a batch and a stop, another row, and then the rest in batches.
fn check_batches<L: Listing>(
    mut walk: Rows<L>,
    expected: &Seen,
    rank_of_row: impl Fn(usize) -> Rank,
    name: &str,
) {
    let mut seen = Seen::none_like(expected);
    for stops in [true, false] {
        walk.next_row().into_iter().for_each(|row| seen.push(row));
        let had_more = seen.rows < expected.rows;
        let visit: &mut dyn FnMut(Batch<'_>) -> Result<(), ()> = &mut |batch| {
            assert_eq!(batch.first_rank(), rank_of_row(seen.rows));
            seen.push_batch(batch);
            if stops { Err(()) } else { Ok(()) }
        };
        assert_eq!(walk.try_for_each_batch(visit).is_err(), stops && had_more);
    }
    assert!(seen == *expected && walk.next_row().is_none(), "{name} has the wrong batches");
}

fn check_backwards<L: Listing>(
    mut walk: Rows<L>,
    span: &Span<L>,
    expected: &Seen,
    pace: usize,
    name: &str,
) {
    let (name, reversed) = (format!("backwards, {name}"), expected.reversed());
    check_bytes(walk.clone().rev(), &reversed, pace, &name);
    let rank_of_row = |row: usize| span.end().checked_sub(row + 1).unwrap();
    check_batches(walk.clone().rev(), &reversed, rank_of_row, &name);

    // Turning round leaves out the rows already given, at either end.
    walk.next_row();
    let mut walk = walk.rev();
    walk.next_row();
    let mut middle = walk.rev();
    for index in (1..expected.rows.saturating_sub(1)).take(5) {
        assert_eq!(middle.next_row(), Some(expected.row(index)), "{name}");
    }
    assert_eq!(middle.next_row().is_some(), expected.rows > 7, "{name}");
}

/// Pearson's test, with a bound that a uniform sample passes all but once in a million times.
fn check_sample<L: Listing<Row: Numbers>>(span: &Span<L>, rows: &[L::Row]) {
    const EACH: usize = 100;
    let draws: Vec<_> = span.sample(7).unwrap().take(EACH * rows.len()).collect();
    let mut counts = std::collections::HashMap::new();
    draws.iter().for_each(|draw| *counts.entry(draw).or_insert(0_usize) += 1);
    assert_eq!(counts.len(), rows.len(), "{span:?}");
    let squares: usize = rows.iter().map(|row| counts[row].abs_diff(EACH).pow(2)).sum();
    let freedom = (rows.len() - 1) as f64;
    assert!((squares / EACH) as f64 <= freedom + 5.0 * (2.0 * freedom).sqrt() + 20.0, "{span:?}");

    assert_eq!(span.sample(7).unwrap().nth(57).as_ref(), Some(&draws[57]));
    let mut entries = vec![0_usize; span.order().width()];
    assert_eq!(span.sample(7).unwrap().starting_at(33).fill(&mut entries), Ok(1));
    assert_eq!(entries, draws[33].numbers());
    // Rows in bulk are drawn many at a time.
    let mut entries = vec![0_usize; 70 * span.order().width()];
    span.sample(7).unwrap().starting_at(5).fill(&mut entries).unwrap();
    assert_eq!(entries, draws[5..75].iter().flat_map(|draw| draw.numbers()).collect::<Vec<_>>());
    let differs = span.sample(8).unwrap().take(draws.len()).ne(draws);
    assert_eq!(differs, rows.len() > 1);
}
