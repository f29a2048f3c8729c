//! Text that is spelled once and then copied.
//!
//! A copy of a length that is known only at run time is a call, which costs more than the few bytes
//! of an entry do. So a short piece is padded to a fixed size and copied whole, and the buffer's end
//! moves on by its true length. The next piece overwrites the padding.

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

#[derive(Clone)]
struct Piece<const SIZE: usize> {
    padded: [u8; SIZE],
    /// It is above `SIZE` for a long text, and for one that is not spelled yet.
    len: usize,
    whole: Option<Box<str>>,
}

impl<const SIZE: usize> Piece<SIZE> {
    const UNSPELLED: Self = Self { padded: [0; SIZE], len: usize::MAX, whole: None };

    fn new(text: &str) -> Self {
        let mut padded = [0; SIZE];
        let kept = text.len().min(SIZE);
        padded[..kept].copy_from_slice(&text.as_bytes()[..kept]);
        Self { padded, len: text.len(), whole: Some(text.into()) }
    }
}

/// The text of each entry that has been met, with its separator.
#[derive(Default)]
pub struct Cells {
    pieces: Vec<Piece<CELL>>,
    scratch: String,
}

impl Cells {
    /// Entries from this on are spelled each time, as a table of them all could take gigabytes.
    const MOST_KEPT: usize = 1 << 16;

    pub fn clear(&mut self) {
        self.pieces.clear();
    }

    #[inline(always)]
    pub fn push_row<E: Copy + Into<usize>>(
        &mut self,
        row: &[E],
        out: &mut Buffer,
        spell: impl Fn(usize, &mut String),
    ) {
        let mut done = self.push_short(row, out);
        while let Some(&entry) = row.get(done) {
            self.push_slowly(entry.into(), out, &spell);
            done += 1;
            done += self.push_short(&row[done..], out);
        }
    }

    /// Copies entries up to the first that is long or new, and returns how many.
    #[inline(always)]
    fn push_short<E: Copy + Into<usize>>(&self, row: &[E], out: &mut Buffer) -> usize {
        let room = out.room(row.len() * CELL);
        let mut end = 0;
        let mut done = 0;
        for &entry in row {
            let Some(piece) = self.pieces.get(entry.into()).filter(|it| it.len <= CELL) else {
                break;
            };
            room[end..end + CELL].copy_from_slice(&piece.padded);
            end += piece.len;
            done += 1;
        }
        out.len += end;
        done
    }

    #[inline(never)]
    fn push_slowly(&mut self, entry: usize, out: &mut Buffer, spell: &dyn Fn(usize, &mut String)) {
        if let Some(whole) = self.pieces.get(entry).and_then(|piece| piece.whole.as_ref()) {
            return out.push(whole.as_bytes());
        }
        self.scratch.clear();
        spell(entry, &mut self.scratch);
        out.push(self.scratch.as_bytes());
        if entry < Self::MOST_KEPT {
            if self.pieces.len() <= entry {
                self.pieces.resize(entry + 1, Piece::UNSPELLED);
            }
            self.pieces[entry] = Piece::new(&self.scratch);
        }
    }
}

/// The text of the moves that were met lately. Each move has one slot, which it may share.
#[derive(Default)]
pub struct MoveTexts {
    slots: Vec<Option<(Move, Piece<MOVE>)>>,
}

impl MoveTexts {
    const SLOTS: usize = 1 << 10;

    #[inline(always)]
    pub fn push(&mut self, step: Move, out: &mut Buffer, spell: impl FnOnce() -> String) {
        let mut hasher = SmallNumbers(0);
        step.hash(&mut hasher);
        let slot = hasher.finish() as usize % Self::SLOTS;
        match self.slots.get(slot) {
            Some(Some((kept, piece))) if *kept == step && piece.len <= MOVE => {
                out.room(MOVE).copy_from_slice(&piece.padded);
                out.len += piece.len;
            }
            _ => self.push_new(slot, step, &spell(), out),
        }
    }

    #[cold]
    fn push_new(&mut self, slot: usize, step: Move, text: &str, out: &mut Buffer) {
        out.push(text.as_bytes());
        self.slots.resize(Self::SLOTS, None);
        self.slots[slot] = Some((step, Piece::new(text)));
    }
}

/// Reads a move's few small numbers as the digits of one.
struct SmallNumbers(u64);

impl Hasher for SmallNumbers {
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
