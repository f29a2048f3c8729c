//! Whether a score suits a listing that keeps one row of each class of rotations or reflections.
//!
//! A summand depends on at most two positions. So if turning a row of n entries ever changes its
//! score, it does so for about one row in n² at the least, and for one in n if no table holds flows.
//! With 32 times as many random rows, the chance of missing that is about e⁻³².

use alloc::vec::Vec;
use core::iter::repeat_n;

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use touton_order::rules::Symmetry;

use crate::bounds::Bounds;
use crate::error::{Fault, Result};
use crate::term::Turn;

/// The most summands that the trials add up, which takes some tenths of a second. That cuts them
/// short only for rankings and flows of more entries than any search can take.
const MOST_SUMMANDS: usize = 1 << 25;

pub(crate) fn check(bounds: &Bounds, symmetry: Symmetry) -> Result<()> {
    let Bounds { score, rules, totals, .. } = bounds;
    let turns: &[_] = match symmetry {
        Symmetry::Rotation => &[Turn::Rotation],
        Symmetry::Reflection => &[Turn::Reflection],
        _ => &[Turn::Rotation, Turn::Reflection],
    };
    let copies =
        (0..=u8::MAX).zip(&rules.counts).flat_map(|(value, &count)| repeat_n(value, count));
    let (mut row, n) = (Vec::from_iter(copies.take(rules.width)), rules.width);
    let has_flows = score.terms.iter().any(|term| term.flow().is_some());
    let trials =
        (32 * n * if has_flows { n } else { 1 }).min(MOST_SUMMANDS / (totals.summands + n + 1));
    let mut rng = SplitMix64::seed_from_u64(0);
    for &turn in turns.iter().filter(|&&it| !score.terms.iter().all(|term| term.is_kept_by(it, n)))
    {
        for _ in 0..trials {
            (1..n).for_each(|at| row.swap(at, rng.next_u32() as usize % (at + 1)));
            let turned = Vec::from_iter((0..n).map(|at| row[turn.apply(at, n)]));
            // Forbidden cells are counted, since nearly every random row may use some.
            let [a, b] = [&row, &turned].map(|row| score.sum(row));
            let forbid_alike = a.infinite == b.infinite;
            let errors = || score.ulps(&row) + score.ulps(&turned) + 2.0 * totals.blur;
            let change = score.scale.times_big(&(a.total() - b.total())).abs();
            if !forbid_alike || change > 0.0 && change > errors() {
                let turn = if turn == Turn::Rotation { "rotation" } else { "reflection" };
                return Fault::Listing.refuse(format!(
                    "the listing keeps one row of each class up to {turn}, but a {turn} changes \
                     the score, so the answer would be wrong. Choose the rows with `fixed` or \
                     `before`, and not with `up_to`"
                ));
            }
        }
    }
    Ok(())
}
