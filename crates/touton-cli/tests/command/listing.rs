//! `list`, `count`, `rank`, `unrank`, `next`, `prev` and `ucycle`.

use insta_cmd::assert_cmd_snapshot;
use touton::Perm;

use crate::{ORDERS, run, text, touton};

#[test]
fn formats() {
    let row = "list min-flip -n 3 -k 3 --from 137 --count 1 --ranks --moves";
    assert_eq!(text(row), "137: 1^0 3^1 2^2  # flip 1\n");
    assert_eq!(
        text(&format!("{row} --format csv")),
        "rank,p1,p2,p3,move\n137,1^0,3^1,2^2,flip 1\n"
    );
    assert_eq!(
        text(&format!("{row} --format jsonl")),
        "{\"rank\":\"137\",\"values\":[1,3,2],\"colours\":[0,1,2],\"move\":\"flip 1\"}\n"
    );
    assert_eq!(run("unrank zaks -n 3 --colors 3 137 --format bytes", "").out, [0, 5, 7]);
    assert_eq!(text("list twisted -n 2 --count 2 --format csv --no-header"), "1,2\n-2,-1\n");
    assert_eq!(text("list sjt -n 2 --zero-based"), "0 1\n1 0\n");
    assert_eq!(text("list lex -n 0"), "\n");
    assert_cmd_snapshot!("csv", touton("list colex -n 3 --format csv --ranks --moves"));
    assert_cmd_snapshot!("jsonl", touton("list twisted -n 2 --format jsonl --moves"));
    assert_cmd_snapshot!("component", touton("list min-flip -k 4 --spin 2 --start '2^1 1^2'"));
}

#[test]
fn text_in_bulk_equals_the_library_s_own() {
    for (order, k) in ORDERS {
        for n in [1, 4, 5, 8, 9, 10, 11, 14, 15, 23, 101] {
            let list = format!("list {order} -n {n} -k {k} --count 4000 --skip {}", n - 1);
            let listing = text(&list);
            let one_by_one = text(&format!("{list} --moves"));
            assert!(listing.lines().eq(one_by_one.lines().flat_map(|it| it.split("  #").next())));
            if k * n <= 256 {
                let bytes = run(&format!("{list} --format bytes"), "").out;
                let rows = bytes.chunks(n).map(|row| Perm::from_row(row, k).unwrap().to_string());
                assert!(rows.eq(listing.lines()), "{list}");
            }
        }
    }
}

#[test]
fn all_our_output_reads_back_and_the_commands_agree() {
    for (order, k) in ORDERS {
        let n = if k > 2 { 2 } else { 4 };
        for start in [String::new(), format!("--start '{}'", ["2 1", "2 4 1 3"][n / 4])] {
            let of = format!("{order} -n {n} -k {k} {start}");
            let (listing, count) = (text(&format!("list {of}")), text(&format!("count {of}")));
            let ranks: String =
                (0..count.trim().parse().unwrap()).map(|it: u32| format!("{it}\n")).collect();
            assert_eq!(run(&format!("unrank {of}"), &ranks).text(), listing);
            for style in ["--format text", "--format csv", "--format jsonl"] {
                for extras in ["", "--ranks", "--moves", "--ranks --moves"] {
                    let written = text(&format!("list {of} {style} {extras}"));
                    assert_eq!(run(&format!("rank {of}"), &written).text(), ranks, "{of} {style}");
                    assert_eq!(
                        run(&format!("unrank {of} {style} {extras}"), &ranks).text(),
                        written
                    );
                }
            }
            let (next, prev) =
                (run(&format!("next {of}"), &listing), run(&format!("prev {of}"), &listing));
            let (mut after, mut before) =
                (Vec::from_iter(listing.lines()), Vec::from_iter(listing.lines()));
            after.rotate_left(1);
            before.rotate_right(1);
            if order.ends_with("lex") {
                (after[listing.lines().count() - 1], before[0]) = ("", "");
            }
            assert_eq!([next.code, prev.code], [i32::from(order.ends_with("lex")); 2]);
            assert_eq!(
                [next.out, prev.out],
                [after, before].map(|it| (it.join("\n") + "\n").into_bytes())
            );
        }
    }
}

