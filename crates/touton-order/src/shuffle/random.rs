//! The generator of each draw: xoshiro256++, seeded through SplitMix64.

use crate::Rank;
use crate::kernel::Kernel;

/// The draws that are made side by side.
pub(super) const LANES: usize = 32;

/// Output `index` of SplitMix64, from 0.
#[inline(always)]
pub(crate) fn splitmix(seed: u64, index: u64) -> u64 {
    let word = seed.wrapping_add(index.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let word = (word ^ word >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let word = (word ^ word >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    word ^ word >> 31
}

pub(crate) struct Random([u64; 4]);

impl Random {
    #[inline(always)]
    pub fn new(key: u64, draw: u64) -> Self {
        let seed = splitmix(key, draw);
        Self([splitmix(seed, 0), splitmix(seed, 1), splitmix(seed, 2), splitmix(seed, 3)])
    }

    #[inline(always)]
    fn next_word(&mut self) -> u64 {
        let [a, b, c, d] = self.0;
        self.0 = [a ^ b ^ d, a ^ b ^ c, a ^ b << 17 ^ c, (b ^ d).rotate_left(45)];
        a.wrapping_add(d).rotate_left(23).wrapping_add(a)
    }
}

/// Both kinds of number are drawn again when they fall outside, so neither has the bias of a
/// remainder.
impl Random {
    /// Lemire's method: the high half of a word times the bound. Leaving out the 2⁶⁴ mod bound
    /// smallest low halves gives each result equally many words.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        let bound = bound as u64;
        loop {
            let product = u128::from(self.next_word()) * u128::from(bound);
            let low = product as u64;
            // The first test nearly always passes, and spares the division.
            if low >= bound || low >= bound.wrapping_neg() % bound {
                return (product >> 64) as usize;
            }
        }
    }

    /// A number with as many bits as the bound, from its lowest word up, until one is below it.
    pub fn rank_below(mut self, bound: &Rank) -> Rank {
        loop {
            let candidate = Rank::from_low_bits(bound.bits(), || self.next_word());
            if candidate < *bound {
                return candidate;
            }
        }
    }
}

/// Shuffles [`LANES`] rows as that many consecutive draws would. Their generators stand in columns,
/// so the loops over them compile to vector instructions. Those multiply only 32 bits by 32, so Lemire's
/// product is made in two halves. It gives `false` if a word may have had to be drawn again, which is
/// one in 2³².
pub(super) fn shuffle_in_lanes<E>(
    kernel: Kernel,
    key: u64,
    first_draw: u64,
    rows: &mut [E],
) -> bool {
    const LOW: u64 = u32::MAX as u64;
    kernel.run(
        #[inline(always)]
        move || {
            // Unrolled loops are vectorised far less reliably, so their length is hidden.
            let (width, lanes) = (rows.len() / LANES, core::hint::black_box(LANES).min(LANES));
            let ([mut a, mut b, mut c, mut d, mut picks], mut borrows) = ([[0; LANES]; 5], 0);
            for lane in 0..lanes {
                Random([a[lane], b[lane], c[lane], d[lane]]) =
                    Random::new(key, first_draw.wrapping_add(lane as u64));
            }
            for position in 0..width - 1 {
                let bound = (width - position) as u64 & LOW;
                for lane in 0..lanes {
                    let mut random = Random([a[lane], b[lane], c[lane], d[lane]]);
                    let word = random.next_word();
                    [a[lane], b[lane], c[lane], d[lane]] = random.0;
                    let upper = (word >> 32) * bound + (((word & LOW) * bound) >> 32);
                    borrows |= (upper & LOW).wrapping_sub(1);
                    picks[lane] = position as u64 + (upper >> 32);
                }
                let rows = rows.chunks_exact_mut(width).zip(&picks);
                rows.for_each(|(row, &pick)| row.swap(position, pick as usize));
            }
            borrows <= LOW
        },
    )
}
