//! Files that a reader could get wrong. Each has its right answer, or an error that names the cause
//! and the flag for each reading.

use crate::run;

/// Runs cases of the form `ARGUMENTS < INPUT => RESULT`, one on each line, in which `⏎` is a line
/// end. Input that is left out is that of the case above. A result is the output,
/// with `/` for its line ends, or else `!` and the parts of an error, with ` & ` between them. The
/// input is also the file `@.csv`, `@.tsv` or `@.txt`.
#[track_caller]
fn check(cases: &str) {
    let folder = tempfile::tempdir().unwrap();
    let (mut input, mut faults) = (String::new(), Vec::new());
    for case in cases.lines().map(str::trim).filter(|it| !it.is_empty()) {
        let (call, expected) = case.rsplit_once(" => ").expect(case);
        let (arguments, text) =
            call.split_once(" < ").map_or((call, None), |it| (it.0, Some(it.1)));
        input = text.map_or(input, |it| it.replace('⏎', "\n").replace('⇥', "\t") + "\n");
        let mut arguments = arguments.to_string();
        if let Some(at) = arguments.find("@.") {
            let path = folder.path().join(&arguments[at..at + 5]);
            std::fs::write(&path, &input).unwrap();
            arguments.replace_range(at..at + 5, &format!("{path:?}"));
        }
        let ran = run(&arguments, &input);
        let out =
            String::from_utf8_lossy(&ran.out).trim_end().replace('\n', "/").replace("  #", " #");
        let is_right = match expected.strip_prefix("! ") {
            Some(parts) => ran.code == 2 && parts.split(" & ").all(|it| ran.err.contains(it)),
            None => ran.code == 0 && out == expected && !ran.err.contains("warning"),
        };
        faults.extend((!is_right).then(|| format!("{case}\n    got {out:?} {}", ran.err)));
    }
    assert!(faults.is_empty(), "\n{}", faults.concat());
}

#[test]
fn a_column_or_a_line_of_numbers_that_may_be_labels() {
    check(
        r#"
        best --linear - < job,Ada,Bo,Cy⏎11,19,22,17⏎12,16,14,13 => ! "job" & --row-labels or --row-labels=no
        best --linear - --row-labels => Cy Bo # score 31
        best --linear - --row-labels=no => job Cy # score 24
        best --linear - < id,Ada,Bo,Cy⏎11,19,22,17⏎12,16,14,13 => Cy Bo # score 31
        best --linear - --row-labels=no => id Cy # score 24
        best --linear - < Job ID;Ada;Bo;Cy⏎11;19;22;17⏎12;16;14;13 => Cy Bo # score 31
        best --linear - < Al,Bo,Cy⏎9,2,7⏎9,4,3 => Bo Cy # score 5
        best --linear - < Al,Bo⏎9,2⏎6,4 => Bo Al # score 8
        best --linear - < ,job,Ada,Bo,Cy⏎0,11,19,22,17⏎1,12,16,14,13 => ! "job" & Name it id & --row-labels
        best --linear - < 0,1,2,3⏎9,2,7,8⏎6,4,3,7⏎5,8,1,8 => ! line 1 & --header or --header=no
        best --linear - --header => 1 0 2 # score 9
        best --linear - --header=no => 1 2 4 3 # score 10
        best --linear - < Costs⏎0⇥1⇥2⏎9⇥2⇥7⏎6⇥4⇥3 => ! line 2 & --header or --header=no
        best --linear - < 0,1,2⏎9,2,7⏎6,4,3⏎5,8,1 => 1 0 2 # score 9
        best --linear - < 1,2,3⏎9,2,7⏎6,4,3 => 1 2 3 # score 6
        best --linear - < "1","2","3"⏎9,2,7⏎6,4,3 => 2 3 # score 5
        best --linear - < "1",9,2,7⏎"2",6,4,3 => 2 3 # score 5
        best --tour - < 0,1,2⏎1,0,5⏎2,5,0 => 1 2 3 # score 8
        best --linear - < job,1,2,3,4⏎A,9,2,7,8⏎B,6,4,3,7⏎C,5,8,1,8 => ! line 1 & --header or --header=no
        best --linear - --header => 2 1 3 # score 9
        best --linear - --header=no => 1 2 4 3 # score 11
        best --linear - < Year,2023,2024⏎A,9,2⏎B,6,4 => ! --header
        best --linear - < A,9,2,7⏎B,6,4,3 => 2 3 # score 5
        best --linear - < ,0,1,2⏎7,9,2,7⏎3,6,4,3 => 1 2 # score 5
        best --linear - < ,Unnamed: 0,a,b⏎0,0,9,2⏎1,1,6,4 => b a # score 8
        best --linear - < ,Unnamed: 0.1,Unnamed: 0,a,b⏎0,0,x,9,2⏎1,1,y,6,4 => b a # score 8
        best --linear - < "","X","a","b"⏎"1",1,9,2⏎"2",2,6,4 => b a # score 8
        best --linear - < 0,wash,9,2⏎1,dry,6,4 => 2 1 # score 8
        best --tour - < ,30,10,20⏎30,,5,9⏎10,5,,2⏎20,9,2, => ! empty diagonal & --header or --header=no
        best --tour - --header => 30 10 20 # score 16
        best --tour - --row-labels => 30 10 20 # score 16
        best --tour - --header=no => 1 4 2 3 # score 44
        best --tour - < ,2,0,1⏎0,9,0,5⏎1,2,5,0⏎2,0,9,2 => 0 1 2 # score 16
        best --path - --first 3 < ,0,1,2⏎0,0,5,9⏎1,5,0,2⏎2,9,2,0 => ! "3" is not a label
        best --path - --first 2 => 2 1 0 # score 7
        "#,
    );
}

