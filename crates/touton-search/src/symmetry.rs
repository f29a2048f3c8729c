//! Whether a score suits a listing that keeps one row of each class of rotations or reflections.
//!
//! A summand depends on at most two positions. So if turning a row of n entries ever changes its
//! score, it does so for about one row in n² at the least, and for one in n if no table holds flows.
//! With 32 times as many random rows, the chance of missing that is about e⁻³².

use alloc::vec::Vec;

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use touton_constraints::Symmetry;

use crate::error::{Fault, Result};
use crate::score::Score;
use crate::term::{Kind, Term};

/// The score must fit the permutations of `n`.
pub(crate) fn check(score: &Score, n: usize, symmetry: Symmetry) -> Result<()> {
    let rotate: fn(&mut [usize]) = |row| row.rotate_left(1);
    let reflect: fn(&mut [usize]) = |row| row.reverse();
    let turns: &[_] = match symmetry {
        Symmetry::Rotation => &[("rotation", rotate)],
        Symmetry::Reflection => &[("reflection", reflect)],
        _ => &[("rotation", rotate), ("reflection", reflect)],
    };
    let has_flows = score.terms.iter().any(|term| term.flow().is_some());
    let trials = if n < 2 { 0 } else { 32 * n * if has_flows { n } else { 1 } };
    let (mut rng, mut row) = (SplitMix64::seed_from_u64(0), Vec::from_iter(0..n));
    for &(turn, apply) in turns {
        if score.terms.iter().all(|term| is_plainly_kept(term, n, turn == "rotation")) {
            continue;
        }
        for _ in 0..trials {
            (1..n).for_each(|at| row.swap(at, rng.next_u32() as usize % (at + 1)));
            let mut turned = row.clone();
            apply(&mut turned);
            if differ(score, &row, &turned) {
                return Err(Fault::Asymmetric { turn }.error());
            }
        }
    }
    Ok(())
}

/// The usual case, which needs no trials.
fn is_plainly_kept(term: &Term, n: usize, is_rotation: bool) -> bool {
    let cell = |a, b| term.table.floats[term.table.place(a, b)];
    let is_symmetric = || (0..n).all(|a| (0..a).all(|b| cell(a, b) == cell(b, a)));
    match term.kind {
        Kind::Tour => is_rotation || is_symmetric(),
        Kind::Path => !is_rotation && is_symmetric(),
        _ => false,
    }
}

fn differ(score: &Score, row: &[usize], turned: &[usize]) -> bool {
    // Forbidden cells are counted, since nearly every random row may use some.
    let [(a, a_forbidden), (b, b_forbidden)] = [row, turned].map(|row| score.finite_part(row));
    let ([a, b], errors) =
        ([a.total(), b.total()], || score.errors(row)[1] + score.errors(turned)[1]);
    a_forbidden != b_forbidden || a != b && score.scale.times_big(&(a - b)).abs() > errors()
}
