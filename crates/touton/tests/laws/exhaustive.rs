//! The laws on every row of a small listing.

use itertools::Itertools;
use touton::prelude::*;

use crate::boxed_order::BoxedOrder;
use crate::naive;
use crate::{listing, walks};

pub fn check(order: &BoxedOrder, naive: &naive::Listing) {
    let (n, k, count) = (order.n(), naive.k, naive.rows.len());
    let rows: Vec<_> = order.iter().collect();
    assert!(
        rows.iter().map(naive::row).eq(naive.rows.iter().cloned()),
        "{order:?} is not as defined"
    );
    assert!(rows.iter().all_unique());
    assert_eq!(count, (1..=n).map(|len| naive.sides * len).product::<usize>(), "incomplete");
    assert_eq!((order.count(), order.k()), (count.into(), k));
    assert_eq!([order.first(), order.last()], [rows[0].clone(), rows[count - 1].clone()]);

    assert_eq!(order.closing_move().is_some(), naive.cyclic && count > 1);
    let moves: Vec<Move> = order.moves().chain(order.closing_move()).collect();
    assert_eq!(moves.len(), count - usize::from(order.closing_move().is_none()));
    for (rank, &step) in moves.iter().enumerate() {
        let row = &naive.rows[rank];
        assert!((naive.legal)(row).contains(&step), "{step} is not legal in {order:?}");
        assert_eq!(naive::after(row, step, k), naive.rows[(rank + 1) % count]);
    }

    for (rank, row) in rows.iter().enumerate() {
        let next = (naive.cyclic || rank + 1 < count).then(|| rows[(rank + 1) % count].clone());
        let prev = (naive.cyclic || rank > 0).then(|| rows[(rank + count - 1) % count].clone());
        assert_eq!((order.next(row), order.prev(row)), (Ok(next), Ok(prev)));
    }

    listing::check_whole(order, &rows, walks::check);
}
