//! `rank`, `unrank`, `next` and `prev`.

use std::io::Write;
use touton::listing::Way;

use touton_notation::{Decimal, Ranks};

use super::each::{Negative, Questions};
use super::lookup::Lookup;
use crate::options::{LabelOptions, OrderOptions, OutputOptions, decimal};
use crate::outcome::CommandResult;
use crate::output::{OutputFormat, Sink};

#[derive(clap::Args)]
pub struct RankArgs {
    #[command(flatten)]
    order: OrderOptions,
    #[command(flatten)]
    questions: Questions,
    #[command(flatten)]
    names: LabelOptions,
}

impl RankArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let request = self.order.request(&self.names)?;
        let mut kept = None;
        self.questions.answer(request.parser.clone(), &self.names, sink, |row, sink| {
            let rank = Lookup::of_row(&mut kept, &request, row)?.rank_text(row.entries())?;
            sink.write_all(rank.as_bytes())?;
            sink.write_all(b"\n")?;
            Ok(None)
        })
    }
}

#[derive(clap::Args)]
#[command(mut_arg("perm", |rank| {
    let rank = rank.value_name("RANK").action(clap::ArgAction::Set).num_args(1);
    rank.help("A rank, from 0 [default: each line of standard input]")
}))]
pub struct UnrankArgs {
    #[command(flatten)]
    order: OrderOptions,
    /// The decimal mark. The other one then groups thousands
    #[arg(long, value_name = "MARK", value_parser = decimal(), help_heading = "Input")]
    decimal: Option<Decimal>,
    #[command(flatten)]
    questions: Questions,
    #[command(flatten)]
    style: OutputOptions,
}

impl UnrankArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let (request, mut printer) = self.style.request_and_printer(&self.order, sink)?;
        let (mut lookup, ranks) =
            (Lookup::new(&request.listing()?), Ranks { decimal: self.decimal });
        self.questions.answer(ranks, &self.style.names, sink, |rank, sink| {
            lookup.print_at(rank, &mut printer, sink).map(|()| None)
        })
    }
}

#[derive(clap::Args)]
pub struct NeighbourArgs {
    #[command(flatten)]
    order: OrderOptions,
    #[command(flatten)]
    questions: Questions,
    #[command(flatten)]
    style: OutputOptions,
}

impl NeighbourArgs {
    pub fn run(self, direction: Way, sink: &mut Sink) -> CommandResult {
        let (request, mut printer) = self.style.request_and_printer(&self.order, sink)?;
        let mut kept = None;
        self.questions.answer(request.parser.clone(), &self.style.names, sink, |row, sink| {
            let lookup = Lookup::of_row(&mut kept, &request, row)?;
            printer.set_zero_based(self.style.names.zero_based || row.is_zero_based());
            if lookup.print_beside(row.entries(), direction, &mut printer, sink)? {
                return Ok(None);
            }
            let end = if direction == Way::Backwards { "first" } else { "last" };
            let reason = format!("that is the {end} row, and {} is not cyclic", request.name);
            let filler = if printer.format == OutputFormat::Bytes { "" } else { "\n" };
            Ok(Some(Negative { reason, filler }))
        })
    }
}
