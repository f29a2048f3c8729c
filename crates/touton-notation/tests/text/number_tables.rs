//! Tables of costs. The forms are those that pandas, R, NumPy and spreadsheets write.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use touton_notation::{Error, NumberTable, TableOptions, Usage};

const LEGS: Usage = Usage { uses_diagonal: false, forbidden: Some(f64::INFINITY) };
const COSTS: Usage = Usage { uses_diagonal: true, ..LEGS };

/// Each holds the same distances, and has these labels.
const SQUARES: &[(&str, &str)] = &[
    ("0 2.5 9\n4 0 3\n7 6 0", ""),
    ("# saved\r\n0.0e+00 2.5e+00 9.0e+00\r\n\r\n4.0e+00 0.0e+00 3.0e+00\r\n7 6 1e19\r\n", ""),
    (",2.5,9\n4,,3\n7,6,\n", ""),
    ("\t2.5\t9\n4\t\t3\n7\t6\t\n", ""),
    ("inf, 2.5, 9\n4, NA, 3\n7, 6, -\n", ""),
    ("Table 1\n0 2.5 9\n4 0 3\n7 6 0\n", ""),
    ("a,b,c\n0,2.5,9\n4,0,3\n7,6,0\n", "a|b|c"),
    ("a,0,2.5,9\nb,4,0,3\nc,7,6,0\n", "a|b|c"),
    (",a,b,c\na,,2.5,9\nb,4,,3\nc,7,6,\n", "a|b|c"),
    (",c,a,b\na,9,0,2.5\nb,3,4,0\nc,0,7,6\n", "a|b|c"),
    (",a,b,c\n0,0,2.5,9\n1,4,0,3\n2,7,6,0\n", "a|b|c"),
    ("\u{FEFF}sep=|\nfrom|a|b|c\na|0|2.5|9\nb|4|0|3\nc|7|6|0\n", "a|b|c"),
    ("Distances, in km\n,,,\n,,a,b,c\n,a,0,2.5,9\n,b,4,0,3\n,c,7,6,0\n", "a|b|c"),
    ("   a    b  c\na  0  2.5  9\nb  4    0  3\nc  7    6  0\n", "a|b|c"),
    (";a, x;b;c\na, x;-;2,5;9\nb;4;-;3\nc;7;6;-\n", "a, x|b|c"),
    ("\"a x\" \"b\" \"c\"\n\"a x\" NA 2.5 9\n\"b\" 4 NA 3\n\"c\" 7 6 NA\n", "a x|b|c"),
    ("\"\",\"a.x\",\"b\",\"c\"\n\"a x\",0,2.5,9\n\"b\",4,0,3\n\"c\",7,6,0\n", "a x|b|c"),
    (",\"a\nx\",b,c\n\"a\nx\",0,2.5,9\nb,4,0,3\nc,7,6,0\n", "a\nx|b|c"),
    (",NA,EU,AS\nNA,0,2.5,9\nEU,4,0,3\nAS,7,6,0\n", "NA|EU|AS"),
    ("\"NA\" \"EU\" \"AS\"\n\"AS\" 9 2.5 0\n\"EU\" 3 0 4\n\"NA\" 0 6 7\n", "AS|EU|NA"),
    ("NA N/A a\na 9 2.5 0\nN/A 3 0 4\nNA 0 6 7\n", "a|N/A|NA"),
    (" a b c,d\na 0 2.5 9\nb 4 0 3\nc,d 7 6 0\n", "a|b|c,d"),
    (",a,b,c\n,,,\na,0,2.5,9\n,,,\nb,4,0,3\nc,7,6,0\n,,,\n", "a|b|c"),
    (",#1,#2,#3\n#1,0,2.5,9\n#2,4,0,3\n#3,7,6,0\n", "#1|#2|#3"),
    (",0,1,2\n0,,2.5,9\n1,4,,3\n2,7,6,\n", "0|1|2"),
    ("\"\",\"1\",\"2\",\"3\"\n\"1\",NA,2.5,9\n\"2\",4,NA,3\n\"3\",7,6,NA\n", "1|2|3"),
    ("stop,31,7,12\n31,0,2.5,9\n7,4,0,3\n12,7,6,0\n", "31|7|12"),
];

fn labels(table: &NumberTable) -> String {
    table.labels().unwrap_or_default().join("|")
}

fn parse(text: &str, is_square: bool, header: Option<bool>) -> Result<NumberTable, Error> {
    NumberTable::parse(text, TableOptions { is_square, header, ..TableOptions::default() })
}

fn read(text: &str, usage: Usage) -> Result<Vec<Vec<f64>>, Error> {
    parse(text, !usage.uses_diagonal, None)?.numbers(usage)
}

#[test]
fn each_form_gives_the_same_distances() {
    for (text, expected) in SQUARES {
        let table = parse(text, true, None).expect(text);
        let numbers = table.numbers(LEGS).expect(text);
        assert_eq!(numbers, [[0.0, 2.5, 9.0], [4.0, 0.0, 3.0], [7.0, 6.0, 0.0]], "{text}");
        assert_eq!(labels(&table), *expected, "{text}");
    }
}

