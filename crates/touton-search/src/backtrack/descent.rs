//! The depth-first walk, for one thread or for one task of many.
//!
//! It keeps its own stack and does not recurse. So a row may have any length, and a task can reach
//! back to give away the untried entries of a short prefix.

use alloc::vec::Vec;
use core::mem::replace;
use core::ops::ControlFlow;

use super::supply::{Set, Supply};

/// A prefix that was accepted.
pub(super) struct Frame<S, P: Supply> {
    pub state: S,
    /// Its length, and so the position that is filled next.
    pub len: usize,
    /// The entries that have not yet been tried there.
    pub untried: P::Set,
    mark: P::Mark,
}

impl<S, P: Supply> Frame<S, P> {
    #[inline(always)]
    fn new(state: S, prefix: &[u8], supply: &mut P) -> Self {
        Self { state, len: prefix.len(), untried: supply.choices(prefix), mark: supply.mark() }
    }

    #[inline(always)]
    pub fn has_untried(&self) -> bool {
        self.untried != P::Set::default()
    }
}

/// The frames to come back to, from the shortest prefix. Each is `Some`.
pub(super) type FrameStack<S, P> = [Option<Frame<S, P>>];

/// The caller's side of a walk.
pub(super) trait Guide<S> {
    type Stop;

    fn extend(&mut self, state: &S, prefix: &[u8]) -> Option<S>;
    fn visit(&mut self, state: &S, row: &[u8]) -> ControlFlow<Self::Stop>;

    /// Called whenever a prefix is accepted. It may take untried entries from the shorter ones.
    #[inline(always)]
    fn pause<P: Supply>(
        &mut self,
        _: &mut FrameStack<S, P>,
        _prefix: &[u8],
    ) -> ControlFlow<Self::Stop> {
        ControlFlow::Continue(())
    }
}

/// Walks the rows of `width` entries that start with `row`, an accepted prefix with this state.
#[inline]
pub(super) fn descend<S, P: Supply, G: Guide<S>>(
    mut supply: P,
    width: usize,
    mut row: Vec<u8>,
    state: S,
    guide: &mut G,
) -> ControlFlow<G::Stop> {
    if row.len() == width {
        return guide.visit(&state, &row);
    }
    row.iter().for_each(|&entry| supply.take(entry));
    let mut top = Frame::new(state, &row, &mut supply);
    let mut stack: Vec<_> = (row.len()..width).map(|_| None).collect();
    row.resize(width, 0);
    let (row, stack, mut height) = (&mut row[..], &mut stack[..], 0_usize);

    loop {
        let position = top.len;
        let prefix = &mut row[..position + 1];
        let accepted = loop {
            let Some(entry) = top.untried.pop() else { break None };
            prefix[position] = entry;
            if let Some(state) = guide.extend(&top.state, prefix) {
                if prefix.len() < width {
                    break Some((entry, state));
                }
                guide.visit(&state, prefix)?;
            }
        };
        if let Some((entry, state)) = accepted {
            supply.take(entry);
            // A frame with nothing left to try is not worth coming back to. Most of the time goes
            // in mispredicted branches, so it is stored anyway, and the next one overwrites it.
            let is_kept = top.has_untried();
            stack[height] = Some(replace(&mut top, Frame::new(state, prefix, &mut supply)));
            height += usize::from(is_kept);
            guide.pause(&mut stack[..height], prefix)?;
        } else {
            height = height.wrapping_sub(1);
            let Some(shorter) = stack.get_mut(height).and_then(Option::take) else {
                return ControlFlow::Continue(());
            };
            supply.rewind(shorter.mark, &row[shorter.len..position]);
            top = shorter;
        }
    }
}
