//! `rank`, `unrank`, `next` and `prev`.

use std::io::Write;

use touton::Rank;
use touton::catalog::AnyListing;
use touton::listing::{Listing, Ranker, Way};
use touton_notation::{Decimal, Parsed, RankCounter, Ranks};

use super::each::{Negative, Questions};
use crate::options::{LabelOptions, ListingRequest, OrderOptions, OutputOptions, decimal};
use crate::outcome::CommandResult;
use crate::output::{OutputFormat, Printer, Sink};

/// What is kept from one row of a listing to the next.
pub struct Lookup {
    pub ranker: Ranker,
    /// The row to print, which is one of n values.
    pub row: Vec<usize>,
    n: usize,
    rank_text: RankCounter,
}

impl Lookup {
    pub fn new(listing: &AnyListing) -> Self {
        let (row, rank_text) = (vec![0; listing.width()], RankCounter::new(&Rank::ZERO));
        Self { ranker: Ranker::new(listing), row, n: listing.n(), rank_text }
    }

    /// The lookup for a row. It is the one that is kept, unless the row has another length.
    #[inline]
    fn of_row<'a>(
        kept: &'a mut Option<Self>,
        request: &ListingRequest,
        row: &Parsed,
    ) -> CommandResult<&'a mut Self> {
        kept.take_if(|lookup| lookup.row.len() != row.entries().len());
        match kept {
            Some(lookup) => Ok(lookup),
            None => Ok(kept.insert(Self::new(&request.listing_of(Some(row))?))),
        }
    }

    /// Prints the row, whose rank may be known. To show its move, the ranker must stand on it.
    #[inline]
    pub fn print(&mut self, rank: Option<&Rank>, printer: &mut Printer) -> CommandResult<()> {
        match rank {
            _ if !printer.ranks => {}
            Some(rank) => self.rank_text.set(rank),
            None => self.rank_text.set(&self.ranker.rank(&self.row)?),
        }
        let step = if printer.moves { self.ranker.move_into() } else { None };
        printer.entries(&self.row, self.n, self.rank_text.as_str(), step)
    }
}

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
        let (mut kept, printer) = (None, Printer::new(OutputFormat::Text, &request.spelling, sink));
        self.questions.answer(request.parser.clone(), &self.names, printer, |row, printer| {
            let Lookup { ranker, rank_text, .. } = Lookup::of_row(&mut kept, &request, row)?;
            rank_text.set(&ranker.rank(row.entries())?);
            printer.sink.write_all(rank_text.as_str().as_bytes())?;
            printer.sink.write_all(b"\n")?;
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
        let (request, printer) = self.style.request_and_printer(&self.order, sink)?;
        let (mut lookup, ranks) =
            (Lookup::new(&request.listing()?), Ranks { decimal: self.decimal });
        self.questions.answer(ranks, &self.style.names, printer, |rank, printer| {
            lookup.ranker.unrank(rank, &mut lookup.row)?;
            lookup.print(Some(rank), printer).map(|()| None)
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
        let (request, printer) = self.style.request_and_printer(&self.order, sink)?;
        let mut kept = None;
        self.questions.answer(request.parser.clone(), &self.style.names, printer, |row, printer| {
            let lookup = Lookup::of_row(&mut kept, &request, row)?;
            printer.writer.set_zero_based(self.style.names.zero_based || row.is_zero_based());
            row.entries().clone_into(&mut lookup.row);
            let (has_neighbour, end) = match direction {
                Way::Forwards => (lookup.ranker.next(&mut lookup.row)?, "last"),
                Way::Backwards => (lookup.ranker.prev(&mut lookup.row)?, "first"),
            };
            if has_neighbour {
                return lookup.print(None, printer).map(|()| None);
            }
            let reason = format!("that is the {end} row, and {} is not cyclic", request.name);
            let filler = if printer.format == OutputFormat::Bytes { "" } else { "\n" };
            Ok(Some(Negative { reason, filler }))
        })
    }
}
