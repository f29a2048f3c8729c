use touton_order::listing::Way;

use crate::bag::Bag;
use crate::ranks::Count;
use crate::scheme::{Scheme, Scratch, StateValue};
use crate::{MultisetError, ranks};

/// The distinct arrangements of items with repeats, sorted.
///
/// ```
/// use touton_multiset::Listing;
///
/// let multiset = touton_multiset::Multiset::new(&[2, 1])?;
/// let rows: Vec<_> = multiset.iter().map(|row| row.to_string()).collect();
/// assert_eq!(rows, ["1 1 2", "1 2 1", "2 1 1"]);
/// assert_eq!(multiset.rank(&[1, 0, 0])?.to_u64(), Some(2));
/// # Ok::<(), touton_multiset::MultisetError>(())
/// ```
///
/// Complexity: `rank` and `unrank` take a few operations on numbers as long as the count for each
/// entry.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Multiset {
    pub(crate) bag: Bag,
}

impl Multiset {
    /// The listing for `counts[v]` copies of each value v. A count may be 0.
    ///
    /// # Errors
    /// If there are more than 65,535 values, or more than 65,535 items.
    pub fn new(counts: &[usize]) -> Result<Self, MultisetError> {
        Ok(Self { bag: Bag::new(counts)? })
    }
}

impl Scheme for Multiset {
    fn copies_of(&self, value: usize) -> usize {
        self.bag.counts[value]
    }

    #[inline]
    fn advance<T: StateValue>(&self, state: &mut [T]) {
        next_in_lex(state);
    }

    fn step(&self, row: &mut [u16], way: Way, _: &mut [usize]) -> bool {
        let step = match way {
            Way::Forwards => LexStep::after(row),
            Way::Backwards => LexStep::before(row),
        };
        step.inspect(|step| step.apply(row)).is_some()
    }

    fn write_row<C: Count>(&self, rank: &C, row: &mut [u16], scratch: Scratch<'_, C>) {
        for (slot, value) in row.iter_mut().zip(self.bag.sorted()) {
            *slot = u16::of(value);
        }
        ranks::lex::unrank(rank, row, scratch.by_value);
    }

    fn read_rank<C: Count>(&self, row: &[u16], scratch: Scratch<'_, C>) -> C {
        ranks::lex::rank(row, scratch.by_value)
    }
}

/// The step from a row to the next in lex order, by Narayana Pandita's rule (C++'s `next_permutation`):
/// swap two entries, and reverse all after the first.
#[derive(Clone, Copy)]
pub(crate) struct LexStep {
    /// The last entry that is below the one after it.
    pub pivot: usize,
    /// The last entry that is above that one.
    pub partner: usize,
}

impl LexStep {
    /// `None` for the last row.
    #[inline]
    pub fn after<T: Ord>(row: &[T]) -> Option<Self> {
        let pivot = row.windows(2).rposition(|pair| pair[0] < pair[1])?;
        let partner = row.iter().rposition(|entry| *entry > row[pivot])?;
        Some(Self { pivot, partner })
    }

    /// The step back, which is the same with above and below exchanged. `None` for the first row.
    fn before<T: Ord>(row: &[T]) -> Option<Self> {
        let pivot = row.windows(2).rposition(|pair| pair[0] > pair[1])?;
        let partner = row.iter().rposition(|entry| *entry < row[pivot])?;
        Some(Self { pivot, partner })
    }

    #[inline]
    pub fn apply<T>(self, items: &mut [T]) {
        items.swap(self.pivot, self.partner);
        reverse_short(&mut items[self.pivot + 1..]);
    }
}

/// Goes to the next arrangement in lex order, unless this is the last.
#[inline]
pub(crate) fn next_in_lex<T: Ord>(row: &mut [T]) {
    if let Some(step) = LexStep::after(row) {
        step.apply(row);
    }
}

/// Most runs to reverse are a few entries long, where the slice's own method spends longer on
/// choosing its vector loop than on the work.
#[inline]
pub(crate) fn reverse_short<T>(mut items: &mut [T]) {
    if items.len() > 16 {
        return items.reverse();
    }
    while let [first, middle @ .., last] = items {
        core::mem::swap(first, last);
        items = middle;
    }
}
