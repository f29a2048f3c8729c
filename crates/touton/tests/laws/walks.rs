//! The walks that need an order, and every shortcut of each, against the rows that a span should have.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use touton::prelude::*;

use crate::boxed_order::BoxedOrder;
use crate::listing::{self, check_iterator};
use crate::naive::{self, Row};

/// `pace` sets the buffer's size, and how far walks go before they stop, skip or panic.
pub fn check(span: &Span<BoxedOrder>, rows: &[Perm], pace: usize) {
    let entries: Vec<_> = rows.iter().map(naive::row).collect();
    let moves: Vec<_> = span.moves().collect();
    assert_eq!(moves.len(), rows.len().saturating_sub(1));
    for (pair, &step) in entries.windows(2).zip(&moves) {
        assert_eq!(naive::after(&pair[0], step, span.order().k()), pair[1]);
    }
    check_iterator(span.moves(), &moves, pace);
    listing::check_moves_into(span, moves.iter().copied());
    span.order().0.check_permute(span, &entries, &moves, pace);
}

pub fn check_permute<O: Order>(span: &Span<O>, rows: &[Row], moves: &[Move], pace: usize) {
    let k = span.order().k();
    let home: Row = (0..span.order().n()).map(|index| (index, 0)).collect();
    let mut items = home.clone();
    let turn = |item: &mut (usize, usize), by: usize| {
        assert!((1..k).contains(&by));
        item.1 = (item.1 + by) % k;
    };
    // Behind a pointer, it is not copied into every row of the unrolled loops.
    let see: &dyn Fn(&mut usize, &[_], _) = &|seen, row, step: Option<O::Move>| {
        let step = step.map(Into::into);
        assert_eq!((row, step), (&rows[*seen][..], seen.checked_sub(1).map(|at| moves[at])));
        *seen += 1;
    };
    let see = std::hint::black_box(see);
    let walk_all = |items: &mut Row, visit: &mut dyn FnMut(&[_], _)| {
        span.permute_with(items, turn).unwrap().for_each(visit);
    };

    let mut seen = 0;
    walk_all(&mut items, &mut |row, step| see(&mut seen, row, step));
    assert_eq!((seen, &items), (rows.len(), &home));

    // Pushing with early exits, and pulling in between.
    let (mut walk, mut seen) = (span.permute_with(&mut items, turn).unwrap(), 0);
    while let Some((row, step)) = walk.next_row() {
        see(&mut seen, row, step);
        let stop = seen + pace;
        let flow = walk.try_for_each(|row, step| {
            see(&mut seen, row, step);
            if seen == stop { Err(stop) } else { Ok(()) }
        });
        assert_eq!(flow.err(), (stop <= rows.len()).then_some(stop));
    }
    walk.keep();
    assert_eq!((seen, &items), (rows.len(), rows.last().unwrap_or(&home)));

    let (mut items, mut seen) = (home.clone(), 0..pace);
    let panicked = catch_unwind(AssertUnwindSafe(|| {
        walk_all(&mut items, &mut |_, _| {
            seen.next().unwrap_or_else(|| resume_unwind(Box::new(())));
        });
    }));
    assert_eq!((panicked.is_err(), items), (rows.len() > pace, home));
}
