//! The designs in which a rearrangement picks some of the values, and the sizes of all designs.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;

use touton_order::{Rank, support};
use touton_search::support::SubMultiset;

use crate::error::{Result, out_of_reach};
use crate::run::Rng;

/// The most factors in the numerator of a size. The division that follows cannot be cancelled, and
/// would take seconds with more. Only constant data gets an exact test this far.
const MOST_FACTORS: usize = 200_000;

/// The stratum of each value of two groups. A stratified test moves values only within a stratum.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Strata(pub(crate) [Vec<usize>; 2]);

impl Strata {
    /// Takes a label for each value of x, and one for each value of y.
    pub fn new<L: Hash + Eq>(
        x: impl IntoIterator<Item = L>,
        y: impl IntoIterator<Item = L>,
    ) -> Self {
        // The strata are numbered from 0, in the order in which their labels first appear.
        let mut numbers = HashMap::new();
        let mut number = |label| {
            let next = numbers.len();
            *numbers.entry(label).or_insert(next)
        };
        Self([x.into_iter().map(&mut number).collect(), y.into_iter().map(number).collect()])
    }
}

/// Some places of an arrangement, which keep their values. Those at the front are picked.
pub(crate) struct Stratum {
    pub places: Range<usize>,
    pub picked: usize,
}

/// Two groups, of which a rearrangement picks the smaller, since that is less work. Pairs are strata
/// of one x and one y.
///
/// An *arrangement* lists values stratum by stratum, each by its index in x followed by y. With three
/// values of x in the strata a, b, a and four of y in b, a, a, b, the data as given is 0 2 4 5, 1 3 6.
pub(crate) struct Design {
    pub given: Vec<usize>,
    pub strata: Vec<Stratum>,
    /// The indices of the picked group.
    pub picked: Range<usize>,
    pub x_len: usize,
    pub is_paired: bool,
}

impl Design {
    /// `labels` are the strata of all the values, or else there are none.
    pub fn of_groups(x_len: usize, y_len: usize, labels: &[usize]) -> Self {
        let picked = if y_len < x_len { x_len..x_len + y_len } else { 0..x_len };
        let mut given = Vec::from_iter(0..x_len + y_len);
        given.rotate_left(picked.start);
        // The sort is stable, so the picked group stays first in each stratum.
        given.sort_by_key(|&index| labels.get(index));
        let mut start = 0;
        let stratum = |run: &[usize]| {
            start += run.len();
            let picked = run.iter().filter(|index| picked.contains(index)).count();
            Stratum { places: start - run.len()..start, picked }
        };
        let strata = given.chunk_by(|&a, &b| labels.get(a) == labels.get(b)).map(stratum).collect();
        Self { given, strata, picked, x_len, is_paired: false }
    }

    pub fn of_pairs(pairs: usize) -> Self {
        let labels = Vec::from_iter((0..pairs).chain(0..pairs));
        Self { is_paired: true, ..Self::of_groups(pairs, pairs, &labels) }
    }

    pub fn picks_y(&self) -> bool {
        self.picked.start > 0
    }

    pub fn size(&self) -> Result<Rank> {
        if self.is_paired {
            return Ok(support::product(0..self.x_len, |_| 2));
        }
        let ways = |it: &Stratum| multinomial(&[it.picked, it.places.len() - it.picked]);
        self.strata.iter().try_fold(Rank::from(1_u8), |size, stratum| Ok(size * ways(stratum)?))
    }

    /// About the steps that a draw takes.
    pub fn steps(&self) -> usize {
        if self.is_paired { self.x_len } else { self.given.len() }
    }

    /// The places of an arrangement that are picked, and the others.
    pub fn places(&self) -> [Vec<usize>; 2] {
        let picked = |&at: &usize| self.picked.contains(&self.given[at]);
        (0..self.given.len()).partition(picked).into()
    }

