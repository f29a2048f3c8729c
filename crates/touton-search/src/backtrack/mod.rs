//! Depth-first search, for jobs that need few of the rows. It serves one thread, or one task of many.
//!
//! It keeps its own stack and does not recurse. So a row may have any length, and a task can reach
//! back to give away the untried entries of a short prefix.

pub(crate) mod blocks;
mod choices;
#[cfg(feature = "rayon")]
mod parallel;

use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;
use core::mem::replace;

use touton_order::Flow;
use touton_order::listing::Listing;
use touton_order::rules::{Description, Rules};

use self::choices::{Choices, Masks, NewWalker};
use crate::error::{Fault, Result};
use crate::rows::check_values;

/// Builds the rows of a listing an entry at a time, in lex order, and skips every row that starts
/// with a prefix that you rule out.
///
/// Each prefix has a state of your own, such as the squares under attack or the length so far.
/// `extend` gets the state of a prefix and that prefix with one more entry. It returns the new
/// state, or `None` to rule the longer prefix out. `visit` gets each whole row that `extend` accepted.
///
/// ```
/// use touton_order::Lex;
/// use touton_search::Backtrack;
///
/// // The state is the two sets of columns that the queens so far attack along diagonals.
/// let mut solutions = 0;
/// Backtrack::new(&Lex::new(8)?)?.for_each(
///     (0_u32, 0_u32),
///     |&(left, right), prefix| {
///         let queen = 1 << prefix[prefix.len() - 1];
///         ((left | right) & queen == 0).then_some(((left | queen) << 1, (right | queen) >> 1))
///     },
///     |_state, _row| solutions += 1,
/// );
/// assert_eq!(solutions, 92);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Backtrack {
    walker: NewWalker,
    masks: Option<Masks>,
    /// It is `None` if there are no rows.
    width: Option<usize>,
}

impl Backtrack {
    /// A search of a listing's rows. Only the set of rows matters, and not the listing's order.
    ///
    /// # Errors
    /// If the listing has more than 256 values, or is neither a family nor all the rows of some items,
    /// as one component of a network is not.
    pub fn new(listing: &impl Listing) -> Result<Self> {
        if listing.width() > 0 && listing.cursor().choices(&[]).is_some() {
            let (walker, width) = (choices::of_family(listing.clone()), Some(listing.width()));
            return Ok(Self { walker, masks: None, width });
        }
        let Description { rules, is_exact, .. } = listing.describe();
        check_values(&rules)?;
        if rules.width == 0 || is_exact && !rules.has_constraints() {
            return Ok(Self::over(rules));
        }
        let message =
            "backtracking needs a whole order or a family, not one component or any other listing";
        Fault::Listing.refuse(message)
    }

    /// The rules must have no constraints.
    pub(crate) fn over(rules: Rules) -> Self {
        let width = (rules.copies() >= rules.width).then_some(rules.width);
        Self { width, masks: Masks::new(&rules), walker: choices::of_rules(rules) }
    }

    /// Visits each row whose prefixes are all accepted. `root` is the state of the empty prefix,
    /// which `extend` is not asked about.
    #[inline]
    pub fn for_each<S>(
        &self,
        root: S,
        extend: impl FnMut(&S, &[u8]) -> Option<S>,
        mut visit: impl FnMut(&S, &[u8]),
    ) {
        let Ok(()) = self.try_for_each(root, extend, |state, row| {
            visit(state, row);
            Ok::<(), Infallible>(())
        });
    }

