//! A header, which says which cells of a line hold the row or the rank.

use std::ops::Range;

use super::subject::Subject;
use crate::error::{Error, fault, refuse};
use crate::excerpt;
use crate::parse::Parser;
use crate::parse::trim::without_comment;
use crate::table::{Line, SEPARATORS, is_index_name};

/// Columns that stand beside a row, as the names of the rows do.
const BESIDE: [&str; 8] = ["rank", "move", "step", "name", "note", "notes", "comment", "comments"];

#[derive(Clone, Debug)]
pub struct Columns {
    pub separator: u8,
    /// In lower case.
    pub names: Vec<String>,
    /// The columns of a row's entries, in the order of the entries.
    entries: Vec<usize>,
    /// The columns with unknown names, in a table whose entries are named `p1`, `p2` and so on.
    unknown: Vec<usize>,
    /// `entries`, if they stand side by side in order and no column is unknown.
    run: Option<Range<usize>>,
    /// Whether the first column must be empty, because it is no part of the table.
    has_margin: bool,
}

/// The first separator of a line, or else a space.
pub fn separator_of(line: &str) -> u8 {
    let is_separator = |byte: &u8| SEPARATORS.contains(byte);
    let mut unquoted = line.trim().split('"').step_by(2).flat_map(str::bytes);
    unquoted.find(is_separator).or(line.bytes().next().filter(is_separator)).unwrap_or(b' ')
}

impl Columns {
    /// A line as a header, whatever it holds.
    pub fn of(line: &str, separator: Option<u8>) -> Self {
        let separator = separator.unwrap_or_else(|| separator_of(line));
        let cells = Line::of(line, separator).cells;
        Self::named(cells.iter().map(|it| it.to_lowercase()).collect(), separator)
    }

    /// The same header above rows that also have a name, for which R and pandas print no heading.
    pub fn with_row_names(&self) -> Self {
        Self::named([&[String::new()], &self.names[..]].concat(), self.separator)
    }

    /// The first and the last column of entries, each with the header in which it holds none. There
    /// are none if the entries are named by their places.
    pub fn without_an_end(&self) -> Vec<(usize, Self)> {
        let without = |at: usize| {
            let mut names = self.names.clone();
            names[at].clear();
            (at, Self::named(names, self.separator))
        };
        match self.entries[..] {
            [first, .., last] if place(&self.names[first]).is_none() => {
                [first, last].map(without).into()
            }
            _ => Vec::new(),
        }
    }

    pub fn with_margin(self) -> Self {
        Self { has_margin: true, run: None, ..self }
    }

    fn named(names: Vec<String>, separator: u8) -> Self {
        let is_beside = |&at: &usize| is_index_name(&names[at]) || BESIDE.contains(&&*names[at]);
        let (mut entries, mut unknown): (Vec<_>, Vec<_>) = (0..names.len())
            .filter(|at| !is_beside(at))
            .partition(|&at| place(&names[at]).is_some());
        entries.sort_by_key(|&at| place(&names[at]));
        match entries.is_empty() {
            true => std::mem::swap(&mut entries, &mut unknown),
            false => unknown.retain(|&at| names[at] != "score"),
        }
        // Names that count the columns, as `first` and `second` or `x1` and `x2` do, give their order.
        let number = |at: &usize| ordinal(&names[*at], &names[entries[0]]);
        let mut counted = entries.clone();
        counted.sort_by_key(number);
        if (0..2).any(|from| (from..).zip(&counted).all(|(it, at)| number(at) == Some(it))) {
            entries = counted;
        }
        let is_run = unknown.is_empty() && entries.is_sorted_by(|a, b| a + 1 == *b);
        let run = entries.first().filter(|_| is_run).map(|&first| first..first + entries.len());
        Self { separator, names, entries, unknown, run, has_margin: false }
    }

    /// Whether it names the columns of records as our csv does, which no title would.
    pub fn names_records(&self, subject: &impl Subject) -> bool {
        let has_places = !self.is_spaced() && self.names.iter().any(|it| place(it) == Some(1));
        let has_no_entries = subject.parser().is_none_or(|it| it.width.or(it.n) == Some(0));
        let has_ranks =
            !self.is_spaced() && subject.parser().is_none() && self.rank_column().is_some();
        has_places
            || has_ranks
            || (self.is_our_own() && (has_no_entries || !self.entries.is_empty()))
    }

    /// Whether it has a column that is known not to be part of a row.
    pub fn has_extra_columns(&self) -> bool {
        self.names.len() > self.entries.len().max(1)
    }

    pub fn is_spaced(&self) -> bool {
        self.separator == b' '
    }

    /// Whether it has the form in which pandas and R print a table.
    pub fn is_printed(&self) -> bool {
        self.is_spaced() && self.names.first().is_some_and(String::is_empty)
    }

    /// Whether it is `rank,p1,p2,move`, with or without the rank, and the move or a score.
    pub fn is_our_own(&self) -> bool {
        let is_ours = |name: &&String| ["rank", "move", "score"].contains(&name.as_str());
        let mut places = self.names.iter().filter(|name| !is_ours(name)).zip(1..).peekable();
        let has_any = places.peek().is_some()
            || self.names == ["rank"]
            || (self.separator == b',' && self.rank_column().is_some());
        has_any && places.all(|(name, at)| place(name) == Some(at))
    }

    fn rank_column(&self) -> Option<usize> {
        self.names.iter().position(|name| name == "rank")
    }

