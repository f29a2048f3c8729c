use super::{Lane, ORDERS_OF_THREE, PairTally, SixSums, Sums, Tally};
use crate::Counts;
use crate::error::Result;
use crate::quantizer::Ties;
use crate::workers::Workers;

/// Counts the sums below, among and above the ties.
pub(crate) struct CompareTally {
    ties: Ties,
    // A job has fewer than 2⁶⁴ rows, and no search lasts for 2⁶⁴ jobs.
    below: u128,
    not_above: u128,
    all: u128,
}

impl CompareTally {
    pub fn new(ties: Ties) -> Self {
        Self { ties, below: 0, not_above: 0, all: 0 }
    }

    pub fn counts(self) -> Counts {
        Counts {
            below: self.below.into(),
            equal: (self.not_above - self.below).into(),
            above: (self.all - self.not_above).into(),
        }
    }
}

/// The counts of one call, which fit a lane.
#[derive(Default)]
struct Outside<T> {
    below: T,
    above: T,
}

impl<T: Lane> Outside<T> {
    #[inline(always)]
    fn count(&mut self, sum: T, [first, last]: [T; 2]) {
        self.below = self.below.plus(T::from(sum < first));
        self.above = self.above.plus(T::from(sum > last));
    }
}

impl CompareTally {
    /// The first and last ties, less an offset. That saves adding the offset to every sum.
    #[inline(always)]
    fn ties_less<T: Lane>(&self, offset: i64) -> [T; 2] {
        [T::narrow(self.ties.first - offset), T::narrow(self.ties.last - offset)]
    }

    #[inline(always)]
    fn add<T: Lane>(&mut self, outside: Outside<T>, rows: usize) {
        self.below += outside.below.into() as u128;
        self.not_above += (rows as i64 - outside.above.into()) as u128;
        self.all += rows as u128;
    }
}

impl Tally for CompareTally {
    const TAKES_SIX: bool = true;

    #[inline(always)]
    fn take<T: Lane>(&mut self, sums: Sums<'_, T>, _: impl Fn(usize, &mut [u8])) {
        let (ties, mut outside) = (self.ties_less(sums.offset), Outside::default());
        sums.for_each_less(
            sums.offset,
            #[inline(always)]
            |_, sum| outside.count(sum, ties),
        );
        self.add(outside, sums.len());
    }

    #[inline(always)]
    fn take_six<T: Lane>(&mut self, SixSums { offsets, common, mut placed }: SixSums<'_, T>) {
        let mut ties = [[T::default(); 2]; 6];
        for (ties, offset) in ties.iter_mut().zip(offsets) {
            *ties = self.ties_less(offset);
        }
        // Cutting all the slices to one length lets the compiler drop the checks of their bounds.
        for addends in placed.as_flattened_mut() {
            *addends = &addends[..common.len()];
        }
        let ([first, second, third], mut outside) = (placed, Outside::default());
        for (row, &common) in common.iter().enumerate() {
            for (&[a, b, c], &ties) in ORDERS_OF_THREE.iter().zip(&ties) {
                let sum = common.plus(first[a][row]).plus(second[b][row]).plus(third[c][row]);
                outside.count(sum, ties);
            }
        }
        self.add(outside, 6 * common.len());
    }
}

impl PairTally for CompareTally {
    fn take_pairs(&mut self, offset: i64, left: &[i64], right: &[i64], _: &Workers) -> Result<()> {
        let mut below = PairCounter::new(left, right, self.ties.first - offset);
        let mut not_above = PairCounter::new(left, right, self.ties.last + 1 - offset);
        // Each step waits for the one before it, so two walks together take no longer than one.
        while below.step() | not_above.step() {}
        self.below += u128::from(below.pairs);
        self.not_above += u128::from(not_above.pairs);
        self.all += left.len() as u128 * right.len() as u128;
        Ok(())
    }
}

/// Counts the pairs from two sorted lists whose sum is below a limit. As the left number rises, the
/// right numbers that suit it only get fewer, so one pass over both lists is enough.
struct PairCounter<'a> {
    /// The numbers still to be paired.
    left: &'a [i64],
    /// The numbers that may still suit them.
    right: &'a [i64],
    limit: i64,
    pairs: u64,
}

impl<'a> PairCounter<'a> {
    fn new(left: &'a [i64], right: &'a [i64], limit: i64) -> Self {
        Self { left, right, limit, pairs: 0 }
    }

    /// Drops a number from one of the lists, or returns false at the end.
    #[inline(always)]
    fn step(&mut self) -> bool {
        let (Some(least), Some(greatest)) = (self.left.first(), self.right.last()) else {
            return false;
        };
        // Which way this goes cannot be predicted, so it is arithmetic and not a branch.
        let all_suit = usize::from(least + greatest < self.limit);
        self.pairs += (all_suit * self.right.len()) as u64;
        self.left = &self.left[all_suit..];
        self.right = &self.right[..self.right.len() - 1 + all_suit];
        true
    }
}
