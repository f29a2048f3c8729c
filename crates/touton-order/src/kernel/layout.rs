use core::ops::Range;

/// How byte rows lie in a buffer. The buffer is cut into equal *planes*. Each plane holds some
/// neighbouring columns of every row, row after row.
///
/// ```text
/// rows:     one plane       0 1 2 | 0 2 1 | 1 0 2 | 1 2 0
/// columns:  a plane each    0 0 1 1     1 2 0 2     2 1 2 0
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// The number of planes.
    pub planes: usize,
    /// The bytes of a row in each plane.
    pub width: usize,
}

impl Layout {
    /// The first `width` bytes of each row, end to end.
    pub fn rows(width: usize) -> Self {
        Self { planes: 1, width }
    }

    /// Each of this many columns by itself.
    pub fn columns(columns: usize) -> Self {
        Self { planes: columns, width: 1 }
    }

    /// The bytes of a row in all the planes together.
    pub fn row_bytes(self) -> usize {
        self.planes * self.width
    }

    /// The bytes of each plane that belong to the rows at these places.
    #[inline]
    pub fn parts(self, buffer: &mut [u8], places: Range<usize>) -> impl Iterator<Item = &mut [u8]> {
        // Whole rows are by far the most common, and need no division.
        let plane_len = if self.planes <= 1 { buffer.len() } else { buffer.len() / self.planes };
        let bytes = places.start * self.width..places.end * self.width;
        buffer.chunks_mut(plane_len.max(1)).map(move |plane| &mut plane[bytes.clone()])
    }
}