#[test]
fn lines_of_a_table_that_are_not_what_they_seem() {
    check(
        r#"
        best --linear - < ,Ada,Bo⏎# 1,9,2⏎y,6,4 => Bo Ada # score 8
        best --linear - < # costs, by worker⏎,Ada,Bo⏎x,9,2⏎#2,6,4 => Bo Ada # score 8
        best --linear - < ,Ada,Bo⏎wash,$9,$2⏎dry,6,4 => ! line 2 & "$9"
        best --linear - < Ada,Bo,job⏎9,2,wash⏎9,4,dry => ! column 3 & column of words
        best --tour - < Al,Bo,⏎0,2,Al⏎6,0,Bo => ! column 3 & column of words
        best --linear - < wash,USD 9,USD 2⏎dry,6,4 => ! line 1 & "USD 9"
        best --linear - < wash,CHF 9.50,₹2⏎dry,6,4 => ! line 1 & "CHF 9.50"
        best --linear - < job,Worker 9,Worker 2⏎dry,6,4 => Worker 2 # score 4
        best --tour - < ,Zürich,Bern⏎Bern,5,0⏎Zürich,0,5 => Bern Zürich # score 10
        best --linear - < job,Ada,Bo⏎wash,9 h,2 h⏎dry,6,4 => ! line 2
        best --linear - < job,Ada,Bo⏎wash,high,low⏎dry,6,4 => ! line 2
        best --linear - < job Ada Bo⏎⏎wash high low⏎⏎dry 6 4 => ! line 3
        best --linear - < id,Ada,Bo⏎# 1,9,2⏎2,6,4 => Bo Ada # score 8
        best --linear - < ,Ada,Bo,Cy⏎x,9,2,7⏎y,6,4,3⏎Total,15,6,10 => ! line 4 & totals
        best --linear - < ,Ada,Bo,Sum⏎x,9,2,11⏎y,6,4,10 => ! "Sum" & totals
        best --linear - < ,Ada,Bo,Cy⏎x,9,2,7⏎y,6,4,3⏎z,15,6,10 => Ada Cy Bo # score 18
        best --linear - < ,Ada,Bo,Cy⏎x,9,2,7⏎y,6,4,3⏎Total,1,6,10 => Bo Cy Ada # score 6
        best --linear - < 2024 costs,,⏎,,⏎,Ada,Bo⏎x,9,2⏎,,⏎y,6,4 => Bo Ada # score 8
        best --linear - < Costs for 2024⏎9 2 7⏎6 4 3 => ! a title & --header or --header=no
        best --linear - --header=no => 2 3 # score 5
        best --linear - < job,Ada,Bo⏎,h,h⏎x,9,2⏎y,6,4 => ! line 2 & units
        best --linear - < Al,Bo,Cy⏎,9,2⏎,6,4 => ! line 2 & missing
        best --linear - < Al,Bo,Cy⏎,9,2⏎5,6,4 => ! line 2 & missing
        best --tour - < Al,Bo,Cy⏎,5,9⏎5,,2⏎9,2, => Al Bo Cy # score 16
        best --linear - < ```csv⏎,,Al,Bo⏎,x,9,2⏎,y,6,4⏎``` => Bo Al # score 8
        best --tour - < ,0,1,2⏎a,,5,9⏎b,5,,2⏎c,9,2, => a b c # score 16
        best --linear - <      Al  Bo  Cy⏎trial     ⏎0  9  2  7⏎1  6  4  3 => Bo Cy # score 5
        best --tour - < ,Oslo,Rome,Bern⏎bern,14,7,0⏎oslo,0,20,14⏎rome,20,0,7 => bern oslo rome # score 41
        best --tour - < ,New.York,Rome,X7⏎7,14,7,0⏎New York,0,20,14⏎Rome,20,0,7 => 7 New York Rome # score 41
        best --tour - < ,Oslo,Rome,Bern⏎Riga,14,7,0⏎Oslo,0,20,14⏎Rome,20,0,7 => ! "Riga" & same labels
        "#,
    );
}

