//! Two bits for each row, which threads set at once.

use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;

use touton_order::limits::Limits;
use touton_order::support::zeroed;
use touton_order::{OrderError, Rank};

/// A row is unseen, done, or has one of the two marks between, which the frontiers take in turn.
pub const UNSEEN: u32 = 0;
pub const DONE: u32 = 3;

const ROWS_PER_WORD: u64 = 16;
const LOW_BITS: u32 = 0x5555_5555;

pub struct Marks(Vec<AtomicU32>);

impl Marks {
    /// The marks of rows that are all unseen, and the bytes that they take.
    pub fn new(rows: &Rank, limits: Limits<'_>) -> Result<(Self, u64), OrderError> {
        let needed = limits.check_memory((rows + (ROWS_PER_WORD - 1)) / ROWS_PER_WORD * 4_u8)?;
        let (marks, rows) = (Self(zeroed(needed / 4)?), rows.to_u64().expect("they fit in memory"));
        (rows..4 * needed).for_each(|padding| _ = marks.set(padding, DONE));
        Ok((marks, needed))
    }

    pub fn words(&self) -> usize {
        self.0.len()
    }

    #[inline]
    fn place(&self, rank: u64) -> (&AtomicU32, u64) {
        (&self.0[(rank / ROWS_PER_WORD) as usize], rank % ROWS_PER_WORD * 2)
    }

    #[inline]
    pub fn get(&self, rank: u64) -> u32 {
        let (word, shift) = self.place(rank);
        word.load(Relaxed) >> shift & DONE
    }

    /// Adds a mark, and says whether the row was unseen until then.
    #[inline]
    pub fn set(&self, rank: u64, mark: u32) -> bool {
        let (word, shift) = self.place(rank);
        word.fetch_or(mark << shift, Relaxed) >> shift & DONE == UNSEEN
    }

    /// The ranks in these words that have this mark.
    pub fn ranks_with(&self, mark: u32, words: Range<usize>) -> Vec<u64> {
        let mut ranks = Vec::new();
        for (word, at) in self.0[words.clone()].iter().zip(words) {
            let fields = bits(fields_equal(word.load(Relaxed), mark).into());
            fields.for_each(|bit| ranks.push(at as u64 * ROWS_PER_WORD + bit as u64 / 2));
        }
        ranks
    }

    /// Marks as done every row that has this mark.
    pub fn retire(&mut self, mark: u32) {
        for word in self.0.iter_mut().map(AtomicU32::get_mut) {
            *word |= fields_equal(*word, mark) * DONE;
        }
    }
}

/// The low bit of each field that holds this mark.
#[inline]
fn fields_equal(word: u32, mark: u32) -> u32 {
    let differences = word ^ (mark * LOW_BITS);
    !(differences | differences >> 1) & LOW_BITS
}

/// The numbers of the bits that are set, from the lowest.
#[inline]
pub fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize % 64)?;
        mask &= mask - 1;
        Some(bit)
    })
}
