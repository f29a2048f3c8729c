//! Rows in each format, one at a time.

use std::fmt::Write as _;
use std::io::{self, Write};

use anstyle::AnsiColor;
use touton::{Move, Perm};

use super::bulk::{BulkText, bulk_text};
use super::{Sink, Spelling};
use crate::options::{Names, Size};
use crate::outcome::{Outcome, refuse};

/// For colours from 1, in turn. Colour 0 keeps the terminal's own.
const PALETTE: [AnsiColor; 6] = {
    use AnsiColor::*;
    [Red, Cyan, Yellow, Magenta, Blue, Green]
};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// 1 3 2, or +1 -3 +2, or 1^0 3^1 2^2
    Text,
    /// A table with a header
    Csv,
    /// A JSON object a line
    Jsonl,
    /// N bytes a row, each colour * n + index
    Bytes,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Style {
    /// How to write each row
    #[arg(long, default_value = "text")]
    format: Format,
    /// Leave out the header of csv
    #[arg(long)]
    no_header: bool,
    /// Add each row's rank
    #[arg(long)]
    ranks: bool,
    /// Add the move that led to each row
    #[arg(long)]
    moves: bool,
    #[command(flatten)]
    names: Names,
}

impl Style {
    pub fn printer(&self, size: &mut Size, sink: &Sink) -> Outcome<Printer> {
        let Self { format, ranks, moves, .. } = *self;
        let spelling = self.names.spelling(size)?;
        if format == Format::Bytes {
            if ranks || moves || spelling.has_labels() {
                refuse!("--format bytes has no room for ranks, moves or labels: use csv or jsonl");
            }
            sink.check_takes_bytes()?;
        }
        if spelling.zero_based && size.k == 2 && matches!(format, Format::Text | Format::Csv) {
            refuse!("0 has no sign, so with k=2 --zero-based needs --format jsonl or bytes");
        }
        let header = format == Format::Csv && !self.no_header;
        Ok(Printer { format, ranks, moves, header, ..Printer::steps(spelling, sink) })
    }
}

pub struct Printer {
    pub format: Format,
    pub ranks: bool,
    pub moves: bool,
    pub spelling: Spelling,
    header: bool,
    /// The n of the rows so far. A table cannot change it.
    width: Option<usize>,
    in_colour: bool,
    line: String,
}

impl Printer {
    /// Text with moves.
    pub fn steps(spelling: Spelling, sink: &Sink) -> Self {
        Self {
            format: Format::Text,
            ranks: false,
            moves: true,
            in_colour: sink.shows_colour() && spelling.k > 1,
            spelling,
            header: false,
            width: None,
            line: String::new(),
        }
    }

    /// The quick way to write byte rows of n entries as these would be written, if there is one.
    pub fn bulk_text(&self, n: usize) -> Option<Box<dyn BulkText>> {
        type Push = fn(&Spelling, (usize, usize), &mut String);
        let (push, separator): (Push, _) = match self.format {
            _ if self.ranks || self.moves => return None,
            Format::Text if !self.in_colour => (Spelling::push_text, ' '),
            Format::Csv => (Spelling::push_csv, ','),
            _ => return None,
        };
        bulk_text(n, self.spelling.k, |entry| {
            let mut cell = String::new();
            push(&self.spelling, entry, &mut cell);
            cell + separator.encode_utf8(&mut [0; 4])
        })
    }

    /// Comes before each row, or each run of rows, with n entries.
    pub fn begin(&mut self, n: usize, sink: &mut Sink) -> Outcome<()> {
        let width = *self.width.get_or_insert(n);
        if width != n && matches!(self.format, Format::Csv | Format::Bytes) {
            refuse!("it has {n} entries and the first row has {width}, but a table needs one n");
        }
        if std::mem::take(&mut self.header) {
            let places = (1..=n).map(|place| format!("p{place}"));
            let names = self.ranks.then(|| "rank".into()).into_iter().chain(places);
            let names: Vec<_> = names.chain(self.moves.then(|| "move".into())).collect();
            writeln!(sink, "{}", names.join(","))?;
        }
        Ok(())
    }

    /// Writes a row. The rank, in decimal, and the move are looked at only if they were asked for.
    pub fn row(
        &mut self,
        perm: &Perm,
        rank: &str,
        step: Option<Move>,
        sink: &mut Sink,
    ) -> Outcome<()> {
        self.begin(perm.n(), sink)?;
        self.line.clear();
        let rank = self.ranks.then_some(rank);
        let step = self.moves.then_some(step);
        let written = match self.format {
            Format::Text => self.text(perm, rank, step.flatten()),
            Format::Csv => self.csv(perm, rank, step),
            Format::Jsonl => self.json(perm, rank, step),
            Format::Bytes => return Ok(sink.write_all(&perm.to_row()?)?),
        };
        written.map_err(io::Error::other)?;
        self.line.push('\n');
        Ok(sink.write_all(self.line.as_bytes())?)
    }

    fn text(&mut self, perm: &Perm, rank: Option<&str>, step: Option<Move>) -> std::fmt::Result {
        let Self { line, spelling, in_colour, .. } = self;
        line.extend(rank.into_iter().flat_map(|rank| [rank, ": "]));
        for (position, entry) in perm.entries().enumerate() {
            line.extend((position > 0).then_some(' '));
            let Some(colour) = entry.1.checked_sub(1).filter(|_| *in_colour) else {
                spelling.push_text(entry, line);
                continue;
            };
            let style = PALETTE[colour % PALETTE.len()].on_default();
            write!(line, "{style}")?;
            spelling.push_text(entry, line);
            write!(line, "{style:#}")?;
        }
        step.map_or(Ok(()), |step| write!(line, "  # {step}"))
    }

    fn csv(
        &mut self,
        perm: &Perm,
        rank: Option<&str>,
        step: Option<Option<Move>>,
    ) -> std::fmt::Result {
        let Self { line, spelling, .. } = self;
        line.extend(rank.into_iter().flat_map(|rank| [rank, ","]));
        for entry in perm.entries() {
            spelling.push_csv(entry, line);
            line.push(',');
        }
        match step {
            Some(Some(Move::SwapReverse(both))) => write!(line, "\"{both}\"")?,
            Some(Some(step)) => write!(line, "{step}")?,
            Some(None) => {}
            None => _ = line.pop(),
        }
        Ok(())
    }

    fn json(
        &mut self,
        perm: &Perm,
        rank: Option<&str>,
        step: Option<Option<Move>>,
    ) -> std::fmt::Result {
        let Self { line, spelling, .. } = self;
        line.push('{');
        line.extend(rank.into_iter().flat_map(|rank| [r#""rank":""#, rank, r#"","#]));
        push_array(line, r#""values":"#, perm.indices(), |index, line| {
            spelling.push_json(index, line)
        });
        if perm.k() > 1 {
            push_array(line, r#","colours":"#, perm.colours(), |colour, line| {
                line.push_str(itoa::Buffer::new().format(colour));
            });
        }
        match step {
            Some(Some(step)) => write!(line, r#","move":"{step}"}}"#),
            Some(None) => write!(line, r#","move":null}}"#),
            None => write!(line, "}}"),
        }
    }
}

fn push_array(
    line: &mut String,
    key: &str,
    items: impl Iterator<Item = usize>,
    push: impl Fn(usize, &mut String),
) {
    line.extend([key, "["]);
    for (position, item) in items.enumerate() {
        line.extend((position > 0).then_some(','));
        push(item, line);
    }
    line.push(']');
}
