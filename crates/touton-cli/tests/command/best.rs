//! `best`, against scoring every row by the definitions.

use crate::{run, text};

type Table = Vec<Vec<i64>>;
type Scorer<'a> = &'a dyn Fn(&[usize]) -> i64;
type Filter = fn(&[usize]) -> bool;

const CITIES: &str =
    ",Oslo,\"Rome, IT\",=Lima\nOslo,-,2,10.5\n\"Rome, IT\",2,-,4\n=Lima,10.5,4,-\n";

/// Small numbers, so that many rows tie.
fn table(rows: usize, columns: usize, seed: usize) -> Table {
    let cell = |i: usize, j: usize| ((i * 31 + j * 17 + seed).pow(3) % 101 % 7) as i64 - 2;
    (0..rows).map(|i| (0..columns).map(|j| cell(i, j)).collect()).collect()
}

fn file(table: &Table) -> String {
    let line = |row: &Vec<i64>| Vec::from_iter(row.iter().map(i64::to_string)).join(" ") + "\n";
    table.iter().map(line).collect()
}

/// What `best` should print for every row of `width` of `n` values that is kept, from 0.
fn expected(
    (n, width): (usize, usize),
    greatest: bool,
    keep: impl Fn(&[usize]) -> bool,
    score: impl Fn(&[usize]) -> i64,
) -> String {
    let listing = text(&format!("list lex -n {n} --choose {width}"));
    let mut lines = Vec::new();
    for line in listing.lines() {
        let row = Vec::from_iter(line.split(' ').map(|it| it.parse::<usize>().unwrap() - 1));
        lines.extend(keep(&row).then(|| (score(&row), line)));
    }
    lines.sort_by_key(|&(score, _)| if greatest { -score } else { score });
    lines.iter().map(|(score, line)| format!("{line}  # score {score}\n")).collect()
}

fn place(row: &[usize], value: usize) -> usize {
    row.iter().position(|&it| it == value).unwrap()
}

#[test]
fn every_score_and_constraint_agrees_with_the_definition() {
    let (t, flow) = (table(5, 5, 1), table(5, 5, 2));
    let folder = tempfile::tempdir().unwrap();
    let flow_path = folder.path().join("flow.txt");
    std::fs::write(&flow_path, file(&flow)).unwrap();
    let pairs = || (0..5).flat_map(|i| (0..5).map(move |j| (i, j)));
    let path = |p: &[usize]| p.windows(2).map(|leg| t[leg[0]][leg[1]]).sum::<i64>();
    let scores: [(String, Scorer); 5] = [
        ("--linear -".into(), &|p| (0..5).map(|i| t[i][p[i]]).sum()),
        ("--path -".into(), &path),
        ("--tour -".into(), &|p| path(p) + t[p[4]][p[0]]),
        ("--ordering -".into(), &|p| {
            pairs().filter(|(i, j)| i < j).map(|(i, j)| t[p[i]][p[j]]).sum()
        }),
        (format!("--quadratic {flow_path:?} -"), &|p| {
            pairs().map(|(i, j)| flow[i][j] * t[p[i]][p[j]]).sum()
        }),
    ];
    let constraints: [(&str, Filter); 4] = [
        ("", |_| true),
        ("--first 3", |p| p[0] == 2),
        ("--first 2 --last 1", |p| p[0] == 1 && p[4] == 0),
        ("--last 4 --before 5 1 --before 1 2", |p| {
            p[4] == 3 && place(p, 4) < place(p, 0) && place(p, 0) < place(p, 1)
        }),
    ];
    for (option, score) in scores {
        for (rules, keep) in constraints {
            let is_up_to_rotation = option == "--tour -" && rules.is_empty();
            let keep = |p: &[usize]| keep(p) && (p[0] == 0 || !is_up_to_rotation);
            for (end, greatest) in [("", false), ("--greatest", true)] {
                let call = format!("best {option} {rules} {end} --count 999");
                assert_eq!(
                    run(&call, file(&t)).answer(),
                    expected((5, 5), greatest, keep, score),
                    "{call}"
                );
            }
        }
    }
}

#[test]
fn a_symmetric_tour_is_listed_in_one_direction() {
    let t = table(5, 5, 3);
    let t: Table = (0..5).map(|i| (0..5).map(|j| t[i][j] + t[j][i]).collect()).collect();
    let keep = |p: &[usize]| p[0] == 0 && place(p, 1) < place(p, 2);
    let tours = expected((5, 5), false, keep, |p| (0..5).map(|i| t[p[i]][p[(i + 1) % 5]]).sum());
    assert_eq!(tours.lines().count(), 12);
    assert_eq!(run("best --tour - --count 99", file(&t)).answer(), tours);
}

