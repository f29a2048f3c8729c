//! Files as other tools write them. Those of NumPy, pandas and R are the tools' real output on
//! made-up data, and the rest are typed in the form of their source.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::Stdio;

use crate::{Run, run, text, touton};

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command/inputs").join(name)
}

fn run_on(arguments: &str, name: &str) -> Run {
    run(arguments, std::fs::read(path(name)).unwrap())
}

/// Checks the exit code, the output, and that standard error holds these words, or no warning.
#[track_caller]
fn expect(ran: Run, code: i32, out: &str, words: &str) {
    assert_eq!((ran.code, &*String::from_utf8_lossy(&ran.out)), (code, out), "{}", ran.err);
    assert!(ran.err.contains(words), "{}", ran.err);
    assert_eq!(ran.err.matches("warning").count(), usize::from(code == 0 && !words.is_empty()));
}

#[test]
fn each_tool_s_listing_is_read_by_every_command() {
    let names = "gap.txt indented.json mathematica.txt numpy-print.txt numpy-repr.txt \
        numpy-savetxt.txt pandas.csv pandas-no-index.csv python-tuples.txt r.csv r-print.txt";
    let listing = text("list lex -n 3");
    for command in ["next rotation", "sort", "check"] {
        let clean = run(command, &listing).text();
        names.split(' ').for_each(|name| expect(run_on(command, name), 0, &clean, ""));
    }
    names.split(' ').for_each(|name| expect(run_on("rank lex", name), 0, "0\n1\n2\n3\n4\n5\n", ""));
}

#[test]
fn the_other_files_get_their_right_answers() {
    let report = run_on("check -k 2", "rosalind-signed.txt");
    assert!(report.code == 0 && report.out.starts_with(b"rows: 8\ndistinct: yes\ncomplete: yes\n"));
    expect(run_on("rank min-flip -k 2", "grimm.txt"), 0, "11\n", "");
    expect(run_on("rank lex", "missing-first.csv"), 2, "", "line 2");
    expect(run_on("rank lex", "short-row.csv"), 0, "0\n1\n4\n", "line 2");
    expect(run_on("rank min-flip -k 2", "sign-column.csv"), 2, "", "\"sign\"");
    expect(run_on("unrank lex -n 3", "ranks-r.csv"), 0, "3 2 1\n2 3 1\n3 1 2\n", "");
    expect(run_on("unrank lex -n 10", "ranks-two-columns.csv"), 2, "", "line 1");
    let labels = [
        ("labels-r.csv", r#"["Oslo","Rome","Lima"]"#),
        ("labels-numbered.csv", r#"["Ada","Bo"]"#),
        ("labels-semicolons.csv", r#"["Oslo","Rome","Lima"]"#),
        ("labels-spaces.csv", r#"["Oslo","Rome, IT","Lima"]"#),
        ("labels-line-break.csv", r#"["Oslo\nNorway","Rome"]"#),
    ];
    for (name, values) in labels {
        let flag = if name == "labels-line-break.csv" { "--labels-header=no" } else { "" };
        let first =
            text(&format!("unrank lex 0 --format jsonl --labels-file {:?} {flag}", path(name)));
        assert_eq!(first, format!("{{\"values\":{values}}}\n"));
    }
}

#[test]
fn an_error_or_a_warning_names_the_option_that_helps() {
    expect(
        run("list lex --start '(1 3)' -n 4 --count 1 --notation cycles", ""),
        0,
        "3 2 1 4\n",
        "",
    );
    expect(run("rank min-flip -k 2 '[(0, 1), (0, 2)]'", ""), 2, "", "--notation colour-value");
    expect(run("rank min-flip -k 2 '[(0, 1), (0, 2)]' --notation colour-value", ""), 0, "0\n", "");
    expect(run("list twisted --labels -2.5", ""), 0, "+-2.5\n--2.5\n", "sign of its own");
}

#[test]
fn an_argument_may_be_a_list() {
    assert_eq!(text("rank lex '[[1, 2], [2, 1]]'"), "0\n1\n");
    assert_eq!(text("unrank lex -n 2 '[1, 0]'"), "2 1\n1 2\n");
}

#[test]
fn our_own_ranks_labels_and_empty_rows_read_back() {
    for format in ["text", "csv", "jsonl"] {
        let ranked = text(&format!("list colex -n 3 --ranks --moves --format {format}"));
        assert_eq!(run("unrank lex -n 3", ranked).text(), text("list lex -n 3"));
        let labels = "-k 2 --labels 'New York,=x,#3'";
        let listing = text(&format!("list twisted {labels} --format {format}"));
        assert!(run(&format!("check {labels}"), &listing).text().ends_with("order: twisted\n"));
    }
    assert_eq!(text("next lex --labels a,b,c b c a"), "c a b\n");
    assert_eq!(text("next lex --labels a,b,c 2 3 1"), "c a b\n");
    assert_eq!(text("sort --labels a,b,c c b a"), "3\n");
    assert_eq!(text("ucycle --labels a,b,c,d --locate a b c"), "17\n");
    assert_eq!(run("rank lex -n 0", text("list lex -n 0")).text(), "0\n");
}

#[test]
fn a_list_on_one_line_may_pass_the_limit_for_a_row() {
    let list = format!("[{}]", format!("[2, 1],{}", " ".repeat(1000)).repeat(5000));
    assert_eq!(run("rank lex", list).text(), "1\n".repeat(5000));
}

#[test]
fn a_character_may_straddle_two_reads() {
    assert_eq!(run("rank twisted", "−2 −1 \n".repeat(20_000)).text(), "1\n".repeat(20_000));
}

#[test]
fn a_first_line_that_is_no_header_is_answered_at_once() {
    let cases = [
        ("--header=no", "0,1,2\n", "0"),
        ("", "4132\n", "19"),
        ("", "1\n", "0"),
        ("", "[[2, 1],", "1"),
        ("-n 0", "\n", "0"),
    ];
    for (size, question, answer) in cases {
        let mut command = touton(&format!("rank lex {size}"));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(question.as_bytes()).unwrap();
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
        child.wait().unwrap();
    }
}

#[test]
fn a_bad_first_row_does_not_shift_the_answers() {
    expect(run("rank lex", "id,p1,p2,p3\nAda,1,NA,3\nBo,3,2,1\n"), 2, "", "line 2");
    expect(run("unrank lex -n 3", "rank,name\nNA,Ada\n5,Bo\n"), 2, "", "line 2");
}

#[test]
fn a_rounded_rank_is_refused_but_a_count_is_taken_at_its_word() {
    expect(run("unrank lex -n 15", "1.23457E+11\n"), 2, "", "looks rounded");
    expect(run("count lex -n 15 --from 1.23457E+11", ""), 2, "", "looks rounded");
    expect(run("count lex -n 15 --count 1.2345e9", ""), 0, "1234500000\n", "");
}

#[test]
fn notation_warns_where_there_is_nothing_to_read() {
    expect(run("list lex -n 2 --notation cycles", ""), 0, "1 2\n2 1\n", "no effect");
    expect(run("unrank lex -n 2 1 --notation cycles", ""), 0, "2 1\n", "no effect");
}

#[test]
fn a_pause_after_the_first_line_changes_nothing() {
    let mut command = touton("rank lex");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(b"0,1,2\n").unwrap();
    std::thread::sleep(std::time::Duration::from_millis(400));
    child.stdin.as_mut().unwrap().write_all(b"3,1,2\n").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"4\n");
}
