//! One thread's share of the step from a frontier to the next.

use alloc::vec::Vec;
use core::ops::Range;

use super::lanes::{LANES, StackBatch};
use super::marks::{DONE, Marks, UNSEEN};
use super::odometer::{MOST, Odometer, Ranking};
use crate::graph::{ByRanks, MovePerms};

/// Which rows are neighbours.
pub enum Generators<'a> {
    /// Those that differ by one flip.
    Flips(Ranking),
    /// Those that differ by one of these moves.
    Moves(Ranking, MovePerms),
    /// Those that a listing's own ranks give. These edges cannot be followed backwards.
    Any(&'a (dyn Fn() -> ByRanks<'a> + Sync)),
}

/// The rows that a task starts from.
pub enum TaskRows<'a> {
    /// These rows of the frontier, in rising order.
    Listed(&'a [u64]),
    /// The frontier's rows in these words of the marks.
    Frontier(Range<usize>),
    /// The unseen rows in these words, from which edges are followed backwards.
    Unseen(Range<usize>),
}

/// The rows that a task added to the next frontier.
#[derive(Default)]
pub struct Reached {
    pub count: u64,
    /// Their ranks, if the share was listed.
    pub ranks: Vec<u64>,
}

pub struct ExpansionTask<'a> {
    pub marks: &'a Marks,
    /// The frontier's mark.
    pub mark: u32,
    pub share: TaskRows<'a>,
}

impl ExpansionTask<'_> {
    pub fn run(&self, edges: &Generators<'_>) -> Reached {
        match edges {
            Generators::Flips(ranking) => self.follow_flips(ranking),
            Generators::Moves(ranking, moves) => self.follow_moves(ranking, moves),
            Generators::Any(view) => {
                let (mut view, mut reached) = (view(), Reached::default());
                self.for_each_row(|rank| {
                    view.for_each_neighbour(rank, |to| {
                        self.reach_unseen([to], &mut [0], &mut reached)
                    });
                });
                reached
            }
        }
    }

    fn is_backwards(&self) -> bool {
        matches!(self.share, TaskRows::Unseen(_))
    }

    #[inline(always)]
    fn for_each_row(&self, visit: impl FnMut(u64)) {
        let (words, mark) = match &self.share {
            TaskRows::Listed(ranks) => return ranks.iter().copied().for_each(visit),
            TaskRows::Frontier(words) => (words, self.mark),
            TaskRows::Unseen(words) => (words, UNSEEN),
        };
        self.marks.for_each(words.clone(), mark, visit);
    }

    /// Adds a row to the next frontier, unless another move or thread has just done so.
    #[inline(always)]
    fn reach(&self, rank: u64, reached: &mut Reached) {
        if self.marks.set(rank, DONE - self.mark) {
            reached.count += 1;
            if matches!(self.share, TaskRows::Listed(_)) {
                reached.ranks.push(rank);
            }
        }
    }

    /// Looking at all the rows before marking any lets the cache misses overlap. `unseen` is
    /// scratch space, with room for every row.
    #[inline(always)]
    fn reach_unseen(
        &self,
        ranks: impl IntoIterator<Item = u64>,
        unseen: &mut [u64],
        reached: &mut Reached,
    ) {
        let mut len = 0;
        for rank in ranks {
            unseen[len] = rank;
            len += usize::from(self.marks.get(rank) == UNSEEN);
        }
        for &rank in &unseen[..len] {
            self.reach(rank, reached);
        }
    }

    fn follow_flips(&self, ranking: &Ranking) -> Reached {
        let is_backwards = self.is_backwards();
        let mut odometer = Odometer::new(ranking, is_backwards);
        let (mut reached, mut scratch) = (Reached::default(), [0; MOST]);
        self.for_each_row(
            #[inline(always)]
            |rank| {
                odometer.advance_to(rank);
                if !is_backwards {
                    self.reach_unseen(odometer.neighbours(), &mut scratch, &mut reached);
                } else if odometer.neighbours().any(|it| self.marks.get(it) == self.mark) {
                    self.reach(rank, &mut reached);
                }
            },
        );
        reached
    }

    fn follow_moves(&self, ranking: &Ranking, moves: &MovePerms) -> Reached {
        let mut odometer = Odometer::new(ranking, false);
        let (mut block, mut reached) = (StackBatch::new(ranking), Reached::default());
        self.for_each_row(|rank| {
            odometer.advance_to(rank);
            block.push(rank, &odometer);
            if block.ranks().len() == LANES {
                self.empty_block(&mut block, moves, &mut reached);
            }
        });
        if !block.ranks().is_empty() {
            self.empty_block(&mut block, moves, &mut reached);
        }
        reached
    }

    fn empty_block(&self, block: &mut StackBatch<'_>, moves: &MovePerms, reached: &mut Reached) {
        block.decode();
        if self.is_backwards() {
            self.reach_from_the_frontier(block, moves, reached);
        } else {
            let mut scratch = [0; LANES];
            for step in &moves.forwards {
                let neighbours = block.ranks_after(step);
                let neighbours = neighbours[..block.ranks().len()].iter().copied();
                self.reach_unseen(neighbours, &mut scratch, reached);
            }
        }
        block.clear();
    }

    /// Reaches each row of the block that some move makes of a row of the frontier.
    fn reach_from_the_frontier(
        &self,
        block: &StackBatch<'_>,
        moves: &MovePerms,
        reached: &mut Reached,
    ) {
        let mut is_reached = [false; LANES];
        let is_reached = &mut is_reached[..block.ranks().len()];
        for inverse in &moves.backwards {
            for (is_reached, &source) in is_reached.iter_mut().zip(&block.ranks_after(inverse)) {
                *is_reached |= self.marks.get(source) == self.mark;
            }
            if !is_reached.contains(&false) {
                break;
            }
        }
        for (&rank, &is_reached) in block.ranks().iter().zip(&*is_reached) {
            if is_reached {
                self.reach(rank, reached);
            }
        }
    }
}
