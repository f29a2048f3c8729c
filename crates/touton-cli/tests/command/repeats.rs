//! Rows with repeats, choices, walking backwards and sampling.

use std::collections::HashMap;

use crate::{run, text};

const LISTINGS: [&str; 9] = [
    "heap -n 4",
    "lex --counts 2,0,1,2",
    "cool-lex --counts 2,1,2",
    "cool-lex -n 3",
    "flip --counts 2,0,3,2",
    "flip -n 4",
    "lex --labels M,I,S,S --distinct",
    "lex -n 12 --choose 2",
    "combinations -n 12 --choose 1",
];

/// A listing's rows, with no spaces within them and one between them.
fn brief(arguments: &str) -> String {
    text(arguments).replace(' ', "").trim_end().replace('\n', " ")
}

fn reversed(lines: &str) -> String {
    lines.lines().rev().map(|line| format!("{line}\n")).collect()
}

#[test]
fn the_listings_are_as_defined() {
    assert_eq!(brief("list heap -n 3"), "123 213 312 132 231 321");
    assert_eq!(brief("list lex --counts 2,2"), "1122 1212 1221 2112 2121 2211");
    assert_eq!(brief("list cool-lex --counts 2,2"), "2211 1221 2121 1212 1122 2112");
    assert_eq!(brief("list lex --labels S,I,S --distinct"), "SSI SIS ISS");
    assert_eq!(brief("list lex --counts 1,2 --labels a,b"), "abb bab bba");
    assert_eq!(brief("list lex -n 3 --choose 2"), "12 13 21 23 31 32");
    assert_eq!(brief("list combinations --labels a,b,c --choose 2"), "ab ac bc");
    assert_eq!(text("count lex --labels M,I,S,S,I,S,S,I,P,P,I --distinct"), "34650\n");
    assert_eq!(text("count combinations -n 49 --choose 6"), "13983816\n");
    assert_eq!(text("list lex -n 3 --choose 4 --format csv"), "");
    assert_eq!(text("list combinations -n 3 --choose 0"), "\n");
    assert_eq!(text("list combinations -n 300 --choose 2 --from 44849"), "299 300\n");
    assert_eq!(text("list lex --counts 300,1 --count 2 --format csv").lines().count(), 3);
    assert_eq!(run("list lex --counts 1,2 --format bytes", "").out, [0, 1, 1, 1, 0, 1, 1, 1, 0]);
}

#[test]
fn the_commands_agree_on_each() {
    for of in LISTINGS {
        let listing = text(&format!("list {of}"));
        let ranks = String::from_iter((0..listing.lines().count()).map(|it| format!("{it}\n")));
        assert_eq!(run(&format!("unrank {of}"), &ranks).text(), listing);
        for style in ["", "--format csv --ranks", "--format jsonl"] {
            let written = text(&format!("list {of} {style}"));
            assert_eq!(run(&format!("rank {of}"), written).text(), ranks, "{of} {style}");
        }
        let (first, rest) = listing.split_once('\n').unwrap();
        let wrapped = if of.starts_with("cool") || of.starts_with("flip") { first } else { "" };
        assert_eq!(
            run(&format!("next {of}"), &listing).out,
            format!("{rest}{wrapped}\n").as_bytes()
        );
        assert!(listing.starts_with(&run(&format!("prev {of}"), rest).text()), "{of}");
    }
}

#[test]
fn a_row_runs_from_one_unless_the_first_holds_a_zero() {
    assert_eq!(run("rank lex -n 3 --choose 2", "1 2\n").text(), "0\n");
    assert_eq!(run("rank lex -n 3 --choose 2", "0 1\n1 2\n").text(), "0\n3\n");
    assert_eq!(run("rank lex -n 3 --choose 2 --zero-based", "1 2\n").text(), "3\n");
    assert!(run("rank lex -n 3 --choose 2", "1 2\n1 0\n").err.contains("error: line 2"));
    assert_eq!(text("next lex --distinct 0 1 0"), "1 0 0\n");
    assert_eq!(text("rank lex --distinct 3113"), "3\n");
}

#[test]
fn check_knows_the_new_moves_and_orders() {
    let report =
        |listing: &str, options: &str| run(&format!("check {options}"), text(listing)).text();
    let end = |moves, cyclic, order| format!("moves: {moves}\ncyclic: {cyclic}\norder: {order}\n");
    assert!(report("list heap -n 4", "").ends_with(&end("swap", "no", "heap")));
    assert!(
        report("list cool-lex -n 5", "--require shift").ends_with(&end("shift", "yes", "cool-lex"))
    );
    for options in ["--distinct", "--counts 2,2,1"] {
        let cool = report("list cool-lex --counts 2,2,1", options);
        assert!(cool.starts_with("rows: 30\n") && cool.ends_with(&end("shift", "yes", "cool-lex")));
    }
    assert!(report("list sjt -n 4", "--require reverse").contains("moves: swap\n"));
    let short = run("check --labels a,a,b --distinct", "aab\nbaa\n");
    assert_eq!((short.code, &*short.err), (1, "touton: a b a is missing\n"));
}

