//! The one reader of cells: RFC 4180, with spaces allowed after a separator.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use crate::error::{Error, fault};

/// The separators that tables use, besides runs of spaces. A comma may be a decimal mark, so it
/// comes last.
pub const SEPARATORS: [u8; 3] = *b"\t;,";

/// Headings that mark a column of numbers as the names of the rows. pandas gives the last to an
/// index that it has read back.
const INDEX_NAMES: [&str; 9] = ["", "#", "id", "index", "row", "no", "no.", "nr", "unnamed: 0"];

/// The most cells in a line, or in a whole file: two for each value that a row can have.
const MOST_CELLS: usize = 2 * (touton_order::MAX_N + 1);

/// A line of a table, which quoted line ends may spread over several lines of the file.
#[derive(Clone, Debug, Default)]
pub struct Line<'a> {
    /// Where it starts in the file, from 1.
    pub number: u64,
    /// They are trimmed, and the empty ones at the end are left out.
    pub cells: Vec<Cow<'a, str>>,
    /// The indices of the cells that were in quotes, rising.
    pub quoted: Vec<usize>,
}

impl<'a> Line<'a> {
    /// The first line of a text, and the rest. A space as `separator` stands for a run of spaces.
    pub fn split(text: &'a str, separator: u8) -> Result<(Self, &'a str), Error> {
        let (mut line, mut rest) = (Self::default(), text);
        for column in 0.. {
            rest = rest.trim_start_matches(' ');
            let is_quoted = rest.starts_with('"');
            let (cell, len) = match is_quoted {
                true => quoted_cell(rest, separator).map(|(cell, len)| (cell.into(), len))?,
                false => {
                    let len = rest.bytes().position(|it| it == separator || it == b'\n');
                    let len = len.unwrap_or(rest.len());
                    (Cow::from(rest[..len].trim()), len)
                }
            };
            if !cell.is_empty() && column >= MOST_CELLS {
                return Err(too_many_cells());
            } else if !cell.is_empty() {
                line.cells.resize(column, "".into());
                line.cells.push(cell);
                line.quoted.extend(is_quoted.then_some(column));
            }
            let ends_line = rest.as_bytes().get(len) != Some(&separator);
            rest = rest.get(len + 1..).unwrap_or_default();
            if ends_line {
                break;
            }
        }
        Ok((line, rest))
    }

    /// The same line alone. It has no cells if it cannot be split.
    pub fn of(text: &'a str, separator: u8) -> Self {
        Self::split(text, separator).unwrap_or_default().0
    }

    /// The text of a cell, which is empty past the end of the line.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// The number of empty cells that it starts with.
    pub fn indent(&self) -> usize {
        self.cells.iter().take_while(|cell| cell.is_empty()).count()
    }

    /// Whether every cell is in quotes, and the line below has some that are not. R writes a
    /// header so.
    pub fn is_quoted_above(&self, below: &Line) -> bool {
        let is_quoted =
            |it: &Line| it.quoted.len() == it.cells.iter().filter(|it| !it.is_empty()).count();
        is_quoted(self) && !is_quoted(below)
    }
}

/// The cell in quotes that a text starts with, and the length of its text.
fn quoted_cell(text: &str, separator: u8) -> Result<(String, usize), Error> {
    thread_local! {
        // Building a reader takes as long as a hundred lines do, so each separator's is kept.
        static READERS: RefCell<HashMap<u8, Reader>> = RefCell::default();
    }
    READERS.with_borrow_mut(|readers| {
        let build = || ReaderBuilder::new().delimiter(separator).build();
        let reader = readers.entry(separator).or_insert_with(build);
        reader.reset();
        let (mut cell, mut piece, mut len) = (Vec::new(), [0; 64], 0);
        while len <= text.len() {
            // A last line feed ends the cell, unless its quote is still open.
            let rest = if len < text.len() { &text.as_bytes()[len..] } else { b"\n" };
            let (result, read, written) = reader.read_field(rest, &mut piece);
            cell.extend(&piece[..written]);
            len += read;
            if let ReadFieldResult::Field { .. } = result {
                return Ok((String::from_utf8_lossy(&cell).trim().into(), len - 1));
            }
        }
        Err(fault!("a quote is never closed: write one within a cell as \"\""))
    })
}

