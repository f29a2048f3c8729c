//! The finite checks on which the construction rests. `docs/papers.md` gives the whole argument.
//!
//! Every subproblem runs from a *possible start*, which is sorted or is a falling [`End`], to a
//! *possible end*, which is a rising one or the reversal of the sorted row. The tests try all of those,
//! which covers more cases than the recursion reaches.

use std::collections::BTreeSet;

use itertools::{Itertools, iproduct};
use touton_order::support::multinomial;

use crate::posa::FlipGraph;
use crate::split::{is_joinable, junctions};
use crate::strands::{MOST_SEARCHED, Sparse};
use crate::subproblem::{Subproblem, named_by_first_appearance};
use crate::tally::{End, FlipRow, Tally};

/// Written apart from `Tally::is_small`, which takes short cuts.
fn is_small(counts: &[usize]) -> bool {
    let entries: usize = counts.iter().sum();
    let is_small = entries <= 5
        || entries - counts.iter().max().unwrap() <= 2
        || multinomial(counts) <= 60_u8.into();
    assert_eq!(is_small, Tally::of(counts).is_small());
    is_small
}

/// The small multisets of up to 32 entries, and the large ones that have such a block, with their
/// counts in every order. Removing an entry from a small one leaves a small one, so they can all be
/// grown from one entry.
fn small_and_barely_large() -> [Vec<Vec<usize>>; 2] {
    let (mut found, mut pending) = (BTreeSet::new(), vec![vec![1]]);
    while let Some(counts) = pending.pop() {
        if found.insert(counts.clone())
            && is_small(&counts)
            && counts.iter().sum::<usize>() < MOST_SEARCHED
        {
            pending
                .extend((0..=counts.len()).map(|at| [&counts[..at], &[1], &counts[at..]].concat()));
            pending.extend(
                (0..counts.len())
                    .map(|at| [&counts[..at], &[counts[at] + 1], &counts[at + 1..]].concat()),
            );
        }
    }
    found.into_iter().partition(|counts| is_small(counts)).into()
}

/// The possible starts, and the possible ends.
fn possible(items: &Tally) -> [Vec<End>; 2] {
    [false, true].map(|is_rising| {
        let fronts =
            items.without([]).flat_map(|(a, _)| items.without([a]).map(move |(b, _)| [a, b]));
        let rows = fronts.flat_map(|front| {
            items.without(front).map(move |(last, _)| End { front, last, is_rising })
        });
        rows.chain([End::sorted_and_reversed(items)[usize::from(is_rising)]]).collect()
    })
}

/// Each joinable pair of a possible start and a possible end.
fn subproblems(items: Tally) -> impl Iterator<Item = Subproblem> {
    let [starts, ends] = possible(&items);
    let all = iproduct!(starts, ends)
        .map(move |ends| Subproblem { items: items.clone(), ends: ends.into() });
    all.filter(Subproblem::is_joinable)
}

/// Follows the flips, and checks that they visit every row once and stop at the end.
fn assert_solves(Subproblem { items, ends }: &Subproblem, flips: impl IntoIterator<Item = u16>) {
    let mut rows = vec![ends[0].row(items)];
    for flip in flips {
        rows.push(FlipRow::from_slice(&rows[rows.len() - 1]));
        rows.last_mut().unwrap()[..flip.into()].reverse();
    }
    let count = multinomial(&items.without([]).map(|it| it.1).collect_vec());
    assert_eq!((rows.last(), rows.len().into()), (Some(&ends[1].row(items)), count));
    rows.sort_unstable();
    assert!(rows.is_sorted_by(|one, other| one != other), "{items:?}, {ends:?} repeats a row");
}

/// Between two large blocks, and past 32 entries, a junction exists by the argument in the manual. This
/// tries the rest: every two blocks, with every possible start of one and possible end of the other.
#[test]
fn a_junction_exists_wherever_a_block_is_small() {
    let [_, multisets] = small_and_barely_large();
    assert_eq!(multisets.len(), 358);
    for counts in multisets {
        let items = Tally::of(&counts);
        for (from, to) in
            (0..counts.len() as u16).array_combinations().flat_map(|[a, b]| [(a, b), (b, a)])
        {
            // For each far end of a block, one bit for each candidate that is joinable to it.
            let [by_start, by_end] = [(from, 0), (to, 1)].map(|(value, side)| {
                let mut inside = items.clone();
                inside.take(value);
                assert!(!inside.has_rows_up_to(12));
                let passes =
                    |far, near: [End; 2]| u32::from(is_joinable(&items, value, [far, near[side]]));
                let bits = |&far: &End| {
                    junctions(&items, from, to).fold(0, |bits, near| bits << 1 | passes(far, near))
                };
                BTreeSet::from_iter(possible(&inside)[side].iter().map(bits))
            });
            assert!(
                iproduct!(&by_start, &by_end).all(|(one, other)| one & other != 0),
                "{counts:?}"
            );
        }
    }
}

/// Searches each small multiset that has more than 12 rows and two minority entries or more. It returns
/// the number of pairs, up to renaming.
fn check_base_cases(most_entries: usize) -> usize {
    let ([small, _], mut checked) = (small_and_barely_large(), BTreeSet::new());
    let is_searched =
        |it: &Tally| it.len <= most_entries && !it.has_rows_up_to(12) && it.majority().1 > 1;
    for items in small.iter().map(|counts| Tally::of(counts)).filter(is_searched) {
        let (whole, mut has_whole) = (End::sorted_and_reversed(&items), false);
        let graph = FlipGraph::of(&whole[0].row(&items));
        for subproblem in subproblems(items) {
            let rows = subproblem.ends.map(|it| it.row(&subproblem.items));
            has_whole |= subproblem.ends == whole;
            if checked.insert(named_by_first_appearance(rows.clone())) {
                assert_solves(&subproblem, graph.flips_between(&rows[0], &rows[1]).unwrap());
            }
        }
        assert!(has_whole);
    }
    checked.len()
}

#[test]
fn the_search_joins_every_base_case_of_up_to_ten_entries() {
    assert_eq!(check_base_cases(10), 4610);
}

#[test]
#[ignore = "it takes several seconds"]
fn the_search_joins_every_base_case() {
    assert_eq!(check_base_cases(MOST_SEARCHED), 11_430);
}

/// The search runs with 33 and 34 entries. Its paths are also expanded with this many more.
fn check_strands(extra_entries: &[usize]) {
    let shapes = |m| [vec![m, 2], vec![2, m], vec![m, 1, 1], vec![1, m, 1], vec![1, 1, m]];
    let mut checked = BTreeSet::new();
    for counts in [MOST_SEARCHED - 1, MOST_SEARCHED].into_iter().flat_map(shapes) {
        for subproblem in subproblems(Tally::of(&counts)) {
            let rows = subproblem.ends.map(|it| it.row(&subproblem.items));
            let path = Sparse::of(&subproblem)
                .search(&rows)
                .unwrap_or_else(|| panic!("no path for {rows:?}"));
            for &extra in extra_entries {
                let mut longer = subproblem.clone();
                (0..extra).for_each(|_| longer.items.put_back(subproblem.items.majority().0));
                assert_solves(&longer, Sparse::of(&longer).expand(&path));
            }
            checked.insert(named_by_first_appearance(rows));
        }
    }
    assert_eq!(checked.len(), 620);
}

#[test]
fn the_search_joins_the_strands_for_every_pair_of_ends() {
    check_strands(&[]);
}

#[test]
#[ignore = "it takes several seconds"]
fn those_paths_visit_every_row_at_several_sizes() {
    check_strands(&[0, 2, 12]);
}
