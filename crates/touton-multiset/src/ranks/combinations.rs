//! Ranks of combinations, by the combinatorial number system.
//!
//! It is easier to count the rows after a row than those before it. Those that first differ from it
//! at some position hold larger values from there on. With m values above that position's entry and
//! k positions left, they number C(m, k). For `1 3 4`, of the 20 ways to choose 3 of 6:
//!
//! ```text
//! entry   values above   positions left   rows after
//! 1       5              3                C(5, 3) = 10
//! 3       3              2                C(3, 2) = 3
//! 4       2              1                C(2, 1) = 2      rank 20 - 1 - 15 = 4
//! ```
//!
//! Each of those numbers follows from the one before in a small step for each value between them.
//! Where the values are far apart, it is quicker to work the number out afresh.

use super::Count;

/// The rank of a choice from n values, among `count` of them.
pub(crate) fn rank<C: Count>(n: usize, count: C, row: &[u16]) -> C {
    let mut rank = count.clone() - C::from(1);
    let mut choice = RunningBinomial { from: n, wanted: row.len(), ways: count };
    for &value in row {
        let above = n - 1 - usize::from(value);
        if above < choice.wanted {
            // The rest of the row is the largest values, so no more rows come after it.
            break;
        }
        choice.narrow_to(above);
        rank -= &choice.ways;
        choice.take_one();
    }
    rank
}

/// Writes the choice from n values that has this rank, which must be below `count`.
pub(crate) fn unrank<C: Count>(n: usize, count: C, rank: &C, row: &mut [u16]) {
    let mut rows_after = count.clone() - C::from(1) - rank.clone();
    let mut choice = RunningBinomial { from: n, wanted: row.len(), ways: count };
    for (left, slot) in (1..=row.len()).rev().zip(row) {
        if rows_after == C::default() {
            *slot = (n - left) as u16;
            continue;
        }
        choice.narrow_until(&rows_after);
        *slot = (n - 1 - choice.from) as u16;
        rows_after -= &choice.ways;
        choice.take_one();
    }
}

/// The ways to choose `wanted` of the `from` largest values. There is always at least one.
struct RunningBinomial<C> {
    from: usize,
    wanted: usize,
    ways: C,
}

impl<C: Count> RunningBinomial<C> {
    /// Leaves the least of the values out.
    fn leave_one(&mut self) {
        self.ways = self.ways.scaled(self.from - self.wanted, self.from);
        self.from -= 1;
    }

    /// Takes the least of the values.
    fn take_one(&mut self) {
        self.ways = self.ways.scaled(self.wanted, self.from);
        self.from -= 1;
        self.wanted -= 1;
    }

    /// Leaves values out until this many remain.
    fn narrow_to(&mut self, from: usize) {
        // A binomial from scratch takes a step for each value that is wanted.
        if self.from - from > self.wanted {
            self.from = from;
            self.ways = C::binomial(from, self.wanted);
        }
        while self.from > from {
            self.leave_one();
        }
    }

    /// Leaves values out until there are at most this many ways, which is at least 1.
    fn narrow_until(&mut self, most_ways: &C) {
        // The next entry is about from/wanted steps on, and halving needs up to 16 binomials.
        if self.from / self.wanted > 16 * self.wanted {
            let (mut few_enough, mut too_many) = (self.wanted, self.from + 1);
            while too_many - few_enough > 1 {
                let middle = few_enough.midpoint(too_many);
                if C::binomial(middle, self.wanted) <= *most_ways {
                    few_enough = middle;
                } else {
                    too_many = middle;
                }
            }
            self.narrow_to(few_enough);
        }
        while self.ways > *most_ways {
            self.leave_one();
        }
    }
}
