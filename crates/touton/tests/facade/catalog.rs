//! Listings chosen at run time, against those named in the code.

use touton::catalog::{AnyListing, CatalogError, OrderName, Recipe, multiset_checker};
use touton::check::MoveKind;
use touton::heap::Heap;
use touton::listing::Listing;
use touton::multiset::{Arrangements, Combinations, CoolLex, FlipOrder, Multiset};
use touton::prelude::*;

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn bytes(listing: &impl Listing) -> Vec<Vec<u8>> {
    let mut rows = Vec::new();
    listing.span().rows().unwrap().for_each(|row| rows.push(row.to_vec()));
    rows
}

#[track_caller]
fn assert_lists(recipe: Recipe, typed: impl Listing) {
    let listing = recipe.listing().unwrap();
    assert_eq!(bytes(&listing), bytes(&typed));
    for (rank, (row, bytes)) in listing.iter().zip(bytes(&typed)).enumerate() {
        assert!(row.iter().copied().eq(bytes.into_iter().map(usize::from)));
        assert_eq!((listing.rank(&row), listing.unrank(rank)), (Ok(rank.into()), Ok(row.clone())));
        if let Some(next) = listing.next(&row).unwrap() {
            assert_eq!(listing.prev(&next), Ok(Some(row)));
        }
    }
}

#[test]
fn each_name_lists_its_own_order() -> Outcome {
    let named = |name: &str| Recipe::new(name.parse().unwrap()).n(4);
    assert_lists(named("zaks").k(3).spin(2), MinFlip::with_spin(4, 3, 2)?);
    assert_lists(named("max-flip").k(2), MaxFlip::coloured(4, 2)?);
    assert_lists(named("SJT"), PlainChanges::new(4)?);
    assert_lists(named("twisted"), Twisted::new(4)?);
    assert_lists(named("rotation"), Rotation::new(4)?);
    assert_lists(named("corbett"), Corbett::new(4)?);
    assert_lists(named("colex"), Colex::new(4)?);
    assert_lists(named("heap"), Heap::new(4)?);
    let first = Perm::parse("2 4 1 3", 1)?;
    assert_lists(named("lex").start(&first), Lex::new(4)?.starting_at(&first)?);
    assert_lists(named("lex").counts(&[1, 3]), Multiset::new(&[1, 3])?);
    assert_lists(named("lex").choose(2), Arrangements::new(4, 2)?);
    assert_lists(named("cool-lex"), CoolLex::new(&[1; 4])?);
    assert_lists(named("flip").counts(&[2, 1, 1]), FlipOrder::new(&[2, 1, 1])?);
    assert_lists(named("combinations").choose(2), Combinations::new(4, 2)?);
    assert!(OrderName::ALL.iter().all(|&name| name.to_string().parse() == Ok(name)));
    Ok(())
}

#[test]
fn a_setting_that_does_not_apply_is_named() -> Outcome {
    use OrderName::{Colex, Combinations, CoolLex, Heap, Lex};
    let first = Perm::identity(2, 1)?;
    for (recipe, expected) in [
        (Recipe::new(Heap).counts(&[2]), "counts"),
        (Recipe::new(Colex).n(3).choose(2), "choose"),
        (Recipe::new(CoolLex).counts(&[2]).choose(1), "choose"),
        (Recipe::new(CoolLex).n(2).k(2), "k"),
        (Recipe::new(Lex).n(2).spin(1), "spin"),
        (Recipe::new(CoolLex).n(2).start(&first), "start"),
        (Recipe::new(Combinations).n(3), "choose"),
        (Recipe::new(Lex), "n"),
        (Recipe::new(Lex).n(3).counts(&[2]), "counts"),
    ] {
        use CatalogError::{Disagrees, Missing, Unsupported};
        let Err(Unsupported { setting, .. } | Missing { setting, .. } | Disagrees { setting, .. }) =
            recipe.listing()
        else {
            panic!("{recipe:?}");
        };
        assert_eq!(setting, expected, "{recipe:?}");
    }
    assert!(matches!(CoolLex.order(3, 1), Err(CatalogError::NotAnOrder { .. })));
    assert!(matches!(Lex.order(3, 2), Err(CatalogError::WrongColours { k: 2, .. })));
    assert!(matches!("lexx".parse::<OrderName>(), Err(CatalogError::UnknownName { .. })));
    let repeats = Recipe::new(Lex).counts(&[2, 1]).listing()?;
    assert_eq!(AnyListing::moves(&repeats.span()).err(), Some(CatalogError::NoMoves));
    Ok(())
}

#[test]
fn with_repeats_a_step_has_a_kind_exactly_when_some_such_move_makes_it() -> Outcome {
    let (counts, n) = ([3, 2, 1], 6);
    let rows: Vec<_> = Multiset::new(&counts)?.iter().collect();
    let runs = || {
        (0..n).flat_map(|last| (0..last).map(move |first| format!("{} {}", first + 1, last + 1)))
    };
    let lengths = || (1..=n).map(|len| len.to_string());
    let kinds: [(MoveKind, Vec<String>); 5] = [
        (MoveKind::Flip, lengths().collect()),
        (MoveKind::Rotate, lengths().collect()),
        (MoveKind::Shift, lengths().collect()),
        (MoveKind::Swap, runs().collect()),
        (MoveKind::Reverse, runs().collect()),
    ];
    for (from, to) in itertools::iproduct!(rows.iter().step_by(3), &rows) {
        let mut checker = multiset_checker(&counts, 1 << 20)?;
        checker.push_entries(from, 1)?;
        checker.push_entries(to, 2)?;
        let report = checker.finish();
        for (kind, places) in &kinds {
            let makes_it = |places: &String| {
                let (step, mut row) = (format!("{kind} {places}").parse::<Move>(), from.to_vec());
                step.unwrap().apply_to(&mut row).unwrap();
                row == **to && from != to
            };
            let is_made = places.iter().any(makes_it);
            assert_eq!(report.first_break(*kind).is_none(), is_made, "{kind}: {from} to {to}");
        }
    }
    Ok(())
}

#[test]
fn cool_lex_is_recognised_and_a_lost_row_is_named() -> Outcome {
    let rows: Vec<_> = CoolLex::new(&[2, 2, 1])?.iter().collect();
    let report = |rows: &[touton::listing::Row]| {
        let mut checker = multiset_checker(&[2, 2, 1], 1 << 20).unwrap();
        rows.iter().for_each(|row| checker.push_entries(row, 0).unwrap());
        checker.finish()
    };
    let whole = report(&rows);
    assert!(whole.is_complete() && whole.is_cyclic() && whole.orders().eq(["cool-lex"]));
    assert_eq!(whole.kinds(), [MoveKind::Shift]);
    assert_eq!(report(&rows[1..]).missing_row(), Some(&rows[0]));
    Ok(())
}