    /// Reads the record in a line below the header.
    pub fn parse<S: Subject>(&self, line: &str, subject: &S) -> Result<S::Item, Error> {
        let read = |line| {
            let (line, _) = Line::split(line, self.separator)?;
            if self.has_margin && !line.cell(0).is_empty() {
                refuse!("it has a first cell, which the lines above lack");
            }
            subject.parse_piece(&match subject.parser() {
                Some(parser) => self.row(&line, parser)?,
                None => self.rank(&line)?,
            })
        };
        // A `#` may be part of a cell, so it starts a comment only if the line fails with it.
        read(line).or_else(|error| match without_comment(line) {
            shorter if line.contains('#') && !line.contains('"') => read(shorter).or(Err(error)),
            _ => Err(error),
        })
    }

    /// The fast path. If the first line is plain, this reads it and returns its length.
    pub fn parse_fast<S: Subject>(
        &self,
        text: &[u8],
        subject: &S,
        item: &mut S::Item,
    ) -> Option<usize> {
        let run = self.run.clone().filter(|_| !self.is_spaced() && subject.parser().is_some())?;
        let line = &text[..memchr::memchr(b'\n', text)?];
        // The subject reads whole lines, so the row gets a line of its own.
        let (mut row, mut len, mut column) = ([b'\n'; 256], 0, 0);
        for &byte in line {
            column += usize::from(byte == self.separator);
            let is_mark = byte == self.separator || b"+-^".contains(&byte);
            if byte == b'"' || (run.contains(&column) && !byte.is_ascii_digit() && !is_mark) {
                return None;
            } else if run.contains(&column) && (column > run.start || byte != self.separator) {
                *row[..250].get_mut(len)? = byte;
                len += 1;
            }
        }
        let is_whole = (run.end..=self.names.len()).contains(&(column + 1));
        is_whole.then(|| subject.parse_fast(&row, item))?.map(|_| line.len() + 1)
    }

    fn check_width(&self, line: &Line, needed: usize) -> Result<(), Error> {
        let (found, columns) = (line.cells.len(), self.names.len());
        if (needed..=columns).contains(&found) {
            return Ok(());
        }
        Err(fault!("the number of cells is {found}, but the header has {columns}"))
    }

    fn rank(&self, line: &Line) -> Result<String, Error> {
        let is_lone = |&at: &usize| self.entries.len() == 1 && place(&self.names[at]).is_none();
        let at = self.rank_column().or(self.entries.first().copied().filter(is_lone));
        let at = at.ok_or_else(|| fault!("the header has no column named rank"))?;
        let is_total =
            |cell: &str| ["total", "grand total", "sum"].contains(&&*cell.to_lowercase());
        if let Some(name) = line.cells.iter().find(|it| is_total(it)) {
            refuse!("{name:?} is a line of totals: remove it");
        }
        self.check_width(line, at + 1)?;
        Ok(if line.quoted.contains(&at) { quoted(line.cell(at)) } else { line.cell(at).into() })
    }

    fn row(&self, line: &Line, parser: &Parser) -> Result<String, Error> {
        if self.entries.is_empty() && parser.n != Some(0) && parser.width != Some(0) {
            refuse!("the header has no columns for a row, such as p1 and p2");
        }
        self.check_width(line, self.entries.iter().max().map_or(0, |last| last + 1))?;
        // Words and a first column hold no entries, but with colours any column could hold those.
        let is_harmless = |&at: &usize| {
            let cell = line.cell(at);
            cell.is_empty() || (parser.k == 1 && (at == 0 || cell.contains(char::is_alphabetic)))
        };
        if let Some(&at) = self.unknown.iter().find(|at| !is_harmless(at)) {
            refuse!(
                "the column {:?} may belong to the row: remove it, or name it note if it does not",
                excerpt(&self.names[at])
            );
        }
        let is_lone = self.entries.len() == 1;
        let cell = |&at: &usize| match line.cell(at) {
            "" => Err(fault!("a cell is empty: each entry must have a value")),
            // A lone cell may be the whole row, unless our csv has guarded it as one label.
            cell if is_lone && !cell.starts_with('\'') && parser.parse(cell).is_ok() => {
                Ok(cell.into())
            }
            cell if parser.labels.is_some() => Ok(quoted(cell)),
            // Joined to its neighbours, a cell such as `3,0` would be two entries.
            cell if !is_lone && cell.contains([',', ';', ' ', '\t', '#']) => {
                Err(fault!("cannot read {:?}: expected one whole number", excerpt(cell)))
            }
            cell => Ok(cell.into()),
        };
        Ok(self.entries.iter().map(cell).collect::<Result<Vec<String>, _>>()?.join(","))
    }
}

fn quoted(cell: &str) -> String {
    format!("\"{}\"", cell.replace('"', "\"\""))
}

/// The 3 of `p3`.
fn place(name: &str) -> Option<usize> {
    name.strip_prefix('p')?.trim_start_matches([' ', '_']).parse().ok()
}

/// The 3 of `third`, or of `x3` beside another name with the same letters.
fn ordinal(name: &str, beside: &str) -> Option<usize> {
    let words = "first second third fourth fifth sixth seventh eighth ninth tenth".split(' ');
    let stem = beside.trim_end_matches(char::is_numeric);
    let number = || name.strip_prefix(stem).filter(|_| !stem.is_empty())?.parse().ok();
    words.zip(1..).find_map(|(word, at)| (word == name).then_some(at)).or_else(number)
}
