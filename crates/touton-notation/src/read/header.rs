//! A header that says which columns of a table hold the row or the rank.

use std::borrow::Cow;

use touton_order::support::excerpt;

use super::simple::SimpleTable;
use crate::parse::trim::without_comment;
use crate::table::{SEPARATORS, cells};
use crate::{Error, ErrorKind, Warning, WarningKind};

/// Columns that stand beside a row. Read as part of it, they could give another one. The last is
/// what pandas calls an index that it has read back.
const BESIDE: [&str; 9] = ["rank", "move", "index", "id", "row", "no", "no.", "step", "unnamed: 0"];

/// Columns whose names say that they hold no part of a row, so that leaving them out needs no word.
const REMARKS: [&str; 4] = ["note", "notes", "comment", "comments"];

#[derive(Clone, Debug)]
pub struct Header {
    separator: u8,
    columns: Vec<HeaderColumn>,
    /// How many cells a line needs. Those at its end may be empty, as the first row's move is.
    needed: usize,
}

#[derive(Clone, Debug)]
struct HeaderColumn {
    name: String,
    role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    /// The first column, with no name, as pandas and R write it.
    Index,
    Rank,
    Beside,
    /// `p3`, which is the third entry wherever it stands.
    Place(usize),
    /// Part of the row, in a table that has no places.
    Values,
    /// Some other column of a table that has places.
    LeftOut,
}

/// The first comma, semicolon or tab of a line, or else a space.
fn separator_of(line: &str) -> u8 {
    line.trim().bytes().find(|byte| SEPARATORS.contains(byte)).unwrap_or(
        match line.starts_with('\t') {
            true => b'\t',
            false => b' ',
        },
    )
}

/// The cells of a line, and their separator. A tab at its start leaves an empty cell.
pub fn split(line: &str) -> (Vec<String>, u8) {
    let separator = separator_of(line);
    let cells = cells(without_comment(line), separator);
    let mut cells = Vec::from_iter(cells.into_iter().map(Cow::into_owned));
    if separator == b'\t' && line.starts_with('\t') {
        cells.insert(0, String::new());
    }
    (cells, separator)
}

/// Whether the names are consecutive numbers from `first`, as for columns that have no names.
pub fn counts_from(first: usize, names: &[String]) -> bool {
    !names.is_empty() && (first..).zip(names).all(|(at, name)| *name == at.to_string())
}

impl Header {
    pub fn new(names: Vec<String>, separator: u8) -> Self {
        let has_places = names.iter().any(|name| place(&name.to_lowercase()).is_some());
        let column = |(at, name): (usize, String)| {
            let lower = name.to_lowercase();
            let role = match place(&lower) {
                Some(place) => Role::Place(place),
                None if at == 0 && name.is_empty() => Role::Index,
                None if lower == "rank" => Role::Rank,
                None if BESIDE.contains(&&*lower) => Role::Beside,
                None if has_places && lower == "score" => Role::Beside,
                None if has_places => Role::LeftOut,
                None => Role::Values,
            };
            HeaderColumn { name, role }
        };
        let columns: Vec<_> = names.into_iter().enumerate().map(column).collect();
        let needed = columns.iter().rposition(HeaderColumn::is_entry).map_or(0, |last| last + 1);
        Self { separator, columns, needed }
    }

    /// The line as a header, if it names a column as ours do, or one that stands beside a row.
    pub fn of(line: &str) -> Option<Self> {
        let (names, separator) = split(line);
        let header = Self::new(names, separator);
        let is_known = header.columns.iter().any(|column| column.role != Role::Values);
        let is_table = separator != b' ' && header.columns.len() > 1 && is_known;
        (header.is_our_own() || is_table).then_some(header)
    }

    /// The line as the header that our own csv has, which may have been indented since.
    pub fn our_own(line: &str) -> Option<Self> {
        Self::of(line.trim_start()).filter(Self::is_our_own)
    }

    /// Whether this line, found below the header `above`, is the real header. If not, it is a bad
    /// row of that table which happens to start with an empty cell or hold a word such as `no`.
    pub fn outranks(&self, above: &Self) -> bool {
        let names_records = |it: &HeaderColumn| matches!(it.role, Role::Rank | Role::Place(_));
        let is_number = |it: &HeaderColumn| it.name.parse::<f64>().is_ok();
        // No row has more cells than its header.
        self.columns.len() > above.columns.len()
            || !(above.columns.iter().any(names_records) || self.columns.iter().any(is_number))
    }

    /// Whether it starts with a tab, which may be an indent or the empty name of an index.
    pub fn may_be_indented(&self) -> bool {
        self.separator == b'\t' && self.has_index()
    }

    fn has_index(&self) -> bool {
        self.columns.first().is_some_and(|first| first.role == Role::Index)
    }

