//! Listings and families as a user writes them, put to the laws and to every search.

use std::fmt::Debug;

use itertools::Itertools;
use touton::Family;
use touton::constraints::{Constraints, Limits};
use touton::listing::Row;
use touton::prelude::*;
use touton::search::{Backtrack, Score};

use crate::repeats::{Stepping, check_small};

/// The words of four letters from three, from the last in lex order to the first.
#[derive(Clone, Debug)]
struct Countdown;

impl Listing for Countdown {
    type Row = Row;

    fn width(&self) -> usize {
        4
    }

    fn value_count(&self) -> usize {
        3
    }

    fn count(&self) -> Rank {
        81_u8.into()
    }

    fn rank(&self, row: &[usize]) -> Result<Rank, OrderError> {
        Ok((80 - row.iter().fold(0, |sum, digit| 3 * sum + digit)).into())
    }

    fn unrank(&self, rank: impl Into<Rank>) -> Result<Row, OrderError> {
        let number = 80 - self.check_rank(rank.into())?.to_u64().unwrap() as usize;
        Ok([27, 9, 3, 1].iter().map(|worth| number / worth % 3).collect())
    }
}

impl Stepping for Countdown {}

/// Words in which neighbours differ, with or without the formula for their number.
#[derive(Clone, Copy)]
struct Smirnov {
    width: usize,
    letters: usize,
    has_formula: bool,
}

impl Family for Smirnov {
    type State = Option<usize>;

    fn width(&self) -> usize {
        self.width
    }

    fn value_count(&self) -> usize {
        self.letters
    }

    fn start(&self) -> Option<usize> {
        None
    }

    fn step(&self, &last: &Option<usize>, _: usize, letter: usize) -> Option<Option<usize>> {
        (last != Some(letter)).then_some(Some(letter))
    }

    fn completions(&self, _: &Option<usize>, len: usize) -> Option<Rank> {
        let choices = (len..self.width).map(|at| self.letters - usize::from(at > 0));
        self.has_formula.then(|| choices.fold(Rank::from(1_u8), |product, it| product * it))
    }
}

/// Rows of distinct values with this many inversions, counted up to the unused values too.
#[derive(Clone, Copy)]
struct Inversions {
    width: usize,
    n: usize,
    total: usize,
}

impl Family for Inversions {
    type State = usize;

    fn width(&self) -> usize {
        self.width
    }

    fn value_count(&self) -> usize {
        self.n
    }

    fn start(&self) -> usize {
        0
    }

    fn step(&self, so_far: &usize, position: usize, smaller: usize) -> Option<usize> {
        let (sum, is_last) = (so_far + smaller, position + 1 == self.width);
        (sum == self.total || (sum < self.total && !is_last)).then_some(sum)
    }

    fn is_relative(&self) -> bool {
        true
    }
}

fn words(width: usize, letters: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..width).map(|_| 0..letters).multi_cartesian_product()
}

fn inversions(row: &[usize]) -> usize {
    let smaller_unused = |at: usize| row[at] - row[..at].iter().filter(|&&it| it < row[at]).count();
    (0..row.len()).map(smaller_unused).sum()
}

/// The laws, and then each kind of score on the whole listing and on a part, against brute force.
pub fn check_laws_and_searches(listing: &impl Stepping, rows: Vec<Vec<usize>>) {
    check_small(listing, rows.clone());
    let (width, values) = (listing.width(), listing.value_count());
    let table = |lines: usize| {
        let cell = |a: usize, b: usize| ((a * a * 7 + b * 5 + a * b * b) % 11) as f64;
        (0..lines).map(|a| (0..values).map(|b| cell(a, b)).collect_vec()).collect_vec()
    };
    let (by_position, by_pair) = (table(width), table(values));
    let check = |score: Score, naive: &dyn Fn(&[usize]) -> f64| {
        for skipped in [0, rows.len() / 3] {
            let span = listing.span().skip(skipped);
            let scored = rows[skipped..].iter().map(|row| (naive(row) as i64, row.clone()));
            let scored = scored.sorted().collect_vec();
            let found = score.least(&span, 5).unwrap();
            let found = found
                .iter()
                .map(|it| {
                    (it.score() as i64, it.row().iter().map(|&it| usize::from(it)).collect_vec())
                })
                .collect_vec();
            assert_eq!(found, scored[..scored.len().min(5)], "{listing:?}");
            let counts = score.histogram(&span).unwrap();
            let expected = scored.iter().map(|it| it.0).dedup_with_count();
            assert!(counts.iter().eq(expected.map(|(count, sum)| (sum, count.into()))));
        }
    };
    let linear = |row: &[usize]| row.iter().zip(&by_position).map(|(&it, line)| line[it]).sum();
    check(Score::linear(&by_position).unwrap(), &linear);
    let path = |row: &[usize]| row.windows(2).map(|leg| by_pair[leg[0]][leg[1]]).sum();
    check(Score::path(&by_pair).unwrap(), &path);
    let tour =
        |row: &[usize]| row.iter().circular_tuple_windows().map(|(&a, &b)| by_pair[a][b]).sum();
    check(Score::tour(&by_pair).unwrap(), &tour);
    let pairs = |row: &[usize]| {
        (0..width)
            .flat_map(|b| (0..b).map(move |a| (a, b)))
            .map(|(a, b)| by_pair[row[a]][row[b]])
            .sum()
    };
    check(Score::ordering(&by_pair).unwrap(), &pairs);
}

