//! The counting that the exact tests share with the searches.

use alloc::vec::Vec;
use core::ops::Add;

/// For each of two limits, the number of pairs from two rising lists whose sum is below it. This is
/// the last step of meeting in the middle.
///
/// As the left number rises, the right numbers that suit it only get fewer, so one pass over both
/// lists is enough. If one list is far shorter, the other is bisected instead.
///
/// ```
/// assert_eq!(touton_search::support::pairs_below(&[1, 4, 6], &[2, 3, 7], [8, 9]), [4, 6]);
/// ```
#[inline]
pub fn pairs_below<T: Copy + Ord + Add<Output = T>>(a: &[T], b: &[T], limits: [T; 2]) -> [u64; 2] {
    let (left, right) = if a.len() < b.len() { (a, b) } else { (b, a) };
    if left.len() * 2 * (right.len().max(1).ilog2() as usize) < right.len() {
        let partners = |&sum: &T, limit| right.partition_point(|&it| sum + it < limit) as u64;
        let pairs = |limit: T| left.iter().fold(0, |pairs, sum| pairs + partners(sum, limit));
        return [pairs(limits[0]), pairs(limits[1])];
    }
    // A walk has the next left number, the right numbers that may suit it, and its pairs so far.
    let step = |(at, end, pairs): &mut (usize, usize, u64), limit: T| {
        let (Some(&least), Some(&greatest)) = (left.get(*at), right.get(end.wrapping_sub(1)))
        else {
            return false;
        };
        // Which way this goes cannot be predicted, so it is arithmetic and not a branch.
        let all_suit = usize::from(least + greatest < limit);
        *pairs += (all_suit * *end) as u64;
        (*at, *end) = (*at + all_suit, *end - 1 + all_suit);
        true
    };
    // Each step waits for the one before it, so two walks together take no longer than one.
    let [mut first, mut second] = [(0, right.len(), 0); 2];
    while step(&mut first, limits[0]) | step(&mut second, limits[1]) {}
    [first.2, second.2]
}

/// A choice of some items of a multiset. It steps through all the choices of as many items: those of
/// two from the counts 2, 1, 1 take 200, 110, 101 and 011.
#[derive(Clone, Debug)]
pub struct SubMultiset {
    counts: Vec<usize>,
    /// The chosen copies of each element.
    pub taken: Vec<usize>,
}

impl SubMultiset {
    /// The first choice of this many items, which there must be.
    pub fn first(counts: Vec<usize>, items: usize) -> Self {
        let mut first = Self { taken: vec![0; counts.len()], counts };
        first.take_earliest(0, items);
        first
    }

    /// Steps to the next choice. After the last it returns false, and goes back to the first.
    #[inline]
    pub fn advance(&mut self) -> bool {
        // The last item that has room after it moves on, and the later ones close up behind it.
        let (mut later_items, mut later_copies) = (0, 0);
        for at in (0..self.taken.len()).rev() {
            if self.taken[at] > 0 && later_items < later_copies {
                self.taken[at] -= 1;
                self.take_earliest(at + 1, later_items + 1);
                return true;
            }
            later_items += self.taken[at];
            later_copies += self.counts[at];
        }
        self.take_earliest(0, later_items);
        false
    }

    #[inline]
    fn take_earliest(&mut self, start: usize, mut items: usize) {
        for (taken, &count) in self.taken[start..].iter_mut().zip(&self.counts[start..]) {
            *taken = items.min(count);
            items -= *taken;
        }
    }
}
