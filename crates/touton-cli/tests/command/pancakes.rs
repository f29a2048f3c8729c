//! `network`, `distances`, `sort` and `greedy`.

use std::collections::HashSet;

use insta_cmd::assert_cmd_snapshot;
use touton::{Flip, Perm};
use touton_notation::MoveList;

use crate::{run, text, touton};

#[test]
fn summaries_and_graphs() {
    let summary = "vertices: 18\nedges: 36\ncomponents: 1\nhamiltonian: yes\nfewest-pancakes: 24\n";
    assert_eq!(text("network -n 2 -k 3"), summary);
    assert_eq!(
        text("network -n 2 -k 4 --spin 2"),
        "vertices: 32\nedges: 32\ncomponents: 4\nhamiltonian: no\n"
    );
    for size in ["-n 4", "-n 3 -k 2", "-n 2 -k 3", "-n 3 -k 2 --spin 0", "-n 2 -k 4 --spin 2"] {
        let edges = text(&format!("network {size} --format edges"));
        let distinct: HashSet<_> =
            edges.lines().map(|edge| edge.split_once(' ').unwrap()).collect();
        assert!(text(&format!("network {size}")).contains(&format!("edges: {}\n", distinct.len())));
        assert_eq!(edges.lines().count(), distinct.len());
    }
    assert_cmd_snapshot!("undirected", touton("network -n 3 --format dot"));
    assert_cmd_snapshot!("directed", touton("network -n 1 -k 3 --format dot"));
}

#[test]
fn graphs_of_other_moves() {
    let summary = |vertices, edges, directed, components| {
        format!(
            "vertices: {vertices}\nedges: {edges}\ndirected: {directed}\ncomponents: {components}\n"
        )
    };
    // The rotation paper's graph, the permutohedron, its twisted form, and moves that repeat, undo
    // one another or do nothing.
    for (graph, expected) in [
        ("-n 4 --by 'rotate n, rotate n-1'", summary(24, 48, "yes", 1)),
        ("-n 4 --by adjacent", summary(24, 36, "no", 1)),
        ("-n 4 -k 2 --by 'twist 1 2, twist 2 3, twist 3 4'", summary(384, 576, "no", 16)),
        ("-n 4 --by 'rotate n, shift n, [2 3 4 1], flip 1'", summary(24, 24, "no", 6)),
        ("-n 3 --by 'flip 1'", summary(6, 0, "no", 6)),
    ] {
        assert_eq!(text(&format!("network {graph}")), expected);
        let edges = text(&format!("network {graph} --format edges"));
        let count = edges.lines().count();
        assert!(expected.contains(&format!("edges: {count}\n")), "{graph}");
        assert_eq!(HashSet::<&str>::from_iter(edges.lines()).len(), count);
        let dot = text(&format!("network {graph} --format dot"));
        assert_eq!(dot.matches(" -- ").chain(dot.matches(" -> ")).count(), count);
    }
    for size in ["-n 4", "-n 3 -k 2", "-n 2 -k 3", "-n 2 -k 4 --spin 2"] {
        let edges = |by| text(&format!("network {size} {by} --format edges"));
        assert_eq!(edges("--by flip"), edges(""));
    }
    let large = run("network -n 20 --by adjacent", "");
    assert!(large.code == 0 && large.err.contains("components are not counted"), "{large:?}");
    for format in ["edges", "dot", "svg"] {
        assert_eq!(run(&format!("network -n 20 --by adjacent --format {format}"), "").code, 2);
    }
    assert_eq!(run("network -n 20 --by 'flip 1' --format edges", "").code, 2);
}

