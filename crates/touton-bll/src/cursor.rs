//! Cursors, and the reversals that they mark out.

use crate::arena::{BACK, FRONT};
use crate::{Handle, List, ListError};

/// The paper's twin pointers: a node, and the side that it was reached from. It faces the other way.
///
/// A cursor borrows nothing. It stays valid while its node and that side stay linked, even inside a
/// sublist that is reversed, where it turns round with the sublist.
///
/// ```
/// let list = touton_bll::List::from(['a', 'b', 'c']);
/// let b = list.advance(list.cursor_front().unwrap())?.unwrap();
/// let item = |cursor: Option<touton_bll::Cursor>| list.get(cursor.unwrap().node());
/// assert_eq!(item(list.advance(b)?), Ok(&'c'));
/// assert_eq!(item(list.retreat(b)?), Ok(&'a'));
/// assert_eq!(item(list.advance(list.turn(b)?)?), Ok(&'a'));
/// # Ok::<(), touton_bll::ListError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cursor {
    from: Handle,
    node: Handle,
}

impl Cursor {
    /// The node that it stands on.
    pub fn node(self) -> Handle {
        self.node
    }

    /// The node that it was reached from, or `None` for an end of the list.
    pub fn reached_from(self) -> Option<Handle> {
        (self.from.index > BACK).then_some(self.from)
    }
}

impl<T> List<T> {
    /// The cursor on the first node, facing the back.
    pub fn cursor_front(&self) -> Option<Cursor> {
        self.cursor_on(FRONT, self.arena.end(FRONT))
    }

    /// The cursor on the last node, facing the front.
    pub fn cursor_back(&self) -> Option<Cursor> {
        self.cursor_on(BACK, self.arena.end(BACK))
    }

    /// The cursor on `node`, reached from its neighbour `from`. `None` stands for the end of the list
    /// that is next to the node, and for the front if both are.
    ///
    /// # Errors
    /// If a handle is stale, or the two are not neighbours.
    #[inline]
    pub fn cursor(&self, from: Option<Handle>, node: Handle) -> Result<Cursor, ListError> {
        let is_first = self.arena.end(FRONT) == self.arena.locate(node)?;
        let from = from.unwrap_or_else(|| self.arena.name(if is_first { FRONT } else { BACK }));
        self.slots_of(Cursor { from, node }).map(|_| Cursor { from, node })
    }

    /// The cursor one node ahead, or `None` at an end.
    ///
    /// # Errors
    /// If the cursor is no longer valid.
    #[inline]
    pub fn advance(&self, cursor: Cursor) -> Result<Option<Cursor>, ListError> {
        let [from, node] = self.slots_of(cursor)?;
        Ok(self.cursor_on(node, self.arena.beyond(from, node)))
    }

    /// The cursor one node behind, facing the same way, or `None` at an end.
    ///
    /// # Errors
    /// If the cursor is no longer valid.
    #[inline]
    pub fn retreat(&self, cursor: Cursor) -> Result<Option<Cursor>, ListError> {
        let [from, node] = self.slots_of(cursor)?;
        Ok(self.cursor_on(self.arena.beyond(node, from), from))
    }

    /// The cursor on the same node, facing the other way.
    ///
    /// # Errors
    /// If the cursor is no longer valid.
    #[inline]
    pub fn turn(&self, cursor: Cursor) -> Result<Cursor, ListError> {
        let [from, node] = self.slots_of(cursor)?;
        Ok(Cursor { from: self.arena.name(self.arena.beyond(from, node)), ..cursor })
    }

    /// Reverses the sublist between two cursors that face each other, both ends included, in
    /// worst-case O(1). The cursors may come in either order, and are not valid afterwards.
    ///
    /// Whether they face each other cannot be seen in O(1). If they do not, that is a logic error:
    /// the contents are then unspecified, but nothing hangs, panics or leaks, and each item is still
    /// dropped once. [`reverse_between_checked`](Self::reverse_between_checked) walks to make sure.
    ///
    /// # Errors
    /// If a cursor is no longer valid, or both stand on one link.
    #[inline]
    pub fn reverse_between(&mut self, one: Cursor, other: Cursor) -> Result<(), ListError> {
        let (one, other) = (self.slots_of(one)?, self.slots_of(other)?);
        // Two pairs with the same XOR are one link if they share a slot. That is one test, mostly.
        if one[0] ^ one[1] == other[0] ^ other[1] && (one[0] == other[0] || one[0] == other[1]) {
            return Err(ListError::NotFacing);
        }
        self.arena.reverse(one, other);
        Ok(())
    }

    /// As [`reverse_between`](Self::reverse_between), but it first walks from one cursor to the other.
    ///
    /// Complexity: O(the sublist's length), or O(len) to find an error.
    ///
    /// # Errors
    /// If a cursor is no longer valid, or they do not face each other.
    pub fn reverse_between_checked(&mut self, one: Cursor, other: Cursor) -> Result<(), ListError> {
        let (mut walker, target) = (Some(one), self.turn(other)?);
        for _ in 0..self.len() {
            match walker {
                Some(cursor) if cursor == target => return self.reverse_between(one, other),
                Some(cursor) => walker = self.advance(cursor)?,
                None => break,
            }
        }
        Err(ListError::NotFacing)
    }

    #[inline]
    fn cursor_on(&self, from: usize, node: usize) -> Option<Cursor> {
        Some(Cursor { from: self.arena.name(from), node: self.arena.handle(node)? })
    }

    /// The slots of a valid cursor: where it came from, and its node.
    #[inline]
    fn slots_of(&self, Cursor { from, node }: Cursor) -> Result<[usize; 2], ListError> {
        // A new node may have taken the slot of the one that it came from, and its link too.
        self.arena.slot(from)?;
        let linked = self.arena.slot(node)?.links.contains(from.index);
        linked.then_some([from.index, node.index]).ok_or(ListError::NotNeighbours)
    }
}
