//! Quick proofs that no moves sort a row, which a search would find only by meeting every row that
//! the moves reach.

use alloc::vec;
use alloc::vec::Vec;

use num_integer::Integer;
use touton_pancake::Perm;

/// True only if the moves cannot sort the row. False proves nothing.
pub fn forbid_sorting(row: &Perm, moves: &[Perm]) -> bool {
    let keeps_parity = moves.iter().all(Perm::is_even);
    let colour_sum = |perm: &Perm| perm.colours().map(|colour| colour as u64).sum::<u64>();
    let sum_step = moves.iter().fold(row.k() as u64, |step, perm| step.gcd(&colour_sum(perm)));
    (keeps_parity && !row.is_even())
        || !colour_sum(row).is_multiple_of(sum_step)
        || strands_an_entry(row, moves)
}

/// How an entry can come to a position from the first position of its orbit.
#[derive(Clone, Copy)]
struct OrbitPath {
    orbit: usize,
    /// What one such way adds to its colour, mod k.
    turn: usize,
}

/// Whether some entry could not come home with colour 0 even if the others did not matter.
fn strands_an_entry(row: &Perm, moves: &[Perm]) -> bool {
    let k = row.k();
    let mut arrivals: Vec<Option<OrbitPath>> = vec![None; row.n()];
    // For each orbit: two ways between the same positions differ in their turn by a multiple of this.
    let mut steps: Vec<usize> = Vec::new();
    for first in 0..row.n() {
        if arrivals[first].is_some() {
            continue;
        }
        let (orbit, mut step) = (steps.len(), k);
        arrivals[first] = Some(OrbitPath { orbit, turn: 0 });
        let mut pending = vec![(first, 0)];
        while let Some((position, turn)) = pending.pop() {
            for (source, colour) in moves.iter().filter_map(|perm| perm.get(position)) {
                // The move brings the entry at `source` here, and adds `colour`.
                let turn = (turn + k - colour) % k;
                match arrivals[source] {
                    Some(known) => step = step.gcd(&known.turn.abs_diff(turn)),
                    None => {
                        arrivals[source] = Some(OrbitPath { orbit, turn });
                        pending.push((source, turn));
                    }
                }
            }
        }
        steps.push(step);
    }
    let arrivals: Vec<OrbitPath> = arrivals.into_iter().flatten().collect();
    row.entries().zip(&arrivals).any(|((index, colour), here)| {
        let home = arrivals[index];
        home.orbit != here.orbit
            || !(colour + home.turn + k - here.turn).is_multiple_of(steps[here.orbit])
    })
}
