//! The rows of a listing without constraints, in a form that can be cut into products.
//!
//! A *pool* is rules with no constraints: the elements that are left, and the places to fill. Once it is
//! decided which elements go in the left half of the places, the two halves are independent: any row
//! of the left pool, followed by any row of the right pool, is a row of the whole. Such a product is
//! a *split*, and its two lists of half rows are its *sides*. The permutations of 0123 have six
//! splits, one for each choice of the two elements on the left:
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
//! that the row does not use stay in the right pool.

use alloc::vec::Vec;

use touton_order::rules::{Draw, Rules};

use crate::problem::Problem;
use crate::rows::Selection;

/// The pool of a problem's listing, if the rows to be searched can be cut into splits. When they are
/// drawn in any order, either a row uses every copy, or there is one of each element.
pub(crate) fn of(problem: &Problem) -> Option<Rules> {
    let rules = problem.rules();
    let is_choice_with_repeats = rules.draw == Draw::AnyOrder
        && !rules.uses_every_copy()
        && rules.counts.iter().any(|&count| count > 1);
    let is_scattered =
        matches!(problem.rows.selection, Selection::Scattered) || rules.has_automaton();
    (!is_choice_with_repeats && !is_scattered)
        .then(|| with(rules, rules.width, rules.counts.clone()))
}

/// A pool of the same kind.
pub(crate) fn with(pool: &Rules, places: usize, counts: Vec<usize>) -> Rules {
    Rules::new(pool.draw, places, pool.colours, counts)
}

/// The counts that are not 0.
pub(crate) fn stock(pool: &Rules) -> impl Iterator<Item = usize> {
    pool.counts.iter().copied().filter(|&count| count > 0)
}

/// What is left after the shortest typical prefix that makes a pool fit.
pub(crate) fn first_part(mut pool: Rules, fits: impl Fn(&Rules) -> bool) -> Rules {
    while pool.width > 0 && !fits(&pool) {
        // Long rows are shortened by many entries between tests, which take O(places) each.
        for _ in 0..pool.width.div_ceil(32) {
            pool.counts.iter_mut().max().into_iter().for_each(|commonest| *commonest -= 1);
            pool.width -= 1;
        }
    }
    pool
}

/// The number of rows. It is rounded once it is large, which is enough to choose a method.
pub(crate) fn size(pool: &Rules) -> f64 {
    most_rows(pool, pool.width, pool.copies() - pool.width)
}

/// The places on the left of each split. A pivot, if there is one, is not among them.
pub(crate) fn left_places(pool: &Rules) -> usize {
    let (places, spare) = (pool.width, pool.copies() - pool.width);
    match pool.draw {
        Draw::Rising => places.saturating_sub(1) / 2,
        // All the spare elements go to the right, so the left needs more places to match it.
        Draw::AnyOrder if spare > 0 => {
            let matches_right = |&left: &usize| {
                most_rows(pool, left + 1, 0) > most_rows(pool, places - left, spare)
            };
            let most = places.saturating_sub(1);
            (1..most).find(matches_right).unwrap_or(most)
        }
        Draw::AnyOrder | Draw::WithReplacement => places / 2,
    }
}

/// The most rows on either side of any split, and about how many rows a typical split has.
pub(crate) fn split_sizes(pool: &Rules) -> (f64, f64) {
    let (left, spare) = (left_places(pool), pool.copies() - pool.width);
    let (a, b) = match pool.draw {
        Draw::Rising => {
            let side = most_rows(pool, pool.width / 2, spare);
            (side, side / 4.0)
        }
        _ => (most_rows(pool, left, 0), most_rows(pool, pool.width - left, spare)),
    };
    (a.max(b), (a * b).min(size(pool)).max(1.0))
}

/// The most rows that some of a pool's items give in `places` places, with `spare` items unused.
fn most_rows(pool: &Rules, places: usize, spare: usize) -> f64 {
    let (factors, mut counts) = (1..=places, Vec::from_iter(stock(pool)));
    let colourings = factors.clone().take_while(|_| pool.colours > 1).map(|_| (pool.colours, 1));
    match pool.draw {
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

/// The product of some fractions, each given as its top and bottom. It is exact while every partial
/// product is a small whole number, and it stops at infinity.
fn product(fractions: impl Iterator<Item = (usize, usize)>) -> f64 {
    let mut product = 1.0;
    for (top, bottom) in fractions {
        product = product * top as f64 / bottom as f64;
        if product == f64::INFINITY {
            break;
        }
    }
    product
}
