//! One row, as a path through a family's graph: checking it, ranking it and stepping from it.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use touton_order::listing::{Cursor, RowError, Way};
use touton_order::rules::{ByteSet, Description};
use touton_order::{OrderError, Rank};

use super::memo::StepMemo;
use crate::steps::{Counted, Shape};

pub(super) struct Path<F: Counted> {
    pub graph: Arc<F>,
    pub shape: Shape,
    pub count: Rank,
    description: Arc<Description>,
    /// The entries as the edges name them. In a relative graph they are the row's Lehmer code.
    pub steps: Vec<u8>,
    /// The state of the prefix of each length.
    pub states: Vec<F::Node>,
    /// The steps so far that lead to those states.
    followed: usize,
    memo: StepMemo<F>,
}

impl<F: Counted> Path<F> {
    pub fn new(graph: Arc<F>, count: &Rank, description: &Arc<Description>) -> Self {
        let (shape, count, description) = (graph.shape(), count.clone(), description.clone());
        let (steps, states) = (vec![0; shape.width], vec![graph.root(); shape.width + 1]);
        Self { graph, shape, count, description, steps, states, followed: 0, memo: StepMemo::new() }
    }

    fn take(&mut self, position: usize, (entry, state): (usize, F::Node)) {
        (self.steps[position], self.states[position + 1]) = (entry as u8, state);
        self.followed = position + 1;
    }

    fn is_dead(&self, state: &F::Node, len: usize) -> bool {
        self.graph.paths_from(state, len) == Rank::ZERO
    }

    /// Takes the step that leads to the row with this rank among those that share the present
    /// prefix, and leaves its rank among those that share the longer one.
    pub fn follow_rank(&mut self, position: usize, rank: &mut Rank) {
        let found = self.graph.find_edge(&self.states[position], position, |entry, state| {
            let beyond = rank.checked_sub(self.graph.paths_from(&state, position + 1));
            beyond.map(|beyond| *rank = beyond).is_none().then_some((entry, state))
        });
        self.take(position, found.expect("a formula must be the sum of those after it"));
    }

    /// Takes the first step that a walk this way meets beyond `after`, and that leads to some row.
    /// It says whether there is one.
    #[inline]
    pub fn follow_first(&mut self, position: usize, after: Option<u8>, way: Way) -> bool {
        let mut found = None;
        self.graph.find_edge(&self.states[position], position, |entry, state| {
            let is_wanted = match way {
                Way::Forwards => after.is_none_or(|it| entry > it.into()),
                Way::Backwards => after.is_none_or(|it| entry < it.into()),
            };
            if is_wanted && !self.is_dead(&state, position + 1) {
                found = Some((entry, state));
            }
            (found.is_some() && way == Way::Forwards).then_some(())
        });
        found.map(|step| self.take(position, step)).is_some()
    }

    /// Changes the last of the steps from `start` to `end` that can change this way, and returns the
    /// length of the new prefix.
    pub fn branch(&mut self, start: usize, end: usize, way: Way) -> Option<usize> {
        let has_sibling = |&at: &usize| self.follow_first(at, Some(self.steps[at]), way);
        (start..end).rev().find(has_sibling).map(|position| position + 1)
    }

    /// Finishes a prefix of this length with the first steps that a walk this way meets.
    pub fn complete(&mut self, len: usize, way: Way) {
        (len..self.steps.len()).for_each(|position| _ = self.follow_first(position, None, way));
    }

    /// The values of the first steps, and then, in a relative graph, the unused values.
    pub fn values<'a>(&'a self, len: usize, room: &'a mut [u8; 256]) -> &'a [u8] {
        if !self.shape.is_relative {
            return &self.steps[..len];
        }
        *room = core::array::from_fn(|value| value as u8);
        for (at, &rank) in self.steps[..len].iter().enumerate() {
            room[at..=at + usize::from(rank)].rotate_right(1);
        }
        &room[..self.shape.values]
    }

