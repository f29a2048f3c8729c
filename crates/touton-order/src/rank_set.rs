//! A set of rows by their ranks, under a cap on memory.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use crate::limits::Limits;
use crate::memory::zeroed;
use crate::{OrderError, Rank};

/// About what a key costs in a B-tree whose nodes are half full.
const TREE_BYTES_PER_KEY: u64 = 2 * size_of::<Rank>() as u64 + 8;

/// A set of ranks. It starts as a tree of ranks, so that a short listing is cheap at any n, and becomes a bit for
/// each row when that fits and the tree has grown.
#[derive(Clone, Debug)]
pub struct RankSet {
    count: Rank,
    /// What a bit for each row takes, if that is within the cap.
    bytes_for_all: Result<u64, OrderError>,
    max_bytes: u64,
    store: Store,
}

#[derive(Clone, Debug)]
enum Store {
    Tree { keys: BTreeSet<Rank>, bytes: u64 },
    Bits(Vec<u8>),
}

impl RankSet {
    /// The empty set of ranks below `count`.
    pub fn new(count: Rank, max_bytes: u64) -> Self {
        let bytes_for_all = Limits::from(max_bytes).check_memory((&count + 7_u8) / 8_u8);
        let store = Store::Tree { keys: BTreeSet::new(), bytes: 0 };
        Self { count, bytes_for_all, max_bytes, store }
    }

    /// Adds a rank below the count, and says whether it is new.
    ///
    /// # Errors
    /// If that takes more memory than the cap, or than the system gives.
    #[inline]
    pub fn insert(&mut self, key: Rank) -> Result<bool, OrderError> {
        debug_assert!(key < self.count);
        let (keys, bytes) = match &mut self.store {
            Store::Bits(bits) => return Ok(set_bit(bits, &key)),
            Store::Tree { keys, .. } if keys.contains(&key) => return Ok(false),
            Store::Tree { keys, bytes } => (keys, bytes),
        };
        let grown = *bytes + TREE_BYTES_PER_KEY + key.heap_bytes();
        match &self.bytes_for_all {
            // Changing over while the tree is small keeps the peak near the size of the bits.
            Ok(len) if grown > len / 8 => {
                let mut bits = zeroed(*len)?;
                for key in keys.iter().chain([&key]) {
                    set_bit(&mut bits, key);
                }
                self.store = Store::Bits(bits);
            }
            Err(refusal) if grown > self.max_bytes => return Err(refusal.clone()),
            _ => {
                keys.insert(key);
                *bytes = grown;
            }
        }
        Ok(true)
    }

    /// The least rank that is not in the set.
    pub fn missing(&self) -> Option<Rank> {
        let key = match &self.store {
            Store::Tree { keys, .. } => {
                let is_in_place = |(at, key): &(usize, &Rank)| Rank::from(*at) == **key;
                keys.iter().enumerate().take_while(is_in_place).count().into()
            }
            Store::Bits(bits) => {
                let at = bits.iter().position(|&byte| byte != u8::MAX)?;
                Rank::from(at) * 8_u8 + bits[at].trailing_ones()
            }
        };
        (key < self.count).then_some(key)
    }
}

/// Sets a bit, and says whether it was clear.
#[inline]
fn set_bit(bits: &mut [u8], key: &Rank) -> bool {
    let key = key.saturated();
    let byte = &mut bits[(key / 8) as usize];
    let bit = 1 << (key % 8);
    let was_clear = *byte & bit == 0;
    *byte |= bit;
    was_clear
}

#[cfg(test)]
mod tests {
    use super::{RankSet, Store, TREE_BYTES_PER_KEY};

    #[test]
    fn the_tree_gives_way_to_bits_while_it_is_far_smaller() {
        let (mut set, bytes_for_all) = (RankSet::new(362_880_u32.into(), 1 << 20), 362_880 / 8);
        let in_tree = |&rank: &u32| {
            set.insert(rank.into()) == Ok(true) && matches!(set.store, Store::Tree { .. })
        };
        let keys = (0..362_880).take_while(in_tree).count() as u64;
        assert!((bytes_for_all / 16..=bytes_for_all / 8).contains(&(keys * TREE_BYTES_PER_KEY)));
    }
}
