//! The fast path of `permute`: whole blocks of the fastest levels, with no counter inside a block.

use core::hint::black_box;

use touton_ruler::Tick;

use super::counter::Counter;
use super::flow::{Flow, proceed};
use super::mover::Mover;
use crate::rule::Staircase;
use crate::{Order, radix};

/// A run of whole blocks. The fastest wheels of the ruler rest meanwhile. Dropping the sprint
/// brings the counter up to date, so that the walk is right after an early exit or a panic.
pub(super) struct Sprint<'a, O: Order> {
    counter: &'a mut Counter<O>,
    /// The blocks entered, and the place of the current row in its block.
    blocks: u64,
    within: usize,
}

/// The order's staircase, if it can be used at this size.
#[inline(always)]
fn staircase<O: Order>(order: &O) -> Option<Staircase> {
    O::STAIRCASE.filter(|_| order.k() == 1 && order.n() >= 4)
}

/// The levels in a block, and its rows.
#[inline(always)]
fn block_shape(order: &impl Order) -> (usize, usize) {
    match staircase(order) {
        Some(staircase) => (staircase.first_level + 3, 24),
        None if order.levels() == 0 => (0, 1),
        None => (1, order.base(0)),
    }
}

impl<'a, O: Order> Sprint<'a, O> {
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
        mover: &mut Mover<F>,
        visit: &mut impl FnMut(&[T], Option<O::Move>) -> R,
    ) -> R {
        let (k, unrolled) = (counter.order().k(), staircase(counter.order()).is_some());
        let (levels, rows) = block_shape(counter.order());
        let resting = counter.ruler.wheels_below(levels);
        let blocks = u64::try_from(counter.left).unwrap_or(u64::MAX) / rows as u64;
        counter.read_ruler();
        let mut down = counter.place_in_block(levels).odd;
        counter.digits[..levels].fill(0);
        counter.ruler.seek_unchecked(&counter.digits);
        let mut sprint = Self { counter, blocks: 0, within: rows - 1 };

        if let (Some(stairs), true) = (O::STAIRCASE, unrolled) {
            let corner = if stairs.at_end { items.len().saturating_sub(4) } else { 0 };
            // Known positions let LLVM keep the four items in registers, which is several times
            // faster. But if the callback may write to any memory, the items are loaded again, and
            // LLVM fuses known neighbours into wide loads that stall. Passing every other one through
            // exposed memory, across one call, hides them from it in just that case.
            let mut exposed = [0; 2];
            black_box(&mut exposed);
            for _ in 0..blocks {
                let Some(step) = sprint.enter_block(resting) else { break };
                mover.apply(items, step.into(), 1);
                exposed = [corner + 1, corner + 3];
                proceed!(visit(items, Some(step)));
                let at = [corner, exposed[0], corner + 2, exposed[1]];
                macro_rules! unroll {
                    ($($level:literal $digit:literal),*) => {$(
                        let tick = Tick::new(stairs.first_level + $level, $digit, false);
                        if let Some(step) = O::step_of_four(tick) {
                            step.for_each_swap(#[inline(always)] |a, b| items.swap(at[a], at[b]));
                        }
                        sprint.within += 1;
                        proceed!(visit(items, Some(sprint.counter.order().step(tick))));
                    )*};
                }
                unroll!(0 1, 1 1, 0 1, 1 2, 0 1, 2 1, 0 1, 1 1, 0 1, 1 2, 0 1, 2 2);
                unroll!(0 1, 1 1, 0 1, 1 2, 0 1, 2 3, 0 1, 1 1, 0 1, 1 2, 0 1);
            }
            return R::CONTINUE;
        }
        for _ in 0..blocks {
            let Some(step) = sprint.enter_block(resting) else { break };
            mover.apply(items, step.into(), k);
            proceed!(visit(items, Some(step)));
            down = !down;
            for digit in 1..rows {
                let step = sprint.counter.order().step(Tick::new(0, digit, down));
                mover.apply(items, step.into(), k);
                sprint.within = digit;
                proceed!(visit(items, Some(step)));
            }
        }
        R::CONTINUE
    }

    #[inline(always)]
    fn enter_block(&mut self, resting: usize) -> Option<O::Move> {
        let tick = self.counter.ruler.next_past(resting)?;
        (self.blocks, self.within) = (self.blocks + 1, 0);
        Some(self.counter.order().step(tick))
    }
}

impl<O: Order> Drop for Sprint<'_, O> {
    // Inlined, so that the step counts live in registers or are constants.
    #[inline(always)]
    fn drop(&mut self) {
        catch_up(self.counter, self.blocks, self.within);
    }
}

#[inline(never)]
fn catch_up<O: Order>(counter: &mut Counter<O>, blocks: u64, within: usize) {
    let (levels, rows) = block_shape(counter.order());
    counter.left -= u128::from(blocks) * rows as u128 + within as u128 + 1 - rows as u128;
    counter.read_ruler();
    let Counter { span, digits, ruler, .. } = counter;
    radix::split(&within.into(), &mut digits[..levels], |level| span.order.base(level));
    ruler.seek_unchecked(digits);
}
