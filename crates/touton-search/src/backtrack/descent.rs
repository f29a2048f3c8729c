//! The depth-first walk, for one thread or for one task of many.
//!
//! It keeps its own stack and does not recurse. So a row may have any length, and a task can reach
//! back to give away the untried entries of a short prefix.

use alloc::vec::Vec;
use core::mem::replace;
use core::ops::ControlFlow;

use super::supply::{Set, Supply};

/// A prefix that was accepted: its state, and the entries that have not yet been tried after it.
pub(super) struct Frame<S, T> {
    pub state: S,
    pub untried: T,
}

/// The caller's side of a walk.
pub(super) trait Guide<S> {
    type Stop;

    fn extend(&mut self, state: &S, prefix: &[u8]) -> Option<S>;
    fn visit(&mut self, state: &S, row: &[u8]) -> ControlFlow<Self::Stop>;

    /// Called whenever a prefix is accepted, with the frames of the shorter ones. The last of
    /// `frames` is the prefix without its last entry. It may take untried entries from them.
    #[inline(always)]
    fn pause<T: Set>(&mut self, _: &mut [Frame<S, T>], _prefix: &[u8]) -> ControlFlow<Self::Stop> {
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
    // The position that is being filled.
    let mut position = row.len();
    if position == width {
        return guide.visit(&state, &row);
    }
    row.iter().for_each(|&entry| supply.take(entry));
    let mut top = Frame { state, untried: supply.choices(&row) };
    let mut frames = Vec::with_capacity(width - position);
    row.resize(width, 0);
    let row = &mut row[..];

    loop {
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
            frames.push(replace(&mut top, Frame { state, untried: supply.choices(prefix) }));
            guide.pause(&mut frames, prefix)?;
            position += 1;
        } else {
            let Some(parent) = frames.pop() else { return ControlFlow::Continue(()) };
            top = parent;
            position -= 1;
            supply.put_back(row[position]);
        }
    }
}
