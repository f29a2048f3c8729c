use alloc::vec;
use alloc::vec::Vec;

use touton_ruler::{Ruler, Tick};

use crate::List;
use crate::arena::{BACK, FRONT};

/// Lists every arrangement of some items in a [`List`], without ever looking at one.
///
/// Each constructor takes the items in increasing order, and so the i-th stands for element i. Given
/// them in decreasing order, it lists the same rows from the last to the first.
///
/// ```
/// let mut generator = touton_bll::Generator::lex("abc".chars());
/// let mut words = Vec::new();
/// while let Some((list, _tick)) = generator.next_row() {
///     words.push(String::from_iter(list));
/// }
/// assert_eq!(words, ["abc", "acb", "bac", "bca", "cab", "cba"]);
/// ```
///
/// Complexity: worst-case O(1) a row, with no walk along the list, at any n.
#[derive(Clone, Debug)]
pub struct Generator<T> {
    list: List<T>,
    ruler: Ruler,
    family: Family,
    /// The end of the list that changes fastest. Positions below count from there.
    side: usize,
    /// For each level, the link at which its next move ends, as `[inner, outer]`. A tick of the level
    /// below sets it, and always comes between two of its own; shorter moves leave it alone.
    cuts: Vec<[usize; 2]>,
    /// For each level of a sorted order, the next node to swap out, after the node that will then
    /// stand before it.
    partners: Vec<[usize; 2]>,
    started: bool,
}

#[derive(Clone, Copy, Debug)]
enum Family {
    Zaks,
    Sorted,
}

impl<T> Generator<T> {
    /// Zaks order, which is min-flip order: each step reverses a prefix.
    pub fn zaks(items: impl IntoIterator<Item = T>) -> Self {
        Self::new(List::from_iter(items), Family::Zaks, FRONT)
    }

    /// The rows sorted, comparing from the back.
    pub fn colex(items: impl IntoIterator<Item = T>) -> Self {
        let mut list = List::from_iter(items);
        list.reverse();
        Self::new(list, Family::Sorted, FRONT)
    }

    /// The rows sorted, comparing from the front.
    pub fn lex(items: impl IntoIterator<Item = T>) -> Self {
        Self::new(List::from_iter(items), Family::Sorted, BACK)
    }

    fn new(list: List<T>, family: Family, side: usize) -> Self {
        let (ruler, unset) = (staircase(list.len()), vec![[side; 2]; list.len()]);
        Self { list, ruler, family, side, cuts: unset.clone(), partners: unset, started: false }
    }

    /// The next row and the tick that made it, or `None` at the end. The first row has no tick. A
    /// tick at level l moves the l+2 items at the end that changes fastest.
    #[inline]
    pub fn next_row(&mut self) -> Option<(&List<T>, Option<Tick>)> {
        if !core::mem::replace(&mut self.started, true) {
            return Some((&self.list, None));
        }
        let tick = self.ruler.next()?;
        let (arena, level) = (&self.list.arena, tick.level());
        let head = arena.end(self.side);
        let [last, pivot] = match level {
            0 => [head, arena.beyond(self.side, head)],
            _ => self.cuts[level],
        };
        let after = arena.beyond(last, pivot);
        let new_pivot = match self.family {
            Family::Zaks => {
                self.list.arena.reverse_from(self.side, [after, pivot]);
                head
            }
            Family::Sorted => {
                let [before, partner] =
                    if tick.digit() == 1 { [self.side, head] } else { self.partners[level] };
                self.partners[level] = [pivot, arena.beyond(before, partner)];
                self.list.arena.transpose(partner, pivot);
                let last = if partner == last { pivot } else { last };
                self.list.arena.reverse_from(self.side, [partner, last]);
                partner
            }
        };
        self.cuts[level + 1] = [new_pivot, after];
        Some((&self.list, Some(tick)))
    }

    /// Ends the listing, and gives the list as it stands.
    pub fn into_list(self) -> List<T> {
        self.list
    }
}

/// The counter with bases 2, 3, …, n, whose readings are the paper's staircase strings.
fn staircase(n: usize) -> Ruler {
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
