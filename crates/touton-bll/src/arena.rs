//! The nodes and their links. Every link is always the index of a slot, so nothing here can panic or
//! loop, whatever a wrong reversal has done to the order.

use alloc::vec::Vec;

use crate::ListError;

/// Two nodes with no value stand before the first item and after the last. Link 0 of each is the
/// list's end.
pub(crate) const FRONT: usize = 0;
pub(crate) const BACK: usize = 1;

/// Names a node for as long as it is in its list, wherever it moves. It also names that node in a
/// clone of the list. In any other list it is an error or names some other node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Handle {
    pub(crate) index: usize,
    generation: u64,
}

#[derive(Clone)]
pub(crate) struct Slot<T> {
    /// In no order. In a vacant slot, both are the next vacant one.
    pub links: [usize; 2],
    /// Goes up at each insertion and removal. It is odd while there is a value, as in every handle.
    generation: u64,
    pub value: Option<T>,
}

#[derive(Clone)]
pub(crate) struct Arena<T> {
    pub slots: Vec<Slot<T>>,
    /// The first vacant slot, or `FRONT` if there is none.
    vacant: usize,
    pub len: usize,
    #[cfg(test)]
    pub link_accesses: core::cell::Cell<usize>,
}

/// The link that is not `from`.
#[inline]
pub(crate) fn other_link([one, other]: [usize; 2], from: usize) -> usize {
    if one == from { other } else { one }
}

impl<T> Arena<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        let end = |links| Slot { links, generation: 0, value: None };
        let mut slots = Vec::with_capacity(capacity.saturating_add(2));
        slots.extend([end([BACK, FRONT]), end([FRONT, BACK])]);
        Self {
            slots,
            vacant: FRONT,
            len: 0,
            #[cfg(test)]
            link_accesses: Default::default(),
        }
    }

    #[inline]
    fn count_access(&self) {
        #[cfg(test)]
        self.link_accesses.update(|count| count + 1);
    }

    #[inline]
    pub fn links(&self, node: usize) -> [usize; 2] {
        self.count_access();
        self.slots[node].links
    }

    #[inline]
    fn links_mut(&mut self, node: usize) -> &mut [usize; 2] {
        self.count_access();
        &mut self.slots[node].links
    }

    /// The node next to `FRONT` or `BACK`.
    #[inline]
    pub fn end(&self, side: usize) -> usize {
        self.links(side)[0]
    }

    /// The neighbour of `node` that is not `from`.
    #[inline]
    pub fn beyond(&self, from: usize, node: usize) -> usize {
        other_link(self.links(node), from)
    }

    #[inline]
    fn relink(&mut self, node: usize, old: usize, new: usize) {
        let links = self.links_mut(node);
        links[usize::from(links[0] != old)] = new;
    }

    /// The handle of a slot, which may be `FRONT` or `BACK`.
    #[inline]
    pub fn name(&self, index: usize) -> Handle {
        Handle { index, generation: self.slots[index].generation }
    }

    /// The handle of a slot that holds an item.
    #[inline]
    pub fn handle(&self, index: usize) -> Option<Handle> {
        self.slots[index].value.is_some().then(|| self.name(index))
    }

    #[inline]
    pub fn slot(&self, handle: Handle) -> Result<&Slot<T>, ListError> {
        let slot = self.slots.get(handle.index).filter(|slot| slot.generation == handle.generation);
        slot.ok_or(ListError::StaleHandle)
    }

    /// The slot of a handle's item.
    #[inline]
    pub fn locate(&self, handle: Handle) -> Result<usize, ListError> {
        self.slot(handle).map(|_| handle.index)
    }

    pub fn insert(&mut self, value: T, one: usize, other: usize) -> Handle {
        let mut node = self.vacant;
        if node == FRONT {
            node = self.slots.len();
            self.slots.push(Slot { links: [FRONT; 2], generation: 0, value: None });
        }
        self.vacant = self.slots[node].links[0];
        self.slots[node].value = Some(value);
        self.slots[node].generation += 1;
        self.len += 1;
        self.link(node, one, other);
        self.name(node)
    }

    pub fn remove(&mut self, node: usize) -> Option<T> {
        let value = self.slots[node].value.take()?;
        self.unlink(node);
        self.slots[node].generation += 1;
        self.slots[node].links = [core::mem::replace(&mut self.vacant, node); 2];
        self.len -= 1;
        Some(value)
    }

    /// Puts a node between two neighbours.
    pub fn link(&mut self, node: usize, one: usize, other: usize) {
        self.relink(one, other, node);
        self.relink(other, one, node);
        *self.links_mut(node) = [one, other];
    }

    pub fn unlink(&mut self, node: usize) {
        let [one, other] = self.links(node);
        self.relink(one, node, other);
        self.relink(other, node, one);
    }

    /// Turns `before first … last after` into `before last … first after`.
    #[inline]
    pub fn reverse(&mut self, [before, first]: [usize; 2], [after, last]: [usize; 2]) {
        self.relink(before, first, last);
        self.relink(after, last, first);
        self.relink(first, before, after);
        self.relink(last, after, before);
    }

    /// Reverses the nodes from `side` to `last`, whose other neighbour is `after`.
    #[inline]
    pub fn reverse_from(&mut self, side: usize, [after, last]: [usize; 2]) {
        self.reverse([side, self.end(side)], [after, last]);
    }

    pub fn transpose(&mut self, one: usize, other: usize) {
        let (around_one, around_other) = (self.links(one), self.links(other));
        if around_one.contains(&other) {
            let outside = (other_link(around_one, other), other_link(around_other, one));
            return self.reverse([outside.0, one], [outside.1, other]);
        }
        around_one.into_iter().for_each(|neighbour| self.relink(neighbour, one, other));
        around_other.into_iter().for_each(|neighbour| self.relink(neighbour, other, one));
        *self.links_mut(one) = around_other;
        *self.links_mut(other) = around_one;
    }
}
