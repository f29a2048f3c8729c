//! The named statistics.
//!
//! Most are a sum of one weight for each entry. That weight is all that has to be written: a single
//! row, the columns of a batch and the dynamic programming all use it.

use alloc::vec::Vec;

use touton_order::Perm;
use touton_order::kernel::Kernel;

use super::columns::{self, GREATEST, INVERSIONS, LAST, PERMUTATION, TURN, Weight};

pub(super) struct Definition {
    pub name: &'static str,
    pub short_name: Option<&'static str>,
    /// What it must know of a row, as flags.
    pub needs: u8,
    /// A bound on its value, for rows of n entries.
    pub most: fn(n: usize) -> usize,
    pub form: Form,
    /// Its value for each row of some columns, of which there are at most 256.
    pub of_columns: fn(Kernel, &[&[u8]], &mut [u32]),
}

pub(super) enum Form {
    Sum(Weight),
    Whole(fn(&[usize]) -> usize),
}

macro_rules! sum {
    ($name:literal, $short_name:expr, $needs:expr, $most:expr, |$step:ident| $weight:expr) => {
        Definition {
            name: $name,
            short_name: $short_name,
            needs: $needs,
            most: $most,
            form: Form::Sum(|$step| u32::from($weight)),
            of_columns: |kernel, columns, out| {
                columns::sum::<{ $needs }>(kernel, columns, out, |$step| u32::from($weight))
            },
        }
    };
}

fn pairs(n: usize) -> usize {
    n * n.saturating_sub(1) / 2
}

pub(super) static TABLE: [Definition; 12] = [
    sum!("inversions", Some("inv"), INVERSIONS, pairs, |it| it.inversions),
    sum!("descents", Some("des"), LAST, |n| n, |it| it.falls),
    sum!("ascents", Some("asc"), LAST, |n| n, |it| it.rises),
    sum!("major_index", Some("maj"), LAST, pairs, |it| u32::from(it.falls) * it.position),
    sum!("peaks", None, LAST | TURN, |n| n / 2, |it| it.rose & it.falls),
    sum!("valleys", None, LAST | TURN, |n| n / 2, |it| it.fell & it.rises),
    sum!("records", None, GREATEST, |n| n, |it| it.is_record),
    Definition {
        name: "longest_increasing",
        short_name: Some("lis"),
        needs: 0,
        most: |n| n,
        form: Form::Whole(longest_increasing),
        of_columns: columns::longest_increasing,
    },
    sum!("fixed_points", Some("fix"), PERMUTATION, |n| n, |it| it.value == it.position),
    sum!("excedances", Some("exc"), PERMUTATION, |n| n, |it| it.value > it.position),
    sum!("displacement", None, PERMUTATION, |n| n * n / 2, |it| it.value.abs_diff(it.position)),
    Definition {
        name: "cycles",
        short_name: Some("cyc"),
        needs: PERMUTATION,
        most: |n| n,
        form: Form::Whole(|row| Perm::from_indices(row).map_or(0, |perm| perm.cycles().len())),
        of_columns: columns::cycles,
    },
];

/// Patience sorting: each pile's top is the least end of a rising subsequence of its length.
fn longest_increasing(row: &[usize]) -> usize {
    let mut tops = Vec::new();
    for &value in row {
        match tops.partition_point(|&top| top < value) {
            pile if pile == tops.len() => tops.push(value),
            pile => tops[pile] = value,
        }
    }
    tops.len()
}
