//! What the listings share: each says how to step, rank and unrank, and gets the rest.

use alloc::vec::Vec;

use num_traits::AsPrimitive;
use touton_order::Move;
use touton_order::listing::{Listing, Row, RowError, Way};

use crate::ranks::Count;
use crate::ranks::cool_lex::CoolLexRanker;

/// How one listing goes from row to row. It works on a *state*: the row, followed in some listings
/// by the values that it leaves out.
pub trait Scheme: Listing<Row = Row> {
    /// The length of a state.
    fn state_len(&self) -> usize {
        self.width()
    }

    /// How often a value may stand in a row.
    fn copies_of(&self, _value: usize) -> usize {
        1
    }

    /// Refuses a row that is wrong in some way other than its length, its range or its repeats.
    fn check_order(&self, _row: &[usize]) -> Result<(), RowError> {
        Ok(())
    }

    /// Goes to the next row. There must be one.
    fn advance<T: StateValue>(&self, state: &mut [T]);

    /// Changes a row into the one beside it, and says whether there is one.
    fn step(&self, row: &mut [u16], way: Way, by_value: &mut [usize]) -> bool;

    /// The move that leads to a row, in a listing that has moves.
    fn move_into(&self, _row: &[u16]) -> Option<Move> {
        None
    }

    /// Writes the row that has this rank, which must be in range.
    fn write_row<C: Count>(&self, rank: &C, row: &mut [u16], scratch: Scratch<'_, C>);

    /// Writes the rest of a state that starts with a row.
    fn complete(&self, _state: &mut [u16], _by_value: &mut [usize]) {}

    /// The rank of a row of the listing.
    fn read_rank<C: Count>(&self, row: &[u16], scratch: Scratch<'_, C>) -> C;
}

/// What a state holds: bytes for the kernel, or else values of any size.
pub trait StateValue: Copy + Ord + Into<usize> + 'static {
    /// The number must fit.
    fn of(number: usize) -> Self;
}

impl<T: Copy + Ord + Into<usize> + 'static> StateValue for T
where
    usize: AsPrimitive<T>,
{
    #[inline]
    fn of(number: usize) -> Self {
        let value: T = number.as_();
        debug_assert_eq!(value.into(), number);
        value
    }
}

/// Space that ranking and unranking reuse from row to row.
#[derive(Debug)]
pub struct Scratch<'a, C> {
    /// A place for each value.
    pub(crate) by_value: &'a mut [usize],
    pub(crate) spare_row: &'a mut Vec<u16>,
    pub(crate) ranker: &'a mut CoolLexRanker<C>,
}

/// The sizes of a listing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Dimensions {
    /// The entries in a row.
    pub width: usize,
    /// The values that an entry can take.
    pub values: usize,
    /// The rows, if their number fits.
    pub small_count: Option<u128>,
}
