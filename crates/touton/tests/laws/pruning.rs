//! Pruning, against filtering the whole listing.

use proptest::prelude::*;
use touton::Prunable;
use touton::prelude::*;

use crate::naive::{self, Row};

#[derive(Clone, Copy)]
pub enum End {
    Prefix,
    Suffix,
}

impl End {
    fn of(self, row: &[(usize, usize)], len: usize) -> &[(usize, usize)] {
        match self {
            Self::Prefix => &row[..len],
            Self::Suffix => &row[row.len() - len..],
        }
    }
}

/// The rows that a walk gives when `choose` maps their number so far to a length to prune by.
fn pruned(span: &Span<impl Prunable>, choose: impl Fn(usize) -> Option<usize>) -> Vec<(Row, bool)> {
    let (n, k) = (span.order().n(), span.order().k());
    let home: Row = (0..n).map(|index| (index, 0)).collect();
    let (mut items, mut seen) = (home.clone(), Vec::new());
    let walk = span.permute_with(&mut items, |item, by| item.1 = (item.1 + by) % k).unwrap();
    let visit = |row: &[_], step: Option<_>| {
        seen.push((row.to_vec(), step.is_some()));
        choose(seen.len() - 1)
    };
    walk.for_each_pruning(visit).unwrap();
    assert_eq!(items, home);
    seen
}

pub fn check<O: Prunable>(make: fn(usize) -> Result<O, OrderError>, end: End) {
    let choices = prop::collection::vec(prop::option::weighted(0.3, 0..40_usize), 1..30);
    let cases = (0..=6_usize, 0..300_usize, 0..1500_usize, choices);
    let result = crate::seeded(150).run(&cases, |(n, start, len, choices)| {
        let span = make(n).unwrap().span().skip(start % (1 + n * n * n)).take(len);
        let choose =
            |at: usize| choices[at % choices.len()].map(|len| n - len % (n + 1) * len / 39);
        let mut expected: Vec<(Row, bool)> = Vec::new();
        for row in span.iter().map(|perm| naive::row(&perm)) {
            let last = expected.last().map(|(last, _)| (last, choose(expected.len() - 1)));
            match last {
                Some((last, Some(len))) if end.of(last, len) == end.of(&row, len) => {}
                _ => expected.push((row, matches!(last, Some((_, None))))),
            }
        }
        prop_assert_eq!(pruned(&span, choose), expected);
        Ok(())
    });
    result.unwrap();

    // A block too long to walk, in a listing too long to count in 128 bits.
    let order = make(40).unwrap();
    let blocks = pruned(&order.span(), |_| Some(1));
    assert_eq!(order.count(), make(39).unwrap().count() * blocks.len());
    assert_eq!(pruned(&order.span().shard(1, 4).unwrap(), |_| Some(1)).len(), blocks.len() / 4);

    // Pruning past the end of a span leaves the row given last.
    let mut items = Vec::from_iter(0..40);
    let mut walk = order.span().take(3_u8).permute_with(&mut items, |_, _| {}).unwrap();
    walk.next_row();
    walk.prune(1).unwrap();
    assert!(walk.next_row().is_none());
    walk.keep();
    assert_eq!(items, order.first().to_indices());

    let mut items = [0; 40];
    let mut walk = order.permute_with(&mut items, |_, _| {}).unwrap();
    assert_eq!(walk.prune(41), Err(OrderError::PruneTooLong { len: 41, n: 40 }));
    walk.prune(0).unwrap();
    walk.prune(39).unwrap();
    assert!(walk.next_row().is_none());
}
