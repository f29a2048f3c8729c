//! The options that shape a row's line.

use super::names::LabelOptions;
use super::order::{ListingRequest, OrderOptions};
use crate::outcome::{CommandResult, refuse};
use crate::output::{OutputFormat, Printer, Sink};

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
    pub fn request_and_printer<'a>(
        &self,
        order: &OrderOptions,
        sink: &'a mut Sink,
    ) -> CommandResult<(ListingRequest, Printer<'a>)> {
        let request = order.request(&self.names)?;
        if self.moves {
            request.check_has_moves()?;
        }
        self.printer(&request, sink).map(|printer| (request, printer))
    }

    pub fn printer<'a>(
        &self,
        rows: &ListingRequest,
        sink: &'a mut Sink,
    ) -> CommandResult<Printer<'a>> {
        let Self { format, ranks, moves, .. } = *self;
        let spelling = &rows.spelling;
        if format == OutputFormat::Bytes && (ranks || moves || spelling.label_list().is_some()) {
            refuse!("--format bytes has no room for ranks, moves or labels: use csv or jsonl");
        }
        if format == OutputFormat::Cycles && (spelling.k() > 1 || !rows.is_of_permutations()) {
            refuse!(
                "--format cycles needs permutations, with no colours, no repeats and no choices"
            );
        }
        let has_signs =
            spelling.k() == 2 && matches!(format, OutputFormat::Text | OutputFormat::Csv);
        if has_signs && spelling.is_zero_based() {
            refuse!("0 has no sign, so with k=2 --zero-based needs --format jsonl or bytes");
        }
        sink.announce(format.content())?;
        Ok(Printer::new(format, spelling, sink).showing(!self.no_header, ranks, moves))
    }
}
