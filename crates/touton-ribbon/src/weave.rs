//! The weaving that both orders share. Level l sweeps element n-1-l through the smaller ones, and
//! its digit in the Gray code counts the smaller elements to its right.

use touton_order::Perm;
use touton_order::author::{Direction, Tick, count_smaller_before, from_smaller_before};

/// The number of levels that weave.
#[inline]
pub fn levels(n: usize) -> usize {
    n.saturating_sub(1)
}

/// The left one of the two positions that cross at a tick.
#[inline(always)]
pub fn crossing(n: usize, tick: Tick) -> usize {
    let (level, digit, base) = (tick.level(), tick.digit(), n - tick.level());
    let rightwards = tick.direction() == Direction::Down;
    let among_smaller = if rightwards { digit - 1 } else { base - 1 - digit };
    // The larger elements wait at the ends, on the left after an odd number of sweeps. The next one
    // up has made one sweep for each reading of this digit and the slower ones, and the one above
    // that has made base + 1 for each of those. Any larger one has made an even number.
    let odd_sweeps = (digit % 2 == 1) != (rightwards && base % 2 == 1);
    let waiting = usize::from(level >= 1) + usize::from(level >= 2 && base % 2 == 0);
    among_smaller + if odd_sweeps { waiting } else { 0 }
}

/// Notes the Gray digit of a level in a row that [`finish`] then completes.
#[inline]
pub fn place(row: &mut Perm, level: usize, gray: usize) {
    let index = row.n() - 1 - level;
    row.parts_mut().1[index] = (index - gray) as u16;
}

/// Arranges the elements as placed, all with colour 0.
#[inline]
pub fn finish(row: &mut Perm) {
    // Read by element and not by position, the counts of smaller ones before describe the inverse.
    let (indices, positions) = row.parts_mut();
    from_smaller_before(positions, |index, placed| if index == 0 { 0 } else { placed.into() });
    for (index, position) in positions.iter_mut().enumerate() {
        indices[usize::from(core::mem::take(position))] = index as u16;
    }
}

/// Writes the Gray digits of the levels that weave.
#[inline]
pub fn read(row: &Perm, gray: &mut [usize]) {
    count_smaller_before(row.indices(), |_, index, smaller| {
        if index > 0 {
            gray[row.n() - 1 - index] = index - smaller;
        }
    });
}
