//! Finding a row in the recursion, and walking on from it.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use touton_order::Rank;

use super::cache::{MOST_ROWS_STORED, PathCache};
use super::split::Blocks;
use super::strands::Expansion;
use super::subproblem::Subproblem;
use super::tally::{End, FlipRow, Tally};
use crate::bag::Bag;
use crate::lex::reverse_short;
use crate::ranks::Count;
use crate::scheme::StateValue;

/// The path of a whole listing.
#[derive(Clone)]
pub(super) enum Whole {
    /// Its first row and its flips, if it has at most 12 rows or at most one minority entry.
    Listed(Arc<[u16]>, Arc<[u16]>),
    Between([End; 2]),
}

/// A row of the listing, to be found.
pub(super) enum Target<'a, C> {
    Rank(C),
    Row(&'a [u16]),
}

/// Where a row stands in the listing.
pub(super) struct Position<C> {
    /// It is worked out only if the target is a row.
    pub rank: C,
    pub row: FlipRow,
    /// The length of the flip that leads to it. The first row has none.
    pub flip_into: Option<u16>,
}

/// Gives the flips that follow a row. It is the recursion with an explicit stack, and holds no row.
#[derive(Clone)]
pub struct Walk {
    bag: Bag,
    whole: Whole,
    cache: PathCache,
    /// The multiset of the innermost subproblem.
    items: Tally,
    /// For each level, the blocks that the walk has yet to enter, and the value of the one it is in.
    /// One that is only to find a row keeps none.
    stack: Option<Vec<(Blocks, u16)>>,
    /// The flips that are worked out, and how many of them have been made.
    flips: Arc<[u16]>,
    made: usize,
    /// The rest of a small path that is too long to store.
    expansion: Option<Expansion>,
}

impl Walk {
    /// A walk that gives no flips until it seeks.
    pub(super) fn new(bag: Bag, whole: Whole, cache: PathCache, can_go_on: bool) -> Self {
        let (items, flips, expansion) = Default::default();
        let stack = can_go_on.then(|| Vec::with_capacity(bag.items));
        Self { bag, whole, cache, items, stack, flips, made: 0, expansion }
    }

    /// Goes to a rank, which must be in range, and writes as much of its row as there is room for.
    pub(crate) fn seek<T: StateValue>(&mut self, rank: &Rank, row: &mut [T]) {
        let found = self.locate(Target::Rank(rank.clone())).row;
        row.iter_mut().zip(found).for_each(|(slot, entry)| *slot = T::of(entry.into()));
    }

    /// Goes down the recursion to the small subproblem that holds a row, and then along its path.
    pub(super) fn locate<C: Count>(&mut self, mut target: Target<'_, C>) -> Position<C> {
        let mut here = Position { rank: C::default(), row: FlipRow::new(), flip_into: None };
        self.stack.iter_mut().for_each(Vec::clear);
        match self.whole.clone() {
            Whole::Listed(row, flips) => {
                (here.row, self.flips, self.made) = (row[..].into(), flips, 0)
            }
            Whole::Between(ends) => {
                here.row.resize(self.bag.items, 0);
                let ends = self.descend(ends, &mut target, &mut here);
                here.row[..self.items.len].copy_from_slice(&ends[0].row(&self.items));
                self.open(ends);
            }
        }
        let (wanted, most) = match target {
            Target::Rank(rank) => (None, rank.to_usize()),
            Target::Row(row) => (Some(row), usize::MAX),
        };
        let mut passed = 0;
        if let Some(path) = &mut self.expansion {
            let (len, sparse) = (self.items.len, path.sparse);
            let wanted = wanted.map(|row| sparse.point(&row[..len]));
            while passed < most && wanted != Some(path.point()) {
                passed += path.skip_line(wanted, most - passed) + 1;
                here.flip_into = path.next();
            }
            sparse.write(path.point(), &mut here.row[..len]);
        } else {
            while passed < most && wanted != Some(&here.row) {
                reverse_short(&mut here.row[..self.flips[passed].into()]);
                (here.flip_into, passed) = (Some(self.flips[passed]), passed + 1);
            }
            self.made = passed;
        }
        here.rank += &C::of(&passed.into());
        here
    }

