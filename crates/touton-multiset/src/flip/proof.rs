//! The finite checks on which the construction rests. `docs/papers.md` gives the whole argument.
//!
//! Call a row a *possible start* if it is sorted, or falls apart from its first two entries and its
//! last one. A *possible end* is the same with rising and falling exchanged. The two ends of a large
//! listing are such rows, so are the two that a junction makes, and dropping the last entry of one
//! leaves another. So every subproblem runs from a possible start to a possible end, and the tests try
//! all of those. That covers more cases than the recursion reaches.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use itertools::Itertools;
use touton_order::support::multinomial;

use super::FlipOrder;
use super::posa::FlipGraph;
use super::short_row::{CAPACITY, ShortRow, present_values, without};
use super::split::exit_candidates;
use super::subproblem::{MOST_ROWS_SEARCHED, Subproblem};

fn sorted_row(counts: &[usize]) -> ShortRow {
    (0..).zip(counts).flat_map(|(value, &count)| vec![value; count]).collect()
}

fn rows_of(row: ShortRow) -> u128 {
    multinomial(&row.counts().map(usize::from)).to_u128().unwrap()
}

/// Written apart from `Subproblem::is_small`, which takes a short cut.
fn is_small(counts: &[usize]) -> bool {
    let entries: usize = counts.iter().sum();
    let minority = entries - counts.iter().max().unwrap();
    entries <= 5 || minority <= 2 || multinomial(counts) <= 60_u8.into()
}

/// Every small multiset up to the limit, with its counts in every order. Removing an entry from a
/// small multiset leaves a small one, so they can all be grown from one entry.
fn small_multisets() -> BTreeSet<Vec<usize>> {
    let (mut found, mut pending) = (BTreeSet::new(), vec![vec![1]]);
    while let Some(counts) = pending.pop() {
        if is_small(&counts) && found.insert(counts.clone()) {
            pending.extend(with_one_more_entry(&counts));
        }
    }
    found
}

fn with_one_more_entry(counts: &[usize]) -> Vec<Vec<usize>> {
    if counts.iter().sum::<usize>() == CAPACITY {
        return Vec::new();
    }
    let new_value = (0..=counts.len()).map(|at| [&counts[..at], &[1], &counts[at..]].concat());
    let one_more_copy =
        (0..counts.len()).map(|at| [&counts[..at], &[counts[at] + 1], &counts[at + 1..]].concat());
    new_value.chain(one_more_copy).collect()
}

fn large_multisets_with_a_small_block() -> BTreeSet<Vec<usize>> {
    let grown = small_multisets().into_iter().flat_map(|counts| with_one_more_entry(&counts));
    grown.filter(|counts| !is_small(counts)).collect()
}

/// The rows that rise apart from three entries, and the one that falls throughout.
fn possible_ends(row: ShortRow) -> BTreeSet<ShortRow> {
    let counts = row.counts();
    let mut rows = BTreeSet::from([row.iter().copied().sorted().rev().collect()]);
    for first in present_values(counts) {
        let counts = without(counts, first);
        for second in present_values(counts) {
            let counts = without(counts, second);
            for last in present_values(counts) {
                let middle = sorted_row(&without(counts, last).map(usize::from));
                rows.insert([&[first, second], &*middle, &[last]].concat().into_iter().collect());
            }
        }
    }
    rows
}

fn possible_starts(row: ShortRow) -> BTreeSet<ShortRow> {
    let upside_down = core::array::from_fn(|value| (CAPACITY - 1 - value) as u8);
    possible_ends(row.renamed(&upside_down)).iter().map(|it| it.renamed(&upside_down)).collect()
}

/// Follows the flips, and checks that they visit every row once and stop at the end.
fn assert_solves(subproblem: &Subproblem, flips: Option<Vec<u8>>) {
    let mut rows = vec![subproblem.start];
    for flip in flips.unwrap_or_else(|| panic!("no path for {subproblem:?}")) {
        rows.push(rows[rows.len() - 1].flipped(flip));
    }
    assert_eq!((rows.last(), rows.len() as u128), (Some(&subproblem.end), subproblem.rows));
    rows.sort_unstable();
    assert!(rows.windows(2).all(|pair| pair[0] != pair[1]), "{subproblem:?} repeats a row");
}

/// For each far end of a block, one bit for each candidate for the near end that is joinable to it.
fn passing_sets(far_ends: BTreeSet<ShortRow>, near_ends: &[ShortRow]) -> BTreeSet<u32> {
    let rows = rows_of(near_ends[0]);
    assert!(rows > MOST_ROWS_SEARCHED);
    let passes = |start, end| u32::from(Subproblem { rows, start, end }.is_joinable());
    let bits = |far| near_ends.iter().fold(0, |bits, &near| bits << 1 | passes(far, near));
    far_ends.into_iter().map(bits).collect()
}