fn too_many_cells() -> Error {
    fault!("the table has over {MOST_CELLS} cells, which is the most that is read")
}

/// The lines of a file that hold anything, without a `sep=` line or columns that are empty on the
/// left, and the number of those columns. `text` has line feeds for line ends.
pub fn lines(mut text: &str, separator: u8) -> Result<(Vec<Line<'_>>, usize), Error> {
    let (mut lines, mut number, mut stored) = (Vec::new(), 1, 0);
    if named_separator(text).is_some() {
        (text, number) = (text.split_once('\n').map_or("", |(_, rest)| rest), 2);
    }
    while !text.is_empty() {
        let (line, rest) = Line::split(text, separator).map_err(|error| error.at(number))?;
        stored += line.cells.len();
        if stored > MOST_CELLS {
            return Err(too_many_cells().at(number));
        }
        let is_blank = line.cells.len() <= usize::from(is_fence(line.cell(0)));
        lines.extend((!is_blank).then_some(Line { number, ..line }));
        number += text[..text.len() - rest.len()].matches('\n').count() as u64;
        text = rest;
    }
    // Titles need not start where the table does, and one row may start with an empty diagonal.
    let last_two = lines.last_chunk::<2>().map_or(&[][..], |it| it);
    let width = last_two.iter().map(|line| line.cells.len()).max();
    let widest = lines.iter().filter(|line| Some(line.cells.len()) == width);
    let margin = widest.chain(last_two).map(Line::indent).min().unwrap_or(0);
    for line in &mut lines {
        let removed = margin.min(line.indent());
        line.cells.drain(..removed);
        line.quoted.iter_mut().for_each(|column| *column -= removed);
    }
    Ok((lines, margin))
}

/// The text with line feeds for all its line ends, and without the byte order marks that joining
/// files leaves in the middle.
pub fn normalized(text: &str) -> Cow<'_, str> {
    match memchr::memchr2(b'\r', 0xEF, text.as_bytes()) {
        Some(_) => text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{FEFF}', "").into(),
        None => text.into(),
    }
}

/// The separator that Excel's first line names, as in `sep=;`.
pub fn named_separator(text: &str) -> Option<u8> {
    let named = text.trim_start_matches('"').strip_prefix("sep=")?.lines().next()?;
    let (&separator, rest) = named.as_bytes().split_first()?;
    // A spreadsheet that saves the line again adds quotes and empty cells.
    let is_alone = rest.iter().all(|byte| b"\" ,;\t".contains(byte));
    (separator.is_ascii() && separator != b'"' && is_alone).then_some(separator)
}

/// Whether a line opens or closes a block of Markdown, from which the text was pasted.
pub fn is_fence(line: &str) -> bool {
    line.strip_prefix("```").is_some_and(|rest| rest.trim_end().chars().all(char::is_alphabetic))
}

/// One cell of each line.
pub fn column<'a>(lines: &'a [Line], at: usize) -> Vec<&'a str> {
    lines.iter().map(|line| line.cell(at)).collect()
}

pub fn is_index_name(heading: &str) -> bool {
    let heading = heading.to_lowercase();
    let is_id = [" id", "_id", ".id"].iter().any(|end| heading.ends_with(end));
    is_id || heading.starts_with("unnamed: 0.") || INDEX_NAMES.contains(&&*heading)
}

/// Whether these are the consecutive numbers from `first`.
pub fn counts_from(first: usize, cells: &[impl AsRef<str>]) -> bool {
    (first..).zip(cells).all(|(number, cell)| cell.as_ref() == number.to_string())
}

/// Whether a cell is how a spreadsheet, pandas, R or a person marks a missing value.
pub fn is_missing(cell: &str) -> bool {
    let marks = ["", "-", "–", "—", "na", "n/a", "#n/a", "n.a.", "<na>", "nan", "null", "none"];
    marks.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}