#[test]
fn a_symmetric_table_with_no_diagonal_has_no_header_unless_it_could_be_labels() {
    assert_eq!(read(",3.5,5\n3.5,,4\n5,4,\n", LEGS).unwrap()[0], [0.0, 3.5, 5.0]);
    assert_eq!(read(",3,5\n3,,4\n5,4,\n", LEGS).unwrap_err().settings().len(), 2);
    assert_eq!(read(",3\n3,\n", LEGS).unwrap(), [[0.0, 3.0], [3.0, 0.0]]);
}

#[test]
fn the_header_of_an_oblong_table_names_its_columns() {
    for (text, has_header, expected) in [
        ("worker,x,y,z\nAda,9,2,∞\nBo,6,−4,3\n", false, "x|y|z"),
        ("id,x,y,z\n17,9,2,Inf\n4,6,-4,3\n", false, "x|y|z"),
        (",0,1,2\n0,9,2,inf\n1,6,-4,3\n", false, "0|1|2"),
        ("Ada 9 2 inf\nBo 6 -4 3\n", false, ""),
        ("Job costs\n9 2 inf\n6 -4 3\n", false, ""),
        ("7,8,5\n9,2,inf\n6,-4,3\n", true, "7|8|5"),
        ("worker,7,8,5\nAda,9,2,inf\nBo,6,-4,3\n", true, "7|8|5"),
    ] {
        let table = parse(text, false, has_header.then_some(true)).expect(text);
        let costs = [[9.0, 2.0, f64::INFINITY], [6.0, -4.0, 3.0]];
        assert_eq!(table.numbers(COSTS).expect(text), costs, "{text}");
        assert_eq!(labels(&table), expected, "{text}");
    }
}

#[test]
fn a_bad_cell_is_named_by_its_line_and_column() {
    for (text, usage, start) in [
        ("T\n,a,b\na,0,\nb,1,0\n", LEGS, "line 3: column 3: the value is missing"),
        (",b,a\na,NA,0\nb,0,1\n", LEGS, "line 2: column 2: the value is missing"),
        ("-,1\n2,3\n", COSTS, "line 1: column 1: the value is missing"),
        ("1,2,3\n4,5\n7,8,9\n", COSTS, "line 2: column 3: the value is missing"),
        (",x,y\nAda,,\nBo,1,2\n", COSTS, "line 2: column 2: the value is missing"),
        (",x,y\nAda,NA,NA\nBo,1,2\n", COSTS, "line 2: column 2: the value is missing"),
        (",x,y\nAda,l,2\nBo,1,2\n", COSTS, "line 2: column 2: \"l\" is not a number"),
        ("x,3,2\n4,5,6\n", COSTS, "line 1: column 1: \"x\" is not a number"),
        ("1,2\nx,4\n", COSTS, "line 2: column 1: \"x\" is not a number"),
        ("1,1e999\n3,4\n", COSTS, "line 1: column 2: \"1e999\" is not a number"),
        ("1,-inf\n3,4\n", COSTS, "line 1: column 2: -inf would be the best"),
        ("1\t1,500\n3\t4\n", COSTS, "line 1: \"1,500\" could be 1500, or 1.5"),
        ("1,200\t900\n800\t25\n", COSTS, "line 1: \"1,200\" could be"),
        ("1,200\t900\n1,800\t25\n", COSTS, "line 1: \"1,200\" could be"),
        ("1,5;2\n3;1.25\n", COSTS, "line 1: column 1: \"1,5\" is not a number"),
        ("1,2,3\n4,5\n6,7\n", COSTS, "line 1: it has 3 cells"),
        (",a,b\nb,1,2\nc,3,4\n", LEGS, "the rows and the columns must have the same labels"),
        ("a,b\n", COSTS, "expected rows of numbers"),
        ("1,2\n3,4\nSource: a survey\n", COSTS, "line 3: expected a row of numbers"),
        ("1,2,3\n4,5,6\n7,8,9\nTotal 45\n", COSTS, "line 4: expected a row of numbers"),
        ("x,y\nkm,km\n1,2\n3,4\n", COSTS, "line 2: column 1: \"km\" is not a number"),
        ("0  5 9\n1 5  2\n2 9 2 \n", LEGS, "spaces cannot show an empty diagonal"),
        (" 5 9\n5  2\n9 2 \n", LEGS, "spaces cannot show an empty diagonal"),
        (" 7 8 5\n7  5 9\n8 5  2\n5 9 2 \n", LEGS, "spaces cannot show an empty diagonal"),
        ("", COSTS, "expected rows of numbers"),
    ] {
        let message = read(text, usage).expect_err(text).to_string();
        assert!(message.starts_with(start), "{text}: {message}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_table_is_refused_or_is_a_whole_table(
        (sample, _) in select(SQUARES),
        edits in prop::collection::vec(
            (any::<Index>(), 0..12_usize, select(Vec::from_iter("|,|;|\t| |\n|\"|1|a|-|#".split('|')))),
            1..4,
        ),
        header: Option<bool>,
    ) {
        let mut text = Vec::from_iter(sample.chars());
        for (place, removed, piece) in edits {
            let start = place.index(text.len() + 1);
            text.splice(start..text.len().min(start + removed), piece.chars());
        }
        let text = String::from_iter(text);
        for table in [false, true].into_iter().flat_map(|it| parse(&text, it, header)) {
            prop_assert!(table.height() > 0 && table.width() > 0);
            prop_assert!(table.labels().is_none_or(|it| it.len() == table.width()));
            let rows = table.numbers(LEGS).unwrap_or_default();
            prop_assert!(rows.iter().all(|row| row.len() == table.width()));
        }
    }
}
