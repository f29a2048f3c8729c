use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use touton::Perm;

use super::{parse_perm, parse_rank};
use crate::output::Spelling;

#[track_caller]
fn all_read_as(clean: &str, k: usize, zero_based: bool, forms: &str) {
    for form in forms.split('|') {
        let parsed = parse_perm(form, k).map(|it| (it.perm, it.zero_based));
        assert_eq!(parsed, Ok((Perm::parse(clean, k).unwrap(), zero_based)), "{form}");
    }
}

#[test]
fn every_notation_gives_the_clean_form() {
    all_read_as(
        "3 1 2",
        1,
        false,
        "3 1 2|3,1,2|3;1;2|3\t1\t2|312|[3, 1, 2]|(3, 1, 2)|(312)|{3,1,2}",
    );
    all_read_as(
        "3 1 2",
        1,
        false,
        "3 1 2 $|03 01 02|3\u{a0}1\u{2009}2|3,\t1,\t2,,|3^0 1^0 2^0|\t3 1 2",
    );
    all_read_as(
        "3 1 2",
        1,
        false,
        r#""3","1","2",""|"[3, 1, 2]"|['3', '1', '2']|{"values":[3,1,2]}"#,
    );
    all_read_as("3 1 2", 1, false, r#"4: 3 1 2  # swap 1 2|"4: 3 1 2  # swap 1 2, reverse 1 1""#);
    all_read_as("3 1 2", 1, true, "[2, 0, 1]|201");
    all_read_as("1 2 3", 1, true, "012");
    all_read_as("-3 +1 +2", 2, false, "(-3 +1 +2)|-3 1 2 $|−3 1 2|–3,1,2|-3+1+2|3^1 1^0 2^0");
    all_read_as(
        "-3 +1 +2",
        2,
        false,
        r#"{"values":[-3,1,2]}|{"values":[3,1,2],"colours":[1,0,0]}"#,
    );
    all_read_as("1^0 3^1 2^2", 3, false, "1^0 3^1 2^2|1^{0}3^{1}2^{2}|$1^{0} 3^{1} 2^{2}$|1⁰3¹2²");
    all_read_as(
        "1^0 3^1 2^2",
        3,
        false,
        "(1,0) (3,1) (2,2)|[(1, 0), (3, 1), (2, 2)]|[[0, 1, 2], [1, 3, 2]]",
    );
    all_read_as("2^10 1^0", 11, false, "2¹⁰1⁰|2^{10}1^{0}");
    all_read_as("2^0 1^0", 3, false, "(2, 1)|2 1");
    all_read_as("1^1", 3, false, "(1, 1)|[[1], [1]]");
    all_read_as("", 1, false, "|[]|()|0: ");
}

#[test]
fn what_could_be_misread_is_refused_with_its_cause() {
    let cases = [
        ("(1,2,3)(4,5)", 1, "cycle notation"),
        ("(1,2)(3,4)", 1, "cycle notation"),
        ("(1,2)(3,4)", 5, "cycle notation"),
        ("(12)(34)", 2, "cycle notation"),
        ("[(1, 2, 3)]", 1, "cycle notation"),
        ("(1,0) (2,2)", 2, "-k"),
        ("(1,0) (2,0)", 1, "-k"),
        ("(1, 2)", 3, "could be two values"),
        ("-1 2", 1, "-k"),
        ("+1 +2", 3, "-k"),
        ("1^2 2^0", 2, "-k"),
        ("1-3-2", 2, "minus or a separator"),
        ("3 - 1 2", 2, "straight after"),
        ("-312", 2, "put spaces"),
        ("12345678910", 1, "put spaces"),
        ("0 -1 2", 2, "no sign"),
        ("-1^1 2^0", 2, "mixed"),
        ("1^1 2", 3, "only some"),
        ("1^ 2^0", 3, "a colour"),
        ("1^{0 2^{0}", 3, "a colour"),
        ("1^02^1", 3, "cannot read"),
        ("2,1,#N/A", 1, "#N/A"),
        ("1,,2", 1, "empty"),
        (",1,2", 1, "empty"),
        ("1\t\t2", 1, "empty"),
        ("1,0;2,3", 1, "mixed"),
        ("1.0 2.0", 1, "\"1.0\""),
        ("1 2 $ 3 $", 1, "\"$\""),
        ("1 2 2", 1, "value 2 is repeated"),
        ("0 1 1", 1, "value 1 is repeated"),
        ("0 1 3", 1, "value 3 is out of range"),
        ("1 18446744073709551618", 1, "smaller values"),
        ("[1, 2", 1, "brackets"),
        ("[1, 2)", 1, "brackets"),
        ("[[1,0],[2,0],[3,1]]", 2, "brackets"),
        ("[[0, 1], [1, 3, 2]]", 2, "3 values and 2 colours"),
        (r#"{"values":[1,2],"signs":[1,0]}"#, 2, "JSON"),
    ];
    for (text, k, cause) in cases {
        let fault = parse_perm(text, k).expect_err(text);
        assert!(fault.contains(cause), "{text}: {fault}");
    }
}

#[test]
fn a_rank_may_group_its_digits() {
    for text in ["1234567", "1_234_567", "1,234,567", " \"1,234,567\",, # a comment"] {
        assert_eq!(parse_rank(text), Ok(1_234_567_u32.into()));
    }
    for text in ["", "_1", "1__2", "1 2", "1.5", "1e3", "-1"] {
        assert!(parse_rank(text).is_err(), "{text}");
    }
}

fn perms() -> impl Strategy<Value = Perm> {
    (0..14_usize, prop_oneof![1..4_usize, 1..400_usize]).prop_flat_map(|(n, k)| {
        let parts = (Just(Vec::from_iter(0..n)).prop_shuffle(), prop::collection::vec(0..k, n));
        parts
            .prop_map(move |(indices, colours)| Perm::from_coloured(&indices, &colours, k).unwrap())
    })
}

fn near_notation() -> impl Strategy<Value = String> {
    let symbols = Vec::from_iter("00111223 \t,,;[]()[]{}^+-−⁰¹²$#:\"'a.".chars());
    let symbol = prop_oneof![20 => prop::sample::select(symbols), 1 => any::<char>()];
    prop::collection::vec(symbol, 0..14).prop_map(String::from_iter)
}

proptest! {
    #![proptest_config(Config {
        cases: 5000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn printing_then_parsing_is_the_identity(perm in perms(), zero_based: bool, commas: bool) {
        let text = Spelling::numbers(perm.k(), zero_based).text(&perm, if commas { ',' } else { ' ' });
        let parsed = parse_perm(&text, perm.k()).unwrap();
        prop_assert_eq!(parsed.zero_based, zero_based && perm.n() > 0);
        prop_assert_eq!(parsed.perm, perm);
    }

    #[test]
    fn any_text_gives_a_permutation_or_a_one_line_fault(text in near_notation(), k in 1..4_usize) {
        match parse_perm(&text, k) {
            Ok(parsed) => prop_assert_eq!(Perm::parse(&parsed.perm.to_string(), k), Ok(parsed.perm)),
            Err(fault) => prop_assert_eq!(fault.lines().count(), 1),
        }
    }
}
