//! The rank sums of treatments that are rearranged within blocks, for Friedman's test.
//!
//! The exact method adds one block at a time. Its state is the rank sums so far, sorted, because the
//! treatments are interchangeable. Two blocks with the ranks 0, 1, 2 give the states (0, 2, 4),
//! (0, 3, 3), (1, 1, 4), (1, 2, 3) and (2, 2, 2), in the ratio 1 : 1 : 1 : 2 : 1.

use touton_multiset::Multiset;
use touton_order::Rank;
use touton_order::support::product;

use super::NullDistribution;
use super::squares::SumOfSquares;
use super::states::{self, StateCounts, StatePacking};
use crate::context::Context;
use crate::design::rough_multinomial;
use crate::error::{Fault, Result};
use crate::integers::common_divisor;
use crate::sampling::{Rng, Sampling};
use crate::tails::{Tail, Tails};

/// The counts are scaled down by this whenever their total passes it.
const LARGEST_TOTAL: f64 = (1_u128 << 127) as f64;

pub(crate) struct BlockSums {
    /// The blocks end to end. The least score of each block is 0.
    scores: Vec<i128>,
    treatments: usize,
    statistic: SumOfSquares,
}

/// The distinct orders of one block's scores. Each stands for the same number of rearrangements.
struct BlockOrders {
    sorted: Vec<i128>,
    ties: Vec<usize>,
    orders: f64,
}

impl BlockSums {
    pub fn new(mut scores: Vec<i128>, treatments: usize) -> Self {
        for block in scores.chunks_mut(treatments) {
            let least = block.iter().min().copied().unwrap_or(0);
            block.iter_mut().for_each(|score| *score -= least);
        }
        let divisor = common_divisor(scores.iter().copied());
        scores.iter_mut().for_each(|score| *score /= divisor);
        let observed = treatment_sums(&scores, treatments);
        let statistic =
            SumOfSquares::new(&vec![1; treatments], &observed, [0.0; 2], scores.iter().sum());
        Self { scores, treatments, statistic }
    }

    /// The blocks that are not constant.
    fn blocks(&self) -> Vec<BlockOrders> {
        let block = |scores: &[i128]| {
            let mut sorted = scores.to_vec();
            sorted.sort_unstable();
            let ties: Vec<_> = sorted.chunk_by(|a, b| a == b).map(<[_]>::len).collect();
            BlockOrders { orders: rough_multinomial(&ties), sorted, ties }
        };
        let all = self.scores.chunks(self.treatments).map(block);
        let mut blocks: Vec<_> = all.filter(|block| block.ties.len() > 1).collect();
        // The first block costs nothing, so it should have the most orders. Blocks with odd scores
        // go late, as the sums before them are all even and have fewer states.
        blocks.sort_by(|a, b| b.orders.total_cmp(&a.orders));
        blocks
    }

    /// Checks that the exact method is within reach.
    fn plan(&self, blocks: &[BlockOrders], context: &Context) -> Result<StatePacking> {
        let k = self.treatments;
        let range = |block: &BlockOrders| block.sorted[k - 1];
        let packing = StatePacking::new(k, states::bits(blocks.iter().map(range).sum()));
        let packing = packing.ok_or(Fault::OutOfReach.error())?;

        // The rank sums lie in a permutohedron, whose volume is k^(k − 2) times a power of its edge.
        let orders: f64 = (1..=k).map(|factor| factor as f64).product();
        let density = (k as f64).powi(k as i32 - 2) / orders;
        let (mut states, mut width, mut step) = (1.0_f64, 0, 0);
        let layers = blocks.windows(2).map(|pair| {
            width += range(&pair[0]);
            step = common_divisor(pair[0].sorted.iter().copied().chain([step]));
            let edge = (width / step) as f64 / (k - 1) as f64 + 1.0;
            let layer = (states.min(density * edge.powi(k as i32 - 1)), pair[1].orders);
            states = layer.0 * layer.1;
            layer
        });
        context.admit(states::cost(layers))?;
        Ok(packing)
    }

    /// Calls `visit` with the sums and the count of each state, plus each order of a block.
    fn extend(
        &self,
        layer: &StateCounts,
        block: &BlockOrders,
        packing: StatePacking,
        context: &Context,
        mut visit: impl FnMut(&mut [i128], f64) -> Result<()>,
    ) -> Result<()> {
        let (mut scores, mut sums) = (block.sorted.clone(), vec![0; self.treatments]);
        let listing = Multiset::new(&block.ties).map_err(|_| Fault::OutOfReach.error())?;
        let mut orders = listing.permute(&mut scores).map_err(|_| Fault::OutOfReach.error())?;
        while let Some((order, _)) = orders.next_row() {
            for (key, ways) in layer.iter() {
                context.check()?;
                for (index, (sum, score)) in sums.iter_mut().zip(order).enumerate() {
                    *sum = i128::from(packing.field(key, index)) + score;
                }
                visit(&mut sums, ways)?;
            }
        }
        Ok(())
    }
}

fn treatment_sums(scores: &[i128], treatments: usize) -> Vec<i128> {
    let mut sums = vec![0; treatments];
    for block in scores.chunks(treatments) {
        sums.iter_mut().zip(block).for_each(|(sum, score)| *sum += score);
    }
    sums
}

impl NullDistribution for BlockSums {
    fn tail(&self) -> Tail {
        Tail::Upper
    }

    fn size(&self) -> Result<Rank> {
        Ok(product(0..self.scores.len(), |index| index % self.treatments + 1))
    }

    fn count(&self, context: &Context) -> Result<[Tails; 2]> {
        let blocks = self.blocks();
        let [first, middle @ .., last] = &blocks[..] else { return Ok([Tails::ALL_TIED; 2]) };
        let packing = self.plan(&blocks, context)?;
        // Every order of the first block gives the same state.
        let (mut layer, mut total) = (StateCounts::of(packing.pack(&first.sorted)), 1.0);
        for block in middle {
            let scale = if total > LARGEST_TOTAL { 1.0 / LARGEST_TOTAL } else { 1.0 };
            let mut next = StateCounts::after(&layer)?;
            self.extend(&layer, block, packing, context, |sums, ways| {
                sums.sort_unstable();
                next.add(packing.pack(sums), ways * scale)
            })?;
            (layer, total) = (next, total * scale * block.orders);
            context.advance(1.0 / blocks.len() as f64)?;
        }
        let mut tails = Tails::default();
        self.extend(&layer, last, packing, context, |sums, ways| {
            tails.upper += if self.statistic.is_extreme(sums)[0] { ways } else { 0.0 };
            tails.total += ways;
            Ok(())
        })?;
        Ok([tails; 2])
    }

    fn sample(&self, sampling: Sampling, context: &Context) -> Result<[Tails; 2]> {
        sampling.count(&self.scores, self.scores.len(), context, |rng: &mut Rng, scores| {
            for block in scores.chunks_mut(self.treatments) {
                rng.shuffle(block, self.treatments - 1);
            }
            Ok(self.statistic.tails_of(&treatment_sums(scores, self.treatments)))
        })
    }
}
