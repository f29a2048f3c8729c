//! One row, as a path through the state graph: checking it, ranking it and stepping from it.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use touton_order::author::{Converter, Parts, Stepper, Way};
use touton_order::listing::RowError;
use touton_order::{Move, OrderError, Rank};

use crate::graph::{Edge, GraphCursor};
use crate::{Constrained, Listing};

#[derive(Clone)]
pub(crate) struct Path {
    pub listing: Constrained,
    cursor: GraphCursor,
    pub row: Vec<u16>,
    /// The state in each layer, which is that of the prefix of each length.
    pub states: Vec<u32>,
}

impl Path {
    pub fn new(listing: &Constrained) -> Self {
        let (row, states) = (vec![0; listing.width()], vec![0; listing.width() + 1]);
        Self {
            listing: listing.clone(),
            cursor: GraphCursor::with_room(listing.value_count()),
            row,
            states,
        }
    }

    fn follow(&mut self, position: usize, edge: Edge) {
        self.row[position] = edge.entry.into();
        self.states[position + 1] = edge.to;
    }

    /// Goes to the first `len` entries of the row with this rank, which must be in range. It returns
    /// the row's rank among those that start so.
    pub fn seek_prefix(&mut self, rank: &Rank, len: usize) -> Rank {
        let mut rank = rank.clone();
        for position in 0..len {
            let completions = self.listing.completions();
            let holds_the_rank = |edge: &Edge| {
                let beyond = rank.checked_sub(completions.count(position + 1, edge.to));
                beyond.map(|beyond| rank = beyond).is_none()
            };
            let edges = completions.live_edges(&mut self.cursor, position, self.states[position]);
            let edge = { edges }.find(holds_the_rank).expect("the rank is in range");
            self.follow(position, edge);
        }
        rank
    }

    /// Changes the entries from `start` to `end` into the ones beside them in lex order, and says
    /// whether there are any.
    pub fn step_within(&mut self, start: usize, end: usize, way: Way) -> bool {
        for position in (start..end).rev() {
            let entry = self.row[position] as u8;
            let mut edges =
                self.listing.live_edges(&mut self.cursor, position, self.states[position]);
            let beside = match way {
                Way::Forwards => edges.find(|edge| edge.entry > entry),
                Way::Backwards => edges.rfind(|edge| edge.entry < entry),
            };
            drop(edges);
            if let Some(edge) = beside {
                self.follow(position, edge);
                self.complete(position + 1, end, way);
                return true;
            }
        }
        false
    }

    /// Sets the entries from `start` to `end` to the first ones that a walk this way meets.
    pub fn complete(&mut self, start: usize, end: usize, way: Way) {
        for position in start..end {
            let mut edges =
                self.listing.live_edges(&mut self.cursor, position, self.states[position]);
            let edge = match way {
                Way::Forwards => edges.next(),
                Way::Backwards => edges.next_back(),
            };
            drop(edges);
            self.follow(position, edge.expect("a live state has a live edge"));
        }
    }

    /// Goes to a row, if it is one of the listing's, and returns its rank.
    fn load(&mut self, entries: &[usize]) -> Result<Rank, RowError> {
        let (len, width) = (entries.len(), self.row.len());
        if len != width {
            return Err(RowError::WrongLength { len, width });
        }
        let mut rank = Rank::ZERO;
        for (position, &entry) in entries.iter().enumerate() {
            let (completions, mut found) = (self.listing.completions(), None);
            let state = self.states[position];
            for edge in completions.live_edges(&mut self.cursor, position, state) {
                if usize::from(edge.entry) < entry {
                    rank += completions.count(position + 1, edge.to);
                } else {
                    found = Some(edge).filter(|edge| usize::from(edge.entry) == entry);
                    break;
                }
            }
            let edge = found.ok_or_else(|| self.fault(entries, position))?;
            self.follow(position, edge);
        }
        Ok(rank)
    }

    /// Why no row has these entries, which go wrong at `position` at the latest.
    fn fault(&self, entries: &[usize], position: usize) -> RowError {
        let counts = &self.listing.rules().counts;
        let mut seen = vec![0; counts.len()];
        for &index in entries {
            let Some(&count) = counts.get(index) else {
                return RowError::OutOfRange { index, values: counts.len() };
            };
            seen[index] += 1;
            if seen[index] > count {
                return RowError::TooOften { index, count };
            }
        }
        RowError::BreaksConstraints { position }
    }

    fn write(&self, entries: &mut [usize]) {
        entries.iter_mut().zip(&self.row).for_each(|(slot, &entry)| *slot = entry.into());
    }
}

impl Converter for Path {
    fn rank(&mut self, entries: &[usize]) -> Result<Rank, OrderError> {
        self.load(entries).map_err(OrderError::NotARow)
    }

    fn unrank(&mut self, rank: &Rank, entries: &mut [usize]) -> Result<(), OrderError> {
        if !self.listing.has_rank(rank) {
            let count = self.listing.count();
            return Err(OrderError::RankOutOfRange { rank: rank.clone(), count });
        }
        self.seek(rank);
        self.write(entries);
        Ok(())
    }

    fn step(&mut self, entries: &mut [usize], way: Way) -> Result<bool, OrderError> {
        self.rank(entries)?;
        let has_stepped = self.step_within(0, entries.len(), way);
        self.write(entries);
        Ok(has_stepped)
    }

    fn move_into(&self) -> Option<Move> {
        None
    }
}

impl Stepper for Path {
    fn seek(&mut self, rank: &Rank) {
        self.seek_prefix(rank, self.row.len());
    }

    fn advance(&mut self) {
        self.step_within(0, self.row.len(), Way::Forwards);
    }

    fn parts(&self) -> Parts<'_> {
        Parts { indices: &self.row, colours: &[] }
    }

    fn boxed_clone(&self) -> Box<dyn Stepper> {
        Box::new(self.clone())
    }
}
