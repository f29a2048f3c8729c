//! Graphs of multisets and classes, against definitions that use only sets of rows.

use std::cmp::Reverse as Falling;
use std::collections::BTreeSet;
use std::time::Duration;

use touton_constraints::{Constrained, Constraints};
use touton_multiset::Multiset;
use touton_network::{Graph, Limits, Listing, Move, MoveSet, Obstruction, OrderError, Rank, Swap};
use touton_order::check::{Checker, Requirement};
use touton_order::{Lex, Rotate, greedy};
use touton_perm::{Flip, Shift};

type Row = Vec<usize>;

const MEMORY: u64 = 1 << 28;

#[derive(Clone, Debug)]
enum Item {
    Plain(Vec<Move>),
    Largest(Vec<Move>),
    Jump,
}

fn move_set(items: &[Item], n: usize) -> MoveSet {
    let add = |set: MoveSet, item: &Item| match item.clone() {
        Item::Plain(moves) => set.then(moves),
        Item::Largest(moves) => set.then_largest(moves),
        Item::Jump => set.then_jumps(),
    };
    items.iter().try_fold(MoveSet::new(n, 1).unwrap(), add).unwrap()
}

/// The other rows that the moves make of one, by priority.
fn naive_neighbours(items: &[Item], row: &Row, rows: &[Row]) -> Vec<Row> {
    let made = |step: &Move| {
        let mut next = row.clone();
        step.apply_to(&mut next).unwrap();
        next
    };
    let slid = |from: usize, to: usize| {
        let mut next = row.clone();
        next.remove(from);
        next.insert(to, row[from]);
        next
    };
    let mut found = Vec::new();
    for item in items {
        match item {
            Item::Plain(moves) => found.extend(moves.iter().map(made)),
            Item::Largest(moves) => {
                let mut all: Vec<Row> = moves.iter().map(made).collect();
                let changed = |next: &Row| {
                    (0..row.len()).filter(|&at| next[at] != row[at]).map(|at| row[at]).max()
                };
                all.sort_by_key(|next| Falling(changed(next)));
                found.extend(all);
            }
            Item::Jump => {
                let mut places = Vec::from_iter(0..row.len());
                places.sort_by_key(|&at| Falling(row[at]));
                for from in places {
                    for way in
                        [Vec::from_iter((0..from).rev()), Vec::from_iter(from + 1..row.len())]
                    {
                        let passed = way.into_iter().take_while(|&to| row[to] < row[from]);
                        found.extend(passed.map(|to| slid(from, to)).find(|it| rows.contains(it)));
                    }
                }
            }
        }
    }
    let mut seen = BTreeSet::from([row.clone()]);
    found.retain(|next| rows.contains(next) && seen.insert(next.clone()));
    found
}

/// Seeded classes of up to 60 rows, some with repeats and some empty, with seeded moves.
fn cases() -> impl Iterator<Item = (Graph<Constrained>, Vec<Item>, Vec<Row>)> {
    let mut random = fastrand::Rng::with_seed(3);
    (0..600).map(move |_| {
        let shapes: [&[usize]; 7] =
            [&[1; 3], &[1; 4], &[1; 4], &[2, 2], &[2, 1, 1], &[3, 3], &[2, 1, 1, 1]];
        let counts = shapes[random.usize(..shapes.len())];
        let n = counts.iter().sum();
        let allowed = Vec::from_iter(
            (0..n).map(|_| Vec::from_iter(counts.iter().map(|_| random.usize(..9) > 0))),
        );
        let listing = Constraints::from_counts(counts, n).allowed(&allowed).listing().unwrap();
        let items = Vec::from_iter((0..random.usize(1..4)).map(|_| {
            let kind = random.usize(..5);
            let moves = Vec::from_iter((0..random.usize(1..5)).map(|_| match random.usize(..6) {
                0 => Move::from(Rotate::new(random.usize(1..=n))),
                1 | 2 => Flip::new(random.usize(1..=n)).into(),
                _ => Swap::new(random.usize(..n), random.usize(..n)).into(),
            }));
            [Item::Jump, Item::Largest(moves.clone())]
                .get(kind)
                .cloned()
                .unwrap_or(Item::Plain(moves))
        }));
        let rows = listing.iter().map(|row| row.to_vec()).collect();
        (Graph::of(listing, move_set(&items, n)).unwrap(), items, rows)
    })
}

