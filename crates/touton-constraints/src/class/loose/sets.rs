//! What the two formulas share.

use alloc::vec::Vec;

use touton_order::Rank;
use touton_order::rules::{ByteSet, Rules};

/// The items that each position allows, given the items of each value.
pub(super) fn allowed_items(rules: &Rules, copies: &[ByteSet]) -> Vec<ByteSet> {
    let allowed = |at| (0..copies.len()).filter(move |&value| rules.allows(at, value));
    (0..rules.width).map(|at| union(allowed(at).map(|value| copies[value]))).collect()
}

/// The connected components of a graph on some vertices, each in the order of a breadth-first search.
pub(super) fn components(
    mut left: ByteSet,
    neighbours: impl Fn(usize) -> ByteSet,
) -> impl Iterator<Item = Vec<usize>> {
    core::iter::from_fn(move || {
        let (mut found, mut done) = (alloc::vec![usize::from(left.pop()?)], 0);
        while let Some(&vertex) = found.get(done) {
            let reached = neighbours(vertex) & left;
            found.extend(reached.iter());
            (left, done) = (left - reached, done + 1);
        }
        Some(found)
    })
}

pub(super) fn union(sets: impl IntoIterator<Item = ByteSet>) -> ByteSet {
    sets.into_iter().fold(ByteSet::EMPTY, |union, set| union | set)
}

/// The factorials of 0 to n.
pub(super) fn factorials(n: usize) -> Vec<Rank> {
    let mut product = Rank::from(1_u8);
    let multiply = |factor: usize| {
        product *= factor.max(1);
        product.clone()
    };
    (0..=n).map(multiply).collect()
}
