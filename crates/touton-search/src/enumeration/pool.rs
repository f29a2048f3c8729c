//! The rows of a listing without constraints, in a form that can be cut into products.
//!
//! A *pool* is the elements that may still be placed, and the number of places to fill. Once it is
//! decided which elements go in the left half of the places, the two halves are independent: any row
//! of the left pool, followed by any row of the right pool, is a row of the whole. Such a product is
//! a *split*, and its two lists of half rows are its *sides*. The permutations of 0123 have six
//! splits, one for each choice of the two elements on the left:
//!
//! ```text
//! {01, 10} × {23, 32}    {02, 20} × {13, 31}    …    {23, 32} × {01, 10}
//! ```
//!
//! A split of l × r rows is described by only l + r half rows. Vector enumeration and meeting in the
//! middle both get their speed from that.
//!
//! Combinations must rise, so they are split at their middle entry, the *pivot*. The combinations of
//! 3 from 01234 with the pivot 2 are {0, 1} × 2 × {3, 4}. In an arrangement of r from n, the elements
//! that the row does not use stay in the right pool.

use alloc::vec::Vec;

use touton_constraints::graph::{Draw, Rules};

use crate::problem::Problem;
use crate::rows::Selection;

/// How many of an element are left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stock {
    pub element: usize,
    pub count: usize,
}

/// The ways to fill some places from a stock of elements, each of which may take any colour. When
/// they are drawn in any order, either a row uses all the stock, or there is one of each element.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pool {
    pub draw: Draw,
    pub places: usize,
    /// An entry is `colour * n + element`, and is below 256.
    pub n: usize,
    pub colours: usize,
    /// By rising element, with no count of 0.
    pub stock: Vec<Stock>,
}

impl Pool {
    pub fn new(draw: Draw, places: usize, counts: impl ExactSizeIterator<Item = usize>) -> Self {
        let n = counts.len();
        let stock = counts.enumerate().map(|(element, count)| Stock { element, count });
        Self { draw, places, n, colours: 1, stock: stock.filter(|it| it.count > 0).collect() }
    }

    /// The rows that some rules give, if their constraints are ignored.
    pub fn unconstrained(rules: &Rules) -> Self {
        let pool = Self::new(rules.draw, rules.width, rules.counts.iter().copied());
        Self { colours: rules.colours, ..pool }
    }

    /// The pool of a problem's listing, if the rows to be searched can be cut into splits.
    pub fn of(problem: &Problem) -> Option<Self> {
        let rules = problem.rules();
        let is_choice_with_repeats = rules.draw == Draw::AnyOrder
            && !rules.uses_every_copy()
            && rules.counts.iter().any(|&count| count > 1);
        let is_scattered =
            matches!(problem.rows.selection, Selection::Scattered) || rules.has_automaton();
        (!is_choice_with_repeats && !is_scattered).then(|| Self::unconstrained(rules))
    }

    /// What is left after the shortest typical prefix that makes the pool fit. It must have rows.
    pub fn first_part(&self, fits: impl Fn(&Self) -> bool) -> Self {
        let mut part = self.clone();
        while part.places > 0 && !fits(&part) {
            // Long rows are shortened by many entries between tests, which take O(places) each.
            for _ in 0..part.places.div_ceil(32) {
                let commonest = part.stock.iter().rev().max_by_key(|stock| stock.count);
                part = part.after(commonest.map_or(0, |stock| stock.element as u8));
            }
        }
        part
    }

    /// The number of values that entries range over, in stock or not.
    pub fn values(&self) -> usize {
        self.n * self.colours
    }

    /// Whether there are no rows, as the stock is too small for the places.
    pub fn is_empty(&self) -> bool {
        self.items() < self.places
    }

    /// Whether its rows are the plain permutations of its elements.
    pub fn is_permutations(&self) -> bool {
        let uses_each_once = self.items() == self.places && self.stock.len() == self.places;
        self.draw == Draw::AnyOrder && self.colours == 1 && uses_each_once
    }

    fn items(&self) -> usize {
        self.stock.iter().fold(0, |items, stock| items.saturating_add(stock.count))
    }

    /// The entries that are in stock, rising.
    pub fn entries(&self) -> impl Iterator<Item = u8> {
        (0..self.colours).flat_map(move |colour| {
            self.stock.iter().map(move |stock| (colour * self.n + stock.element) as u8)
        })
    }

    /// The entries that a row can start with, rising.
    pub fn choices(&self) -> impl Iterator<Item = u8> {
        let most = match self.draw {
            // Enough larger elements must be left for the other places.
            Draw::Rising => (self.stock.len() + 1).saturating_sub(self.places),
            Draw::AnyOrder | Draw::WithReplacement => usize::MAX,
        };
        self.entries().take(most)
    }

