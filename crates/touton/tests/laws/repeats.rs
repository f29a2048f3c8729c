//! The listings with repeats or choices, put to the laws of every listing and to their own.

use std::borrow::Borrow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use itertools::Itertools;
use touton::listing::{Listing, Row, RowError};
use touton::multiset::{
    Arrangements, Combinations, CoolLex, Generator, InPlace, LexGenerator, Multiset, MultisetError,
    Permute, Shifts, UniversalCycle,
};
use touton::prelude::*;

use crate::{allocation, faults, listing, naive};

/// What the laws must be told about one of these listings.
pub trait Stepping: Listing<Row = Row> {
    fn is_cyclic(&self) -> bool {
        false
    }

    /// The laws that are this listing's own.
    fn check_own(_span: &Span<Self>, _rows: &[Row], _pace: usize) {}
}

macro_rules! stepping {
    ($($name:ident: $cyclic:literal $(, $own:ident)?;)*) => {$(
        impl Stepping for $name {
            fn is_cyclic(&self) -> bool {
                $cyclic
            }

            $(fn check_own(span: &Span<Self>, rows: &[Row], pace: usize) {
                $own(span, rows, pace);
            })?
        }
    )*};
}

stepping! {
    Multiset: false, check_permute;
    CoolLex: true, check_shifts;
    Arrangements: false;
    Combinations: false;
}

fn check_span<L: Stepping>(span: &Span<L>, rows: &[Row], pace: usize) {
    listing::check_span(span, rows, pace);
    L::check_own(span, rows, pace);
}

pub fn check_small<L: Stepping>(listing: &L, defined: Vec<Vec<usize>>) {
    let rows: Vec<_> = defined.iter().map(|row| Row::from(&row[..])).collect();
    assert!(listing.span().iter().eq(rows.iter().cloned()), "{listing:?} is not as defined");
    let count = rows.len();
    for (rank, row) in rows.iter().enumerate() {
        let prev =
            (listing.is_cyclic() || rank > 0).then(|| rows[(rank + count - 1) % count].clone());
        let next =
            (listing.is_cyclic() || rank + 1 < count).then(|| rows[(rank + 1) % count].clone());
        assert_eq!([listing.prev(row), listing.next(row)], [Ok(prev), Ok(next)]);
    }
    listing::check_whole(listing, &rows, L::check_own);
    faults::bad_ranks_are_errors(listing);
}

/// Spans at the start, inside and at the end, where the definition's successor is the reference.
pub fn check_large<L: Stepping>(
    listing: &L,
    count: Rank,
    successor: impl Fn(&[usize]) -> Vec<usize>,
) {
    let len = if listing.width() <= 64 { 10_000 } else { 200 };
    check_spans_of(listing, count, len, successor);
    allocation::check_listing(listing);
}

/// The same, for spans of this length, and without the law on allocation.
pub fn check_spans_of<L: Stepping>(
    listing: &L,
    count: Rank,
    len: usize,
    successor: impl Fn(&[usize]) -> Vec<usize>,
) {
    assert_eq!(listing.count(), count);
    let seventh = count.checked_div_rem(7_u8).unwrap().0;
    let starts = [Rank::ZERO, &seventh * 3_u8, &seventh * 5_u8, count.checked_sub(len).unwrap()];
    for (start, pace) in starts.into_iter().zip([5, 777, 64, 1500]) {
        let span = listing.span().skip(&start).take(len);
        let first = listing.unrank(&start).unwrap();
        let mut rows = vec![first];
        while span.len() > rows.len().into() {
            rows.push(Row::from(&successor(&rows[rows.len() - 1])[..]));
        }
        for (offset, row) in rows.iter().enumerate().step_by(len / 7) {
            assert_eq!(listing.rank(row), Ok(&start + offset), "{listing:?}");
        }
        check_span(&span, &rows, pace);
    }
    faults::bad_ranks_are_errors(listing);
}

pub fn check_permute<L: InPlace>(span: &Span<L>, rows: &[Row], pace: usize) {
    // Each item is its value, and a serial number that tells the copies apart.
    let values = span.order().unrank(0_u8).unwrap().iter().copied().sorted();
    let home: Vec<(usize, usize)> = values.zip(0..).collect();
    let mut items = home.clone();
    let mut walk = Permute::new(span, &mut items).unwrap();
    let mut before: Option<Vec<_>> = None;
    for expected in rows {
        let (row, step) = walk.next_row().unwrap();
        assert!(row.iter().map(|item| &item.0).eq(expected.iter()), "{span:?}");
        assert_eq!(step.is_some(), before.is_some());
        if let (Some(before), Some(step)) = (&before, step) {
            let plain = before.iter().map(|&(_, serial)| (serial, 0)).collect();
            let moved = naive::after(&plain, step.into(), 1);
            assert!(moved.iter().map(|item| item.0).eq(row.iter().map(|item| item.1)));
        }
        before = Some(row.to_vec());
    }
    assert!(walk.next_row().is_none());
    walk.keep();
    assert_eq!(&items, before.as_ref().unwrap_or(&home));

    let (mut items, mut seen) = (home.clone(), 0..pace);
    let panicked = catch_unwind(AssertUnwindSafe(|| {
        Permute::new(span, &mut items).unwrap().for_each(|_, _| {
            seen.next().unwrap_or_else(|| resume_unwind(Box::new(())));
        });
    }));
    assert_eq!((panicked.is_err(), items), (rows.len() > pace, home));
}

