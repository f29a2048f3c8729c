use core::ops::Add;

/// For each of two limits, the number of pairs from two rising lists whose sum is below it. This is
/// the last step of meeting in the middle.
///
/// As the left number rises, the right numbers that suit it only get fewer, so one pass over both
/// lists is enough.
///
/// ```
/// assert_eq!(touton_search::pairs_below(&[1, 4, 6], &[2, 3, 7], [8, 9]), [4, 6]);
/// ```
pub fn pairs_below<T: Copy + Ord + Add<Output = T>>(
    left: &[T],
    right: &[T],
    limits: [T; 2],
) -> [u64; 2] {
    let [mut first, mut second] = limits.map(|limit| Walk { left, right, limit, pairs: 0 });
    // Each step waits for the one before it, so two walks together take no longer than one.
    while first.step() | second.step() {}
    [first.pairs, second.pairs]
}

struct Walk<'a, T> {
    /// The numbers still to be paired.
    left: &'a [T],
    /// The numbers that may still suit them.
    right: &'a [T],
    limit: T,
    pairs: u64,
}

impl<T: Copy + Ord + Add<Output = T>> Walk<'_, T> {
    /// Drops a number from one of the lists, or returns false at the end.
    #[inline(always)]
    fn step(&mut self) -> bool {
        let (Some(&least), Some(&greatest)) = (self.left.first(), self.right.last()) else {
            return false;
        };
        // Which way this goes cannot be predicted, so it is arithmetic and not a branch.
        let all_suit = usize::from(least + greatest < self.limit);
        self.pairs += (all_suit * self.right.len()) as u64;
        self.left = &self.left[all_suit..];
        self.right = &self.right[..self.right.len() - 1 + all_suit];
        true
    }
}
