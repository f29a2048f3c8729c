//! Rows packed into words, and numbered in the order that they were added.

use alloc::collections::TryReserveError;
use alloc::vec::Vec;

use hashbrown::HashTable;
use touton_pancake::Perm;

/// One table would stall for seconds each time that it grew, and need half as much memory again.
const TABLES: usize = 64;

/// How rows of one size are packed. An entry is a field with its colour above its index.
#[derive(Clone, Copy)]
pub struct Packing {
    k: u32,
    index_bits: u32,
    entry_bits: u32,
    entries_per_word: usize,
    /// The length of a packed row.
    pub words: usize,
}

impl Packing {
    pub fn new(n: usize, k: usize) -> Self {
        let bits_below = |count: usize| count.next_power_of_two().ilog2();
        let entry_bits = (bits_below(n) + bits_below(k)).max(1);
        let entries_per_word = (u64::BITS / entry_bits) as usize;
        let words = n.div_ceil(entries_per_word);
        Self { k: k as u32, index_bits: bits_below(n), entry_bits, entries_per_word, words }
    }

    /// Packs the row that a move makes of these entries.
    #[inline]
    pub fn pack_after(&self, entries: &[u64], step: &Perm, packed: &mut [u64]) {
        let (sources, turns) = step.parts();
        let full_turn = u64::from(self.k) << self.index_bits;
        let chunks = sources.chunks(self.entries_per_word).zip(turns.chunks(self.entries_per_word));
        for (word, (sources, turns)) in packed.iter_mut().zip(chunks) {
            *word = sources.iter().zip(turns).rfold(0, |word, (&source, &turn)| {
                let turned = entries[usize::from(source)] + (u64::from(turn) << self.index_bits);
                word << self.entry_bits
                    | if turned >= full_turn { turned - full_turn } else { turned }
            });
        }
    }

    pub fn unpack(&self, packed: &[u64], entries: &mut [u64]) {
        for (&word, entries) in packed.iter().zip(entries.chunks_mut(self.entries_per_word)) {
            for (field, entry) in (0..).zip(entries) {
                *entry = word >> (field * self.entry_bits) & ((1 << self.entry_bits) - 1);
            }
        }
    }
}

/// The system refused memory.
pub struct NoMemory;

impl From<TryReserveError> for NoMemory {
    fn from(_: TryReserveError) -> Self {
        Self
    }
}

pub struct VisitedRows {
    words: usize,
    rows: Vec<u64>,
    /// The rows' numbers, by hash.
    tables: [HashTable<u32>; TABLES],
}

impl VisitedRows {
    /// The most that a table needs for a row: a slot of five bytes, when 7 in 16 are in use.
    pub const TABLE_BYTES_PER_ROW: usize = 12;

    pub fn new(packing: &Packing) -> Self {
        let tables = core::array::from_fn(|_| HashTable::new());
        Self { words: packing.words, rows: Vec::new(), tables }
    }

    pub fn get(&self, number: usize) -> &[u64] {
        &self.rows[number * self.words..][..self.words]
    }

    #[inline]
    pub fn number_of(&self, row: &[u64]) -> Option<usize> {
        let hash = hash(row);
        // For a word or two, a loop is quicker than the call that `==` would make.
        let is_it = |&number: &u32| self.get(number as usize).iter().eq(row);
        self.tables[table_of(hash)].find(hash, is_it).map(|&number| number as usize)
    }

    /// Adds a row that is not there yet, to a set of fewer than 2³² rows.
    #[inline]
    pub fn add(&mut self, row: &[u64]) -> Result<(), NoMemory> {
        let Self { words, rows, tables } = self;
        let (number, own_hash) = ((rows.len() / *words) as u32, hash(row));
        rows.try_reserve(*words)?;
        rows.extend_from_slice(row);
        let rehash = |&number: &u32| hash(&rows[number as usize * *words..][..*words]);
        let table = &mut tables[table_of(own_hash)];
        table.try_reserve(1, rehash).map_err(|_| NoMemory)?;
        table.insert_unique(own_hash, number, rehash);
        Ok(())
    }
}

/// Multiplies by 2⁶⁴ over the golden ratio, and folds the product so that every bit depends on all.
#[inline]
fn hash(row: &[u64]) -> u64 {
    row.iter().fold(0, |hash, word| {
        let product = u128::from(hash ^ word) * 0x9E37_79B9_7F4A_7C15;
        product as u64 ^ (product >> 64) as u64
    })
}

/// A table reads a hash's lowest and highest bits, so this takes middle ones.
#[inline]
fn table_of(hash: u64) -> usize {
    (hash >> 40) as usize % TABLES
}
