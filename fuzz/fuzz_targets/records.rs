//! Rows and ranks: no panic, and the same result wherever the pieces of the text end. The first two
//! bytes choose the reader.
#![no_main]

use touton_notation::{Decimal, Error, Notation, Parser, Ranks, Reader, Status, Subject};

/// The records and the error, when the text is fed in pieces of this many characters.
fn read<S: Subject>(
    mut reader: Reader<S>,
    text: &str,
    size: usize,
) -> (Vec<S::Item>, Option<Error>) {
    let symbols = Vec::from_iter(text.chars());
    let (mut pieces, mut records) = (symbols.chunks(size).map(String::from_iter), Vec::new());
    loop {
        match reader.advance() {
            Ok(Status::Record) => records.push(reader.record().clone()),
            Ok(Status::NeedsText) => match pieces.next() {
                Some(piece) => reader.feed(&piece),
                None => reader.end(),
            },
            last => return (records, last.err()),
        }
    }
}

fn check<S: Subject<Item: PartialEq> + Clone>(subject: S, flags: u8, text: &str) {
    let header = [None, None, Some(true), Some(false)][usize::from(flags % 4)];
    let reader = || header.into_iter().fold(Reader::new(subject.clone()), Reader::with_header);
    let size = usize::from(flags / 4 % 8 + 1);
    assert_eq!(read(reader(), text, usize::MAX), read(reader(), text, size));
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [kind, flags, text @ ..] = bytes else { return };
    let text = &String::from_utf8_lossy(text);
    let labels = ["a", "b c", "#é\n"].map(String::from);
    let parser = match kind % 12 {
        0 => return check(Ranks::default(), *flags, text),
        1 => return check(Ranks { decimal: Some(Decimal::Comma) }, *flags, text),
        2 => Parser::permutations(2),
        3 => Parser::permutations(3),
        4 => Parser::permutations(1).with_n(0),
        5 => Parser::permutations(1).with_notation(Notation::Cycles).with_n(12),
        6 => Parser::permutations(2).with_labels(&labels),
        7 => Parser::values(4, 2),
        8 => Parser::any_values(),
        _ => Parser::permutations(1),
    };
    check(parser, *flags, text);
});
