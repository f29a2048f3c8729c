//! The block kernel, which writes byte rows a vector at a time.
//!
//! The fastest few levels of a counter move positions in the same way in every *block* of rows. Take
//! lex order for n=4, in blocks of the two rows that share their first two entries:
//!
//! ```text
//! block        first row     its rows              where each byte comes from
//! 0            0 1 2 3       0 1 2 3 | 0 1 3 2     0 1 2 3 | 0 1 3 2
//! 1            0 2 1 3       0 2 1 3 | 0 2 3 1     0 1 2 3 | 0 1 3 2
//! 7            2 1 0 3       2 1 0 3 | 2 1 3 0     0 1 2 3 | 0 1 3 2
//! ```
//!
//! The last column is the same each time. It is the *pattern*, and it is recorded once. A block is
//! then `out[i] = first[pattern[i]]`, which a shuffle instruction does for 16 to 64 bytes at once,
//! with no care for where one row ends and the next begins. With colours, each cell of the pattern
//! also says how far its entry has turned. Real blocks hold hundreds of rows.
//!
//! | File | Holds |
//! |---|---|
//! | `cell.rs`, `pattern.rs` | A pattern, and its replay from many first rows |
//! | `vector.rs`, `scalar.rs` | The replay with shuffles, and without |
//! | `table.rs`, `blocks.rs` | Recording an order's patterns, and stepping from block to block |
//! | `filler.rs`, `layout.rs` | What writes rows, and what a walk asks of it; rows or columns |

mod blocks;
mod cell;
mod filler;
mod layout;
mod pattern;
mod scalar;
mod table;
#[cfg(feature = "std")]
mod vector;

use alloc::vec::Vec;

pub(crate) use blocks::OrderFiller;
pub use cell::{ByteSource, Chunk};
pub(crate) use filler::SharedTables;
pub use filler::{Extent, FillRequest, Filler, RowByRow};
pub use layout::Layout;
pub use pattern::{Pattern, Recording, Start, stride};

/// The longest row worth shuffling. Every 16 entries cost one more shuffle for each store.
pub const WIDEST: usize = 64;

/// The instructions that write a block.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kernel {
    /// No vector instructions.
    Scalar,
    /// Byte shuffles.
    #[cfg(feature = "std")]
    Vector(vector::Shuffler),
}

impl Kernel {
    /// The fastest that this processor has.
    pub fn best() -> Self {
        #[cfg(feature = "std")]
        if let Some(shuffler) = vector::Shuffler::best() {
            return Self::Vector(shuffler);
        }
        Self::Scalar
    }

    /// Every instruction set by name, with its kernel if this processor has it.
    pub fn all() -> Vec<(&'static str, Option<Self>)> {
        let all = [("scalar", Some(Self::Scalar))].into_iter();
        #[cfg(feature = "std")]
        let all = all.chain(vector::Shuffler::all().map(|(name, it)| (name, it.map(Self::Vector))));
        all.collect()
    }

    /// Does some work that is built for this instruction set. Only what is inlined into the closure
    /// gains, so mark it, and what it calls, `#[inline(always)]`.
    #[inline(always)]
    pub fn run<R>(self, work: impl FnOnce() -> R) -> R {
        match self {
            Self::Scalar => work(),
            #[cfg(feature = "std")]
            Self::Vector(shuffler) => shuffler.run(work),
        }
    }

    /// Writes the bitwise OR of a prefix with each suffix, at the place that comes with it. If there
    /// are names, each byte of a suffix first picks one.
    #[inline]
    pub fn splice<'a>(
        self,
        prefix: &Chunk,
        names: Option<&[u8]>,
        rows: impl Iterator<Item = (&'a Chunk, usize)>,
        out: &mut [u8],
    ) {
        #[cfg(feature = "std")]
        if let (Self::Vector(shuffler), Ok(names)) =
            (self, names.map(TryInto::try_into).transpose())
        {
            return shuffler.splice(prefix, names, rows, out);
        }
        for (suffix, start) in rows {
            let name = |at: usize| names.map_or(suffix[at], |names| names[usize::from(suffix[at])]);
            out[start..start + 16]
                .copy_from_slice(&core::array::from_fn::<_, 16, _>(|at| prefix[at] | name(at)));
        }
    }

    /// Copies rows that stand end to end into columns that do. The width must not be 0.
    pub fn transpose(self, rows: &[u8], width: usize, columns: &mut [u8]) {
        let done = match self {
            Self::Scalar => 0,
            #[cfg(feature = "std")]
            Self::Vector(shuffler) => shuffler.transpose(rows, width, columns),
        };
        for (position, column) in columns.chunks_exact_mut(rows.len() / width).enumerate() {
            let entries = column.iter_mut().zip(rows.chunks_exact(width)).skip(done);
            entries.for_each(|(byte, row)| *byte = row[position]);
        }
    }

    /// The most bytes of pattern for a block. The output pushes a larger one out of the L1 cache,
    /// which is larger on processors with AVX-512.
    fn pattern_bytes(self) -> usize {
        match self {
            #[cfg(feature = "std")]
            Self::Vector(shuffler) if shuffler.is_widest() => 18 << 10,
            _ => 6 << 10,
        }
    }

    /// The kernel that does the work for rows of n entries.
    pub fn for_size(self, n: usize) -> Self {
        if n <= WIDEST { self } else { Self::Scalar }
    }
}
