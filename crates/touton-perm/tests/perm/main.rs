//! `Perm` and the moves against hand-worked cases and the group laws.

mod everyday;

use std::collections::HashSet;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use touton_perm::{Flip, MAX_K, MAX_N, Move, Perm, PermError, Reverse, Rotate, Swap, Twist};

fn perm_of(n: usize, k: usize) -> impl Strategy<Value = Perm> {
    let indices = Just((0..n).collect::<Vec<_>>()).prop_shuffle();
    (indices, prop::collection::vec(0..k, n))
        .prop_map(move |(indices, colours)| Perm::from_coloured(&indices, &colours, k).unwrap())
}

fn three_perms() -> impl Strategy<Value = [Perm; 3]> {
    (0..70_usize, prop_oneof![1..5_usize, Just(MAX_K)])
        .prop_flat_map(|(n, k)| [perm_of(n, k), perm_of(n, k), perm_of(n, k)])
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn composition_makes_a_group([a, b, c] in three_perms()) {
        let identity = Perm::identity(a.n(), a.k())?;
        prop_assert_eq!(a.compose(&b)?.compose(&c)?, a.compose(&b.compose(&c)?)?);
        prop_assert_eq!(&a.compose(&identity)?, &a);
        prop_assert_eq!(&a.compose(&a.inverse())?, &identity);
        prop_assert_eq!(&a.inverse().compose(&a)?, &identity);
    }

    #[test]
    fn text_and_slices_round_trip([a, mut b, _] in three_perms()) {
        prop_assert_eq!(&Perm::parse(&a.to_string(), a.k())?, &a);
        prop_assert_eq!(a.to_row().is_ok(), a.n() * a.k() <= 256);
        if let Ok(row) = a.to_row() {
            prop_assert_eq!(&Perm::from_row(&row, a.k())?, &a);
        }
        match a.k() {
            1 => prop_assert_eq!(&Perm::from_indices(&a.to_indices())?, &a),
            2 => prop_assert_eq!(&Perm::from_signed(&a.to_signed()?)?, &a),
            _ => prop_assert!(a.to_signed().is_err()),
        }
        b.clone_from(&a);
        prop_assert_eq!(HashSet::from([a, b]).len(), 1);
    }

    #[test]
    fn prefix_moves_match_slices([a, _, _] in three_perms(), len in 1..70_usize, spin in 0..9_usize) {
        let (mut flipped, mut rotated) = (a.clone(), a.clone());
        prop_assert_eq!(flipped.apply(Flip::with_spin(len, spin)).is_ok(), len <= a.n());
        prop_assert_eq!(rotated.apply(Rotate::new(len)).is_ok(), len <= a.n());
        let (mut flip, mut rotation): (Vec<_>, Vec<_>) = (a.entries().collect(), a.entries().collect());
        if len <= a.n() {
            flip[..len].reverse();
            flip[..len].iter_mut().for_each(|entry| entry.1 = (entry.1 + spin) % a.k());
            rotation[..len].rotate_left(1);
        }
        prop_assert!(flipped.entries().eq(flip) && rotated.entries().eq(rotation));
    }
}

#[test]
fn each_move_does_what_its_text_says() {
    for (text, expected) in [
        ("flip 3", "-3 +2 -1 +4"),
        ("swap 2 4", "+1 +4 +3 -2"),
        ("twist 2 3", "+1 -3 +2 +4"),
        ("rotate 3", "-2 +3 +1 +4"),
        ("reverse 2 4", "+1 +4 +3 -2"),
        ("swap 1 3, reverse 1 2", "-2 +3 +1 +4"),
    ] {
        let step: Move = text.parse().unwrap();
        let mut perm = Perm::parse("+1 -2 +3 +4", 2).unwrap();
        perm.apply(step).unwrap();
        assert_eq!((step.to_string(), perm.to_string()), (text.into(), expected.into()));
    }
    assert_eq!(Swap::new(3, 1), Swap::new(1, 3));
    assert_eq!(
        format!("{:>7}|{:<4}|", Flip::new(2), Perm::identity(2, 1).unwrap()),
        " flip 2|1 2 |"
    );
}

#[test]
fn permutations_sort_by_elements_then_colours() {
    let sorted = ["+1 +2", "+1 -2", "-1 +2", "+2 +1"].map(|text| Perm::parse(text, 2).unwrap());
    assert!(sorted.is_sorted_by(|a, b| a < b));
}

#[test]
fn bad_input_is_named() {
    let message = |result: Result<Perm, PermError>| result.unwrap_err().to_string();
    let plain = Perm::identity(3, 1).unwrap();
    for (result, expected) in [
        (Perm::identity(3, 0), "k is 0"),
        (Perm::identity(3, MAX_K + 1), "k is 65536"),
        (Perm::identity(MAX_N + 1, 1), "n is 65536"),
        (Perm::from_indices(&[1, 1]), "value 2 (index 1) is repeated"),
        (Perm::from_indices(&[0, 2]), "index 2 is out of range"),
        (Perm::from_indices(&[usize::MAX]), "is out of range"),
        (Perm::from_signed(&[0, 1]), "value 0 is out of range"),
        (Perm::from_signed(&[i32::MIN]), "value 2147483648 is out of range"),
        (Perm::from_coloured(&[0], &[3], 3), "colour 3 is out of range"),
        (Perm::from_coloured(&[0], &[], 3), "`colours` has 0 entries"),
        (Perm::from_row(&[0, 3], 1), "colour 1 is out of range"),
        (Perm::from_row(&[0], 257), "at most 256"),
        (Perm::parse("+1", 1), "no sign"),
        (Perm::parse("1", 2), "signed value"),
        (Perm::parse("1^+1", 3), "its colour"),
        (Perm::parse("0 1", 1), "from 1"),
        (Perm::parse(&"9".repeat(99), 1), "9…"),
        (plain.compose(&Perm::identity(3, 2).unwrap()), "must have n=3 and k=1"),
    ] {
        let message = message(result);
        assert!(message.contains(expected), "{message}");
    }
    assert_eq!(Perm::identity(MAX_N, MAX_K).unwrap().get(MAX_N - 1), Some((MAX_N - 1, 0)));
}

#[test]
fn a_move_that_does_not_fit_changes_nothing() {
    let mut signed = Perm::identity(3, 2).unwrap();
    let mut steps = vec![Flip::new(0).into(), Reverse::new(0, usize::MAX).into()];
    let texts = ["flip 4", "rotate 4", "swap 1 4", "twist 3 4", "swap 1 2, reverse 1 4"];
    steps.extend(texts.map(|text| text.parse::<Move>().unwrap()));
    for step in steps {
        assert!(signed.apply(step).unwrap_err().to_string().contains("from 1 to 3"));
        assert!(step.apply_to(&mut [0; 3]).is_err());
    }
    assert_eq!(signed, Perm::identity(3, 2).unwrap());
    assert!(Perm::identity(3, 3).unwrap().apply(Twist::new(0, 1)).is_err());
    for text in ["", "flip", "flip 0", "flip 1 2", "swap 1", "flip 1, flip 2", "spin 1"] {
        assert!(text.parse::<Move>().is_err(), "{text}");
    }
}
