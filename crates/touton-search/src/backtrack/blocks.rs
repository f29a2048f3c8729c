//! Backtracking over blocks of prefixes.

use alloc::vec::Vec;
use core::mem::take;

use super::Backtrack;
use super::choices::Choices;

/// A block holds about this many entries, shared between the lengths that a search has open.
const ENTRIES_PER_BLOCK: usize = 1 << 17;
const MOST_OPEN_ENTRIES: usize = 1 << 24;

/// A depth-first search in which the caller tests many prefixes of one length at a time. Its memory
/// does not grow with the number of rows. [`Backtrack::by_blocks`] makes one.
///
/// ```
/// use touton_search::{Backtrack, Lex};
///
/// // The rows of 0 to 3 in which no two neighbours are consecutive.
/// let mut search = Backtrack::new(&Lex::new(4)?)?.by_blocks();
/// let mut rows = Vec::new();
/// while let Some((prefixes, len)) = search.next_block() {
///     let is_good = |prefix: &[u8]| prefix.windows(2).all(|pair| pair[0].abs_diff(pair[1]) > 1);
///     let keep: Vec<bool> = prefixes.chunks(len).map(is_good).collect();
///     rows.extend_from_slice(search.keep(&keep));
/// }
/// assert_eq!(rows, [1, 3, 0, 2, 2, 0, 3, 1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct PrefixBlocks {
    search: Backtrack,
    /// The kept prefixes of each length from 0 that are still to be extended.
    open: Vec<KeptPrefixes>,
    /// The prefixes that were last given out, and their length.
    block: Vec<u8>,
    len: usize,
}

#[derive(Clone, Debug)]
struct KeptPrefixes {
    entries: Vec<u8>,
    /// The numbers of the prefixes that have not been extended.
    waiting: core::ops::Range<usize>,
}

impl Backtrack {
    /// The same search, a block of prefixes at a time, for a test that is fast on whole arrays.
    pub fn by_blocks(&self) -> PrefixBlocks {
        let waiting = 0..usize::from(self.width > Some(0));
        let open = vec![KeptPrefixes { entries: Vec::new(), waiting }];
        PrefixBlocks { search: self.clone(), open, block: Vec::new(), len: 0 }
    }
}

impl PrefixBlocks {
    /// The next prefixes to be tested, end to end and in lex order, and their length. That is from 1
    /// up to a whole row, and all their shorter prefixes were kept. A listing whose rows have no
    /// entries has no prefixes.
    pub fn next_block(&mut self) -> Option<(&[u8], usize)> {
        while self.open.last()?.waiting.is_empty() {
            self.open.pop();
        }
        self.block.clear();
        self.len = self.open.len();
        match self.search.masks {
            Some(masks) => self.extend(masks.first, |set, prefix| masks.after(set, prefix)),
            None => {
                let mut walker = (self.search.walker)();
                self.extend(walker(&[]), |_, prefix| walker(prefix));
            }
        }
        Some((&self.block, self.len))
    }

    /// Keeps the prefixes of the last block whose flags are true. If they are whole rows, it returns
    /// those, end to end. Otherwise it returns nothing, and later blocks extend them. A prefix with no
    /// flag is ruled out.
    pub fn keep(&mut self, flags: &[bool]) -> &[u8] {
        let (len, mut kept) = (take(&mut self.len), 0);
        let prefixes = self.block.len().checked_div(len).unwrap_or(0);
        for number in (0..prefixes.min(flags.len())).filter(|&number| flags[number]) {
            self.block.copy_within(number * len..(number + 1) * len, kept * len);
            kept += 1;
        }
        self.block.truncate(kept * len);
        if Some(len) < self.search.width && kept > 0 {
            self.open.push(KeptPrefixes { entries: take(&mut self.block), waiting: 0..kept });
        }
        &self.block
    }

    /// Fills the block with extensions of the longest waiting prefixes.
    fn extend<T: Choices>(&mut self, first: T, mut after: impl FnMut(T, &[u8]) -> T) {
        let (len, width) = (self.len - 1, self.search.width.unwrap_or(1));
        let (kept, mut block) = (&mut self.open[len], take(&mut self.block));
        let most = ENTRIES_PER_BLOCK.min(MOST_OPEN_ENTRIES / width);
        // The choices after each start of the prefix that was last extended.
        let (mut sets, mut previous) = (vec![first], &[][..]);
        while block.len() < most
            && let Some(number) = kept.waiting.next()
        {
            let prefix = &kept.entries[number * len..][..len];
            sets.truncate(1 + prefix.iter().zip(previous).take_while(|(a, b)| a == b).count());
            (sets.len()..=len).for_each(|end| sets.push(after(sets[end - 1], &prefix[..end])));
            previous = prefix;
            let mut choices = sets[len];
            while let Some(entry) = choices.pop() {
                // A copy of a fixed length needs no call, so a short prefix takes some more bytes.
                let end = block.len() + len;
                match kept.entries[number * len..].first_chunk::<16>().filter(|_| len <= 16) {
                    Some(chunk) => block.extend_from_slice(chunk),
                    None => block.extend_from_slice(prefix),
                }
                block.truncate(end);
                block.push(entry);
            }
        }
        self.block = block;
    }
}
