//! Two bits for each row, which threads set at once.

use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;

use touton_order::support::zeroed;
use touton_pancake::{OrderError, Rank};

/// A row is unseen, done, or has one of the two marks between, which the frontiers take in turn.
pub const UNSEEN: u32 = 0;
pub const DONE: u32 = 3;

const ROWS_PER_WORD: u64 = 16;
const LOW_BITS: u32 = 0x5555_5555;

pub struct Marks(Vec<AtomicU32>);

impl Marks {
    pub fn bytes_for(rows: &Rank) -> Rank {
        (rows + (ROWS_PER_WORD - 1)) / ROWS_PER_WORD * size_of::<u32>()
    }

    pub fn unseen(rows: u64) -> Result<Self, OrderError> {
        let words = rows.div_ceil(ROWS_PER_WORD);
        let marks = Self(zeroed(words)?);
        for padding in rows..words * ROWS_PER_WORD {
            marks.set(padding, DONE);
        }
        Ok(marks)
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

    /// Visits the ranks in these words that have this mark, rising.
    #[inline]
    pub fn for_each(&self, words: Range<usize>, mark: u32, mut visit: impl FnMut(u64)) {
        for (word, at) in self.0[words.clone()].iter().zip(words) {
            let mut matches = fields_equal(word.load(Relaxed), mark);
            while matches != 0 {
                visit(at as u64 * ROWS_PER_WORD + u64::from(matches.trailing_zeros() / 2));
                matches &= matches - 1;
            }
        }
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
