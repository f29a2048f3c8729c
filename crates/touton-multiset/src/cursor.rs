//! One row of a listing at a time: checking it, ranking it and stepping from it.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use touton_order::listing::{AutoTraits, Cursor, Listing, RowError, Way};
use touton_order::rules::Draw;
use touton_order::{Move, OrderError, Rank};

use crate::bag::Bag;
use crate::ranks::Count;

/// How one listing goes from row to row. Every row and rank that it is given is one of its own.
pub(crate) trait Scheme: Listing {
    /// What it keeps from one call to the next.
    type Scratch<C: Count>: Default + AutoTraits;

    /// A scratch with the room that a walk needs, so that walking does not allocate.
    fn scratch<C: Count>(&self) -> Self::Scratch<C> {
        Default::default()
    }

    fn read_rank<C: Count>(&self, row: &[u16], scratch: &mut Self::Scratch<C>) -> C;

    fn write_row<C: Count>(&self, rank: C, row: &mut [u16], scratch: &mut Self::Scratch<C>);

    /// As [`Cursor::step`].
    fn step<C: Count>(&self, row: &mut [u16], way: Way, scratch: &mut Self::Scratch<C>) -> bool;

    /// As [`Cursor::advance`].
    fn advance<C: Count>(&self, row: &mut [u16], scratch: &mut Self::Scratch<C>) {
        self.step::<C>(row, Way::Forwards, scratch);
    }

    /// As [`Cursor::move_into`].
    fn move_into<C: Count>(_row: &[u16], _scratch: &Self::Scratch<C>) -> Option<Move> {
        None
    }
}

/// A cursor that ranks in words if it can. No scheme multiplies a count of rows by more than the
/// number of items or values before it divides.
pub(crate) fn cursor<S: Scheme>(scheme: &S, bag: Bag) -> Box<dyn Cursor> {
    let (scheme, factor) = (scheme.clone(), bag.values.max(bag.width).max(1) as u128);
    let row = CheckedRow { entries: vec![0; bag.width], seen: Vec::new(), bag };
    match row.bag.small_count.is_some_and(|count| count <= u128::from(u64::MAX) / factor) {
        true => Box::new(RowCursor::<S, u64> { scratch: scheme.scratch(), scheme, row }),
        false => Box::new(RowCursor::<S, Rank> { scratch: scheme.scratch(), scheme, row }),
    }
}

struct CheckedRow {
    bag: Bag,
    entries: Vec<u16>,
    /// How often each value stands in the row that is being checked. Between checks it is all 0.
    seen: Vec<usize>,
}

impl CheckedRow {
    fn load(&mut self, row: &[usize]) -> Result<&mut [u16], RowError> {
        let Self { bag, entries, seen } = self;
        RowError::check_shape(row, bag.width, bag.values)?;
        seen.resize(bag.values, 0);
        let too_often = row.iter().copied().find(|&index| {
            seen[index] += 1;
            seen[index] > bag.copies(index)
        });
        // Clearing only the row's own values keeps a short choice from many values quick.
        for (slot, &index) in entries.iter_mut().zip(row) {
            (*slot, seen[index]) = (index as u16, 0);
        }
        if let Some(index) = too_often {
            return Err(RowError::TooOften { index, count: bag.copies(index) });
        }
        let must_rise = if bag.draw == Draw::Rising { 1..row.len() } else { 0..0 };
        match must_rise.into_iter().find(|&at| row[at] < row[at - 1]) {
            Some(position) => Err(RowError::NotRising { position }),
            None => Ok(entries),
        }
    }

    fn store(&self, row: &mut [usize]) {
        row.iter_mut().zip(&self.entries).for_each(|(slot, &entry)| *slot = entry.into());
    }
}

struct RowCursor<S: Scheme, C: Count> {
    scheme: S,
    row: CheckedRow,
    scratch: S::Scratch<C>,
}

impl<S: Scheme, C: Count> Cursor for RowCursor<S, C> {
    fn rank(&mut self, row: &[usize]) -> Result<Rank, OrderError> {
        Ok(self.scheme.read_rank::<C>(self.row.load(row)?, &mut self.scratch).into())
    }

    fn unrank(&mut self, rank: &Rank, row: &mut [usize]) -> Result<(), OrderError> {
        let rank = C::of(self.scheme.check_rank(rank)?);
        self.scheme.write_row(rank, &mut self.row.entries, &mut self.scratch);
        self.row.store(row);
        Ok(())
    }

    fn step(&mut self, row: &mut [usize], way: Way) -> Result<bool, OrderError> {
        let has_stepped = self.scheme.step::<C>(self.row.load(row)?, way, &mut self.scratch);
        self.row.store(row);
        Ok(has_stepped)
    }

    fn advance(&mut self, row: &mut [usize]) {
        self.scheme.advance::<C>(&mut self.row.entries, &mut self.scratch);
        self.row.store(row);
    }

    fn move_into(&self) -> Option<Move> {
        S::move_into::<C>(&self.row.entries, &self.scratch)
    }
}
