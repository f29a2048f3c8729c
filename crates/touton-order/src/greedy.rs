//! The greedy Gray code algorithm: always make the first move, in a list of priorities, that leads
//! to a new object. It defines most of the orders, and it is the way to try a new rule.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::iter;

use touton_perm::{Move, Perm};

use crate::OrderError;
use crate::perm_key::PermKeys;
use crate::rank_set::RankSet;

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
    apply: impl FnMut(&T, &M) -> Option<T>,
    max_objects: usize,
) -> impl Iterator<Item = Result<(T, Option<M>), OrderError>> {
    let mut seen = BTreeSet::new();
    walk(start, moves.into_iter().collect(), apply, move |object| match seen.contains(object) {
        true => Ok(false),
        false if seen.len() < max_objects => Ok(seen.insert(object.clone())),
        false => Err(OrderError::TooLongToStore { limit: max_objects }),
    })
}

/// The greedy path through permutations, each with the move that led to it. It stores the rows
/// seen until one bit for each permutation is smaller, so a short path is cheap at any n.
///
/// ```
/// use touton_order::{Flip, Perm, greedy};
///
/// let longest_first = [Flip::new(2), Flip::new(1)];
/// let path = greedy::perm_path(Perm::identity(2, 3)?, longest_first, 1 << 20)?;
/// assert_eq!(path.count(), 12); // Stuck: there are 18.
/// # Ok::<(), touton_order::OrderError>(())
/// ```
///
/// # Errors
/// At once, if a move does not fit the permutation. An item is an error when the rows seen need more
/// than `max_bytes`, or the system refuses memory.
pub fn perm_path<M: Copy + Into<Move>>(
    start: Perm,
    moves: impl IntoIterator<Item = M>,
    max_bytes: u64,
) -> Result<impl Iterator<Item = Result<(Perm, Option<M>), OrderError>>, OrderError> {
    let moves: Vec<M> = moves.into_iter().collect();
    moves.iter().try_for_each(|&step| start.clone().apply(step))?;
    let mut keys = PermKeys::new(start.n(), start.k())?;
    let mut seen = RankSet::new(keys.count(), max_bytes);
    let apply = |perm: &Perm, &step: &M| {
        let mut next = perm.clone();
        next.apply_unchecked(step.into());
        Some(next)
    };
    Ok(walk(start, moves, apply, move |perm| seen.insert(keys.key(perm))))
}

/// `visit` remembers an object, and says whether it is new.
fn walk<T, M: Clone>(
    start: T,
    moves: Vec<M>,
    mut apply: impl FnMut(&T, &M) -> Option<T>,
    mut visit: impl FnMut(&T) -> Result<bool, OrderError>,
) -> impl Iterator<Item = Result<(T, Option<M>), OrderError>> {
    let first = visit(&start).map(|_| (start, None));
    iter::successors(Some(first), move |last| {
        let (object, _) = last.as_ref().ok()?;
        moves.iter().find_map(|step| {
            let next = apply(object, step)?;
            visit(&next).map(|new| new.then(|| (next, Some(step.clone())))).transpose()
        })
    })
}