    /// Goes down to a small multiset, and returns the ends of its path. A rank is left as one within it.
    fn descend<C: Count>(
        &mut self,
        mut ends: [End; 2],
        target: &mut Target<'_, C>,
        here: &mut Position<C>,
    ) -> [End; 2] {
        // A walk from the first row needs no count, which is slow to find for long rows.
        let is_first = matches!(target, Target::Rank(rank) if *rank == C::default());
        let mut rows = if is_first { C::default() } else { C::of(&self.bag.exact_count()) };
        self.items = Tally::of(&self.bag.counts);
        while !self.items.is_small() {
            // Each of the `len` entries stands last in an equal share of the rows.
            let (mut blocks, len, mut shares) = (Blocks::of(&self.items, ends), self.items.len, 0);
            let share = match target {
                Target::Rank(rank) if !is_first => (rank.scaled(len, 1) / rows.clone()).to_usize(),
                _ => 0,
            };
            let (value, count) = loop {
                let value;
                (value, ends) = blocks.next(&self.items).expect("the target is a row");
                let count = usize::from(self.items.counts[self.items.index(value)].1);
                match target {
                    Target::Rank(_) if share < shares + count => break (value, count),
                    Target::Row(row) if row[len - 1] == value => break (value, count),
                    _ => (shares, here.flip_into) = (shares + count, Some(len as u16)),
                }
            };
            match target {
                Target::Rank(rank) => *rank -= &rows.scaled(shares, len),
                Target::Row(_) => here.rank += &rows.scaled(shares, len),
            }
            (rows, here.row[len - 1]) = (rows.scaled(count, len), value);
            self.items.take(value);
            if let Some(stack) = &mut self.stack {
                stack.push((blocks, value));
            }
        }
        ends
    }

    /// Goes to the start of the path through the innermost subproblem.
    fn open(&mut self, ends: [End; 2]) {
        let subproblem = Subproblem { items: self.items.clone(), ends };
        (self.flips, self.expansion) = match self.items.has_rows_up_to(MOST_ROWS_STORED) {
            true => (self.cache.flips(&subproblem), None),
            false => (Arc::default(), Some(self.cache.expansion(&subproblem))),
        };
        self.made = 0;
    }

    /// The length of the next flip, or `None` on the last row.
    #[inline]
    pub(crate) fn next_flip(&mut self) -> Option<usize> {
        let Some(&flip) = self.flips.get(self.made) else {
            return self.refill().map(usize::from);
        };
        self.made += 1;
        Some(flip.into())
    }

    /// Those of the next flips that are already worked out.
    #[inline]
    pub(super) fn ready_flips(&self) -> &[u16] {
        &self.flips[self.made..]
    }

    /// Passes over some of the ready flips.
    #[inline]
    pub(super) fn consume(&mut self, flips: usize) {
        self.made += flips;
    }

    /// Works out more flips, on this path or in the next block, and makes the first of them.
    #[inline(never)]
    fn refill(&mut self) -> Option<u16> {
        if let Some(path) = &mut self.expansion
            && let Some(flip) = path.next()
        {
            (self.flips, self.made) = (path.take(MOST_ROWS_STORED).collect(), 0);
            return Some(flip);
        }
        let (items, stack, mut flip) = (&mut self.items, self.stack.as_mut()?, None);
        loop {
            let (blocks, value) = stack.last_mut()?;
            if flip.is_none() {
                items.put_back(*value);
            }
            let Some((next, ends)) = blocks.next(items) else {
                stack.pop();
                continue;
            };
            (*value, flip) = (next, flip.or(Some(items.len as u16)));
            items.take(next);
            if items.has_rows_up_to(MOST_ROWS_STORED) || items.is_small() {
                self.open(ends);
                return flip;
            }
            stack.push((Blocks::of(items, ends), 0));
        }
    }
}

impl fmt::Debug for Walk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk").finish_non_exhaustive()
    }
}
