//! The listings that choose r values from n.

use alloc::vec::Vec;

use touton_order::author::{count_one, join, split};
use touton_order::listing::{Listing, Way};
use touton_order::rules::Draw;

use crate::MultisetError;
use crate::bag::Choice;
use crate::cursor::Scheme;
use crate::lex::{next_in_lex, reverse_short};
use crate::ranks::{Count, combinations};

/// The ordered choices of r different values from `0..n`, sorted. There are none if r is above n.
///
/// ```
/// use touton_multiset::Listing;
///
/// let pairs = touton_multiset::Arrangements::new(3, 2)?; // n, r
/// let rows: Vec<_> = pairs.iter().map(|row| row.to_string()).collect();
/// assert_eq!(rows, ["1 2", "1 3", "2 1", "2 3", "3 1", "3 2"]);
/// # Ok::<(), touton_multiset::MultisetError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Arrangements {
    pub(crate) bag: Choice,
}

/// The choices of r different values from `0..n`, each in rising order, sorted. There are none if r
/// is above n.
///
/// ```
/// use touton_multiset::Listing;
///
/// let pairs = touton_multiset::Combinations::new(4, 2)?; // n, r
/// let rows: Vec<_> = pairs.iter().map(|row| row.to_string()).collect();
/// assert_eq!(rows, ["1 2", "1 3", "1 4", "2 3", "2 4", "3 4"]);
/// # Ok::<(), touton_multiset::MultisetError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Combinations {
    pub(crate) bag: Choice,
}

impl Arrangements {
    /// The listing of r values from n.
    ///
    /// # Errors
    /// If n or r is above 65,535.
    pub fn new(n: usize, r: usize) -> Result<Self, MultisetError> {
        Ok(Self { bag: Choice::choosing(n, r, Draw::AnyOrder)? })
    }

    /// The number of choices at a level of the counter. Level 0 is the row's last position.
    pub(crate) fn base(&self, level: usize) -> usize {
        self.value_count() - self.width() + 1 + level
    }
}

// A rank is the reading of a counter, whose digit for each position counts the smaller values that
// are still free.
impl Scheme for Arrangements {
    /// That reading, and the permutation of [`next_arrangement`] once the row has advanced.
    type Scratch<C: Count> = (Vec<usize>, Vec<u16>);

    fn scratch<C: Count>(&self) -> Self::Scratch<C> {
        (Vec::with_capacity(self.width()), Vec::with_capacity(self.value_count()))
    }

    fn read_rank<C: Count>(&self, row: &[u16], (digits, _): &mut Self::Scratch<C>) -> C {
        C::of(&join(read_digits(row, digits), |level| self.base(level)))
    }

    fn write_row<C: Count>(
        &self,
        rank: C,
        row: &mut [u16],
        (digits, whole): &mut Self::Scratch<C>,
    ) {
        whole.clear();
        digits.resize(row.len(), 0);
        split(&rank.into(), digits, |level| self.base(level));
        write_digits(digits, row);
    }

    fn step<C: Count>(
        &self,
        row: &mut [u16],
        way: Way,
        (digits, _): &mut Self::Scratch<C>,
    ) -> bool {
        let has_stepped = count_one(read_digits(row, digits), way, |level| self.base(level));
        has_stepped.then(|| write_digits(digits, row)).is_some()
    }

    fn advance<C: Count>(&self, row: &mut [u16], (_, whole): &mut Self::Scratch<C>) {
        if whole.is_empty() {
            whole.extend_from_slice(row);
            row.sort_unstable();
            whole.extend(self.bag.sorted().filter(|value| row.binary_search(value).is_err()));
        }
        next_arrangement(whole, row.len());
        row.copy_from_slice(&whole[..row.len()]);
    }
}

/// Goes on from a whole permutation: a row of r entries, and then the free values in rising order.
#[inline]
pub(crate) fn next_arrangement<T: Copy + Ord>(whole: &mut [T], r: usize) {
    let (row, free) = whole.split_at_mut(r);
    // Swapping in the next larger free value leaves those in order.
    if let Some(last) = row.last_mut()
        && let Some(larger) = free.get_mut(free.partition_point(|value| value < last))
    {
        return core::mem::swap(last, larger);
    }
    // The last permutation with this row has the free values falling.
    reverse_short(free);
    next_in_lex(whole);
}

/// The Lehmer code of an arrangement, as the reading of its counter.
fn read_digits<'a>(row: &[u16], digits: &'a mut Vec<usize>) -> &'a mut [usize] {
    // Counting in 16 bits lets the loop run in wide vectors.
    let taken = |at: usize| row[..at].iter().map(|&it| u16::from(it < row[at])).sum::<u16>();
    digits.clear();
    digits.extend((0..row.len()).rev().map(|at| usize::from(row[at] - taken(at))));
    digits
}

/// Writes the arrangement at a reading. From the right, each entry joins those after it, and raises
/// any that is not below it.
fn write_digits(digits: &[usize], row: &mut [u16]) {
    for (position, &digit) in (0..row.len()).rev().zip(digits) {
        let newcomer = digit as u16;
        row[position] = newcomer;
        for entry in &mut row[position + 1..] {
            // It never wraps, but a check for that would keep the loop out of vector instructions.
            *entry = entry.wrapping_add(u16::from(*entry >= newcomer));
        }
    }
}

impl Combinations {
    /// The listing of r values from n.
    ///
    /// # Errors
    /// If n or r is above 65,535.
    pub fn new(n: usize, r: usize) -> Result<Self, MultisetError> {
        Ok(Self { bag: Choice::choosing(n, r, Draw::Rising)? })
    }
}

impl Scheme for Combinations {
    type Scratch<C: Count> = ();

    fn read_rank<C: Count>(&self, row: &[u16], (): &mut ()) -> C {
        combinations::rank(self.value_count(), C::of(&self.count()), row)
    }

    fn write_row<C: Count>(&self, rank: C, row: &mut [u16], (): &mut ()) {
        combinations::unrank(self.value_count(), C::of(&self.count()), &rank, row);
    }

    fn step<C: Count>(&self, row: &mut [u16], way: Way, (): &mut ()) -> bool {
        let highest = |position: usize| (self.value_count() - self.width() + position) as u16;
        let lowest = |row: &[u16], position: usize| row[..position].last().map_or(0, |it| it + 1);
        let can_change = |&at: &usize| match way {
            Way::Forwards => row[at] < highest(at),
            Way::Backwards => row[at] > lowest(row, at),
        };
        let Some(changed) = (0..row.len()).rfind(can_change) else { return false };
        row[changed] = if way == Way::Forwards { row[changed] + 1 } else { row[changed] - 1 };
        for at in changed + 1..row.len() {
            row[at] = if way == Way::Forwards { lowest(row, at) } else { highest(at) };
        }
        true
    }
}
