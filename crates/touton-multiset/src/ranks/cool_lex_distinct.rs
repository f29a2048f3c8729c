//! Cool-lex ranks of items that all differ, which need long numbers only at their start or end.
//! `cool_lex.rs` defines T, places and runs.
//!
//! Count positions from 0, and write a place in factorials: digit i is worth i!, and is at most i.
//! A run whose last difference is at position p has p! rows. Say that its value stands at position e
//! of T, its *home*. Each smaller value has a run at every position after its own, so those runs add
//! i - e - 1 to each digit i past e. The value's own earlier runs add 1 to each digit between e and p.
//!
//! For `b a c`, with T = `c b a`, e is 0 and p is 2. The smaller values add 1·2!, and the earlier
//! run of `c` adds 1·1!. The entries before it, `b a`, are their own T, and so the last of 2!. That
//! makes the place 2 + 1 + 1 = 4.

use alloc::vec::Vec;
use core::ops::Range;

use touton_order::Rank;
use touton_order::author::{count_one, join, split};
use touton_order::listing::Way;

fn base(position: usize) -> usize {
    position + 1
}

/// The rank of a row. `falling` must start as T, and `digits` is scratch space.
pub(crate) fn rank(row: &[u16], mut falling: &mut [u16], digits: &mut Vec<usize>) -> Rank {
    digits.clear();
    digits.resize(row.len(), 0);
    while let Some(position) = (0..falling.len()).rfind(|&at| row[at] != falling[at]) {
        let home = falling.partition_point(|&value| value > row[position]);
        for (digit, smaller_values) in digits[home + 1..falling.len()].iter_mut().zip(0..) {
            *digit += smaller_values;
        }
        digits[home + 1..position].iter_mut().for_each(|digit| *digit += 1);
        falling[home..=position].rotate_left(1);
        falling = &mut falling[..position];
    }
    // The rest is the last of its m! arrangements, and a rank is one more than a place. If the rest
    // is the whole row, that wraps around to rank 0.
    if let Some(digit) = digits.get_mut(falling.len()) {
        *digit += 1;
    }
    let mut carry = 0;
    for (position, digit) in digits.iter_mut().enumerate() {
        let sum = *digit + carry;
        *digit = sum % base(position);
        carry = sum / base(position);
    }
    join(digits, base)
}

/// Turns T into the row that has this rank, which must be in range. `digits` is scratch space.
pub(crate) fn unrank(rank: &Rank, mut row: &mut [u16], digits: &mut Vec<usize>) {
    digits.resize(row.len(), 0);
    split(rank, digits, base);
    count_one(digits, Way::Backwards, base);
    while let Some(home) = pass_smaller_values(digits) {
        let position = pass_earlier_runs(digits, home);
        row[home..=position].rotate_left(1);
        row = &mut row[..position];
        digits.truncate(position);
    }
}

/// Takes the runs of smaller values off a place, and gives e. `None` stands for T.
fn pass_smaller_values(digits: &mut [usize]) -> Option<usize> {
    let len = digits.len();
    // Those runs make the top digit len - e - 2, and the rest of the place may carry 1 into it.
    let mut after_home = len.checked_sub(1 + digits.last()?)?;
    if !take_off(digits, after_home..len, |position| position - after_home) {
        after_home += 1;
        let is_taken = take_off(digits, after_home..len, |position| position - after_home);
        debug_assert!(is_taken);
    }
    after_home.checked_sub(1)
}

/// Takes the value's own earlier runs off a place, and gives p.
fn pass_earlier_runs(digits: &mut [usize], home: usize) -> usize {
    let first = home + 1;
    let Some(top) = (first..digits.len()).rfind(|&position| digits[position] > 0) else {
        return first;
    };
    // The place is at least top!, which is more than all the runs before `top` together.
    if take_off(digits, first..top + 1, |_| 1) {
        return top + 1;
    }
    let is_taken = take_off(digits, first..top, |_| 1);
    debug_assert!(is_taken);
    top
}

/// Subtracts the number that has these digits at some positions and 0 at all others, unless it is
/// the larger. It says whether it did. Past those positions, only the next digit may be above 0.
fn take_off(
    digits: &mut [usize],
    positions: Range<usize>,
    amount: impl Fn(usize) -> usize,
) -> bool {
    let has_more = digits.get(positions.end).is_some_and(|&digit| digit > 0);
    let differs = positions.clone().rfind(|&position| digits[position] != amount(position));
    if !has_more && differs.is_some_and(|position| digits[position] < amount(position)) {
        return false;
    }
    let mut borrows = false;
    for position in positions.clone() {
        let taken = amount(position) + usize::from(borrows);
        borrows = digits[position] < taken;
        digits[position] = digits[position] + usize::from(borrows) * base(position) - taken;
    }
    if borrows {
        digits[positions.end] -= 1;
    }
    true
}
