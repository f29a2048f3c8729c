//! The fast path of `permute`: whole blocks of the fastest levels, with no counter inside a block.
//!
//! In most orders a block is one sweep of the fastest digit, and is a plain loop. An order that has
//! `UnrolledLevels` has blocks of 24 rows that arrange four entries at one end of the row. The 23
//! moves inside such a block are the same every time, so they are written out, and each compiles to a
//! swap or two between known places. Only the move into each block asks the ruler.

use core::hint::black_box;

use touton_ruler::Tick;

use super::counter::Counter;
use super::flow::{Flow, proceed};
use super::mover::ItemMover;
use crate::radix;
use crate::rule::{Rule, UnrolledLevels};

/// A run of whole blocks. The fastest active digits of the ruler rest meanwhile. Dropping the block loop
/// brings the counter up to date, so that the walk is right after an early exit or a panic.
pub(super) struct BlockLoop<'a, O: Rule> {
    counter: &'a mut Counter<O>,
    /// The blocks entered, and the place of the current row in its block.
    blocks: u64,
    within: usize,
}

/// The order's unrolled levels, if they can be used at this size.
#[inline(always)]
fn unrolled_levels<O: Rule>(order: &O) -> Option<UnrolledLevels> {
    O::UNROLLED_LEVELS.filter(|_| order.size().k == 1 && order.size().n >= 4)
}

/// The levels that a block spans, and its rows.
#[inline(always)]
fn block_shape(order: &impl Rule) -> (usize, usize) {
    match unrolled_levels(order) {
        Some(unrolled_levels) => (unrolled_levels.first_level + 3, 24),
        None if order.levels() == 0 => (0, 1),
        None => (1, order.base(0)),
    }
}

/// The tick that leads to a row, from 1 to 23, of an unrolled block. Its bases are 2, 3 and 4, so
/// every sixth row ticks the slowest digit, and every other second row the middle one.
#[inline(always)]
fn tick_into(row: usize, fastest: UnrolledLevels) -> Tick {
    match (row % 6, row % 2) {
        (0, _) => Tick::new(fastest.first_level + 2, row / 6, false),
        (within, 0) => Tick::new(fastest.first_level + 1, within / 2, false),
        _ => Tick::new(fastest.first_level, 1, false),
    }
}

impl<'a, O: Rule> BlockLoop<'a, O> {
    /// The steps from the counter's row to the last row of its block.
    pub fn steps_to_start(counter: &mut Counter<O>) -> usize {
        let (levels, rows) = block_shape(counter.order());
        counter.read_ruler();
        rows - 1 - counter.place_in_block(levels).offset
    }

    /// From the last row of a block, already given, walks every whole block left in the span.
    #[inline(always)]
    pub fn run<T, F: FnMut(&mut T, usize), R: Flow>(
        counter: &'a mut Counter<O>,
        items: &mut [T],
        mover: &mut ItemMover<T, F>,
        visit: &mut impl FnMut(&[T], Option<O::Step>) -> R,
    ) -> R {
        let (k, unrolled) = (counter.order().size().k, unrolled_levels(counter.order()).is_some());
        let (levels, rows) = block_shape(counter.order());
        let resting = counter.ruler.active_digits_below(levels);
        let blocks = u64::try_from(counter.left).unwrap_or(u64::MAX) / rows as u64;
        counter.read_ruler();
        let mut down = counter.place_in_block(levels).odd;
        counter.digits[..levels].fill(0);
        counter.ruler.seek_unchecked(&counter.digits);
        let mut block_loop = Self { counter, blocks: 0, within: rows - 1 };

        if let (Some(fastest), true) = (O::UNROLLED_LEVELS, unrolled) {
            let corner = if fastest.at_end { items.len().saturating_sub(4) } else { 0 };
            // Known positions let LLVM keep the four items in registers, which is several times
            // faster. But if the callback may write to any memory, the items are loaded again, and
            // LLVM fuses known neighbours into wide loads that stall. Passing every other one through
            // exposed memory, across one call, hides them from it in just that case.
            let mut exposed = [0; 2];
            black_box(&mut exposed);
            for _ in 0..blocks {
                let Some(step) = block_loop.enter_block(resting) else { break };
                mover.apply(items, step.into(), 1);
                exposed = [corner + 1, corner + 3];
                proceed!(visit(items, Some(step)));
                let at = [corner, exposed[0], corner + 2, exposed[1]];
                macro_rules! unroll {
                    ($($row:literal)*) => {$(
                        let tick = tick_into($row, fastest);
                        if let Some(step) = O::step_of_four(tick) {
                            step.for_each_swap(#[inline(always)] |a, b| items.swap(at[a], at[b]));
                        }
                        block_loop.within += 1;
                        proceed!(visit(items, Some(block_loop.counter.order().step(tick))));
                    )*};
                }
                unroll!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23);
            }
            return R::CONTINUE;
        }
        for _ in 0..blocks {
            let Some(step) = block_loop.enter_block(resting) else { break };
            mover.apply(items, step.into(), k);
            proceed!(visit(items, Some(step)));
            down = !down;
            for digit in 1..rows {
                let step = block_loop.counter.order().step(Tick::new(0, digit, down));
                mover.apply(items, step.into(), k);
                block_loop.within = digit;
                proceed!(visit(items, Some(step)));
            }
        }
        R::CONTINUE
    }

    #[inline(always)]
    fn enter_block(&mut self, resting: usize) -> Option<O::Step> {
        let tick = self.counter.ruler.next_past(resting)?;
        self.blocks += 1;
        self.within = 0;
        Some(self.counter.order().step(tick))
    }
}

impl<O: Rule> Drop for BlockLoop<'_, O> {
    // Inlined, so that the step counts live in registers or are constants.
    #[inline(always)]
    fn drop(&mut self) {
        catch_up(self.counter, self.blocks, self.within);
    }
}

#[inline(never)]
fn catch_up<O: Rule>(counter: &mut Counter<O>, blocks: u64, within: usize) {
    let (levels, rows) = block_shape(counter.order());
    // The block loop began on the last row of a block, and ends `within` rows into another.
    counter.left -= u128::from(blocks) * rows as u128 + within as u128 + 1 - rows as u128;
    counter.read_ruler();
    let Counter { span, digits, ruler, .. } = counter;
    radix::split(&within.into(), &mut digits[..levels], |level| span.order.base(level));
    ruler.seek_unchecked(digits);
}
