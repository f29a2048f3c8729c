//! Ranks in lex order.
//!
//! A row's rank counts, for each place, the rows that agree with it before that place and hold a
//! smaller value there. For `b a b a`:
//!
//! ```text
//! from here on   arrangements   smaller items   rows that start smaller
//! b a b a        6              2               6·2/4 = 3
//!   a b a        3              0               0
//!     b a        2              1               2·1/2 = 1        rank 4
//! ```
//!
//! Both directions leave out the start of the row that still agrees with the first row, so a small
//! rank is quick however long the row is.

use super::Count;

/// The rank of a row among the arrangements of its own items. `counts` is scratch space, with a
/// place for each value.
pub(crate) fn rank<C: Count>(row: &[u16], counts: &mut [usize]) -> C {
    counts.fill(0);
    let mut rank = C::default();
    let mut arrangements = C::from(1);
    for (len, &value) in (1..).zip(row[unchanged_start(row)..].iter().rev()) {
        let value = usize::from(value);
        counts[value] += 1;
        // `arrangements` is still that of the entries after this one.
        let smaller: usize = counts[..value].iter().sum();
        rank += &arrangements.scaled(smaller, counts[value]);
        arrangements = arrangements.scaled(len, counts[value]);
    }
    rank
}

/// The number of entries at the start that nothing after them is smaller than.
fn unchanged_start(row: &[u16]) -> usize {
    let mut least_after = u16::MAX;
    let mut start = row.len();
    for (position, &value) in row.iter().enumerate().rev() {
        if value > least_after {
            start = position;
        }
        least_after = least_after.min(value);
    }
    start
}

/// Turns a sorted row into the one that has this rank, which must be in range. `counts` is scratch
/// space, with a place for each value.
pub(crate) fn unrank<C: Count>(mut rank: C, row: &mut [u16], counts: &mut [usize]) {
    debug_assert!(row.is_sorted());
    // Only the shortest end of the row that has more arrangements than the rank will change.
    counts.fill(0);
    let mut arrangements = C::from(1);
    let mut start = row.len();
    while arrangements <= rank {
        start -= 1;
        let value = usize::from(row[start]);
        counts[value] += 1;
        arrangements = arrangements.scaled(row.len() - start, counts[value]);
    }

    for position in start..row.len() {
        // The items from here on are still sorted. Each has an equal share of the arrangements,
        // and the one in whose share the rank falls comes next.
        let rest = &mut row[position..];
        let share = rank.scaled(rest.len(), 1) / arrangements.clone();
        let value = rest[share.into_usize()];
        let smaller = rest.partition_point(|&item| item < value);
        rank -= &arrangements.scaled(smaller, rest.len());
        arrangements = arrangements.scaled(counts[usize::from(value)], rest.len());
        counts[usize::from(value)] -= 1;
        rest.copy_within(..smaller, 1);
        rest[0] = value;
    }
}
