//! One row or one rank.

use touton_notation::{ErrorKind, Notation, Parser, Perm, parse_rank};

#[track_caller]
fn all_read_as(clean: &str, k: usize, zero_based: bool, forms: &str) {
    for form in forms.split('|') {
        let parsed = Parser::permutations(k).parse(form);
        let parsed = parsed.map(|it| (it.to_perm().unwrap(), it.is_zero_based()));
        assert_eq!(parsed, Ok((Perm::parse(clean, k).unwrap(), zero_based)), "{form}");
    }
}

/// The row as a `Perm` prints it.
fn read(parser: &Parser, text: &str) -> Result<String, ErrorKind> {
    parser.parse(text).map(|row| row.to_perm().unwrap().to_string()).map_err(|error| error.kind())
}

fn labels(list: &str) -> Vec<String> {
    list.split('|').map(String::from).collect()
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
    all_read_as("1^1", 3, false, "(1, 1)");
    all_read_as(
        "3 1 2",
        1,
        false,
        "3.0 1.0 2.0|[3. 1. 2.]|3.000e+00,1e0,0.2E1|array([3, 1, 2], dtype=uint8)",
    );
    all_read_as("-2 +1", 2, false, "-2.0 1.0|(np.int64(-2), np.int64(1))");
    all_read_as("", 1, false, "|[]|()|0: ");
}

