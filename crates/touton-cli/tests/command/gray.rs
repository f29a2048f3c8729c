//! Gray codes of classes and multisets, by any moves.

use crate::{run, text};

#[test]
fn jumps_list_a_class_and_the_checker_agrees() {
    for class in ["-n 6 --avoid 2413,3142", "-n 6 --avoid 2[41]3", "-n 5"] {
        let rows = text(&format!("greedy {class} --try jump"));
        assert_eq!(format!("{}\n", rows.lines().count()), text(&format!("count lex {class}")));
        assert!(
            run(&format!("check {class} --require jump"), &rows).text().contains("complete: yes")
        );
    }
    let outside = run("check --avoid 21", "1 2 3\n2 1 3\n");
    assert!(outside.code == 2 && outside.err.contains("line 2"), "{}", outside.err);
}

#[test]
fn a_walk_starts_in_its_class() {
    assert!(text("greedy -n 3 --derangements --try 'rotate 3, shift 3'").starts_with("2 3 1\n"));
    assert_eq!(text("greedy --distinct --start '2 1 1' --try adjacent"), "2 1 1\n1 2 1\n1 1 2\n");
    assert_eq!(text("distances --counts 2,1 --by adjacent --start '1 2 1'"), "0 1\n1 2\n");
    assert_eq!(text("greedy -n 3 --avoid 12,21 --try swap"), "");
}

#[test]
fn hamilton_finds_proves_or_gives_up() {
    let search = "hamilton --counts 2,2,1 --by 'flip 2..n' --cycle --seed 3";
    let cycle = text(search);
    let report = run("check --distinct --require 'flip 2..n'", &cycle).text();
    assert!(
        report.contains("complete: yes") && report.contains("cyclic: yes") && cycle == text(search)
    );
    let with_moves = text(&format!("{search} --moves"));
    assert_eq!(with_moves.matches("flip").count(), 29);

    let none = run("hamilton -n 4 --by 'rotate 3, rotate 2'", "");
    assert!(none.code == 1 && none.out.is_empty() && none.err.contains("4 components"));
    let stopped = run("hamilton -n 8 --by 'swap 1 2, rotate n' --cycle --time-limit 0.2", "");
    assert!(stopped.code == 1 && stopped.err.contains("proves nothing"), "{}", stopped.err);
}

#[test]
fn what_cannot_be_done_is_refused() {
    for (arguments, reason) in [
        ("greedy -n 3 -k 2 --try jump", "without colours"),
        ("greedy -n 3 --try 'largest jump'", "expected flip"),
        ("greedy -n 3 --try sign", "k=2"),
        ("greedy -n 3 --try jump --moves", "have names"),
        ("greedy --avoid 21 --try swap --start '2 1 3'", "--start"),
        ("sort --by jump 2 1 3", "cannot be used to sort"),
        ("hamilton -n 13 --by swap", "--max-memory"),
        ("network -n 16 --avoid 1234 --by swap", "--max-memory"),
        ("distances --counts 30,30 --by swap", "--max-memory"),
    ] {
        let refused = run(arguments, "");
        assert!(refused.code == 2 && refused.err.contains(reason), "{arguments}: {}", refused.err);
    }
}