fn walk(graph: &Graph<impl Listing>) -> (Vec<Row>, bool) {
    let (mut walk, mut rows) = (graph.greedy(None, MEMORY).unwrap(), Vec::new());
    while let Some((row, _)) = walk.next_row().unwrap() {
        rows.push(row.to_vec());
    }
    (rows, walk.is_cyclic())
}

/// The rows at each distance.
fn layers(start: &Row, neighbours: impl Fn(&Row) -> Vec<Row>) -> Vec<Vec<Row>> {
    let mut seen = BTreeSet::from([start.clone()]);
    let next = |layer: &Vec<Row>| {
        let new = layer.iter().flat_map(&neighbours).filter(|it| seen.insert(it.clone()));
        Some(Vec::from_iter(new)).filter(|layer| !layer.is_empty())
    };
    std::iter::successors(Some(vec![start.clone()]), next).collect()
}

#[test]
fn walks_distances_edges_and_checks_follow_the_definition() {
    for (graph, items, rows) in cases() {
        let out = |row: &Row| naive_neighbours(&items, row, &rows);
        let Some(start) = rows.first() else {
            assert!(walk(&graph).0.is_empty() && graph.distances(MEMORY).unwrap().count() == 0);
            continue;
        };
        let path = greedy::path(start.clone(), 0..99, |row, &at| out(row).get(at).cloned(), 99);
        let path: Vec<Row> = path.map(|it| it.unwrap().0).collect();
        let closes = out(&path[path.len() - 1]).contains(start);
        assert_eq!(walk(&graph), (path.clone(), closes && path.len() == rows.len()), "{items:?}");
        let counts = layers(start, out).into_iter().map(|layer| layer.len() as u64);
        assert!(graph.distances(MEMORY).unwrap().eq(counts));

        let mut arcs = BTreeSet::new();
        for row in &rows {
            assert!(graph.neighbours(row).unwrap().iter().map(|it| it.0.to_vec()).eq(out(row)));
            arcs.extend(out(row).into_iter().map(|to| (row.clone(), to)));
        }
        let has = |from: &Row, to: &Row| arcs.contains(&(from.clone(), to.clone()));
        let (edges, is_directed) =
            (graph.edges(MEMORY).unwrap(), arcs.iter().any(|(a, b)| !has(b, a)));
        assert_eq!(edges.is_directed, is_directed);
        assert_eq!(edges.count, Rank::from(arcs.len() / if is_directed { 1 } else { 2 }));
        let either =
            |row: &Row| rows.iter().filter(|it| has(row, it) || has(it, row)).cloned().collect();
        let least = BTreeSet::from_iter(
            rows.iter().map(|row| layers(row, either).concat().into_iter().min()),
        );
        assert_eq!(graph.components(MEMORY), Ok(least.len().into()));

        for order in [&path, &rows] {
            let moves = Requirement::Moves(graph.moves().clone());
            let mut checker = Checker::new(graph.listing(), MEMORY).requiring(moves).unwrap();
            (0..).zip(order).for_each(|(place, row)| checker.push_entries(row, place).unwrap());
            let (report, wrong) =
                (checker.finish(), order.windows(2).position(|it| !has(&it[0], &it[1])));
            assert_eq!(report.first_violation(), wrong.map(|at| at as u64 + 1));
            assert_eq!(report.is_cyclic(), has(&order[order.len() - 1], &order[0]));
            assert_eq!(report.is_complete(), order.len() == rows.len());
        }
    }
}

/// By dynamic programming over sets of rows. Each set has a bit for each row that a path can end at.
fn has_hamilton(arcs: &[u32], cycle: bool) -> bool {
    let mut ends = vec![0_u32; 1 << arcs.len()];
    (0..if cycle { 1 } else { arcs.len() }).for_each(|start| ends[1 << start] = 1 << start);
    for set in 1..ends.len() {
        let here = ends[set];
        let next =
            (0..arcs.len()).filter(|end| here >> end & 1 == 1).fold(0, |all, end| all | arcs[end]);
        for to in (0..arcs.len()).filter(|to| (next & !set as u32) >> to & 1 == 1) {
            ends[set | 1 << to] |= 1 << to;
        }
    }
    (0..arcs.len())
        .any(|end| ends[ends.len() - 1] >> end & 1 == 1 && (!cycle || arcs[end] & 1 == 1))
}

