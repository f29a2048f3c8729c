//! Text that is spelled once and then copied.
//!
//! A copy of a length that is known only at run time is a call, which costs more than the few bytes
//! of an entry do. So a short piece is padded to a fixed size and copied whole, and the buffer's end
//! moves on by its true length. The next piece overwrites the padding.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use touton_order::Move;

/// The size that the text of an entry is padded to.
const CELL: usize = 16;
/// The size that the text of a move is padded to.
const MOVE: usize = 48;

/// Bytes with room after them.
#[derive(Default)]
pub struct Buffer {
    /// Only the first `len` are text.
    bytes: Vec<u8>,
    len: usize,
}

impl Buffer {
    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Takes back the last byte.
    #[inline]
    pub fn pop(&mut self) {
        self.len -= 1;
    }

    #[inline(always)]
    pub fn push(&mut self, text: &[u8]) {
        self.room(text.len()).copy_from_slice(text);
        self.len += text.len();
    }

    /// The next bytes after the text.
    #[inline(always)]
    fn room(&mut self, size: usize) -> &mut [u8] {
        if self.bytes.len() < self.len + size {
            self.grow(size);
        }
        &mut self.bytes[self.len..][..size]
    }

    #[cold]
    fn grow(&mut self, size: usize) {
        self.bytes.resize(2 * (self.len + size), 0);
    }
}

/// The text of an entry, with its length in the last byte.
type PaddedText = [u8; CELL];

/// The cell of an entry that is not spelled yet, or is too long. No true length has its bit.
const MISSING: PaddedText = [0x80; CELL];

/// Entries below this may be copied two at a time.
const PAIRED: usize = 32;

/// The text of each entry that has been met, with its separator.
#[derive(Default)]
pub struct EntryCache {
    short: Vec<PaddedText>,
    /// The text of each two entries, while all that have been met are below `PAIRED` and very short.
    pairs: Vec<[PaddedText; PAIRED]>,
    long: HashMap<usize, Box<str>>,
    scratch: String,
}

impl EntryCache {
    /// Entries from this on are spelled each time, as a table of them all could take gigabytes.
    const MOST_KEPT: usize = 1 << 16;
    /// So many cells end within 256 bytes, so a place among them fits a byte and needs no check.
    const RUN: usize = 256 / CELL;

    pub fn clear(&mut self) {
        self.short.clear();
        self.pairs.clear();
        self.long.clear();
    }

    #[inline(always)]
    pub fn push_row<E: Copy + Into<usize>>(
        &mut self,
        row: &[E],
        out: &mut Buffer,
        spell: impl Fn(usize, &mut String),
    ) {
        for run in row.chunks(Self::RUN) {
            let is_pushed = match self.pairs.is_empty() {
                true => self.push_short(run, out),
                false => self.push_pairs(run, out),
            };
            if !is_pushed {
                run.iter().for_each(|&entry| self.push_slowly(entry.into(), out, &spell));
            }
        }
    }

    /// Copies a run of entries, unless one of them turns out to have no cell.
    #[inline(always)]
    fn push_short<E: Copy + Into<usize>>(&self, run: &[E], out: &mut Buffer) -> bool {
        let mut copies = PaddedCopier::after(out);
        for &entry in run {
            let Some(cell) = self.short.get(entry.into()) else { return false };
            copies.push(cell);
        }
        copies.len().inspect(|len| out.len += len).is_some()
    }

    /// The same, two entries at a time.
    #[inline(always)]
    fn push_pairs<E: Copy + Into<usize>>(&self, run: &[E], out: &mut Buffer) -> bool {
        let mut copies = PaddedCopier::after(out);
        let (pairs, odd_one) = run.as_chunks();
        for &[first, second] in pairs {
            let cell = self.pairs.get(first.into()).and_then(|cells| cells.get(second.into()));
            let Some(cell) = cell else { return false };
            copies.push(cell);
        }
        if let [entry] = *odd_one {
            copies.push(self.short.get(entry.into()).unwrap_or(&MISSING));
        }
        copies.len().inspect(|len| out.len += len).is_some()
    }