#[test]
fn what_could_be_misread_is_refused_with_its_cause() {
    let cases = [
        ("(1,2,3)(4,5)", 1, "cycle notation"),
        ("(1,2)(3,4)", 1, "cycle notation"),
        ("(1,2)(3,4)", 5, "cycle notation"),
        ("(12)(34)", 2, "cycle notation"),
        ("[(1, 2, 3)]", 1, "brackets"),
        ("(1,0) (2,2)", 2, "k=2 allows"),
        ("(1,0) (2,0)", 1, "k above 1"),
        ("(1, 2)", 3, "could be two values"),
        ("-1 2", 1, "k=2"),
        ("+1 +2", 3, "k=2"),
        ("1^2 2^0", 2, "k=2 allows"),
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
        ("1.5 2.0", 1, "\"1.5\""),
        ("1e400 1", 1, "\"1e400\""),
        ("4. 3 1 2", 1, "count the lines"),
        ("[1 2 ... 9]", 1, "left out"),
        ("1 2 $ 3 $", 1, "\"$\""),
        ("1 2 2", 1, "value 2 is repeated"),
        ("0 1 1", 1, "value 1 is repeated"),
        ("0 1 3", 1, "value 3 is out of range"),
        ("1 18446744073709551618", 1, "smaller values"),
        ("[1, 2", 1, "brackets"),
        ("[1, 2)", 1, "brackets"),
        ("[[1,0],[2,0],[3,1]]", 2, "brackets"),
        ("[[0, 1], [1, 3, 2]]", 2, "lengths 3 and 2"),
        (r#"{"values":[1,2],"signs":[1,0]}"#, 2, "JSON"),
    ];
    for (text, k, cause) in cases {
        let fault = Parser::permutations(k).parse(text).expect_err(text).to_string();
        assert!(fault.contains(cause), "{text}: {fault}");
    }
}

#[test]
fn text_with_two_readings_is_refused_until_a_notation_settles_it() {
    use Notation::*;
    let pairs = "[(2, 1), (1, 3), (3, 2)]";
    let cases = [
        ("(0 2 1)", 1, None, Err(ErrorKind::Ambiguous)),
        ("(1,3,2)", 1, None, Err(ErrorKind::Ambiguous)),
        ("( 1, 3, 2 )", 1, None, Err(ErrorKind::Ambiguous)),
        ("(0, 2, 1)", 1, None, Ok("1 3 2")),
        ("(3,1,2)", 1, None, Ok("3 1 2")),
        ("(-2 1)", 2, None, Ok("-2 +1")),
        ("(0 2 1)", 1, Some(OneLine), Ok("1 3 2")),
        ("(0 2 1)", 1, Some(Cycles), Ok("3 1 2")),
        ("(1 3)", 1, None, Err(ErrorKind::Values)),
        (pairs, 4, None, Err(ErrorKind::Ambiguous)),
        (pairs, 4, Some(ValueColour), Ok("2^1 1^3 3^2")),
        (pairs, 4, Some(ColourValue), Ok("1^2 3^1 2^3")),
        ("[(0, 1), (0, 2)]", 4, None, Err(ErrorKind::Values)),
        ("(1, 2)", 3, None, Err(ErrorKind::Ambiguous)),
        ("(1, 2)", 3, Some(OneLine), Ok("1^0 2^0")),
        ("(1, 2)", 3, Some(ValueColour), Ok("1^2")),
    ];
    for (text, k, notation, expected) in cases {
        let parser = notation.into_iter().fold(Parser::permutations(k), Parser::with_notation);
        assert_eq!(read(&parser, text), expected.map(String::from), "{text}");
    }
}

#[test]
fn in_a_cycle_each_value_maps_to_the_next() {
    let cases = [
        ("(1,2,3)(4,5)", None, Ok("2 3 1 5 4")),
        ("(1 3)", Some(4), Ok("3 2 1 4")),
        ("(3)(0 1)", None, Ok("2 1 3 4")),
        ("()", Some(2), Ok("1 2")),
        ("(12)(34)", Some(4), Ok("2 1 4 3")),
        ("(12)(34)", None, Err(ErrorKind::SizeUnknown)),
        ("(1 5)", Some(4), Err(ErrorKind::Values)),
        ("(1 2)(2 3)", None, Err(ErrorKind::Values)),
        ("(1 18446744073709551615)", None, Err(ErrorKind::Values)),
        ("3 1 2", None, Err(ErrorKind::Syntax)),
    ];
    for (text, n, expected) in cases {
        let parser = n.into_iter().fold(Parser::permutations(1), Parser::with_n);
        let row = read(&parser.with_notation(Notation::Cycles), text);
        assert_eq!(row, expected.map(String::from), "{text}");
    }
}

#[test]
fn repeats_and_choices_run_from_one_unless_they_hold_a_zero() {
    let entries =
        |parser: Parser, text: &str| parser.parse(text).ok().map(|it| it.entries().to_vec());
    assert_eq!(entries(Parser::values(3, 4), "1 1 3 2"), Some(vec![0, 0, 2, 1]));
    assert_eq!(entries(Parser::values(3, 4), "[0, 0, 2, 1]"), Some(vec![0, 0, 2, 1]));
    assert_eq!(entries(Parser::values(5, 2).zero_based(true), "12"), Some(vec![1, 2]));
    assert_eq!(entries(Parser::values(20, 1), "12"), Some(vec![11]));
    assert_eq!(entries(Parser::any_values(), &"21".repeat(15)), Some([1, 0].repeat(15)));
    for bad in ["1 1 4 2", "1 1 2", "-1 1 2 3", "(1,0) (2,0)"] {
        assert_eq!(entries(Parser::values(3, 4), bad), None, "{bad}");
    }
}

#[test]
fn labels_may_hold_spaces_and_punctuation() {
    let parser = Parser::permutations(1).with_labels(&labels("York|New York|Rome, IT|#4"));
    let forms = [
        "New York #4 York Rome, IT",
        "7: New York #4 York Rome, IT  # swap 1 2",
        r##""New York","#4","York","Rome, IT""##,
        "['New York', '#4', 'York', 'Rome, IT']",
        r##"{"values":["New York","#4","York","Rome, IT"]}"##,
        "2 4 1 3",
    ];
    for form in forms {
        assert_eq!(read(&parser, form), Ok("2 4 1 3".into()), "{form}");
    }
    let fault = |text| parser.parse(text).unwrap_err().to_string();
    assert!(fault("York York #4 Rome, IT").contains("\"York\" is repeated"));
    assert!(fault("York #4 Rome, IT").contains("\"New York\" is missing"));
    assert!(fault("York New Yorkshire #4 Rome, IT").contains("one of the labels"));
}

#[test]
fn where_labels_are_numbers_a_number_is_a_label() {
    let parser = Parser::permutations(1).with_labels(&labels("3|1|2"));
    assert_eq!(read(&parser, "3 1 2"), Ok("1 2 3".into()));
    let tens = Parser::permutations(1).with_labels(&labels("10|20"));
    assert_eq!(read(&tens, "20 10"), Ok("2 1".into()));
    assert!(tens.parse("2 1").is_err());
}

#[test]
fn a_rank_may_group_its_digits_or_be_a_float() {
    let forms = [
        "1234567",
        "1_234_567",
        "1,234,567",
        "12,34,567",
        " \"1,234,567\",, # a comment",
        "1234567.0",
        "1.234567000e+06",
        "1234567: 3 1 2  # flip 2",
        r#"{"rank":"1234567","values":[1]}"#,
    ];
    for text in forms {
        assert_eq!(parse_rank(text), Ok(1_234_567_u32.into()), "{text}");
    }
    assert_eq!(parse_rank("9007199254740992.0"), Ok((1_u64 << 53).into()));
    let bad = "|_1|1__2|1 2|1.5|1e-1|-1|0,5|5,3,4|0,500|1234,567|1,23,456,789|9007199254740993.0|1e20|\
        1e99999999999|{\"rank\":100000000000000000000}|{\"values\":[1]}";
    for text in bad.split('|') {
        assert!(parse_rank(text).is_err(), "{text}");
    }
}

#[test]
fn a_comma_between_quoted_cells_is_no_label() {
    let parser = Parser::permutations(1).with_labels(&labels(",|a"));
    assert_eq!(read(&parser, r#""a",",""#), Ok("2 1".into()));
}
