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
        let past_ties = T::narrow(first - (last + 1));
        let (mut below, mut not_above) = (T::default(), T::default());
        sums.for_each_less(
            first,
            #[inline(always)]
            |_, excess| {
                below = below.plus(excess.sign_bit());
                not_above = not_above.plus(excess.plus(past_ties).sign_bit());
            },
        );
        self.below += below.into() as u128;
        self.not_above += not_above.into() as u128;
        self.all += sums.len() as u128;
    }
}

impl PairTally for Counter {
    fn take_pairs(&mut self, offset: i64, left: &[i64], right: &[i64], _: &Crew) -> Result<()> {
        self.below += u128::from(pairs_below(left, right, self.ties.first - offset));
        self.not_above += u128::from(pairs_below(left, right, self.ties.last + 1 - offset));
        self.all += left.len() as u128 * right.len() as u128;
        Ok(())
    }
}

/// The pairs from two sorted lists whose sum is below a limit. As the left number rises, the
/// right numbers that suit it only get fewer, so one pass over both lists is enough.
fn pairs_below(left: &[i64], right: &[i64], limit: i64) -> u64 {
    let (mut at, mut suited, mut pairs) = (0, right.len(), 0);
    while at < left.len() && suited > 0 {
        // Which way this goes cannot be predicted, so it is arithmetic and not a branch.
        let is_below = usize::from(left[at] + right[suited - 1] < limit);
        pairs += (is_below * suited) as u64;
        at += is_below;
        suited -= 1 - is_below;
    }
    pairs
}
