//! Rows as lines or as bytes.

use std::io::Write;

use touton::{Move, Perm};
use touton_notation::{Spelling, Writer, excerpt};

use super::sink::{CHUNK, Sink};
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

/// Writes rows to a sink.
pub struct Printer {
    pub format: OutputFormat,
    pub ranks: bool,
    pub moves: bool,
    pub(super) writer: Writer,
    header_is_due: bool,
    /// The length of the rows so far. A table cannot change it.
    width: Option<usize>,
}

impl Printer {
    /// Bare rows, with no header.
    pub fn new(format: OutputFormat, spelling: &Spelling, sink: &Sink) -> Self {
        let lines = match format {
            OutputFormat::Text | OutputFormat::Bytes => touton_notation::Format::Text,
            OutputFormat::Cycles => touton_notation::Format::Cycles,
            OutputFormat::Csv => touton_notation::Format::Csv,
            OutputFormat::Jsonl => touton_notation::Format::Jsonl,
        };
        if format != OutputFormat::Jsonl {
            warn_of_double_signs(spelling);
        }
        let writer = Writer::new(lines, spelling.clone());
        let writer = writer.on_terminal(sink.is_terminal()).painted(sink.shows_colour());
        Self { format, ranks: false, moves: false, writer, header_is_due: false, width: None }
    }

    /// Says what to show besides the rows.
    pub fn showing(self, header: bool, ranks: bool, moves: bool) -> Self {
        let writer = self.writer.with_ranks(ranks).with_moves(moves);
        Self { writer, ranks, moves, header_is_due: header, ..self }
    }

    /// Answers in the base of the question.
    #[inline]
    pub fn set_zero_based(&mut self, zero_based: bool) {
        self.writer.set_zero_based(zero_based);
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
        sink: &mut Sink,
    ) -> CommandResult<()> {
        self.begin(row.len())?;
        if self.format == OutputFormat::Bytes {
            let k = self.writer.spelling().k();
            if k * n > 256 {
                // The library's own error says that such entries do not fit in bytes.
                Perm::identity(n, k)?.to_row()?;
            }
            return Ok(row.iter().try_for_each(|&entry| sink.write_all(&[entry as u8]))?);
        }
        self.writer.row(row, n, rank, step);
        self.send(sink)
    }

    /// Passes the lines so far to the sink.
    #[inline]
    pub(super) fn send(&mut self, sink: &mut Sink) -> CommandResult<()> {
        sink.write_all(self.writer.bytes())?;
        self.writer.clear();
        Ok(())
    }

    #[inline]
    pub(super) fn send_if_full(&mut self, sink: &mut Sink) -> CommandResult<()> {
        if self.writer.bytes().len() >= CHUNK { self.send(sink) } else { Ok(()) }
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
