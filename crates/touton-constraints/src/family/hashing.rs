//! A quick hash for states, which no outsider chooses.

use core::hash::{BuildHasher, BuildHasherDefault, Hash, Hasher};

/// A map that hashes as the engine does: quickly, and alike in every run.
pub type HashMap<K, V> = hashbrown::HashMap<K, V, BuildHasherDefault<Fibonacci>>;

pub(super) fn hash_of(value: &impl Hash) -> u64 {
    BuildHasherDefault::<Fibonacci>::new().hash_one(value)
}

/// Fibonacci hashing, with the two halves of each product folded together.
#[derive(Debug, Default)]
pub struct Fibonacci(u64);

impl Hasher for Fibonacci {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        words.iter().for_each(|&word| self.write_u64(u64::from_le_bytes(word)));
        if !rest.is_empty() {
            self.write_u64(rest.iter().fold(1, |word, &byte| word << 8 | u64::from(byte)));
        }
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        let product = u128::from(!self.0 ^ word) * 0x9E37_79B9_7F4A_7C15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
