//! What may be placed next, as a set of bits that is kept up as entries are placed and taken back.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use touton_constraints::graph::{ByteSet, Draw};
use touton_order::listing::{Cursor, Listing};

use crate::enumeration::pool::Pool;

/// A set of entries.
pub(super) trait Set: Copy + Default + PartialEq {
    /// Removes the least entry.
    fn pop(&mut self) -> Option<u8>;
}

/// The entries that a prefix has left.
pub(super) trait Supply: Clone + Send + Sync {
    type Set: Set;
    /// What is kept with a prefix, to return to it quickly.
    type Mark: Copy;

    /// The entries that can follow a prefix, all of whose entries have been taken.
    fn choices(&mut self, prefix: &[u8]) -> Self::Set;
    fn take(&mut self, entry: u8);
    fn mark(&self) -> Self::Mark;
    /// Returns to a mark, since which these entries have been taken.
    fn rewind(&mut self, mark: Self::Mark, taken: &[u8]);
}

impl Set for u64 {
    #[inline(always)]
    fn pop(&mut self) -> Option<u8> {
        if *self == 0 {
            return None;
        }
        let entry = self.trailing_zeros() as u8;
        *self &= *self - 1;
        Some(entry)
    }
}

/// One each of up to 64 plain elements, in any order: the common case, which fits a register.
#[derive(Clone)]
pub(super) struct Distinct {
    unused: u64,
}

impl Distinct {
    pub fn new(pool: &Pool) -> Option<Self> {
        let is_plain = pool.draw == Draw::AnyOrder && pool.colours == 1 && pool.n <= 64;
        let is_distinct = is_plain && pool.stock.iter().all(|stock| stock.count == 1);
        is_distinct.then(|| Self { unused: pool.entries().map(|entry| 1 << entry).sum() })
    }
}

impl Supply for Distinct {
    type Set = u64;
    type Mark = u64;

    #[inline(always)]
    fn choices(&mut self, _: &[u8]) -> u64 {
        self.unused
    }

    #[inline(always)]
    fn take(&mut self, entry: u8) {
        self.unused ^= 1 << entry;
    }

    #[inline(always)]
    fn mark(&self) -> u64 {
        self.unused
    }

    #[inline(always)]
    fn rewind(&mut self, mark: u64, _: &[u8]) {
        self.unused = mark;
    }
}

impl Set for ByteSet {
    #[inline(always)]
    fn pop(&mut self) -> Option<u8> {
        ByteSet::pop(self)
    }
}

/// The supply of any pool.
#[derive(Clone)]
pub(super) struct General {
    /// The entries whose elements are in stock.
    stocked: ByteSet,
    /// The element of each entry.
    elements: Vec<u8>,
    /// For each element, how many are left, and its entries in all the colours.
    counts: Vec<usize>,
    colourings: Vec<ByteSet>,
    rising: Option<Rising>,
}

/// The rule for rising rows, where the choices are a range.
#[derive(Clone)]
struct Rising {
    /// Item e is the set of the entries below e.
    below: Vec<ByteSet>,
    /// The elements that a row leaves out. No entry can be further than this above its position.
    spare: usize,
}

impl General {
    /// The pool must have rows. If they rise, it must have every element in stock.
    pub fn new(pool: &Pool) -> Self {
        let mut counts = vec![0; pool.n];
        pool.stock.iter().for_each(|stock| counts[stock.element] = stock.count);
        let colouring = |element| ByteSet::from_iter((element..pool.values()).step_by(pool.n));
        let rising = (pool.draw == Draw::Rising).then(|| {
            debug_assert_eq!(pool.stock.len(), pool.n);
            let below = (0..=pool.n).map(|end| ByteSet::from_iter(0..end)).collect();
            Rising { below, spare: pool.n - pool.places }
        });
        Self {
            stocked: ByteSet::from_iter(pool.entries().map(usize::from)),
            elements: (0..pool.values()).map(|entry| (entry % pool.n) as u8).collect(),
            counts,
            colourings: (0..pool.n).map(colouring).collect(),
            rising,
        }
    }
}

impl Supply for General {
    type Set = ByteSet;
    type Mark = ();

    #[inline(always)]
    fn choices(&mut self, prefix: &[u8]) -> ByteSet {
        let Some(Rising { below, spare }) = &self.rising else { return self.stocked };
        let least = prefix.last().map_or(0, |&last| usize::from(last) + 1);
        below[prefix.len() + spare + 1] ^ below[least]
    }

    #[inline(always)]
    fn take(&mut self, entry: u8) {
        let element = usize::from(self.elements[usize::from(entry)]);
        self.counts[element] -= 1;
        if self.counts[element] == 0 {
            self.stocked = self.stocked ^ self.colourings[element];
        }
    }

    #[inline(always)]
    fn mark(&self) {}

    #[inline(always)]
    fn rewind(&mut self, (): (), taken: &[u8]) {
        for &entry in taken {
            let element = usize::from(self.elements[usize::from(entry)]);
            if self.counts[element] == 0 {
                self.stocked = self.stocked ^ self.colourings[element];
            }
            self.counts[element] += 1;
        }
    }
}

/// The supply of a family, which offers only the entries that lead to some row.
pub(super) struct InGraph {
    pub width: usize,
    cursor: Box<dyn Cursor>,
    new_cursor: Arc<dyn Fn() -> Box<dyn Cursor> + Send + Sync>,
}

impl InGraph {
    pub fn new(listing: &impl Listing) -> Option<Self> {
        let (width, mut cursor, listing) = (listing.width(), listing.cursor(), listing.clone());
        let is_family = width > 0 && cursor.choices(&[]).is_some();
        is_family.then(|| Self { width, cursor, new_cursor: Arc::new(move || listing.cursor()) })
    }
}

impl Clone for InGraph {
    fn clone(&self) -> Self {
        Self { cursor: (self.new_cursor)(), new_cursor: Arc::clone(&self.new_cursor), ..*self }
    }
}

impl core::fmt::Debug for InGraph {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("InGraph").field("width", &self.width).finish_non_exhaustive()
    }
}

// The cursor keeps the states along the prefix that it was last asked about.
impl Supply for InGraph {
    type Set = ByteSet;
    type Mark = ();

    fn choices(&mut self, prefix: &[u8]) -> ByteSet {
        self.cursor.choices(prefix).unwrap_or_default()
    }

    fn take(&mut self, _: u8) {}

    fn mark(&self) {}

    fn rewind(&mut self, (): (), _: &[u8]) {}
}