    /// As [`for_each`](Self::for_each), until `visit` returns an `Err` or a `Break`, which is then
    /// the result.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use touton_order::Lex;
    /// use touton_search::Backtrack;
    ///
    /// // The first of the 30! rows in which nothing is in its own place.
    /// let found = Backtrack::new(&Lex::new(30)?)?.try_for_each(
    ///     (),
    ///     |(), prefix| (usize::from(prefix[prefix.len() - 1]) != prefix.len() - 1).then_some(()),
    ///     |(), row| ControlFlow::Break(row.to_vec()),
    /// );
    /// assert_eq!(found.break_value().unwrap()[..4], [1, 0, 3, 2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn try_for_each<S, R: Flow>(
        &self,
        root: S,
        extend: impl FnMut(&S, &[u8]) -> Option<S>,
        visit: impl FnMut(&S, &[u8]) -> R,
    ) -> R {
        self.descend((Vec::new(), root), extend, visit, (|| 1, |_: &S, _: &[u8]| {}))
    }

    /// Walks the rows that start with an accepted prefix, which is given with its state. `others` tells how
    /// many tasks wait for a thread, which is negative once the search has stopped. If none does, its
    /// second function is given some prefixes to ask about, each with the state of the one before it.
    #[inline]
    fn descend<S, R: Flow>(
        &self,
        start: (Vec<u8>, S),
        extend: impl FnMut(&S, &[u8]) -> Option<S>,
        mut visit: impl FnMut(&S, &[u8]) -> R,
        others: (impl Fn() -> isize, impl Fn(&S, &[u8])),
    ) -> R {
        match (self.width, &self.masks) {
            (None, _) => R::CONTINUE,
            (Some(width), _) if start.0.len() == width => visit(&start.1, &start.0),
            (Some(width), Some(masks)) => {
                let after = |set, prefix: &[u8]| masks.after(set, prefix);
                descend(width, (masks.first, after), start, extend, visit, others)
            }
            (Some(width), None) => {
                let mut walker = (self.walker)();
                let sets = (walker(&[]), |_, prefix: &[u8]| walker(prefix));
                descend(width, sets, start, extend, visit, others)
            }
        }
    }
}

impl fmt::Debug for Backtrack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Backtrack").field("width", &self.width).finish_non_exhaustive()
    }
}

/// A prefix that was accepted.
struct Frame<S, T> {
    state: S,
    /// Its length, and so the position that is filled next.
    len: usize,
    /// The entries that have not yet been tried there.
    untried: T,
    choices: T,
}

/// The frames to come back to, from the shortest prefix. Each is `Some`.
type Stack<S, T> = [Option<Frame<S, T>>];

/// `first` is the entries that a row can start with, and `after` gives the set for a longer prefix.
#[inline]
fn descend<S, T: Choices, R: Flow>(
    width: usize,
    (first, mut after): (T, impl FnMut(T, &[u8]) -> T),
    (mut row, state): (Vec<u8>, S),
    mut extend: impl FnMut(&S, &[u8]) -> Option<S>,
    mut visit: impl FnMut(&S, &[u8]) -> R,
    (waiting, give): (impl Fn() -> isize, impl Fn(&S, &[u8])),
) -> R {
    let choices = (1..=row.len()).fold(first, |set, len| after(set, &row[..len]));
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
                let flow = visit(&state, prefix);
                if flow.stops() {
                    return flow;
                }
            }
        };
        if let Some(state) = accepted {
            let choices = after(top.choices, prefix);
            let longer = Frame { state, len: prefix.len(), untried: choices, choices };
            // A frame with nothing left to try is not worth coming back to. Most of the time goes
            // in mispredicted branches, so it is stored anyway, and the next one overwrites it.
            let is_kept = top.untried != T::default();
            stack[height] = Some(replace(&mut top, longer));
            height += usize::from(is_kept);
            match waiting() {
                1.. => {}
                0 => give_away(&mut stack[..height], prefix, &give),
                ..0 => return R::CONTINUE,
            }
        } else {
            height = height.wrapping_sub(1);
            let Some(shorter) = stack.get_mut(height).and_then(Option::take) else {
                return R::CONTINUE;
            };
            top = shorter;
        }
    }
}

/// Gives away the untried entries of the shortest prefix that has any.
#[cold]
fn give_away<S, T: Choices>(stack: &mut Stack<S, T>, prefix: &[u8], give: impl Fn(&S, &[u8])) {
    if let Some(frame) = stack.iter_mut().flatten().find(|it| it.untried != T::default()) {
        while let Some(entry) = frame.untried.pop() {
            give(&frame.state, &[&prefix[..frame.len], &[entry]].concat());
        }
    }
}
