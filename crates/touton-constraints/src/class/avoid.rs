//! The permutations that avoid some patterns.
//!
//! A prefix matters only through its *partial occurrences*: the ways in which it matches the first
//! entries of a pattern, such that the unused values could match the rest. An occurrence knows each
//! matched entry only by its *cut*, the number of unused values below it. Take the pattern 1324, and
//! the prefix 3 6 2 of a permutation of 7, which leaves 1, 4, 5 and 7:
//!
//! ```text
//! entries   match   cuts    so the unused values must not go on as
//! 3 6       1 3     1 3     4 or 5, and then 7
//! 2         1       1       a 213 among 4, 5 and 7
//! 3         1       1       the same, so it is not kept twice
//! 6         1       3       nothing: only one value above it is left, so it is dropped
//! ```
//!
//! An occurrence is also dropped if another of the same entries leaves at least as much room on
//! every side. The state is the sorted list of those that remain. It names no value, so prefixes
//! with different values often share one.

use alloc::vec::Vec;

use smallvec::SmallVec;
use touton_order::Pattern;

use crate::Family;

/// A byte for each cut that bounds an unmatched entry, of which nine entries have at most six, and
/// then the number of the occurrence's [`Stage`].
type Occurrence = u64;

const STAGE_SHIFT: u32 = 48;
/// While an occurrence is worked on, the bytes of its stage hold the bounds of all the values.
const FLOOR: usize = 6;
const CEILING: usize = 7;
const CUTS: u64 = (1 << STAGE_SHIFT) - 1;
const ONES: u64 = u64::MAX / 0xFF;
const HIGH_BITS: u64 = ONES << 7;

/// The most patterns whose stages can all be numbered.
pub(crate) const MOST_PATTERNS: usize = u16::MAX as usize / Pattern::MAX_LEN;

/// The unused values between two bytes of an occurrence.
#[derive(Clone, Copy, PartialEq)]
struct Gap([u8; 2]);

impl Gap {
    #[inline]
    fn bounds(self, cuts: u64) -> [u8; 2] {
        self.0.map(|byte| (cuts >> (8 * byte)) as u8)
    }
}

/// A pattern whose first few entries are matched.
struct Stage {
    /// For each cut, its byte at the stage before, or [`CEILING`] for that of the newest entry.
    sources: SmallVec<[u8; 6]>,
    /// Each gap that holds unmatched entries, with their number. The next entry's is first.
    gaps: SmallVec<[(Gap, u8); 5]>,
    /// The high bits of the cuts that bound a gap from below, and of those that do from above.
    sides: [u64; 2],
    is_next_adjacent: bool,
    /// Whether the rest of the pattern is sure to be matched, if it has room.
    is_fatal: bool,
}

pub(super) struct Avoid {
    n: usize,
    stages: Vec<Stage>,
    /// The stage of each pattern at which one entry is matched.
    firsts: Vec<usize>,
}

impl Avoid {
    pub fn new(n: usize, patterns: &[Pattern]) -> Self {
        let (mut stages, mut firsts) = (Vec::new(), Vec::new());
        for pattern in patterns {
            firsts.push(stages.len());
            let mut entries = Vec::new();
            let matched = 1..=pattern.values().len();
            stages.extend(matched.map(|matched| Stage::new(pattern, matched, &mut entries)));
        }
        Self { n, stages, firsts }
    }

    /// Adds the occurrence that goes on to this stage, or fails if that makes the pattern certain.
    /// The cuts are renumbered already, and `entry` is the new one.
    #[inline]
    fn extend(&self, state: &mut State, number: usize, cuts: u64, entry: u64) -> Option<()> {
        let (stage, known) = (&self.stages[number], cuts & CUTS | entry << (8 * CEILING));
        let sources = stage.sources.iter().rev();
        let chosen = sources.fold(0, |chosen, byte| chosen << 8 | known >> (8 * byte) & 0xFF);
        if stage.has_room(chosen | cuts & !CUTS) {
            (!stage.is_fatal)
                .then(|| stage.insert(state, chosen | (number as u64) << STAGE_SHIFT))?;
        }
        Some(())
    }
}

