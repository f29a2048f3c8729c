//! Exact counts by sum.
//!
//! A *distribution* is a polynomial: the coefficient of xˢ counts the completions whose sum is s. It
//! is stored only from its least sum to its greatest, and only at multiples of a stride that all sums
//! share. A coefficient has as many 32-bit limbs as the largest in its distribution needs. The limbs
//! are stored in planes, so adding distributions is a few plain loops over arrays:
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

use touton_order::Rank;

/// A distribution, borrowed from a [`DistributionStore`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Distribution<'a> {
    pub least: i64,
    /// The number of sums. It is 0 if there are no completions.
    len: usize,
    planes: &'a [u32],
}

impl Distribution<'_> {
    /// The one empty completion of a whole row.
    pub const ONE: Self = Self { least: 0, len: 1, planes: &[1] };

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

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

#[derive(Clone, Copy, Default)]
struct DistributionHeader {
    least: i64,
    len: u32,
    /// Where its planes end, which is where those of the next one start.
    end: u32,
}

/// Some distributions, end to end.
#[derive(Default)]
pub(crate) struct DistributionStore {
    headers: Vec<DistributionHeader>,
    planes: Vec<u32>,
}

/// A sum of distributions does not fit the room that it was given, or the system refused it.
pub(crate) struct NoRoom;

impl DistributionStore {
    pub const BYTES_PER_DISTRIBUTION: usize = size_of::<DistributionHeader>();

    pub fn bytes(&self) -> u64 {
        (size_of_val(&self.headers[..]) + size_of_val(&self.planes[..])) as u64
    }

    pub fn shrink_to_fit(&mut self) {
        self.headers.shrink_to_fit();
        self.planes.shrink_to_fit();
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Distribution<'_> {
        let DistributionHeader { least, len, end } = self.headers[index];
        let start = index.checked_sub(1).map_or(0, |before| self.headers[before].end);
        Distribution {
            least,
            len: len as usize,
            planes: &self.planes[start as usize..end as usize],
        }
    }

    pub fn push_empty(&mut self) {
        self.headers.push(DistributionHeader { least: 0, len: 0, end: self.planes.len() as u32 });
    }

    /// Appends the sum of fewer than 2³² distributions, none of them empty. It and its scratch space
    /// may take `room` bytes.
    #[inline(always)]
    pub fn push_sum(
        &mut self,
        addends: &[Distribution],
        stride: i64,
        room: u64,
        scratch: &mut Vec<u64>,
    ) -> Result<(), NoRoom> {
        let Some(least) = addends.iter().map(|addend| addend.least).min() else {
            self.push_empty();
            return Ok(());
        };
        let offset = |addend: &Distribution| match stride {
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
        let needed = words.saturating_mul(12);
        scratch.clear();
        let has_room = needed <= room
            && words + self.planes.len() as u64 <= u32::MAX.into()
            && scratch.try_reserve(words as usize).is_ok()
            && self.planes.try_reserve(words as usize).is_ok();
        if !has_room {
            return Err(NoRoom);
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
        let (mut plane, mut higher) = scratch.split_at_mut(len);
        loop {
            self.planes.extend(plane.iter().map(|&sum| sum as u32));
            let Some((next, rest)) = higher.split_at_mut_checked(len) else { break };
            next.iter_mut().zip(&*plane).for_each(|(next, sum)| *next += sum >> 32);
            (plane, higher) = (next, rest);
        }
        if plane.iter().fold(0, |bits, sum| bits | sum) >> 32 != 0 {
            self.planes.extend(plane.iter().map(|&sum| (sum >> 32) as u32));
        }
        self.headers.push(DistributionHeader {
            least,
            len: len as u32,
            end: self.planes.len() as u32,
        });
        Ok(())
    }
}
