//! One row of a listing at a time: checking it, ranking it and stepping from it.

use alloc::vec;
use alloc::vec::Vec;

use touton_order::listing::{Cursor, RowError, Way};
use touton_order::{Move, OrderError, Rank};

use crate::ranks::cool_lex::CoolLexRanker;
use crate::ranks::{Count, fits_words};
use crate::scheme::{Scheme, Scratch, StateValue};

/// The numbers that a listing is ranked in, with the scratch space that holds some.
#[derive(Clone, Debug)]
enum Numbers {
    Words(CoolLexRanker<u64>),
    Large(CoolLexRanker<Rank>),
}

/// A listing, standing on one of its rows.
#[derive(Clone, Debug)]
pub(crate) struct RowCursor<S> {
    pub scheme: S,
    pub state: Vec<u16>,
    /// Whether the state is written beyond its row.
    is_complete: bool,
    /// How often each value stands in the row that is being checked. Between checks it is all 0.
    seen: Vec<usize>,
    by_value: Vec<usize>,
    spare_row: Vec<u16>,
    numbers: Numbers,
}

impl<S: Scheme> RowCursor<S> {
    pub fn new(scheme: &S) -> Self {
        let values = scheme.value_count();
        Self {
            scheme: scheme.clone(),
            state: vec![0; scheme.state_len()],
            is_complete: false,
            seen: vec![0; values],
            by_value: vec![0; values],
            spare_row: Vec::new(),
            numbers: match fits_words(scheme.small_count(), values.max(scheme.width())) {
                true => Numbers::Words(CoolLexRanker::default()),
                false => Numbers::Large(CoolLexRanker::default()),
            },
        }
    }

    pub fn row(&self) -> &[u16] {
        &self.state[..self.scheme.width()]
    }

    /// Takes a row, if it is one of the listing's.
    fn load(&mut self, entries: &[usize]) -> Result<(), OrderError> {
        let checked = self.check(entries);
        // Clearing only the row's own values keeps a short choice from many values quick.
        for &index in entries {
            if let Some(seen) = self.seen.get_mut(index) {
                *seen = 0;
            }
        }
        checked.map_err(OrderError::NotARow)?;
        for (slot, &entry) in self.state.iter_mut().zip(entries) {
            *slot = u16::of(entry);
        }
        Ok(())
    }

    fn check(&mut self, row: &[usize]) -> Result<(), RowError> {
        let (width, values) = (self.scheme.width(), self.scheme.value_count());
        if row.len() != width {
            return Err(RowError::WrongLength { len: row.len(), width });
        }
        for &index in row {
            let seen = self.seen.get_mut(index).ok_or(RowError::OutOfRange { index, values })?;
            let count = self.scheme.copies_of(index);
            if *seen == count {
                return Err(RowError::TooOften { index, count });
            }
            *seen += 1;
        }
        self.scheme.check_order(row)
    }

    fn read_rank(&mut self) -> Rank {
        let Self { scheme, by_value, spare_row, .. } = self;
        let row = &self.state[..scheme.width()];
        match &mut self.numbers {
            Numbers::Words(ranker) => {
                scheme.read_rank(row, Scratch { by_value, spare_row, ranker }).into()
            }
            Numbers::Large(ranker) => {
                scheme.read_rank(row, Scratch { by_value, spare_row, ranker })
            }
        }
    }

    /// Goes to the whole state of a rank, which must be in range.
    pub fn seek(&mut self, rank: &Rank) {
        self.write_row(rank);
        self.scheme.complete(&mut self.state, &mut self.by_value);
    }

    fn write_row(&mut self, rank: &Rank) {
        self.is_complete = false;
        let Self { scheme, by_value, spare_row, .. } = self;
        let row = &mut self.state[..scheme.width()];
        match &mut self.numbers {
            Numbers::Words(ranker) => {
                scheme.write_row(&Count::of(rank), row, Scratch { by_value, spare_row, ranker });
            }
            Numbers::Large(ranker) => {
                scheme.write_row(rank, row, Scratch { by_value, spare_row, ranker })
            }
        }
    }

    fn write(&self, entries: &mut [usize]) {
        for (slot, &entry) in entries.iter_mut().zip(self.row()) {
            *slot = entry.into();
        }
    }
}

// Only `advance` needs more of the state than the row.
impl<S: Scheme> Cursor for RowCursor<S> {
    fn rank(&mut self, entries: &[usize]) -> Result<Rank, OrderError> {
        self.load(entries)?;
        Ok(self.read_rank())
    }

    fn unrank(&mut self, rank: &Rank, entries: &mut [usize]) -> Result<(), OrderError> {
        self.write_row(self.scheme.check_rank(rank)?);
        self.write(entries);
        Ok(())
    }

    fn step(&mut self, entries: &mut [usize], way: Way) -> Result<bool, OrderError> {
        self.load(entries)?;
        let has_stepped =
            self.scheme.step(&mut self.state[..entries.len()], way, &mut self.by_value);
        if has_stepped {
            self.write(entries);
        }
        Ok(has_stepped)
    }

    fn advance(&mut self, entries: &mut [usize]) {
        if !core::mem::replace(&mut self.is_complete, true) {
            self.scheme.complete(&mut self.state, &mut self.by_value);
        }
        self.scheme.advance(&mut self.state);
        self.write(entries);
    }

    fn move_into(&self) -> Option<Move> {
        self.scheme.move_into(self.row())
    }
}
