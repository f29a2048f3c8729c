//! Heap's order, which most other libraries list.

use alloc::borrow::Cow;

use touton_perm::support::check_size;
use touton_perm::{Move, Perm, Swap};
use touton_ruler::Tick;

use crate::rule::{Rule, Size, UnrolledLevels};
use crate::{Order, OrderError};

/// The order of Heap's algorithm: each step swaps two entries. It does not count as cyclic.
///
/// ```
/// use touton_order::Listing;
/// use touton_order::heap::Heap;
///
/// let rows: Vec<_> = Heap::new(3)?.iter().map(|perm| perm.to_string()).collect();
/// assert_eq!(rows, ["1 2 3", "2 1 3", "3 1 2", "1 3 2", "2 3 1", "3 2 1"]);
/// # Ok::<(), touton_order::OrderError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Heap {
    n: usize,
}

impl Heap {
    /// The order on n elements.
    ///
    /// # Errors
    /// If n is above [`MAX_N`](crate::MAX_N).
    pub fn new(n: usize) -> Result<Self, OrderError> {
        check_size(n, 1)?;
        Ok(Self { n })
    }
}

impl Order for Heap {
    type Move = Swap;
}

// The level with base m arranges the first m entries. A *round* of it lists every arrangement of the
// first m-1, and then swaps another entry into place m. Its digit counts the rounds made.
impl Rule for Heap {
    type Step = Swap;

    const UNROLLED_LEVELS: Option<UnrolledLevels> =
        Some(UnrolledLevels { first_level: 0, at_end: false });

    #[inline]
    fn size(&self) -> Size {
        Size { n: self.n, k: 1 }
    }

    #[inline]
    fn base(&self, level: usize) -> usize {
        level + 2
    }

    #[inline(always)]
    fn step(&self, tick: Tick) -> Swap {
        let m = self.base(tick.level());
        Swap::new(if m % 2 == 1 { 0 } else { tick.digit() - 1 }, m - 1)
    }

    #[inline(always)]
    fn step_of_four(tick: Tick) -> Option<Move> {
        Some(Self { n: 4 }.step(tick).into())
    }

    fn closing_step(&self) -> Option<Swap> {
        None
    }

    fn is_cyclic(&self) -> bool {
        false
    }

    fn write_row(&self, digits: &[usize], row: &mut Perm) {
        row.reset();
        let (indices, _) = row.parts_mut();
        for (level, &digit) in digits.iter().enumerate().rev() {
            make_rounds(&mut indices[..self.base(level)], |rounds, _| rounds == digit);
        }
    }

    fn read_digits(&self, row: &mut Cow<Perm>, digits: &mut [usize]) -> Result<(), OrderError> {
        // Until it is worked out, each digit holds the entry that its level must bring to its end.
        digits.iter_mut().zip(row.indices().skip(1)).for_each(|(digit, index)| *digit = index);
        row.to_mut().reset();
        let (indices, _) = row.to_mut().parts_mut();
        for (level, digit) in digits.iter_mut().enumerate().rev() {
            *digit = make_rounds(&mut indices[..self.base(level)], |_, last| last == *digit as u16);
        }
        Ok(())
    }
}

/// Makes rounds on these m entries, in O(m) in all, and returns how many. It stops when `is_done`
/// says so, given the rounds made and the last entry.
fn make_rounds(entries: &mut [u16], is_done: impl Fn(usize, u16) -> bool) -> usize {
    let m = entries.len();
    let mut rounds = 0;
    if m.is_multiple_of(2) {
        while !is_done(rounds, entries[m - 1]) {
            // Listing an odd number of entries comes to swapping the first and the last of them.
            entries.swap(0, m - 2);
            entries.swap(rounds, m - 1);
            rounds += 1;
        }
        return rounds;
    }
    // For odd m, every round moves each entry one step along the same ring of places. From 1, that
    // is 1, m-1, m-2, 2, 3, …, m-3, m. So line the entries up in that order, rotate, and put them back.
    if m > 3 {
        entries[1..m - 1].rotate_right(2);
        entries.swap(1, 2);
    }
    while !is_done(rounds, entries[m - 1 - rounds]) {
        rounds += 1;
    }
    entries.rotate_right(rounds);
    if m > 3 {
        entries.swap(1, 2);
        entries[1..m - 1].rotate_left(2);
    }
    rounds
}
