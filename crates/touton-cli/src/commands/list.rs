//! `list` and `count`.

use std::io::Write;

use crate::options::{Names, OrderOptions, Selection};
use crate::outcome::{Answer, Outcome};
use crate::output::{Direction, Sink, Style, print_span};

#[derive(clap::Args)]
pub struct List {
    #[command(flatten)]
    order: OrderOptions,
    #[command(flatten)]
    selection: Selection,
    /// Print those rows from the last to the first, with the ranks and moves that they have forwards
    #[arg(long, help_heading = "Which rows")]
    reverse: bool,
    #[command(flatten)]
    style: Style,
}

impl List {
    pub fn run(self, sink: &mut Sink) -> Outcome {
        let (request, mut printer) = self.style.request_and_printer(&self.order, sink)?;
        let listing = request.listing()?;
        let (span, direction) = match self.reverse {
            false => (self.selection.of(&listing)?, Direction::Forwards),
            true => (self.selection.reversed_of(&listing)?, Direction::Backwards),
        };
        print_span(&span, direction, &mut printer, sink)?;
        Ok(Answer::Yes)
    }
}

#[derive(clap::Args)]
pub struct Count {
    #[command(flatten)]
    order: OrderOptions,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    names: Names,
}

impl Count {
    pub fn run(self, sink: &mut Sink) -> Outcome {
        let listing = self.order.request(&self.names)?.listing()?;
        writeln!(sink, "{}", self.selection.of(&listing)?.len())?;
        Ok(Answer::Yes)
    }
}
