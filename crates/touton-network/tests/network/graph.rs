//! Graphs of any moves, against a plain search of their rows.

use std::collections::VecDeque;
use std::collections::hash_map::{Entry, HashMap};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

use touton_network::{
    AnyMove, CayleyGraph, Limits, Listing, MinFlip, Move, Network, OrderError, Perm, SortError,
};

const MEMORY: u64 = 1 << 28;

fn graph(n: usize, k: usize, moves: &[&str]) -> CayleyGraph {
    CayleyGraph::new(n, k, moves.iter().map(|text| text.parse::<Move>().unwrap())).unwrap()
}

/// `reverse`, `twist` or `swap`, between every two positions.
fn every(kind: &str, n: usize, k: usize) -> CayleyGraph {
    let pairs =
        (1..=n).flat_map(|first| (first..=n).map(move |last| format!("{kind} {first} {last}")));
    CayleyGraph::new(n, k, pairs.map(|text| text.parse::<Move>().unwrap())).unwrap()
}

fn random_row(n: usize, k: usize, random: &mut fastrand::Rng) -> Perm {
    let mut entries: Vec<_> = (0..n).map(|index| (index, random.usize(..k))).collect();
    random.shuffle(&mut entries);
    Perm::from_entries(entries, k).unwrap()
}

