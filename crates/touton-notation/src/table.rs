//! Cells, as RFC 4180 has them, with spaces allowed after a separator.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

/// The separators that tables use, the likeliest first.
pub const SEPARATORS: [u8; 3] = *b",;\t";

/// The separator that Excel's first line names, as in `sep=;`.
pub fn named_separator(line: &str) -> Option<u8> {
    let named = line.trim_start_matches('"').strip_prefix("sep=")?;
    let (&separator, rest) = named.as_bytes().split_first()?;
    // A spreadsheet that saves the line again adds quotes and empty cells.
    let is_alone = rest.iter().all(|byte| b"\" ,;\t".contains(byte));
    (separator.is_ascii() && is_alone).then_some(separator)
}

/// The records of a text, each a list of trimmed cells. It gives `None` if a quote is left open.
pub fn records(text: &str, separator: u8) -> Option<Vec<Vec<String>>> {
    thread_local! {
        // Building a reader takes as long as a hundred lines do, so each separator's is kept.
        static READERS: RefCell<HashMap<u8, Reader>> = RefCell::default();
    }
    READERS.with_borrow_mut(|readers| {
        let build = || ReaderBuilder::new().delimiter(separator).build();
        let reader = readers.entry(separator).or_insert_with(build);
        reader.reset();
        read_records(text, reader)
    })
}

fn read_records(text: &str, reader: &mut Reader) -> Option<Vec<Vec<String>>> {
    // The line feed ends the last record, unless it is within quotes.
    let text = [text, "\n"].concat();
    let mut rest = text.as_bytes();
    let mut cell = vec![0; text.len()];
    let (mut records, mut record) = (Vec::new(), Vec::new());
    loop {
        // The reader would take a quote after a space for part of the cell.
        let blanks = if record.is_empty() { &b" \r\n"[..] } else { b" " };
        rest = &rest[rest.iter().take_while(|byte| blanks.contains(byte)).count()..];
        if rest.is_empty() {
            return Some(records);
        }
        let (result, read, written) = reader.read_field(rest, &mut cell);
        let ReadFieldResult::Field { record_end } = result else { return None };
        rest = &rest[read..];
        record.push(String::from_utf8_lossy(&cell[..written]).trim().to_string());
        if record_end {
            records.push(std::mem::take(&mut record));
        }
    }
}

/// The cells of one line, without the empty ones at its end. A space as the separator stands for
/// any run of spaces.
pub fn cells(line: &str, separator: u8) -> Vec<Cow<'_, str>> {
    let mut cells: Vec<Cow<str>> = Vec::with_capacity(16);
    match separator {
        b' ' => cells.extend(line.split_whitespace().map(Cow::from)),
        _ => cells.extend(line.split([char::from(separator)]).map(|cell| cell.trim().into())),
    }
    // Most lines have no quote, and the reader is needed only if one stands within a cell.
    if line.contains('"') {
        for cell in &mut cells {
            match *cell {
                Cow::Borrowed(text) if !text.contains('"') || is_quoted(text) => {
                    *cell = text.trim_matches('"').trim().into();
                }
                _ => return awkward_cells(line, separator),
            }
        }
    }
    trim_empty_cells(&mut cells);
    cells
}

fn awkward_cells(line: &str, separator: u8) -> Vec<Cow<'static, str>> {
    // A comment may have taken the last cell's closing quote.
    let records = records(line, separator).or_else(|| records(&[line, "\""].concat(), separator));
    let mut record = records.and_then(|records| records.into_iter().next()).unwrap_or_default();
    trim_empty_cells(&mut record);
    record.into_iter().map(Cow::from).collect()
}

fn is_quoted(cell: &str) -> bool {
    cell.starts_with('"') && cell.ends_with('"') && cell.matches('"').count() == 2
}

pub fn trim_empty_cells(cells: &mut Vec<impl AsRef<str>>) {
    let last = cells.iter().rposition(|cell| !cell.as_ref().is_empty());
    cells.truncate(last.map_or(0, |last| last + 1));
}
