//! The listings that choose r values from n.

use touton_order::Rank;
use touton_order::author::{count_one, join, split};
use touton_order::listing::{RowError, Way};
use touton_order::rules::{Draw, Rules};
use touton_order::support::product;

use crate::MultisetError;
use crate::bag::{check_limits, small_count};
use crate::lex::{next_in_lex, reverse_short};
use crate::ranks::{Count, combinations};
use crate::scheme::{Dimensions, Scheme, Scratch, StateValue};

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
    pub(crate) n: usize,
    pub(crate) r: usize,
    small_count: Option<u128>,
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
    pub(crate) n: usize,
    pub(crate) r: usize,
    small_count: Option<u128>,
}

impl Arrangements {
    /// The listing of r values from n.
    ///
    /// # Errors
    /// If n or r is above 65,535.
    pub fn new(n: usize, r: usize) -> Result<Self, MultisetError> {
        check_limits(n, r as u128)?;
        let small_count = match n.checked_sub(r) {
            Some(left_out) => (left_out + 1..=n)
                .try_fold(1_u128, |count, choices| count.checked_mul(choices as u128)),
            None => Some(0),
        };
        Ok(Self { n, r, small_count })
    }

    #[inline]
    pub(crate) fn shape(&self) -> Dimensions {
        Dimensions { width: self.r, values: self.n, small_count: self.small_count }
    }

    pub(crate) fn rules(&self) -> Rules {
        Rules::new(Draw::AnyOrder, self.r, 1, alloc::vec![1; self.n])
    }

    pub(crate) fn exact_count(&self) -> Rank {
        self.small_count.map_or_else(|| product(0..self.r, |taken| self.n - taken), Rank::from)
    }

    /// The number of choices at a level of the counter. Level 0 is the row's last position.
    fn base(&self, level: usize) -> usize {
        self.n - self.r + 1 + level
    }
}

// A state is a whole permutation: the row, and then the other values in rising order. A rank is the
// reading of a counter, whose digit for each position counts the smaller values that are still free.
impl Scheme for Arrangements {
    fn state_len(&self) -> usize {
        self.n.max(self.r)
    }

    #[inline]
    fn advance<T: StateValue>(&self, state: &mut [T]) {
        let (row, free) = state.split_at_mut(self.r);
        if let Some(last) = row.last_mut() {
            // Swapping in the next larger free value leaves those in order.
            let larger = free.partition_point(|value| value < last);
            if let Some(larger) = free.get_mut(larger) {
                return core::mem::swap(last, larger);
            }
        }
        // The last permutation with this row has the free values falling.
        reverse_short(free);
        next_in_lex(state);
    }

    fn step(&self, row: &mut [u16], way: Way, by_value: &mut [usize]) -> bool {
        let digits = &mut by_value[..self.r];
        read_digits(row, digits);
        let has_stepped = count_one(digits, way, |level| self.base(level));
        if has_stepped {
            write_digits(digits, row);
        }
        has_stepped
    }

    fn write_row<C: Count>(&self, rank: &C, row: &mut [u16], scratch: Scratch<'_, C>) {
        let digits = &mut scratch.by_value[..self.r];
        let in_range = split(&rank.clone().into(), digits, |level| self.base(level));
        debug_assert!(in_range);
        write_digits(digits, row);
    }

    fn complete(&self, state: &mut [u16], copies: &mut [usize]) {
        let (row, free) = state.split_at_mut(self.r);
        copies.fill(0);
        row.iter().for_each(|&value| copies[usize::from(value)] += 1);
        let left_out = (0..self.n).filter(|&value| copies[value] == 0);
        free.iter_mut().zip(left_out).for_each(|(slot, value)| *slot = u16::of(value));
    }

    fn read_rank<C: Count>(&self, row: &[u16], scratch: Scratch<'_, C>) -> C {
        let digits = &mut scratch.by_value[..self.r];
        read_digits(row, digits);
        C::of(&join(digits, |level| self.base(level)))
    }
}

/// Writes the Lehmer code of an arrangement, as the reading of its counter.
fn read_digits(row: &[u16], digits: &mut [usize]) {
    for (position, digit) in digits.iter_mut().rev().enumerate() {
        // Counting in 16 bits lets the loop run in wide vectors.
        let taken: u16 = row[..position].iter().map(|&it| u16::from(it < row[position])).sum();
        *digit = usize::from(row[position] - taken);
    }
}

/// Writes the arrangement at a reading. From the right, each entry joins those after it, and raises
/// any that is not below it.
fn write_digits(digits: &[usize], row: &mut [u16]) {
    for (position, &digit) in (0..row.len()).rev().zip(digits) {
        let newcomer = u16::of(digit);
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
        check_limits(n, r as u128)?;
        let small_count = n.checked_sub(r).map_or(Some(0), |left_out| small_count(&[r, left_out]));
        Ok(Self { n, r, small_count })
    }

    #[inline]
    pub(crate) fn shape(&self) -> Dimensions {
        Dimensions { width: self.r, values: self.n, small_count: self.small_count }
    }

    pub(crate) fn rules(&self) -> Rules {
        Rules::new(Draw::Rising, self.r, 1, alloc::vec![1; self.n])
    }

    pub(crate) fn exact_count(&self) -> Rank {
        self.small_count.map_or_else(|| Rank::binomial(self.n, self.r), Rank::from)
    }
}

impl Scheme for Combinations {
    fn check_order(&self, row: &[usize]) -> Result<(), RowError> {
        match (1..row.len()).find(|&position| row[position] <= row[position - 1]) {
            Some(position) => Err(RowError::NotRising { position }),
            None => Ok(()),
        }
    }

    #[inline]
    fn advance<T: StateValue>(&self, state: &mut [T]) {
        let can_rise = |&position: &usize| state[position].into() < self.n - self.r + position;
        if let Some(position) = (0..self.r).rfind(can_rise) {
            let raised = state[position].into() + 1;
            for (value, slot) in (raised..).zip(&mut state[position..self.r]) {
                *slot = T::of(value);
            }
        }
    }

    fn step(&self, row: &mut [u16], way: Way, _: &mut [usize]) -> bool {
        let highest = |position: usize| u16::of(self.n - self.r + position);
        if way == Way::Forwards {
            let is_last = row.first().is_none_or(|&first| first == highest(0));
            self.advance(row);
            return !is_last;
        }
        let lowest = |position: usize| position.checked_sub(1).map_or(0, |before| row[before] + 1);
        let Some(lowered) = (0..self.r).rfind(|&position| row[position] > lowest(position)) else {
            return false;
        };
        row[lowered] -= 1;
        (lowered + 1..self.r).for_each(|position| row[position] = highest(position));
        true
    }

    fn write_row<C: Count>(&self, rank: &C, row: &mut [u16], _: Scratch<'_, C>) {
        combinations::unrank(self.n, C::of(&self.exact_count()), rank, row);
    }

    fn read_rank<C: Count>(&self, row: &[u16], _: Scratch<'_, C>) -> C {
        combinations::rank(self.n, C::of(&self.exact_count()), row)
    }
}
