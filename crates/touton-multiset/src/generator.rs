use touton_bll::{CoolLexGenerator, List};
use touton_order::OrderError;
use touton_perm::Shift;

use crate::CoolLex;

/// Lists [`CoolLex`] order in a boustrophedon linked list, where a shift relinks one node.
///
/// ```
/// use touton_multiset::{CoolLex, Generator};
///
/// let mut generator = Generator::new(&CoolLex::new(&[2, 1])?, "aab".chars())?;
/// let mut words = Vec::new();
/// while let Some((list, _shift)) = generator.next_row() {
///     words.push(String::from_iter(list));
/// }
/// assert_eq!(words, ["baa", "aba", "aab"]);
/// # Ok::<(), touton_multiset::MultisetError>(())
/// ```
///
/// Complexity: worst-case O(1) a row, with no walk along the list, at any size.
#[derive(Clone, Debug)]
pub struct Generator<T>(CoolLexGenerator<T>);

impl<T> Generator<T> {
    /// The generator for items that are grouped by value, as for [`Permute`](crate::Permute).
    ///
    /// # Errors
    /// If there is not one item for each entry of a row.
    pub fn new(order: &CoolLex, items: impl IntoIterator<Item = T>) -> Result<Self, OrderError> {
        let items: List<T> = items.into_iter().collect();
        let (len, expected) = (items.len(), order.bag.items);
        if len != expected {
            return Err(OrderError::WrongLength { argument: "items", len, expected });
        }
        Ok(Self(CoolLexGenerator::new(items, order.bag.sorted())))
    }

    /// The next row and the move that made it, or `None` at the end. The first row has no move.
    #[inline]
    pub fn next_row(&mut self) -> Option<(&List<T>, Option<Shift>)> {
        let (list, len) = self.0.next_row()?;
        Some((list, len.map(Shift::new)))
    }

    /// Ends the listing, and gives the list as it stands.
    pub fn into_list(self) -> List<T> {
        self.0.into_list()
    }
}
