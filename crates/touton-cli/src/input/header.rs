//! A header that says which columns of a table hold the row.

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
    /// The line as a header, if it is our own or names a column that stands beside a permutation.
    pub fn of(line: &str) -> Option<Self> {
        let delimiter = line.bytes().find(|byte| b",;\t".contains(byte)).unwrap_or(b' ');
        let header = Self { delimiter, names: cells(&line.to_lowercase(), delimiter) };
        let has_extras = header.names.len() > 1 && header.names.iter().any(|it| is_beside(it));
        (header.is_our_own() || (delimiter != b' ' && has_extras)).then_some(header)
    }

    /// Whether it is `rank,p1,p2,move`, with or without the rank and the move.
    pub fn is_our_own(&self) -> bool {
        let names = self.names.strip_prefix(&["rank".into()]).unwrap_or(&self.names);
        let names = names.strip_suffix(&["move".into()]).unwrap_or(names);
        !names.is_empty() && (1..).zip(names).all(|(place, name)| *name == format!("p{place}"))
    }

    /// The line's rank, if that is wanted, or else all but the columns beside its permutation.
    pub fn pick(&self, line: &str, rank: bool) -> Result<String, Fault> {
        let (mut cells, columns) = (cells(line, self.delimiter), self.names.len());
        // A first row has no move, so its last cell may be empty.
        let needed = columns - usize::from(self.names.last().is_some_and(|it| is_beside(it)));
        let one_column = columns == 1 && !rank;
        if !(needed..=columns).contains(&cells.len()) && !one_column {
            return Err(format!("it has {} cells, but the header has {columns}", cells.len()));
        }
        if rank && !self.names.iter().any(|name| name == "rank") {
            return Err("the header has no column named rank".into());
        }
        let mut wanted =
            self.names.iter().map(|it| if rank { it == "rank" } else { !is_beside(it) });
        cells.retain(|_| wanted.next().unwrap_or(true));
        Ok(cells.join(","))
    }
}

fn is_beside(name: &str) -> bool {
    BESIDE.contains(&name)
}
