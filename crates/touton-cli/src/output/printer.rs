//! Rows as lines or as bytes.

use std::io::Write;

use touton::{Move, Perm};
use touton_notation::{Format, Spelling, Writer, excerpt};

use super::ending::Content;
use super::sink::Sink;
use crate::outcome::{CommandResult, refuse, tell};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum OutputFormat {
    /// 1 3 2, or +1 -3 +2, or 1^0 3^1 2^2
    Text,
    /// (1)(2 3), for permutations with no colours
    Cycles,
    /// A table with a header
    Csv,
    /// One JSON object on each line
    Jsonl,
    /// One byte for each entry, whose value is colour * n + index
    Bytes,
}

impl OutputFormat {
    /// What a file then holds.
    pub fn content(self) -> Content {
        match self {
            Self::Text | Self::Cycles => Content::Rows,
            Self::Csv => Content::Csv,
            Self::Jsonl => Content::Jsonl,
            Self::Bytes => Content::Bytes,
        }
    }
}

/// Writes rows to a sink.
pub struct Printer<'a> {
    pub sink: &'a mut Sink,
    pub format: OutputFormat,
    pub ranks: bool,
    pub moves: bool,
    pub writer: Writer,
    header_is_due: bool,
    /// The length of the rows so far. A table cannot change it.
    width: Option<usize>,
}

impl<'a> Printer<'a> {
    /// Bare rows, with no header.
    pub fn new(format: OutputFormat, spelling: &Spelling, sink: &'a mut Sink) -> Self {
        let lines = match format {
            OutputFormat::Text | OutputFormat::Bytes => Format::Text,
            OutputFormat::Cycles => Format::Cycles,
            OutputFormat::Csv => Format::Csv,
            OutputFormat::Jsonl => Format::Jsonl,
        };
        let writer = Writer::new(lines, spelling.clone());
        let writer = writer.on_terminal(sink.is_terminal).painted(sink.shows_colour);
        Self { sink, format, ranks: false, moves: false, writer, header_is_due: false, width: None }
    }

    /// Says what to show besides the rows.
    pub fn showing(self, header: bool, ranks: bool, moves: bool) -> Self {
        if self.format != OutputFormat::Jsonl {
            warn_of_double_signs(self.writer.spelling());
        }
        let writer = self.writer.with_ranks(ranks).with_moves(moves);
        Self { writer, ranks, moves, header_is_due: header, ..self }
    }

    /// Comes before each row, or each run of rows, with this many entries.
    #[inline]
    pub(super) fn begin(&mut self, width: usize) -> CommandResult<()> {
        let first = *self.width.get_or_insert(width);
        if first != width && matches!(self.format, OutputFormat::Csv | OutputFormat::Bytes) {
            refuse!(
                "it has length {width} and the first row has length {first}, but a table needs one n"
            );
        }
        if std::mem::take(&mut self.header_is_due) {
            self.writer.header(width);
        }
        Ok(())
    }

    /// Writes a row of n values. Its rank, in decimal, and its move are looked at only if they were
    /// asked for.
    #[inline]
    pub fn entries(
        &mut self,
        row: &[usize],
        n: usize,
        rank: &str,
        step: Option<Move>,
    ) -> CommandResult<()> {
        self.begin(row.len())?;
        if self.format == OutputFormat::Bytes {
            let k = self.writer.spelling().k();
            if k * n > 256 {
                // The library's own error says that such entries do not fit in bytes.
                Perm::identity(n, k)?.to_row()?;
            }
            return Ok(row.iter().try_for_each(|&entry| self.sink.write_all(&[entry as u8]))?);
        }
        self.writer.row(row, n, rank, step);
        self.send()
    }

    /// Passes the lines so far to the sink.
    #[inline]
    pub fn send(&mut self) -> CommandResult<()> {
        self.sink.write_all(self.writer.bytes())?;
        self.writer.clear();
        Ok(())
    }
}

fn warn_of_double_signs(spelling: &Spelling) {
    let is_signed_number = |label: &&String| {
        let rest = label.strip_prefix(['+', '-', '−']);
        rest.is_some_and(|rest| rest.starts_with(|it: char| it.is_ascii_digit() || it == '.'))
    };
    let signed = spelling.label_list().unwrap_or_default().iter().find(is_signed_number);
    if let Some(label) = signed.filter(|_| spelling.k() == 2).map(|label| excerpt(label)) {
        tell(format_args!(
            "warning: the label {label:?} has a sign of its own, so it prints as +{label} and \
             -{label}: give --labels without signs, or --format jsonl"
        ));
    }
}

pub fn yes_or_no(answer: bool) -> &'static str {
    if answer { "yes" } else { "no" }
}
