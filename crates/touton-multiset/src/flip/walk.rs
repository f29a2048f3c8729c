//! Finding a row in the recursion, and walking on from it.

use alloc::sync::Arc;
use alloc::vec::Vec;

use super::cache::{MOST_ROWS_STORED, PathCache};
use super::split::Blocks;
use super::strands::Expansion;
use super::subproblem::Subproblem;
use super::tally::{End, FlipRow, Tally};
use crate::bag::Bag;
use crate::lex::reverse_short;
use crate::ranks::Count;

/// The path of a whole listing.
#[derive(Clone, Debug)]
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

/// Gives the flips that follow a row. It is the recursion with an explicit stack.
#[derive(Clone, Debug)]
pub struct Walk {
    bag: Bag,
    whole: Whole,
    cache: PathCache,
    /// The multiset of the innermost subproblem.
    items: Tally,
    /// For each level, the blocks that the walk has yet to enter, and the value of the one it is in.
    stack: Vec<(Blocks, u16)>,
    /// The flips that are worked out, and how many of them have been made.
    flips: Arc<[u16]>,
    made: usize,
    /// The rest of a small path that is too long to store.
    expansion: Option<Expansion>,
    /// The row that was last located, and the flip that leads to it, unless it is the first.
    pub(super) row: FlipRow,
    pub(super) flip_into: Option<u16>,
}

impl Walk {
    pub(super) fn new(bag: Bag, whole: Whole, cache: PathCache) -> Self {
        let (items, flips, expansion, row, flip_into) = Default::default();
        let stack = Vec::with_capacity(bag.width);
        Self { bag, whole, cache, items, stack, flips, made: 0, expansion, row, flip_into }
    }

    /// Goes down the recursion to the small subproblem that holds a row, and then along its path. If
    /// the target is a row, it gives its rank.
    pub(super) fn locate<C: Count>(&mut self, mut target: Target<'_, C>) -> C {
        let mut rank = C::default();
        self.flip_into = None;
        match self.whole.clone() {
            Whole::Listed(row, flips) => (self.row, self.flips) = (row[..].into(), flips),
            Whole::Between(ends) => rank = self.descend(ends, &mut target),
        }
        let (wanted, most) = match target {
            Target::Rank(rank) => (None, rank.into_usize()),
            Target::Row(row) => (Some(row), usize::MAX),
        };
        let mut passed = 0;
        if let Some(path) = &mut self.expansion {
            let (len, sparse) = (self.items.len, path.sparse);
            let wanted = wanted.map(|row| sparse.point(&row[..len]));
            while passed < most && wanted != Some(path.point()) {
                passed += path.skip_line(wanted, most - passed) + 1;
                self.flip_into = path.next();
            }
            sparse.write(path.point(), &mut self.row[..len]);
        } else {
            while passed < most && wanted != Some(&self.row) {
                reverse_short(&mut self.row[..self.flips[passed].into()]);
                (self.flip_into, passed) = (Some(self.flips[passed]), passed + 1);
            }
            self.made = passed;
        }
        rank + C::of(&passed.into())
    }

    /// Goes to the start of a small multiset's path. A rank is left as one within it. For a row, it
    /// gives the number of rows before that path.
    fn descend<C: Count>(&mut self, mut ends: [End; 2], target: &mut Target<'_, C>) -> C {
        let mut before = C::default();
        self.row.resize(self.bag.width, 0);
        self.stack.clear();
        // A walk from the first row needs no count, which is slow to find for long rows.
        let is_first = matches!(target, Target::Rank(rank) if *rank == C::default());
        let mut rows = if is_first { C::default() } else { C::of(&self.bag.count()) };
        self.items = Tally::of(&self.bag.counts);
        while !self.items.is_small() {
            // Each of the `len` entries stands last in an equal share of the rows.
            let (mut blocks, len, mut shares) = (Blocks::of(&self.items, ends), self.items.len, 0);
            let share = match target {
                Target::Rank(rank) if !is_first => {
                    (rank.scaled(len, 1) / rows.clone()).into_usize()
                }
                _ => 0,
            };
            let (value, count) = loop {
                let value;
                (value, ends) = blocks.next(&self.items).expect("the target is a row");
                let count = usize::from(self.items.counts[self.items.index(value)].1);
                match target {
                    Target::Rank(_) if share < shares + count => break (value, count),
                    Target::Row(row) if row[len - 1] == value => break (value, count),
                    _ => (shares, self.flip_into) = (shares + count, Some(len as u16)),
                }
            };
            match target {
                Target::Rank(rank) => *rank -= &rows.scaled(shares, len),
                Target::Row(_) => before += &rows.scaled(shares, len),
            }
            (rows, self.row[len - 1]) = (rows.scaled(count, len), value);
            self.items.take(value);
            self.stack.push((blocks, value));
        }
        self.row[..self.items.len].copy_from_slice(&ends[0].row(&self.items));
        self.open(ends);
        before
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
    pub(super) fn next_flip(&mut self) -> Option<usize> {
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
        let (items, stack, mut flip) = (&mut self.items, &mut self.stack, None);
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