    fn write(&self, row: &mut [usize]) {
        let room = &mut [0; 256];
        row.iter_mut()
            .zip(self.values(self.shape.width, room))
            .for_each(|(slot, &it)| *slot = it.into());
    }

    /// Follows some entries, and returns the values that they use, or the position where they fail.
    fn load(&mut self, entries: impl Iterator<Item = usize>) -> Result<ByteSet, usize> {
        let mut used = ByteSet::EMPTY;
        for (position, value) in entries.enumerate() {
            let entry = self.shape.entry_for(&used, value).ok_or(position)?;
            used.insert(value);
            if position >= self.followed || usize::from(self.steps[position]) != entry {
                let state = self.graph.follow(&self.states[position], position, entry);
                self.take(position, (entry, state.ok_or(position)?));
            }
        }
        Ok(used)
    }

    /// Goes to a row, if it is one of the graph's.
    fn load_row(&mut self, row: &[usize]) -> Result<(), RowError> {
        RowError::check_shape(row, self.shape.width, self.shape.values)?;
        let Err(failed) = self.load(row.iter().copied()) else { return Ok(()) };
        let mut left = self.description.rules.counts.clone();
        for &index in row {
            let count = self.description.rules.counts[index];
            left[index] = left[index].checked_sub(1).ok_or(RowError::TooOften { index, count })?;
        }
        let position = (0..failed).find(|&at| self.is_dead(&self.states[at + 1], at + 1));
        Err(RowError::BreaksConstraints { position: position.unwrap_or(failed) })
    }

    fn step_loaded(&mut self, row: &mut [usize], way: Way) -> bool {
        let Some(len) = self.branch(0, row.len(), way) else { return false };
        self.complete(len, way);
        self.write(row);
        true
    }
}

impl<F: Counted> Cursor for Path<F> {
    fn rank(&mut self, row: &[usize]) -> Result<Rank, OrderError> {
        self.load_row(row)?;
        let mut rank = Rank::ZERO;
        for (position, &taken) in self.steps.iter().enumerate() {
            self.graph.find_edge(&self.states[position], position, |entry, state| {
                if entry < taken.into() {
                    rank += self.graph.paths_from(&state, position + 1);
                }
                (entry == taken.into()).then_some(())
            });
        }
        Ok(rank)
    }

    fn find(&mut self, row: &[usize]) -> Option<Rank> {
        match self.count.bits() > 64 || (self.shape.is_relative && row.len() < self.shape.values) {
            true => self.rank(row).ok(),
            false => self.memo.find(&self.graph, self.shape, row).map(Rank::from),
        }
    }

    fn unrank(&mut self, rank: &Rank, row: &mut [usize]) -> Result<(), OrderError> {
        let mut rank = rank.clone();
        if rank >= self.count {
            return Err(OrderError::RankOutOfRange { rank, count: self.count.clone() });
        }
        (0..row.len()).for_each(|position| self.follow_rank(position, &mut rank));
        self.write(row);
        Ok(())
    }

    fn step(&mut self, row: &mut [usize], way: Way) -> Result<bool, OrderError> {
        self.load_row(row)?;
        Ok(self.step_loaded(row, way))
    }

    fn advance(&mut self, row: &mut [usize]) {
        self.step_loaded(row, Way::Forwards);
    }

    fn choices(&mut self, prefix: &[u8]) -> Option<ByteSet> {
        let (len, mut edges) = (prefix.len(), ByteSet::EMPTY);
        let Ok(used) = self.load(prefix.iter().map(|&it| it.into())) else { return Some(edges) };
        self.graph.find_edge(&self.states[len], len, |entry, state| {
            if !self.is_dead(&state, len + 1) {
                edges.insert(entry);
            }
            None::<()>
        });
        let is_chosen =
            |&it: &usize| self.shape.entry_for(&used, it).is_some_and(|it| edges.contains(it));
        Some(if self.shape.is_relative {
            (0..self.shape.values).filter(is_chosen).collect()
        } else {
            edges
        })
    }
}
