//! The rows of some [`Rules`] without constraints, cut into products.
//!
//! Once it is decided which elements go in the left half of the places, the two halves are independent:
//! any row of the left half's rules, followed by any row of the right's, is a row of the whole. Such a
//! product is a *split*, and its two lists of half rows are its *sides*. The permutations of 0123 have
//! six splits, one for each choice of the two elements on the left:
//!
//! ```text
//! {01, 10} × {23, 32}    {02, 20} × {13, 31}    …    {23, 32} × {01, 10}
//! ```
//!
//! A split of l × r rows is described by only l + r half rows. Vector enumeration and meeting in the
//! middle both get their speed from that.
//!
//! Combinations must rise, so they are split at their middle entry, the *pivot*. The combinations of
//! 3 from 01234 with the pivot 2 are {0, 1} × 2 × {3, 4}. In an arrangement of r from n, the elements
//! that the row does not use stay on the right.

use alloc::vec::Vec;

use touton_order::rules::{Draw, Remaining, Rules};

use crate::rows::{SearchSpace, Selection, SpanBounds};
use crate::support::SubMultiset;

/// The first position of a side, and its rules.
pub(crate) type Half = (usize, Rules);

pub(crate) struct Split {
    /// The prefix and the pivot that all its rows share, by position. It is `None` on the sides.
    pub fixed: Vec<Option<u8>>,
    pub sides: [Half; 2],
}

/// The rules of some rows without their constraints, if the rows can be cut into splits. When they are
/// drawn in any order, either a row uses every copy, or there is one of each element.
pub(crate) fn unconstrained(SearchSpace { rules, selection, .. }: &SearchSpace) -> Option<Rules> {
    let has_repeats = rules.draw == Draw::AnyOrder && rules.counts.iter().any(|&count| count > 1);
    let is_scattered = *selection == Selection::Scattered || rules.has_automaton();
    let is_cut = !is_scattered && (!has_repeats || rules.uses_every_copy());
    is_cut.then(|| like(rules, rules.width, rules.counts.clone()))
}

/// Rules that draw from other elements in the same way.
pub(crate) fn like(rules: &Rules, places: usize, counts: Vec<usize>) -> Rules {
    Rules::new(rules.draw, places, rules.colours, counts)
}

/// The counts that are not 0.
pub(crate) fn stock(rules: &Rules) -> Vec<usize> {
    rules.counts.iter().copied().filter(|&count| count > 0).collect()
}

/// The splits that hold each selected row once. A prefix is lengthened until what it leaves fits.
pub(crate) fn jobs(
    rules: &Rules,
    selection: &Selection,
    fits: impl Fn(&Rules) -> bool,
) -> impl Iterator<Item = Split> {
    let is_part = move |len: usize, left: &Remaining, ends: SpanBounds, _| {
        ends.is_inside() && fits(&like(rules, rules.width - len, left.counts().into()))
    };
    SpanBounds::of(rules, selection).cut(rules, is_part).flat_map(|it| splits(it.prefix, it.rules))
}

/// What is left after the prefix of a typical job.
pub(crate) fn typical_part(mut rules: Rules, fits: impl Fn(&Rules) -> bool) -> Rules {
    while rules.width > 0 && !fits(&rules) {
        // Long rows are shortened by many entries between tests, which take O(places) each.
        for _ in 0..rules.width.div_ceil(32) {
            rules.counts.iter_mut().max().into_iter().for_each(|commonest| *commonest -= 1);
            rules.width -= 1;
        }
    }
    rules
}

