//! The linear extensions of a partial order that falls into small pieces.
//!
//! Parts with no relation between them interleave freely, which a multinomial coefficient counts.
//! Parts that lie wholly one above another follow each other, so their counts multiply. With
//! 0 < 1 < 2 and 5 < 6 among 30 items, that gives 30!/(3!·2!). A piece that splits in neither way,
//! such as a zigzag, sums over its minimal items. All such pieces that a prefix can leave are
//! tabulated first.

use alloc::vec;
use alloc::vec::Vec;

use touton_order::limits::Limits;
use touton_order::rules::{ByteSet, Rules};
use touton_order::{OrderError, Rank};

use super::sets::{allowed_items, components, factorials, union};
use crate::steps::HashMap;

/// A piece's count is stored once and only looked up, so far more are bearable than of the states
/// that a formula visits for each count.
const PIECES_PER_STATE: usize = 16;

pub(super) struct Poset {
    /// The items below each item, and those below or above it.
    below: Vec<ByteSet>,
    comparable: Vec<ByteSet>,
    has_cycle: bool,
    factorials: Vec<Rank>,
    pieces: HashMap<ByteSet, Rank>,
}

impl Poset {
    /// The only other constraints may be values that are fixed at the start or the end of the row,
    /// which come before or after all the rest.
    pub fn new(
        rules: &Rules,
        copies: &[ByteSet],
        most_states: usize,
        limits: Limits<'_>,
    ) -> Result<Option<Self>, OrderError> {
        let n = rules.width;
        let mut below = vec![ByteSet::EMPTY; n];
        for (value, own) in copies.iter().enumerate() {
            let earlier = union(rules.predecessors(value).iter().map(|it| copies[it]));
            own.iter().for_each(|it| {
                below[it] = earlier | own.iter().filter(|&copy| copy < it).collect()
            });
        }
        let allowed = allowed_items(rules, copies);
        let (mut free, mut positions) = (union(copies.iter().copied()), 0..n);
        let only = |at: usize, free: ByteSet| {
            Some(allowed[at] & free).filter(|it| it.len() == 1)?.iter().next()
        };
        while let Some(first) = positions.clone().next().and_then(|at| only(at, free)) {
            (free, positions.start) = (free.without(first), positions.start + 1);
            free.iter().for_each(|item| below[item].insert(first));
        }
        while let Some(last) = positions.clone().next_back().and_then(|at| only(at, free)) {
            (free, positions.end) = (free.without(last), positions.end - 1);
            below[last] = below[last] | free;
        }
        if positions.any(|at| allowed[at] & free != free) {
            return Ok(None);
        }
        // Warshall's transitive closure.
        for middle in 0..n {
            let lower = below[middle];
            below.iter_mut().filter(|it| it.contains(middle)).for_each(|it| *it = *it | lower);
        }
        let above = |item: usize| (0..n).filter(|&it| below[it].contains(item)).collect();
        let comparable = (0..n).map(|item| below[item] | above(item)).collect();
        let has_cycle = (0..n).any(|item| below[item].contains(item));
        let (factorials, pieces) = (factorials(n), HashMap::default());
        let poset = Self { below, comparable, has_cycle, factorials, pieces };
        let (mut pieces, most) = (HashMap::default(), most_states * PIECES_PER_STATE);
        let is_tabulated =
            has_cycle || poset.tabulate((0..n).collect(), &mut pieces, most, limits).is_some();
        limits.check()?;
        Ok(is_tabulated.then_some(Self { pieces, ..poset }))
    }

    pub fn is_minimal(&self, item: usize, unused: ByteSet) -> bool {
        !self.has_cycle && (self.below[item] & unused).is_empty()
    }

    pub fn extensions(&self, items: ByteSet) -> Rank {
        if self.has_cycle {
            return Rank::ZERO;
        }
        self.split(items, &mut |piece| self.pieces.get(&piece).cloned()).expect("it is tabulated")
    }

    /// The count for some items. It gives up if it is cancelled, or has stored `most` pieces.
    fn tabulate(
        &self,
        items: ByteSet,
        pieces: &mut HashMap<ByteSet, Rank>,
        most: usize,
        limits: Limits<'_>,
    ) -> Option<Rank> {
        self.split(items, &mut |piece| {
            if let Some(count) = pieces.get(&piece) {
                return Some(count.clone());
            }
            limits.check().ok().filter(|()| pieces.len() < most)?;
            let mut count = Rank::ZERO;
            for first in piece.iter().filter(|&item| self.is_minimal(item, piece)) {
                count += self.tabulate(piece.without(first), pieces, most, limits)?;
            }
            pieces.insert(piece, count.clone());
            Some(count)
        })
    }

    /// The count for some items, from those of the pieces that do not split.
    fn split(
        &self,
        items: ByteSet,
        of_piece: &mut dyn FnMut(ByteSet) -> Option<Rank>,
    ) -> Option<Rank> {
        // Most items of a loose order have no relation, and only add to the factorial.
        let related: ByteSet =
            items.iter().filter(|&it| !(self.comparable[it] & items).is_empty()).collect();
        let (mut product, mut divisor) = (self.factorials[items.len()].clone(), Rank::from(1_u8));
        for part in components(related, |item| self.comparable[item]).map(ByteSet::from_iter) {
            divisor *= &self.factorials[part.len()];
            for level in
                components(part, |item| part - self.comparable[item]).map(ByteSet::from_iter)
            {
                match level.len() {
                    1 => {}
                    _ if level == part => product *= of_piece(part)?,
                    _ => product *= self.split(level, of_piece)?,
                }
            }
        }
        Some(product / divisor)
    }
}