fn check_shifts(span: &Span<CoolLex>, rows: &[Row], pace: usize) {
    check_permute(span, rows, pace);
    let defined = rows.iter().rev().skip(1).rev().map(|row| naive::cool_lex_shift(row));
    assert!(Shifts::new(span).map(|shift| shift.len()).eq(defined));
    listing::check_moves_into(span, Shifts::new(span).map(Move::from));
}

/// The generator on the linked list, the closing move and the universal cycle of one multiset.
pub fn check_cool_lex_extras(counts: &[usize]) {
    let (order, rows) = (CoolLex::new(counts).unwrap(), naive::cool_lex(counts));
    let items: Vec<_> = rows[0].iter().rev().copied().collect();
    let mut generator = Generator::new(&order, items.clone()).unwrap();
    let mut shifts = [None].into_iter().chain(order.moves().map(Some));
    for row in &rows {
        let (list, shift) = generator.next_row().unwrap();
        assert!(list.iter().eq(row) && Some(shift) == shifts.next(), "{counts:?}");
    }
    assert!(generator.next_row().is_none() && generator.next_row().is_none());

    let mut closed = rows[rows.len() - 1].clone();
    assert_eq!(order.closing_move().is_some(), rows.len() > 1);
    order.closing_move().inspect(|&shift| Move::from(shift).apply_to(&mut closed).unwrap());
    assert_eq!(closed, rows[0]);

    let Ok(cycle) = UniversalCycle::new(counts) else { return assert!(items.len() < 2) };
    let symbols: Vec<_> = cycle.symbols().collect();
    let window = |start| symbols.iter().cycle().skip(start).take(cycle.window()).copied().collect();
    let windows: Vec<Vec<_>> = (0..symbols.len()).map(window).sorted().collect();
    assert!(windows.iter().eq(naive::multiset(counts).iter().map(|row| &row[..cycle.window()])));
}

/// The counts of the 255 multisets of 1 to 8 entries, in every order: each is a set of cuts.
pub fn multisets_of_up_to_eight_entries() -> Vec<Vec<usize>> {
    let of_size = |n: usize| {
        let bounds = (1..n).powerset().map(move |cuts| [vec![0], cuts, vec![n]].concat());
        bounds.map(|bounds| bounds.windows(2).map(|pair| pair[1] - pair[0]).collect())
    };
    let multisets = (1..=8).flat_map(of_size).collect_vec();
    assert_eq!(multisets.len(), 255);
    multisets
}

#[test]
fn the_lex_generator_lists_every_multiset_in_order() {
    for counts in
        multisets_of_up_to_eight_entries().into_iter().chain(crate::SMALL_COUNTS.map(Vec::from))
    {
        let rows = naive::multiset(&counts);
        let mut generator =
            LexGenerator::new(&Multiset::new(&counts).unwrap(), rows[0].clone()).unwrap();
        assert!(rows.iter().all(|row| generator.next_row().unwrap().iter().eq(row)), "{counts:?}");
        assert!(generator.next_row().is_none() && generator.next_row().is_none());
        assert!(generator.into_list().iter().eq(&rows[rows.len() - 1]));
    }
    assert!(LexGenerator::new(&Multiset::new(&[2, 1]).unwrap(), [0; 2]).is_err());
}

#[test]
fn the_universal_cycle_of_distinct_items_has_the_fewest_short_rotations() {
    for n in 2..=8 {
        let symbols = UniversalCycle::new(&vec![1; n]).unwrap().symbols().collect_vec();
        let row_at = |start: usize| {
            let window = (start..start + n - 1).map(|at| symbols[at % symbols.len()]).collect_vec();
            [window.clone(), (0..n).filter(|symbol| !window.contains(symbol)).collect()].concat()
        };
        let rows = (0..symbols.len()).map(row_at).collect_vec();
        assert!(rows.iter().all_unique() && Rank::from(rows.len()) == naive::factorial(n));
        let rotations_of = |len: usize| {
            let is_rotation = |(row, next): &(&Vec<usize>, &Vec<usize>)| {
                **next == [&row[1..len], &row[..1], &row[len..]].concat()
            };
            rows.iter().circular_tuple_windows().filter(is_rotation).count()
        };
        let (full, short) = (rotations_of(n), rotations_of(n - 1));
        assert!(full + short == rows.len() && full > short);
        assert_eq!(Rotation::new(n).unwrap().fewest_short_rotations(), short.into());
    }
}

