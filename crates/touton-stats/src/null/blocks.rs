//! The rank sums of treatments that are rearranged within blocks, for Friedman's test.
//!
//! The exact method adds one block at a time. Its state is the rank sums so far, sorted, because the
//! treatments are interchangeable. Two blocks with the ranks 0, 1, 2 give the states (0, 2, 4),
//! (0, 3, 3), (1, 1, 4), (1, 2, 3) and (2, 2, 2), in the ratio 1 : 1 : 1 : 2 : 1.

use touton_multiset::Multiset;
use touton_number::common_divisor;
use touton_order::limits::Limits;

use super::squares::SumOfSquares;
use super::states::{self, Layer};
use crate::design::rough_multinomial;
use crate::error::{Result, out_of_reach};
use crate::run::{Run, report};
use crate::tails::Tails;

/// The counts are scaled down by this whenever their total passes it.
const LARGEST_TOTAL: f64 = (1_u128 << 127) as f64;

/// One block's scores. Each of their distinct orders stands for the same number of rearrangements.
struct Block {
    sorted: Vec<u64>,
    ties: Vec<usize>,
    orders: f64,
}

/// `scores` holds blocks of k, end to end.
pub(crate) fn block_sums(mut scores: Vec<i128>, k: usize, run: &Run) -> Result<[Tails; 2]> {
    for block in scores.chunks_mut(k) {
        let least = block.iter().min().copied().unwrap_or(0);
        block.iter_mut().for_each(|score| *score -= least);
    }
    let divisor = common_divisor(scores.iter().copied());
    scores.iter_mut().for_each(|score| *score /= divisor);
    let sums_of =
        |scores: &[i128]| Vec::from_iter((0..k).map(|at| scores[at..].iter().step_by(k).sum()));
    let statistic = SumOfSquares::new(&vec![1; k], &sums_of(&scores), [0.0; 2]);
    if run.samples.is_some() {
        return run.sample(&scores, scores.len(), |rng, scores| {
            scores.chunks_mut(k).for_each(|block| rng.shuffle(block, k - 1));
            Ok(statistic.tails_of(&sums_of(scores)))
        });
    }

    let block = |scores: &[i128]| {
        let mut sorted = Vec::from_iter(scores.iter().map(|&score| score as u64));
        sorted.sort_unstable();
        let ties = Vec::from_iter(sorted.chunk_by(u64::eq).map(<[_]>::len));
        Block { orders: rough_multinomial(&ties), sorted, ties }
    };
    let mut blocks = Vec::from_iter(scores.chunks(k).map(block).filter(|it| it.ties.len() > 1));
    // The first block costs nothing, so it should have the most orders. Blocks with odd scores go
    // late, as the sums before them are all even and have fewer states.
    blocks.sort_by(|a, b| b.orders.total_cmp(&a.orders));
    let [first, middle @ .., last] = &blocks[..] else { return Ok([Tails::ALL_TIED; 2]) };
    let largest_sum: u64 = blocks.iter().map(|block| block.sorted[k - 1]).sum();
    let Some(mut layer) = Layer::new(k, states::bits(largest_sum.into())) else {
        return out_of_reach();
    };
    let workers = run.admit(states::cost(layer_sizes(&blocks, k)))?;

    // Every order of the first block gives the same state.
    layer.add(first.sorted.iter().copied(), 1.0)?;
    let (mut total, mut tails, mut wide) = (1.0, Tails::default(), vec![0; k]);
    for (done, block) in middle.iter().enumerate() {
        let (mut next, scale) =
            (layer.next()?, if total > LARGEST_TOTAL { 1.0 / LARGEST_TOTAL } else { 1.0 });
        extend(&layer, block, workers, |sums, ways| {
            sums.sort_unstable();
            next.add(sums.iter().copied(), ways * scale)
        })?;
        (layer, total) = (next, total * scale * block.orders);
        report(workers, done + 1, blocks.len())?;
    }
    extend(&layer, last, workers, |sums, ways| {
        wide.iter_mut().zip(sums).for_each(|(wide, sum)| *wide = (*sum).into());
        tails.upper += if statistic.is_extreme(&wide)[0] { ways } else { 0.0 };
        tails.total += ways;
        Ok(())
    })?;
    Ok([tails; 2])
}

/// About how many states each layer has, and the transitions from each. The rank sums lie in a
/// permutohedron, whose volume is k^(k − 2) times a power of its edge.
fn layer_sizes(blocks: &[Block], k: usize) -> impl Iterator<Item = (f64, f64)> {
    let density = (k as f64).powi(k as i32 - 2) / (1..=k).map(|it| it as f64).product::<f64>();
    let (mut states, mut width, mut step) = (1.0_f64, 0, 0);
    blocks.windows(2).map(move |pair| {
        width += i128::from(pair[0].sorted[k - 1]);
        step = common_divisor(pair[0].sorted.iter().map(|&it| it.into()).chain([step]));
        let edge = (width / step) as f64 / (k - 1) as f64 + 1.0;
        let layer = (states.min(density * edge.powi(k as i32 - 1)), pair[1].orders);
        states = layer.0 * layer.1;
        layer
    })
}

/// Calls `visit` with the sums and the count of each state, plus each order of a block.
fn extend(
    layer: &Layer,
    block: &Block,
    limits: &Limits,
    mut visit: impl FnMut(&mut [u64], f64) -> Result<()>,
) -> Result<()> {
    let (listing, mut scores) =
        (Multiset::new(&block.ties).or_else(|_| out_of_reach())?, block.sorted.clone());
    let mut orders = listing.permute(&mut scores).or_else(|_| out_of_reach())?;
    while let Some((order, _)) = orders.next_row() {
        layer.for_each(limits, |sums, ways| {
            sums.iter_mut().zip(order).for_each(|(sum, score)| *sum += score);
            visit(sums, ways)
        })?;
    }
    Ok(())
}