#[test]
fn decimal_marks() {
    check(
        r#"
        best --path - < ;A;B;C⏎A;0;1.500;900⏎B;1.500;0;700⏎C;900;700;0 => ! "1.500" & --decimal point or --decimal comma
        best --path - --decimal comma => A C B # score 1600
        best --path - --decimal point => A B C # score 701.5
        best --path - < 0;1.500;9.5⏎1.500;0;700⏎9.5;700;0 => 2 1 3 # score 11
        best --path - < 0;1.500,5;900⏎1.500,5;0;0,5⏎900;0,5;0 => 1 3 2 # score 900.5
        best --path - < 0,"1,500",900⏎"1,500",0,700⏎900,700,0 => ! "1,500" & --decimal
        best --path - --decimal point => 1 3 2 # score 1600
        best --path - < 0,1.500,900⏎1.500,0,700⏎900,700,0 => 1 2 3 # score 701.5
        unrank lex -n 8 < 1,100⏎2,200 => ! line 1 & cells
        unrank lex -n 8 < rank⏎1,100⏎2,200 => ! line 2
        unrank lex -n 8 < 0⏎1,100 => ! line 2
        unrank lex -n 8 < 0⏎1⏎1,100 => 1 2 3 4 5 6 7 8/1 2 3 4 5 6 8 7/1 3 6 2 8 5 4 7
        unrank lex -n 8 < "1,100" => 1 3 6 2 8 5 4 7
        unrank lex -n 8 1,100 => 1 3 6 2 8 5 4 7
        unrank lex -n 8 < 1.100 => ! --decimal comma
        unrank lex -n 8 < 1.000 => ! --decimal point or --decimal comma
        unrank lex -n 8 --decimal comma < 1.100 => 1 3 6 2 8 5 4 7
        "#,
    );
}

#[test]
fn the_header_of_a_file_of_labels() {
    check(
        r#"
        count lex --labels-file @.csv < "city"⏎"Oslo"⏎"Rome"⏎"Lima" => ! --labels-header or --labels-header=no
        count lex --labels-file @.csv --labels-header => 6
        count lex --labels-file @.csv --labels-header=no => 24
        count lex --labels-file @.csv -n 3 => 6
        count lex --labels-file @.csv -n 4 => 24
        count lex --labels-file @.tsv => ! --labels-header
        count lex --labels-file @.txt => 24
        count lex --labels-file @.txt --labels-header => 6
        count lex --labels-file @.csv < Oslo,Rome,Lima => 6
        unrank lex 0 --labels-file @.csv < ,city⏎0,Oslo⏎1,Rome => Oslo Rome
        unrank lex 0 --labels-file @.csv < ,Unnamed: 0,0⏎0,7,Oslo⏎1,2,Rome => Oslo Rome
        unrank lex 0 --labels-file @.tsv < "x"⏎"1"⇥"Oslo"⏎"2"⇥"Rome" => Oslo Rome
        unrank lex 0 --labels-file @.csv < city;km⏎Oslo;5⏎Rome;7 => ! several columns
        unrank lex 0 --labels-file @.csv --labels-header => ! several columns
        unrank lex 0 --labels-file @.csv --labels-header < Cities⏎⏎city⏎Oslo⏎Rome => ! a title
        unrank lex 0 --labels-file @.csv -n 2 => Oslo Rome
        unrank lex 0 --labels-file @.csv --labels-header=no => Cities city Oslo Rome
        "#,
    );
}

