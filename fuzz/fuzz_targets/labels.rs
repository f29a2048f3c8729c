//! Files of labels: an error, or labels whose rows read back from csv and jsonl. The first byte holds
//! the flags.
#![no_main]

use std::collections::HashSet;

use touton_notation::{Format, LabelFile, Parser, Reader, Spelling, Writer};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [flags, text @ ..] = bytes else { return };
    let flags = usize::from(*flags);
    let layout = [LabelFile::Lines, LabelFile::Csv, LabelFile::Tsv][flags % 3];
    let (header, count) = ([None, Some(true), Some(false)][flags / 3 % 3], flags / 9 % 4);
    let labels = layout.parse(&String::from_utf8_lossy(text), header, Some(count));
    let Ok(labels) = labels else { return };
    assert!(labels.iter().all(|it| !it.is_empty() && it.trim() == it));
    let n = labels.len();
    if HashSet::<&String>::from_iter(&labels).len() < n {
        return;
    }
    let rows = [Vec::from_iter(0..n), Vec::from_iter((0..n).rev())];
    for format in [Format::Csv, Format::Jsonl] {
        let mut writer = Writer::new(format, Spelling::labels(1, labels.clone()));
        writer.header(n);
        rows.iter().for_each(|row| writer.row(row, n, "", None));
        let text = String::from_utf8_lossy(writer.bytes());
        let read = Reader::new(Parser::permutations(1).with_labels(&labels)).read_all(&text);
        assert!(read.expect(&text).iter().map(|row| row.entries()).eq(&rows), "{text}");
    }
});
