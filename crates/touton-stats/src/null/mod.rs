//! The null distributions. Each finds a plain integer statistic that orders the rearrangements as
//! the reported statistic does, and then counts or samples its tails.
//!
//! | Statistic | Design | Exact methods |
//! |---|---|---|
//! | [`SubsetSum`] | Two groups, strata, signs | [`shift`], [`meet`] |
//! | [`GroupSums`] | Several groups | The network algorithm, or branch and bound |
//! | [`BlockSums`] | Treatments within blocks | Dynamic programming over the rank sums |
//! | [`Products`] | Pairings; rows and columns together | The searches of `touton-search` |
//! | [`Concordance`] | Pairings; ordered groups | [`inversions`], [`contingency`] |

pub(crate) mod band;
mod blocks;
mod concordance;
mod contingency;
mod groups;
mod inversions;
mod meet;
mod network;
mod products;
mod searches;
pub(crate) mod shift;
mod squares;
mod states;
mod subset_sum;

pub(crate) use blocks::BlockSums;
pub(crate) use concordance::Concordance;
pub(crate) use groups::GroupSums;
pub(crate) use products::Products;
pub(crate) use subset_sum::{Reduced, SubsetChoice, SubsetSum};
use touton_order::Rank;

use crate::context::Context;
use crate::error::Result;
use crate::sampling::Sampling;
use crate::tails::{Tail, Tails};

/// A statistic under the rearrangements of a design, all of which are equally likely.
pub(crate) trait NullDistribution: Sync {
    /// The tails that make the p-value.
    fn tail(&self) -> Tail;

    /// The number of rearrangements.
    fn size(&self) -> Result<Rank>;

    /// Counts every rearrangement by the cheapest method, or refuses at once.
    fn count(&self, context: &Context) -> Result<Tails>;

    fn sample(&self, sampling: Sampling, context: &Context) -> Result<Tails>;
}

/// The greatest common divisor of some integers, or 1 if they are all 0.
pub(crate) fn common_divisor(values: impl IntoIterator<Item = i128>) -> i128 {
    let mut divisor = 0;
    for value in values {
        // Arithmetic on 128 bits is several times slower, which shows in tests of a few values.
        divisor = match (u64::try_from(divisor), u64::try_from(value.unsigned_abs())) {
            (Ok(divisor), Ok(value)) => num_integer::gcd(divisor, value).into(),
            _ => num_integer::gcd(divisor, value),
        };
        if divisor == 1 {
            break;
        }
    }
    divisor.max(1)
}

/// The sums of the first 0, 1, 2, … values.
fn prefix_sums(values: &[i128]) -> Vec<i128> {
    let running = values.iter().scan(0, |sum, value| {
        *sum += value;
        Some(*sum)
    });
    std::iter::once(0).chain(running).collect()
}
