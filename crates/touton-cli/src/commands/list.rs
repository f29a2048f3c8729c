//! `list` and `count`.

use std::io::Write;
use touton::listing::Way;

use touton::Rank;

use crate::options::{LabelOptions, ListingRequest, OrderOptions, OutputOptions, SelectionOptions};
use crate::outcome::{CommandResult, Verdict};
use crate::output::{Sink, print_span};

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
            false => (self.selection.of(&listing)?, Way::Forwards),
            true => (self.selection.reversed_of(&listing)?, Way::Backwards),
        };
        print_span(&span, direction, &mut printer, sink)?;
        Ok(Verdict::Yes)
    }
}

#[derive(clap::Args)]
#[command(mut_arg("n", |n| n.help("The number of elements, or a range such as 1..12")))]
pub struct CountArgs {
    #[command(flatten)]
    order: OrderOptions,
    #[command(flatten)]
    selection: SelectionOptions,
    #[command(flatten)]
    names: LabelOptions,
}

impl CountArgs {
    pub fn run(mut self, sink: &mut Sink) -> CommandResult {
        let sizes = self.order.rows.size.n.clone();
        if let Some(sizes) = sizes.filter(|sizes| sizes.start() < sizes.end()) {
            // A fault of the options shows at the last size, and should not wait for the others.
            self.order.rows.size.n = Some(*sizes.end()..=*sizes.end());
            let last = self.order.request(&self.names)?;
            last.check_constraints()?;
            for n in sizes {
                self.order.rows.size.n = Some(n..=n);
                let request = self.order.request(&self.names)?;
                // Rows that are too short for a position or a value cannot meet its constraint.
                let count = request
                    .check_constraints()
                    .map_or(Ok(Rank::ZERO), |()| self.count(&request))?;
                writeln!(sink, "{count}")?;
                sink.flush()?;
            }
        } else {
            writeln!(sink, "{}", self.count(&self.order.request(&self.names)?)?)?;
        }
        Ok(Verdict::Yes)
    }

    fn count(&self, request: &ListingRequest) -> CommandResult<Rank> {
        if self.selection.is_whole() {
            return request.count();
        }
        Ok(self.selection.of(&request.listing()?)?.len())
    }
}
