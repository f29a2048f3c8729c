//! Strips: the arrays, with a number for each lane, that `sweep.rs` adds up.

use alloc::vec::Vec;

use crate::lane::Lane;

/// The lanes that are worked on at a time, so that the strips in use stay near the L1 cache. Two
/// tiles hold 6! lanes.
pub(crate) const TILE: usize = 384;

/// Aligned, so that no vector lies across two lines of the cache.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Strip<T>(pub [T; TILE]);

impl<T: Lane> Default for Strip<T> {
    fn default() -> Self {
        Self([T::default(); TILE])
    }
}

/// The sums of the first few strips that an outer row picks, kept for the rows after it.
#[derive(Default)]
pub(crate) struct Partials<T: Lane> {
    /// Strip 0 is the inner side's own sums, and strip d is that plus the strips `held[..d]`.
    pub strips: Vec<Strip<T>>,
    /// Picks that are out of range stand for strips that are not yet summed.
    pub held: Vec<u16>,
}

impl<T: Lane> Partials<T> {
    /// The first `len` lanes of strip 0 plus the strips of `cross` that `picks` starts with. Only
    /// those from the first pick that has changed are added again.
    #[inline(always)]
    pub fn sum(&mut self, cross: &[Strip<T>], picks: &[u16], len: usize) -> &[T] {
        let Self { strips, held } = self;
        let same = held.iter().zip(picks).take_while(|(held, pick)| held == pick).count();
        for place in same..held.len() {
            held[place] = picks[place];
            let (done, rest) = strips.split_at_mut(place + 1);
            let addends = done[place].0.iter().zip(&cross[usize::from(picks[place])].0);
            for (sum, (a, &b)) in rest[0].0[..len].iter_mut().zip(addends) {
                *sum = a.plus(b);
            }
        }
        &strips[held.len()].0[..len]
    }
}

/// The least of some numbers, of which there is at least one.
#[inline(always)]
pub(crate) fn minimum<T: Lane>(numbers: &[T]) -> i64 {
    let mut least = numbers[0];
    for &number in numbers {
        least = least.min(number);
    }
    least.as_()
}
