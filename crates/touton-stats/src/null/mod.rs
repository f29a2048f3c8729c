//! The null distributions. Each finds a plain integer statistic that orders the rearrangements as
//! the reported statistic does. Then it samples its tails, or counts them by the cheapest method, or
//! refuses at once. It gives the tails in the best reading of the data, and in the blurred one.
//!
//! | Statistic | Design | Exact methods |
//! |---|---|---|
//! | [`SubsetSum`] | Two groups, strata, signs | [`halves`], as a [`band`] or by [`meet`] |
//! | [`group_sums`] | Several groups | The network algorithm, or branch and bound |
//! | [`block_sums`] | Treatments within blocks | Dynamic programming over the rank sums |
//! | [`Products`] | Pairings; rows and columns together | The searches of `touton-search` |
//! | [`Concordance`] | Pairings; ordered groups | Inversions, [`contingency`] |

pub(crate) mod band;
mod blocks;
mod concordance;
mod contingency;
pub(crate) mod halves;
mod meet;
mod network;
mod products;
mod squares;
mod states;
mod subset_sum;
mod ties;

pub(crate) use blocks::block_sums;
pub(crate) use concordance::Concordance;
pub(crate) use network::group_sums;
pub(crate) use products::Products;
pub(crate) use subset_sum::SubsetSum;
