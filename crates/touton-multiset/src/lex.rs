use alloc::vec::Vec;

use touton_order::listing::{Listing, Way};
use touton_order::{Rank, Reverse, Swap, SwapReverse};

use crate::bag::Bag;
use crate::cursor::Scheme;
use crate::ranks::{Count, lex};
use crate::{InPlace, MultisetError};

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
    /// A count for each value.
    type Scratch<C: Count> = Vec<usize>;

    fn read_rank<C: Count>(&self, row: &[u16], counts: &mut Vec<usize>) -> C {
        counts.resize(self.value_count(), 0);
        lex::rank(row, counts)
    }

    fn write_row<C: Count>(&self, rank: C, row: &mut [u16], counts: &mut Vec<usize>) {
        counts.resize(self.value_count(), 0);
        self.bag.sorted().enumerate().for_each(|(at, value)| row[at] = value);
        lex::unrank(rank, row, counts);
    }

    fn step<C: Count>(&self, row: &mut [u16], way: Way, _: &mut Vec<usize>) -> bool {
        match way {
            Way::Forwards => next_in_lex(row).is_some(),
            Way::Backwards => next_by(row, |one, other| one > other).is_some(),
        }
    }
}

impl InPlace for Multiset {
    type Move = SwapReverse;
    type Walk = Vec<usize>;

    fn walk_at(&self, rank: &Rank) -> Vec<usize> {
        self.unrank(rank).expect("it is in range").to_vec()
    }

    #[inline]
    fn next_move(row: &mut Vec<usize>) -> Option<SwapReverse> {
        let swap = next_in_lex(row)?;
        Some(SwapReverse::new(swap, Reverse::new(swap.first() + 1, row.len() - 1)))
    }
}

/// Goes to the next arrangement in lex order and gives the swap that it made, unless this is the last.
#[inline]
pub(crate) fn next_in_lex<T: Copy + Ord>(row: &mut [T]) -> Option<Swap> {
    next_by(row, |one, other| one < other)
}

/// Narayana Pandita's rule (C++'s `next_permutation`). Take the last entry that is below the one after
/// it, swap it with the last that is above it, and reverse all after its place.
#[inline]
fn next_by<T: Copy>(row: &mut [T], is_below: impl Fn(T, T) -> bool) -> Option<Swap> {
    let pivot = row.windows(2).rposition(|pair| is_below(pair[0], pair[1]))?;
    let partner = row.iter().rposition(|&entry| is_below(row[pivot], entry))?;
    row.swap(pivot, partner);
    reverse_short(&mut row[pivot + 1..]);
    Some(Swap::new(pivot, partner))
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