impl Stage {
    /// `entries` are those that have a cut: at the stage before, and on return at this one.
    fn new(pattern: &Pattern, matched: usize, entries: &mut Vec<usize>) -> Self {
        let (before, unmatched) = (core::mem::take(entries), &pattern.values()[matched..]);
        let (mut gaps, mut sides) = (SmallVec::<[(Gap, u8); 5]>::new(), [0; 2]);
        for &value in unmatched {
            let mut gap = Gap([FLOOR as u8, CEILING as u8]);
            for (side, entry) in pattern.neighbours(matched, value).into_iter().enumerate() {
                let Some(entry) = entry else { continue };
                let byte = entries.iter().position(|&it| it == entry).unwrap_or_else(|| {
                    entries.push(entry);
                    entries.len() - 1
                });
                gap.0[side] = byte as u8;
                sides[side] |= 0x80 << (8 * byte);
            }
            match gaps.iter_mut().find(|(it, _)| *it == gap) {
                Some((_, count)) => *count += 1,
                None => gaps.push((gap, 1)),
            }
        }
        let source = |entry| before.iter().position(|it| it == entry).unwrap_or(CEILING) as u8;
        let is_next_adjacent = pattern.is_adjacent(matched);
        let is_fatal = unmatched.len() <= 1 && !is_next_adjacent;
        let sources = entries.iter().map(source).collect();
        Self { sources, gaps, sides, is_next_adjacent, is_fatal }
    }

    #[inline]
    fn has_room(&self, cuts: u64) -> bool {
        self.gaps.iter().all(|&(gap, count)| {
            let [low, high] = gap.bounds(cuts);
            high - low >= count
        })
    }

    /// Whether the gaps of one occurrence of this stage hold those of another.
    #[inline]
    fn covers(&self, wide: Occurrence, narrow: Occurrence) -> bool {
        let [lower, upper] = self.sides;
        (wide ^ narrow) >> STAGE_SHIFT == 0
            && at_least(narrow, wide) & lower == lower
            && at_least(wide, narrow) & upper == upper
    }

    #[inline]
    fn insert(&self, state: &mut State, new: Occurrence) {
        let mut is_covering = false;
        for &old in state.iter() {
            if self.covers(old, new) {
                return;
            }
            is_covering |= self.covers(new, old);
        }
        if is_covering {
            state.retain(|old| !self.covers(new, *old));
        }
        state.push(new);
    }
}

/// Sets the high bit of each byte in which `a` is at least `b`, and clears all other bits.
#[inline]
fn at_least(a: u64, b: u64) -> u64 {
    let by_low_bits = (a | HIGH_BITS) - (b & !HIGH_BITS);
    (a & !b | !(a ^ b) & by_low_bits) & HIGH_BITS
}

type State = SmallVec<[Occurrence; 7]>;

impl Family for Avoid {
    type State = State;

    fn width(&self) -> usize {
        self.n
    }

    fn value_count(&self) -> usize {
        self.n
    }

    fn start(&self) -> State {
        State::new()
    }

    #[inline(always)]
    fn step(&self, state: &State, position: usize, entry: usize) -> Option<State> {
        let (unused, entry, mut next) = ((self.n - position) as u64, entry as u64, State::new());
        // The latest stages come first, since those are the ones that can fail.
        for &occurrence in state.iter().rev() {
            let number = (occurrence >> STAGE_SHIFT) as usize;
            let (stage, cuts) = (&self.stages[number], occurrence & CUTS | unused << (8 * CEILING));
            let renumbered = cuts - (at_least(cuts, (entry + 1) * ONES) >> 7);
            let [low, high] = stage.gaps[0].0.bounds(cuts);
            if (low..high).contains(&(entry as u8)) {
                self.extend(&mut next, number + 1, renumbered, entry)?;
            }
            if !stage.is_next_adjacent && stage.has_room(renumbered) {
                stage.insert(&mut next, renumbered & CUTS | occurrence & !CUTS);
            }
        }
        for &first in &self.firsts {
            self.extend(&mut next, first, (unused - 1) << (8 * CEILING), entry)?;
        }
        next.sort_unstable();
        Some(next)
    }

    fn is_relative(&self) -> bool {
        true
    }

    fn heap_bytes(state: &State) -> usize {
        if state.spilled() { state.capacity() * size_of::<Occurrence>() } else { 0 }
    }
}
