//! What the writer writes, against `Perm`'s own text and against the reader.

use proptest::prelude::*;
use touton_notation::{
    Format, Move, Parser, Perm, Rank, RankCounter, Ranks, Reader, Spelling, Writer,
};

const FORMATS: [Format; 3] = [Format::Text, Format::Csv, Format::Jsonl];

fn perms() -> impl Strategy<Value = Vec<Perm>> {
    (1..14_usize, prop_oneof![1..4_usize, 1..9000_usize]).prop_flat_map(|(n, k)| {
        let parts = (Just(Vec::from_iter(0..n)).prop_shuffle(), prop::collection::vec(0..k, n));
        let perm = move |(indices, colours): (Vec<_>, Vec<_>)| {
            Perm::from_coloured(&indices, &colours, k).unwrap()
        };
        prop::collection::vec(parts.prop_map(perm), 1..5)
    })
}

fn entries(perm: &Perm) -> Vec<usize> {
    perm.entries().map(|(index, colour)| colour * perm.n() + index).collect()
}

fn written(mut writer: Writer, perms: &[Perm]) -> String {
    let steps: [Move; 2] = ["flip 1", "swap 1 2, reverse 2 3"].map(|it| it.parse().unwrap());
    writer.header(perms[0].n());
    for (rank, perm) in perms.iter().enumerate() {
        let step = (rank > 0).then_some(steps[rank % 2]);
        writer.row(&entries(perm), perm.n(), &rank.to_string(), step);
    }
    String::from_utf8(writer.bytes().into()).unwrap()
}

fn awkward_labels(n: usize) -> Vec<String> {
    let all = "Oslo|New York|=1+1|a\"b|-2.5|Zoë|#7|two\nlines|x, y|it's|(z)|>|a rather long label, to be sure";
    all.split('|').take(n).map(String::from).collect()
}

proptest! {
    #![proptest_config(crate::seeded(1000))]

    #[test]
    fn text_is_what_a_perm_prints(perms in perms()) {
        let writer = Writer::new(Format::Text, Spelling::numbers(perms[0].k()));
        prop_assert_eq!(written(writer, &perms), String::from_iter(perms.iter().map(|it| format!("{it}\n"))));
    }

    #[test]
    fn every_format_reads_back(perms in perms(), format in 0..3_usize, style in 0..3, ranks: bool, moves: bool) {
        let (n, k) = (perms[0].n(), perms[0].k());
        let (spelling, parser) = match style {
            0 => (Spelling::labels(k, awkward_labels(n)), Parser::permutations(k).with_labels(&awkward_labels(n))),
            _ => (Spelling::numbers(k).zero_based(style == 1), Parser::permutations(k)),
        };
        let text = written(Writer::new(FORMATS[format], spelling).with_ranks(ranks).with_moves(moves), &perms);
        let rows = Reader::new(parser).read_all(&text);
        let rows = rows.map(|rows| Vec::from_iter(rows.iter().map(|it| it.to_perm().unwrap())));
        prop_assert_eq!(rows, Ok(perms.clone()), "{}", text);
        if ranks && style != 0 {
            let expected = Vec::from_iter((0..perms.len()).map(Rank::from));
            prop_assert_eq!(Reader::new(Ranks::default()).read_all(&text), Ok(expected), "{}", text);
        }
    }

    #[test]
    fn repeats_and_choices_read_back_with_scores_or_with_no_header(
        rows in (1..6_usize).prop_flat_map(|width| prop::collection::vec(prop::collection::vec(0..13_u8, width), 1..4)),
        format in 0..3_usize,
        style in 0..3,
        score in prop::option::of(-1e25..1e25),
    ) {
        let (labels, parser) = (awkward_labels(13), Parser::values(13, rows[0].len()));
        let (spelling, parser) = match style {
            0 => (Spelling::labels(1, labels.clone()), parser.with_labels(&labels)),
            _ => (Spelling::numbers(1).zero_based(style == 1), parser.zero_based(style == 1)),
        };
        let mut writer = Writer::new(FORMATS[format], spelling);
        if let Some(score) = score {
            writer.scored_header(rows[0].len());
            rows.iter().for_each(|row| writer.scored_row(row, 13, score));
        } else {
            rows.iter().for_each(|row| writer.row(row, 13, "", None));
        }
        let text = std::str::from_utf8(writer.bytes()).unwrap();
        let read = Reader::new(parser).read_all(text).expect(text);
        let read = Vec::from_iter(read.iter().map(|row| Vec::from_iter(row.entries().iter().map(|&it| it as u8))));
        prop_assert_eq!(read, rows, "{}", text);
    }

    #[test]
    fn rows_in_bulk_equal_rows_one_by_one(rows in prop::collection::vec(0..12_u8, 0..200), width in 1..16_usize, csv: bool) {
        let rows = &rows[..rows.len() / width * width];
        let mut writer = Writer::new(FORMATS[usize::from(csv)], Spelling::numbers(1));
        rows.chunks(width).for_each(|row| writer.row(row, 12, "", None));
        let mut bulk = writer.bulk(width, 12).unwrap();
        prop_assert_eq!(bulk.spell(rows), writer.bytes());
    }
}

