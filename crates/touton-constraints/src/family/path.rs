//! One row, as a path through a family's graph: checking it, ranking it and stepping from it.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use touton_order::listing::{Cursor, RowError, Way};
use touton_order::rules::ByteSet;
use touton_order::{OrderError, Rank};

use super::Family;
use super::combine::entry_for;
use super::memo::StepMemo;

/// A family that gives its completions.
pub(super) struct Counted<F> {
    pub family: F,
    pub count: Rank,
    /// The most copies of each value in a row, for errors to name.
    copies: Vec<usize>,
}

impl<F: Family> Counted<F> {
    pub fn new(family: F, copies: Vec<usize>) -> Self {
        let counted = Self { family, count: Rank::ZERO, copies };
        Self { count: counted.completions(&counted.family.start(), 0), ..counted }
    }

    #[inline]
    pub fn completions(&self, state: &F::State, len: usize) -> Rank {
        if len == self.family.width() {
            return 1_u8.into();
        }
        self.family.completions(state, len).expect("a formula must serve every state")
    }
}

pub(super) struct Path<F: Family> {
    pub rows: Arc<Counted<F>>,
    /// The entries as the family is told them. If it is relative, they are the row's Lehmer code.
    pub steps: Vec<u8>,
    /// The state of the prefix of each length.
    pub states: Vec<F::State>,
    /// The steps so far that lead to those states.
    followed: usize,
    memo: StepMemo<F::State>,
}

impl<F: Family> Path<F> {
    pub fn new(rows: Arc<Counted<F>>) -> Self {
        let (width, start) = (rows.family.width(), rows.family.start());
        Self {
            rows,
            steps: vec![0; width],
            states: vec![start; width + 1],
            followed: 0,
            memo: StepMemo::new(),
        }
    }

    fn follow(&mut self, position: usize, (entry, state): (usize, F::State)) {
        (self.steps[position], self.states[position + 1]) = (entry as u8, state);
        self.followed = position + 1;
    }

    /// Takes the step that leads to the row with this rank among those that share the present
    /// prefix, and leaves its rank among those that share the longer one.
    pub fn follow_rank(&mut self, position: usize, rank: &mut Rank) {
        let found = self.rows.family.find_step(&self.states[position], position, |entry, state| {
            let beyond = rank.checked_sub(self.rows.completions(&state, position + 1));
            beyond.map(|beyond| *rank = beyond).is_none().then_some((entry, state))
        });
        self.follow(position, found.expect("a formula must be the sum of those after it"));
    }

    /// Takes the first step that a walk this way meets beyond `after`, and that leads to some row.
    /// It says whether there is one.
    #[inline]
    pub fn follow_first(&mut self, position: usize, after: Option<u8>, way: Way) -> bool {
        let mut found = None;
        self.rows.family.find_step(&self.states[position], position, |entry, state| {
            let is_wanted = match way {
                Way::Forwards => after.is_none_or(|it| entry > it.into()),
                Way::Backwards => after.is_none_or(|it| entry < it.into()),
            };
            if is_wanted && self.rows.completions(&state, position + 1) != Rank::ZERO {
                found = Some((entry, state));
            }
            (found.is_some() && way == Way::Forwards).then_some(())
        });
        found.map(|step| self.follow(position, step)).is_some()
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

    /// The entries of the first steps, and then, in a relative family, the unused values.
    pub fn values(&self, len: usize, mut write: impl FnMut(usize, u8)) {
        let steps = self.steps[..len].iter().copied().enumerate();
        if !self.rows.family.is_relative() {
            return steps.for_each(|(position, entry)| write(position, entry));
        }
        let mut values: [u8; 256] = core::array::from_fn(|value| value as u8);
        steps.for_each(|(at, rank)| values[at..=at + usize::from(rank)].rotate_right(1));
        let values = values[..self.rows.family.value_count()].iter();
        values.enumerate().for_each(|(position, &value)| write(position, value));
    }

    fn write(&self, row: &mut [usize]) {
        self.values(row.len(), |at, value| {
            row.get_mut(at).into_iter().for_each(|it| *it = value.into())
        });
    }

    /// Follows some entries, and returns the values that they use, or the position where they fail.
    fn load(&mut self, entries: impl Iterator<Item = usize>) -> Result<ByteSet, usize> {
        let mut used = ByteSet::EMPTY;
        for (position, value) in entries.enumerate() {
            let entry = entry_for(&self.rows.family, &used, value).ok_or(position)?;
            used.insert(value);
            if position >= self.followed || usize::from(self.steps[position]) != entry {
                let state = self.rows.family.step(&self.states[position], position, entry);
                self.follow(position, (entry, state.ok_or(position)?));
            }
        }
        Ok(used)
    }

    /// Goes to a row, if it is one of the family's.
    fn load_row(&mut self, row: &[usize]) -> Result<(), RowError> {
        RowError::check_shape(row, self.steps.len(), self.rows.copies.len())?;
        let Err(failed) = self.load(row.iter().copied()) else { return Ok(()) };
        let mut left = self.rows.copies.clone();
        for &index in row {
            let too_often = RowError::TooOften { index, count: self.rows.copies[index] };
            left[index] = left[index].checked_sub(1).ok_or(too_often)?;
        }
        let is_dead =
            |&at: &usize| self.rows.completions(&self.states[at + 1], at + 1) == Rank::ZERO;
        Err(RowError::BreaksConstraints { position: (0..failed).find(is_dead).unwrap_or(failed) })
    }

    fn step_loaded(&mut self, row: &mut [usize], way: Way) -> bool {
        let Some(len) = self.branch(0, row.len(), way) else { return false };
        self.complete(len, way);
        self.write(row);
        true
    }
}

impl<F: Family> Cursor for Path<F> {
    fn rank(&mut self, row: &[usize]) -> Result<Rank, OrderError> {
        self.load_row(row)?;
        let mut rank = Rank::ZERO;
        for (position, &taken) in self.steps.iter().enumerate() {
            self.rows.family.find_step(&self.states[position], position, |entry, state| {
                if entry == taken.into() {
                    return Some(());
                }
                rank += self.rows.completions(&state, position + 1);
                None
            });
        }
        Ok(rank)
    }

    fn find(&mut self, row: &[usize]) -> Option<Rank> {
        let Counted { family, count, .. } = &*self.rows;
        if count.to_u64().is_none() || (family.is_relative() && row.len() < family.value_count()) {
            return self.rank(row).ok();
        }
        let completions = |state: &_, len| self.rows.completions(state, len).to_u64().unwrap_or(0);
        self.memo.find(family, completions, row).map(Rank::from)
    }

    fn unrank(&mut self, rank: &Rank, row: &mut [usize]) -> Result<(), OrderError> {
        let mut rank = rank.clone();
        if rank >= self.rows.count {
            return Err(OrderError::RankOutOfRange { rank, count: self.rows.count.clone() });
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
        let (len, mut choices) = (prefix.len(), ByteSet::EMPTY);
        let Ok(used) = self.load(prefix.iter().map(|&it| it.into())) else { return Some(choices) };
        let family = &self.rows.family;
        family.find_step(&self.states[len], len, |entry, state| {
            if self.rows.completions(&state, len + 1) != Rank::ZERO {
                choices.insert(entry);
            }
            None::<()>
        });
        if family.is_relative() {
            let is_chosen = |&value: &usize| {
                entry_for(family, &used, value).is_some_and(|rank| choices.contains(rank))
            };
            choices = (0..family.value_count()).filter(is_chosen).collect();
        }
        Some(choices)
    }
}