/// As above, and backtracking must meet just the prefixes of the rows.
pub fn check_family(listing: Result<impl Stepping, impl Debug>, rows: Vec<Vec<usize>>) {
    let (listing, mut met) = (listing.unwrap(), Vec::new());
    let extend = |(): &(), prefix: &[u8]| {
        met.push(prefix.iter().map(|&it| usize::from(it)).collect_vec());
        Some(())
    };
    Backtrack::new(&listing).unwrap().for_each((), extend, |(), _| ());
    let prefixes = rows.iter().flat_map(|row| (1..=row.len()).map(|len| row[..len].to_vec()));
    assert_eq!(met, prefixes.sorted().dedup().collect_vec());
    check_laws_and_searches(&listing, rows);
}

#[test]
fn five_methods_make_a_listing() {
    check_laws_and_searches(&Countdown, words(4, 3).sorted().rev().collect());
    assert!(Countdown.next(&[0, 1, 3, 0]).is_err() && Countdown.next(&[0]).is_err());
}

#[test]
fn a_family_is_a_listing_with_a_table_or_a_formula() {
    let is_smirnov = |row: &Vec<usize>| row.windows(2).all(|pair| pair[0] != pair[1]);
    for (width, letters, has_formula) in
        [(7, 4, false), (7, 4, true), (1, 256, true), (2, 1, false)]
    {
        let family = Smirnov { width, letters, has_formula };
        let rows = words(width, letters).filter(is_smirnov).collect_vec();
        assert_eq!(family.count_within(Limits::new()), Ok(rows.len().into()));
        check_family(family.listing(), rows);
    }
    assert!(Smirnov { width: 1, letters: 257, has_formula: false }.listing().is_err());
}

#[test]
fn a_relative_family_gets_its_values_from_the_engine() {
    for (width, n, total) in [(8, 8, 9), (4, 7, 6), (3, 20, 30), (2, 256, 300)] {
        let rows = (0..n).permutations(width).filter(|row| inversions(row) == total).collect();
        check_family(Inversions { width, n, total }.listing(), rows);
    }
}

#[test]
fn families_combine_with_each_other_and_with_constraints() {
    let relative = Inversions { width: 5, n: 7, total: 6 };
    let absolute = Smirnov { width: 5, letters: 6, has_formula: true };
    let rows = || (0..7).permutations(5).filter(|row| inversions(row) == 6);
    check_family(relative.and(absolute).listing(), rows().filter(|it| !it.contains(&6)).collect());
    check_family(relative.and(relative).listing(), rows().collect());
    check_family(relative.and(Inversions { width: 4, ..relative }).listing(), Vec::new());
    let fixed = Constraints::on(&relative.listing().unwrap()).fixed(1, 2).listing();
    check_family(fixed, rows().filter(|row| row[1] == 2).collect());
    let fixed = Constraints::on(&absolute.listing().unwrap()).fixed(1, 2).listing();
    let is_kept = |row: &Vec<usize>| row[1] == 2 && row.iter().dedup().count() == 5;
    check_family(fixed, words(5, 6).filter(is_kept).collect());
}

/// Only dynamic programming can finish these.
#[test]
fn a_large_family_is_searched_through_its_states() {
    let words = Smirnov { width: 100, letters: 9, has_formula: true }.listing().unwrap();
    let by_letter = vec![(0..9).map(f64::from).collect_vec(); 100];
    let best = Score::linear(&by_letter).unwrap().least(&words.span(), 1).unwrap();
    assert_eq!((best[0].score(), &best[0].row()[..3]), (50.0, &[0, 1, 0][..]));
}
