//! Whole files of rows and of ranks.

use touton_notation::{Notation, Parser, Ranks, Reader, Setting, Status, Warning, parse_rank};

/// The rows with `/` between them, and the warnings.
fn read(mut reader: Reader<Parser>, text: &str) -> Result<(String, Vec<Warning>), String> {
    let rows = reader.read_all(text).map_err(|error| error.to_string())?;
    let rows = Vec::from_iter(rows.iter().map(|row| row.to_perm().unwrap().to_string()));
    let warnings = std::iter::from_fn(|| reader.next_warning());
    Ok((rows.join("/"), warnings.collect()))
}

fn plain(text: &str) -> Result<(String, Vec<Warning>), String> {
    read(Reader::new(Parser::permutations(1)), text)
}

#[track_caller]
fn assert_skips(text: &str, expected: &str) {
    let (rows, warnings) = plain(text).expect(text);
    assert_eq!(rows, expected, "{text}");
    assert!(matches!(warnings[..], [Warning::Skipped(_)]), "{text}: {warnings:?}");
}

#[test]
fn lists_and_wrapped_rows_are_read_in_silence() {
    let texts = [
        "[[3,1,2],[1,3,2]]",
        "((3, 1, 2), (1, 3, 2),)\n",
        "[[3, 1, 2], # first]\n [1,\n  3, 2]];\n",
        "[[3 1 2]]\n\n[[1 3 2]]\n",
        "[\n3,\n1,\n2\n]\n[1, 3,\n 2]\n",
        "array([[3., 1., 2.],\n       [1., 3., 2.]],\n      dtype=float32)\n",
        "[array([3, 1, 2]), array([1, 3, 2])]\n",
        "[{\"values\":[3,1,2]},\n {\n \"values\": [1,3,2]\n }\n]",
        "[1] 3 1\n[3] 2\n[1] 1 3 2\n",
        "[[1]]\n[1] 3 1 2\n\n[[2]]\n[1] 1 3 2\n",
        ">a\n3\n# on\n1 2 $\n>b\n1 3\n2\n$\n",
        ">a\n3 1 2\n1 3 2\n>b\n",
    ];
    for text in texts {
        assert_eq!(plain(text), Ok(("3 1 2/1 3 2".into(), vec![])), "{text}");
    }
}

#[test]
fn headers_and_counts_are_skipped_with_a_note() {
    let texts = [
        "0,1,2\n3,1,2\n1,3,2\n",
        "\"0\";\"1\";\"2\"\n3;1;2\n1;3;2\n",
        "0\t1\t2\n3\t1\t2\n1\t3\t2\n",
        "\t0\t1\t2\n0\t3\t1\t2\n1\t1\t3\t2\n",
        "\ta\tb\tc\n0\t3\t1\t2\n1\t1\t3\t2\n",
        "\ta\tb\tc\n\t3\t1\t2\n\t1\t3\t2\n",
        "\"\",\"1\",\"2\",\"3\"\n\"1\",3,1,2\n\"2\",1,3,2\n",
        "Unnamed: 0,0,1,2\n0,3,1,2\n1,1,3,2\n",
        "   0  1  2\n0  3  1  2\n1  1  3  2\n",
        "   a  b  c\n0  3  1  2\n1  1  3  2\n",
        "  V1 V2 V3\n1  3  1  2\n2  1  3  2\n",
        "\"V1\" \"V2\" \"V3\"\n\"1\" 3 1 2\n\"2\" 1 3 2\n",
        ">a\nSome genomes\n3 1 2 $\n>b\n1 3 2 $\n",
        "id,a,b,c\n7,3,1,2$\n8,1,3,2$\n",
        "48\n3 1 2\n1 3 2\n",
        "Answer\n6\n312\n132\n",
    ];
    for text in texts {
        assert_skips(text, "3 1 2/1 3 2");
    }
    let forced = Reader::new(Parser::permutations(1)).with_header(true);
    assert_eq!(read(forced, "0,1,2\n2,0,1\n"), Ok(("3 1 2".into(), vec![])));
}

#[test]
fn a_plain_list_is_read_as_one_and_warns_once_of_a_new_length() {
    assert_eq!(plain("0,1,2\n0,2,1\n"), Ok(("1 2 3/1 3 2".into(), vec![])));
    let warning = Warning::LengthChanges { line: 2, len: 3, first: 2 };
    assert_eq!(plain("1 2\n1 2 3\n1\n"), Ok(("1 2/1 2 3/1".into(), vec![warning])));
}