#[test]
fn a_linear_table_may_be_oblong_or_large() {
    let t = table(3, 6, 4);
    let rows = expected((6, 3), false, |p| p[2] == 5, |p| (0..3).map(|i| t[i][p[i]]).sum());
    assert_eq!(run("best --linear - --last 6 --count 99", file(&t)).answer(), rows);

    // Only the identity is free, so putting 2 first costs one exchange.
    let large: Table = (0..100).map(|i| (0..100).map(|j| i64::from(i != j)).collect()).collect();
    let best = run("best --linear - --first 2", file(&large)).answer();
    assert!(best.starts_with("2 1 3 4 ") && best.ends_with(" 100  # score 2\n"), "{best}");
}

#[test]
fn each_format_holds_the_labels_and_the_score_and_reads_back() {
    let best =
        |options: &str| run(&format!("best --path - --first Oslo {options}"), CITIES).answer();
    assert_eq!(
        best("--count 2"),
        "Oslo Rome, IT =Lima  # score 6\nOslo =Lima Rome, IT  # score 14.5\n"
    );
    assert_eq!(best("--format csv"), "p1,p2,p3,score\n\"Oslo\",\"Rome, IT\",\"'=Lima\",6\n");
    assert_eq!(
        best("--format csv --no-header --last 2"),
        "\"Oslo\",\"'=Lima\",\"Rome, IT\",14.5\n"
    );
    assert_eq!(
        best("--format jsonl"),
        "{\"values\":[\"Oslo\",\"Rome, IT\",\"=Lima\"],\"score\":6}\n"
    );
    assert_eq!(best("--count 0"), "");
    for format in ["text", "csv", "jsonl"] {
        let rows =
            run(&format!("best --linear - --count 2 --format {format}"), "5 1\n1 5\n").answer();
        assert_eq!(run("rank lex", rows).answer(), "1\n0\n");
    }
    assert_eq!(run("best --linear -", "1e300").answer(), "1  # score 1e300\n");
    // pandas and Arrow refuse an integer that does not fit in 64 bits.
    let large = run("best --linear - --format jsonl", "2e20").answer();
    assert_eq!(large, "{\"values\":[1],\"score\":2e20}\n");
}

#[test]
fn forbidden_cells_may_leave_few_rows_or_none() {
    assert_eq!(run("best --linear - --count 9", "1 inf\n2 3\n").answer(), "1 2  # score 4\n");
    assert_eq!(run("best --linear - --greatest", "9 1\n2 -inf\n").answer(), "2 1  # score 3\n");
    for (options, input) in
        [("--linear -", "inf inf\n1 2\n"), ("--path - --first 1 --last 1", CITIES)]
    {
        let ran = run(&format!("best {options}"), input);
        assert!(ran.code == 1 && ran.out.is_empty() && ran.err.contains("no row"), "{ran:?}");
    }
}

#[test]
fn an_error_is_one_line_in_the_user_s_terms() {
    let (large, oblong) = (file(&table(40, 40, 0)), file(&table(2, 3, 0)));
    for (options, input, words) in [
        ("--path - --first Bern", CITIES, "--first: \"Bern\" is not a label"),
        ("--path - --last 0", CITIES, "from 1 to 3"),
        ("--path - --before Oslo 3 --before 3 Oslo", CITIES, "Oslo before =Lima"),
        ("--linear -", CITIES, "line 2: column 2: the value is missing"),
        ("--ordering -", "0 inf\n1 0\n", "line 1: column 2: this score takes only finite"),
        ("--linear - --greatest", "0 inf\n1 0\n", "write -inf"),
        ("--tour -", "1,2\n0,5\n5,0\n", "give --header"),
        ("--linear -", "1 5\n3 4\n5 6\n", "transpose"),
        ("--linear - --before 1 2", &oblong, "use all the items"),
        ("--path - --first a", "a,a\n0,1\n1,0\n", "repeated"),
        ("--quadratic - -", CITIES, "standard input"),
        ("--path - --tour -", CITIES, "cannot be used with"),
        ("", CITIES, "--linear"),
        ("--tour - --first 2", &large, "years"),
        ("--tour -", &file(&table(27, 27, 0)), "years. With a --max-memory of 4."),
        ("--path -", &large, "years"),
        ("--linear -", &"1 ".repeat(257), "at most 256"),
    ] {
        let ran = run(&format!("best {options}"), input);
        let lines = ran.err.lines().filter(|it| !it.starts_with("touton: note: read ")).count();
        assert_eq!((ran.code, lines, &ran.out[..]), (2, 1, &b""[..]), "{ran:?}");
        assert!(ran.err.contains(words), "{options}: {}", ran.err);
    }
}

#[test]
fn the_examples_in_the_help_run() {
    let help = text("best --help");
    let examples = Vec::from_iter(help.lines().filter_map(|it| it.strip_prefix("  printf '")));
    assert_eq!(examples.len(), 2);
    for example in examples {
        let (input, call) = example.split_once("' | touton ").unwrap();
        assert!(run(call, input.replace("\\n", "\n")).answer().contains("# score"));
    }
}