#[test]
fn the_header_and_the_names_of_rows_and_ranks() {
    check(
        r#"
        rank lex < "1","2","3"⏎3,1,2⏎2,3,1 => 4/3
        rank lex --header=no => 0/4/3
        rank lex < "1","2","3"⏎"3","1","2" => 0/4
        rank lex < 0,1,2⏎3,1,2 => 4
        rank lex --header=no => 0/4
        rank lex < 0,1,2⏎2,0,1 => 0/4
        rank lex --header => 4
        rank lex < 0,1,2⏎2.0,0.0,1.0 => 4
        rank lex < 0 1 2⏎3 1 2 => ! line 2 & --header or --header=no
        rank lex < 30,10,20⏎3,1,2 => ! line 1 & --header
        rank lex --header => 4
        rank lex < 4132⏎1 2 3 4 => 19/0
        rank lex < ,1,2,3⏎0,3,1,2⏎1,2,3,1 => 4/3
        rank lex < ,30,10,20⏎7,3,1,2⏎9,2,3,1 => 4/3
        rank lex < V1 V2 V3⏎1 3 1 2⏎2 2 3 1 => 4/3
        rank lex < a,b,c⏎1,3,1,2⏎2,2,3,1 => 4/3
        rank lex < trial,a,b,c⏎0,3,1,2⏎1,2,3,1 => 4/3
        rank lex < trial,1,2,3⏎0,3,1,2⏎1,2,3,1 => 4/3
        rank lex < day;a;b;c⏎2024-01-01;3;1;2⏎2024-01-02;2;3;1 => 4/3
        rank lex < ,who,a,b,c⏎0,Ada,3,1,2⏎1,Bo,2,3,1 => 4/3
        rank lex < third,first,second⏎2,3,1⏎1,2,3 => 4/3
        rank lex < id,V2,V3,V1⏎7,1,2,3⏎8,3,1,2 => 4/3
        rank lex < x2,y1,z3⏎3,1,2 => 4
        rank lex --labels Zürich,Köln < Köln Zürich => 1
        rank lex < a,b,c,d⏎0,3,1,2⏎1,0,2,3 => 4/6
        rank lex < a,b,c⏎3,1,2⏎2,2,1 => ! line 3
        rank lex < Ada,3,1,2⏎Bo,2,3,1 => 4/3
        rank lex < Ada,1,2,3⏎Bo,2,3,1 => ! --header or --header=no
        rank lex --header=no => 0/3
        rank lex --header => 3
        rank lex < 30,3,1,2⏎10,2,3,1 => ! line 1 & heading id
        rank lex < 0,3,1,2⏎1,2,3,1 => ! line 2 & heading id
        rank lex < 1,2,3⏎1,3,1,2⏎2,2,3,1 => ! line 2 & --header
        rank lex --header => 4/3
        rank lex < ,3,1,2⏎,2,3,1 => 4/3
        rank lex < ,1,2⏎,2,1⏎3,1,2 => ! line 3
        rank lex < ,,a,b,c⏎,,3,1,2 => 4
        rank lex < Rank of all rows⏎4 1 2 3⏎4 1 3 2 => 18/19
        rank lex < Results, final⏎3,1,2⏎3,2,1 => 4/5
        rank lex < ,a,b⏎"Ada⏎B",2,1⏎Bo,1,2 => 1/0
        rank lex < a,b,c,state⏎3,1,2,seen⏎2,3,1,seen => 4/3
        rank lex < about 3,1,2⏎2,3,1 => ! line 1
        rank lex < a b c⏎three 1 2⏎2 3 1 => ! line 2
        rank lex < id,a,b⏎Ada,,⏎Bo,2,1 => ! line 2
        rank lex < ```⏎{"values":[3.0,1.0,2.0]}⏎``` => 4
        rank lex --labels Oslo,Rome < ROME,oslo => 1
        unrank lex -n 3 < name,rank⏎Ada,⏎Bo,5 => ! line 2
        unrank lex -n 3 < name,rank⏎Ada,1⏎Bo,2⏎Total,3 => ! line 4 & totals
        rank lex --header < Title⏎⏎0,1,2⏎2,0,1 => 4
        rank lex < ,a,b,c⏎0,2,1 => ! line 2 & cells
        rank lex --labels p1,p2 < "p1","p2"⏎"p2","p1" => 0/1
        rank lex --labels '#,a' < 1: a #  # swap 1 2 => 1
        unrank lex -n 3 < rank⏎0,0⏎1,0 => ! line 2
        unrank lex -n 3 --decimal comma => 1 2 3/1 3 2
        rank lex --header=no < a,b,c⏎3,1,2 => ! line 1
        unrank lex -n 3 < 0⏎5 => 1 2 3/3 2 1
        unrank lex -n 3 --header => 3 2 1
        unrank lex -n 3 < "x"⏎"1"⇥5⏎"2"⇥3 => 3 2 1/2 3 1
        unrank lex -n 3 < name rank⏎a 5⏎b 3 => 3 2 1/2 3 1
        unrank lex -n 3 < Year 2⏎Page 1⏎5 => 3 2 1
        "#,
    );
}

