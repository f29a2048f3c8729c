//! The statistic Q = Σ Sᵢ² / nᵢ, where group i has nᵢ values with sum Sᵢ. F, H and Friedman's
//! chi-square all rise with it, because the total and the sum of squares never change.

use num_bigint::BigInt;
use touton_number::Ratio;

use crate::tails::Tails;

/// Compares Q with its observed value. Floats decide the clear cases, and exact integers the rest.
pub(super) struct SumOfSquares {
    /// The sum that each group has on average, and one over its size. Floats are compared about that
    /// sum, which changes Q only by a constant.
    groups: Vec<[f64; 2]>,
    /// A centred Q below the first of these is surely not in the upper tail, and one above the
    /// second surely is.
    pub sure: [f64; 2],
    /// The observed Q.
    cutoff: Ratio,
    /// The size and the observed sum of each group.
    observed: Vec<(usize, i128)>,
    /// The sum of the errors of the values, in the best reading and in the blurred one.
    errors: [f64; 2],
    /// The error of a sum as a float.
    rounding: f64,
}

impl SumOfSquares {
    /// No value may be negative.
    pub fn new(sizes: &[usize], observed: &[i128], errors: [f64; 2]) -> Self {
        let total = observed.iter().sum::<i128>() as f64;
        let mean = total / sizes.iter().sum::<usize>() as f64;
        let groups =
            Vec::from_iter(sizes.iter().map(|&size| [mean * size as f64, 1.0 / size as f64]));
        let terms =
            observed.iter().zip(&groups).map(|(&sum, it)| (sum as f64 - it[0]).powi(2) * it[1]);
        let centred: f64 = terms.sum();

        // √Q is a norm of the deviations, so rounding each moves it by at most the norm of that.
        let rounding = (10 + sizes.len()) as f64 * f64::EPSILON * total;
        let margin = rounding * groups.iter().map(|it| it[1]).sum::<f64>().sqrt();
        let [least, most] = [-margin, margin].map(|it| (centred.sqrt() + it).max(0.0));
        // No mean is further than √Q from the grand mean.
        let least = (least * least - 2.0 * errors[1] * most).max(0.0).sqrt();
        let sure = [(least - margin).max(0.0).powi(2), most * most];

        let observed = Vec::from_iter(sizes.iter().copied().zip(observed.iter().copied()));
        Self { groups, sure, cutoff: exact(observed.iter().copied()), observed, errors, rounding }
    }

    /// How far a sum of a group is from its average.
    #[inline]
    pub fn deviation(&self, group: usize, sum: i128) -> f64 {
        to_float(sum) - self.groups[group][0]
    }

    /// What a group adds to the centred Q.
    #[inline]
    pub fn term(&self, group: usize, deviation: f64) -> f64 {
        deviation * deviation * self.groups[group][1]
    }

    /// Whether these sums give a Q that is at least the observed one, in each reading.
    pub fn is_extreme(&self, sums: &[i128]) -> [bool; 2] {
        let term = |(group, &sum)| self.term(group, self.deviation(group, sum));
        let centred: f64 = sums.iter().enumerate().map(term).sum();
        if centred > self.sure[1] || centred < self.sure[0] {
            return [centred > self.sure[1]; 2];
        }
        let sums = &self.snapped(sums);
        let sizes = self.observed.iter().map(|&(size, _)| size);
        let shortfall = &self.cutoff - &exact(sizes.zip(sums.iter().copied()));
        if !shortfall.is_positive() || self.errors[1] == 0.0 {
            return [!shortfall.is_positive(); 2];
        }
        let range = self.range_of_changed_means(sums);
        self.errors.map(|error| shortfall.to_f64() <= error * range)
    }

    /// A sum that ties with an observed one becomes that one, or an outlier would magnify the gap.
    /// Another group makes up the total.
    fn snapped(&self, sums: &[i128]) -> Vec<i128> {
        let (mut sums, mut surplus, mut other) = (sums.to_vec(), 0, 0);
        for (group, (&(size, _), sum)) in self.observed.iter().zip(&mut sums).enumerate() {
            let gaps = self.observed.iter().filter(|it| it.0 == size).map(|it| *sum - it.1);
            let gap = gaps.min_by_key(|gap| gap.abs()).unwrap_or(0);
            if gap.abs() as f64 <= self.errors[0].min(self.rounding) {
                (*sum, surplus) = (*sum - gap, surplus + gap);
            } else {
                other = group;
            }
        }
        sums[other] += surplus;
        sums
    }

    /// A value that changes its group adds to the error of Q in proportion to the distance between the
    /// two means. Groups that are as observed add nothing, so one that holds an outlier hides no other.
    fn range_of_changed_means(&self, sums: &[i128]) -> f64 {
        let mut changed = self.observed.clone();
        for (&(size, _), &sum) in self.observed.iter().zip(sums) {
            match changed.iter().position(|&it| it == (size, sum)) {
                Some(at) => _ = changed.swap_remove(at),
                None => changed.push((size, sum)),
            }
        }
        let origin = changed.first().map_or(0, |&(size, sum)| sum / size as i128);
        let means =
            changed.iter().map(|&(size, sum)| (sum - origin * size as i128) as f64 / size as f64);
        means.clone().fold(0.0, f64::max) - means.fold(0.0, f64::min)
    }

    pub fn tails_of(&self, sums: &[i128]) -> [Tails; 2] {
        self.is_extreme(sums).map(|in_upper| Tails::of_one(false, in_upper))
    }
}

/// Q, from the size and the sum of each group.
fn exact(groups: impl Iterator<Item = (usize, i128)>) -> Ratio {
    groups.map(|(size, sum)| Ratio::new(BigInt::from(sum) * sum, size)).sum()
}

/// Converting an `i64` is one instruction, and converting an `i128` is a call.
#[inline]
pub(super) fn to_float(sum: i128) -> f64 {
    #[cold]
    #[inline(never)]
    fn wide(sum: i128) -> f64 {
        sum as f64
    }
    i64::try_from(sum).map_or_else(|_| wide(sum), |narrow| narrow as f64)
}