/// Named moves, and seeded random ones, which are mostly directed and often reach only a subgroup.
fn small_graphs() -> Vec<CayleyGraph> {
    let mut graphs = vec![
        every("reverse", 5, 1),
        every("reverse", 3, 2),
        every("twist", 4, 2),
        graph(6, 1, &["rotate 6", "swap 1 2"]),
        graph(6, 1, &["rotate 3", "rotate 5", "swap 2 2", "rotate 3"]),
        graph(4, 2, &["twist 1 2", "twist 2 3", "twist 3 4"]),
        graph(2, 30, &["flip 1", "flip 2"]),
        graph(3, 1, &[]),
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for (n, k) in [(0, 1), (1, 1), (1, 6), (2, 4), (2, 9), (3, 1), (3, 2), (3, 4), (4, 2), (5, 1)] {
        for count in [1, 1, 2, 2, 2, 3] {
            let moves = (0..count).map(|_| random_row(n, k, &mut random));
            graphs.push(CayleyGraph::new(n, k, moves).unwrap());
        }
    }
    graphs
}

fn after(row: &Perm, step: &AnyMove) -> Perm {
    let mut row = row.clone();
    step.apply(&mut row).unwrap();
    row
}

fn sorted(graph: &CayleyGraph) -> Perm {
    Perm::identity(graph.listing().width(), graph.listing().k()).unwrap()
}

/// Each row's distance from the sorted one. The moves that make a row sort its inverse.
fn plain_search(graph: &CayleyGraph) -> HashMap<Perm, usize> {
    let mut distances = HashMap::from([(sorted(graph), 0)]);
    let mut queue = VecDeque::from([(sorted(graph), 0)]);
    while let Some((row, distance)) = queue.pop_front() {
        for step in graph.moves().moves() {
            if let Entry::Vacant(slot) = distances.entry(after(&row, step)) {
                queue.push_back((slot.key().clone(), distance + 1));
                slot.insert(distance + 1);
            }
        }
    }
    distances
}

fn counts(distances: &HashMap<Perm, usize>) -> Vec<u64> {
    let mut counts = vec![0; distances.values().max().unwrap() + 1];
    distances.values().for_each(|&distance| counts[distance] += 1);
    counts
}

/// The length of the sorting found, which must sort the row by the graph's own moves.
fn sorting_len(graph: &CayleyGraph, row: &Perm) -> Option<usize> {
    let moves = graph.sort(row, MEMORY).unwrap()?;
    assert!(moves.iter().all(|step| graph.moves().moves().contains(step)));
    assert_eq!(moves.iter().fold(row.clone(), |row, step| after(&row, step)), sorted(graph));
    Some(moves.len())
}

#[test]
fn distances_are_those_of_a_plain_search() {
    // These are large enough for several tasks, and for frontiers that are listed, then not, then again.
    let larger = [
        graph(8, 1, &["rotate 8", "swap 1 2"]),
        graph(9, 1, &["rotate 9", "rotate 3"]),
        graph(11, 1, &["rotate 11", "reverse 1 11"]),
        graph(2, 300, &["flip 1", "swap 1 2"]),
        graph(5, 3, &["flip 5", "rotate 4", "flip 1"]),
    ];
    for graph in small_graphs().into_iter().chain(larger) {
        let expected = counts(&plain_search(&graph));
        let reached = AtomicU64::new(0);
        let report = |done: &touton_network::Rank, _: &_| {
            let done = done.to_u64().unwrap();
            assert!(reached.swap(done, Ordering::Relaxed) <= done);
        };
        let found = graph.distances(Limits::from(MEMORY).progress(&report)).unwrap();
        assert_eq!(Vec::from_iter(found), expected, "{graph:?}");
        assert_eq!(reached.load(Ordering::Relaxed), expected.iter().sum::<u64>());
    }
}

#[test]
fn the_graph_of_all_flips_is_the_network_with_or_without_memory_to_spare() {
    for (n, k) in [(9, 1), (5, 3), (2, 400)] {
        let network = Network::coloured(n, k).unwrap();
        let graph = CayleyGraph::new(n, k, network.flips()).unwrap();
        let least_memory = graph.vertices().to_u64().unwrap().div_ceil(16) * 4;
        let expected = Vec::from_iter(network.distances(least_memory).unwrap());
        assert_eq!(Vec::from_iter(network.distances(MEMORY).unwrap()), expected);
        assert_eq!(Vec::from_iter(graph.distances(least_memory).unwrap()), expected);
        assert_eq!(Vec::from_iter(graph.distances(MEMORY).unwrap()), expected);
        assert!(matches!(graph.distances(least_memory - 1), Err(OrderError::MemoryLimit { .. })));
    }
}

#[test]
fn a_cancelled_search_is_an_error_and_not_a_short_table() {
    let cancel = AtomicBool::new(false);
    let report =
        |done: &touton_network::Rank, _: &_| cancel.store(*done > 99_u8.into(), Ordering::Relaxed);
    let limits = Limits::new().cancel_on(&cancel).progress(&report);
    assert!(matches!(Network::new(8).unwrap().distances(limits), Err(OrderError::Cancelled(_))));
}

#[test]
fn shortest_sorts_are_those_of_a_plain_search() {
    for graph in small_graphs().into_iter().chain([every("twist", 5, 2)]) {
        let distances = plain_search(&graph);
        for row in MinFlip::coloured(graph.listing().width(), graph.listing().k()).unwrap().iter() {
            let expected = distances.get(&row.inverse()).copied();
            assert_eq!(sorting_len(&graph, &row), expected, "{row:?} in {graph:?}");
        }
    }
}

#[test]
fn the_formula_for_twists_agrees_with_the_search_on_rows_full_of_hurdles() {
    let by_formula = every("twist", 6, 2);
    let distances = plain_search(&by_formula);
    // Hurdles are rare unless every sign is plus.
    for row in MinFlip::new(6).unwrap().iter() {
        let row = Perm::from_entries(row.entries(), 2).unwrap();
        assert_eq!(sorting_len(&by_formula, &row), Some(distances[&row]), "{row}");
    }
}

#[test]
fn long_rows_are_sorted() {
    // Gollan's permutation needs n-1 reversals, and the reversed row of even length n+1 twists.
    let gollan = Perm::parse("3 1 5 2 7 4 9 6 10 8", 1).unwrap();
    assert_eq!(sorting_len(&every("reverse", 10, 1), &gollan), Some(9));
    let reversed = Perm::from_signed(&Vec::from_iter((1..=40).rev())).unwrap();
    assert_eq!(sorting_len(&every("twist", 40, 2), &reversed), Some(41));

    // These rows take several words, and the second has the widest entries.
    for (n, k) in [(40, 3), (65_535, 65_535)] {
        let graph = graph(n, k, &[&format!("flip {n}"), "rotate 30"]);
        let made = [0, 1, 1, 0, 1]
            .iter()
            .fold(sorted(&graph), |row, &at| after(&row, &graph.moves().moves()[at]));
        assert_eq!(sorting_len(&graph, &made.inverse()), Some(5));
    }
}

#[test]
fn rows_that_plainly_cannot_be_sorted_need_no_search() {
    let row = |first: &[i32], k| {
        let values: Vec<_> = first.iter().copied().chain(3..=21).collect();
        Perm::from_entries(Perm::from_signed(&values).unwrap().entries(), k).unwrap()
    };
    for (graph, row) in [
        (graph(21, 1, &["rotate 21", "rotate 3"]), row(&[2, 1], 1)),
        (graph(21, 1, &["reverse 2 21", "reverse 2 20", "swap 2 3"]), row(&[2, 1], 1)),
        (graph(21, 2, &["rotate 21", "swap 1 2"]), row(&[-1, -2], 2)),
        (graph(21, 2, &["rotate 21", "swap 1 2", "twist 1 2"]), row(&[-1, 2], 2)),
    ] {
        assert_eq!(graph.sort(&row, 10_000), Ok(None), "{graph:?}");
    }
}

#[test]
fn a_sort_that_gives_up_says_why_and_what_it_proved() {
    let (graph, row) =
        (every("swap", 12, 1), Perm::from_cycles(12, [Vec::from_iter(0..12)]).unwrap());
    let Err(SortError::OutOfMemory { lower_bound, .. }) = graph.sort(&row, 1 << 20) else {
        panic!()
    };
    // Balls of radius 2 hold 1,992 rows each, and fit. One of radius 3 holds 34,662, and two do not.
    assert_eq!(lower_bound, 6);
    assert!(matches!(
        graph.sort(&row, Limits::new().time_limit(Duration::ZERO)),
        Err(SortError::Stopped { .. })
    ));
    assert!(matches!(
        graph.sort(&row, 100),
        Err(SortError::Refused(OrderError::MemoryLimit { .. }))
    ));

    let row = random_row(100, 2, &mut fastrand::Rng::with_seed(1));
    let stopped = every("twist", 100, 2).sort(&row, Limits::new().time_limit(Duration::ZERO));
    assert!(matches!(stopped, Err(SortError::Stopped { lower_bound: 90.., .. })));
    assert!(matches!(graph.sort(&row, MEMORY), Err(SortError::Refused(OrderError::Perm(_)))));
}

#[test]
fn moves_that_do_not_fit_are_refused() {
    let refusal = |text: &str| {
        CayleyGraph::new(3, 1, [text.parse::<Move>().unwrap()]).unwrap_err().to_string()
    };
    assert!(refusal("swap 1 4").contains("`swap 1 4` does not fit"));
    assert!(refusal("twist 1 2").contains("need k=2"));
    assert!(CayleyGraph::new(3, 1, [Perm::identity(4, 1).unwrap()]).is_err());
}

/// Puts a row after an entry of another. The inner values, and then one more, follow that
/// entry's own.
fn nested(outer: &[i32], position: usize, inner: &[i32]) -> Vec<i32> {
    let (value, added) = (outer[position], inner.len() as i32 + 1);
    let raised = |&other: &i32| if other > value { other + added } else { other };
    let mut row: Vec<i32> = outer.iter().map(raised).collect();
    let inner = inner.iter().map(|other| other + value).chain([value + added]);
    row.splice(position + 1..position + 1, inner);
    row
}

/// A function that is 0 only when sorted, and that the best twist lowers by exactly one, is the
/// distance. No search reaches the sizes at which fortresses first occur, so this checks that law
/// along whole sorts of rows that are made of nested hurdles.
#[test]
fn the_best_twist_lowers_the_formula_by_one() {
    // A sort that is stopped at once gives the formula as its bound.
    let stop = AtomicBool::new(true);
    let formula =
        |graph: &CayleyGraph, row: &Perm| match graph.sort(row, Limits::new().cancel_on(&stop)) {
            Err(SortError::Stopped { lower_bound, .. }) => lower_bound,
            sorted => sorted.unwrap().unwrap().len(),
        };
    let guarded = nested(&[2, 1], 0, &[2, 1]);
    for choices in 0..81 {
        let parts = [1, 3, 9, 27].map(|worth| choices / worth % 3);
        let inners = parts.iter().map(|&part| [&[][..], &[2, 1], &guarded][part]);
        let values = inners
            .filter(|it| !it.is_empty())
            .fold(vec![1], |row, inner| nested(&row, row.len() - 1, inner));
        let (graph, mut row) =
            (every("twist", values.len(), 2), Perm::from_signed(&values).unwrap());
        if parts == [2, 2, 2, 0] {
            // A fortress: six cycles lack two twists each, three are hurdles, and one more is needed.
            assert_eq!(formula(&graph, &row), 6 * 2 + 3 + 1);
        }
        for left in (0..formula(&graph, &row)).rev() {
            let rows = graph.moves().moves().iter().map(|twist| after(&row, twist));
            row = rows.min_by_key(|row| formula(&graph, row)).unwrap();
            assert_eq!(formula(&graph, &row), left, "{values:?}");
        }
        assert_eq!(row, sorted(&graph));
    }
}

/// No test can afford the marks of so many rows, where the floats have the fewest bits to spare.
#[test]
fn the_largest_ranks_are_those_that_their_digits_give() {
    let rank = |row: &Perm| {
        let digits = row.entries().enumerate().map(|(at, (index, colour))| {
            let larger = row.indices().take(at).filter(|&it| it > index).count();
            (row.k() * (at + 1), larger * row.k() + colour)
        });
        digits.rfold(0, |rank, (base, digit)| rank * base as u64 + digit as u64)
    };
    let random = &mut fastrand::Rng::with_seed(2);
    for (n, k) in [(17, 1), (13, 2), (3, 57_000), (2, 65_535)] {
        let mut lanes = crate::lanes::Lanes::new(n, k);
        for _ in 0..50 {
            let rows = Vec::from_iter((0..64).map(|_| random_row(n, k, random)));
            let step = random_row(n, k, random);
            lanes.load(&Vec::from_iter(rows.iter().map(rank)));
            let expected = rows.iter().map(|row| rank(&row.compose(&step).unwrap()));
            assert!(expected.eq(lanes.ranks_after(&step)));
        }
    }
}
