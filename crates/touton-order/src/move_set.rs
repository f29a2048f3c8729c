//! Moves in order of priority. With a listing they make a graph, in which a move that leaves the
//! listing is no edge.

use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use smallvec::SmallVec;
use touton_perm::support::check_size;
use touton_perm::{AnyMove, Perm};

use crate::OrderError;
use crate::row::{apply_move, turned};

/// Moves for rows of one size, in order of priority. Some may depend on the values in the row.
///
/// ```
/// use touton_order::{MoveSet, Offer, Swap};
///
/// let moves = MoveSet::new(3, 1)?.then_largest([Swap::new(0, 1), Swap::new(1, 2)])?;
/// let mut rows = Vec::new();
/// moves.offer(&[0, 1, 2], &mut [0; 3], |row, _| {
///     rows.push(row.to_vec());
///     Offer::Pass
/// });
/// assert_eq!(rows, [[0, 2, 1], [1, 0, 2]]);
/// # Ok::<(), touton_order::OrderError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MoveSet {
    n: usize,
    k: usize,
    moves: Vec<AnyMove>,
    groups: Vec<Group>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Group {
    InOrder(Range<usize>),
    Largest(Range<usize>),
    Jumps,
}

/// The answer to a row that [`MoveSet::offer`] offers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offer {
    /// It is not a row of the listing. A jump then goes one place further.
    Outside,
    /// Go on to the next move.
    Pass,
    /// Stop at this row.
    Take,
}

impl MoveSet {
    /// No moves yet, for rows of n entries with k colours.
    ///
    /// # Errors
    /// If n or k is past its limit.
    pub fn new(n: usize, k: usize) -> Result<Self, OrderError> {
        check_size(n, k)?;
        Ok(Self { n, k, moves: Vec::new(), groups: Vec::new() })
    }

    /// Adds moves, to be tried in this order.
    ///
    /// # Errors
    /// If one does not fit n and k.
    pub fn then(self, moves: impl IntoIterator<Item: Into<AnyMove>>) -> Result<Self, OrderError> {
        self.with_group(moves, Group::InOrder)
    }

    /// Adds moves, to be tried by the largest value that each displaces or recolours, from the
    /// greatest down. Ties keep this order.
    ///
    /// # Errors
    /// If one does not fit n and k.
    pub fn then_largest(
        self,
        moves: impl IntoIterator<Item: Into<AnyMove>>,
    ) -> Result<Self, OrderError> {
        self.with_group(moves, Group::Largest)
    }

    /// Adds the minimal jumps. A value slides past smaller ones, by the fewest places that give a row
    /// of the listing. Larger values go first, then the leftmost of equal ones, and each goes left
    /// before right.
    ///
    /// # Errors
    /// If the rows have colours.
    pub fn then_jumps(mut self) -> Result<Self, OrderError> {
        if self.k > 1 {
            return Err(OrderError::ColouredJump { k: self.k });
        }
        self.groups.push(Group::Jumps);
        Ok(self)
    }

    fn with_group(
        mut self,
        moves: impl IntoIterator<Item: Into<AnyMove>>,
        group: fn(Range<usize>) -> Group,
    ) -> Result<Self, OrderError> {
        let start = self.moves.len();
        self.moves.extend(moves.into_iter().map(Into::into));
        self.moves[start..].iter().try_for_each(|step| step.check(self.n, self.k))?;
        self.groups.push(group(start..self.moves.len()));
        Ok(self)
    }

    /// Checks that the moves are for rows of this size.
    ///
    /// # Errors
    /// If they are not.
    pub fn check_size(&self, n: usize, k: usize) -> Result<(), OrderError> {
        Ok(Perm::identity(self.n, self.k)?.check_size(n, k)?)
    }

    /// The moves other than jumps, as they were given.
    pub fn moves(&self) -> &[AnyMove] {
        &self.moves
    }

    /// Whether it has jumps.
    pub fn has_jumps(&self) -> bool {
        self.groups.contains(&Group::Jumps)
    }

