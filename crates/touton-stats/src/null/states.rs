//! Layers of states for dynamic programming, where a state is a few small integers.

use rustc_hash::FxHashMap;
use touton_order::limits::{Cost, Limits};

use crate::error::{Result, out_of_memory};

const SECONDS_PER_TRANSITION: f64 = 40e-9;
/// Two layers are held at once, and a hash table of 24-byte entries is often only half full.
const BYTES_PER_STATE: f64 = 100.0;

/// The number of binary digits of a number that is not negative.
pub(super) fn bits(number: i128) -> u32 {
    i128::BITS - number.leading_zeros()
}

/// The cost of some layers, given the number of states of each and the transitions from each state.
pub(super) fn cost(layers: impl Iterator<Item = (f64, f64)>) -> Cost {
    layers.fold(Cost::default(), |cost, (states, transitions)| Cost {
        seconds: cost.seconds + states * transitions * SECONDS_PER_TRANSITION,
        bytes: cost.bytes.max(states * BYTES_PER_STATE),
    })
}

/// The number of ways to reach each state. The hash has no random seed, so the order in which the
/// counts are added, and therefore their rounding, is the same in every run.
pub(super) struct Layer {
    fields: usize,
    pub bits: u32,
    /// A key packs the fields, with the first lowest. It is in two halves, because the alignment of
    /// `u128` would make each entry a third larger.
    ways: FxHashMap<(u64, u64), f64>,
}

impl Layer {
    /// An empty layer of states that have so many fields of so many bits, if those fit a key.
    pub fn new(fields: usize, bits: u32) -> Option<Self> {
        let fits = bits < u64::BITS && fields * bits as usize <= u128::BITS as usize;
        fits.then(|| Self { fields, bits, ways: FxHashMap::default() })
    }

    /// An empty layer, with room for as many states as this one.
    pub fn next(&self) -> Result<Self> {
        let mut next = Self { ways: FxHashMap::default(), ..*self };
        next.reserve(self.ways.len()).map(|()| next)
    }

    #[inline]
    fn reserve(&mut self, more: usize) -> Result<()> {
        self.ways.try_reserve(more).or_else(|_| out_of_memory(24 * (2 * self.ways.len() + more)))
    }

    #[inline]
    pub fn add(&mut self, fields: impl DoubleEndedIterator<Item = u64>, ways: f64) -> Result<()> {
        let key = fields.rfold(0, |key, field| key << (self.bits % 64) | u128::from(field));
        self.reserve(1)?;
        *self.ways.entry((key as u64, (key >> 64) as u64)).or_default() += ways;
        Ok(())
    }

    #[inline]
    pub fn for_each(
        &self,
        limits: &Limits,
        mut visit: impl FnMut(&mut [u64], f64) -> Result<()>,
    ) -> Result<()> {
        let mut fields = vec![0; self.fields];
        for (&(low, high), &ways) in &self.ways {
            limits.check()?;
            let mut key = u128::from(high) << 64 | u128::from(low);
            for field in &mut fields {
                (*field, key) = (key as u64 & ((1 << self.bits) - 1), key >> (self.bits % 64));
            }
            visit(&mut fields, ways)?;
        }
        Ok(())
    }
}
