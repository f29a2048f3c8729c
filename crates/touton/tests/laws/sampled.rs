//! The laws on random spans of large listings, where the successor function is the reference.

use proptest::prelude::*;
use touton::author::Rule;
use touton::prelude::*;

use crate::boxed_order::{BoxedOrder, Make};
use crate::{listing, naive, walks};

/// The sizes around which counts pass 64 and 128 bits, and rows change path in the kernel.
pub const SIZES: [usize; 9] = [9, 12, 16, 17, 21, 33, 35, 65, 257];
pub const MORE_SIZES: [usize; 15] = [10, 11, 13, 15, 20, 27, 28, 31, 32, 34, 48, 64, 85, 128, 256];

pub fn check(make: Make, sizes: &[usize]) {
    for &n in sizes {
        let order = make(n).unwrap();
        let longest = if n <= 35 { 12_000 } else { 400_usize };
        let cases = (any::<u64>(), 0..=n, 0..longest, 1..2000_usize);
        let result = crate::seeded(2).run(&cases, |(seed, carried, len, pace)| {
            let seed = seed ^ (n as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            let start = rank_before_a_carry(&order, seed, (carried + n / 3) % (n + 1), len / 2);
            check_span(&order, start, (len + n * 997) % longest, pace);
            Ok(())
        });
        result.unwrap_or_else(|failure| panic!("{order:?}: {failure}"));
        // A fault may show only when one slow digit ticks, which a few random spans would miss. So
        // cross a carry into every level, or into thirty of them in a long row.
        let mut random = crate::seeded(1).new_rng();
        for carried in (1..order.levels()).step_by(order.levels().div_ceil(30)) {
            check_carry(&order, rank_before_a_carry(&order, random.next_u64(), carried, 2));
        }
        if n <= 65 {
            // Long enough for the kernel's full tables, and ending with the listing.
            check_span(&order, order.count().checked_sub(9000_u32).unwrap(), 9000, 777);
        }
    }
}

/// Four rows, by ranks, by moves and by the kernel.
fn check_carry(order: &BoxedOrder, start: Rank) {
    let span = order.span().skip(&start).take(4_u8);
    let rows: Vec<_> = (0..4_u8).map(|offset| order.unrank(&start + offset).unwrap()).collect();
    assert_eq!(order.rank(&rows[2]), Ok(&start + 2_u8));
    for (pair, step) in rows.windows(2).zip(span.moves()) {
        let moved = naive::after(&naive::row(&pair[0]), step, order.k());
        assert_eq!(moved, naive::row(&pair[1]), "{span:?}");
    }
    assert!(span.iter().eq(rows.iter().cloned()), "{span:?}");
    if let Ok(mut bytes) = span.rows() {
        assert!(
            rows.iter().all(|row| bytes.next_row() == row.to_row().ok().as_deref()),
            "{span:?}"
        );
    }
}

/// A random rank, shortly before this many of the fastest digits all carry.
fn rank_before_a_carry(order: &BoxedOrder, seed: u64, carried: usize, before: usize) -> Rank {
    let digit =
        |level: usize| (seed.rotate_left(level as u32 * 7) >> 9) as usize % order.base(level);
    let rank = (0..order.levels()).rfold(Rank::ZERO, |rank, level| {
        rank * order.base(level) + if level < carried { 0 } else { digit(level) }
    });
    rank.checked_sub(before).unwrap_or_default()
}

fn check_span(order: &BoxedOrder, start: Rank, len: usize, pace: usize) {
    let span = order.span().skip(&start).take(len);
    let len = span.len().to_u64().unwrap() as usize;
    let first = order.unrank(&start).unwrap();
    let rows = std::iter::successors(Some(first), |row| order.next(row).unwrap());
    let rows: Vec<_> = rows.take(len).collect();
    for (offset, pair) in rows.windows(2).enumerate().step_by(pace) {
        assert_eq!(order.rank(&pair[0]), Ok(&start + offset));
        assert_eq!(order.unrank(&start + offset).as_ref(), Ok(&pair[0]));
        assert_eq!(order.prev(&pair[1]).unwrap().as_ref(), Some(&pair[0]));
    }
    listing::check_span(&span, &rows, pace);
    walks::check(&span, &rows, pace);
    assert!(order.span().skip(start).iter().take(len).eq(rows));
}
