use super::{Lane, PairTally, Sums, Tally};
use crate::Counts;
use crate::crew::Crew;
use crate::error::Result;
use crate::grid::Ties;

/// Counts the sums below, among and above the ties.
pub(crate) struct Counter {
    ties: Ties,
    // A job has fewer than 2⁶⁴ rows, and no search lasts for 2⁶⁴ jobs.
    below: u128,
    not_above: u128,
    all: u128,
}

impl Counter {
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

impl Tally for Counter {
    #[inline(always)]
    fn take<T: Lane>(&mut self, sums: Sums<'_, T>, _: impl Fn(usize, &mut [u8])) {
        let Ties { first, last } = self.ties;
        let (first, last) = (T::narrow(first - sums.offset), T::narrow(last - sums.offset));
        let (mut below, mut above) = (T::default(), T::default());
        sums.for_each_less(
            sums.offset,
            #[inline(always)]
            |_, sum| {
                below = below.plus(T::from(sum < first));
                above = above.plus(T::from(sum > last));
            },
        );
        self.below += below.into() as u128;
        self.not_above += (sums.len() as i64 - above.into()) as u128;
        self.all += sums.len() as u128;
    }
}

impl PairTally for Counter {
    fn take_pairs(&mut self, offset: i64, left: &[i64], right: &[i64], _: &Crew) -> Result<()> {
        let mut below = Staircase::new(left, right, self.ties.first - offset);
        let mut not_above = Staircase::new(left, right, self.ties.last + 1 - offset);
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
struct Staircase<'a> {
    /// The numbers still to be paired.
    left: &'a [i64],
    /// The numbers that may still suit them.
    right: &'a [i64],
    limit: i64,
    pairs: u64,
}

impl<'a> Staircase<'a> {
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
