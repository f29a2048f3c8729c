//! The sums of many rows that differ in only a few columns.

use alloc::vec::Vec;

use crate::grid::Grid;
use crate::split::Job;

/// The entries that all the rows share, by position. It is `None` where they differ.
pub(super) type Fixed = [Option<u8>];

/// The entries at one position, for each of the rows.
#[derive(Clone, Copy)]
pub(super) struct Column<'a> {
    pub position: usize,
    pub entries: &'a [u8],
}

/// The summands that depend only on fixed positions.
pub(super) fn fixed_sum(grid: &Grid, fixed: &Fixed) -> i64 {
    let mut sum = 0;
    for (position, entry) in fixed.iter().enumerate() {
        let Some(entry) = *entry else { continue };
        sum += grid.single(position, entry);
        for link in grid.links(position).iter().take_while(|link| link.to < position) {
            sum += fixed[link.to].map_or(0, |other| grid.pair(link, entry, other));
        }
    }
    sum
}

/// Adds to each row's sum the summands that depend on these columns, and on no others but fixed
/// ones. The columns are by rising position, and hold only entries of `values`.
pub(super) fn add_columns(
    grid: &Grid,
    fixed: &Fixed,
    columns: &[Column],
    values: &[u8],
    sums: &mut [i64],
) {
    let mut by_entry = [0; 256];
    for (done, &Column { position, entries }) in columns.iter().enumerate() {
        // A link to a fixed position depends on this column alone, so all of those fold into one
        // look-up a row.
        for &entry in values {
            by_entry[usize::from(entry)] = grid.single(position, entry);
        }
        for link in grid.links(position) {
            if let Some(other) = fixed[link.to] {
                for &entry in values {
                    by_entry[usize::from(entry)] += grid.pair(link, entry, other);
                }
            } else if let Some(others) = entries_at(&columns[..done], link.to) {
                for ((sum, &entry), &other) in sums.iter_mut().zip(entries).zip(others) {
                    *sum += grid.pair(link, entry, other);
                }
            }
        }
        for (sum, &entry) in sums.iter_mut().zip(entries) {
            *sum += by_entry[usize::from(entry)];
        }
    }
}

fn entries_at<'a>(columns: &[Column<'a>], position: usize) -> Option<&'a [u8]> {
    let found = columns.binary_search_by_key(&position, |column| column.position);
    found.ok().map(|at| columns[at].entries)
}

/// Sets `fixed` to a job's prefix and pivot.
pub(super) fn fix_job(grid: &Grid, job: &Job, fixed: &mut Vec<Option<u8>>) {
    fixed.clear();
    fixed.extend(job.prefix.iter().copied().map(Some));
    fixed.resize(grid.width, None);
    if let Some(pivot) = job.split.pivot {
        fixed[job.prefix.len() + job.split.left.places] = Some(pivot);
    }
}
