//! Kinds of fault that users have reported in other libraries, and the limits. The rest of those
//! kinds (lost rows, batches that do not join) are laws of the other modules.

use touton::prelude::*;
use touton::{MAX_N, PermError};

pub fn check<O: Order>(make: impl Fn(usize) -> Result<O, OrderError>) {
    assert!(matches!(make(MAX_N + 1), Err(OrderError::Perm(PermError::TooLong { .. }))));
    for n in [0, 1, 3, 20, 21, 34, 35, 100] {
        bad_arguments_are_errors(&make(n).unwrap());
    }
    for n in [21, 100, 500] {
        huge_listings_are_exact_and_seek(&make(n).unwrap());
    }
    let largest = make(MAX_N).unwrap();
    assert_eq!(largest.iter().nth(30), largest.unrank(30_u8).ok());
}

fn bad_arguments_are_errors(order: &impl Order) {
    let (n, k, count, span) = (order.n(), order.k(), order.count(), order.span());
    for rank in [count.clone(), &count + u64::MAX, &count * &count * u128::MAX] {
        let refusal = order.unrank(&rank).unwrap_err();
        assert!(refusal.to_string().len() < 150, "{refusal}");
        assert_eq!(
            refusal,
            OrderError::RankOutOfRange { rank: rank.clone(), count: count.clone() }
        );
        assert!(span.range(..=&rank).is_err() && span.range(&rank + 1_u8..).is_err());
        assert_eq!(span.skip(&rank).iter().next(), None);
        assert_eq!(span.take(&rank).len(), count);
    }
    assert!(span.range(&count..&Rank::ZERO).is_err() && span.skip(1_u8).range(0_u8..).is_err());
    assert!(span.shard(0, 0).is_err() && span.shard(3, 3).is_err());
    assert_eq!(span.shard(usize::MAX - 1, usize::MAX).unwrap().end(), count);

    for wrong in [Perm::identity(n + 1, k).unwrap(), Perm::identity(n, k + 1).unwrap()] {
        assert!(order.rank(&wrong).is_err() && order.starting_at(&wrong).is_err());
        assert!(order.next(&wrong).is_err() && order.prev(&wrong).is_err());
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

fn huge_listings_are_exact_and_seek(order: &impl Order) {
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
