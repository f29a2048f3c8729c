//! The nodes and their links. Links always go both ways, so nothing here can panic or loop even
//! after a wrong reversal, which cuts some nodes off into a ring.

use alloc::vec::Vec;

use crate::ListError;

/// Two nodes with no value stand before the first item and after the last. The outer link of each
/// leads to itself.
pub(crate) const FRONT: usize = 0;
pub(crate) const BACK: usize = 1;

/// Names a node for as long as it is in its list, wherever it moves. It also names that node in a
/// clone of the list. In any other list it is an error or names some other node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Handle {
    pub(crate) index: usize,
    generation: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Slot<T> {
    /// In no order. A vacant slot keeps the next vacant one here.
    pub links: Links,
    /// Goes up at each insertion and removal. It is odd while there is a value, as in every handle.
    generation: u64,
    pub value: Option<T>,
}

#[derive(Clone, Debug)]
pub(crate) struct Arena<T> {
    pub slots: Vec<Slot<T>>,
    /// The first vacant slot, or `FRONT` if there is none.
    vacant: usize,
    pub len: usize,
    #[cfg(test)]
    pub link_accesses: core::cell::Cell<usize>,
}

/// Two links, as either one and the XOR of both. Changing one then needs no test of which it is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Links {
    either: usize,
    both: usize,
}

impl Links {
    fn new(one: usize, other: usize) -> Self {
        Self { either: one, both: one ^ other }
    }

    #[inline]
    pub fn pair(self) -> [usize; 2] {
        [self.either, self.besides(self.either)]
    }

    #[inline]
    pub fn contains(self, node: usize) -> bool {
        self.either == node || self.besides(self.either) == node
    }

    #[inline]
    fn replace(&mut self, old: usize, new: usize) {
        *self = Self::new(new, self.besides(old));
    }

    /// The link that is not this one.
    #[inline]
    fn besides(self, link: usize) -> usize {
        self.both ^ link
    }
}

impl<T> Arena<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        let end = |links| Slot { links, generation: 0, value: None };
        let mut slots = Vec::with_capacity(capacity.saturating_add(2));
        slots.extend([Links::new(FRONT, BACK), Links::new(BACK, FRONT)].map(end));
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
    pub fn links(&self, node: usize) -> Links {
        self.count_access();
        self.slots[node].links
    }

    /// The node next to `FRONT` or `BACK`.
    #[inline]
    pub fn end(&self, side: usize) -> usize {
        self.beyond(side, side)
    }

    /// The neighbour of `node` that is not `from`.
    #[inline]
    pub fn beyond(&self, from: usize, node: usize) -> usize {
        self.links(node).besides(from)
    }

    #[inline]
    fn relink(&mut self, node: usize, old: usize, new: usize) {
        self.count_access();
        self.slots[node].links.replace(old, new);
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
            self.slots.push(Slot { links: Links::new(FRONT, FRONT), generation: 0, value: None });
        }
        self.vacant = self.slots[node].links.either;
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
        self.slots[node].links.either = core::mem::replace(&mut self.vacant, node);
        self.len -= 1;
        Some(value)
    }

    /// Puts a node between two neighbours.
    pub fn link(&mut self, node: usize, one: usize, other: usize) {
        self.relink(one, other, node);
        self.relink(other, one, node);
        self.slots[node].links = Links::new(one, other);
    }

    pub fn unlink(&mut self, node: usize) {
        let [one, other] = self.links(node).pair();
        self.relink(one, node, other);
        self.relink(other, node, one);
    }

    /// Turns `before first … last after` into `before last … first after`.
    #[inline]
    pub fn reverse(&mut self, [before, first]: [usize; 2], [after, last]: [usize; 2]) {
        (0..4).for_each(|_| self.count_access());
        // Borrowing the slots once saves reloading their address after each store.
        let slots = &mut self.slots[..];
        slots[before].links.replace(first, last);
        slots[after].links.replace(last, first);
        slots[first].links.replace(before, after);
        slots[last].links.replace(after, before);
    }

    /// Reverses the nodes from `side` to `last`, whose other neighbour is `after`.
    #[inline]
    pub fn reverse_from(&mut self, side: usize, [after, last]: [usize; 2]) {
        self.reverse([side, self.end(side)], [after, last]);
    }

    pub fn transpose(&mut self, one: usize, other: usize) {
        let (around_one, around_other) = (self.links(one), self.links(other));
        if around_one.contains(one) || around_other.contains(other) {
            // A wrong reversal has left it in a ring of its own.
            return;
        }
        if around_one.contains(other) {
            let outside = (around_one.besides(other), around_other.besides(one));
            return self.reverse([outside.0, one], [outside.1, other]);
        }
        around_one.pair().into_iter().for_each(|neighbour| self.relink(neighbour, one, other));
        around_other.pair().into_iter().for_each(|neighbour| self.relink(neighbour, other, one));
        (self.slots[one].links, self.slots[other].links) = (around_other, around_one);
    }
}
