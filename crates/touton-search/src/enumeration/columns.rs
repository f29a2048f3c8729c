//! The sums of many rows that differ in only a few columns.

use crate::enumeration::fixed_point::{FixedPoint, Link};

/// The entries that all the rows share, by position. It is `None` where they differ.
pub(crate) type FixedEntries = [Option<u8>];

/// The most values whose pairs can be numbered by one byte.
const FEW_VALUES: usize = 16;

/// The entries at one position, for each of the rows. Each is given by its *slot*: its place in a
/// list of the values that the rows hold.
#[derive(Clone, Copy)]
pub(crate) struct Column<'a> {
    pub position: usize,
    pub slots: &'a [u8],
}

/// The summands that depend only on fixed positions.
pub(crate) fn fixed_sum(score: &FixedPoint, fixed: &FixedEntries) -> i64 {
    let mut sum = 0;
    for (position, entry) in fixed.iter().enumerate() {
        let Some(entry) = *entry else { continue };
        sum += score.single(position, entry);
        for link in score.links(position).iter().take_while(|link| link.to() < position) {
            sum += fixed[link.to()].map_or(0, |other| score.pair(link, entry, other));
        }
    }
    sum
}

/// Adds to each row's sum the summands that depend on these columns, and on no others but fixed
/// ones. The columns are by rising position.
pub(crate) fn add_columns(
    score: &FixedPoint,
    fixed: &FixedEntries,
    columns: &[Column],
    values: &[u8],
    sums: &mut [i64],
) {
    // A table of 256 needs no check of a byte's bounds.
    let (mut by_slot, mut by_pair) = ([0; 256], [0; 256]);
    for (done, &Column { position, slots }) in columns.iter().enumerate() {
        // A link to a fixed position depends on this column alone, so all of those fold into one
        // look-up a row.
        for (sum, &entry) in by_slot.iter_mut().zip(values) {
            *sum = score.single(position, entry);
        }
        for link in score.links(position) {
            if let Some(other) = fixed[link.to()] {
                for (sum, &entry) in by_slot.iter_mut().zip(values) {
                    *sum += score.pair(link, entry, other);
                }
            } else if let Some(others) = slots_at(&columns[..done], link.to()) {
                add_link(score, link, [slots, others], values, &mut by_pair, sums);
            }
        }
        for (sum, &slot) in sums.iter_mut().zip(slots) {
            *sum += by_slot[usize::from(slot)];
        }
    }
}

fn slots_at<'a>(columns: &[Column<'a>], position: usize) -> Option<&'a [u8]> {
    let found = columns.binary_search_by_key(&position, |column| column.position);
    found.ok().map(|at| columns[at].slots)
}

/// Adds the summands of a link between two columns. `by_pair` is scratch space.
fn add_link(
    score: &FixedPoint,
    link: &Link,
    [from, to]: [&[u8]; 2],
    values: &[u8],
    by_pair: &mut [i64; 256],
    sums: &mut [i64],
) {
    let is_worth_a_table = values.len() <= FEW_VALUES && values.len().pow(2) <= sums.len();
    let rows = sums.iter_mut().zip(from.iter().zip(to));
    if !is_worth_a_table {
        for (sum, (&a, &b)) in rows {
            *sum += score.pair(link, values[usize::from(a)], values[usize::from(b)]);
        }
        return;
    }
    for (cells, &a) in by_pair.chunks_exact_mut(FEW_VALUES).zip(values) {
        for (cell, &b) in cells.iter_mut().zip(values) {
            *cell = score.pair(link, a, b);
        }
    }
    for (sum, (&a, &b)) in rows {
        *sum += by_pair[usize::from(a * FEW_VALUES as u8 + b)];
    }
}
