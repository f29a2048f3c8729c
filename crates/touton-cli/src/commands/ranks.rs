//! `rank`, `unrank`, `next` and `prev`.

use std::io::Write;

use touton::{Order, Rank};
use touton_notation::{Parsed, RankCounter, Ranks};

use super::each::{Negative, answer_each};
use super::lookup::Lookup;
use crate::options::{HeaderOption, Names, OrderOptions};
use crate::outcome::Outcome;
use crate::output::{Format, Printer, Sink, Style};

#[derive(clap::Args)]
pub struct RankOf {
    #[command(flatten)]
    order: OrderOptions,
    /// A permutation in any notation [default: each line of standard input]
    #[arg(help_heading = None)]
    perm: Vec<String>,
    #[command(flatten)]
    header: HeaderOption,
    #[command(flatten)]
    names: Names,
}

impl RankOf {
    pub fn run(self, sink: &mut Sink) -> Outcome {
        let request = self.order.request(&self.names)?;
        let parser = request.parser.clone().numbers_first(false);
        let (mut kept, mut text) = (None, RankCounter::new(&Rank::ZERO));
        answer_each(&self.perm, parser, &self.header, sink, |row, sink| {
            text.set(&Lookup::of_row(&mut kept, &request, row)?.rank(row.entries())?);
            sink.write_all(text.as_str().as_bytes())?;
            sink.write_all(b"\n")?;
            Ok(None)
        })
    }
}

#[derive(clap::Args)]
pub struct Unrank {
    #[command(flatten)]
    order: OrderOptions,
    /// A rank, from 0 [default: each line of standard input]
    #[arg(help_heading = None)]
    rank: Option<String>,
    #[command(flatten)]
    header: HeaderOption,
    #[command(flatten)]
    style: Style,
}

impl Unrank {
    pub fn run(self, sink: &mut Sink) -> Outcome {
        let (request, mut printer) = self.style.request_and_printer(&self.order, sink)?;
        let mut lookup = Lookup::new(request.listing()?);
        answer_each(self.rank.as_slice(), Ranks, &self.header, sink, |rank, sink| {
            lookup.print(rank, &mut printer, sink).map(|()| None)
        })
    }
}

#[derive(clap::Args)]
pub struct Neighbour {
    #[command(flatten)]
    order: OrderOptions,
    /// A permutation in any notation [default: each line of standard input]
    #[arg(help_heading = None)]
    perm: Vec<String>,
    #[command(flatten)]
    header: HeaderOption,
    #[command(flatten)]
    style: Style,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Before,
    After,
}

impl Neighbour {
    pub fn run(self, side: Side, sink: &mut Sink) -> Outcome {
        let (request, mut printer) = self.style.request_and_printer(&self.order, sink)?;
        let mut kept = None;
        answer_each(&self.perm, request.parser.clone(), &self.header, sink, |row, sink| {
            let lookup = Lookup::of_row(&mut kept, &request, row)?;
            printer.set_zero_based(self.style.names.zero_based || row.is_zero_based());
            if print_neighbour(lookup, row, side, &mut printer, sink)? {
                return Ok(None);
            }
            let end = if side == Side::Before { "first" } else { "last" };
            let reason = format!("that is the {end} row, and {} is not cyclic", request.name);
            let filler = if printer.format == Format::Bytes { "" } else { "\n" };
            Ok(Some(Negative { reason, filler }))
        })
    }
}

/// Says whether the row has a neighbour on that side.
#[inline]
fn print_neighbour(
    lookup: &mut Lookup,
    row: &Parsed,
    side: Side,
    printer: &mut Printer,
    sink: &mut Sink,
) -> Outcome<bool> {
    // An order can step without the rank, which is slow to work out when it is huge.
    let skips_rank = !printer.ranks && !printer.moves && lookup.small_count.is_none();
    if let Some(order) = lookup.listing.as_order().filter(|_| skips_rank) {
        let perm = row.to_perm()?;
        let neighbour =
            if side == Side::Before { order.prev(&perm)? } else { order.next(&perm)? };
        let Some(neighbour) = neighbour else { return Ok(false) };
        return printer.row(&neighbour, "", None, sink).map(|()| true);
    }
    let rank = lookup.rank(row.entries())?;
    let neighbour = match side {
        Side::Before => lookup.listing.rank_before(&rank),
        Side::After => lookup.rank_after(&rank),
    };
    let Some(neighbour) = neighbour else { return Ok(false) };
    lookup.print(&neighbour, printer, sink).map(|()| true)
}
