//! `rank`, `unrank`, `next` and `prev`.

use std::io::Write;

use super::each::{Negative, answer_each};
use super::list::print_each;
use crate::input::{Perms, Ranks};
use crate::options::{OrderOptions, Selection};
use crate::outcome::Outcome;
use crate::output::{Format, Progress, Sink, Style};

#[derive(clap::Args)]
pub struct RankOf {
    #[command(flatten)]
    order: OrderOptions,
    /// A permutation in any notation [default: each line of standard input]
    perm: Vec<String>,
}

impl RankOf {
    pub fn run(self, sink: &mut Sink) -> Outcome {
        let request = self.order.request()?;
        answer_each(&self.perm, Perms { k: request.size.k }, sink, |parsed, sink| {
            writeln!(sink, "{}", request.order_of(&parsed.perm)?.rank_of(&parsed.perm)?)?;
            Ok(None)
        })
    }
}

#[derive(clap::Args)]
pub struct Unrank {
    #[command(flatten)]
    order: OrderOptions,
    /// A rank, from 0 [default: each line of standard input]
    rank: Option<String>,
    #[command(flatten)]
    style: Style,
}

impl Unrank {
    pub fn run(self, sink: &mut Sink) -> Outcome {
        let mut request = self.order.request()?;
        let mut printer = self.style.printer(&mut request.size, sink)?;
        let order = request.order()?;
        answer_each(self.rank.as_slice(), Ranks, sink, |rank, sink| {
            let row = order.select(&Selection::one_row(rank))?;
            print_each(&*row, &mut printer, Progress::NONE, sink).map(|()| None)
        })
    }
}

#[derive(clap::Args)]
pub struct Neighbour {
    #[command(flatten)]
    order: OrderOptions,
    /// A permutation in any notation [default: each line of standard input]
    perm: Vec<String>,
    #[command(flatten)]
    style: Style,
}

#[derive(Clone, Copy)]
pub enum Side {
    Before,
    After,
}

impl Neighbour {
    pub fn run(self, side: Side, sink: &mut Sink) -> Outcome {
        let mut request = self.order.request()?;
        let mut printer = self.style.printer(&mut request.size, sink)?;
        let always_zero_based = printer.spelling.zero_based;
        answer_each(&self.perm, Perms { k: request.size.k }, sink, |parsed, sink| {
            let order = request.order_of(&parsed.perm)?;
            let (neighbour, end) = match side {
                Side::Before => (order.before(&parsed.perm)?, "first"),
                Side::After => (order.after(&parsed.perm)?, "last"),
            };
            let Some(neighbour) = neighbour else {
                let reason = format!("that is the {end} row, and {} is not cyclic", request.name);
                let filler = if printer.format == Format::Bytes { "" } else { "\n" };
                return Ok(Some(Negative { reason, filler }));
            };
            printer.spelling.set_zero_based(always_zero_based || parsed.zero_based);
            if printer.ranks || printer.moves {
                let row = order.select(&Selection::one_row(order.rank_of(&neighbour)?))?;
                print_each(&*row, &mut printer, Progress::NONE, sink)?;
            } else {
                printer.row(&neighbour, "", None, sink)?;
            }
            Ok(None)
        })
    }
}
