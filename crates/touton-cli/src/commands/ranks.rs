//! `rank`, `unrank`, `next` and `prev`.

use std::io::Write;

use touton_notation::{Decimal, Ranks};

use super::each::{Negative, answer_each};
use super::lookup::Lookup;
use crate::options::{HeaderOption, LabelOptions, OrderOptions, decimal};
use crate::outcome::CommandResult;
use crate::output::{OutputFormat, OutputOptions, Sink, WalkDirection};

#[derive(clap::Args)]
pub struct RankArgs {
    #[command(flatten)]
    order: OrderOptions,
    /// A permutation in any notation [default: each line of standard input]
    #[arg(help_heading = None)]
    perm: Vec<String>,
    #[command(flatten)]
    header: HeaderOption,
    #[command(flatten)]
    names: LabelOptions,
}

impl RankArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let request = self.order.request(&self.names)?;
        let mut kept = None;
        answer_each(
            &self.perm,
            request.parser.clone(),
            &self.header,
            &self.names,
            sink,
            |row, sink| {
                let rank = Lookup::of_row(&mut kept, &request, row)?.rank_text(row.entries())?;
                sink.write_all(rank.as_bytes())?;
                sink.write_all(b"\n")?;
                Ok(None)
            },
        )
    }
}

#[derive(clap::Args)]
pub struct UnrankArgs {
    #[command(flatten)]
    order: OrderOptions,
    /// A rank, from 0 [default: each line of standard input]
    #[arg(help_heading = None)]
    rank: Option<String>,
    /// The decimal mark. The other one then groups thousands
    #[arg(long, value_name = "MARK", value_parser = decimal(), help_heading = "Input")]
    decimal: Option<Decimal>,
    #[command(flatten)]
    header: HeaderOption,
    #[command(flatten)]
    style: OutputOptions,
}

impl UnrankArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let (request, mut printer) = self.style.request_and_printer(&self.order, sink)?;
        let (mut lookup, ranks) =
            (Lookup::new(&request.listing()?), Ranks { decimal: self.decimal });
        answer_each(
            self.rank.as_slice(),
            ranks,
            &self.header,
            &self.style.names,
            sink,
            |rank, sink| lookup.print_at(rank, &mut printer, sink).map(|()| None),
        )
    }
}

#[derive(clap::Args)]
pub struct NeighbourArgs {
    #[command(flatten)]
    order: OrderOptions,
    /// A permutation in any notation [default: each line of standard input]
    #[arg(help_heading = None)]
    perm: Vec<String>,
    #[command(flatten)]
    header: HeaderOption,
    #[command(flatten)]
    style: OutputOptions,
}

impl NeighbourArgs {
    pub fn run(self, direction: WalkDirection, sink: &mut Sink) -> CommandResult {
        let (request, mut printer) = self.style.request_and_printer(&self.order, sink)?;
        let mut kept = None;
        answer_each(
            &self.perm,
            request.parser.clone(),
            &self.header,
            &self.style.names,
            sink,
            |row, sink| {
                let lookup = Lookup::of_row(&mut kept, &request, row)?;
                printer.set_zero_based(self.style.names.zero_based || row.is_zero_based());
                if lookup.print_beside(row.entries(), direction, &mut printer, sink)? {
                    return Ok(None);
                }
                let end = if direction == WalkDirection::Backwards { "first" } else { "last" };
                let reason = format!("that is the {end} row, and {} is not cyclic", request.name);
                let filler = if printer.format == OutputFormat::Bytes { "" } else { "\n" };
                Ok(Some(Negative { reason, filler }))
            },
        )
    }
}