#[test]
fn notations_and_bases() {
    check(
        r#"
        rank lex < (0 2 1) => ! --notation one-line or --notation cycles
        rank lex --notation one-line => 1
        rank lex --notation cycles => 4
        rank lex < (3,1,2)⏎(1,3,2) => ! line 2 & --notation cycles
        rank lex < (3, 1, 2)⏎(1, 3, 2) => 4/1
        list lex --count 1 --start '(1 3 2)' => ! --start & --notation
        rank min-flip -k 3 < [[1,2],[2,1]] => ! --notation one-line or --notation colour-value
        rank min-flip -k 3 < [(1, 2), (2, 1)] => ! --notation one-line or --notation value-colour
        next min-flip -k 3 --notation value-colour => 1^0 2^1
        next min-flip -k 3 --notation one-line => 1^1 2^0/1^1 2^1
        next min-flip -k 3 < [[0,1],[2,1]] => 2^1 1^1
        rank combinations -n 4 --choose 2 < 1 2⏎0 1 => ! line 2 & --zero-based
        rank combinations -n 4 --choose 2 --zero-based => 3/0
        rank combinations -n 4 --choose 2 < 0 1⏎1 2 => 0/3
        rank lex --counts 2,1 < 1 1 2⏎0 1 0 => ! line 2 & --zero-based
        next lex --labels 3,1,2 < 3 1 2 => 3 2 1
        prev lex --labels 3,1,2 3 2 1 => 3 1 2
        sort --labels 3,1,2 1 3 2 => 2
        list lex --labels 3,1,2 --start '1 2 3' --count 1 => 1 2 3
        "#,
    );
}

#[test]
fn bytes_that_do_not_decode_matter_only_in_a_label_or_a_value() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cities.txt");
    std::fs::write(&path, b"\xCE\xF1\xEB\xEE\n\xD0\xE8\xEC\n").unwrap();
    let labels = format!("unrank lex 0 --labels-file {path:?}");
    let cases: [(&str, &[u8], &str, &str); _] = [
        (&labels, b"", "windows-1251", "Осло Рим\n"),
        ("best --linear -", b",Zo\xEB,Bo\nx,9,2\ny,6,4\n", "latin1", "Bo Zoë  # score 8\n"),
        ("rank lex", b"3\xA01\xA02\n", "windows-1252", "4\n"),
        ("rank lex --labels Zoë,Bo", b"Bo Zo\xEB\n", "windows-1252", "1\n"),
        ("rank lex", b"2\0 \x001\0\n\0", "utf-16le", "1\n"),
    ];
    for (arguments, input, encoding, expected) in cases {
        let refused = run(arguments, input);
        assert!(refused.code == 2 && refused.err.contains("--encoding"), "{refused:?}");
        assert_eq!(run(&format!("{arguments} --encoding {encoding}"), input).answer(), expected);
    }
    assert_eq!(run("rank lex", b"Zo\xEB\n\xE9t\xE9,hiver\n2,1\n").answer(), "1\n");
    assert_eq!(run("best --linear -", b"Co\xFBts\n9,2\n6,4\n").answer(), "2 1  # score 8\n");
    assert_eq!(run("rank lex --encoding utf-16be", "\u{FEFF}2 1\n").text(), "1\n");
}

#[test]
fn the_empty_row_reads_back_from_every_format() {
    for format in ["text", "csv", "csv --ranks", "jsonl"] {
        let listing = run(&format!("list lex -n 0 --format {format}"), "").out;
        assert_eq!(run("rank lex -n 0", listing).text(), "0\n", "{format}");
    }
}

#[test]
fn best_says_how_it_read_the_table() {
    let ran = run("best --linear -", "Costs\n,a,b,c\nx,9,2,7\ny,6,4,3\n");
    let note = "read standard input as 2 by 3, with a header in line 2 and row labels in column 1";
    assert_eq!(ran.err, format!("touton: note: {note}\n"));
}

#[test]
fn a_table_past_the_limits_is_refused() {
    let ragged = "1\n".repeat(20_000) + &"1,".repeat(40_000);
    for (table, limit) in
        [(ragged, "256"), ("1,".repeat(1 << 20), "cells"), (" ".repeat(9 << 20), "8 MiB")]
    {
        let refused = run("best --linear -", table);
        assert!(refused.code == 2 && refused.err.contains(limit), "{}", refused.err);
    }
}