#[test]
fn text_with_two_readings_is_refused_with_the_setting_for_each() {
    let cycles = [Notation::OneLine, Notation::Cycles].map(Setting::Notation);
    for text in ["(0 2 1)\n(1 0 2)\n", "[ (1,2,3), (1,3,2) ]", "(3,1,2)\n(1,3,2)\n"] {
        let error = Reader::new(Parser::permutations(1)).read_all(text).unwrap_err();
        assert_eq!(error.settings(), cycles, "{text}");
    }
}

#[test]
fn with_colours_two_lists_and_pairs_are_one_row() {
    let signed = |text| read(Reader::new(Parser::permutations(2)), text).map(|(rows, _)| rows);
    assert_eq!(signed("[\n [1, 0],\n [2, 1]\n]").unwrap(), "-2 +1");
    assert_eq!(signed("[(2, 1),\n (1, 0)]").unwrap(), "-2 +1");
    assert_eq!(signed("[[[1, 0], [2, 1]], [(1, 0), (2, 1)]]").unwrap(), "-2 +1/+1 -2");
    assert_eq!(signed("[[1, 2], [2, 1], [-1, 2]]").unwrap(), "+1 +2/+2 +1/-1 +2");
    assert_eq!(signed("[[1, 2], [2, 1]]").unwrap(), "+1 +2/+2 +1");
    let one_line = Parser::permutations(2).with_notation(Notation::OneLine);
    assert_eq!(read(Reader::new(one_line), "[[1, 2], [2, 1]]").unwrap().0, "+1 +2/+2 +1");
    assert_eq!(plain("[[0, 0], [2, 1]]").unwrap().0, "2 1");
    assert_eq!(plain("[[0, 1], [1, 0]]").unwrap().0, "1 2/2 1");
}

#[test]
fn an_error_names_its_line() {
    let cases = [
        ("[[1 2]\n ...\n [2 1]]", "line 2: \"...\""),
        ("[[1, 2],\n [2, 2]]", "line 2: value 2 is repeated"),
        ("\n[[1, 2],\n [2, 1]", "line 2: cannot read these brackets: one is never closed"),
        ("[[1, 2], [2, 1])", "line 1: cannot read these brackets: they do not match"),
        ("[[1, 2], 3]", "line 1: a list of rows"),
        ("[[1, 2], [2, 1]] 5", "line 1: more text"),
        ("NA,2,3\n1,3,2\n", "line 1: cannot read \"NA\""),
        ("a,b\nn/a,NaN\n1,2\n", "line 2: cannot read \"n/a\""),
        (",2,1\n3,1,2\n", "line 1: a cell is empty"),
        ("122\n123\n", "line 1: value 2 is repeated"),
        ("     [,1] [,2]\n[1,]    1    2\n     [,3]\n[1,]    3\n", "line 3: R has cut"),
    ];
    for (text, start) in cases {
        let message = plain(text).unwrap_err();
        assert!(message.starts_with(start), "{text}: {message}");
    }
}

#[test]
fn a_slip_in_a_first_row_of_labels_is_no_title() {
    let parser = Parser::permutations(1).with_labels(&["Oslo", "Rome", "Lima"].map(String::from));
    let rows = |text| read(Reader::new(parser.clone()), text).map(|(rows, _)| rows);
    assert!(rows("Oslo Rom Lima\nLima Oslo Rome\n").unwrap_err().starts_with("line 1"));
    assert_eq!(rows("All the tours from Oslo\nLima Oslo Rome\n").unwrap(), "3 1 2");
    assert_eq!(rows("Oslo,Rome,Lima\n3,1,2\n").unwrap(), "3 1 2");
    assert_eq!(
        rows("[['Lima', 'Oslo', 'Rome'],\n ['Oslo', 'Rome', 'Lima']]").unwrap(),
        "3 1 2/1 2 3"
    );
}

#[test]
fn ranks_come_in_lists_and_tables_too() {
    let texts = [
        "5\n3.0\n4e0\n",
        "[5, 3,\n 4]",
        "array([[5], [3], [4]], dtype=uint64)",
        "[1] 5 3\n[3] 4\n",
        "     [,1]\n[1,]    5\n[2,]    3\n[3,]    4\n",
        ",0\n0,5\n1,3\n2,4\n",
        " rank\n------\n    5\n    3\n    4\n",
        "rank,name\n5,Ada\n3,\n4,Bo\n",
        "id;rank\n0;5\n1;3\n2;4\n",
        "5: 3 2 1\n{\"rank\":\"3\"}\n4: 3 1 2  # flip 2\n",
    ];
    for text in texts {
        assert_eq!(
            Reader::new(Ranks::default()).read_all(text),
            Ok([5_u8, 3, 4].map(Into::into).into()),
            "{text}"
        );
    }
    for text in ["1,3\n", "[[0, 5], [1, 3]]", "[[0 5]]", "a,b\n1,234\n", "NA\n5\n", "[1 ... 9]"] {
        assert!(Reader::new(Ranks::default()).read_all(text).is_err(), "{text}");
    }
}

