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
    /// Steps made in earlier blocks.
    earlier: u64,
    /// Steps made in this block.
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
    /// The steps from the counter's row to the first row of a block.
    pub fn steps_to_start(counter: &mut Counter<O>) -> usize {
        let (levels, rows) = block_shape(counter.order());
        counter.read_ruler();
        (rows - counter.place_in_block(levels).0) % rows
    }

    /// From the first row of a block, already given, goes to the first row of the span's last block.
    #[inline(always)]
    pub fn run<T, F: FnMut(&mut T, usize), R: Flow>(
        counter: &'a mut Counter<O>,
        items: &mut [T],
        mover: &mut Mover<F>,
        visit: &mut impl FnMut(&[T], Option<O::Move>) -> R,
    ) -> R {
        let (k, staircase) = (counter.order().k(), staircase(counter.order()));
        let (levels, rows) = block_shape(counter.order());
        let resting = counter.ruler.wheels_below(levels);
        let blocks = u64::try_from(counter.left).unwrap_or(u64::MAX) / rows as u64;
        counter.read_ruler();
        let mut down = counter.place_in_block(levels).1;
        let corner = if O::STAIRCASE.is_some_and(|stairs| stairs.at_end) {
            items.len().saturating_sub(4)
        } else {
            0
        };
        // If LLVM sees that these are neighbours, it fuses swaps into wide loads that stall.
        let at = black_box([corner, corner + 1, corner + 2, corner + 3]);
        let mut sprint = Self { counter, earlier: 0, within: 0 };

        for _ in 0..blocks {
            if let Some(stairs) = staircase {
                macro_rules! unroll {
                    ($($level:literal $digit:literal),*) => {$(
                        let tick = Tick::new(stairs.first_level + $level, $digit, false);
                        (stairs.step)(tick).for_each_swap(|a, b| items.swap(at[a], at[b]));
                        sprint.within += 1;
                        proceed!(visit(items, Some(sprint.counter.order().step(tick))));
                    )*};
                }
                unroll!(0 1, 1 1, 0 1, 1 2, 0 1, 2 1, 0 1, 1 1, 0 1, 1 2, 0 1, 2 2);
                unroll!(0 1, 1 1, 0 1, 1 2, 0 1, 2 3, 0 1, 1 1, 0 1, 1 2, 0 1);
            } else {
                for digit in 1..rows {
                    let step = sprint.counter.order().step(Tick::new(0, digit, down));
                    mover.apply(items, step.into(), k);
                    sprint.within = digit;
                    proceed!(visit(items, Some(step)));
                }
                down = !down;
            }
            let Some(tick) = sprint.counter.ruler.next_past(resting) else { break };
            (sprint.earlier, sprint.within) = (sprint.earlier + rows as u64, 0);
            let step = sprint.counter.order().step(tick);
            mover.apply(items, step.into(), k);
            proceed!(visit(items, Some(step)));
        }
        R::CONTINUE
    }
}

impl<O: Order> Drop for Sprint<'_, O> {
    // Inlined, so that the step counts live in registers or are constants.
    #[inline(always)]
    fn drop(&mut self) {
        catch_up(self.counter, self.earlier, self.within);
    }
}

#[inline(never)]
fn catch_up<O: Order>(counter: &mut Counter<O>, earlier: u64, within: usize) {
    counter.left -= u128::from(earlier) + within as u128;
    counter.read_ruler();
    let Counter { span, digits, ruler, .. } = counter;
    let (levels, _) = block_shape(&span.order);
    radix::split(&within.into(), &mut digits[..levels], |level| span.order.base(level));
    ruler.seek_unchecked(digits);
}