    /// Whether it is `rank,p1,p2,move`, with or without the rank, and the move or a score.
    fn is_our_own(&self) -> bool {
        let mut columns = &self.columns[..];
        if let [HeaderColumn { role: Role::Rank, .. }, rest @ ..] = columns {
            columns = rest;
        }
        if let [rest @ .., last] = columns
            && ["move", "score"].iter().any(|name| last.name.eq_ignore_ascii_case(name))
        {
            columns = rest;
        }
        !columns.is_empty() && (1..).zip(columns).all(|(at, it)| it.role == Role::Place(at))
    }

    /// Its columns, if the fast path can find the row among them.
    pub fn simple(&self) -> Option<SimpleTable> {
        let mut columns = &self.columns[..];
        let numbers = columns.split_off_first().filter(|first| !first.is_entry());
        if numbers.is_none() {
            columns = &self.columns;
        }
        let has_move = columns.last().is_some_and(|last| last.role == Role::Beside);
        let entries = &columns[..columns.len() - usize::from(has_move)];
        let is_in_place =
            |(at, it): (usize, &HeaderColumn)| [Role::Values, Role::Place(at)].contains(&it.role);
        let is_simple = self.separator != b' '
            && numbers.is_none_or(|first| first.role != Role::LeftOut)
            && (1..).zip(entries).all(is_in_place);
        is_simple.then_some(SimpleTable {
            separator: self.separator,
            is_numbered: numbers.is_some(),
            width: entries.len(),
            has_move,
        })
    }

    /// Names the columns that might have been meant as part of the row, but are not read.
    pub fn left_out(&self) -> Option<Warning> {
        let is_doubtful = |column: &&HeaderColumn| {
            let is_remark =
                column.name.is_empty() || REMARKS.contains(&&*column.name.to_lowercase());
            column.role == Role::LeftOut && !is_remark
        };
        let doubtful = self.columns.iter().filter(is_doubtful);
        let names = Vec::from_iter(doubtful.take(5).map(|it| format!("{:?}", excerpt(&it.name))));
        let message = match &names[..] {
            [] => return None,
            [name] => format!("the column {name} is left out"),
            _ => format!("the columns {} are left out", names.join(", ")),
        };
        let message =
            message + ": only p1, p2 and so on are read, so put any signs or colours there";
        Some(Warning::new(WarningKind::ColumnLeftOut, message))
    }

    /// The cells of a line, which must have at least `needed` before any empty ones at its end.
    fn cells<'a>(&self, line: &'a str, needed: usize) -> Result<Vec<Cow<'a, str>>, Error> {
        let cells = cells(line, self.separator);
        let (columns, found) = (self.columns.len(), cells.len());
        if !(needed..=columns).contains(&found) {
            return Err(fault(format!(
                "the number of cells is {found}, but the header has {columns}"
            )));
        }
        Ok(cells)
    }

    /// The text of a line's rank.
    pub fn rank(&self, line: &str) -> Result<String, Error> {
        let named = self.columns.iter().position(|column| column.role == Role::Rank);
        let mut cells = self.cells(line, named.map_or(self.needed, |at| at + 1))?;
        let is_indexed = self.has_index() && self.columns.len() == 2;
        let at = named.or(is_indexed.then_some(1)).filter(|&at| at < cells.len());
        let at = at.ok_or_else(|| fault("the header has no column named rank"))?;
        Ok(cells.swap_remove(at).into_owned())
    }

    /// The text of a line's row.
    pub fn row(&self, line: &str) -> Result<String, Error> {
        let mut picked = Vec::with_capacity(self.columns.len());
        for (column, cell) in self.columns.iter().zip(self.cells(line, self.needed)?) {
            let is_number =
                || cell.contains(char::is_numeric) && !cell.contains(char::is_alphabetic);
            match column.role {
                Role::Place(place) => picked.push((place, cell)),
                Role::Values => picked.push((0, cell)),
                Role::LeftOut if is_number() => {
                    let name = excerpt(&column.name);
                    return Err(fault(format!(
                        "the column {name:?} may belong to the row: remove it, or name it id if it \
                         only numbers the rows"
                    )));
                }
                _ => {}
            }
        }
        picked.sort_by_key(|(place, _)| *place);
        // A cell that is one of several may be a label with a comma or a space in it.
        // A lone cell may be the whole row, unless our csv has guarded it as one label.
        let is_alone = matches!(&picked[..], [(_, cell)] if !cell.starts_with('\''));
        let is_plain =
            |cell: &str| cell.chars().all(|it| it.is_alphanumeric() || "+-^./$".contains(it));
        let mut row = String::with_capacity(line.len());
        for (_, cell) in &picked {
            if is_alone || is_plain(cell) {
                row.push_str(cell);
            } else {
                row.extend(["\"", &cell.replace('"', "\"\""), "\""]);
            }
            row.push(',');
        }
        row.pop();
        Ok(row)
    }
}

impl HeaderColumn {
    fn is_entry(&self) -> bool {
        matches!(self.role, Role::Place(_) | Role::Values)
    }
}

fn fault(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Columns, message)
}

/// The 3 of `p3`.
fn place(name: &str) -> Option<usize> {
    name.strip_prefix('p')?.parse().ok()
}
