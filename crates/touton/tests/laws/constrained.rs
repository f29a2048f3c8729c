//! Listings with constraints, put to the laws of every listing.

use itertools::Itertools;
use touton::constraints::{Constrained, Constraints, Symmetry};
use touton::multiset::Multiset;
use touton::prelude::*;

use crate::naive;
use crate::repeats::{Stepping, check_large, check_small, check_spans_of};

impl Stepping for Constrained {}

fn lex(n: usize) -> Constraints<'static> {
    Constraints::on(&Lex::new(n).unwrap())
}

#[test]
fn obeys_the_laws_on_every_small_row() {
    let check = |rules: Constraints, all: Vec<Vec<usize>>, keeps: &dyn Fn(&[usize]) -> bool| {
        check_small(&rules.listing().unwrap(), all.into_iter().filter(|row| keeps(row)).collect());
    };
    let all = |n| (0..n).permutations(n).collect_vec();
    let is_before = |row: &[usize], a, b| row.iter().skip_while(|&&it| it != b).all(|&it| it != a);
    for n in [0, 1, 2, 5, 8] {
        let moves_all = |row: &[usize]| row.iter().enumerate().all(|(at, &it)| at != it);
        check(Constraints::derangements(n), all(n), &moves_all);
    }
    let round_table = lex(7).up_to(Symmetry::RotationAndReflection);
    check(round_table, all(7), &|row| row[0] == 0 && is_before(row, 1, 2));
    let counts = [2, 0, 3, 1, 2];
    let words = Constraints::on(&Multiset::new(&counts).unwrap()).before(3, 0).fixed(6, 2);
    check(words, naive::multiset(&counts), &|row| row[6] == 2 && is_before(row, 3, 0));
    let starts = naive::multiset(&counts).into_iter().map(|row| row[..5].to_vec()).dedup();
    check(Constraints::from_counts(&counts, 5), starts.collect(), &|_| true);
}

#[test]
fn obeys_the_laws_on_large_samples() {
    // The shuffles of some chains are the arrangements of a multiset, with each chain for a value.
    for lengths in [&[4, 4, 4, 4][..], &[9, 8], &[30, 30, 30], &[1, 250, 5]] {
        let chains = lengths.iter().enumerate().flat_map(|(chain, &len)| vec![chain; len]);
        let chain_of = chains.collect_vec();
        let follows = |&value: &usize| value > 0 && chain_of[value - 1] == chain_of[value];
        let links = (0..chain_of.len()).filter(follows);
        let rules = links.fold(lex(chain_of.len()), |rules, value| rules.before(value - 1, value));
        let free = |prefix: &[usize]| {
            let mut used = vec![false; chain_of.len()];
            prefix.iter().for_each(|&value| used[value] = true);
            (0..used.len()).filter(|it| !used[*it] && (!follows(it) || used[it - 1])).collect()
        };
        let successor = |row: &[usize]| naive::sorted_successor(row, free);
        check_large(&rules.listing().unwrap(), naive::multinomial(lengths), successor);
    }
}

#[test]
fn classes_obey_the_laws() {
    let check = |rules: Constraints, all: Vec<Vec<usize>>, keeps: &dyn Fn(&[usize]) -> bool| {
        check_small(&rules.listing().unwrap(), all.into_iter().filter(|row| keeps(row)).collect());
    };
    let all = || (0..7).permutations(7).collect_vec();
    let avoids_231 =
        |row: &[usize]| !row.iter().array_combinations().any(|[a, b, c]| c < a && a < b);
    let is_involution = |row: &[usize]| row.iter().enumerate().all(|(at, &it)| row[it] == at);
    let zigzags = |row: &[usize]| (1..row.len()).all(|at| (row[at - 1] > row[at]) == (at % 2 == 0));
    let stack_sortable = || lex(7).avoid("231".parse().unwrap());
    check(stack_sortable(), all(), &avoids_231);
    check(lex(7).descents([1, 3, 5]), all(), &zigzags);
    check(lex(7).cycle_lengths([1, 2]), all(), &is_involution);
    check(stack_sortable().cycle_lengths([1, 2]), all(), &|row| {
        avoids_231(row) && is_involution(row)
    });
    let beads = || Constraints::on(&Multiset::new(&[3, 3, 3]).unwrap());
    let is_necklace =
        |row: &[usize]| (0..9).all(|by| *row <= [&row[by..], &row[..by]].concat()[..]);
    check(beads().up_to(Symmetry::Rotation), naive::multiset(&[3, 3, 3]), &is_necklace);
    check(beads().descents([1, 3, 5, 7]), naive::multiset(&[3, 3, 3]), &zigzags);
}

#[test]
fn a_formula_obeys_the_laws_on_large_samples() {
    // No value is ruled out in the last ten places, so every prefix can be finished.
    let listing = lex(30).differing_from(0..20).listing().unwrap();
    let free = |prefix: &[usize]| {
        let is_free = |it: &usize| !prefix.contains(it) && (*it != prefix.len() || *it >= 20);
        (0..30).filter(is_free).collect()
    };
    let term = |k: usize| naive::multinomial(&[k, 20 - k]) * naive::factorial(30 - k);
    let sum = |first: usize| (first..=20).step_by(2).fold(Rank::ZERO, |sum, k| sum + term(k));
    check_spans_of(&listing, sum(0) - sum(1), 500, |row| naive::sorted_successor(row, free));
}
