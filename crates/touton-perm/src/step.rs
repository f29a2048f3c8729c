//! What a move does to a slice.

use crate::{Move, PermError};

/// Below this length, swapping one pair at a time beats the slice's own `reverse` and `rotate_left`.
const SHORT: usize = 32;

impl Move {
    /// Moves the items as it would the entries of a permutation. Items have no colours to turn.
    ///
    /// # Errors
    /// If the move does not fit the slice, which then stays as it was.
    pub fn apply_to<T>(self, items: &mut [T]) -> Result<(), PermError> {
        self.check(items.len())?;
        self.rearrange(items);
        Ok(())
    }

    pub(crate) fn check_coloured(self, n: usize, k: usize) -> Result<(), PermError> {
        match self {
            Self::Twist(_) if k != 2 => Err(PermError::NotSigned { k }),
            _ => self.check(n),
        }
    }

    pub(crate) fn check(self, n: usize) -> Result<(), PermError> {
        let fits = match self {
            Self::Flip(flip) => (1..=n).contains(&flip.len()),
            Self::Rotate(rotate) => (1..=n).contains(&rotate.len()),
            Self::Shift(shift) => (1..=n).contains(&shift.len()),
            Self::Swap(swap) => swap.last() < n,
            Self::Twist(twist) => twist.last() < n,
            Self::Reverse(reverse) => reverse.last() < n,
            Self::SwapReverse(both) => both.swap().last().max(both.reverse().last()) < n,
        };
        if fits { Ok(()) } else { Err(PermError::MoveOutOfRange { step: self, n }) }
    }
}

/// What the engine needs for moves that are known to fit. It is outside the promise to users.
#[doc(hidden)]
impl Move {
    #[inline(always)]
    pub fn rearrange<T>(self, items: &mut [T]) {
        self.rearrange_with(items, 0);
    }

    /// `zero` is 0, and is added to one position of each swap that is made by its positions.
    #[inline(always)]
    pub fn rearrange_with<T>(self, items: &mut [T], zero: usize) {
        match self {
            Self::Flip(flip) if flip.len() >= SHORT => items[..flip.len()].reverse(),
            Self::Rotate(rotate) if rotate.len() >= SHORT => items[..rotate.len()].rotate_left(1),
            Self::Shift(shift) if shift.len() >= SHORT => items[..shift.len()].rotate_right(1),
            Self::Rotate(rotate) => {
                carry_along(&mut items[..rotate.len()], |rest| rest.iter_mut().rev())
            }
            Self::Shift(shift) => carry_along(&mut items[..shift.len()], |rest| rest.iter_mut()),
            _ => self.for_each_swap(|one, other| items.swap(one, other + zero)),
        }
    }

    /// Spells the move's effect on positions as exchanges.
    #[inline(always)]
    pub fn for_each_swap(self, mut swap: impl FnMut(usize, usize)) {
        let (first, last) = match self {
            Self::Swap(pair) => return swap(pair.first(), pair.last()),
            Self::Rotate(rotate) => return (1..rotate.len()).rev().for_each(|to| swap(0, to)),
            Self::Shift(shift) => return (1..shift.len()).for_each(|to| swap(0, to)),
            Self::Flip(flip) => (0, flip.len() - 1),
            Self::Twist(twist) => (twist.first(), twist.last()),
            Self::Reverse(reverse) => (reverse.first(), reverse.last()),
            Self::SwapReverse(both) => {
                swap(both.swap().first(), both.swap().last());
                (both.reverse().first(), both.reverse().last())
            }
        };
        for inset in 0..(last - first).div_ceil(2) {
            swap(first + inset, last - inset);
        }
    }

    /// Calls `turn` on each item whose colour changes, with an amount in `1..k`.
    #[inline(always)]
    pub fn turn<T>(self, items: &mut [T], k: usize, mut turn: impl FnMut(&mut T, usize)) {
        let (run, amount) = match self {
            _ if k == 1 => return,
            Self::Flip(flip) if flip.spin() < k => (0..flip.len(), flip.spin()),
            Self::Flip(flip) => (0..flip.len(), flip.spin() % k),
            Self::Twist(twist) => (twist.first()..twist.last() + 1, 1),
            _ => return,
        };
        if amount != 0 {
            items[run].iter_mut().for_each(|item| turn(item, amount));
        }
    }
}

/// Swaps the first item with each of the others in turn. It stays in a register meanwhile, so each
/// swap is one load and one store.
#[inline(always)]
fn carry_along<'a, T, I: Iterator<Item = &'a mut T>>(
    items: &'a mut [T],
    in_turn: impl FnOnce(&'a mut [T]) -> I,
) {
    if let Some((first, rest)) = items.split_first_mut() {
        in_turn(rest).for_each(|item| core::mem::swap(first, item));
    }
}
