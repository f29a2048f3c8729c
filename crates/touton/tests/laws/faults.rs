//! Kinds of fault that users have reported in other libraries, and the limits. The rest of those
//! kinds (lost rows, batches that do not join) are laws of the other modules.

use touton::listing::Listing;
use touton::prelude::*;
use touton::{MAX_N, PermError};

use crate::boxed::boxed;
use crate::boxed_order::{BoxedOrder, Make};

pub fn check(make: Make) {
    assert!(matches!(make(MAX_N + 1), Err(OrderError::Perm(PermError::TooLong { .. }))));
    for n in [0, 1, 3, 20, 21, 34, 35, 100] {
        bad_arguments_are_errors(&make(n).unwrap());
    }
    for n in [21, 100, 500] {
        huge_listings_are_exact_and_seek(&make(n).unwrap());
    }
}

pub fn check_largest(make: Make) {
    let largest = make(MAX_N).unwrap();
    assert_eq!(largest.iter().nth(30), largest.unrank(30_u8).ok());
}

pub fn bad_ranks_are_errors(listing: &impl Listing) {
    check_boxed_ranks(&boxed(listing));
}

/// Each refusal names the number at fault, and what it may be.
fn check_boxed_ranks(listing: &impl Listing) {
    let (count, span) = (listing.count(), listing.span());
    let outside = |bound: Rank, least: &Rank| {
        Some(OrderError::BoundOutOfRange { bound, least: least.clone(), most: count.clone() })
    };
    let mut row = vec![0_usize; listing.width()];
    for rank in [count.clone(), &count + u64::MAX, (&count + 1_u8) * &count * u128::MAX] {
        let refusal = OrderError::RankOutOfRange { rank: rank.clone(), count: count.clone() };
        assert!(refusal.to_string().len() < 150, "{refusal}");
        assert_eq!(listing.unrank(&rank), Err(refusal.clone()));
        assert_eq!(listing.unrank_many(&[&rank], &mut row), Err(refusal));
        assert_eq!(span.range(..=&rank).err(), outside(&rank + 1_u8, &Rank::ZERO));
        assert_eq!(span.range(&rank + 1_u8..).err(), outside(&rank + 1_u8, &Rank::ZERO));
        assert_eq!(span.skip(&rank).iter().next(), None);
        assert_eq!(span.skip(&rank).sample(1).err(), Some(OrderError::NothingToSample));
        assert_eq!(span.take(&rank).len(), count);
    }
    if count > Rank::ZERO {
        assert_eq!(span.range(&count..&Rank::ZERO).err(), outside(Rank::ZERO, &count));
        assert_eq!(span.skip(1_u8).range(0_u8..).err(), outside(Rank::ZERO, &1_u8.into()));
    }
    for shards in [0, 3] {
        let refusal = OrderError::ShardOutOfRange { index: shards, shards };
        assert_eq!(span.shard(shards, shards).err(), Some(refusal));
    }
    assert_eq!(span.shard(usize::MAX - 1, usize::MAX).unwrap().end(), count);

    let (expected, values) = (listing.width(), listing.value_count());
    let too_long = OrderError::WrongLength { argument: "rows", len: expected + 1, expected };
    assert_eq!(listing.unrank_many(&[0_u8], &mut vec![0_u32; expected + 1]), Err(too_long.clone()));
    assert_eq!(listing.rank_many(&vec![0_u32; expected + 1], &mut [Rank::ZERO]), Err(too_long));
    if values > 256 {
        let refusal = OrderError::TooManyValues { values, most: 256 };
        assert_eq!(listing.unrank_many(&[0_u8], &mut vec![0_u8; expected]), Err(refusal.clone()));
        assert_eq!(span.sample(1).unwrap().fill(&mut vec![0_u8; expected]), Err(refusal));
    }
}

fn bad_arguments_are_errors(order: &BoxedOrder) {
    bad_ranks_are_errors(order);
    let (n, k) = (order.n(), order.k());
    for wrong in [Perm::identity(n + 1, k).unwrap(), Perm::identity(n, k + 1).unwrap()] {
        let (rank, start) = (order.rank(&wrong).err(), order.starting_at(&wrong).err());
        for refusal in [rank, start, order.next(&wrong).err(), order.prev(&wrong).err()] {
            let Some(OrderError::Perm(PermError::WrongSize { found, expected, .. })) = refusal
            else {
                panic!("{refusal:?}");
            };
            assert_eq!((found, expected), ((wrong.n(), wrong.k()), (n, k)));
        }
    }
    if n >= 2 {
        let refusal = order.rank_many(&vec![1_u8; n], &mut [Rank::ZERO]);
        assert!(matches!(refusal, Err(OrderError::Perm(PermError::Repeated { index: 1, .. }))));
    }
    let wrong_length = OrderError::WrongLength { argument: "items", len: n + 1, expected: n };
    assert_eq!(order.permute_with(&mut vec![(); n + 1], |_, _| {}).err(), Some(wrong_length));
    assert_eq!(
        order.permute(&mut vec![(); n]).err(),
        (k > 1).then_some(OrderError::NeedsTurn { k })
    );
    if let (Ok(mut rows), Some(len)) = (order.rows(), n.checked_sub(1)) {
        assert_eq!(rows.fill(&mut vec![0; len]), Err(OrderError::BufferTooShort { len, row: n }));
        assert_eq!(rows.next_row(), order.first().to_row().ok().as_deref());
    }
}

fn huge_listings_are_exact_and_seek(order: &BoxedOrder) {
    let last_rank = order.count().checked_sub(1_u8).unwrap();
    assert_eq!(order.unrank(0_u8), Ok(order.first()));
    assert_eq!(order.unrank(1_u8).ok(), order.iter().nth(1));
    assert_eq!(order.unrank(&last_rank), Ok(order.last()));
    assert_eq!(order.rank(&order.last()), Ok(last_rank));
    assert_eq!(order.iter().last(), Some(order.last()));
    assert_eq!(order.iter().size_hint(), (usize::MAX, None));
    assert_eq!(order.moves().count(), usize::MAX);

    let (mut rows, leap) = (order.iter(), usize::MAX / 2);
    assert_eq!(rows.nth(leap), order.unrank(leap).ok());
    assert_eq!(rows.nth(leap), order.unrank(usize::MAX).ok());
    assert_eq!(order.moves().nth(leap), order.span().skip(leap).moves().next());
}
