use touton_bll::{CoolLexGenerator, List};
use touton_order::OrderError;
use touton_perm::Shift;

use crate::bag::Bag;
use crate::{CoolLex, Multiset};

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
        Ok(Self(CoolLexGenerator::new(checked_list(&order.bag, items)?, order.bag.sorted())))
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

/// Lists a [`Multiset`] in lex order in a boustrophedon linked list, where a step exchanges two nodes
/// and reverses a suffix.
///
/// ```
/// use touton_multiset::{LexGenerator, Multiset};
///
/// let mut generator = LexGenerator::new(&Multiset::new(&[2, 1])?, "aab".chars())?;
/// let mut words = Vec::new();
/// while let Some(list) = generator.next_row() {
///     words.push(String::from_iter(list));
/// }
/// assert_eq!(words, ["aab", "aba", "baa"]);
/// # Ok::<(), touton_multiset::MultisetError>(())
/// ```
///
/// Complexity: worst-case O(1) a row, with no walk along the list, at any size.
#[derive(Clone, Debug)]
pub struct LexGenerator<T>(touton_bll::LexGenerator<T>);

impl<T> LexGenerator<T> {
    /// The generator for items that are grouped by value, as for [`Permute`](crate::Permute).
    ///
    /// # Errors
    /// If there is not one item for each entry of a row.
    pub fn new(order: &Multiset, items: impl IntoIterator<Item = T>) -> Result<Self, OrderError> {
        Ok(Self(touton_bll::LexGenerator::new(
            checked_list(&order.bag, items)?,
            order.bag.sorted(),
        )))
    }

    /// The next row, or `None` at the end.
    #[inline]
    pub fn next_row(&mut self) -> Option<&List<T>> {
        self.0.next_row()
    }

    /// Ends the listing, and gives the list as it stands.
    pub fn into_list(self) -> List<T> {
        self.0.into_list()
    }
}

fn checked_list<T>(bag: &Bag, items: impl IntoIterator<Item = T>) -> Result<List<T>, OrderError> {
    let items: List<T> = items.into_iter().collect();
    match items.len() {
        len if len == bag.items => Ok(items),
        len => Err(OrderError::WrongLength { argument: "items", len, expected: bag.items }),
    }
}
