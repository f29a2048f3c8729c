//! Exact counts by sum.
//!
//! In a *polynomial*, the coefficient of xˢ counts the prefixes or the completions whose sum is s. It
//! is stored only from its least sum to its greatest, and only at multiples of a stride that all sums
//! share. A coefficient has as many 32-bit limbs as the largest in its polynomial needs. The limbs
//! are stored in planes, so adding polynomials is a few plain loops over arrays:
//!
//! ```text
//! sums             10     12       14
//! counts            1      2³²+5    3
//! plane 0           1      5        3
//! plane 1           0      1        0
//! ```
//!
//! The planes are added up in 64 bits, and the carries are passed on once, at the end.

use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::{AtomicU64, Ordering};

use touton_order::Rank;

use super::Stage;
use crate::problem::{Attempt, Stop};

/// A polynomial, borrowed from a [`Store`].
#[derive(Clone, Copy)]
pub(crate) struct Polynomial<'a> {
    least: i64,
    /// The number of sums, which is not 0.
    len: usize,
    planes: &'a [u32],
}

impl Polynomial<'_> {
    /// Each sum whose count is not 0, with that count.
    pub fn counts(self, stride: i64) -> impl Iterator<Item = (i64, Rank)> {
        let count = move |at: usize| {
            let limbs = self.planes[at..].iter().step_by(self.len);
            if limbs.len() <= 4 {
                return limbs.rfold(0, |high, &limb| high << 32 | u128::from(limb)).into();
            }
            Rank::from_le_bytes(&limbs.flat_map(|limb| limb.to_le_bytes()).collect::<Vec<_>>())
        };
        let all = (0..self.len).map(move |at| (self.least + at as i64 * stride, count(at)));
        all.filter(|(_, count)| *count != Rank::ZERO)
    }
}

/// What a polynomial takes beside its planes.
pub(crate) struct Header {
    least: i64,
    len: u32,
    /// Where its planes end, which is where those of the next one start.
    end: u32,
}

/// Some polynomials, end to end.
#[derive(Default)]
pub(crate) struct Store {
    stride: i64,
    /// The bytes that are in use elsewhere, and the most that may be in all.
    held: u64,
    memory: u64,
    headers: Vec<Header>,
    planes: Vec<u32>,
    scratch: Vec<u64>,
}

impl Store {
    pub fn new(stride: i64, held: u64, memory: u64) -> Self {
        Self { stride, held, memory, ..Self::default() }
    }

    pub fn bytes(&self) -> u64 {
        (size_of_val(&self.headers[..]) + size_of_val(&self.planes[..])) as u64
    }