#[test]
fn a_wrong_row_is_an_error_that_says_why() {
    let fault = |result: Result<Rank, OrderError>| match result {
        Err(OrderError::NotARow(fault)) => fault,
        other => panic!("{other:?}"),
    };
    let (lex, cool) = (Multiset::new(&[2, 0, 1]).unwrap(), CoolLex::new(&[2, 0, 1]).unwrap());
    for (row, expected) in [
        (&[0, 0][..], RowError::WrongLength { len: 2, width: 3 }),
        (&[0, 0, usize::MAX], RowError::OutOfRange { index: usize::MAX, values: 3 }),
        (&[0, 2, 2], RowError::TooOften { index: 2, count: 1 }),
        (&[0, 1, 2], RowError::TooOften { index: 1, count: 0 }),
    ] {
        assert!(!expected.to_string().is_empty());
        assert_eq!([fault(lex.rank(row)), fault(cool.rank(row))], [expected.clone(), expected]);
    }
    let (ordered, rising) = (Arrangements::new(4, 2).unwrap(), Combinations::new(4, 2).unwrap());
    assert_eq!(fault(ordered.rank(&[1, 1])), RowError::TooOften { index: 1, count: 1 });
    assert_eq!(fault(ordered.rank(&[1, 4])), RowError::OutOfRange { index: 4, values: 4 });
    assert_eq!(fault(rising.rank(&[2, 1])), RowError::NotRising { position: 1 });
    let wrong_length = OrderError::WrongLength { argument: "items", len: 2, expected: 3 };
    assert_eq!(lex.permute(&mut [0; 2]).err(), Some(wrong_length.clone()));
    assert_eq!(Generator::new(&cool, [0; 2]).unwrap_err().to_string(), wrong_length.to_string());
}

#[test]
fn a_large_cool_lex_rank_of_thousands_of_items_is_one_before_that_of_the_next_row() {
    for counts in [vec![1; 3000], vec![1500, 0, 1000, 500], [vec![1; 300], vec![2]].concat()] {
        let order = CoolLex::new(&counts).unwrap();
        let row = order.span().sample(1).unwrap().next().unwrap();
        let rank = order.rank(&row).unwrap();
        assert_eq!(*order.unrank(rank + 1_u8).unwrap(), naive::cool_lex_successor(&row));
    }
}

/// Keeping a long number for each value would take over 100 MiB here.
#[test]
fn a_cool_lex_rank_among_thousands_of_values_keeps_to_its_memory() {
    let order = CoolLex::new(&[vec![1; 12_000], vec![2]].concat()).unwrap();
    let last_rank = order.count().checked_sub(1_u8).unwrap();
    let last = order.prev(&order.unrank(0_u8).unwrap()).unwrap().unwrap();
    let used = allocation_counter::measure(|| {
        assert!(
            order.unrank(&last_rank).unwrap() == last && order.rank(&last).unwrap() == last_rank
        );
    });
    assert!(used.bytes_max < 66 << 20, "{} bytes", used.bytes_max);
}

#[test]
fn the_largest_sizes_start_at_once_and_one_more_is_refused() {
    use MultisetError::{TooManyItems, TooManyValues};
    let most = 65_535;
    assert!(matches!(Multiset::new(&vec![0; most + 1]), Err(TooManyValues { .. })));
    assert!(matches!(CoolLex::new(&[most, 1]), Err(TooManyItems { .. })));
    assert!(matches!(Multiset::new(&[usize::MAX, 1]), Err(TooManyItems { .. })));
    assert!(matches!(Arrangements::new(most + 1, 1), Err(TooManyValues { .. })));
    assert!(matches!(Combinations::new(1, most + 1), Err(TooManyItems { .. })));

    fn small_ranks_agree_with_walking(listing: impl Listing) {
        let row = listing.span().iter().nth(30).unwrap();
        assert_eq!(listing.unrank(30_u8).as_ref(), Ok(&row));
        assert_eq!(listing.rank(row.borrow()), Ok(30_u8.into()));
    }
    small_ranks_agree_with_walking(Multiset::new(&vec![1; most]).unwrap());
    small_ranks_agree_with_walking(CoolLex::new(&vec![1; most]).unwrap());
    small_ranks_agree_with_walking(CoolLex::new(&[30_000, 35_535]).unwrap());
    small_ranks_agree_with_walking(Arrangements::new(most, most / 2).unwrap());
    small_ranks_agree_with_walking(Combinations::new(most, 500).unwrap());
}
