//! Constrained listings against filtering the whole listing, and against published counts.

mod classes;
mod formulas;

use std::sync::atomic::AtomicBool;

use fastrand::Rng;
use itertools::Itertools;
use touton_constraints::ConstraintErrorKind::{self, Cancelled, Cycle, Listing, Memory, Shape};
use touton_constraints::{Constrained, Constraints, Lex, Listing as _, Rank, Symmetry};
use touton_multiset::{Arrangements, Combinations, CoolLex, Multiset};

fn lex(n: usize) -> Constraints<'static> {
    Constraints::on(&Lex::new(n).unwrap())
}

fn count(constraints: Constraints) -> String {
    constraints.listing().unwrap().count().to_string()
}

fn check(listing: &Constrained, expected: &[Vec<usize>]) {
    assert_eq!(listing.iter().map(|row| row.to_vec()).collect_vec(), expected, "{listing:?}");
    let mut bytes: Vec<Vec<usize>> = Vec::new();
    listing
        .rows()
        .unwrap()
        .for_each(|row| bytes.push(row.iter().map(|&it| it.into()).collect_vec()));
    assert!(bytes.iter().eq(expected.iter()), "{listing:?}");
    for (rank, row) in expected.iter().enumerate().step_by(7) {
        assert_eq!(listing.rank(row), Ok(rank.into()));
        assert_eq!(listing.unrank(rank).unwrap()[..], *row);
    }
}

#[test]
fn random_constraints_agree_with_filtering() {
    let rng = &mut Rng::with_seed(0);
    for round in 0..600 {
        let values = rng.usize(1..8);
        let most = if round % 2 == 0 && values < 5 { 2 } else { 1 };
        let counts = (0..values).map(|_| rng.usize(0..=3 * most).div_ceil(3)).collect_vec();
        let items = (0..values).flat_map(|value| vec![value; counts[value]]).collect_vec();
        let width = if round % 3 == 0 { rng.usize(..items.len() + 2) } else { items.len() };
        let all = items.iter().copied().permutations(width).sorted().dedup().collect_vec();

        let odds = rng.u8(2..20);
        let mut cells = || (0..values).map(|_| rng.u8(..odds) > 0).collect_vec();
        let allowed = (0..width).map(|_| cells()).collect_vec();
        let mut rules = Constraints::from_counts(&counts, width).allowed(&allowed);
        let mut rows = all.clone();
        rows.retain(|row| row.iter().enumerate().all(|(at, &value)| allowed[at][value]));
        for _ in 0..rng.usize(..2).min(width) {
            let (position, value) = (rng.usize(..width), rng.usize(..values));
            rules = rules.fixed(position, value);
            rows.retain(|row| row[position] == value);
        }
        // Going on from a listing keeps its constraints.
        rules = Constraints::on(&rules.listing().unwrap());
        let mut order = (0..values).collect_vec();
        rng.shuffle(&mut order);
        for [&a, &b] in order.iter().array_combinations() {
            if width == items.len() && rng.u8(..odds) == 0 {
                rules = rules.before(a, b);
                rows.retain(|row| row.iter().skip_while(|&&it| it != b).all(|&it| it != a));
            }
        }
        let listing = rules.listing().unwrap();
        check(&listing, &rows);
        let mut others = all.iter().filter(|row| !rows.contains(row)).take(5);
        assert!(others.all(|row| listing.rank(row).is_err()));
    }
}

#[test]
fn each_class_of_a_symmetry_has_one_row() {
    type ClassOf<'a> = &'a dyn Fn(&[usize]) -> Vec<Vec<usize>>;
    for n in 0..7_usize {
        let rotations = |row: &[usize]| {
            let rotated = |by| [&row[by..], &row[..by]].concat();
            (0..n.max(1)).map(rotated).collect_vec()
        };
        let reflections = |row: &[usize]| vec![row.to_vec(), row.iter().rev().copied().collect()];
        let both = |row: &[usize]| reflections(row).iter().flat_map(|it| rotations(it)).collect();
        let cases: [(Symmetry, ClassOf); 3] = [
            (Symmetry::Rotation, &rotations),
            (Symmetry::Reflection, &reflections),
            (Symmetry::RotationAndReflection, &both),
        ];
        for (symmetry, class) in cases {
            let listing = lex(n).up_to(symmetry).listing().unwrap();
            let classes = listing.iter().flat_map(|row| class(&row).into_iter().unique());
            assert!(classes.sorted().eq((0..n).permutations(n)), "{n} {symmetry:?}");
        }
    }
}

