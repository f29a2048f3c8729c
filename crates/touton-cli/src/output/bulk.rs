//! Byte rows as text, two entries at a time.

/// The most bytes made at a time. Positions within it fit 16 bits, and so need no bounds check.
pub const CHUNK: usize = 1 << 16;
/// A piece is up to 15 bytes of text, and then its length.
const PIECE: usize = 16;

type Piece = [u8; PIECE];

pub struct BulkText {
    n: usize,
    longest_row: usize,
    singles: [Piece; 256],
    /// The system gives it memory only where it is written.
    pairs: Box<[Piece; 1 << 16]>,
    text: Box<[u8; CHUNK + PIECE]>,
}

/// Mixing the bytes spreads the pairs in use over the cache's sets.
#[inline(always)]
fn slot(pair: [u8; 2]) -> usize {
    let both = u16::from_le_bytes(pair);
    usize::from(both ^ both >> 4)
}

fn piece(cells: &[&str]) -> Piece {
    let (mut piece, mut len) = ([0; PIECE], 0);
    for cell in cells {
        piece[len..][..cell.len()].copy_from_slice(cell.as_bytes());
        len += cell.len();
    }
    piece[PIECE - 1] = len as u8;
    piece
}

impl BulkText {
    /// `cell` spells an entry and one byte of separator. It gives `None` if the rows do not fit bytes,
    /// or two cells do not fit a piece.
    pub fn new(n: usize, k: usize, cell: impl Fn((usize, usize)) -> String) -> Option<Self> {
        let bytes = (1..=256).contains(&(k * n)).then_some(0..k * n)?;
        let cells: Vec<_> = bytes.map(|byte| cell((byte % n, byte / n))).collect();
        let longest = cells.iter().map(String::len).max().filter(|len| 2 * len < PIECE)?;
        let mut bulk = Self {
            n,
            longest_row: n * longest,
            singles: [[0; PIECE]; 256],
            pairs: vec![[0; PIECE]; 1 << 16].try_into().ok()?,
            text: vec![0; CHUNK + PIECE].try_into().ok()?,
        };
        for (first, first_cell) in (0..=u8::MAX).zip(&cells) {
            bulk.singles[usize::from(first)] = piece(&[first_cell]);
            for (second, second_cell) in (0..=u8::MAX).zip(&cells) {
                bulk.pairs[slot([first, second])] = piece(&[first_cell, second_cell]);
            }
        }
        Some(bulk)
    }

    /// How many rows [`spell`](Self::spell) takes at a time.
    pub fn most_rows(&self) -> usize {
        (CHUNK - 1) / self.longest_row
    }

    /// The lines for some whole rows.
    pub fn spell(&mut self, rows: &[u8]) -> &[u8] {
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

    #[inline(always)]
    fn spell_rows(&mut self, rows: &[u8], n: usize) -> usize {
        let (text, pairs, mut end) = (&mut *self.text, &*self.pairs, 0_u16);
        for row in rows.chunks_exact(n) {
            let mut push = |piece: &Piece| {
                text[usize::from(end)..][..PIECE].copy_from_slice(piece);
                end += u16::from(piece[PIECE - 1]);
            };
            let (twos, odd_one) = row.as_chunks();
            twos.iter().for_each(|&pair| push(&pairs[slot(pair)]));
            odd_one.iter().for_each(|&byte| push(&self.singles[usize::from(byte)]));
            text[usize::from(end - 1)] = b'\n';
        }
        end.into()
    }
}
