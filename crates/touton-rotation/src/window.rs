use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;
use core::iter::FusedIterator;

use touton_order::support::{check_size, product};
use touton_order::{OrderError, Rank};

use crate::UniversalCycle;

/// A cyclic string in which each arrangement of `window` of the symbols `0..n` stands exactly once.
///
/// For a window of n-1 it is the [`UniversalCycle`]. For any shorter one it starts with `0..window`
/// and follows a cycle-joining rule, in O(n) memory.
///
/// ```
/// let pairs = touton_rotation::WindowCycle::new(4, 2)?;
/// assert!(pairs.symbols().eq([0, 1, 0, 2, 1, 2, 0, 3, 1, 3, 2, 3]));
/// # Ok::<(), touton_rotation::OrderError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WindowCycle {
    n: usize,
    window: usize,
}

impl WindowCycle {
    /// The cycle on n symbols for windows of this length.
    ///
    /// # Errors
    /// If the window is 0 or not below n, or n is above 65,535.
    pub fn new(n: usize, window: usize) -> Result<Self, OrderError> {
        check_size(n, 1)?;
        if !(1..n).contains(&window) {
            return Err(OrderError::WindowOutOfRange { window, n });
        }
        Ok(Self { n, window })
    }

    /// The number of different symbols.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The length of a window.
    pub fn window(&self) -> usize {
        self.window
    }

    /// The length of the cycle, n!/(n-window)!.
    pub fn count(&self) -> Rank {
        product(0..self.window, |taken| self.n - taken)
    }

    /// The symbols, once round.
    ///
    /// Complexity: O(n) a symbol at worst, and O(n/64) for most.
    pub fn symbols(&self) -> impl FusedIterator<Item = usize> + Clone + use<> {
        let paper = UniversalCycle::new(self.n).ok().filter(|_| self.window == self.n - 1);
        let (mut paper, mut joined) = (paper.map(|cycle| cycle.symbols()), Joined::new(self));
        // The length may saturate, as nobody reads 2¹²⁸ symbols.
        let choices = (self.n - self.window + 1..=self.n).map(|choices| choices as u128);
        (0..choices.fold(1, u128::saturating_mul))
            .map(move |_| paper.as_mut().and_then(Iterator::next).unwrap_or_else(|| joined.next()))
    }
}

/// Feeding each symbol that leaves the window back in walks round one class of rotations. Two rules
/// change that symbol to join the classes into a tree: one leads to a class with a smaller sum, and
/// the other, among the classes of `0..window`, to one with a longer increasing start.
#[derive(Clone)]
struct Joined {
    n: usize,
    window: VecDeque<usize>,
    /// A bit for each symbol in the window, and one for n, which ends every search.
    present: Vec<u64>,
}

impl Joined {
    fn new(&WindowCycle { n, window }: &WindowCycle) -> Self {
        let mut joined = Self { n, window: (0..window).collect(), present: vec![0; n / 64 + 1] };
        (0..window).chain([n]).for_each(|symbol| joined.toggle(symbol));
        joined
    }

    fn toggle(&mut self, symbol: usize) {
        self.present[symbol / 64] ^= 1 << (symbol % 64);
    }

    /// The least symbol from `start` whose bit, changed by `mask`, is set.
    fn find(&self, start: usize, mask: u64) -> usize {
        let mut at = start / 64;
        let mut word = (self.present[at] ^ mask) & u64::MAX << (start % 64);
        while word == 0 {
            at += 1;
            word = self.present[at] ^ mask;
        }
        at * 64 + word.trailing_zeros() as usize
    }

    fn next(&mut self) -> usize {
        let leaving = self.window.pop_front().expect("a window is not empty");
        self.toggle(leaving);
        let entering = self.entering(leaving);
        self.toggle(entering);
        self.window.push_back(entering);
        leaving
    }

    /// The window now holds all but the symbol that leaves.
    fn entering(&self, leaving: usize) -> usize {
        let len = self.window.len() + 1;
        let absent = self.find(0, u64::MAX);
        let above = self.find(absent, 0);
        if above > absent + 1 && (absent..above).contains(&leaving) {
            if leaving + 1 == above { absent } else { leaving + 1 }
        } else if absent + 1 < len
            && (leaving == absent || leaving == len)
            && self.find(len, 0) == self.n
            && self.ends_first_descent(absent)
        {
            absent + len - leaving
        } else {
            leaving
        }
    }

    /// Whether, put before the rest of the window and read round from 0, it is the first symbol to
    /// be below the one before it.
    fn ends_first_descent(&self, absent: usize) -> bool {
        let from_zero = || self.window.iter().skip_while(|&&symbol| symbol != 0);
        absent != 0 && from_zero().is_sorted() && self.window.back() > Some(&absent)
    }
}