#[test]
fn the_papers_graphs_are_drawn_with_their_orders() {
    for (graph, order, edges, bold) in [
        ("--by 'rotate n, rotate n-1'", "rotation", 48, 24),
        ("--by adjacent", "plain-changes", 36, 24),
        ("-k 2 --by 'twist 1 2, twist 2 3, twist 3 4'", "twisted", 36, 23),
    ] {
        let picture = text(&format!("network -n 4 {graph} --format svg"));
        let page = roxmltree::Document::parse(&picture).unwrap();
        let widths =
            Vec::from_iter(page.descendants().filter_map(|it| it.attribute("stroke-width")));
        assert_eq!((widths.len(), widths.iter().filter(|&&it| it == "4").count()), (edges, bold));
        assert!(picture.contains(&format!("bold: {order} order")));

        let boxes = page.descendants().filter(|it| it.attribute("rx") == Some("10"));
        let number =
            |node: roxmltree::Node, name| node.attribute(name).unwrap().parse::<f64>().unwrap();
        let boxes = Vec::from_iter(
            boxes.map(|it| ["x", "y", "width", "height"].map(|name| number(it, name))),
        );
        assert_eq!(boxes.len(), 24);
        for (at, [x, y, width, height]) in boxes.iter().enumerate() {
            let is_clear =
                |other: &[f64; 4]| (other[0] - x).abs() > *width || (other[1] - y).abs() > *height;
            assert!(boxes[..at].iter().all(is_clear), "{graph}: vertices overlap");
        }
    }
}

#[test]
fn distances_are_the_published_ones_and_those_of_the_sorts() {
    let burnt = [1, 3, 6, 12, 18, 6, 2];
    let lines: String =
        burnt.iter().enumerate().map(|(at, count)| format!("{at} {count}\n")).collect();
    assert_eq!(text("distances -n 3 -k 2"), lines);
    let mut counts = [0; 7];
    let sorts = run("sort -k 2", text("list twisted -n 3")).text();
    sorts.lines().for_each(|flips| counts[flips.split_whitespace().count()] += 1);
    assert_eq!(counts, burnt);
}

#[test]
fn sorts() {
    assert_eq!(text("sort 1 2 0 --steps"), "1 2 0\n2 1 0  # flip 2\n0 1 2  # flip 3\n");
    assert_eq!(run("sort -k 2 --spin 0", "2 1\n-1 2\n1 2\n").out, b"2\nnone\n\n");
    assert_cmd_snapshot!("unsortable", touton("sort -k 4 --spin 2 1^1 2^0"));

    let mut stack = Perm::from_signed(&Vec::from_iter((1..=40).map(|value| -value))).unwrap();
    let hurried = run(&format!("sort -k 2 {stack} --time-limit 0.05"), "");
    assert!(hurried.code == 1 && hurried.err.contains("not proved shortest"), "{}", hurried.err);
    for len in String::from_utf8(hurried.out).unwrap().split_whitespace() {
        stack.apply(Flip::new(len.parse().unwrap())).unwrap();
    }
    assert_eq!(Ok(stack), Perm::identity(40, 2));
}

#[test]
fn greedy_paths() {
    let rules = [
        ("-n 4 --try 'flip 2, flip 3, flip 4'", "min-flip -n 4"),
        ("-n 2 -k 5 --spin 2 --try 'flip 1, flip 2'", "min-flip -n 2 -k 5 --spin 2"),
        (
            "--start 2413 --try 'rotate 4, rotate 2, rotate 3' --count 9",
            "corbett --start 2413 --count 9",
        ),
    ];
    for (rule, order) in rules {
        assert_eq!(
            text(&format!("greedy {rule} --ranks --moves")),
            text(&format!("list {order} --ranks --moves"))
        );
    }
    assert_cmd_snapshot!("stuck", touton("greedy -n 2 -k 3 --try 'flip 2, flip 1'"));
}

#[test]
fn greedy_takes_ranges_and_permutations_and_stores_only_the_rows_seen() {
    assert_eq!(
        text("greedy -n 4 -k 2 --try flip --moves"),
        text("list min-flip -n 4 -k 2 --moves")
    );
    assert_eq!(text("greedy -n 5 --try 'flip n..3' --try 'flip 2'"), text("list max-flip -n 5"));
    assert_eq!(
        text("greedy -n 4 --try '[2, 3, 4, 1], rotate 2, [2 3 1 4]'"),
        text("list corbett -n 4")
    );
    assert_eq!(
        text("greedy -n 14 --try 'flip 2, flip 3' --count 3 --max-memory 1KB"),
        text("list min-flip -n 14 --count 3")
    );
    let too_long = run("greedy -n 14 --try flip --max-memory 1KB", "");
    assert!(too_long.code == 2 && too_long.err.contains("--max-memory"), "{}", too_long.err);
}