/// Between two large blocks, a junction exists by the argument in the manual. This tries the rest:
/// every two blocks, with every possible start of the one and every possible end of the other.
#[test]
fn a_junction_exists_wherever_a_block_is_small() {
    let multisets = large_multisets_with_a_small_block();
    assert_eq!(multisets.len(), 358);
    for counts in multisets {
        let sorted = sorted_row(&counts);
        for [from, to] in
            (0..counts.len() as u8).array_combinations().flat_map(|[a, b]| [[a, b], [b, a]])
        {
            let candidates = || exit_candidates(sorted.counts(), from, to);
            let exits = candidates().map(ShortRow::without_last).collect_vec();
            let entries =
                candidates().map(|it| it.flipped(it.full_flip()).without_last()).collect_vec();
            assert!(possible_ends(exits[0]).is_superset(&exits.iter().copied().collect()));
            assert!(possible_starts(entries[0]).is_superset(&entries.iter().copied().collect()));
            let by_start = passing_sets(possible_starts(exits[0]), &exits);
            let by_end = passing_sets(possible_ends(entries[0]), &entries);
            let mut cases = by_start.iter().cartesian_product(&by_end);
            assert!(cases.all(|(one, other)| one & other != 0), "{counts:?}: {from} to {to}");
        }
    }
}

/// In each small block, searches from every possible start to every possible end that is joinable to
/// it. It returns the number of pairs, up to renaming.
fn check_base_cases(most_entries: usize) -> usize {
    let mut shapes = BTreeSet::new();
    for counts in large_multisets_with_a_small_block() {
        for value in 0..counts.len() {
            let mut inside = counts.clone();
            inside[value] -= 1;
            inside.retain(|&count| count > 0);
            if is_small(&inside) && inside.iter().sum::<usize>() <= most_entries {
                shapes.insert(inside);
            }
        }
    }
    let mut checked = BTreeSet::new();
    for counts in shapes {
        let sorted = sorted_row(&counts);
        let (graph, rows, ends) = (FlipGraph::of(sorted), rows_of(sorted), possible_ends(sorted));
        for (start, &end) in possible_starts(sorted).into_iter().cartesian_product(&ends) {
            let subproblem = Subproblem { rows, start, end };
            assert!(subproblem.is_small());
            if subproblem.is_joinable() && checked.insert(subproblem.canonical()) {
                assert_solves(&subproblem, graph.hamilton_path(start, end));
            }
        }
    }
    checked.len()
}

#[test]
fn the_search_joins_every_base_case_of_up_to_ten_entries() {
    assert_eq!(check_base_cases(10), 4587);
}

#[test]
#[ignore = "it takes about ten seconds"]
fn the_search_joins_every_base_case() {
    assert_eq!(check_base_cases(CAPACITY - 1), 11_097);
}

#[test]
fn the_search_solves_every_small_listing() {
    for counts in small_multisets() {
        let whole = FlipOrder::new(&counts).unwrap().whole;
        assert_solves(&whole, FlipGraph::of(whole.start).hamilton_path(whole.start, whole.end));
    }
}

/// Plain backtracking, which shares nothing with the search.
fn has_hamilton_path(path: &mut Vec<ShortRow>, subproblem: &Subproblem) -> bool {
    let last = path[path.len() - 1];
    if last == subproblem.end {
        return path.len() as u128 == subproblem.rows;
    }
    last.neighbours().any(|next| {
        if path.contains(&next.row) {
            return false;
        }
        path.push(next.row);
        let is_found = has_hamilton_path(path, subproblem);
        path.pop();
        is_found
    })
}

/// The definition could call fewer pairs joinable and still work. This shows that in the smallest
/// graphs, and in that of counts 4,2, it leaves out only pairs that have no path.
#[test]
fn rows_of_the_smallest_graphs_are_joinable_exactly_if_a_path_joins_them() {
    for counts in small_multisets().iter().filter(|counts| counts.iter().sum::<usize>() <= 6) {
        let sorted = sorted_row(counts);
        let rows = rows_of(sorted);
        if !(2..=15).contains(&rows) {
            continue;
        }
        let all = sorted.iter().copied().permutations(sorted.len()).map(ShortRow::from_iter);
        for [start, end] in all.sorted().dedup().array_combinations() {
            let subproblem = Subproblem { rows, start, end };
            let has_path = has_hamilton_path(&mut vec![start], &subproblem);
            assert_eq!(subproblem.is_joinable(), has_path, "{subproblem:?}");
        }
    }
}
