use insta_cmd::assert_cmd_snapshot;

use crate::{ORDERS, run, text, touton};

#[test]
fn each_of_our_orders_is_recognised() {
    for (order, k) in ORDERS {
        let n = if k > 2 { 2 } else { 4 };
        let listing = text(&format!("list {order} -n {n} -k {k}"));
        let (moves, cyclic) = match order {
            "min-flip" | "max-flip" => ("flip", "yes"),
            "plain-changes" => ("swap", "yes"),
            "twisted" => ("twist", "yes"),
            "rotation" | "corbett" => ("rotate", "yes"),
            _ => ("none", "no"),
        };
        let report = run(&format!("check -k {k}"), &listing).text();
        let rows = listing.lines().count();
        let moves = if (order, k) == ("min-flip", 2) || (order, k) == ("max-flip", 2) {
            "flip, twist"
        } else {
            moves
        };
        let expected = format!(
            "rows: {rows}\ndistinct: yes\ncomplete: yes\nmoves: {moves}\ncyclic: {cyclic}\norder: {order}\n"
        );
        assert_eq!(report, expected);
    }
    let spun = text("list min-flip -n 2 -k 5 --spin 2");
    assert!(run("check -k 5 --spin 2 --require flip", &spun).text().contains("order: min-flip"));
    assert_eq!(run("check -k 5 --require flip", spun).code, 1);
}

#[test]
fn reports() {
    let heap = "0 1 2\n1 0 2\n2 0 1\n0 2 1\n1 2 0\n2 1 0\n";
    assert_cmd_snapshot!("another-generator", touton("check --require swap").pass_stdin(heap));
    assert_cmd_snapshot!("not-flips", touton("check --require flip").pass_stdin(heap));
    assert_cmd_snapshot!(
        "faulty",
        touton("check").pass_stdin("My rows\n\n123\n132\n# oops\n123\n")
    );
    assert_cmd_snapshot!("empty", touton("check -n 2").pass_stdin(""));
}

#[test]
fn a_short_listing_of_long_rows_gets_its_report() {
    let listing = text("list plain-changes -n 60 --count 3000");
    let report = run("check", &listing);
    let expected =
        "rows: 3000\ndistinct: yes\ncomplete: no\nmoves: swap\ncyclic: no\norder: unknown\n";
    assert_eq!((report.code, &report.out[..]), (1, expected.as_bytes()));
    let refused = run("check --max-memory 10kB", listing);
    assert!(refused.code == 2 && refused.err.contains("--max-memory"), "{}", refused.err);
}