    /// A polynomial times x to this power, unless it is 0.
    #[inline(always)]
    pub fn get(&self, index: usize, power: i64) -> Option<Polynomial<'_>> {
        let &Header { least, len, end } = self.headers.get(index).filter(|it| it.len > 0)?;
        let start = index.checked_sub(1).map_or(0, |before| self.headers[before].end);
        let planes = &self.planes[start as usize..end as usize];
        Some(Polynomial { least: least + power, len: len as usize, planes })
    }

    /// Appends the sum of fewer than 2³² polynomials.
    #[inline(always)]
    pub fn push_sum(&mut self, addends: &[Polynomial]) -> Attempt<()> {
        let (least, stride) = (addends.iter().map(|it| it.least).min().unwrap_or(0), self.stride);
        let offset = |addend: &Polynomial| match stride {
            1 => (addend.least - least) as u64,
            _ => (addend.least - least) as u64 / stride as u64,
        };
        let (mut len, mut limbs) = (0, 1);
        for addend in addends {
            len = len.max(offset(addend) + addend.len as u64);
            while addend.planes.len() > limbs * addend.len {
                limbs += 1;
            }
        }
        // There is one more plane, for the last carries.
        let words = len.saturating_mul(limbs as u64 + 1);
        let needed = words.saturating_mul(12).saturating_add(self.held + self.bytes());
        let scratch = &mut self.scratch;
        scratch.clear();
        let has_room = needed <= self.memory
            && words + self.planes.len() as u64 <= u32::MAX.into()
            && scratch.try_reserve(words as usize).is_ok()
            && self.planes.try_reserve(words as usize).is_ok();
        if !has_room {
            return Err(Stop::OutOfMemory(needed));
        }

        let len = len as usize;
        scratch.resize(len * limbs, 0);
        for addend in addends {
            let (mut start, mut planes) = (offset(addend) as usize, addend.planes);
            while let Some((plane, higher)) = planes.split_at_checked(addend.len) {
                for (sum, &limb) in scratch[start..][..plane.len()].iter_mut().zip(plane) {
                    *sum += u64::from(limb);
                }
                (start, planes) = (start + len, higher);
            }
        }
        for start in (0..limbs).map(|limb| limb * len) {
            let (plane, higher) = scratch[start..].split_at_mut(len);
            self.planes.extend(plane.iter().map(|&sum| sum as u32));
            higher.iter_mut().zip(&*plane).for_each(|(next, sum)| *next += sum >> 32);
            if higher.is_empty() && plane.iter().fold(0, |bits, sum| bits | sum) >> 32 != 0 {
                self.planes.extend(plane.iter().map(|&sum| (sum >> 32) as u32));
            }
        }
        self.headers.push(Header { least, len: len as u32, end: self.planes.len() as u32 });
        Ok(())
    }
}

/// The polynomials of a layer of states, by state and then by slot, in a store for each job.
pub(crate) struct Layer {
    stores: Vec<Store>,
    /// The states of a job, as a power of two.
    state_bits: u32,
    slots: usize,
}

impl Layer {
    /// One state, whose polynomial is 1.
    pub fn one(stride: i64) -> Self {
        let (headers, planes) = (vec![Header { least: 0, len: 1, end: 1 }], vec![1]);
        let store = Store { stride, headers, planes, ..Store::default() };
        Self { stores: vec![store], state_bits: 0, slots: 1 }
    }

    pub fn bytes(&self) -> u64 {
        self.stores.iter().map(Store::bytes).sum()
    }

    /// As [`Store::get`]. If there is one slot, it stands for all.
    #[inline(always)]
    pub fn get(&self, state: u32, slot: u8, power: i64) -> Option<Polynomial<'_>> {
        let (job, state) = (state >> self.state_bits, state % (1 << self.state_bits));
        let slot = if self.slots > 1 { slot.into() } else { 0 };
        self.stores[job as usize].get(state as usize * self.slots + slot, power)
    }

    /// The layer that is computed from this one, while `held` more bytes are in use. `fill` appends
    /// the polynomials of some of its states.
    pub fn next(
        &self,
        [states, slots]: [usize; 2],
        held: u64,
        stage: Stage,
        fill: impl Fn(Range<usize>, &mut Store) -> Attempt<()> + Sync,
    ) -> Attempt<Self> {
        let (state_bits, stride) = ((states / 16).clamp(1, 256).ilog2(), self.stores[0].stride);
        let (held, mut stores) = (AtomicU64::new(held + self.bytes()), Vec::new());
        stores.resize_with(states.div_ceil(1 << state_bits).max(1), Store::default);
        let starts = (0..states).step_by(1 << state_bits).inspect(|&it| stage.report(it, states));
        let work = |(): &mut (), (start, store): (usize, &mut Store)| {
            *store = Store::new(stride, held.load(Ordering::Relaxed), stage.workers.memory());
            fill(start..states.min(start + (1 << state_bits)), store)?;
            store.scratch = Vec::new();
            store.headers.shrink_to_fit();
            store.planes.shrink_to_fit();
            held.fetch_add(store.bytes(), Ordering::Relaxed);
            Attempt::Ok(0)
        };
        let threads = stage.threads_for(self.bytes() as usize / 8);
        stage.workers.run_on(threads, starts.zip(&mut stores), || Ok(()), work)?;
        Ok(Self { stores, state_bits, slots })
    }
}