    /// What this many moves count for in a limit on memory. Up to 1 MiB is free, like the program
    /// itself, so that a tiny limit still allows a tiny search.
    pub fn bytes_for(moves: usize) -> u64 {
        Some(moves as u64 * size_of::<AnyMove>() as u64).filter(|&it| it > 1 << 20).unwrap_or(0)
    }

    /// Writes to `next` what each move makes of a row, by priority, and shows it to `answer` with the
    /// move, which is `None` for a jump. It says whether one was taken, which is then left in `next`.
    ///
    /// # Panics
    /// If either slice is not n entries long.
    #[inline]
    pub fn offer<'a>(
        &'a self,
        row: &[usize],
        next: &mut [usize],
        mut answer: impl FnMut(&[usize], Option<&'a AnyMove>) -> Offer,
    ) -> bool {
        self.groups.iter().any(|group| match group {
            Group::InOrder(places) => self.moves[places.clone()].iter().any(|step| {
                self.apply(step, row, next);
                answer(next, Some(step)) == Offer::Take
            }),
            Group::Largest(places) => {
                let mut steps = SmallVec::<[_; 32]>::new();
                for step in &self.moves[places.clone()] {
                    self.apply(step, row, next);
                    let changed = row.iter().zip(&*next).filter(|(old, new)| old != new);
                    let value = |(&old, _)| if self.k > 1 { old % self.n } else { old };
                    steps.push((changed.map(value).max(), step));
                }
                steps.sort_by_key(|&(largest, _)| Reverse(largest));
                steps.iter().any(|&(_, step)| {
                    self.apply(step, row, next);
                    answer(next, Some(step)) == Offer::Take
                })
            }
            Group::Jumps => offer_jumps(row, next, |next| answer(next, None)),
        })
    }

    /// Whether one move leads from a row to a different one. `is_row` tells the listing's rows.
    ///
    /// # Panics
    /// If `from` is not n entries long.
    pub fn leads(
        &self,
        from: &[usize],
        to: &[usize],
        mut is_row: impl FnMut(&[usize]) -> bool,
    ) -> bool {
        let answer = |next: &[usize], step: Option<&AnyMove>| match next == to {
            true => Offer::Take,
            false if step.is_some() || is_row(next) => Offer::Pass,
            false => Offer::Outside,
        };
        from != to && self.offer(from, &mut SmallVec::<[_; 32]>::from_slice(from), answer)
    }

    #[inline(always)]
    fn apply(&self, step: &AnyMove, row: &[usize], next: &mut [usize]) {
        match step {
            AnyMove::Named(step) => {
                next.copy_from_slice(row);
                apply_move(*step, next, self.k);
            }
            AnyMove::Perm(step) => {
                for (entry, (source, colour)) in next.iter_mut().zip(step.entries()) {
                    *entry = if colour > 0 {
                        turned(row[source], colour, self.n, self.k)
                    } else {
                        row[source]
                    };
                }
            }
            _ => unreachable!("a move is named, or is a permutation"),
        }
    }
}

/// In `2 4 1 3` the 4 is offered at `4 2 1 3`, and then at `2 1 4 3` or, if that is outside the
/// listing, at `2 1 3 4`. The 3 follows, at `2 4 3 1`, where the 4 stops it.
#[inline]
fn offer_jumps(
    row: &[usize],
    next: &mut [usize],
    mut answer: impl FnMut(&[usize]) -> Offer,
) -> bool {
    // Nearly every step moves the largest value, so selecting each in turn beats sorting them.
    let keys = || row.iter().zip((0..row.len()).map(Reverse));
    let mut jumper = keys().max();
    while let Some(key @ (&value, Reverse(home))) = jumper {
        for way in [-1, 1] {
            next.copy_from_slice(row);
            let mut at = home;
            while row.get(at.wrapping_add_signed(way)).is_some_and(|&other| other < value) {
                let to = at.wrapping_add_signed(way);
                next.swap(at, to);
                match answer(next) {
                    Offer::Outside => at = to,
                    Offer::Pass => break,
                    Offer::Take => return true,
                }
            }
        }
        jumper = keys().filter(|&other| other < key).max();
    }
    false
}
