//! The options that shape a row's line.

use super::names::LabelOptions;
use super::order::{ListingRequest, OrderOptions};
use crate::outcome::{CommandResult, refuse};
use crate::output::{Content, OutputFormat, Printer, Sink};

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
        Ok(Printer::new(format, spelling, sink).showing(!self.no_header, ranks, moves))
    }
}
