//! Tables of numbers: an error or a whole table, which follows the flags. The first byte holds those.
#![no_main]

use touton_notation::{Decimal, NumberTable, TableOptions, Usage};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [flags, text @ ..] = bytes else { return };
    let flag = |shift: u8| [None, None, Some(true), Some(false)][usize::from(flags >> shift & 3)];
    let decimal = flag(5).map(|is_point| if is_point { Decimal::Point } else { Decimal::Comma });
    let (is_square, header, row_labels) = (flags % 2 == 1, flag(1), flag(3));
    let options = TableOptions { is_square, header, row_labels, decimal };
    let Ok(table) = NumberTable::parse(&String::from_utf8_lossy(text), options) else { return };
    let (height, width, note) = (table.height(), table.width(), table.to_string());
    assert!(0 < height && height <= width && (height == width || !is_square));
    assert!(table.labels().is_none_or(|labels| labels.len() == width));
    assert!(header.is_none_or(|it| it != note.contains("no header")));
    assert!(row_labels.is_none_or(|it| it != note.contains("no row labels")));
    table.has_nonzero_diagonal();
    for row in table.numbers(Usage { uses_diagonal: false, forbidden: None }).unwrap_or_default() {
        assert!(row.len() == width && row.iter().all(|it| it.is_finite()));
    }
});
