//! A header that says which columns of a table hold the row.

use touton::support::excerpt;

use crate::notation::Fault;

/// Columns that stand beside a permutation. Read as part of it, they could give another one.
const BESIDE: [&str; 8] = ["rank", "move", "index", "id", "row", "no", "no.", "step"];

/// The cells of one line of a table, without the empty ones at its end.
pub fn cells(line: &str, delimiter: u8) -> Vec<String> {
    let mut cells: Vec<String> = if line.contains('"') {
        let mut format = csv::ReaderBuilder::new();
        format.delimiter(delimiter).has_headers(false).buffer_capacity(256);
        let record = format.from_reader(line.as_bytes()).into_records().flatten().next();
        record.iter().flatten().map(|cell| cell.trim().into()).collect()
    } else {
        line.split(char::from(delimiter)).map(|cell| cell.trim().into()).collect()
    };
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

#[derive(PartialEq)]
pub struct Header {
    delimiter: u8,
    names: Vec<String>,
}

impl Header {
    /// The line as a header, if it names a column as ours do, or one that stands beside a permutation.
    pub fn of(line: &str) -> Option<Self> {
        let delimiter = line.bytes().find(|byte| b",;\t".contains(byte)).unwrap_or(b' ');
        let header = Self { delimiter, names: cells(&line.to_lowercase(), delimiter) };
        let is_known = header.names.iter().any(|name| is_beside(name) || place(name).is_some())
            || header.has_unnamed_index();
        (header.is_our_own() || (delimiter != b' ' && header.names.len() > 1 && is_known))
            .then_some(header)
    }

    /// As pandas and R write a table.
    fn has_unnamed_index(&self) -> bool {
        self.names.first().is_some_and(String::is_empty)
    }

    /// Whether it is `rank,p1,p2,move`, with or without the rank and the move.
    pub fn is_our_own(&self) -> bool {
        let names = self.names.strip_prefix(&["rank".into()]).unwrap_or(&self.names);
        let names = names.strip_suffix(&["move".into()]).unwrap_or(names);
        !names.is_empty() && (1..).zip(names).all(|(at, name)| place(name) == Some(at))
    }

    /// The line's rank, if that is wanted, or else its permutation.
    pub fn pick(&self, line: &str, rank: bool) -> Result<String, Fault> {
        let (cells, columns) = (cells(line, self.delimiter), self.names.len());
        let has_places = self.names.iter().any(|name| place(name).is_some());
        let is_needed =
            |name: &String| if has_places { place(name).is_some() } else { !is_beside(name) };
        // Cells at the end may be empty, as the first row's move is.
        let needed = self.names.iter().rposition(is_needed).map_or(0, |last| last + 1);
        if !(needed..=columns).contains(&cells.len()) {
            return Err(format!("the header has {columns} columns, but it has {}", cells.len()));
        }
        if self.has_unnamed_index() && !has_places && !rank {
            return Err(
                "its first column has no name, and may be an index: name it id, or remove it"
                    .into(),
            );
        }
        let mut named = self.names.iter().zip(cells).skip(self.has_unnamed_index().into());
        if rank {
            let found = named.find(|(name, _)| *name == "rank").map(|(_, cell)| cell);
            return found.ok_or_else(|| "the header has no column named rank".into());
        }
        let mut picked = Vec::new();
        for (name, cell) in named.filter(|(name, _)| !is_beside(name)) {
            if is_needed(name) {
                picked.push((place(name), cell));
            } else if cell.contains(char::is_numeric) && !cell.contains(char::is_alphabetic) {
                return Err(format!(
                    "the column {:?} may belong to the row: remove it",
                    excerpt(name)
                ));
            }
        }
        picked.sort_by_key(|(place, _)| *place);
        Ok(Vec::from_iter(picked.into_iter().map(|(_, cell)| cell)).join(","))
    }
}

fn is_beside(name: &str) -> bool {
    BESIDE.contains(&name)
}

/// The 3 of `p3`.
fn place(name: &str) -> Option<usize> {
    name.strip_prefix('p')?.parse().ok()
}