#[test]
fn the_limit_is_for_one_row_and_not_for_a_list() {
    let mut reader = Reader::new(Parser::permutations(1));
    reader.feed("[");
    let piece = format!("[2, 1],{}", " ".repeat(1 << 16));
    for _ in 0..100 {
        reader.feed(&piece);
        assert_eq!(
            [reader.advance(), reader.advance()],
            [Ok(Status::Record), Ok(Status::NeedsText)]
        );
    }
    reader.feed(&format!("[{}", "1, ".repeat(2 << 20)));
    assert!(reader.advance().unwrap_err().to_string().contains("over 4 MiB"));
}

#[test]
fn only_a_line_that_the_next_could_change_waits_for_it() {
    let waiting = ["0,1,2\n", "120\n", "\"1\",\"2\"\n", "[1] 2 1\n", ">a\n2 1\n"];
    let answered = ["4132\n", "0 1 2\n", "1,2,3\n", "2,0,1\n", "[0, 1, 2]\n"];
    for line in waiting.into_iter().chain(answered) {
        let mut reader = Reader::new(Parser::permutations(1));
        reader.feed(line);
        if waiting.contains(&line) {
            assert_eq!(reader.advance(), Ok(Status::NeedsText), "{line}");
            reader.end();
        }
        assert_eq!(reader.advance(), Ok(Status::Record), "{line}");
    }
    for line in &waiting[..3] {
        let mut reader = Reader::new(Parser::permutations(1)).with_header(false);
        reader.feed(line);
        assert_eq!(reader.advance(), Ok(Status::Record), "{line}");
    }
}

#[test]
fn nothing_below_a_header_is_a_title() {
    for bad in ["Ada,1,NA,3", "Ada,1,1,3", "Ada,x,y,z", "No,1,1,3", "p1,1,NA,3", ",a,b,c", "absent"]
    {
        for rest in ["", "Bo,3,2,1\n"] {
            let message = plain(&format!("Trial\nid,p1,p2,p3\n{bad}\n{rest}")).unwrap_err();
            assert!(message.starts_with("line 3: "), "{bad}: {message}");
        }
    }
    for text in [
        "rank,name\nNA,Ada\n5,Bo\n",
        "rank,name\n,Ada\n5,Bo\n",
        "rank\nunknown\n5\n",
        ",0\n0,lost\n1,5\n",
    ] {
        assert_eq!(
            Reader::new(Ranks::default()).read_all(text).unwrap_err().line(),
            Some(2),
            "{text}"
        );
    }
    let announced = Reader::new(Parser::permutations(1)).with_header(true);
    assert!(read(announced, "a,b,c\none,two,3\n3,2,1\n").unwrap_err().starts_with("line 2: "));
}

#[test]
fn a_title_that_looks_like_a_header_gives_way_to_the_real_one() {
    for titles in [",Results\n", ",Results\n,of May\n", "id,Ada\nExported today\n"] {
        let text = format!("{titles},p1,p2,p3\n,3,1,2\n");
        assert_skips(&text, "3 1 2");
    }
}

#[test]
fn a_header_with_an_open_quote_is_an_error() {
    let text = "\"\"{\",\"a\"a\",\"5'0\n\"\"#N/92\"\",\"5'\"\n\"\"#N/A2\",\",3,";
    assert!(Reader::new(Ranks::default()).read_all(text).is_err());
}

#[test]
fn a_rank_that_looks_rounded_is_refused() {
    let rounded =
        ["1.23457E+11", "1.2345e5", "1.20000e+11", "\"1.23457E+11\"", r#"{"rank":1.23457E+11}"#];
    for text in rounded {
        assert!(parse_rank(text).unwrap_err().to_string().contains("looks rounded"), "{text}");
    }
    for (text, rank) in [
        ("1e6", 1_000_000_u64),
        ("2.5E+11", 250_000_000_000),
        ("1.234e11", 123_400_000_000),
        ("1.2345e4", 12_345),
        ("1.234567890120000000e+11", 123_456_789_012),
        ("0.00000e+09", 0),
        (r#"{"rank": 1e6 }"#, 1_000_000),
    ] {
        assert_eq!(parse_rank(text), Ok(rank.into()), "{text}");
    }
}