    #[inline(never)]
    fn push_slowly(&mut self, entry: usize, out: &mut Buffer, spell: &dyn Fn(usize, &mut String)) {
        if self.push_short(&[entry], out) {
            return;
        }
        if let Some(text) = self.long.get(&entry) {
            return out.push(text.as_bytes());
        }
        self.scratch.clear();
        spell(entry, &mut self.scratch);
        let text = self.scratch.as_bytes();
        out.push(text);
        let is_first = self.short.is_empty() && self.long.is_empty();
        let can_pair = entry < PAIRED && 2 * text.len() < CELL;
        match can_pair && (is_first || !self.pairs.is_empty()) {
            true => self.pairs.resize(self.pairs.len().max(entry + 1), [MISSING; PAIRED]),
            false => self.pairs.clear(),
        }
        if entry >= Self::MOST_KEPT {
            return;
        }
        if text.len() >= CELL {
            self.long.insert(entry, self.scratch.as_str().into());
            return;
        }
        self.short.resize(self.short.len().max(entry + 1), MISSING);
        self.short[entry][..text.len()].copy_from_slice(text);
        self.short[entry][CELL - 1] = text.len() as u8;
        for other in (0..self.pairs.len()).filter(|&other| self.short[other] != MISSING) {
            self.pairs[entry][other] = joined(self.short[entry], &self.short[other]);
            self.pairs[other][entry] = joined(self.short[other], &self.short[entry]);
        }
    }
}

/// The cell of two entries, whose text must fit.
fn joined(mut first: PaddedText, second: &PaddedText) -> PaddedText {
    let (start, len) = (usize::from(first[CELL - 1]), usize::from(second[CELL - 1]));
    first[start..][..len].copy_from_slice(&second[..len]);
    first[CELL - 1] += second[CELL - 1];
    first
}

/// Up to [`EntryCache::RUN`] cells, copied into the room after a buffer's text.
struct PaddedCopier<'a> {
    room: &'a mut [u8],
    end: u8,
    /// Every bit that any of their lengths has.
    lengths: u8,
}

impl<'a> PaddedCopier<'a> {
    #[inline(always)]
    fn after(out: &'a mut Buffer) -> Self {
        Self { room: out.room(256 + CELL), end: 0, lengths: 0 }
    }

    #[inline(always)]
    fn push(&mut self, cell: &PaddedText) {
        self.room[usize::from(self.end)..][..CELL].copy_from_slice(cell);
        self.end = self.end.wrapping_add(cell[CELL - 1]);
        self.lengths |= cell[CELL - 1];
    }

    /// The length of their text, unless one was missing.
    #[inline(always)]
    fn len(self) -> Option<usize> {
        (self.lengths < MISSING[0]).then_some(self.end.into())
    }
}

#[derive(Clone)]
struct CachedMove {
    step: Move,
    padded: [u8; MOVE],
    len: usize,
}

/// The text of the moves that were met lately. Each move has one slot, which it may share.
#[derive(Default)]
pub struct MoveCache {
    slots: Vec<Option<CachedMove>>,
}

impl MoveCache {
    const SLOTS: usize = 1 << 10;

    #[inline(always)]
    pub fn push(&mut self, step: &Move, out: &mut Buffer, spell: impl FnOnce() -> String) {
        let mut hasher = PolynomialHasher(0);
        step.hash(&mut hasher);
        let slot = hasher.finish() as usize % Self::SLOTS;
        match self.slots.get(slot) {
            Some(Some(text)) if text.step == *step => {
                out.room(MOVE).copy_from_slice(&text.padded);
                out.len += text.len;
            }
            _ => self.push_new(slot, *step, &spell(), out),
        }
    }

    #[cold]
    fn push_new(&mut self, slot: usize, step: Move, text: &str, out: &mut Buffer) {
        out.push(text.as_bytes());
        self.slots.resize(Self::SLOTS, None);
        let mut padded = [0; MOVE];
        if let Some(start) = padded.get_mut(..text.len()) {
            start.copy_from_slice(text.as_bytes());
            self.slots[slot] = Some(CachedMove { step, padded, len: text.len() });
        }
    }
}

/// Reads a move's few small numbers as the digits of one.
struct PolynomialHasher(u64);

impl Hasher for PolynomialHasher {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_usize(byte.into()));
    }

    #[inline]
    fn write_usize(&mut self, number: usize) {
        self.0 = self.0.wrapping_mul(33).wrapping_add(number as u64);
    }
}
