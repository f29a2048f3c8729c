use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;

#[cfg(feature = "rayon")]
use rayon::prelude::*;
use touton_order::support::{check_memory, zeroed};
use touton_pancake::OrderError;

use crate::Network;
use crate::odometer::{MOST, Odometer, Ranking};

/// Each stack has two bits: unseen, one of two marks that the frontiers take in turn, or done.
const UNSEEN: u32 = 0;
const DONE: u32 = 3;
const STACKS_A_WORD: u64 = 16;
const LOW_BITS: u32 = 0x5555_5555;
const WORDS_A_TASK: usize = 1 << 12;

impl Network {
    /// Counts the stacks at each distance from the sorted one, by breadth-first search. The last
    /// distance is the diameter. Stacks in other components are at no distance.
    ///
    /// Complexity: two bits of memory and O(n) time for each stack, and a scan for each distance.
    ///
    /// # Errors
    /// At once, if that needs more than `max_bytes` or the system refuses it.
    pub fn distances(&self, max_bytes: u64) -> Result<Distances, OrderError> {
        let size = self.components().size();
        let (words, _) =
            (&size + (STACKS_A_WORD - 1)).checked_div_rem(STACKS_A_WORD).unwrap_or_default();
        let needed = check_memory(words * 4_u8, max_bytes)?;
        let stacks =
            size.to_u64().filter(|_| self.n <= MOST).ok_or(OrderError::OutOfMemory { needed })?;
        let marks = Marks(zeroed(needed / 4)?);
        (stacks..needed * 4).for_each(|padding| _ = marks.set(padding, DONE));
        let ranking = Ranking::new(self.n, self.spin.sides);
        Ok(Distances {
            ranking,
            marks,
            stacks,
            unseen: stacks,
            frontier: 0,
            mark: 1,
            progress: |_| {},
        })
    }
}

/// The number of stacks at each distance, from 0. Each is searched for when it is asked for.
#[must_use = "iterators are lazy"]
pub struct Distances<F = fn(u64)> {
    ranking: Ranking,
    marks: Marks,
    stacks: u64,
    unseen: u64,
    /// The number of stacks at the distance given last, and their mark.
    frontier: u64,
    mark: u32,
    progress: F,
}

struct Marks(Vec<AtomicU32>);

impl Marks {
    #[inline]
    fn place(&self, rank: u64) -> (&AtomicU32, u64) {
        (&self.0[(rank / STACKS_A_WORD) as usize], rank % STACKS_A_WORD * 2)
    }

    #[inline]
    fn get(&self, rank: u64) -> u32 {
        let (word, shift) = self.place(rank);
        word.load(Relaxed) >> shift & DONE
    }

    /// Adds a mark, and says whether the stack was unseen until then.
    #[inline]
    fn set(&self, rank: u64, mark: u32) -> bool {
        let (word, shift) = self.place(rank);
        word.fetch_or(mark << shift, Relaxed) >> shift & DONE == UNSEEN
    }

    /// The ranks in these words that have this mark.
    #[inline]
    fn for_each(&self, words: Range<usize>, mark: u32, mut visit: impl FnMut(u64)) {
        for (word, at) in self.0[words.clone()].iter().zip(words) {
            let mut matches = fields_equal(word.load(Relaxed), mark);
            while matches != 0 {
                visit(at as u64 * STACKS_A_WORD + u64::from(matches.trailing_zeros() / 2));
                matches &= matches - 1;
            }
        }
    }

    fn retire(&mut self, mark: u32) {
        for word in self.0.iter_mut().map(AtomicU32::get_mut) {
            *word |= fields_equal(*word, mark) * DONE;
        }
    }
}

/// The low bit of each field that holds this mark.
#[inline]
fn fields_equal(word: u32, mark: u32) -> u32 {
    let differences = word ^ (mark * LOW_BITS);
    !(differences | differences >> 1) & LOW_BITS
}

impl<F: Fn(u64) + Sync> Distances<F> {
    /// The number of stacks that the search reaches in all.
    pub fn stacks(&self) -> u64 {
        self.stacks
    }

    /// Calls `progress`, often and from any thread, with the number of stacks newly reached.
    pub fn with_progress<G: Fn(u64) + Sync>(self, progress: G) -> Distances<G> {
        let Self { ranking, marks, stacks, unseen, frontier, mark, .. } = self;
        Distances { ranking, marks, stacks, unseen, frontier, mark, progress }
    }

    /// Marks the next frontier from one share of the words, and returns how many stacks it marked.
    fn expand(&self, task: usize) -> u64 {
        let Self { marks, mark, .. } = self;
        let words = task * WORDS_A_TASK..marks.0.len().min((task + 1) * WORDS_A_TASK);
        // Late in the search it is quicker to ask of each unseen stack whether the frontier leads to it.
        let backwards = self.unseen < self.frontier.saturating_mul(2);
        let (mut odometer, mut reached) = (Odometer::new(&self.ranking, backwards), 0);
        marks.for_each(words, if backwards { UNSEEN } else { *mark }, |rank| {
            odometer.advance_to(rank);
            if backwards {
                if odometer.neighbours().any(|neighbour| marks.get(neighbour) == *mark) {
                    reached += u64::from(marks.set(rank, DONE - mark));
                }
                return;
            }
            // Looking at them all before marking any lets the cache misses overlap.
            let (mut unseen, mut len) = ([0; MOST + 1], 0);
            for neighbour in odometer.neighbours() {
                unseen[len] = neighbour;
                len += usize::from(marks.get(neighbour) == UNSEEN);
            }
            reached +=
                unseen[..len].iter().filter(|&&it| marks.set(it, DONE - mark)).count() as u64;
        });
        (self.progress)(reached);
        reached
    }
}

impl<F: Fn(u64) + Sync> Iterator for Distances<F> {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        if self.unseen == 0 {
            return None;
        }
        if self.frontier == 0 {
            self.frontier = self.marks.set(self.ranking.sorted(), self.mark).into();
            (self.progress)(self.frontier);
        } else {
            let tasks = 0..self.marks.0.len().div_ceil(WORDS_A_TASK);
            #[cfg(feature = "rayon")]
            let tasks = tasks.into_par_iter();
            self.frontier = tasks.map(|task| self.expand(task)).sum();
            self.marks.retire(self.mark);
            self.mark = DONE - self.mark;
        }
        self.unseen -= self.frontier;
        Some(self.frontier)
    }
}

impl<F: Fn(u64) + Sync> FusedIterator for Distances<F> {}

impl<F> fmt::Debug for Distances<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { stacks, unseen, .. } = self;
        f.debug_struct("Distances")
            .field("stacks", stacks)
            .field("unseen", unseen)
            .finish_non_exhaustive()
    }
}
