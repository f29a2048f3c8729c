//! Classes and statistics.

use crate::{run, text};

fn words(arguments: &str) -> String {
    text(arguments).lines().collect::<Vec<_>>().join(", ")
}

#[test]
fn counts_are_the_known_ones() {
    for (arguments, counts) in [
        ("lex -n 1..7 --avoid 1324", "1, 2, 6, 23, 103, 513, 2762"),
        ("lex -n 10 --avoid 2-41-3,3[14]2", "326240"),
        ("lex -n 0..5 --cycle-lengths 1,2", "1, 1, 2, 4, 10, 26"),
        ("lex -n 1..5 --descents 2", "0, 0, 2, 5, 9"),
        ("lex -n 4 --descents ''", "1"),
        ("lex -n 1..4 --first 3", "0, 0, 2, 6"),
        ("lex -n 30 --derangements", "97581073836835777732377428235481"),
        ("lex --counts 2,2,2 --derangements", "10"),
        ("lex --counts 3,3,3 --up-to rotation", "188"),
        ("lex --counts 3,3,3 --up-to rotation,reflection", "94"),
        ("lex --counts 2,1,1 --choose 2", "7"),
        ("combinations --labels a,a,b,b,c --distinct --choose 2", "5"),
        ("lex -n 5 --avoid 231 --shard 1/2", "21"),
        ("twisted -n 1..3", "2, 8, 48"),
    ] {
        assert_eq!(words(&format!("count {arguments}")), counts, "{arguments}");
    }
}

#[test]
fn every_command_of_lex_takes_the_constraints() {
    assert_eq!(words("list lex -n 3 --avoid 231 --last 1"), "3 2 1");
    assert_eq!(words("list lex -n 3 --zero-based --first 0 --before 2 1"), "0 2 1");
    assert_eq!(words("list lex --labels b,a,b,c --distinct --derangements"), "a b c b, c b a b");
    assert_eq!(words("list combinations --counts 2,1 --choose 2 --ranks"), "0: 1 1, 1: 1 2");
    assert_eq!(words("rank lex --avoid 231 3 1 2"), "3");
    assert_eq!(words("rank lex --counts 2,1,1 --choose 2 3 2"), "6");
    assert_eq!(words("unrank lex -n 3 --avoid 231 3"), "3 1 2");
    assert_eq!(words("next lex --avoid 231 2 1 3"), "3 1 2");
    assert_eq!(words("sample lex -n 3 --cycle-lengths 3 --first 2 --seed 1"), "2 3 1");
    assert!(text("draw lex -n 3 --derangements").contains("<svg"));
}

#[test]
fn statistics_are_printed_in_each_format() {
    assert_eq!(words("distribution lex -n 3 --of des,maj"), "0 0 1, 1 1 2, 1 2 2, 2 3 1");
    assert_eq!(words("distribution sjt -n 3 --of 132 --format csv"), "132,count, 0,5, 1,1");
    assert_eq!(
        words("distribution lex -n 3 --derangements --of cyc --format jsonl"),
        r#"{"cyc":1,"count":"2"}"#
    );
    assert_eq!(words("list lex -n 3 --from 4 --format cycles"), "(1 3 2), (1 3)(2)");
    assert_eq!(words("rank lex --notation cycles '(1 3)(2)'"), "5");
    assert_eq!(
        words("describe 3 1 4 2"),
        "inverse: 2 4 1 3, cycle_notation: (1 3 4 2), order: 4, sign: -1, inversions: 3, descents: 2, \
         ascents: 1, major_index: 4, peaks: 1, valleys: 1, records: 2, longest_increasing: 2, \
         fixed_points: 0, excedances: 2, displacement: 6, cycles: 1"
    );
}

#[test]
fn bad_requests_name_their_cause() {
    for (arguments, cause) in [
        ("count lex -n 4 --avoid 133", "2[41]3 or 2-41-3"),
        ("count lex -n 4 --descents 4", "must be below 4"),
        ("count lex -n 1..4 --descents 4", "must be below 4"),
        ("count lex -n 4 --cycle-lengths 0", "from 1"),
        ("count lex --counts 2,1 --avoid 12", "--avoid needs distinct values"),
        ("count lex -n 4 --up-to rotation --first 1", "--up-to does not combine"),
        ("count lex -n 4 --before 1 2 --before 2 1", "1 before 2 before 1"),
        ("count sjt -n 4 --avoid 12", "need the order lex"),
        ("count lex -n 4..2", "must rise"),
        ("list lex -n 1..3", "only `touton count`"),
        ("list lex -n 30 --avoid 1324 --max-memory 1MB", "--max-memory"),
        ("list lex -n 3 --avoid 12 --moves", "--moves"),
        ("list lex --counts 2,1 --format cycles", "no repeats"),
        ("greedy --counts 2,1 --try adjacent --format cycles", "no repeats"),
        ("hamilton -n 3 --choose 2 --by swap --format cycles", "no choices"),
        ("list twisted -n 2 --format cycles", "no colours"),
        ("rank lex --avoid 231 2 3 1", "breaks a constraint"),
        ("distribution lex -n 4 --of size", "major_index (maj)"),
        ("distribution lex -n 30 --of lis", "years"),
    ] {
        let refusal = run(arguments, "");
        assert!(refusal.code == 2 && refusal.err.contains(cause), "{arguments}: {refusal:?}");
    }
}