#[test]
fn counts_agree_with_the_oeis() {
    // A000166, the derangements, and A000179, the ménage numbers.
    let derangements = [0, 1, 2, 4, 10, 21].map(|n| count(Constraints::derangements(n)));
    assert_eq!(derangements, ["1", "0", "1", "9", "1334961", "18795307255050944540"]);
    let menage = |n: usize| {
        let seats = |at: usize| (0..n).map(|it| it != at && it != (at + 1) % n).collect_vec();
        count(lex(n).allowed(&(0..n).map(seats).collect_vec()))
    };
    assert_eq!([3, 4, 5, 10, 15].map(menage), ["1", "2", "13", "439792", "164806435783"]);
}

#[test]
fn linear_extensions_of_a_grid_follow_the_hook_length_formula() {
    for (rows, columns) in [(1, 256), (4, 5), (2, 128), (9, 9)] {
        let mut rules = lex(rows * columns);
        let (mut factorial, mut hooks) = (Rank::from(1_u8), Rank::from(1_u8));
        for (row, column) in (0..rows).cartesian_product(0..columns) {
            let cell = row * columns + column;
            rules = if column > 0 { rules.before(cell - 1, cell) } else { rules };
            rules = if row > 0 { rules.before(cell - columns, cell) } else { rules };
            factorial *= cell + 1;
            hooks *= row + column + 1;
        }
        let listing = rules.listing().unwrap();
        assert_eq!(listing.count(), factorial / hooks);
        let rank = listing.count() * 2_u8 / 3_u8;
        assert_eq!(listing.rank(&listing.unrank(&rank).unwrap()), Ok(rank));
    }
}

#[test]
fn a_narrow_band_has_few_states_at_any_size() {
    // No value moves more than one place in a Fibonacci number of permutations.
    let near = |at: usize| (0..200).map(|value| at.abs_diff(value) <= 1).collect_vec();
    let one = || Rank::from(1_u8);
    let (fibonacci, _) = (0..200).fold((one(), one()), |(a, b), _| (b.clone(), a + b));
    assert_eq!(count(lex(200).allowed(&(0..200).map(near).collect_vec())), fibonacci.to_string());
}

#[test]
fn choices_take_constraints() {
    let listing =
        Constraints::on(&Arrangements::new(100, 3).unwrap()).fixed(1, 7).listing().unwrap();
    check(&listing, &(0..100).permutations(3).filter(|row| row[1] == 7).collect_vec());
}

#[track_caller]
fn refused(constraints: Constraints, kind: ConstraintErrorKind, words: &str) {
    let error = constraints.listing().unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().contains(words), "{error}");
}

#[test]
fn bad_constraints_are_refused() {
    refused(Constraints::on(&CoolLex::new(&[2, 2]).unwrap()), Listing, "lex order");
    refused(Constraints::on(&Combinations::new(4, 2).unwrap()), Listing, "lex order");
    refused(lex(257), Listing, "at most 256");
    refused(Constraints::derangements(usize::MAX), Listing, "at most 256");
    refused(Constraints::from_counts(&[usize::MAX], usize::MAX), Listing, "65535");
    refused(
        Constraints::on(&Arrangements::new(4, 2).unwrap()).before(0, 1),
        Listing,
        "all the items",
    );
    refused(
        Constraints::from_counts(&[2, 1], 2).up_to(Symmetry::Rotation),
        Listing,
        "all the items",
    );
    refused(lex(4).fixed(1, 1).up_to(Symmetry::Rotation), Listing, "does not combine");
    let mirrored = lex(4).up_to(Symmetry::Reflection).listing().unwrap();
    refused(Constraints::on(&mirrored).before(2, 3), Listing, "does not combine");
    refused(lex(3).fixed(3, 0), Shape, "position 3");
    refused(lex(3).before(0, 3), Shape, "value 3");
    refused(lex(2).allowed(&[[true; 2]; 3]), Shape, "2 by 2");
    refused(lex(3).before(1, 1), Cycle, "1 before 1");
    let cyclic = lex(6).before(4, 0).before(2, 4).before(5, 2).before(4, 5).before(1, 2);
    refused(cyclic, Cycle, "4 before 5 before 2 before 4");
    refused(lex(12).cancel_on(&AtomicBool::new(true)), Cancelled, "cancelled");
}

#[test]
fn a_graph_that_does_not_fit_is_refused_before_it_is_built() {
    // No formula serves these. Only an estimate can name so much more memory than the limit.
    let tangled = |n: usize| {
        let line = |at: usize| (0..n).map(|it| (at * it + at + 2 * it) % 7 > 1).collect_vec();
        lex(n).allowed(&(0..n).map(line).collect_vec()).before(0, 1)
    };
    refused(tangled(32), Memory, "GiB");
    refused(tangled(45), Memory, "PiB");
    refused(tangled(256), Memory, "EiB");
    refused(tangled(12).max_memory(30_000), Memory, "29.3 KiB");
}