    /// Makes an arrangement a random one, and adds up the scores of the indices that it picks.
    #[inline]
    pub fn draw(
        &self,
        rng: &mut Rng,
        all: &mut [usize],
        mut score: impl FnMut(usize) -> i128,
    ) -> i128 {
        if self.is_paired {
            let pairs = all.as_chunks_mut().0.iter_mut().zip(0..).map(|(pair, x)| {
                // This is arithmetic, because a branch on a coin would be mispredicted half the time.
                let swap = self.x_len * usize::from(!rng.coin());
                *pair = [x + swap, x + self.x_len - swap];
                score(x + swap)
            });
            return pairs.sum();
        }
        let sums = self.strata.iter().map(|Stratum { places, picked }| {
            rng.shuffle(&mut all[places.clone()], *picked);
            all[places.start..][..*picked].iter().map(|&index| score(index)).sum::<i128>()
        });
        sums.sum()
    }

    /// Visits every arrangement. The strata count like the digits of an odometer.
    pub fn for_each(&self, mut visit: impl FnMut(&[usize]) -> Result<()>) -> Result<()> {
        let first = |it: &Stratum| SubMultiset::first(vec![1; it.places.len()], it.picked);
        let (mut choices, mut arrangement) =
            (Vec::from_iter(self.strata.iter().map(first)), self.given.clone());
        loop {
            visit(&arrangement)?;
            let advance = |(Stratum { places, picked }, choice): (&Stratum, &mut SubMultiset)| {
                let (has_next, mut ends) =
                    (choice.advance(), [places.start + picked, places.start]);
                for (&index, &is_picked) in self.given[places.clone()].iter().zip(&choice.taken) {
                    arrangement[ends[is_picked]] = index;
                    ends[is_picked] += 1;
                }
                has_next
            };
            if !self.strata.iter().zip(&mut choices).any(advance) {
                return Ok(());
            }
        }
    }
}

/// The number of ways to deal distinct items into groups of these sizes.
pub(crate) fn multinomial(sizes: &[usize]) -> Result<Rank> {
    let len: usize = sizes.iter().sum();
    if len - sizes.iter().max().unwrap_or(&0) > MOST_FACTORS {
        return out_of_reach();
    }
    // The largest group is then cancelled out of one binomial, however large it is.
    let mut others = sizes.to_vec();
    others.sort_unstable();
    let largest = others.pop().unwrap_or(0);
    Ok(support::binomial(len, len - largest) * support::multinomial(&others))
}

/// The binomial coefficient, roughly, for estimates of cost. It may be infinite.
pub(crate) fn rough_binomial(n: usize, k: usize) -> f64 {
    if k > n {
        return 0.0;
    }
    // It overflows within this many factors, so there is no need for more.
    let factors = k.min(n - k).min(f64::MAX_EXP as usize + 1);
    (0..factors).fold(1.0, |ways, taken| ways * (n - taken) as f64 / (taken + 1) as f64)
}

/// The number of ways to deal distinct items into groups of these sizes, roughly.
pub(crate) fn rough_multinomial(sizes: &[usize]) -> f64 {
    let deal = |(ways, len), &size| (ways * rough_binomial(len + size, size), len + size);
    sizes.iter().fold((1.0, 0), deal).0
}

/// Pascal's triangle as floats, which are exact up to 2⁵³. Row n holds C(n, k) for k up to `most_k`.
pub(crate) fn pascals_triangle(most_n: usize, most_k: usize) -> Vec<Vec<f64>> {
    let mut row = vec![0.0; most_k + 1];
    row[0] = 1.0;
    let next_row = |_| {
        let current = row.clone();
        (1..row.len()).rev().for_each(|k| row[k] += row[k - 1]);
        current
    };
    (0..=most_n).map(next_row).collect()
}

/// The sums of the first 0, 1, 2, … values.
pub(crate) fn prefix_sums(values: &[i128]) -> Vec<i128> {
    let mut sums = vec![0; values.len() + 1];
    (0..values.len()).for_each(|at| sums[at + 1] = sums[at] + values[at]);
    sums
}
