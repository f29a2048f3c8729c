//! Runs by byte shuffles, one register at a time.
//!
//! The shuffle that every instruction set has picks from 16 bytes. So the first row is cut into
//! *parts* of 16, each repeated across a register. A register of output is a shuffle of each part by
//! the pattern's next cells, with a choice between the results, and then the turn of the colours.

use alloc::vec::Vec;
use core::mem::discriminant;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x16};

use super::cell::{ByteSource, Chunk, PatternRun};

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

    #[inline(always)]
    pub fn run<R>(self, work: impl FnOnce() -> R) -> R {
        dispatch!(self.0, _simd => work())
    }

    pub fn splice<'a>(
        self,
        prefix: &Chunk,
        names: Option<&Chunk>,
        rows: impl Iterator<Item = (&'a Chunk, usize)>,
        out: &mut [u8],
    ) {
        dispatch!(self.0, simd => {
            let prefix = u8x16::from_slice(simd, prefix);
            let names = names.map(|names| u8x16::from_slice(simd, names));
            for (suffix, start) in rows {
                let mut suffix = u8x16::from_slice(simd, suffix);
                if let Some(names) = names {
                    suffix = names.swizzle_dyn_within_blocks(suffix);
                }
                (prefix | suffix).store_slice(&mut out[start..start + 16]);
            }
        });
    }

    /// Transposes squares of 16 by 16 bytes, and returns how many rows it did. Interleaving the first
    /// eight vectors with the last eight moves one bit of the row's number into the column's.
    pub fn transpose(self, rows: &[u8], width: usize, columns: &mut [u8]) -> usize {
        // The last square of a row reads on into the next.
        let (count, squares) = (rows.len() / width, rows.len().saturating_sub(15) / width / 16);
        dispatch!(self.0, simd => for first in (0..16 * squares).step_by(16) {
            for left in (0..width).step_by(16) {
                let mut square = [u8x16::splat(simd, 0); 16];
                for (row, vector) in (first..).zip(&mut square) {
                    *vector = u8x16::from_slice(simd, &rows[row * width + left..][..16]);
                }
                for _ in 0..4 {
                    let old = square;
                    for at in 0..8 {
                        square[2 * at] = old[at].zip_low(old[at + 8]);
                        square[2 * at + 1] = old[at].zip_high(old[at + 8]);
                    }
                }
                for (column, vector) in (left..width).zip(&square) {
                    vector.store_slice(&mut columns[column * count + first..][..16]);
                }
            }
        });
        16 * squares
    }

    /// Whether it writes 64 bytes at a time.
    pub fn is_widest(self) -> bool {
        Self::all().any(|named| named == ("AVX-512", Some(self)))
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

/// A pattern's cells, ignoring the boundaries between rows.
pub(super) struct Shuffles {
    shuffler: Shuffler,
    sources: Vec<u8>,
    backs: Vec<u8>,
    colour_shift: u8,
}

/// How colours turn: not at all, in the three operations that k·n up to 128 allows, or in five.
const PLAIN: u8 = 0;
const NARROW: u8 = 1;
const WIDE: u8 = 2;

impl Shuffles {
    pub fn new(cells: &[ByteSource], values: usize, shuffler: Shuffler) -> Self {
        let sources = cells.iter().map(|cell| cell.source).collect();
        let backs: Vec<u8> = cells.iter().map(|cell| cell.back).collect();
        let colour_shift = match backs.iter().fold(0, |any, back| any | back) == 0 {
            true => PLAIN,
            false if values <= 128 => NARROW,
            false => WIDE,
        };
        Self { shuffler, sources, backs, colour_shift }
    }

    pub fn write<'a>(&self, runs: impl Iterator<Item = PatternRun<'a>>, stride: usize) {
        macro_rules! with_parts {
            ($parts:literal) => {
                match self.colour_shift {
                    PLAIN => self.write_with::<$parts, PLAIN>(runs),
                    NARROW => self.write_with::<$parts, NARROW>(runs),
                    _ => self.write_with::<$parts, WIDE>(runs),
                }
            };
        }
        match stride {
            16 => with_parts!(1),
            32 => with_parts!(2),
            _ => with_parts!(4),
        }
    }

    fn write_with<'a, const PARTS: usize, const TURNING: u8>(
        &self,
        runs: impl Iterator<Item = PatternRun<'a>>,
    ) {
        dispatch!(self.shuffler.0, simd => for run in runs {
            let cells = run.start..run.start + run.out.len();
            write_run::<_, PARTS, TURNING>(simd, run, &self.sources[cells.clone()], &self.backs[cells]);
        });
    }
}

#[inline(always)]
fn write_run<S: Simd, const PARTS: usize, const TURNING: u8>(
    simd: S,
    PatternRun { first, modulus, out, .. }: PatternRun<'_>,
    sources: &[u8],
    backs: &[u8],
) {
    let chunk = S::u8s::LEN;
    let Some(last_chunk) = out.len().checked_sub(chunk) else {
        for ((byte, &source), &back) in out.iter_mut().zip(sources).zip(backs) {
            *byte = ByteSource { source, back }.read(first, modulus);
        }
        return;
    };
    let mut parts = [S::u8s::splat(simd, 0); PARTS];
    for (part, bytes) in parts.iter_mut().zip(first[..16 * PARTS].as_chunks::<16>().0) {
        *part = S::u8s::block_splat(u8x16::from_slice(simd, bytes));
    }
    let modulus = S::u8s::splat(simd, modulus);
    // The first and last chunks overlap the others, so that those can be aligned.
    let aligned = out.as_ptr().addr().wrapping_neg() % chunk;
    for range in [0..chunk, aligned..out.len(), last_chunk..out.len()] {
        let outs = out[range.clone()].chunks_exact_mut(chunk);
        let sources = sources[range.clone()].chunks_exact(chunk);
        let backs = backs[range].chunks_exact(chunk);
        for ((out, sources), backs) in outs.zip(sources).zip(backs) {
            let bytes = gather::<S, PARTS>(&parts, S::u8s::from_slice(simd, sources));
            let backs = S::u8s::from_slice(simd, backs);
            let turned = bytes - backs;
            match TURNING {
                PLAIN => bytes,
                // Below 0, the difference wraps to 128 or more, so the right result is the lesser.
                NARROW => turned.min(turned + modulus),
                _ => turned + bytes.simd_ge(backs).select(S::u8s::splat(simd, 0), modulus),
            }
            .store_slice(out);
        }
    }
}

/// The bytes at these positions of a row, whose 16-byte parts each fill a vector.
#[inline(always)]
fn gather<S: Simd, const PARTS: usize>(parts: &[S::u8s; PARTS], sources: S::u8s) -> S::u8s {
    if PARTS == 1 {
        return parts[0].swizzle_dyn_within_blocks(sources);
    }
    let within = sources & 15;
    let mut bytes = parts[0].swizzle_dyn_within_blocks(within);
    // Sources are below 64, and x86 compares signed bytes in one instruction but unsigned in two.
    let signed: S::i8s = sources.bitcast();
    for (before, part) in (15_i8..).step_by(16).zip(&parts[1..]) {
        bytes = signed.simd_gt(before).select(part.swizzle_dyn_within_blocks(within), bytes);
    }
    bytes
}
