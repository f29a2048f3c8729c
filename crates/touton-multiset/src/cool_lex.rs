use alloc::vec::Vec;

use touton_order::listing::{Listing, Way};
use touton_order::{Move, Rank};
use touton_perm::Shift;

use crate::bag::Bag;
use crate::cursor::Scheme;
use crate::ranks::cool_lex::CoolLexRanker;
use crate::ranks::{Count, cool_lex_distinct as distinct};
use crate::{InPlace, Moves, MultisetError};

/// Cool-lex order (Williams, SODA 2009): the distinct arrangements of items with repeats, each one
/// [`Shift`] from the one before. It starts with the items in falling order, and is cyclic.
///
/// ```
/// use touton_multiset::Listing;
///
/// let order = touton_multiset::CoolLex::new(&[2, 2])?;
/// let rows: Vec<_> = order.iter().map(|row| row.to_string().replace(' ', "")).collect();
/// assert_eq!(rows, ["2211", "1221", "2121", "1212", "1122", "2112"]);
/// assert!(order.moves().map(|shift| shift.len()).eq([4, 2, 4, 3, 3]));
/// # Ok::<(), touton_multiset::MultisetError>(())
/// ```
///
/// Complexity: with repeats, `rank` and `unrank` take a few operations on numbers as long as the
/// count, for each entry and each different value. So a large rank among thousands of values, some of
/// them repeated, takes minutes or far more. They keep at most 64 MiB of such numbers. With no repeats
/// they take O(n²) word operations.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CoolLex {
    pub(crate) bag: Bag,
}

/// The moves of a span of [`CoolLex`].
pub type Shifts = Moves<CoolLex>;

impl CoolLex {
    /// The listing for `counts[v]` copies of each value v. A count may be 0.
    ///
    /// # Errors
    /// If there are more than 65,535 values, or more than 65,535 items.
    pub fn new(counts: &[usize]) -> Result<Self, MultisetError> {
        Ok(Self { bag: Bag::new(counts)? })
    }

    /// The move from the last row to the first, if there are two rows or more.
    pub fn closing_move(&self) -> Option<Shift> {
        // The last row is the first, with its first item moved to the very end.
        (self.bag.small_count != Some(1)).then(|| Shift::new(self.bag.width))
    }

    fn has_repeats(&self) -> bool {
        self.bag.counts.iter().any(|&count| count > 1)
    }

    fn write_first(&self, row: &mut [u16]) {
        row.iter_mut().rev().zip(self.bag.sorted()).for_each(|(slot, value)| *slot = value);
    }
}

impl Scheme for CoolLex {
    /// The ranker for repeats, and a row and its digits for items that all differ.
    type Scratch<C: Count> = (CoolLexRanker<C>, Vec<u16>, Vec<usize>);

    fn read_rank<C: Count>(
        &self,
        row: &[u16],
        (ranker, first, digits): &mut Self::Scratch<C>,
    ) -> C {
        if self.has_repeats() {
            return ranker.rank(&self.bag.counts, row);
        }
        first.resize(row.len(), 0);
        self.write_first(first);
        C::of(&distinct::rank(row, first, digits))
    }

    fn write_row<C: Count>(&self, rank: C, row: &mut [u16], scratch: &mut Self::Scratch<C>) {
        self.write_first(row);
        match self.has_repeats() {
            true => scratch.0.unrank(&self.bag.counts, rank, row),
            false => distinct::unrank(&rank.into(), row, &mut scratch.2),
        }
    }

    fn step<C: Count>(&self, row: &mut [u16], way: Way, _: &mut Self::Scratch<C>) -> bool {
        match way {
            _ if row.is_empty() => {}
            Way::Forwards => _ = next_in_cool_lex(row),
            Way::Backwards => {
                let len = shift_before(row).len();
                row[..len].rotate_left(1);
            }
        }
        true
    }

    fn move_into<C: Count>(row: &[u16], _: &Self::Scratch<C>) -> Option<Move> {
        let is_first = row.is_sorted_by(|one, next| one >= next);
        (!is_first).then(|| shift_before(row).into())
    }
}

impl InPlace for CoolLex {
    type Move = Shift;
    type Walk = Vec<usize>;

    fn walk_at(&self, rank: &Rank) -> Vec<usize> {
        self.unrank(rank).expect("it is in range").to_vec()
    }

    #[inline]
    fn next_move(row: &mut Vec<usize>) -> Option<Shift> {
        Some(next_in_cool_lex(row))
    }
}

/// Goes on from a row of one entry or more, and gives the shift that it made.
///
/// Take the longest start of the row that never rises. If that is the whole row, shift its last
/// entry. Otherwise shift the second entry after that start, if it is there and is at most the last
/// entry of the start, and else the first entry after it.
#[inline]
pub(crate) fn next_in_cool_lex<T: Ord>(row: &mut [T]) -> Shift {
    let last = row.windows(2).position(|pair| pair[0] < pair[1]);
    let takes_second = |last: usize| row.get(last + 2).is_some_and(|second| *second <= row[last]);
    let shift = Shift::new(last.map_or(row.len(), |it| it + 2 + usize::from(takes_second(it))));
    Move::from(shift).rearrange(row);
    shift
}

/// The shift that leads to a row of one entry or more.
///
/// That shift brought the first entry to the front, and left the rest in their order. So take the
/// longest start of the rest that never rises. The entry stood just after that start if it is above
/// the start's last entry, and otherwise one place further on, if there is one.
fn shift_before<T: Ord>(row: &[T]) -> Shift {
    let (shifted, rest) = (&row[0], &row[1..]);
    let Some(last) = rest.windows(2).position(|pair| pair[0] < pair[1]) else {
        return Shift::new(row.len());
    };
    Shift::new(last + 2 + usize::from(*shifted <= rest[last]))
}
