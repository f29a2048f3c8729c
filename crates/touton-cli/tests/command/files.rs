//! Files as people, Windows and spreadsheets save them.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::{run, touton};

const RANKS: &str = "0\n4\n3\n";

#[test]
fn every_form_of_a_file_gives_the_same_ranks() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let texts = [
        "1 2 3\n3 1 2\n2 3 1",
        "1 2 3\r\n3 1 2\r\n2 3 1\r\n",
        "1 2 3\r3 1 2\r2 3 1\r",
        "\u{FEFF}1,2,3\n\u{FEFF}3,1,2\n2,3,1\n",
        "# rows\n\n1 2 3 # first\n  \n3 1 2\n\n2 3 1\n\n",
        "\"1\";\"2\";\"3\";\"\"\n;;;\n\"3\";\"1\";\"2\";;\n\"\",\"\"\n\"2 3 1\"\n",
        ">one\n1 2 3 $\n>two\n3 1 2 $\n>three\n2 3 1 $\n",
        "p1,p2,p3\n1,2,3\np1,p2,p3\n3,1,2\n2,3,1\n",
        "Rank;P1;P2;P3;Move;;\n0;1;2;3;;;\n1;3;1;2;swap 1 3, reverse 2 3;;\n2;2;3;1;flip 2;;\n",
        "rank\tp1\tp2\tp3\n0\t1\t2\t3\n1\t3\t1\t2\n2\t2\t3\t1\n",
    ];
    let marked = "\u{FEFF}1\t2\t3\r\n3\t1\t2\r\n2\t3\t1\r\n";
    let encoded: [Vec<u8>; _] = [
        utf16(marked, u16::to_le_bytes),
        utf16(marked, u16::to_be_bytes),
        b"# Zo\xEB\n1 2 3\n3 1 2\n2 3 1\n".into(),
    ];
    for file in texts.map(Vec::from).into_iter().chain(encoded) {
        assert_eq!(run("rank lex", &file).text(), RANKS, "{}", file.escape_ascii());
    }
}

#[test]
fn titles_are_skipped_with_a_note() {
    let cases = [
        ("Table 1: some rows\n1 2 3\n3 1 2\n2 3 1\n", "line 1 as a title"),
        (
            "Results,,\n2024-01-05,,\n,,\na,b,c\n1,2,3\n3,1,2\n2,3,1\n",
            "lines 1 to 4 as titles and a header",
        ),
        ("p3,note,p1,p2\n3,ok,1,2\n2,,3,1\n1,seen 2 times,2,3\n", "line 1 as a header"),
        (",p1,p2,p3\n0,1,2,3\n1,3,1,2\n2,2,3,1\n", "line 1 as a header"),
        // Read as part of the row, the first 0 would make another valid permutation.
        ("Rank,Permutation\n0,1 2 3\n1,\"3,1,2\"\n2,231\n", "line 1 as a header"),
    ];
    for (file, skipped) in cases {
        let ranked = run("rank lex", file);
        assert_eq!((ranked.code, ranked.out), (0, RANKS.into()));
        assert_eq!(ranked.err, format!("touton: note: skipped {skipped}\n"));
    }
    assert_eq!(run("unrank lex -n 3", "rank,p1,p2,p3\n4,3,1,2\n").text(), "3 1 2\n");
}

#[test]
fn a_line_that_never_ends_is_refused() {
    let refused = run("check", vec![b'1'; 5 << 20]);
    assert!(
        refused.code == 2 && refused.err.contains("line 1: it is over 4 MiB"),
        "{}",
        refused.err
    );
}

#[test]
fn each_line_is_answered_before_the_next_is_read() {
    let mut child =
        touton("rank lex").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (question, answer) in [("2 1\n", "1"), ("3 1 2\r\n# next\n", "4")] {
        child.stdin.as_mut().unwrap().write_all(question.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    assert!(child.wait().unwrap().success());
}
