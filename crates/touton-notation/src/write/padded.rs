//! Text that is spelled once and then copied.
//!
//! A copy of a length that is known only at run time is a call, which costs more than the few bytes
//! of an entry do. So a short piece is padded to a fixed size and copied whole, and the buffer's end
//! moves on by its true length. The next piece overwrites the padding.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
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

/// Some text, padded, with its length in the last byte. It must be shorter than `SIZE`.
pub fn padded<const SIZE: usize>(first: &str, second: &str) -> [u8; SIZE] {
    let mut piece = [0; SIZE];
    piece.iter_mut().zip(first.bytes().chain(second.bytes())).for_each(|(slot, it)| *slot = it);
    piece[SIZE - 1] = (first.len() + second.len()) as u8;
    piece
}

/// The text of each entry, with its separator.
#[derive(Default)]
pub struct EntryTexts {
    /// It is empty if there are too many entries to keep.
    pub texts: Vec<String>,
    /// The same, if all are short.
    singles: Vec<[u8; CELL]>,
    /// The text of each two entries, if they are few and very short.
    pairs: Vec<[[u8; CELL]; Self::PAIRED]>,
}

impl EntryTexts {
    /// More entries are spelled each time, as a table of them all could take gigabytes.
    const MOST_KEPT: usize = 1 << 17;
    const PAIRED: usize = 32;
    /// So many cells end within 256 bytes, so a place among them fits a byte and needs no check.
    const RUN: usize = 256 / CELL;

    pub fn new(entries: usize, spell: impl Fn(usize, &mut String)) -> Self {
        let mut texts = vec![String::new(); if entries <= Self::MOST_KEPT { entries } else { 0 }];
        texts.iter_mut().enumerate().for_each(|(entry, text)| spell(entry, text));
        let longest = texts.iter().map(String::len).max().unwrap_or(0);
        let singles = texts.iter().filter(|_| longest < CELL).map(|it| padded(it, "")).collect();
        let before_each =
            |first| std::array::from_fn(|at| padded(first, texts.get(at).map_or("", |it| it)));
        let firsts = texts.iter().filter(|_| entries <= Self::PAIRED && 2 * longest < CELL);
        Self { singles, pairs: firsts.map(|first| before_each(first)).collect(), texts }
    }

    #[inline(always)]
    pub fn push_row<E: Copy + Into<usize>>(
        &self,
        row: &[E],
        out: &mut Buffer,
        spell: impl Fn(usize, &mut String),
    ) {
        let mut scratch = String::new();
        for run in row.chunks(Self::RUN) {
            if let Some(len) = self.copy(run, out.room(256 + CELL)) {
                out.len += len;
                continue;
            }
            for &entry in run {
                let text = self.texts.get(entry.into()).unwrap_or_else(|| {
                    scratch.clear();
                    spell(entry.into(), &mut scratch);
                    &scratch
                });
                out.push(text.as_bytes());
            }
        }
    }

    /// Copies a run of entries and gives the length of their text, unless one has no padded text.
    #[inline(always)]
    fn copy<E: Copy + Into<usize>>(&self, run: &[E], room: &mut [u8]) -> Option<usize> {
        let mut end = 0_u8;
        let mut push = |cell: &[u8; CELL]| {
            room[usize::from(end)..][..CELL].copy_from_slice(cell);
            end = end.wrapping_add(cell[CELL - 1]);
        };
        let (pairs, singles) = if self.pairs.is_empty() { (&[][..], run) } else { run.as_chunks() };
        for &[first, second] in pairs {
            push(self.pairs.get(first.into())?.get(..self.pairs.len())?.get(second.into())?);
        }
        for &entry in singles {
            push(self.singles.get(entry.into())?);
        }
        Some(end.into())
    }
}

/// The text of the moves that were met lately. Each move has one slot, which it may share.
#[derive(Default)]
pub struct MoveCache {
    slots: Vec<Option<(Move, [u8; MOVE])>>,
}

impl MoveCache {
    const SLOTS: usize = 1 << 10;

    #[inline(always)]
    pub fn push(&mut self, step: &Move, out: &mut Buffer, spell: impl FnOnce() -> String) {
        let slot = FxBuildHasher.hash_one(step) as usize % Self::SLOTS;
        match self.slots.get(slot) {
            Some(Some((kept, text))) if kept == step => {
                out.room(MOVE).copy_from_slice(text);
                out.len += usize::from(text[MOVE - 1]);
            }
            _ => self.push_new(slot, *step, &spell(), out),
        }
    }

    #[cold]
    fn push_new(&mut self, slot: usize, step: Move, text: &str, out: &mut Buffer) {
        out.push(text.as_bytes());
        self.slots.resize(Self::SLOTS, None);
        self.slots[slot] = (text.len() < MOVE).then(|| (step, padded(text, "")));
    }
}