#[test]
fn shards_join_up_with_their_ranks_and_moves() {
    for (part, shards) in [
        ("-n 5 --from 7 --count 100", 7),
        ("-n 2", 5),
        ("-n 40 --from 99999999999999999999999999999999999999995 --count 11", 3),
    ] {
        let list = format!("list rotation {part} --ranks --moves");
        let joined: String =
            (1..=shards).map(|it| text(&format!("{list} --shard {it}/{shards}"))).collect();
        assert_eq!(joined, text(&list));
    }
    assert_eq!(text("list lex -n 3 --from 1 --shard 2/2 --skip 1 --ranks"), "4: 3 1 2\n5: 3 2 1\n");
    assert_eq!(text("count lex -n 3 --from 1 --count 1_000 --shard 1/2"), "2\n");
    assert_eq!(text("list lex -n 2 --shard 1/3 --format csv"), "");
    assert_eq!(text("list lex -n 2 --skip 9"), "");
}

#[test]
fn a_permutation_may_be_several_arguments_and_start_with_a_minus() {
    for perm in ["-3 1 2", "'-3 1 2'", "-3,1,2", "-- -3 1 2", "1 -3 -2 --start '1 -3 -2'"] {
        let rank = if perm.contains("start") { "0\n" } else { "33\n" };
        assert_eq!(text(&format!("rank twisted {perm}")), rank);
    }
    assert_eq!(text("next min-flip -2 -1 -k 2 --moves"), "+1 +2\n");
    assert_eq!(text("list twisted --start '-2 1' --count 1"), "-2 +1\n");
    assert_eq!(text("next lex '[1, 2, 0]' --ranks --moves"), "4: 2 0 1  # swap 1 2, reverse 2 3\n");
    assert_eq!(text("next min-flip -k 2 0 1"), "0^1 1^0\n");
}

#[test]
fn universal_cycles() {
    let paper = "4 3 2 1 4 2 1 3 4 1 3 2 4 3 1 2 4 1 2 3 4 2 3 1";
    assert_eq!(text("ucycle -n 4"), format!("{paper}\n"));
    assert_eq!(text("ucycle -n 4 --window 3 --linear"), format!("{paper} 4 3\n"));
    assert_eq!(text("ucycle -n 4 --window 2 --linear"), "1 2 1 3 2 3 1 4 2 4 3 4 1\n");
    assert_eq!(text("ucycle -n 4 --window 2 --linear --count 3"), "1 2 1\n");
    assert_eq!(text("ucycle -n 4 --shard 4/4 --linear"), "2 3 4 2 3 1 4 3\n");
    assert_eq!(text("ucycle --labels a,b,c"), "c b a c a b\n");
    assert_eq!(text("ucycle -n 300 --from 299 --count 3"), "1 300 298\n");
    assert_eq!(run("ucycle -n 3 --format bytes --linear", "").out, [2, 1, 0, 2, 0, 1, 2]);
    for window in ["'1 2 3'", "1 2 3", "123", "'[0, 1, 2]'"] {
        assert_eq!(text(&format!("ucycle -n 4 --locate {window}")), "17\n");
    }
    assert_eq!(text("ucycle -n 4 --locate 123 --zero-based"), "18\n");
    assert_eq!(text("ucycle -n 9").split(' ').count(), 362_880);
}

#[test]
fn colours_are_shown_only_when_wanted() {
    let printed = |variables: &[(&str, &str)]| {
        let output = touton("list twisted -n 1").envs(variables.iter().copied()).output().unwrap();
        String::from_utf8(output.stdout).unwrap()
    };
    assert_eq!(printed(&[("CLICOLOR_FORCE", "1")]), "+1\n\x1b[31m-1\x1b[0m\n");
    assert_eq!(printed(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]), "+1\n-1\n");
}
