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

/// A statistic under the rearrangements of a design, all of which are equally likely. Its tails are
/// counted in the best reading of the data, and in the blurred one.
pub(crate) trait NullDistribution: Sync {
    /// The tails that make the p-value.
    fn tail(&self) -> Tail;

    /// The number of rearrangements.
    fn size(&self) -> Result<Rank>;

    /// Counts every rearrangement by the cheapest method, or refuses at once.
    fn count(&self, context: &Context) -> Result<[Tails; 2]>;

    fn sample(&self, sampling: Sampling, context: &Context) -> Result<[Tails; 2]>;
}
