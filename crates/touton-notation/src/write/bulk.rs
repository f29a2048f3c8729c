//! Byte rows as text, two entries at a time.

use super::padded::padded;

/// The most bytes made at a time. Taking a position modulo this spares a bounds check.
const CHUNK: usize = 1 << 16;

/// The entries in the head of a row, and the most bytes in the text of the rest that are kept.
const HEAD: usize = 4;
const TAIL: usize = 32;

/// Spells many byte rows at a time.
pub trait BulkText {
    /// How many rows [`spell`](Self::spell) takes at a time.
    fn most_rows(&self) -> usize;
    /// The lines for some whole rows.
    fn spell(&mut self, rows: &[u8]) -> &[u8];
}

/// For rows of n entries, given the text of each with one byte of separator. It gives `None` if the
/// entries do not fit bytes, or the cells or the rows are too long.
pub fn bulk_text(n: usize, cells: &[String]) -> Option<Box<dyn BulkText>> {
    if n == 0 || cells.len() > 256 {
        return None;
    }
    PairTable::<8>::boxed(n, cells).or_else(|| PairTable::<16>::boxed(n, cells))
}

/// A piece holds the text of one entry or of two, and its length in its last byte.
struct PairTable<const SIZE: usize> {
    n: usize,
    longest_row: usize,
    singles: [[u8; SIZE]; 256],
    /// The system gives it memory only where it is written.
    pairs: Box<[[u8; SIZE]; 1 << 16]>,
    text: Box<[u8; CHUNK + TAIL]>,
}

impl<const SIZE: usize> PairTable<SIZE> {
    fn boxed(n: usize, cells: &[String]) -> Option<Box<dyn BulkText>> {
        let longest = cells.iter().map(String::len).max()?;
        if 2 * longest >= SIZE || n * longest > CHUNK {
            return None;
        }
        let mut pieces = Self {
            n,
            longest_row: n * longest,
            singles: [[0; SIZE]; 256],
            pairs: vec![[0; SIZE]; 1 << 16].try_into().ok()?,
            text: vec![0; CHUNK + TAIL].try_into().ok()?,
        };
        for (first, first_cell) in (0..=u8::MAX).zip(cells) {
            pieces.singles[usize::from(first)] = padded(first_cell, "");
            for (second, second_cell) in (0..=u8::MAX).zip(cells) {
                pieces.pairs[slot([first, second])] = padded(first_cell, second_cell);
            }
        }
        Some(Box::new(pieces))
    }

    /// Writes some entries from `end` on, and returns their new end.
    #[inline(always)]
    fn push(&mut self, entries: &[u8], mut end: usize) -> usize {
        let (text, (twos, odd_one)) = (&mut *self.text, entries.as_chunks());
        let mut push = |piece: [u8; SIZE]| {
            text[end % CHUNK..][..SIZE].copy_from_slice(&piece);
            end += usize::from(piece[SIZE - 1]);
        };
        twos.iter().for_each(|&pair| push(self.pairs[slot(pair)]));
        odd_one.iter().for_each(|&byte| push(self.singles[usize::from(byte)]));
        end
    }

    #[inline(always)]
    fn push_line(&mut self, entries: &[u8], end: usize) -> usize {
        let end = self.push(entries, end);
        self.text[(end - 1) % CHUNK] = b'\n';
        end
    }

    #[inline(always)]
    fn spell_rows(&mut self, rows: &[u8], n: usize) -> usize {
        let mut rows = rows.chunks_exact(n);
        let tails = rows.clone().take(4).map(|row| &row[HEAD.min(n)..]);
        let repeats = tails.clone().zip(tails.skip(1)).filter(|(one, next)| one == next).count();
        if repeats < 2 || n <= HEAD || (n - HEAD) * (SIZE / 2 - 1) > TAIL {
            return rows.fold(0, |end, row| self.push_line(row, end));
        }
        // In min-flip and colex order, long runs of rows differ only in their heads.
        let (mut end, mut next) = (0, rows.next());
        while let Some(first) = next.take() {
            let start = self.push(&first[..HEAD], end);
            end = self.push_line(&first[HEAD..], start);
            let (mut tail, len) = ([0; TAIL], end - start);
            tail.copy_from_slice(&self.text[start..][..TAIL]);
            for row in rows.by_ref() {
                if row[HEAD..] != first[HEAD..] {
                    next = Some(row);
                    break;
                }
                end = self.push(&row[..HEAD], end);
                self.text[end % CHUNK..][..TAIL].copy_from_slice(&tail);
                end += len;
            }
        }
        end
    }
}

#[inline(always)]
fn slot(pair: [u8; 2]) -> usize {
    u16::from_le_bytes(pair).into()
}

impl<const SIZE: usize> BulkText for PairTable<SIZE> {
    fn most_rows(&self) -> usize {
        CHUNK / self.longest_row
    }

    fn spell(&mut self, rows: &[u8]) -> &[u8] {
        // A constant length unrolls the loop over a row.
        macro_rules! with_lengths {
            ($($n:literal)*) => {
                match self.n {
                    $($n => self.spell_rows(rows, $n),)*
                    n => self.spell_rows(rows, n),
                }
            };
        }
        let len = with_lengths!(8 9 10 11 12 13 14);
        &self.text[..len]
    }
}
