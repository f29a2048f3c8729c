//! Small listings, as snapshots to review.

use insta::assert_snapshot;
use itertools::Itertools;
use touton::catalog::{AnyListing, OrderName, Recipe};
use touton::heap::Heap;
use touton::prelude::*;
use touton::ruler::{GrayCode, Ruler};

fn listing(order: Result<impl Order, OrderError>) -> String {
    let order = order.unwrap();
    let moves = order.moves().chain(order.closing_move()).map(|step| format!("  then {step}"));
    let rows = order.iter().zip(moves.chain([String::new()])).enumerate();
    let rows = rows.map(|(rank, (row, step))| format!("{rank:3}: {row}{step}")).join("\n");
    format!("n={}, k={}\n{rows}", order.n(), order.k())
}

fn sizes<O: Order>(most: usize, make: impl Fn(usize) -> Result<O, OrderError>) -> String {
    (1..=most).map(|n| listing(make(n))).join("\n\n")
}

#[test]
fn small_listings() {
    assert_snapshot!("min-flip", sizes(4, MinFlip::new));
    assert_snapshot!("min-flip-k2", sizes(3, |n| MinFlip::coloured(n, 2)));
    assert_snapshot!("min-flip-k3", sizes(3, |n| MinFlip::coloured(n, 3)));
    assert_snapshot!("min-flip-k5-spin2", sizes(2, |n| MinFlip::with_spin(n, 5, 2)));
    assert_snapshot!("max-flip", sizes(4, MaxFlip::new));
    assert_snapshot!("max-flip-k2", sizes(3, |n| MaxFlip::coloured(n, 2)));
    assert_snapshot!("plain-changes", sizes(4, PlainChanges::new));
    assert_snapshot!("twisted", sizes(3, Twisted::new));
    assert_snapshot!("rotation", sizes(4, Rotation::new));
    assert_snapshot!("corbett", sizes(4, Corbett::new));
    assert_snapshot!("lex", sizes(4, Lex::new));
    assert_snapshot!("colex", sizes(4, Colex::new));
    assert_snapshot!("heap", sizes(4, Heap::new));
}

fn rows_of(recipe: Recipe) -> String {
    let span = recipe.listing().unwrap().span();
    let moves = AnyListing::moves(&span).into_iter().flatten().map(|step| format!("  then {step}"));
    let rows = span.iter().zip(moves.chain(std::iter::repeat(String::new()))).enumerate();
    rows.map(|(rank, (row, step))| format!("{rank:3}: {row}{step}")).join("\n")
}

#[test]
fn small_listings_with_repeats_or_choices() {
    let repeats = |name| {
        let one = |counts: &[usize]| {
            format!("counts {counts:?}\n{}", rows_of(Recipe::new(name).counts(counts)))
        };
        [&[2, 2][..], &[2, 1, 1], &[1, 1, 1]].map(one).join("\n\n")
    };
    assert_snapshot!("multiset", repeats(OrderName::Lex));
    assert_snapshot!("cool-lex", repeats(OrderName::CoolLex));
    assert_snapshot!("flip", repeats(OrderName::Flip));
    assert_snapshot!("arrangements", rows_of(Recipe::new(OrderName::Lex).n(4).choose(2)));
    assert_snapshot!("combinations", rows_of(Recipe::new(OrderName::Combinations).n(5).choose(3)));
}

/// The terms of a ruler sequence, each beside the row that it leads to.
fn beside(bases: &[usize], signed: bool, rows: impl Iterator<Item = String>) -> Vec<String> {
    let terms = Ruler::new(bases.iter().copied()).unwrap().map(|tick| match signed {
        true => format!("{:+}", tick.signed_level()),
        false => (tick.level() + 1).to_string(),
    });
    let cells = [String::new()].into_iter().chain(terms).zip_eq(rows);
    let heading = format!("bases {}", bases.iter().join(" "));
    [heading].into_iter().chain(cells.map(|(term, row)| format!("{term:>2}  {row}"))).collect()
}

#[test]
fn each_ruler_sequence_beside_the_order_that_it_drives() -> Result<(), OrderError> {
    let mut code = GrayCode::new([2; 4]).unwrap();
    let words = (0..16).map(|_| (code.word().iter().rev().join(""), code.advance()).0);
    let text = |row: Perm| row.to_string();
    let columns = [
        ("reflected Gray", beside(&[2; 4], false, words)),
        ("min-flip", beside(&[2, 3, 4], false, MinFlip::new(4)?.iter().map(text))),
        ("corbett", beside(&[4, 3, 2], false, Corbett::new(4)?.iter().map(text))),
        ("plain-changes", beside(&[4, 3, 2], true, PlainChanges::new(4)?.iter().map(text))),
        ("twisted", beside(&[3, 2, 2, 2, 2], true, Twisted::new(3)?.iter().map(text))),
    ];
    let line = |at: usize| {
        let cells = columns.iter().map(|(name, cells)| match at.checked_sub(1) {
            None => name,
            Some(row) => cells.get(row).map_or("", String::as_str),
        });
        cells.map(|cell| format!("{cell:18}")).join("").trim_end().to_owned()
    };
    assert_snapshot!("rulers", (0..50).map(line).join("\n"));
    Ok(())
}
