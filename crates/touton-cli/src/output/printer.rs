//! The options that shape a row's line, and the writer that they ask for.

use std::io::Write;

use touton::{Move, Perm};
use touton_notation::{Spelling, Writer, excerpt};

use super::ending::Content;
use super::sink::{CHUNK, Sink};
use crate::options::{LabelOptions, ListingRequest, OrderOptions};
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

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputOptions {
    /// How to write each row
    #[arg(long, default_value = "text")]
    format: OutputFormat,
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
    pub names: LabelOptions,
}

impl OutputOptions {
    /// The listing that is asked for, and the printer of its rows.
    pub fn request_and_printer(
        &self,
        order: &OrderOptions,
        sink: &mut Sink,
    ) -> CommandResult<(ListingRequest, Printer)> {
        let request = order.request(&self.names)?;
        if self.moves {
            request.check_has_moves()?;
        }
        let printer = self.printer(&request, sink)?;
        Ok((request, printer))
    }

    pub fn printer(&self, request: &ListingRequest, sink: &mut Sink) -> CommandResult<Printer> {
        let Self { format, ranks, moves, .. } = *self;
        let spelling = &request.spelling;
        if format == OutputFormat::Bytes && (ranks || moves || spelling.label_list().is_some()) {
            refuse!("--format bytes has no room for ranks, moves or labels: use csv or jsonl");
        }
        if format == OutputFormat::Cycles && (spelling.k() > 1 || !request.is_of_permutations()) {
            refuse!(
                "--format cycles needs permutations, with no colours, no repeats and no choices"
            );
        }
        let has_signs =
            spelling.k() == 2 && matches!(format, OutputFormat::Text | OutputFormat::Csv);
        if has_signs && spelling.is_zero_based() {
            refuse!("0 has no sign, so with k=2 --zero-based needs --format jsonl or bytes");
        }
        sink.announce(match format {
            OutputFormat::Text | OutputFormat::Cycles => Content::Rows,
            OutputFormat::Csv => Content::Csv,
            OutputFormat::Jsonl => Content::Jsonl,
            OutputFormat::Bytes => Content::Bytes,
        })?;
        let printer = Printer::new(format, spelling, sink);
        let writer = printer.writer.with_ranks(ranks).with_moves(moves);
        Ok(Printer { writer, ranks, moves, header_is_due: !self.no_header, ..printer })
    }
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
    /// Room for a permutation's entries.
    entries: Vec<usize>,
}

impl Printer {
    /// Text with moves.
    pub fn steps(spelling: &Spelling, sink: &Sink) -> Self {
        let printer = Self::new(OutputFormat::Text, spelling, sink);
        Self { writer: printer.writer.with_moves(true), moves: true, ..printer }
    }

    fn new(format: OutputFormat, spelling: &Spelling, sink: &Sink) -> Self {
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
        Self {
            format,
            ranks: false,
            moves: false,
            writer: writer.on_terminal(sink.is_terminal()).painted(sink.shows_colour()),
            header_is_due: false,
            width: None,
            entries: Vec::new(),
        }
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

    /// As [`entries`](Self::entries), for a permutation.
    pub fn row(
        &mut self,
        perm: &Perm,
        rank: &str,
        step: Option<Move>,
        sink: &mut Sink,
    ) -> CommandResult<()> {
        let mut row = std::mem::take(&mut self.entries);
        row.clear();
        row.extend(perm.entries().map(|(index, colour)| colour * perm.n() + index));
        let printed = self.entries(&row, perm.n(), rank, step, sink);
        self.entries = row;
        printed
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
