//! Blocks by byte shuffles, 64 bytes at a time whatever the width of the processor's registers.

use alloc::vec::Vec;
use core::mem::discriminant;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x16, u8x64};

use super::{Cell, Row};

/// The longest row worth shuffling. Every 16 entries cost one more shuffle for each store.
pub(super) const WIDEST: usize = 64;
const CHUNK: usize = 64;

/// An instruction set that this processor has, and that can shuffle bytes.
#[derive(Clone, Copy, Debug)]
pub struct Shuffler(Level);

impl PartialEq for Shuffler {
    fn eq(&self, other: &Self) -> bool {
        discriminant(&self.0) == discriminant(&other.0)
    }
}

impl Shuffler {
    pub fn best() -> Option<Self> {
        Self::all().filter_map(|(_, shuffler)| shuffler).last()
    }

    /// From the slowest to the fastest.
    pub fn all() -> impl Iterator<Item = (&'static str, Option<Self>)> {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let levels = {
            let best = Level::new();
            let sse = best.as_sse4_2().map(Level::Sse4_2);
            [sse, best.as_avx2().map(Level::Avx2), best.as_avx512().map(Level::Avx512), None]
        };
        #[cfg(target_arch = "aarch64")]
        let levels = [None, None, None, Level::new().as_neon().map(Level::Neon)];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
        let levels = [None::<Level>; 4];
        ["SSE4.2", "AVX2", "AVX-512", "NEON"].into_iter().zip(levels.map(|level| level.map(Self)))
    }
}

/// The cells of a block, ignoring the boundaries between rows.
pub(super) struct Shuffles {
    shuffler: Shuffler,
    /// The number of 16-byte parts in a row.
    parts: usize,
    sources: Vec<u8>,
    backs: Vec<u8>,
    coloured: bool,
}

impl Shuffles {
    pub fn new(cells: &[Cell], n: usize, shuffler: Shuffler) -> Self {
        let (sources, backs) = cells.iter().map(|cell| (cell.source, cell.back)).unzip();
        let coloured = cells.iter().any(|cell| cell.back != 0);
        Self { shuffler, parts: n.div_ceil(16), sources, backs, coloured }
    }

    pub fn write(&self, first: &Row, modulus: u8, offset: usize, out: &mut [u8]) {
        let (sources, backs) = (&self.sources[offset..], &self.backs[offset..]);
        if out.len() < CHUNK {
            for ((byte, &source), &back) in out.iter_mut().zip(sources).zip(backs) {
                *byte = Cell { source, back }.read(first, modulus);
            }
            return;
        }
        let run = Run { first, modulus, sources, backs };
        dispatch!(self.shuffler.0, simd => match (self.parts, self.coloured) {
            (1, false) => run.write::<_, 1, false>(simd, out),
            (1, true) => run.write::<_, 1, true>(simd, out),
            (2, false) => run.write::<_, 2, false>(simd, out),
            (2, true) => run.write::<_, 2, true>(simd, out),
            (_, false) => run.write::<_, 4, false>(simd, out),
            (_, true) => run.write::<_, 4, true>(simd, out),
        });
    }
}

/// A block's first row, and its cells from some row on.
#[derive(Clone, Copy)]
struct Run<'a> {
    first: &'a Row,
    modulus: u8,
    sources: &'a [u8],
    backs: &'a [u8],
}

impl Run<'_> {
    /// Fills `out`, which holds at least one chunk.
    #[inline(always)]
    fn write<S: Simd, const PARTS: usize, const COLOURED: bool>(self, simd: S, out: &mut [u8]) {
        let mut parts = [u8x64::splat(simd, 0); PARTS];
        for (part, bytes) in parts.iter_mut().zip(self.first.as_chunks::<16>().0) {
            *part = u8x64::block_splat(u8x16::from_slice(simd, bytes));
        }
        let modulus = u8x64::splat(simd, self.modulus);
        // The first and last chunks overlap the others, so that those can be aligned.
        let (len, aligned) = (out.len(), out.as_ptr().addr().wrapping_neg() % CHUNK);
        for range in [0..CHUNK, aligned..len, len - CHUNK..len] {
            let outs = out[range.clone()].as_chunks_mut::<CHUNK>().0;
            let sources = self.sources[range.clone()].as_chunks::<CHUNK>().0;
            let backs = self.backs[range].as_chunks::<CHUNK>().0;
            for ((out, sources), backs) in outs.iter_mut().zip(sources).zip(backs) {
                let mut bytes = gather(&parts, u8x64::from_slice(simd, sources));
                if COLOURED {
                    let backs = u8x64::from_slice(simd, backs);
                    let kept = bytes.simd_ge(backs).select(u8x64::splat(simd, 0), modulus);
                    bytes = bytes - backs + kept;
                }
                bytes.store_slice(out);
            }
        }
    }
}

/// The bytes at these positions of a row, whose 16-byte parts each fill a vector.
#[inline(always)]
fn gather<S: Simd, const PARTS: usize>(parts: &[u8x64<S>; PARTS], sources: u8x64<S>) -> u8x64<S> {
    if PARTS == 1 {
        return parts[0].swizzle_dyn_within_blocks(sources);
    }
    let within = sources & 15;
    let mut bytes = parts[0].swizzle_dyn_within_blocks(within);
    for (start, part) in (16_u8..).step_by(16).zip(&parts[1..]) {
        bytes = sources.simd_ge(start).select(part.swizzle_dyn_within_blocks(within), bytes);
    }
    bytes
}
