//! One byte of a pattern, and what it is replayed from.

/// The bytes that every instruction set can shuffle at once.
pub type Chunk = [u8; 16];

/// Where a byte comes from.
#[derive(Clone, Copy, Debug)]
pub struct ByteSource {
    /// A position in the first row.
    pub(super) source: u8,
    /// Turning by c colours adds c·n mod k·n. This is that turn as a subtraction, which fits a byte
    /// even when k·n is 256.
    pub(super) back: u8,
}

impl ByteSource {
    /// The byte at this position of the first row, unchanged.
    #[inline]
    pub fn copy_of(position: usize) -> Self {
        debug_assert!(position < 256);
        Self { source: position as u8, back: 0 }
    }

    #[inline(always)]
    pub(super) fn read(self, first: &[u8], modulus: u8) -> u8 {
        let byte = first[usize::from(self.source)];
        let wrap = if byte < self.back { modulus } else { 0 };
        byte.wrapping_sub(self.back).wrapping_add(wrap)
    }
}

/// Some whole rows to write from one first row.
pub(super) struct PatternRun<'a> {
    pub first: &'a [u8],
    /// k·n, wrapped to a byte.
    pub modulus: u8,
    /// The first cell to write.
    pub start: usize,
    pub out: &'a mut [u8],
}
