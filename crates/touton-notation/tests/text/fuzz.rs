//! A seeded fuzzer that mutates sample files. `PROPTEST_CASES=1000000` makes it run longer.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use touton_notation::{LabelFile, Notation, Parser, Ranks, Reader, Status, Subject};

const SAMPLES: &[&str] = &[
    "",
    "1 2 3\n3 1 2\n2,3,1\n[2, 1, 3]\n0 2 1\n",
    "+1 -2 3\n-3 1 +2\n1^1 3^0 2^1\n2^0,0^1,1^1\n",
    "(1, 2, 3)\n(3, 1, 2)\n(2, 1)\n(2,3,1)\n(1 3 2)\n",
    "1 2\n1 1\n2 2\n0 1\n",
    "p1,p2,p3\n1,2,3\n3,1,2\n2,3,1\n",
    "rank,p1,p2,move\n0,1,2,\n1,2,1,\"swap 1 2, reverse 2 2\"\n",
    "rank,p1,p2,move\n0,1,2,\n1,2,1,flip 2\n\"2\",1,2,\"a, b\"\n",
    "id,a,b,step\n0,1,2,\n1,2,1,3\n2,1,2\n",
    "0,1,2\n1,2,3\n1,3,2\n",
    "1\t2\t3\n3\t1\t2\n2;3;1\n1; 3; 2\n",
    "rank;p1;p2;p3;move\n0;1;2;3;\n1;2;1;3;flip 2\n2;3;1;2;\"a, b\"\n",
    "p1\tp2\tp3\tmove\n1\t2\t3\t\n2\t1\t3\tflip 2\n3\t1\t2\n",
    ",0,1\n0,1,2\n1,2,1\n",
    "\ta\tb\n0\t1\t2\n1\t2\t1\n",
    "\"\",\"x\"\n\"1\",5\n\"2\",3\n",
    "  V1 V2\n1  1  2\n2  2  1\n",
    "Title\n6\n123\n132\n",
    "[[1, 2], [2, 1]]\n[(1, 0), (2, 1)]\n[[0, 1], [2, 1]]\n",
    "array([[1., 2.],\n [2., 1.]], dtype=int)\n",
    "[ (1,2)(3,4), (1,3,2), () ];\n",
    "     [,1] [,2]\n[1,]    1    2\n[[1]]\n[1] 2 1\n[3] 3\n",
    ">a\n1 -3\n2 $\n>b\n2 1\n",
    "{\"rank\":\"1\",\"values\":[2,1],\"colours\":[0,1]}\n1: 2 1  # flip 2\n",
    "a b c é\n\"b c\",\"é\",'a'\n[[a, é, b c]]\n",
    "5\n1,234\n1e3\n[5, 3]\n18446744073709551616\n",
];

const PIECES: &str = "0|1|2|3|9|64|65537|00| | |\t|,|,|;|\n|\n|\r|[|]|(|)|{|}|^|+|-|−|²|.|e|...|$|>|#|\
    #N/A|:|\"|'|a|é|NA|p1|rank|array(|np.i(|[1] |sep=;|\u{FEFF}|\u{a0}|99999999999999999999";

fn texts() -> impl Strategy<Value = String> {
    let piece = prop_oneof![3 => select(Vec::from_iter(PIECES.split('|'))), 1 => Just("")];
    let edits = prop::collection::vec((any::<Index>(), 0..3_usize, piece), 0..5);
    (select(SAMPLES), edits).prop_map(|(sample, edits)| {
        let mut text = Vec::from_iter(sample.chars());
        for (place, removed, piece) in edits {
            let start = place.index(text.len() + 1);
            text.splice(start..text.len().min(start + removed), piece.chars());
        }
        String::from_iter(text)
    })
}

fn parsers() -> impl Strategy<Value = Parser> {
    let plain = || Parser::permutations(1);
    let labels = ["a", "b c", "é"].map(String::from);
    select(vec![
        plain(),
        plain(),
        plain().with_n(0),
        plain().with_notation(Notation::Cycles),
        plain().with_labels(&labels),
        Parser::permutations(0),
        Parser::permutations(2),
        Parser::permutations(2).with_labels(&labels),
        Parser::permutations(2).with_notation(Notation::OneLine),
        Parser::permutations(3).with_notation(Notation::ColourValue),
        Parser::values(3, 2),
        Parser::values(70, 1),
        Parser::any_values(),
    ])
}

