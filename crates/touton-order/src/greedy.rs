//! The greedy Gray code algorithm: always make the first move, in a list of priorities, that leads
//! to a new object. It defines most of the orders, and it is the way to try a new rule.
//!
//! This is its definition, for objects of any type. For the rows of a listing, `Graph::greedy` in
//! `touton-network` is much faster, and keeps only a bit for each.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::iter;

use crate::OrderError;

/// The greedy path through objects of any type, each with the move that led to it.
///
/// `apply` gives `None` where a move cannot be made. The path ends when no move leads to a new
/// object. It remembers every object, so its item after `max_objects` of them is an error.
///
/// ```
/// use touton_order::greedy;
///
/// // Changing the lowest bit possible gives the reflected Gray code.
/// let path = greedy::path(0_u8, [1, 2, 4], |word, bit| Some(word ^ bit), 100);
/// let words = path.map(|item| item.map(|(word, _)| word)).collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(words, [0, 1, 3, 2, 6, 7, 5, 4]);
/// # Ok::<(), touton_order::OrderError>(())
/// ```
///
/// Complexity: for each object, O(moves · log(objects)) comparisons.
pub fn path<T: Clone + Ord, M: Clone>(
    start: T,
    moves: impl IntoIterator<Item = M>,
    mut apply: impl FnMut(&T, &M) -> Option<T>,
    max_objects: usize,
) -> impl Iterator<Item = Result<(T, Option<M>), OrderError>> {
    let (moves, mut seen) = (Vec::from_iter(moves), BTreeSet::new());
    let mut visit = move |object: &T| match seen.contains(object) {
        true => Ok(false),
        false if seen.len() < max_objects => Ok(seen.insert(object.clone())),
        false => Err(OrderError::TooLongToStore { limit: max_objects }),
    };
    let first = visit(&start).map(|_| (start, None));
    iter::successors(Some(first), move |last| {
        let (object, _) = last.as_ref().ok()?;
        moves.iter().find_map(|step| {
            let next = apply(object, step)?;
            visit(&next).map(|new| new.then(|| (next, Some(step.clone())))).transpose()
        })
    })
}
