//! The designs in which a rearrangement picks some of the values: two groups, with or without
//! strata, and signs.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;

use touton_order::{Rank, support};

use crate::error::{Fault, Result};
use crate::sampling::Rng;

/// The most factors in the numerator of a size. The division that follows cannot be cancelled, and
/// would take seconds with more. Only constant data gets an exact test this far.
const MOST_FACTORS: usize = 200_000;

/// The stratum of each value of two groups. A stratified test moves values only within a stratum.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Strata {
    /// The strata are numbered from 0, in the order in which their labels first appear.
    pub(crate) x: Vec<usize>,
    pub(crate) y: Vec<usize>,
}

impl Strata {
    /// Takes a label for each value of x, and one for each value of y.
    pub fn new<L: Hash + Eq>(
        x: impl IntoIterator<Item = L>,
        y: impl IntoIterator<Item = L>,
    ) -> Self {
        let mut numbers = HashMap::new();
        let mut number = |label| {
            let next = numbers.len();
            *numbers.entry(label).or_insert(next)
        };
        let x = x.into_iter().map(&mut number).collect();
        Self { x, y: y.into_iter().map(number).collect() }
    }
}

/// A run of values, from which each rearrangement picks the same number.
#[derive(Clone, Debug)]
pub(crate) struct Stratum {
    pub places: Range<usize>,
    /// The data as given picks this many from the start of the run.
    pub picked: usize,
}

impl Stratum {
    pub fn picked_places(&self) -> Range<usize> {
        self.places.start..self.places.start + self.picked
    }
}

/// Two groups, laid out so that a rearrangement picks the smaller one, which is less work.
#[derive(Clone, Debug)]
pub(crate) struct TwoGroups {
    /// For each place, the index of its value among those of x followed by those of y.
    sources: Vec<usize>,
    pub strata: Vec<Stratum>,
    /// Whether the picked group is y.
    pub picks_y: bool,
}

impl TwoGroups {
    pub fn new(x_len: usize, y_len: usize, strata: Option<&Strata>) -> Self {
        let (len, picks_y) = (x_len + y_len, y_len < x_len);
        let mut sources: Vec<_> = (0..len).collect();
        if picks_y {
            sources.rotate_left(x_len);
        }
        let label = |&source: &usize| match strata {
            Some(strata) if source < x_len => strata.x[source],
            Some(strata) => strata.y[source - x_len],
            None => 0,
        };
        // The sort is stable, so the picked group stays first in each stratum.
        sources.sort_by_key(label);
        let mut start = 0;
        let stratum = |run: &[usize]| {
            start += run.len();
            let picked = run.iter().filter(|&&source| (source >= x_len) == picks_y).count();
            Stratum { places: start - run.len()..start, picked }
        };
        let strata = sources.chunk_by(|a, b| label(a) == label(b)).map(stratum).collect();
        Self { sources, strata, picks_y }
    }

    /// Puts the values of x, followed by those of y, in their places.
    pub fn lay_out<T: Copy>(&self, pooled: &[T]) -> Vec<T> {
        self.sources.iter().map(|&source| pooled[source]).collect()
    }

    /// Moves a random choice of each stratum's values to its picked places.
    pub fn shuffle<T>(&self, rng: &mut Rng, values: &mut [T]) {
        for stratum in &self.strata {
            rng.shuffle(&mut values[stratum.places.clone()], stratum.picked);
        }
    }

    pub fn size(&self) -> Result<Rank> {
        let ways = |it: &Stratum| multinomial(&[it.picked, it.places.len() - it.picked]);
        self.strata.iter().try_fold(Rank::from(1_u8), |size, stratum| Ok(size * ways(stratum)?))
    }
}

/// The number of ways to deal distinct items into groups of these sizes.
pub(crate) fn multinomial(sizes: &[usize]) -> Result<Rank> {
    let len: usize = sizes.iter().sum();
    if len - sizes.iter().max().unwrap_or(&0) > MOST_FACTORS {
        return Err(Fault::OutOfReach.error());
    }
    // The largest group is then cancelled out of one binomial, however large it is.
    let mut others = sizes.to_vec();
    others.sort_unstable();
    let largest = others.pop().unwrap_or(0);
    Ok(support::binomial(len, len - largest) * support::multinomial(&others))
}

/// The number of ways to give signs to `len` values.
pub(crate) fn sign_patterns(len: usize) -> Rank {
    let mut bytes = vec![0; len / 8 + 1];
    bytes[len / 8] = 1 << (len % 8);
    Rank::from_le_bytes(&bytes)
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
    let (mut ways, mut len) = (1.0, 0);
    for &size in sizes {
        len += size;
        ways *= rough_binomial(len, size);
    }
    ways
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
