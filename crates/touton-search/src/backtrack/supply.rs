//! What may be placed next, as a set of bits. `Rules::choices` says the same, but these supplies
//! take only a few instructions, and need no copy of what each prefix has left.

use alloc::boxed::Box;
use alloc::sync::Arc;

use alloc::vec::Vec;

use touton_order::listing::{Cursor, Listing};
use touton_order::rules::{ByteSet, Draw, Rules};

/// A set of entries.
pub(super) trait Set: Copy + Default + PartialEq {
    /// Removes the least entry.
    fn pop(&mut self) -> Option<u8>;
}

/// The entries that a prefix has left.
pub(super) trait Supply: Clone + Send + Sync {
    type Set: Set;

    /// The entries that a row can start with.
    fn first(&mut self) -> Self::Set;

    /// The entries that can follow a prefix, given those that could stand last in it. Each of its
    /// shorter prefixes must be the last of that length to have been asked about.
    fn after(&mut self, before: Self::Set, prefix: &[u8]) -> Self::Set;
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

impl Set for ByteSet {
    #[inline(always)]
    fn pop(&mut self) -> Option<u8> {
        ByteSet::pop(self)
    }
}

/// One each of up to 64 plain elements, in any order: the common case, which fits a register.
#[derive(Clone, Debug)]
pub(super) struct Distinct(u64);

impl Distinct {
    pub fn new(rules: &Rules) -> Option<Self> {
        let is_plain = rules.draw == Draw::AnyOrder && rules.colours == 1 && rules.values() <= 64;
        let is_distinct = is_plain && rules.counts.iter().all(|&count| count <= 1);
        is_distinct.then(|| Self(rules.start().elements().iter().map(|entry| 1 << entry).sum()))
    }
}

impl Supply for Distinct {
    type Set = u64;

    fn first(&mut self) -> u64 {
        self.0
    }

    #[inline(always)]
    fn after(&mut self, before: u64, prefix: &[u8]) -> u64 {
        before ^ 1 << prefix[prefix.len() - 1]
    }
}

/// The supply of any rules that have no constraints.
#[derive(Clone, Debug)]
pub(super) struct General {
    first: ByteSet,
    /// The element of each entry.
    elements: Vec<u8>,
    /// For each element, how many are left, and its entries in all the colours.
    counts: Vec<usize>,
    colourings: Vec<ByteSet>,
    /// The elements that have been taken from `counts`.
    taken: Vec<u8>,
    /// For rising rows, item p is the entries that leave enough larger ones after position p.
    low_enough: Vec<ByteSet>,
    /// Item e is the entries above e, for the same.
    above: Vec<ByteSet>,
}

impl General {
    /// If the rows rise, there must be one of every element.
    pub fn new(rules: &Rules) -> Self {
        let n = rules.counts.len();
        let rising = 0..if rules.draw == Draw::Rising { n } else { 0 };
        let low_enough =
            |position: usize| (0..n.min((position + 1 + n).saturating_sub(rules.width))).collect();
        Self {
            first: rules.choices(0, &rules.start()),
            elements: (0..rules.values()).map(|entry| rules.element(entry) as u8).collect(),
            counts: rules.counts.clone(),
            colourings: (0..n).map(|it| (it..rules.values()).step_by(n).collect()).collect(),
            taken: Vec::new(),
            low_enough: rising.clone().map(low_enough).collect(),
            above: rising.map(|entry| (entry + 1..n).collect()).collect(),
        }
    }
}

impl Supply for General {
    type Set = ByteSet;

    fn first(&mut self) -> ByteSet {
        self.first
    }

    #[inline(always)]
    fn after(&mut self, before: ByteSet, prefix: &[u8]) -> ByteSet {
        let element = usize::from(self.elements[usize::from(prefix[prefix.len() - 1])]);
        if let Some(&above) = self.above.get(element) {
            return above & self.low_enough[prefix.len()];
        }
        while self.taken.len() >= prefix.len()
            && let Some(element) = self.taken.pop()
        {
            self.counts[usize::from(element)] += 1;
        }
        self.taken.push(element as u8);
        self.counts[element] -= 1;
        if self.counts[element] == 0 { before ^ self.colourings[element] } else { before }
    }
}

/// The supply of a family, which offers only the entries that lead to some row.
pub(super) struct InGraph {
    cursor: Box<dyn Cursor>,
    new_cursor: Arc<dyn Fn() -> Box<dyn Cursor> + Send + Sync>,
}

impl InGraph {
    pub fn new(listing: &impl Listing) -> Option<Self> {
        let (mut cursor, listing) = (listing.cursor(), listing.clone());
        let is_family = listing.width() > 0 && cursor.choices(&[]).is_some();
        is_family.then(|| Self { cursor, new_cursor: Arc::new(move || listing.cursor()) })
    }
}

impl Clone for InGraph {
    fn clone(&self) -> Self {
        Self { cursor: (self.new_cursor)(), new_cursor: Arc::clone(&self.new_cursor) }
    }
}

impl core::fmt::Debug for InGraph {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("InGraph").finish_non_exhaustive()
    }
}

// The cursor keeps the states along the prefix that it was last asked about.
impl Supply for InGraph {
    type Set = ByteSet;

    fn first(&mut self) -> ByteSet {
        self.after(ByteSet::EMPTY, &[])
    }

    fn after(&mut self, _: ByteSet, prefix: &[u8]) -> ByteSet {
        self.cursor.choices(prefix).unwrap_or_default()
    }
}

/// The fastest supply for some rows.
#[derive(Clone, Debug)]
pub(super) enum AnySupply {
    Distinct(Distinct),
    General(General),
    Family(InGraph),
}

/// Evaluates an expression with a reference to the supply itself.
macro_rules! with_supply {
    ($any:expr, $supply:ident => $answer:expr) => {
        match $any {
            AnySupply::Distinct($supply) => $answer,
            AnySupply::General($supply) => $answer,
            AnySupply::Family($supply) => $answer,
        }
    };
}

pub(super) use with_supply;
