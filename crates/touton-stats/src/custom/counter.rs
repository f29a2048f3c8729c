//! Counting the values of the caller's statistic, whose rounding error is not known.
//!
//! Two values tie if they differ by a small share of the median magnitude. That fails when the statistic
//! is 0 on paper for most rearrangements, as a difference of means or medians often is on tied data:
//!
//! ```text
//! sorted magnitudes    0   0   3e-17   3e-17   6e-17   0.03   0.03
//!                                      median        ↑ a gap of over a million
//! ```
//!
//! The magnitudes below such a gap are rounding noise, so the median is taken of those above it.

use crate::data::median;
use crate::tails::{Membership, Tails};

/// Statistics tie if they differ by at most this share of their median magnitude.
const RELATIVE_TOLERANCE: f64 = 1e-9;
/// That median is taken over at most this many rearrangements, so that memory stays bounded.
const MOST_KEPT: usize = 1 << 23;
/// Noise is at most this share of the largest value in the data, or of 1 if that is more.
const LARGEST_NOISE: f64 = 1e-12;
/// The least ratio between a real magnitude and the noise below it.
const GAP: f64 = 1e6;

/// Counts statistics against the observed one. The first are kept until the tolerance is known.
pub(super) struct StatisticCounter {
    observed: f64,
    largest_noise: f64,
    pending: Vec<f64>,
    tolerance: Option<f64>,
    tails: Tails,
}

impl StatisticCounter {
    pub fn new(observed: f64, data: &[f64]) -> Self {
        // A statistic may have the units of the data, or have none, as Welch's t does.
        let largest_noise = LARGEST_NOISE * data.iter().fold(1.0, |most, it| it.abs().max(most));
        Self {
            observed,
            largest_noise,
            pending: Vec::new(),
            tolerance: None,
            tails: Tails::default(),
        }
    }

    pub fn extend(&mut self, statistics: Vec<f64>) {
        self.pending.extend(statistics);
        if self.tolerance.is_some() || self.pending.len() >= MOST_KEPT {
            self.count_pending();
        }
    }

    fn count_pending(&mut self) {
        let tolerance =
            *self.tolerance.get_or_insert_with(|| tolerance(&self.pending, self.largest_noise));
        for statistic in self.pending.drain(..) {
            self.tails.tally(Membership {
                in_lower: statistic <= self.observed + tolerance,
                in_upper: statistic >= self.observed - tolerance,
            });
        }
    }

    pub fn finish(mut self) -> Tails {
        self.count_pending();
        self.tails
    }
}

fn tolerance(statistics: &[f64], largest_noise: f64) -> f64 {
    let magnitudes = || statistics.iter().map(|it| it.abs()).filter(|it| it.is_finite());
    let typical = median(magnitudes().collect());
    if typical > largest_noise {
        return RELATIVE_TOLERANCE * typical;
    }
    let mut upper_half: Vec<_> = magnitudes().filter(|&it| it >= typical).collect();
    upper_half.sort_unstable_by(f64::total_cmp);
    let is_gap = |pair: &[f64]| pair[0] <= largest_noise && pair[1] > GAP * pair[0];
    let Some(gap) = upper_half.windows(2).rposition(is_gap) else {
        return RELATIVE_TOLERANCE * typical;
    };
    let (noise, real) = (upper_half[gap], &upper_half[gap + 1..]);
    // Noise of both signs must tie.
    (RELATIVE_TOLERANCE * real[real.len() / 2]).max(2.0 * noise)
}