/// All that a reader says of a text that it is fed in pieces of this many characters.
fn transcript<S: Subject>(mut reader: Reader<S>, text: &str, size: usize) -> Vec<String> {
    let symbols = Vec::from_iter(text.chars());
    let mut pieces = symbols.chunks(size).map(String::from_iter);
    let (mut said, mut has_ended) = (Vec::new(), false);
    loop {
        match reader.advance() {
            Ok(Status::Record) => said.push(format!("{}: {:?}", reader.line(), reader.record())),
            Ok(Status::Ended) => break,
            Ok(status) => {
                assert!(!has_ended, "{status:?} after the end of {text:?}");
                match pieces.next() {
                    Some(piece) => reader.feed(&piece),
                    None => {
                        has_ended = true;
                        reader.end();
                    }
                }
            }
            Err(error) => {
                assert!(
                    error.line().is_some() && error.to_string().lines().count() == 1,
                    "{error}"
                );
                said.push(error.to_string());
                break;
            }
        }
    }
    said.extend(std::iter::from_fn(|| reader.next_warning()).map(|it| it.to_string()));
    said
}

/// Neither where the pieces end nor the fast path, which takes only whole lines, may change what is
/// read.
fn check<S: Subject + Clone>(subject: &S, text: &str, header: Option<bool>) {
    let reader = || header.into_iter().fold(Reader::new(subject.clone()), Reader::with_header);
    let whole = transcript(reader(), text, usize::MAX);
    for size in [1, 5] {
        assert_eq!(transcript(reader(), text, size), whole, "{text:?} in pieces of {size}");
    }
}

fn cases() -> u32 {
    std::env::var("PROPTEST_CASES").ok().and_then(|it| it.parse().ok()).unwrap_or(5000)
}

proptest! {
    #![proptest_config(crate::seeded(cases()))]

    #[test]
    fn any_text_is_read_alike_in_every_way(text in texts(), parser in parsers(), header in prop::option::weighted(0.2, any::<bool>())) {
        check(&parser, &text, header);
        check(&Ranks::default(), &text, header);
    }

    #[test]
    fn any_line_gives_a_permutation_or_an_error(text in texts(), k in 1..4_usize) {
        for line in text.lines() {
            if let Ok(row) = Parser::permutations(k).parse(line) {
                let again = Parser::permutations(k).parse(&row.to_perm().unwrap().to_string()).unwrap();
                prop_assert_eq!(again.entries(), row.entries());
            }
        }
    }

    #[test]
    fn any_file_gives_trimmed_labels_or_an_error(text in texts(), layout in select(vec![LabelFile::Csv, LabelFile::Tsv])) {
        for label in layout.parse(&text, Some(false), None).unwrap_or_default() {
            prop_assert!(!label.is_empty() && label.trim() == label);
        }
    }

    #[test]
    fn the_fast_path_agrees_on_nearly_clean_rows(
        values in (2..70_usize).prop_flat_map(|n| Just(Vec::from_iter(0..n)).prop_shuffle()),
        least in 0..2_usize,
        form in select(vec!["V", "+V", "-V", "V^1", "0V^02"]),
        odd_one in prop::option::of((any::<Index>(), select(vec!["V", "-V", "V^0", "0", "64", "1V"]))),
        separator in select(vec![" ", ",", ", ", ";", "; ", "\t"]),
        parser in parsers(),
    ) {
        let odd_one = odd_one.map(|(place, form)| (place.index(values.len()), form));
        let spell = |(place, value): (usize, &usize)| {
            let form = odd_one.filter(|(at, _)| *at == place).map_or(form, |(_, odd)| odd);
            form.replace('V', &(value + least).to_string())
        };
        let line = Vec::from_iter(values.iter().enumerate().map(spell)).join(separator);
        // The first line never takes the fast path, so the same line twice takes both.
        for line in [format!("[{line}]"), format!("({line})"), line] {
            let rows = |text: &str| Reader::new(parser.clone()).with_header(false).read_all(text);
            match (parser.parse(&line), rows(&format!("{line}\n{line}\n"))) {
                (Ok(row), rows) => prop_assert_eq!(rows, Ok(vec![row; 2])),
                (Err(_), rows) => prop_assert!(rows.is_err()),
            }
        }
    }
}
