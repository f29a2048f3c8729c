use alloc::vec;
use alloc::vec::Vec;
use core::iter::repeat_n;

use crate::arena::{Arena, BACK, FRONT};
use crate::{Handle, InsertError, ListError};

/// A doubly linked list whose nodes do not know which way is forward.
///
/// Every method takes worst-case O(1) unless it says otherwise. Growing the arena is amortised, and
/// [`with_capacity`](Self::with_capacity) avoids it.
///
/// ```
/// let mut list = touton_bll::List::new();
/// let [a, b, c] = ['a', 'b', 'c'].map(|letter| list.push_back(letter));
/// list.transpose(a, c)?;
/// list.insert_between(a, b, '-')?;
/// assert_eq!(list.remove(c), Ok('c'));
/// assert_eq!(Vec::from(list), ['b', '-', 'a']);
/// # Ok::<(), touton_bll::ListError>(())
/// ```
#[derive(Clone)]
pub struct List<T> {
    pub(crate) arena: Arena<T>,
}

impl<T> List<T> {
    /// An empty list.
    pub fn new() -> Self {
        Self::with_capacity(0)
    }

    /// An empty list that holds this many items before it allocates again.
    ///
    /// # Panics
    /// As `Vec::with_capacity` does, if that is more than `isize::MAX` bytes.
    pub fn with_capacity(capacity: usize) -> Self {
        Self { arena: Arena::with_capacity(capacity) }
    }

    /// The number of items.
    pub fn len(&self) -> usize {
        self.arena.len
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The first item.
    pub fn front(&self) -> Option<&T> {
        self.arena.slots[self.arena.end(FRONT)].value.as_ref()
    }

    /// The last item.
    pub fn back(&self) -> Option<&T> {
        self.arena.slots[self.arena.end(BACK)].value.as_ref()
    }

    /// Adds a first item.
    pub fn push_front(&mut self, value: T) -> Handle {
        self.arena.insert(value, FRONT, self.arena.end(FRONT))
    }

    /// Adds a last item.
    pub fn push_back(&mut self, value: T) -> Handle {
        self.arena.insert(value, BACK, self.arena.end(BACK))
    }

    /// Removes the first item.
    pub fn pop_front(&mut self) -> Option<T> {
        self.arena.remove(self.arena.end(FRONT))
    }

    /// Removes the last item.
    pub fn pop_back(&mut self) -> Option<T> {
        self.arena.remove(self.arena.end(BACK))
    }

    /// A node's item.
    ///
    /// # Errors
    /// If the handle is stale.
    #[inline]
    pub fn get(&self, node: Handle) -> Result<&T, ListError> {
        self.arena.slot(node)?.value.as_ref().ok_or(ListError::StaleHandle)
    }

    /// A node's item, to change.
    ///
    /// # Errors
    /// If the handle is stale.
    pub fn get_mut(&mut self, node: Handle) -> Result<&mut T, ListError> {
        let node = self.arena.locate(node)?;
        self.arena.slots[node].value.as_mut().ok_or(ListError::StaleHandle)
    }

    /// A node's two neighbours, in no particular order. `None` stands for an end of the list.
    ///
    /// # Errors
    /// If the handle is stale.
    pub fn neighbours(&self, node: Handle) -> Result<[Option<Handle>; 2], ListError> {
        Ok(self.arena.links(self.arena.locate(node)?).pair().map(|link| self.arena.handle(link)))
    }

    /// Adds an item between two neighbours, given in either order.
    ///
    /// # Errors
    /// If a handle is stale, or the two are not neighbours. The error holds the value.
    pub fn insert_between(
        &mut self,
        one: Handle,
        other: Handle,
        value: T,
    ) -> Result<Handle, InsertError<T>> {
        match self.gap(one, other) {
            Ok([one, other]) => Ok(self.arena.insert(value, one, other)),
            Err(reason) => Err(InsertError { value, reason }),
        }
    }

    /// Removes a node, and returns its item.
    ///
    /// # Errors
    /// If the handle is stale.
    pub fn remove(&mut self, node: Handle) -> Result<T, ListError> {
        self.arena.remove(self.arena.locate(node)?).ok_or(ListError::StaleHandle)
    }

    /// Exchanges the places of two nodes, which may be neighbours or the same. Handles follow them.
    ///
    /// # Errors
    /// If a handle is stale.
    pub fn transpose(&mut self, one: Handle, other: Handle) -> Result<(), ListError> {
        self.arena.transpose(self.arena.locate(one)?, self.arena.locate(other)?);
        Ok(())
    }

    /// Moves a node between two neighbours, given in either order. If it is one of them, it stays.
    ///
    /// # Errors
    /// If a handle is stale, or the two are not neighbours.
    pub fn shift_between(
        &mut self,
        node: Handle,
        one: Handle,
        other: Handle,
    ) -> Result<(), ListError> {
        self.shift(node, self.gap(one, other)?)
    }

    /// Makes a node the first.
    ///
    /// # Errors
    /// If the handle is stale.
    pub fn shift_to_front(&mut self, node: Handle) -> Result<(), ListError> {
        self.shift(node, [FRONT, self.arena.end(FRONT)])
    }

    /// Makes a node the last.
    ///
    /// # Errors
    /// If the handle is stale.
    pub fn shift_to_back(&mut self, node: Handle) -> Result<(), ListError> {
        self.shift(node, [BACK, self.arena.end(BACK)])
    }

    /// Reverses the whole list.
    pub fn reverse(&mut self) {
        if self.arena.end(FRONT) != BACK {
            self.arena.reverse_from(FRONT, [BACK, self.arena.end(BACK)]);
        }
    }

    /// A new list of items that are grouped by value, and the value in each slot, counted from 1.
    /// The two nodes at the ends have 0.
    pub(crate) fn grouped(
        counts: &[usize],
        items: impl IntoIterator<Item = T>,
    ) -> Result<(Self, Vec<usize>), ListError> {
        let mut list = Self::new();
        items.into_iter().for_each(|item| _ = list.push_back(item));
        let (len, expected) = (list.len(), counts.iter().copied().fold(0, usize::saturating_add));
        if len != expected {
            return Err(ListError::WrongLength { len, expected });
        }
        let mut values = vec![0; 2];
        values.extend((1..).zip(counts).flat_map(|(value, &count)| repeat_n(value, count)));
        Ok((list, values))
    }

    fn shift(&mut self, node: Handle, gap: [usize; 2]) -> Result<(), ListError> {
        let node = self.arena.locate(node)?;
        if !gap.contains(&node) {
            self.arena.unlink(node);
            self.arena.link(node, gap[0], gap[1]);
        }
        Ok(())
    }

    /// The slots of two neighbours.
    fn gap(&self, one: Handle, other: Handle) -> Result<[usize; 2], ListError> {
        let gap = [self.arena.locate(one)?, self.arena.locate(other)?];
        self.arena.links(gap[0]).contains(gap[1]).then_some(gap).ok_or(ListError::NotNeighbours)
    }
}
