use alloc::vec::{self, Vec};
use core::fmt;
use core::iter::FusedIterator;

use crate::arena::{Arena, BACK, FRONT};
use crate::{Handle, List};

impl<T> List<T> {
    /// The nodes, from front to back.
    pub fn handles(&self) -> Handles<'_, T> {
        let ends = [FRONT, BACK].map(|side| [side, self.arena.end(side)]);
        Handles { arena: &self.arena, ends, left: self.len() }
    }

    /// The items, from front to back.
    pub fn iter(&self) -> Iter<'_, T> {
        Iter(self.handles())
    }

    /// The items, from front to back, to change.
    ///
    /// Complexity: it first allocates and takes O(capacity), as safe Rust needs.
    pub fn iter_mut(&mut self) -> IterMut<'_, T> {
        let order: Vec<_> = self.handles().collect();
        let mut items: Vec<_> =
            self.arena.slots.iter_mut().map(|slot| slot.value.as_mut()).collect();
        let ordered: Vec<_> = order.iter().filter_map(|node| items[node.index].take()).collect();
        IterMut(ordered.into_iter())
    }
}

/// The nodes of a [`List`].
#[must_use = "iterators are lazy"]
pub struct Handles<'a, T> {
    arena: &'a Arena<T>,
    /// For each side, the node last given and the next to give.
    ends: [[usize; 2]; 2],
    left: usize,
}

/// The items of a [`List`].
#[must_use = "iterators are lazy"]
pub struct Iter<'a, T>(Handles<'a, T>);

/// The items of a [`List`], to change.
#[derive(Debug)]
#[must_use = "iterators are lazy"]
pub struct IterMut<'a, T>(vec::IntoIter<&'a mut T>);

/// The items of a [`List`], owned.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct IntoIter<T>(pub(crate) List<T>);

impl<T> Handles<'_, T> {
    #[inline]
    fn take_from(&mut self, side: usize) -> Option<Handle> {
        let [from, node] = self.ends[side];
        self.left = self.left.checked_sub(1)?;
        self.ends[side] = [node, self.arena.beyond(from, node)];
        let handle = self.arena.handle(node);
        if handle.is_none() {
            // A wrong reversal has cut some nodes off.
            self.left = 0;
        }
        handle
    }

    fn left(&self) -> usize {
        self.left
    }
}

impl<'a, T> Iter<'a, T> {
    #[inline]
    fn take_from(&mut self, side: usize) -> Option<&'a T> {
        self.0.arena.slots[self.0.take_from(side)?.index].value.as_ref()
    }

    fn left(&self) -> usize {
        self.0.left
    }
}

impl<'a, T> IterMut<'a, T> {
    fn take_from(&mut self, side: usize) -> Option<&'a mut T> {
        if side == FRONT { self.0.next() } else { self.0.next_back() }
    }

    fn left(&self) -> usize {
        self.0.len()
    }
}

impl<T> IntoIter<T> {
    fn take_from(&mut self, side: usize) -> Option<T> {
        self.0.arena.remove(self.0.arena.end(side))
    }

    fn left(&self) -> usize {
        self.0.len()
    }
}

macro_rules! double_ended {
    ($($name:ident<$($life:lifetime,)? T> => $item:ty),*) => {$(
        impl<$($life,)? T> Iterator for $name<$($life,)? T> {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                self.take_from(FRONT)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.left(), Some(self.left()))
            }
        }

        impl<$($life,)? T> DoubleEndedIterator for $name<$($life,)? T> {
            #[inline]
            fn next_back(&mut self) -> Option<$item> {
                self.take_from(BACK)
            }
        }

        impl<$($life,)? T> ExactSizeIterator for $name<$($life,)? T> {}
        impl<$($life,)? T> FusedIterator for $name<$($life,)? T> {}
    )*};
}

double_ended!(Handles<'a, T> => Handle, Iter<'a, T> => &'a T, IterMut<'a, T> => &'a mut T, IntoIter<T> => T);

// Deriving these would ask for `T: Clone`.
impl<T> Clone for Handles<'_, T> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> fmt::Debug for Handles<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl<T: fmt::Debug> fmt::Debug for Iter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
