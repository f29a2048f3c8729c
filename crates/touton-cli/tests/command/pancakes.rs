//! `network`, `distances`, `sort` and `greedy`.

use std::collections::HashSet;

use insta_cmd::assert_cmd_snapshot;
use touton::{Flip, Perm};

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
