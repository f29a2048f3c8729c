//! No walk allocates after its set-up.

use std::hint::black_box;

use touton::listing::Listing;
use touton::prelude::*;

use crate::boxed_order::Make;

#[track_caller]
fn assert_no_allocation(work: impl FnOnce()) {
    assert_eq!(allocation_counter::measure(work).count_total, 0);
}

pub fn check(make: Make) {
    assert_eq!(allocation_counter::measure(|| drop(black_box(Box::new(1)))).count_total, 1);
    for n in [2, 10, 16, 17, 20, 40, 100] {
        let order = make(n).unwrap();
        let span = order.span().skip(1_u8).take(20_000_u32);
        order.0.check_permute_allocates_nothing(&span);
        let moves = span.moves();
        assert_no_allocation(|| moves.for_each(|step| _ = black_box(step)));
        check_listing(&order);
        if n <= 16 && order.count().to_u128().is_some() {
            assert_no_allocation(|| _ = black_box(order.rank(&order.unrank(1_u8).unwrap())));
        }
    }
}

pub fn check_permute(span: &Span<impl Order>) {
    let mut items = vec![0; span.order().n()];
    let walk = span.permute_with(&mut items, |item, by| *item += by).unwrap();
    assert_no_allocation(|| walk.for_each(|row, _| _ = black_box(row)));
}

pub fn check_listing(listing: &impl Listing) {
    check_boxed(&crate::boxed::boxed(listing));
}

fn check_boxed(listing: &impl Listing) {
    let span = listing.span().skip(1_u8).take(20_000_u32);
    if let Ok(mut rows) = span.rows() {
        assert_no_allocation(|| {
            black_box(rows.fill(&mut [0; 5000]).unwrap());
            rows.for_each(|row| _ = black_box(row));
        });
    }
    if listing.count().to_u128().is_none() {
        return;
    }
    if listing.width() <= 16 {
        let mut rows = span.iter();
        assert_no_allocation(|| {
            black_box(rows.nth(9000));
            rows.for_each(|row| _ = black_box(row));
        });
    }
    // Ranks in bulk allocate their scratch space, which is the same for any number of rows.
    let allocations = |rows: usize| {
        let mut ranks = vec![listing.count().checked_sub(1_u8).unwrap(); rows];
        let mut entries = vec![0_u32; rows * listing.width()];
        let round_trip = || {
            listing.unrank_many(&ranks, &mut entries).unwrap();
            listing.rank_many(&entries, &mut ranks).unwrap();
        };
        allocation_counter::measure(round_trip).count_total
    };
    assert_eq!(allocations(50), allocations(1), "{listing:?}");
}
