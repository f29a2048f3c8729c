//! A set of permutations of one size, under a cap on memory.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use touton_perm::Perm;
use touton_perm::support::check_size;

use crate::lehmer::{count_smaller_before, from_smaller_before};
use crate::memory::{check_memory, zeroed};
use crate::radix::{self, Digits};
use crate::{OrderError, Rank};

/// About what a key costs in a B-tree whose nodes are half full.
const TREE_BYTES_A_KEY: u64 = 2 * size_of::<Rank>() as u64 + 8;

/// It starts as a tree of keys, so that a short listing is cheap at any n, and becomes a bit for
/// each permutation when that fits and the tree has grown.
#[derive(Clone, Debug)]
pub(crate) struct PermSet {
    n: usize,
    k: usize,
    /// What a bit for each permutation takes, if that is within the cap.
    pub bytes_for_all: Result<u64, OrderError>,
    max_bytes: u64,
    store: Store,
}

#[derive(Clone, Debug)]
enum Store {
    Tree { keys: BTreeSet<Rank>, bytes: u64 },
    Bits(Vec<u8>),
}

impl PermSet {
    pub fn new(n: usize, k: usize, max_bytes: u64) -> Result<Self, OrderError> {
        check_size(n, k)?;
        let count = radix::product(0..n, |position| k * (position + 1));
        let bytes_for_all = check_memory((count + 7_u8).div_rem(&8_u8.into()).0, max_bytes);
        let store = Store::Tree { keys: BTreeSet::new(), bytes: 0 };
        Ok(Self { n, k, bytes_for_all, max_bytes, store })
    }

    /// Adds a permutation of the set's size, and says whether it is new.
    pub fn insert(&mut self, perm: &Perm) -> Result<bool, OrderError> {
        let key = self.key(perm);
        let (keys, bytes) = match &mut self.store {
            Store::Bits(bits) => return Ok(set_bit(bits, &key)),
            Store::Tree { keys, .. } if keys.contains(&key) => return Ok(false),
            Store::Tree { keys, bytes } => (keys, bytes),
        };
        let grown = *bytes + TREE_BYTES_A_KEY + key.heap_bytes();
        match &self.bytes_for_all {
            // Changing over while the tree is small keeps the peak near the size of the bits.
            Ok(len) if grown > len / 8 => {
                let mut bits = zeroed(*len)?;
                keys.iter().chain([&key]).for_each(|key| _ = set_bit(&mut bits, key));
                self.store = Store::Bits(bits);
            }
            Err(refusal) if grown > self.max_bytes => return Err(refusal.clone()),
            _ => (*bytes, _) = (grown, keys.insert(key)),
        }
        Ok(true)
    }

    /// Some permutation that is not in the set.
    pub fn missing(&self) -> Option<Perm> {
        let key = match &self.store {
            Store::Tree { keys, .. } => (0_usize..)
                .zip(keys)
                .take_while(|(at, key)| Rank::from(*at) == **key)
                .count()
                .into(),
            Store::Bits(bits) => {
                let at = bits.iter().position(|&byte| byte != u8::MAX)?;
                Rank::from(at) * 8_u8 + bits[at].trailing_ones()
            }
        };
        let mut digits = Digits::from_elem(0, self.n);
        radix::split(&key, &mut digits, |position| self.k * (position + 1)).then(|| {
            let mut perm = Perm::blank(self.n, self.k);
            let (indices, colours) = perm.parts_mut();
            from_smaller_before(indices, |position, _| {
                colours[position] = (digits[position] % self.k) as u16;
                position - digits[position] / self.k
            });
            perm
        })
    }

    /// A position's digit holds its colour and the number of larger elements before it.
    fn key(&self, perm: &Perm) -> Rank {
        let (mut digits, (_, colours)) = (Digits::from_elem(0, self.n), perm.parts());
        let slots = &mut digits[..];
        count_smaller_before(perm.indices(), |position, _, smaller| {
            slots[position] = (position - smaller) * self.k + usize::from(colours[position]);
        });
        radix::join(slots, |position| self.k * (position + 1))
    }
}

/// Sets a bit, and says whether it was clear.
fn set_bit(bits: &mut [u8], key: &Rank) -> bool {
    let key = key.saturated();
    let (byte, bit) = (&mut bits[(key / 8) as usize], 1 << (key % 8));
    core::mem::replace(byte, *byte | bit) & bit == 0
}

#[cfg(test)]
mod tests {
    use super::{PermSet, Store};
    use crate::{Lex, Order, OrderError};

    #[test]
    fn the_tree_gives_way_to_bits_while_it_is_far_smaller() -> Result<(), OrderError> {
        let (mut set, bytes_for_all) = (PermSet::new(9, 1, 1 << 20)?, 362_880 / 8);
        let in_tree =
            |row: &_| set.insert(row) == Ok(true) && matches!(set.store, Store::Tree { .. });
        let keys = Lex::new(9)?.iter().take_while(in_tree).count();
        assert!(
            (bytes_for_all / 16..=bytes_for_all / 8)
                .contains(&(keys as u64 * super::TREE_BYTES_A_KEY))
        );
        Ok(())
    }
}
