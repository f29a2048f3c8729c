//! `list` and `count`.

use std::io::Write;

use crate::options::{LabelOptions, OrderOptions, SelectionOptions};
use crate::outcome::{CommandResult, Verdict};
use crate::output::{OutputOptions, Sink, WalkDirection, print_span};

#[derive(clap::Args)]
pub struct ListArgs {
    #[command(flatten)]
    order: OrderOptions,
    #[command(flatten)]
    selection: SelectionOptions,
    /// Print those rows from last to first. Ranks and moves are those of the forward order
    #[arg(long, help_heading = "Which rows")]
    reverse: bool,
    #[command(flatten)]
    style: OutputOptions,
}

impl ListArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let (request, mut printer) = self.style.request_and_printer(&self.order, sink)?;
        let listing = request.listing()?;
        let (span, direction) = match self.reverse {
            false => (self.selection.of(&listing)?, WalkDirection::Forwards),
            true => (self.selection.reversed_of(&listing)?, WalkDirection::Backwards),
        };
        print_span(&span, direction, &mut printer, sink)?;
        Ok(Verdict::Yes)
    }
}

#[derive(clap::Args)]
pub struct CountArgs {
    #[command(flatten)]
    order: OrderOptions,
    #[command(flatten)]
    selection: SelectionOptions,
    #[command(flatten)]
    names: LabelOptions,
}

impl CountArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let listing = self.order.request(&self.names)?.listing()?;
        writeln!(sink, "{}", self.selection.of(&listing)?.len())?;
        Ok(Verdict::Yes)
    }
}
