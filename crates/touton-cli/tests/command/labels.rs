//! Labels stay text in every format.

use crate::{run, text};

const LABELS: [&str; 6] = ["=1+1", "a\"b", "<b>", "Zoë", "-x&amp;\\N", "two\nlines"];

fn with_labels(arguments: &str) -> String {
    text(&format!("{arguments} --labels '{}'", LABELS.join(",")))
}

#[test]
fn in_text_csv_and_json() {
    assert_eq!(with_labels("list lex --count 1"), "=1+1 a\"b <b> Zoë -x&amp;\\N two\\nlines\n");
    let table = with_labels("list lex --count 1 --format csv");
    let record = csv::Reader::from_reader(table.as_bytes()).records().next().unwrap().unwrap();
    assert_eq!(record, vec!["'=1+1", "a\"b", "<b>", "Zoë", "'-x&amp;\\N", "two\nlines"]);
    let line = with_labels("list lex --count 1 --format jsonl");
    assert_eq!(serde_json::from_str(&line).ok(), Some(serde_json::json!({ "values": LABELS })));
    assert_eq!(text("list twisted --labels a --format csv"), "p1\n\"'+a\"\n\"'-a\"\n");
}

#[test]
fn in_pictures_and_graphs() {
    let drawings =
        ["draw lex --count 30", "draw twisted --count 30", "draw min-flip -k 3 --count 30"];
    for picture in drawings.into_iter().chain(["network --format svg"]).map(with_labels) {
        let document = roxmltree::Document::parse(&picture).unwrap();
        let texts: Vec<_> = document.descendants().filter_map(|node| node.text()).collect();
        for (value, label) in (1..).zip(LABELS) {
            assert!(
                texts.contains(&&*format!("{value}: {}", label.replace('\n', "\\n"))),
                "{label}"
            );
        }
    }
    let node = r#""1,2,3,4,5,6" [label="=1+1 a\"b <b> Zoë -x&amp;amp;\\N two\\nlines"];"#;
    assert!(with_labels("network --format dot").contains(node));
}

#[test]
fn from_a_file_and_repeated() {
    let folder = tempfile::tempdir().unwrap();
    let files = [("a.txt", "\u{FEFF}Smith, J\r\n\r\n#2\r\n"), ("b.CSV", "\"Smith, J\",#2,,\n")];
    for (name, contents) in files {
        let path = folder.path().join(name);
        std::fs::write(&path, contents).unwrap();
        assert_eq!(text(&format!("list lex --labels-file {path:?}")), "Smith, J #2\n#2 Smith, J\n");
    }
    let repeated = run("list lex --labels a,a", "");
    assert!(repeated.code == 0 && repeated.err.contains("warning: the label \"a\" is repeated"));
}

#[test]
fn a_label_neither_reorders_a_line_nor_runs_as_a_formula() {
    for control in
        "\u{61C}\u{200E}\u{200F}\u{202A}\u{202B}\u{202C}\u{202D}\u{202E}\u{2066}\u{2069}".chars()
    {
        let expected = format!("a{}b\n", control.escape_unicode());
        assert_eq!(text(&format!("list lex --labels a{control}b")), expected);
    }
    let table = text("list lex --labels ＝a,＋b,－c,＠d --count 1 --format csv --no-header");
    assert_eq!(table, "\"'＝a\",\"'＋b\",\"'－c\",\"'＠d\"\n");
}

#[test]
fn a_label_with_a_line_end_reads_back() {
    let labels = "--labels 'two\nlines,a\r\n\r\n#b,＝c'";
    for format in ["text", "csv", "csv --no-header", "csv --ranks --moves", "jsonl"] {
        let listing = text(&format!("list lex {labels} --format {format}"));
        assert_eq!(run(&format!("rank lex {labels}"), listing).text(), "0\n1\n2\n3\n4\n5\n");
    }
}

#[test]
fn pictures_of_the_smallest_sizes_are_well_formed() {
    let sizes = ["-n 0", "-n 1", "-n 2", "-n 1 -k 2", "-n 1 -k 5", "-n 2 -k 3 --spin 0"];
    let graphs = sizes.map(|size| format!("network {size} --format svg"));
    let listings = ["lex -n 0", "zaks -n 0", "zaks -n 1", "twisted -n 1", "lex -n 3 --count 0"];
    for picture in
        graphs.into_iter().chain(listings.map(|it| format!("draw {it}"))).map(|it| text(&it))
    {
        assert!(roxmltree::Document::parse(&picture).is_ok());
        assert!(!picture.contains("NaN") && !picture.contains("inf"), "{picture}");
    }
}
