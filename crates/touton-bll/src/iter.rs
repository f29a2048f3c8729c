//! What Rust users expect of a collection. Comparisons and hashes go by the items in order.

use alloc::vec::{self, Vec};
use core::hash::{Hash, Hasher};
use core::{fmt, iter};

use crate::arena::{Arena, BACK, FRONT};
use crate::{Handle, List};

impl<T> List<T> {
    /// The items, from front to back.
    pub fn iter(&self) -> Iter<'_, T> {
        let ends = [FRONT, BACK].map(|side| [side, self.arena.end(side)]);
        Iter { arena: &self.arena, ends, left: self.len() }
    }

    /// The nodes, from front to back.
    pub fn handles(&self) -> impl Iterator<Item = Handle> {
        let mut nodes = self.iter();
        iter::from_fn(move || self.arena.handle(nodes.node_from(FRONT)?)).fuse()
    }

    /// The items, from front to back, to change.
    ///
    /// Complexity: it first allocates and takes O(capacity), as safe Rust needs.
    pub fn iter_mut(&mut self) -> vec::IntoIter<&mut T> {
        let order = Vec::from_iter(self.handles());
        let mut items = Vec::from_iter(self.arena.slots.iter_mut().map(|it| it.value.as_mut()));
        Vec::from_iter(order.iter().filter_map(|node| items[node.index].take())).into_iter()
    }
}

/// The items of a [`List`].
#[derive(Debug)]
#[must_use = "iterators are lazy"]
pub struct Iter<'a, T> {
    arena: &'a Arena<T>,
    /// For each side, the node last given and the next to give.
    ends: [[usize; 2]; 2],
    left: usize,
}

impl<T> Iter<'_, T> {
    /// After a wrong reversal has cut some nodes off, it may be one of the two that hold no item.
    #[inline]
    fn node_from(&mut self, side: usize) -> Option<usize> {
        let [from, node] = self.ends[side];
        self.left = self.left.checked_sub(1)?;
        self.ends[side] = [node, self.arena.beyond(from, node)];
        Some(node)
    }
}

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        self.arena.slots[self.node_from(FRONT)?].value.as_ref()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl<T> DoubleEndedIterator for Iter<'_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.arena.slots[self.node_from(BACK)?].value.as_ref()
    }
}

impl<T> ExactSizeIterator for Iter<'_, T> {}

// Deriving it would ask for `T: Clone`.
impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<T> IntoIterator for List<T> {
    type Item = T;
    type IntoIter = vec::IntoIter<T>;

    fn into_iter(self) -> vec::IntoIter<T> {
        Vec::from(self).into_iter()
    }
}

impl<'a, T> IntoIterator for &'a List<T> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<T> Extend<T> for List<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| _ = self.push_back(item));
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let items = items.into_iter();
        let mut list = Self::with_capacity(items.size_hint().0);
        list.extend(items);
        list
    }
}

impl<T, const N: usize> From<[T; N]> for List<T> {
    fn from(items: [T; N]) -> Self {
        Self::from_iter(items)
    }
}

impl<T> From<List<T>> for Vec<T> {
    fn from(mut list: List<T>) -> Self {
        iter::from_fn(|| list.pop_front()).collect()
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().eq(other)
    }
}

impl<T: Eq> Eq for List<T> {}

impl<T: Hash> Hash for List<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.iter().for_each(|item| item.hash(state));
    }
}
