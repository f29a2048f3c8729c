//! One iteration of IDA* (iterative-deepening A*) with the gap heuristic: a depth-first search for a
//! sorting within a number of flips, with spin 1.
//!
//! Two neighbours have a *gap* unless flips that never part them could take them to their sorted
//! places. The bottom pancake has one with the plate unless it is home. A flip changes one pair, so
//! sorting takes at least as many flips as there are gaps.

use alloc::vec::Vec;

use touton_order::Perm;
use touton_order::limits::Cancelled;

use crate::poller::Poller;

/// An element in the high half and its colour in the low, so that the next element is `STEP` away.
type PackedPancake = u32;
const STEP: u32 = 1 << 16;

pub(crate) struct IdaStar {
    /// From the top, and then the plate, as a pancake one larger than all.
    stack: Vec<PackedPancake>,
    sides: u32,
}

impl IdaStar {
    pub fn new(stack: &Perm) -> Self {
        let entries = stack.entries().chain([(stack.n(), 0)]);
        let pancakes = entries.map(|(index, colour)| index as u32 * STEP + colour as u32);
        Self { stack: pancakes.collect(), sides: stack.k() as u32 }
    }

    /// A number of flips that no sorting can beat.
    pub fn bound(&self) -> usize {
        self.gaps().max(self.most_turns())
    }

    fn gaps(&self) -> usize {
        self.stack.windows(2).filter(|pair| self.gap(pair[0], pair[1])).count()
    }

    /// The most flips that any one pancake needs to show the right side.
    fn most_turns(&self) -> usize {
        let least_colour = self.stack.iter().map(|it| it % STEP).filter(|&colour| colour > 0).min();
        least_colour.map_or(0, |colour| (self.sides - colour) as usize)
    }

    #[inline]
    fn gap(&self, upper: PackedPancake, lower: PackedPancake) -> bool {
        // With an even number of sides, a pair is upside down exactly when its colour is odd.
        let (either_way, odd) = (self.sides % 2 == 1, upper % 2 == 1);
        let rising = lower.checked_sub(upper) == Some(STEP) && (either_way || !odd);
        let falling = upper.checked_sub(lower) == Some(STEP) && (either_way || odd);
        !(rising || falling)
    }

    #[inline]
    fn turned(&self, pancake: PackedPancake, by: u32) -> PackedPancake {
        pancake + by - if pancake % STEP + by >= self.sides { self.sides } else { 0 }
    }

    #[inline]
    fn flip(&mut self, len: usize, by: u32) {
        self.stack[..len].reverse();
        if self.sides > 1 {
            for at in 0..len {
                self.stack[at] = self.turned(self.stack[at], by);
            }
        }
    }

    /// The first flip from this length on that leaves at most `allowed` gaps, and how many it leaves.
    #[inline]
    fn next_flip(&self, from: usize, gaps: usize, allowed: usize) -> Option<(usize, usize)> {
        let landing = self.turned(self.stack[0], 1 % self.sides);
        let pairs = self.stack.get(from - 1..)?.windows(2);
        (from..).zip(pairs).find_map(|(len, pair)| {
            let made = self.gap(landing, pair[1]);
            if made && gaps > allowed {
                return None;
            }
            let left = gaps + usize::from(made) - usize::from(self.gap(pair[0], pair[1]));
            (left <= allowed).then_some((len, left))
        })
    }

    /// Searches for a sorting of at most `depth` flips, which is at least the bound. One of `known`
    /// flips is already found.
    pub fn within(
        &mut self,
        depth: usize,
        known: usize,
        poller: &mut Poller<'_>,
    ) -> Result<Option<Vec<usize>>, Cancelled> {
        let shortest = if self.sides == 1 { 2 } else { 1 };
        // Each flip made, with the gaps before it. A loop, as the depth can pass any call stack.
        let mut path: Vec<(usize, usize)> = Vec::new();
        let (mut from, mut gaps) = (shortest, self.gaps());
        while gaps > 0 {
            poller.after(self.stack.len(), depth, known)?;
            let left = depth - path.len();
            let hopeless =
                left == 0 || (left + 1 < self.sides as usize && self.most_turns() > left);
            match (!hopeless).then(|| self.next_flip(from, gaps, left - 1)).flatten() {
                Some((len, _)) if self.sides <= 2 && path.last().is_some_and(|it| it.0 == len) => {
                    from = len + 1;
                }
                Some((len, gaps_after)) => {
                    self.flip(len, 1);
                    path.push((len, gaps));
                    (from, gaps) = (shortest, gaps_after);
                }
                None => {
                    let Some((len, gaps_before)) = path.pop() else { return Ok(None) };
                    self.flip(len, self.sides - 1);
                    (from, gaps) = (len + 1, gaps_before);
                }
            }
        }
        Ok(Some(path.into_iter().map(|(len, _)| len).collect()))
    }
}
