//! The generator of each draw: xoshiro256++, seeded through SplitMix64. It is written for any number
//! of lanes, so that the loops over them compile to vector instructions.

use core::array::from_fn;

use crate::Rank;
use crate::kernel::Kernel;

pub(super) const LANES: usize = 8;

/// Output `index` of SplitMix64, from 0.
#[inline(always)]
pub(super) fn splitmix(seed: u64, index: u64) -> u64 {
    let word = seed.wrapping_add(index.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let word = (word ^ word >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let word = (word ^ word >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    word ^ word >> 31
}

/// The generators of N consecutive draws.
pub(super) struct Random<const N: usize = 1>([[u64; N]; 4]);

impl<const N: usize> Random<N> {
    #[inline(always)]
    pub fn new(key: u64, first_draw: u64) -> Self {
        let (mut seeds, mut state) = ([0; N], [[0; N]; 4]);
        for (lane, seed) in (0..).zip(&mut seeds) {
            *seed = splitmix(key, first_draw.wrapping_add(lane));
        }
        for (index, words) in (0..).zip(&mut state) {
            words.iter_mut().zip(seeds).for_each(|(word, seed)| *word = splitmix(seed, index));
        }
        Self(state)
    }

    #[inline(always)]
    fn next_words(&mut self) -> [u64; N] {
        let [a, b, c, d] = self.0;
        self.0 = [
            from_fn(|it| a[it] ^ b[it] ^ d[it]),
            from_fn(|it| a[it] ^ b[it] ^ c[it]),
            from_fn(|it| a[it] ^ b[it] << 17 ^ c[it]),
            from_fn(|it| (b[it] ^ d[it]).rotate_left(45)),
        ];
        from_fn(|it| a[it].wrapping_add(d[it]).rotate_left(23).wrapping_add(a[it]))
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
            let product = u128::from(self.next_words()[0]) * u128::from(bound);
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
            let candidate = Rank::from_low_bits(bound.bits(), || self.next_words()[0]);
            if candidate < *bound {
                return candidate;
            }
        }
    }
}

/// For some consecutive draws, the place that each step of a Fisher–Yates shuffle swaps with. There is
/// one more item than steps. Vectors multiply only 32 bits by 32, so Lemire's product is made in two
/// halves. It gives `false` if a word may have had to be drawn again, which is one in 2³².
pub(super) fn pick_in_lanes(
    kernel: Kernel,
    key: u64,
    first_draw: u64,
    picks: &mut [[u64; LANES]],
) -> bool {
    const LOW: u64 = u32::MAX as u64;
    kernel.run(
        #[inline(always)]
        || {
            let (mut random, mut borrows) = (Random::<LANES>::new(key, first_draw), [0; LANES]);
            let items = picks.len() as u64 + 1;
            for (position, picks) in (0..).zip(picks) {
                let (words, bound) = (random.next_words(), (items - position) & LOW);
                for lane in 0..LANES {
                    let upper = (words[lane] >> 32) * bound + (((words[lane] & LOW) * bound) >> 32);
                    borrows[lane] |= (upper & LOW).wrapping_sub(1);
                    picks[lane] = position + (upper >> 32);
                }
            }
            borrows.iter().all(|&it| it <= LOW)
        },
    )
}