#[test]
fn distances_by_other_moves() {
    assert_eq!(text("distances -n 5 --by reverse"), "0 1\n1 10\n2 52\n3 55\n4 2\n");
    assert_eq!(
        text("distances -n 3 -k 5 --spin 2 --by flip"),
        text("distances -n 3 -k 5 --spin 2")
    );
    let part = run("distances -n 4 --by '[2, 3, 4, 1]'", "");
    assert_eq!((part.code, &part.out[..]), (0, &b"0 1\n1 1\n2 1\n3 1\n"[..]));
    assert_eq!(part.err, "touton: note: these moves reach 4 of the 24 rows\n");
}

#[test]
fn sorts_by_other_moves_read_back_and_agree_with_the_distances() {
    for (k, by) in [(2, "twist"), (1, "[2, 3, 4, 1], swap 1 2"), (2, "[-2 3 1 4], shift n")] {
        let rows = text(&format!("list min-flip -n 4 -k {k}"));
        let sorts = run(&format!("sort -k {k} --by '{by}'"), &rows);
        let mut counts = std::collections::BTreeMap::new();
        for (row, line) in rows.lines().zip(String::from_utf8(sorts.out).unwrap().lines()) {
            let moves = match line {
                "none" => continue,
                "" => Vec::new(),
                _ => line.parse::<MoveList>().unwrap().moves(4, k, 1).unwrap(),
            };
            let mut row = Perm::parse(row, k).unwrap();
            moves.iter().for_each(|step| step.apply(&mut row).unwrap());
            assert_eq!(Ok(row), Perm::identity(4, k));
            *counts.entry(moves.len()).or_insert(0) += 1;
        }
        let lines: String = counts.iter().map(|(len, count)| format!("{len} {count}\n")).collect();
        assert_eq!(run(&format!("distances -n 4 -k {k} --by '{by}'"), "").out, lines.as_bytes());
    }
    assert_eq!(text("sort --by reverse 0 2 1 --steps"), "0 2 1\n0 1 2  # reverse 2 3\n");
    assert_eq!(
        run("sort --by 'rotate n'", "2 1\n2 1 3\n3 1 2\n").out,
        b"rotate 2\nnone\nrotate 3\n"
    );
}

#[test]
fn a_long_list_of_moves_counts_towards_the_limit_on_memory() {
    let row = Vec::from_iter((2..=400).map(|value| value.to_string())).join(" ");
    let within = |limit| run(&format!("sort --by twist -k 2 --max-memory {limit} -1 {row}"), "");
    let refused = within("2MiB");
    assert!(refused.code == 2 && refused.err.contains("raise it with --max-memory"), "{refused:?}");
    assert_eq!(within("20MiB").text(), "twist 1 1\n");
    assert_eq!(text("sort --by twist -k 2 --max-memory 1 -1 2 3"), "twist 1 1\n");
}

#[test]
fn what_cannot_be_done_is_named() {
    let far = "3 1 5 2 7 4 9 6 11 8 13 10 14 12";
    let pancakes = Vec::from_iter((1..=1000).map(|value| format!("{value}^{}", value * 60)));
    for (arguments, code, named) in [
        ("sort --by 'rotate 3' 2 1 3".into(), 1, "cannot sort"),
        (format!("sort --by reverse {far} --max-memory 1MB"), 1, "gave up at --max-memory"),
        (format!("sort --by reverse {far} --time-limit 0"), 1, "gave up at --time-limit"),
        ("sort --by flop".into(), 2, "flop"),
        ("sort -n 3 --by 'swap 1 4'".into(), 2, "swap 1 4"),
        ("distances -n 3 --by twist".into(), 2, "k=2"),
        ("distances -n 14 --by reverse".into(), 2, "--max-memory"),
        (format!("sort -k 65535 {}", pancakes.join(" ")), 2, "more than 16777216 flips"),
    ] {
        let run = run(&arguments, "");
        assert!(
            run.code == code && run.out.is_empty() && run.err.contains(named),
            "{named}: {run:?}"
        );
    }
}
