//! The splits of a pool, and the splits that make up a run of rows in lex order.

use alloc::vec;
use alloc::vec::Vec;

use touton_order::rules::{Draw, Remaining, Rules};

use super::pool;
use crate::part::{Part, SpanBounds};
use crate::rows::Selection;

/// The rows made of a prefix, any row of `left`, the pivot if there is one, and any row of `right`.
/// It is what a thread takes at a time.
pub(crate) struct Split {
    pub prefix: Vec<u8>,
    pub left: Rules,
    /// Rising rows are split at their middle entry: less goes on its left, and more on its right.
    pub pivot: Option<u8>,
    pub right: Rules,
}

impl Split {
    /// The entries that all its rows share, by position. It is `None` where they differ.
    pub fn fixed(&self) -> Vec<Option<u8>> {
        let mut fixed = Vec::from_iter(self.prefix.iter().copied().map(Some));
        fixed.resize(fixed.len() + self.left.width, None);
        fixed.extend(self.pivot.map(Some));
        fixed.resize(fixed.len() + self.right.width, None);
        fixed
    }
}

/// The splits of a pool that has rows. Each of its rows is in exactly one of them.
pub(crate) fn splits(prefix: Vec<u8>, pool: Rules) -> impl Iterator<Item = Split> {
    let (left_places, mut taken) = (pool::left_places(&pool), vec![0; pool.counts.len()]);
    take_earliest(&pool.counts, &mut taken, left_places);
    let mut is_done = false;
    core::iter::from_fn(move || {
        let rest = (!is_done).then(|| pool.counts.iter().zip(&taken).map(|(all, it)| all - it))?;
        let mut right = pool::with(&pool, pool.width - left_places, rest.collect());
        let (mut left, mut pivot) = (pool::with(&pool, left_places, taken.clone()), None);
        match pool.draw {
            Draw::AnyOrder => is_done = !take_next(&pool.counts, &mut taken),
            Draw::Rising if pool.width > 1 => {
                let least = right.counts.iter().position(|&count| count > 0)?;
                (taken[least], right.counts[least], pivot) = (1, 0, Some(least as u8));
                right.width -= 1;
                is_done = right.copies() == right.width;
            }
            // The sides do not constrain each other, so there is one split.
            _ => {
                (left.counts, right.counts, is_done) =
                    (pool.counts.clone(), pool.counts.clone(), true)
            }
        }
        Some(Split { prefix: prefix.clone(), left, pivot, right })
    })
}

/// Takes some items, as early as the counts allow.
fn take_earliest(counts: &[usize], taken: &mut [usize], mut items: usize) {
    for (taken, &count) in taken.iter_mut().zip(counts) {
        *taken = items.min(count);
        items -= *taken;
    }
}

/// Steps to the next choice of as many items, or returns false after the last. The last item that
/// has room after it moves on, and the later ones close up behind it.
fn take_next(counts: &[usize], taken: &mut [usize]) -> bool {
    let (mut later_items, mut later_copies) = (0, 0);
    for at in (0..taken.len()).rev() {
        if taken[at] > 0 && later_items < later_copies {
            taken[at] -= 1;
            take_earliest(&counts[at + 1..], &mut taken[at + 1..], later_items + 1);
            return true;
        }
        later_items += taken[at];
        later_copies += counts[at];
    }
    false
}

/// The splits that hold each selected row of a pool once. A prefix is lengthened until what it
/// leaves fits.
pub(crate) fn jobs(
    pool: &Rules,
    selection: &Selection,
    fits: impl Fn(&Rules) -> bool,
) -> impl Iterator<Item = Split> {
    let is_part = move |len: usize, left: &Remaining, ends: SpanBounds, _| {
        ends.is_inside() && fits(&pool::with(pool, pool.width - len, left.counts().into()))
    };
    let parts = SpanBounds::of(pool, selection).cut(pool, is_part);
    parts.flat_map(|Part { prefix, rules, .. }| splits(prefix, rules))
}
