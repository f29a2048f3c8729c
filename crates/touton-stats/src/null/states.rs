//! Layers of states for dynamic programming, where a state is a few small integers.

use std::ops::Range;

use rustc_hash::FxHashMap;
use touton_order::limits::Cost;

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

/// How the fields of a state are packed into one key. The first field is the lowest.
#[derive(Clone, Copy)]
pub(super) struct StatePacking {
    pub bits: u32,
}

impl StatePacking {
    /// It gives `None` if the fields do not fit.
    pub fn new(fields: usize, bits: u32) -> Option<Self> {
        (bits < u64::BITS && fields * bits as usize <= u128::BITS as usize).then_some(Self { bits })
    }

    #[inline]
    pub fn field(self, key: u128, index: usize) -> u64 {
        (key >> (index as u32 * self.bits)) as u64 & ((1 << self.bits) - 1)
    }

    #[inline]
    pub fn pack(self, fields: &[i128]) -> u128 {
        fields.iter().rev().fold(0, |key, &field| key << self.bits | field as u128)
    }

    /// Adds to the first of some sorted fields, and moves it up until they are sorted again.
    #[inline]
    pub fn add_and_sort(self, key: u128, fields: Range<usize>, increment: u64) -> u128 {
        let old = self.field(key, fields.start);
        let (new, mut place) = (old + increment, fields.start);
        let (mut key, mut replaced) = (key, old);
        let replace = |key: u128, place: usize, from: u64, to: u64| {
            key ^ u128::from(from ^ to) << (place as u32 * self.bits)
        };
        while place + 1 < fields.end && self.field(key, place + 1) < new {
            let next = self.field(key, place + 1);
            key = replace(key, place, replaced, next);
            (replaced, place) = (next, place + 1);
        }
        replace(key, place, replaced, new)
    }
}

/// The number of ways to reach each state. The hash has no random seed, so the order in which the
/// counts are added, and therefore their rounding, is the same in every run.
pub(super) struct StateCounts(FxHashMap<Key, f64>);

/// A key in two halves, because the alignment of `u128` would make each entry a third larger.
type Key = (u64, u64);

fn halves(key: u128) -> Key {
    (key as u64, (key >> 64) as u64)
}

impl StateCounts {
    /// A layer of one state, which is reached in one way.
    pub fn of(key: u128) -> Self {
        Self([(halves(key), 1.0)].into_iter().collect())
    }

    /// An empty layer, with room for as many states as the one before it.
    pub fn after(before: &Self) -> Result<Self> {
        let mut layer = Self(FxHashMap::default());
        layer.reserve(before.0.len())?;
        Ok(layer)
    }

    fn reserve(&mut self, more: usize) -> Result<()> {
        let wanted = 2 * self.0.len() + more;
        self.0.try_reserve(more).map_err(|_| out_of_memory::<(Key, f64)>(wanted))
    }

    #[inline]
    pub fn add(&mut self, key: u128, ways: f64) -> Result<()> {
        self.reserve(1)?;
        *self.0.entry(halves(key)).or_default() += ways;
        Ok(())
    }

    pub fn iter(&self) -> impl Iterator<Item = (u128, f64)> {
        self.0.iter().map(|(&(low, high), &ways)| (u128::from(high) << 64 | u128::from(low), ways))
    }
}
