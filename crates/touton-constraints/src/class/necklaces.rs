//! The rows of a multiset that are the least of their class under rotation, reflection or both.
//!
//! A necklace is recognised as in the algorithm of Fredricksen, Kessler and Maiorana. Keep the
//! length of the longest proper suffix that equals a prefix. The next entry may not be less than the
//! one after that prefix. If it is equal the match grows, and if it is greater the match is lost:
//!
//! ```text
//! row       0 0 1 0 0 1 1
//! matched   0 1 0 1 2 3 0
//! ```
//!
//! The row is a necklace if the period, its length less the match, divides its length. Entries that
//! no later one will be compared with are forgotten, so that prefixes share states.

use alloc::vec::Vec;
use core::cmp::Ordering;

use smallvec::SmallVec;
use touton_order::Rank;
use touton_order::rules::Symmetry;
use touton_order::support::multinomial;

use crate::Family;

/// It leaves the counts to the family that it is intersected with.
pub(super) struct Least {
    pub width: usize,
    pub values: usize,
    pub least_value: usize,
    pub symmetry: Symmetry,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct State {
    head: SmallVec<[u8; 24]>,
    matched: u16,
    /// Whether the middle of the row, as far as it is known, is greater than its reversal.
    exceeds_reversal: bool,
}

impl Family for Least {
    type State = State;

    fn width(&self) -> usize {
        self.width
    }

    fn value_count(&self) -> usize {
        self.values
    }

    fn start(&self) -> State {
        State::default()
    }

    fn step(&self, state: &State, position: usize, entry: usize) -> Option<State> {
        let (byte, later) = (entry as u8, self.width - position - 1);
        let mut next = State { head: SmallVec::from_slice(&state.head), ..*state };
        next.head.push(byte);
        if self.symmetry == Symmetry::Reflection {
            if later < position && state.head[later] != byte {
                next.exceeds_reversal = state.head[later] > byte;
            }
            next.head.truncate(later);
            return (later > 0 || !next.exceeds_reversal).then_some(next);
        }
        next.matched = match state.head.get(usize::from(state.matched)).map(|it| byte.cmp(it)) {
            None if entry == self.least_value => 0,
            None | Some(Ordering::Less) => return None,
            Some(Ordering::Equal) => state.matched + 1,
            Some(Ordering::Greater) => 0,
        };
        if self.symmetry == Symmetry::Rotation {
            next.head.truncate(usize::from(next.matched) + later);
        } else if has_lesser_reflection(&next.head, later == 0) {
            return None;
        }
        let period = self.width - usize::from(next.matched);
        (later > 0 || self.width.is_multiple_of(period)).then_some(next)
    }

    fn heap_bytes(state: &State) -> usize {
        if state.head.spilled() { state.head.capacity() } else { 0 }
    }
}

/// Whether reading backwards gives a lesser row: from the end of a prefix, or from anywhere in a
/// whole row.
fn has_lesser_reflection(row: &[u8], is_whole: bool) -> bool {
    let first_cut = if is_whole { 1 } else { row.len() };
    (first_cut..=row.len())
        .any(|cut| row[..cut].iter().rev().chain(row[cut..].iter().rev()).lt(row))
}

/// The number of classes, by Burnside's lemma: the mean number of rows that a symmetry fixes.
pub(super) fn count(counts: &[usize], symmetry: Symmetry) -> Rank {
    let n: usize = counts.iter().sum();
    let shrunk = |by: usize| multinomial(&counts.iter().map(|it| it / by).collect::<Vec<_>>());
    let odd_counts = counts.iter().filter(|&count| count % 2 == 1).count();
    let with_mirror = |classes: Rank, most_on_axis: usize| match odd_counts <= most_on_axis {
        true => (classes + shrunk(2)) / 2_u8,
        false => classes / 2_u8,
    };
    // A rotation of order d fixes the rows that are d copies of a shorter one.
    let necklaces = || {
        let orders = (1..=n).filter(|&d| counts.iter().all(|count| count % d == 0));
        let rotations = |d: usize| (1..=d).filter(|&it| num_integer::gcd(it, d) == 1).count();
        orders.fold(Rank::ZERO, |sum, d| sum + shrunk(d) * rotations(d)) / n
    };
    match symmetry {
        _ if n == 0 => 1_u8.into(),
        Symmetry::Rotation => necklaces(),
        Symmetry::Reflection => with_mirror(shrunk(1), 1),
        _ => with_mirror(necklaces(), 2),
    }
}
