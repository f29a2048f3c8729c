//! Which values of an integer statistic T tie with the observed one, when the data has errors.
//!
//! Every count is made for the best reading and for the blurred one. That seldom takes two counts,
//! because a method gives two tails at once and only one is needed. For the upper tail, it counts
//! T ≥ t, and also T < t − b, where b bounds what the blur can add. If next to nothing lies between
//! those, the readings agree.

use num_traits::ToPrimitive;
use touton_number::{Ratio, disagree};

use crate::data::Errors;
use crate::error::Result;
use crate::tails::{Cutoffs, Tail, Tails};

pub(super) struct Ties {
    tail: Tail,
    observed: i128,
    /// Where the tails start if there are no errors.
    pub cutoffs: Cutoffs,
    /// 1 if the observed value is above the mean, and otherwise −1.
    side: i128,
    /// A bound on the error of T less the observed value.
    slack: Errors,
}

/// A request to move each value by its error, so as to favour one tail: 1 for the upper, −1 for the
/// lower or 0 for neither. With it comes the reading whose errors those are.
type Move = (i128, usize);

impl Ties {
    /// `mean` gives the mean of T under the null hypothesis.
    pub fn new(tail: Tail, observed: i128, slack: Errors, mean: impl FnOnce() -> Ratio) -> Self {
        let (mut cutoffs, mut side) = (Cutoffs { lower: observed, upper: observed }, 1);
        if tail == Tail::Distance || tail == Tail::Doubled && slack[1] > 0 {
            // The far tail starts at the mirror image of the observed value, 2·mean − observed.
            let twice = &mean() * &Ratio::whole(2);
            let mirror = twice.floor().to_i128().expect("a mean is in range") - observed;
            side = if mirror < observed { 1 } else { -1 };
            match (tail, side) {
                (Tail::Distance, 1) => cutoffs.lower = mirror,
                (Tail::Distance, _) => cutoffs.upper = mirror + i128::from(!twice.is_whole()),
                _ => {}
            }
        }
        Self { tail, observed, cutoffs, side, slack }
    }

    fn is_far(&self, side: i128) -> bool {
        self.tail == Tail::Distance && side != self.side
    }

    /// Where a tail starts, given the error of T. The mirror image has the errors of the mean too.
    fn start(&self, side: i128, reading: usize, error: i128) -> i128 {
        let error = if self.is_far(side) { 2 * self.slack[reading] } else { error };
        if side > 0 { self.cutoffs.upper - error } else { self.cutoffs.lower + error }
    }

    /// The tails that one rearrangement is in. `errors` gives its own, and is called only if it is close.
    #[inline]
    pub fn tails_of(&self, statistic: i128, errors: impl FnOnce() -> Errors) -> [Tails; 2] {
        if self.slack[1] == 0 {
            return [self.cutoffs.tails_of(statistic); 2];
        }
        let errors =
            if (statistic - self.observed).abs() <= self.slack[1] { errors() } else { [0; 2] };
        [0, 1].map(|reading| {
            let [lower, upper] = [-1, 1].map(|side| self.start(side, reading, errors[reading]));
            Cutoffs { lower, upper }.tails_of(statistic)
        })
    }

    /// Counts the tails in both readings, given a way to count them at any cutoffs. Unless `count`
    /// can move values, every rearrangement is given the whole slack.
    pub fn count(
        &self,
        can_move: bool,
        count: impl Fn(Move, Cutoffs) -> Result<Tails>,
    ) -> Result<[Tails; 2]> {
        if self.slack[1] == 0 {
            return Ok([count((0, 0), self.cutoffs)?; 2]);
        }
        // The tail, a bound on it with the blur added to the error, and the total.
        let count_side = |side: i128, reading: usize| {
            let moves = can_move && !self.is_far(side);
            let start = self.start(side, reading, if moves { 0 } else { self.slack[reading] });
            let beyond = self.start(side, 1, self.slack[1]) - side;
            let [lower, upper] = if side > 0 { [beyond, start] } else { [start, beyond] };
            let moved = (side * i128::from(moves), reading);
            let Tails { lower, upper, total } = count(moved, Cutoffs { lower, upper })?;
            let [tail, rest] = if side > 0 { [upper, lower] } else { [lower, upper] };
            // A difference of counts above 2⁵³ can hide a small tail.
            let hidden = if total > 9e15 { 1e-12 * total } else { 0.0 };
            Result::<_>::Ok((tail, total - rest + hidden, total))
        };
        let mut tails = [Tails::default(); 2];
        let first = match self.tail {
            Tail::Lower => -1,
            Tail::Upper => 1,
            Tail::Doubled | Tail::Distance => self.side,
        };
        for side in [first, -first] {
            let (best, mut blurred, total) = count_side(side, 0)?;
            if self.slack[0] == self.slack[1] || !disagree(best, blurred) {
                blurred = best;
            } else if can_move || total > 9e15 {
                let (tail, _, its_total) = count_side(side, 1)?;
                blurred = tail * (total / its_total);
            }
            if side == first {
                tails = [Tails::ALL_TIED.times(total); 2];
            }
            for (tails, count) in tails.iter_mut().zip([best, blurred]) {
                let tail = if side > 0 { &mut tails.upper } else { &mut tails.lower };
                *tail = count * (tails.total / total);
            }
            // The two tails overlap, so one that holds at most half is the smaller.
            let may_be_larger = self.tail == Tail::Doubled && 2.0 * best > total + 1.0;
            if self.tail != Tail::Distance && !may_be_larger {
                break;
            }
        }
        Ok(tails)
    }
}
