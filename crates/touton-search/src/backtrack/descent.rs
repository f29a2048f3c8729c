//! The depth-first walk, for one thread or for one task of many.
//!
//! It keeps its own stack and does not recurse. So a row may have any length, and a task can reach
//! back to give away the untried entries of a short prefix.

use alloc::vec::Vec;
use core::mem::replace;
use core::ops::ControlFlow;

use super::supply::{Set, Supply};

/// A prefix that was accepted.
pub(super) struct Frame<S, T> {
    pub state: S,
    /// Its length, and so the position that is filled next.
    pub len: usize,
    /// The entries that have not yet been tried there.
    pub untried: T,
    choices: T,
}

/// The frames to come back to, from the shortest prefix. Each is `Some`.
pub(super) type FrameStack<S, T> = [Option<Frame<S, T>>];

/// Walks the rows of `width` entries that start with `row`, an accepted prefix with this state.
/// `pause` is called whenever a prefix is accepted, and may take untried entries from shorter ones.
#[inline]
pub(super) fn descend<S, P: Supply, B>(
    mut supply: P,
    width: usize,
    (mut row, state): (Vec<u8>, S),
    mut extend: impl FnMut(&S, &[u8]) -> Option<S>,
    mut visit: impl FnMut(&S, &[u8]) -> ControlFlow<B>,
    pause: impl Fn(&mut FrameStack<S, P::Set>, &[u8]) -> ControlFlow<B>,
) -> ControlFlow<B> {
    if row.len() == width {
        return visit(&state, &row);
    }
    let choices = (1..=row.len()).fold(supply.first(), |set, len| supply.after(set, &row[..len]));
    let mut top = Frame { state, len: row.len(), untried: choices, choices };
    let mut stack: Vec<_> = (row.len()..width).map(|_| None).collect();
    row.resize(width, 0);
    let (row, stack, mut height) = (&mut row[..], &mut stack[..], 0_usize);

    loop {
        let position = top.len;
        let prefix = &mut row[..position + 1];
        let accepted = loop {
            let Some(entry) = top.untried.pop() else { break None };
            prefix[position] = entry;
            if let Some(state) = extend(&top.state, prefix) {
                if prefix.len() < width {
                    break Some(state);
                }
                visit(&state, prefix)?;
            }
        };
        if let Some(state) = accepted {
            let choices = supply.after(top.choices, prefix);
            let longer = Frame { state, len: prefix.len(), untried: choices, choices };
            // A frame with nothing left to try is not worth coming back to. Most of the time goes
            // in mispredicted branches, so it is stored anyway, and the next one overwrites it.
            let is_kept = top.untried != P::Set::default();
            stack[height] = Some(replace(&mut top, longer));
            height += usize::from(is_kept);
            pause(&mut stack[..height], prefix)?;
        } else {
            height = height.wrapping_sub(1);
            let Some(shorter) = stack.get_mut(height).and_then(Option::take) else {
                return ControlFlow::Continue(());
            };

            top = shorter;
        }
    }
}
