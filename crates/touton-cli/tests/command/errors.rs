//! Bad arguments and bad input: one line on standard error, and exit 2.

use insta::assert_snapshot;

use crate::run;

/// A line that has input gives it after `<`, with `/` between its lines.
const CASES: &str = "\
list
list lexx -n 3
list lex
list lex -n -1
list lex -n 65536
list lex -n 99999999999999999999
list min-flip -n 3 -k 0
list min-flip -n 3 -k 65536
list lex -n 3 -k 2
list twisted -n 3 -k 1
list max-flip -n 3 -k 3
list lex -n 3 --spin 1
list min-flip -n 2 -k 4 --spin 2
list lex -n 3 --from 6
list lex -n 3 --from 1e3
list lex -n 3 --shard 0/2
list lex -n 3 --shard 3/2
list lex -n 3 --labels a,b
list lex --labels a,,b
list lex --labels a,b --zero-based
list lex -n 3 --start 21
list lex --start '1 1'
list twisted -n 3 --zero-based
list lex -n 3 --format bytes --ranks
list lex -n 257 --format bytes
rank lex 1 2 2
rank lex 1 2 4
rank lex -1 2
rank lex '(1,2,3)(4,5)'
rank lex -n 4 1 2 3
rank min-flip -k 3 1^3 2^0
rank min-flip -k 4 --spin 2 --start '1 2' 1^1 2^0
rank lex < 1 2 x/1 2 3
rank lex < 1 2 3/the end
rank lex < hello/world
rank lex < rank,p1,p2,p3/0,1,2
rank lex < p1,p2,c1,c2/2,1,0,1
rank lex < ,a,b,c/0,3,1
rank twisted '- 3 1 2'
rank lex < 2,1,#REF!
next lex --format csv < 1 2/1 2 3
unrank lex -n 3 6
unrank lex -n 3 -1
unrank lex -n 3 < p1,p2/1,2
ucycle -n 1
ucycle -n 4 --window 4
ucycle -n 4 --window 0
ucycle -n 4 --window 2 --from 3
ucycle -n 4 --locate '1 1 2'
ucycle -n 4 --locate '1 2' --window 2
check
check < 1 2 3/1 2
check < 0 1 2/1 2 3
check -n 4 < 1 2 3
check --max-memory lots
draw lex -n 7
draw lex -n 300 --count 1
draw lex -n 3 --style ribbons
draw lex -n 3 --wrap 0
network -n 7 --format svg
network -n 12 --format edges
network --labels a,b --format edges
distances -n 14
distances -n 100
sort 2 1 --time-limit -1
greedy -n 3 --try 'flip 4'
greedy -n 3 --try 'flop 2'
greedy -n 3 --try 'twist 1 2'
greedy -n 20 --try 'flip 2' --max-memory 10
list lex --counts 2,x
list lex --counts 2,1 -n 4
list lex --counts 2,1 --labels a,b,c
list lex --counts 2,1 -k 2
list lex --counts 2,1 --spin 1
list lex --counts 2,1 --moves
list lex --counts 65535,1
list lex -n 3 --distinct
list colex --counts 2,1
list cool-lex --start 213
list combinations -n 3
list combinations -n 3 --choose 2 --moves
rank lex --counts 2,1 1 2 2
rank lex --distinct < 1 1 2/1 2 2
rank lex --labels a,b,c a b a
rank combinations -n 3 --choose 2 2 1
sample lex -n 2 --choose 3
sample lex -n 2 --from 1
ucycle --counts 2,1 --from 1
check --counts 2,1 -k 2
check --distinct < 1 1 2/1 2 2
completions tcsh";

#[test]
fn each_mistake_gets_one_line_and_exit_two() {
    let message = |case: &str| {
        let (arguments, input) = case.split_once(" < ").unwrap_or((case, ""));
        let refused = run(arguments, input.replace('/', "\n"));
        assert_eq!((refused.code, refused.err.lines().count()), (2, 1), "{case}: {}", refused.err);
        assert!(refused.out.is_empty() || input.contains('/'), "{case}");
        format!("$ touton {case}\n{}", refused.err)
    };
    assert_snapshot!("messages", CASES.lines().map(message).collect::<Vec<_>>().join("\n"));
}

#[test]
fn a_file_that_cannot_be_opened_is_named() {
    for arguments in ["check no/file", "list lex --labels-file no/file", "list lex -n 1 -o no/file"]
    {
        let refused = run(arguments, "");
        assert!(refused.code == 2 && refused.err.contains("\"no/file\""), "{}", refused.err);
    }
}