/// The splits of some rules that have rows, after a prefix.
pub(crate) fn splits(prefix: Vec<u8>, rules: Rules) -> impl Iterator<Item = Split> {
    let (places, mut has_next) = (left_places(&rules), true);
    let mut choice = SubMultiset::first(rules.counts.clone(), places);
    core::iter::from_fn(move || {
        let mut left = has_next.then(|| choice.taken.clone())?;
        let mut right = Vec::from_iter(rules.counts.iter().zip(&left).map(|(all, it)| all - it));
        let mut fixed = Vec::from_iter(prefix.iter().copied().map(Some));
        fixed.resize(prefix.len() + rules.width, None);
        let mut rest = rules.width - places;
        match rules.draw {
            Draw::AnyOrder => has_next = choice.advance(),
            Draw::Rising if rules.width > 1 => {
                let pivot = right.iter().position(|&count| count > 0)?;
                (choice.taken[pivot], right[pivot], rest) = (1, 0, rest - 1);
                fixed[prefix.len() + places] = Some(pivot as u8);
                has_next = right.iter().sum::<usize>() > rest;
            }
            // The sides do not constrain each other, so there is one split.
            _ => (left, right, has_next) = (rules.counts.clone(), rules.counts.clone(), false),
        }
        let (left, right) = (like(&rules, places, left), like(&rules, rest, right));
        Some(Split { sides: [(prefix.len(), left), (fixed.len() - rest, right)], fixed })
    })
}

/// The number of rows. It is rounded once it is large, which is enough to choose a method.
pub(crate) fn size(rules: &Rules) -> f64 {
    most_rows(rules, rules.width, rules.copies() - rules.width)
}

/// The places on the left of each split. A pivot, if there is one, is not among them.
fn left_places(rules: &Rules) -> usize {
    let (places, spare) = (rules.width, rules.copies() - rules.width);
    match rules.draw {
        Draw::Rising => places.saturating_sub(1) / 2,
        // All the spare elements go to the right, so the left needs more places to match it.
        Draw::AnyOrder if spare > 0 => {
            let matches_right = |&left: &usize| {
                most_rows(rules, left + 1, 0) > most_rows(rules, places - left, spare)
            };
            let most = places.saturating_sub(1);
            (1..most).find(matches_right).unwrap_or(most)
        }
        Draw::AnyOrder | Draw::WithReplacement => places / 2,
    }
}

/// The most rows on either side of any split, and about how many rows a typical split has.
pub(crate) fn split_sizes(rules: &Rules) -> (f64, f64) {
    let (left, spare) = (left_places(rules), rules.copies() - rules.width);
    let (a, b) = match rules.draw {
        Draw::Rising => {
            let side = most_rows(rules, rules.width / 2, spare);
            (side, side / 4.0)
        }
        _ => (most_rows(rules, left, 0), most_rows(rules, rules.width - left, spare)),
    };
    (a.max(b), (a * b).min(size(rules)).max(1.0))
}

/// The most rows that some of the items give in `places` places, with `spare` items unused.
fn most_rows(rules: &Rules, places: usize, spare: usize) -> f64 {
    let (factors, mut counts) = (1..=places, stock(rules));
    let colourings = factors.clone().take_while(|_| rules.colours > 1).map(|_| (rules.colours, 1));
    match rules.draw {
        Draw::WithReplacement => product(factors.map(|_| (counts.len(), 1))),
        Draw::Rising => product(factors.map(|at| (spare + at, at))),
        Draw::AnyOrder if spare > 0 => product(factors.map(|at| (spare + at, 1)).chain(colourings)),
        Draw::AnyOrder => {
            // The most even choice of the items has the most arrangements.
            counts.sort_unstable();
            let (mut items, elements) = (places, counts.len());
            for (count, sharers) in counts.iter_mut().zip((1..=elements).rev()) {
                *count = (*count).min(items / sharers);
                items -= *count;
            }
            // The copies of the commonest element have one arrangement. After them, the c-th copy
            // of another, as item number m, multiplies the arrangements by m/c.
            let commonest = counts.pop().unwrap_or(0);
            let copies = counts.into_iter().flat_map(|count| 1..=count);
            product((commonest + 1..).zip(copies).chain(colourings))
        }
    }
}

/// The product of some fractions. It is exact while every partial product is a small whole number.
fn product(fractions: impl Iterator<Item = (usize, usize)>) -> f64 {
    fractions.fold(1.0, |product, (top, bottom)| product * top as f64 / bottom as f64)
}