    /// What can follow one of the choices.
    pub fn after(&self, entry: u8) -> Self {
        let element = usize::from(entry) % self.n;
        let left = |stock: &Stock| match self.draw {
            Draw::AnyOrder if stock.element == element => stock.count - 1,
            Draw::Rising if stock.element <= element => 0,
            _ => stock.count,
        };
        self.with(self.places - 1, self.stock.iter().map(left))
    }

    /// A pool of the same kind, with a new count for each element that is in stock.
    pub fn with(&self, places: usize, counts: impl Iterator<Item = usize>) -> Self {
        let mut stock = Vec::with_capacity(self.stock.len());
        let recounted = self.stock.iter().zip(counts).map(|(old, count)| Stock { count, ..*old });
        stock.extend(recounted.filter(|it| it.count > 0));
        Self { places, stock, ..*self }
    }

    /// The same pool with its elements renumbered from 0, so that each entry becomes its place in
    /// [`entries`](Self::entries).
    pub fn shape(&self) -> Self {
        let counts = self.stock.iter().map(|stock| stock.count);
        Self { colours: self.colours, ..Self::new(self.draw, self.places, counts) }
    }

    /// The number of rows. It is rounded once it is large, which is enough to choose a method.
    pub fn size(&self) -> f64 {
        self.most_rows(self.places, self.items() - self.places)
    }

    /// The places on the left of each split. A pivot, if there is one, is not among them.
    pub fn left_places(&self) -> usize {
        match self.draw {
            Draw::Rising => self.places.saturating_sub(1) / 2,
            Draw::AnyOrder if self.items() > self.places => {
                // All the spare elements go to the right, so the left needs more places to match it.
                let spare = self.items() - self.places;
                let matches_right = |&left: &usize| {
                    self.most_rows(left + 1, 0) > self.most_rows(self.places - left, spare)
                };
                let most = self.places.saturating_sub(1);
                (1..most).find(matches_right).unwrap_or(most)
            }
            Draw::AnyOrder | Draw::WithReplacement => self.places / 2,
        }
    }

    /// About how many rows a typical split has.
    pub fn rows_per_split(&self) -> f64 {
        let (left, spare) = (self.left_places(), self.items() - self.places);
        let rows = match self.draw {
            Draw::Rising => self.largest_side() * self.largest_side() / 4.0,
            _ => self.most_rows(left, 0) * self.most_rows(self.places - left, spare),
        };
        rows.min(self.size()).max(1.0)
    }

    /// The most rows on either side of any split.
    pub fn largest_side(&self) -> f64 {
        let (left, spare) = (self.left_places(), self.items() - self.places);
        match self.draw {
            Draw::Rising => self.most_rows(self.places / 2, spare),
            _ => self.most_rows(left, 0).max(self.most_rows(self.places - left, spare)),
        }
    }

    /// The most rows that some of this stock gives in `places` places, with `spare` items unused.
    fn most_rows(&self, places: usize, spare: usize) -> f64 {
        let factors = 1..=places;
        match self.draw {
            Draw::WithReplacement => product(factors.map(|_| (self.stock.len(), 1))),
            Draw::Rising => product(factors.map(|at| (spare + at, at))),
            Draw::AnyOrder if spare > 0 => product(factors.map(|at| (spare + at, 1))),
            Draw::AnyOrder => {
                // The copies of the commonest element have one arrangement. After them, the c-th
                // copy of another, as item number m, multiplies the arrangements by m/c.
                let mut counts = self.most_even_choice(places);
                let commonest = counts.pop().unwrap_or(0);
                let copies = counts.into_iter().flat_map(|count| 1..=count);
                let colourings =
                    factors.take_while(|_| self.colours > 1).map(|_| (self.colours, 1));
                product((commonest + 1..).zip(copies).chain(colourings))
            }
        }
    }

    /// The counts of the choice of this many items that has the most arrangements, rising.
    fn most_even_choice(&self, mut items: usize) -> Vec<usize> {
        let mut counts: Vec<_> = self.stock.iter().map(|stock| stock.count).collect();
        counts.sort_unstable();
        for (count, sharers) in counts.iter_mut().zip((1..=self.stock.len()).rev()) {
            *count = (*count).min(items / sharers);
            items -= *count;
        }
        counts
    }
}

/// The product of some fractions, each given as its top and bottom. It is exact while every partial
/// product is a small whole number, and it stops at infinity.
fn product(fractions: impl Iterator<Item = (usize, usize)>) -> f64 {
    let mut product = 1.0;
    for (top, bottom) in fractions {
        product = product * top as f64 / bottom as f64;
        if product == f64::INFINITY {
            break;
        }
    }
    product
}