#[test]
fn flip_order_is_a_cyclic_gray_code_up_to_its_limit() {
    let report = run("check --distinct --require flip", text("list flip --counts 3,2,3")).text();
    assert!(report.starts_with("rows: 560\n"), "{report}");
    assert!(report.ends_with("moves: flip\ncyclic: yes\norder: flip\n"), "{report}");
    let listing = text("list flip --counts 3,3 --moves");
    let ranks = String::from_iter((0..20).map(|rank| format!("{rank}\n")));
    assert_eq!(run("unrank flip --counts 3,3 --moves", ranks).text(), listing);
    assert_eq!(text("count flip --counts 16,16"), "601080390\n");
    let last = text("unrank flip --counts 43,6 13983815");
    assert_eq!(last, ["2 ".repeat(6), "1 ".repeat(42)].concat() + "1\n");
}

#[test]
fn the_cycle_of_a_multiset_has_each_window_once() {
    let symbols = text("ucycle --counts 2,2,1 --linear");
    let symbols = Vec::from_iter(symbols.split_whitespace());
    let mut windows = Vec::from_iter(symbols.windows(4).map(|window| window.concat()));
    windows.sort();
    let rows = brief("list lex --counts 2,2,1");
    assert_eq!(windows, Vec::from_iter(rows.split(' ').map(|row| &row[..4])));
    assert_eq!(text("ucycle --labels a,a,a,a --distinct --linear"), "a a a\n");
    assert_eq!(run("ucycle --counts 2,1 --count 2 --format bytes", "").out, [0, 0]);
}

#[test]
fn reversed_rows_keep_their_ranks_and_moves() {
    let parts = [
        "twisted -n 6 --ranks --moves",
        "lex -n 6 --from 95 --count 30 --shard 1/2",
        "cool-lex --counts 3,3,3 --ranks --moves --format jsonl",
        "flip --counts 3,3,3 --ranks --moves --format csv --no-header",
        "combinations -n 300 --choose 2 --count 2000 --ranks",
        "sjt -n 300 --from 1_000_000_000_000_000_000_000 --count 300 --ranks --moves",
    ];
    for part in parts {
        let backwards = reversed(&text(&format!("list {part}")));
        assert_eq!(text(&format!("list {part} --reverse")), backwards);
        let resumed = text(&format!("list {part} --reverse --skip 7"));
        assert!(resumed.lines().eq(backwards.lines().skip(7)), "{part}");
    }
    assert_eq!(text("list lex -n 2 --reverse --format csv"), "p1,p2\n2,1\n1,2\n");
    assert_eq!(text("list lex -n 2 --reverse --skip 5"), "");
}

#[test]
fn a_seed_fixes_the_draws_however_they_are_cut_or_written() {
    for of in ["min-flip -n 5 -k 3", "lex --counts 2,2,3", "combinations -n 400 --choose 3"] {
        let sample = format!("sample {of} --count 50 --seed 7");
        let rows = text(&sample);
        assert_eq!(rows.lines().count(), 50);
        assert_ne!(rows, text(&format!("sample {of} --count 50 --seed 8")));
        assert_eq!(
            String::from_iter((1..=3).map(|it| text(&format!("{sample} --shard {it}/3")))),
            rows
        );
        assert!(text(&format!("{sample} --skip 9")).lines().eq(rows.lines().skip(9)));
        assert_eq!(run(&format!("unrank {of}"), text(&format!("{sample} --ranks"))).text(), rows);
    }
    let unseeded = run("sample lex -n 20", "");
    let seed = unseeded.err.split_whitespace().last().unwrap();
    assert_eq!(text(&format!("sample lex -n 20 --seed {seed}")).as_bytes(), unseeded.out);
}

#[test]
fn draws_are_even() {
    let rows = text("sample lex --counts 2,2 --count 6000 --seed 1");
    let mut tally = HashMap::new();
    rows.lines().for_each(|row| *tally.entry(row).or_insert(0) += 1);
    // The standard deviation of each count is 29.
    assert!(
        tally.len() == 6 && tally.values().all(|count| (880..1120).contains(count)),
        "{tally:?}"
    );
}
