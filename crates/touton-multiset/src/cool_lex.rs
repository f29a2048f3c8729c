use core::iter::FusedIterator;

use touton_order::listing::{Listing, Way};
use touton_order::support::size_hint;
use touton_order::{Move, Span};
use touton_perm::Shift;

use crate::MultisetError;
use crate::bag::Bag;
use crate::cursor::RowCursor;
use crate::ranks::Count;
use crate::ranks::cool_lex::distinct;
use crate::scheme::{Scheme, Scratch, StateValue};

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

impl CoolLex {
    /// The listing for `counts[v]` copies of each value v. A count may be 0.
    ///
    /// # Errors
    /// If there are more than 65,535 values, or more than 65,535 items.
    pub fn new(counts: &[usize]) -> Result<Self, MultisetError> {
        Ok(Self { bag: Bag::new(counts)? })
    }

    /// The moves alone, one fewer than the rows.
    pub fn moves(&self) -> Shifts {
        Shifts::new(&self.span())
    }

    /// The move from the last row to the first, if there are two rows or more.
    pub fn closing_move(&self) -> Option<Shift> {
        // The last row is the first, with its first item moved to the very end.
        (self.bag.small_count != Some(1)).then(|| Shift::new(self.bag.items))
    }

    fn write_first(&self, row: &mut [u16]) {
        for (slot, value) in row.iter_mut().rev().zip(self.bag.sorted()) {
            *slot = u16::of(value);
        }
    }
}

impl Scheme for CoolLex {
    fn copies_of(&self, value: usize) -> usize {
        self.bag.counts[value]
    }

    #[inline]
    fn advance<T: StateValue>(&self, state: &mut [T]) {
        next_in_cool_lex(state);
    }

    fn step(&self, row: &mut [u16], way: Way, _: &mut [usize]) -> bool {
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

    fn move_into(&self, row: &[u16]) -> Option<Move> {
        let is_first = row.is_sorted_by(|one, next| one >= next);
        (!is_first).then(|| shift_before(row).into())
    }

    fn write_row<C: Count>(&self, rank: &C, row: &mut [u16], scratch: Scratch<'_, C>) {
        self.write_first(row);
        match self.bag.has_repeats() {
            true => scratch.ranker.unrank(&self.bag.counts, rank, row),
            false => {
                distinct::unrank(&rank.clone().into(), row, &mut scratch.by_value[..row.len()])
            }
        }
    }

    fn read_rank<C: Count>(&self, row: &[u16], scratch: Scratch<'_, C>) -> C {
        if self.bag.has_repeats() {
            return scratch.ranker.rank(&self.bag.counts, row);
        }
        scratch.spare_row.resize(row.len(), 0);
        self.write_first(scratch.spare_row);
        C::of(&distinct::rank(row, scratch.spare_row, &mut scratch.by_value[..row.len()]))
    }
}

/// The shift that leaves a row of one entry or more.
///
/// Take the longest start of the row that never rises. If that is the whole row, shift its last
/// entry. Otherwise shift the second entry after that start, if it is there and is at most the last
/// entry of the start, and else the first entry after it.
#[inline]
pub(crate) fn shift_after<T: Ord>(row: &[T]) -> Shift {
    let Some(last) = row.windows(2).position(|pair| pair[0] < pair[1]) else {
        return Shift::new(row.len());
    };
    let takes_second = row.get(last + 2).is_some_and(|second| *second <= row[last]);
    Shift::new(last + 2 + usize::from(takes_second))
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

/// Goes to the next row of one entry or more, and gives the shift that it made.
#[inline]
pub(crate) fn next_in_cool_lex<T: Ord>(row: &mut [T]) -> Shift {
    let shift = shift_after(row);
    Move::from(shift).rearrange(row);
    shift
}

/// The moves of a span of [`CoolLex`], one fewer than its rows.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Shifts {
    /// It stands on the row that the next move leaves.
    cursor: RowCursor<CoolLex>,
    /// The moves not yet given. It may saturate, as nobody makes 2¹²⁷ of them.
    left: u128,
}

impl Shifts {
    /// The moves between the rows of a span.
    pub fn new(span: &Span<CoolLex>) -> Self {
        let mut cursor = RowCursor::new(span.order());
        let left = span.saturated_len().saturating_sub(1);
        if left > 0 {
            cursor.seek(&span.start());
        }
        Self { cursor, left }
    }
}

impl Iterator for Shifts {
    type Item = Shift;

    #[inline]
    fn next(&mut self) -> Option<Shift> {
        self.left = self.left.checked_sub(1)?;
        Some(next_in_cool_lex(&mut self.cursor.state))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        size_hint(self.left)
    }
}

impl FusedIterator for Shifts {}