#[test]
fn a_label_may_look_like_our_own_formats() {
    for (label, format) in
        ["p1", "\",,p1,p2,", "rank", "sep=;", "\"#a", "\"\"#a", r#"{"values":["#, "\"#( c\",\nA\"b"]
            .iter()
            .flat_map(|it| FORMATS.map(|format| (it, format)))
    {
        let labels = vec![label.to_string()];
        let writer = Writer::new(format, Spelling::labels(1, labels.clone()));
        let text = written(writer, &[Perm::identity(1, 1).unwrap()]);
        let rows = Reader::new(Parser::permutations(1).with_labels(&labels)).read_all(&text);
        assert_eq!(rows.map(|rows| rows.len()), Ok(1), "{text}");
    }
}

#[test]
fn a_json_row_is_no_header_whatever_its_labels_hold() {
    let labels = [r#""xL,"L"LL"#, "L\"", "\",p1,,1,p33t\"\"\"me\"\u{8}"].map(String::from);
    let rows = [[0, 1, 2], [2, 1, 0]].map(|row| Perm::from_indices(&row).unwrap());
    let text = written(Writer::new(Format::Jsonl, Spelling::labels(1, labels.to_vec())), &rows);
    let read = Reader::new(Parser::permutations(1).with_labels(&labels)).read_all(&text).unwrap();
    assert!(read.iter().map(|row| row.to_perm().unwrap()).eq(rows), "{text}");
}

#[test]
fn a_guarded_label_is_told_from_one_that_looks_guarded() {
    let labels = ["''-", "-", "'-", "'a"].map(String::from);
    let row = Perm::identity(4, 1).unwrap();
    let text = written(Writer::new(Format::Csv, Spelling::labels(1, labels.to_vec())), &[row]);
    let read = Reader::new(Parser::permutations(1).with_labels(&labels)).read_all(&text).unwrap();
    assert_eq!(read[0].entries(), [0, 1, 2, 3], "{text}");
}

#[test]
fn a_counter_counts_as_ranks_do() {
    let mut counter = RankCounter::new(&Rank::ZERO);
    for rank in 1..=1100 {
        counter.increment();
        assert_eq!(counter.as_str(), rank.to_string());
    }
    for rank in (0..1100).rev().chain([0]) {
        counter.decrement();
        assert_eq!(counter.as_str(), rank.to_string());
    }
}

#[test]
fn a_terminal_gets_no_control_character_of_a_label() {
    for format in FORMATS {
        let spelling = Spelling::labels(1, vec!["\x1b[2J\x7f\u{9b}\r".into()]);
        let text = written(
            Writer::new(format, spelling).on_terminal(true),
            &[Perm::identity(1, 1).unwrap()],
        );
        assert!(text.lines().all(|line| !line.contains(char::is_control)), "{text:?}");
    }
}
