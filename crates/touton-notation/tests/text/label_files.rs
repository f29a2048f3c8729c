use touton_notation::LabelFile::{Csv, Lines, Tsv};

#[test]
fn each_layout_gives_its_labels() {
    let cases = [
        (Lines, "\u{FEFF}Oslo\r\n\r\n Rome, IT \rLima"),
        (Csv, "Oslo, \"Rome, IT\", Lima\n"),
        (Csv, "Oslo;Rome, IT;Lima;;\r\n"),
        (Csv, "Oslo\t\"Rome, IT\"\nLima"),
        (Csv, "sep=|\r\nOslo|Rome, IT|Lima"),
        (Csv, "\"\",\"x\"\n\"1\",\"Oslo\"\n\"2\",\"Rome, IT\"\n\"3\",\"Lima\"\n"),
        (Csv, ",0\n0,Oslo\n1,\"Rome, IT\"\n2,Lima\n"),
        (Csv, "Cities\n\n,0\n0,Oslo\n1,\"Rome, IT\"\n2,Lima\n"),
        (Csv, ",Oslo\n\"Rome, IT\",Lima\n"),
        (Tsv, "Oslo\tRome, IT\tLima\n"),
        (Tsv, "Oslo\nRome, IT\nLima\n"),
        (Tsv, "\tcity\n0\tOslo\n1\tRome, IT\n2\tLima\n"),
    ];
    for (layout, text) in cases {
        assert_eq!(
            layout.parse(text, None, Some(3)).expect(text),
            ["Oslo", "Rome, IT", "Lima"],
            "{text}"
        );
    }
    assert_eq!(
        Csv.parse("\"a\nb\",\"c\"\"d\",5\" disk", None, None).unwrap(),
        ["a\nb", "c\"d", "5\" disk"]
    );
}

#[test]
fn a_table_that_could_be_misread_is_refused() {
    for text in ["a,\"b\nc", ",a,b\n0,x,y\n", ",a\n0,x\n1,\n"] {
        assert!(Csv.parse(text, None, None).is_err(), "{text}");
    }
}

#[test]
fn row_numbers_are_no_labels() {
    for text in ["1;Ada\n2;Bo\n", "Guests\n0,Ada\n1,Bo\n", "id,name\n7,Ada\n4,Bo\n"] {
        assert_eq!(Csv.parse(text, None, None).expect(text), ["Ada", "Bo"], "{text}");
    }
}
