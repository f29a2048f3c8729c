//! What is kept of the sums that a method makes: counts, a histogram, or the best rows.

pub(crate) mod best;
pub(crate) mod bins;
pub(crate) mod counter;

use touton_order::limits::Workers;

use crate::error::Result;
use crate::lane::Lane;

/// The sums of some rows, not yet added up: row r has `offset` plus item r of each of `addends`.
/// A tally adds them in its own loop, so they never go to memory.
#[derive(Clone, Copy)]
pub(crate) struct Sums<'a, T> {
    pub offset: i64,
    pub addends: [&'a [T]; 4],
}

impl<T: Lane> Sums<'_, T> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.addends[0].len()
    }

    /// Calls `visit` with each row's number, and its sum less `base`.
    #[inline(always)]
    pub fn for_each_less(&self, base: i64, mut visit: impl FnMut(usize, T)) {
        let (len, offset) = (self.len(), T::narrow(self.offset - base));
        let [a, b, c, d] = self.addends;
        let (b, c, d) = (&b[..len], &c[..len], &d[..len]);
        for row in 0..len {
            visit(row, a[row].plus(b[row]).plus(c[row]).plus(d[row]).plus(offset));
        }
    }
}

/// The orders of three things, in lex order.
pub(crate) const ORDERS_OF_THREE: [[usize; 3]; 6] =
    [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

/// Six [`Sums`] that differ only in the order of three values in three places. They share their
/// addends, so ten loads serve all six.
pub(crate) struct SixSums<'a, T> {
    /// The offset of each of the orders.
    pub offsets: [i64; 6],
    pub common: &'a [T],
    /// What each value adds at each place, by place and then by value.
    pub placed: [[&'a [T]; 3]; 3],
}

/// One thread's share of a result.
pub(crate) trait Tally: Send {
    /// Whether [`wants`](Self::wants) is ever false, and so worth asking.
    const PRUNES: bool = false;

    /// Whether it has a [`take_six`](Self::take_six).
    const TAKES_SIX: bool = false;

    /// Says that until the next call, no row is lexicographically before this one.
    fn start_from(&mut self, _first_row: &[u8]) {}

    /// Whether rows whose sums are all at least `lower_bound` could change the result.
    fn wants(&self, _lower_bound: i64) -> bool {
        true
    }

    /// Takes in some rows. `write_row` writes out the one with a given number.
    fn take<T: Lane>(&mut self, sums: Sums<'_, T>, write_row: impl Fn(usize, &mut [u8]));

    /// Takes in six times as many rows at once, or returns false if it needs them through `take`.
    fn take_six<T: Lane>(&mut self, _: SixSums<'_, T>) -> bool {
        false
    }

    /// Takes in `offset + l + r`, for each l of `left` and r of `right`. Both are sorted.
    fn take_pairs(
        &mut self,
        _offset: i64,
        _left: &[i64],
        _right: &[i64],
        _: &Workers,
    ) -> Result<()> {
        unreachable!("meeting in the middle applies only to counts")
    }
}