#[test]
fn hamilton_finds_a_path_exactly_when_there_is_one() {
    let mut outcomes = BTreeSet::new();
    for (graph, items, rows) in cases().filter(|(.., rows)| (2..=14).contains(&rows.len())) {
        let bit = |row: &Row| 1_u32 << rows.binary_search(row).unwrap();
        let arcs_from = |row| naive_neighbours(&items, row, &rows).iter().map(bit).sum();
        let arcs: Vec<u32> = rows.iter().map(arcs_from).collect();
        for cycle in [false, true] {
            let found = graph.hamilton(cycle, 5, MEMORY).unwrap();
            assert_eq!(
                found.obstruction.is_none(),
                has_hamilton(&arcs, cycle),
                "{items:?} {rows:?}"
            );
            assert!(!found.gave_up && found.is_complete == found.obstruction.is_none());
            let (path, leads) = (&found.ranks, |&a: &u32, &b: &u32| arcs[a as usize] >> b & 1 == 1);
            assert_eq!(
                BTreeSet::from_iter(path).len(),
                if found.is_complete { rows.len() } else { 0 }
            );
            assert!(path.is_sorted_by(leads));
            assert_eq!(
                found.is_cyclic,
                found.is_complete && leads(&path[path.len() - 1], &path[0])
            );
            assert!(found.is_cyclic || !cycle || !found.is_complete);
            outcomes.insert(
                format!("{:?}", found.obstruction).replace(|it: char| it.is_ascii_digit(), ""),
            );
        }
    }
    assert_eq!(outcomes.len(), 5, "{outcomes:?}");
}

fn swaps(n: usize, reach: usize) -> MoveSet {
    let pairs = (0..n).flat_map(|first| {
        (first + 1..n.min(first + reach + 1)).map(move |last| Swap::new(first, last))
    });
    MoveSet::new(n, 1).unwrap().then(pairs).unwrap()
}

#[test]
fn known_answers_are_reached() -> Result<(), Box<dyn std::error::Error>> {
    let limits = Limits::new().time_limit(Duration::from_secs(120));
    let deranged = Graph::of(Constraints::derangements(8).listing()?, swaps(8, 8))?;
    assert_eq!(deranged.hamilton(false, 0, limits)?.obstruction, Some(Obstruction::Unbalanced(7)));

    // Combinations by adjacent swaps have a path if both counts are odd. Both its ends are forced.
    let combinations = Graph::of(Multiset::new(&[5, 5])?, swaps(10, 1))?;
    assert!(combinations.hamilton(false, 0, limits)?.is_complete);
    assert_eq!(combinations.hamilton(true, 0, limits)?.obstruction, Some(Obstruction::Leaves(2)));

    let three = [Move::from(Swap::new(0, 1)), Rotate::new(7).into(), Shift::new(7).into()];
    let cubic = Graph::of(Lex::new(7)?, MoveSet::new(7, 1)?.then(three)?)?;
    let found = cubic.hamilton(true, 1, limits)?;
    assert!(found.is_cyclic && found == cubic.hamilton(true, 1, limits.max_threads(1))?);

    // By Rankin's theorem these two moves have no cycle when n is even.
    let one_way =
        |n| Graph::of(Lex::new(n)?, MoveSet::new(n, 1)?.then([three[0], Rotate::new(n).into()])?);
    assert_eq!(one_way(4)?.hamilton(true, 0, limits)?.obstruction, Some(Obstruction::Exhausted));
    let found = one_way(8)?.hamilton(true, 0, limits.time_limit(Duration::from_millis(300)))?;
    assert!(found.gave_up && found.obstruction.is_none() && !found.is_cyclic);
    Ok(())
}

#[test]
fn large_graphs_are_refused_at_once_but_short_walks_are_not() -> Result<(), OrderError> {
    let is_refusal = |error| matches!(error, Some(OrderError::MemoryLimit { .. }));
    let flips = Graph::of(Lex::new(30)?, MoveSet::new(30, 1)?.then([2, 3].map(Flip::new))?)?;
    assert_eq!(walk(&flips).0.len(), 6);
    let mut cramped = flips.greedy(None, 200)?;
    assert!(is_refusal((0..6).find_map(|_| cramped.next_row().err())));
    assert!(is_refusal(flips.hamilton(false, 0, MEMORY).err()));
    // Here the rows fit, but their edges do not.
    assert!(is_refusal(Graph::of(Lex::new(10)?, swaps(10, 10))?.hamilton(false, 0, MEMORY).err()));
    assert!(flips.greedy(Some(&[0; 30]), MEMORY).is_err());
    assert!(
        Graph::of(Lex::new(3)?, swaps(4, 1)).is_err() && MoveSet::new(3, 2)?.then_jumps().is_err()
    );
    Ok(())
}
