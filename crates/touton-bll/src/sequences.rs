use touton_ruler::Ruler;

/// The counter with bases 2, 3, …, n, whose readings are the paper's staircase strings.
pub(crate) fn staircase(n: usize) -> Ruler {
    Ruler::new(2..=n).expect("no base is 0")
}

/// 40! is above 2¹⁵⁹, so nobody reaches the end of this many.
const ENDLESS: usize = 40;

/// The paper's sequence R, each term in worst-case O(1): the digit that changes, counted from 1, when
/// counting with bases 2, 3, 4 and so on. Its first n!-1 terms drive the orders on n items.
///
/// ```
/// assert!(touton_bll::sequence_r().take(7).eq([1, 2, 1, 2, 1, 3, 1]));
/// ```
pub fn sequence_r() -> impl Iterator<Item = usize> + Clone {
    staircase(ENDLESS).map(|tick| tick.level() + 1)
}

/// The paper's sequence T: the new value of the digit that [`sequence_r`] names.
///
/// ```
/// assert!(touton_bll::sequence_t().take(7).eq([1, 1, 1, 2, 1, 1, 1]));
/// ```
pub fn sequence_t() -> impl Iterator<Item = usize> + Clone {
    staircase(ENDLESS).map(|tick| tick.digit())
}
