//! The four ways to walk, and every shortcut of each, against the rows that a span should have.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use touton::kernel::Kernel;
use touton::prelude::*;

use crate::naive::{self, Row};

/// `pace` sets the buffer's size, and how far walks go before they stop, skip or panic.
pub fn check<O: Order>(span: &Span<O>, rows: &[Perm], pace: usize) {
    assert_eq!((span.len(), span.is_empty()), (rows.len().into(), rows.is_empty()));
    let entries: Vec<_> = rows.iter().map(naive::row).collect();
    let moves: Vec<_> = span.moves().collect();
    assert_eq!(moves.len(), rows.len().saturating_sub(1));
    for (pair, &step) in entries.windows(2).zip(&moves) {
        assert_eq!(naive::after(&pair[0], step.into(), span.order().k()), pair[1]);
    }
    check_iterator(span.iter(), rows, pace);
    check_iterator(span.moves(), &moves, pace);
    check_permute(span, &entries, &moves, pace);
    match span.order().first().to_row() {
        Ok(_) => check_rows(span, rows, pace),
        Err(too_wide) => assert_eq!(span.rows().err(), Some(too_wide.into())),
    }
}

fn check_iterator<T: PartialEq + std::fmt::Debug + Clone>(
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

fn check_permute<O: Order>(span: &Span<O>, rows: &[Row], moves: &[O::Move], pace: usize) {
    let k = span.order().k();
    let home: Row = (0..span.order().n()).map(|index| (index, 0)).collect();
    let mut items = home.clone();
    let turn = |item: &mut (usize, usize), by: usize| {
        assert!((1..k).contains(&by));
        item.1 = (item.1 + by) % k;
    };
    let see = |seen: &mut usize, row: &[_], step| {
        assert_eq!((row, step), (&rows[*seen][..], seen.checked_sub(1).map(|at| moves[at])));
        *seen += 1;
    };

    let mut seen = 0;
    span.permute_with(&mut items, turn).unwrap().for_each(|row, step| see(&mut seen, row, step));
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
        span.permute_with(&mut items, turn).unwrap().for_each(|_, _| {
            seen.next().unwrap_or_else(|| resume_unwind(Box::new(())));
        });
    }));
    assert_eq!((panicked.is_err(), items), (rows.len() > pace, home));
}

fn check_rows<O: Order>(span: &Span<O>, rows: &[Perm], pace: usize) {
    let n = span.order().n();
    let entries = rows.iter().flat_map(|row| row.entries());
    let bytes: Vec<_> = entries.map(|(index, colour)| (colour * n + index) as u8).collect();
    let push = |(count, mut all): (usize, Vec<u8>), row: &[u8]| {
        assert_eq!(row.len(), n);
        all.extend(row);
        (count + 1, all)
    };
    for (name, kernel) in Kernel::all() {
        let Some(kernel) = kernel else { continue };
        let mut walk = span.columns(n, kernel).unwrap();
        let mut seen = walk.clone().fold((0, Vec::new()), push);
        assert!(seen == (rows.len(), bytes.clone()), "{name} pushes the wrong rows of {span:?}");

        let mut begun = walk.clone();
        let first = begun.next_row().into_iter().fold((0, Vec::new()), push);
        assert!(begun.fold(first, push) == seen, "{name} folds the wrong rest of {span:?}");

        // Filling a buffer that is not aligned, pulling and pushing, in turn.
        let mut buffer = vec![0xEE; 1 + n + pace * 3];
        seen = (0, Vec::new());
        loop {
            let filled = walk.fill(&mut buffer[1..]).unwrap();
            assert_eq!(filled, ((buffer.len() - 1) / n.max(1)).min(rows.len() - seen.0));
            seen.0 += filled;
            seen.1.extend(&buffer[1..][..filled * n]);
            assert!(buffer[1 + filled * n..].iter().all(|&byte| byte == 0xEE), "wrote too much");
            buffer.fill(0xEE);
            let Some(row) = walk.next_row() else { break };
            seen = push(seen, row);
            let _ = walk.try_for_each(|row| {
                seen = push(std::mem::take(&mut seen), row);
                if seen.0.is_multiple_of(7) {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
        }
        assert!(seen == (rows.len(), bytes.clone()), "{name} fills the wrong rows of {span:?}");
    }
}
