//! The block kernel. The fastest few levels of a counter move positions in the same pattern in
//! every block of rows. That pattern is recorded once, and each block is a shuffle of its first row.

mod blocks;
mod pattern;
mod scalar;
mod table;
#[cfg(feature = "std")]
mod vector;

use alloc::vec::Vec;

pub(crate) use blocks::Blocks;
use pattern::{Cell, Pattern, Run, stride};
pub(crate) use table::SharedTables;

/// The longest row worth shuffling. Every 16 entries cost one more shuffle for each store.
const WIDEST: usize = 64;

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
    fn for_size(self, n: usize) -> Self {
        if n <= WIDEST { self } else { Self::Scalar }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::Kernel;

    /// Tables are shared between equal kernels, so otherwise the laws would test one kernel many times.
    #[test]
    fn kernels_differ_and_the_last_is_the_best() {
        let kernels: Vec<_> = Kernel::all().into_iter().filter_map(|(_, kernel)| kernel).collect();
        for (at, kernel) in kernels.iter().enumerate() {
            assert_eq!(kernels.iter().position(|other| other == kernel), Some(at));
        }
        assert_eq!(kernels.last(), Some(&Kernel::best()));
        #[cfg(all(feature = "std", target_arch = "aarch64"))]
        assert_eq!(kernels.len(), 2);
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        assert!(kernels.len() > 1 || !std::is_x86_feature_detected!("avx2"));
    }
}
