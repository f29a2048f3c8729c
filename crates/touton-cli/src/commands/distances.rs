use std::io::Write;

use touton::{Listing, Network, Rank};

use crate::options::{By, LabelOptions, NotationOption, RowOptions};
use crate::outcome::{CommandResult, Verdict, tell};
use crate::output::{ProgressMeter, Sink};

#[derive(clap::Args)]
pub struct DistancesArgs {
    #[command(flatten)]
    by: By,
    /// Count from this row, whose length sets N [default: the sorted row, or else the first]
    #[arg(long, value_name = "PERM")]
    start: Option<String>,
    #[command(flatten)]
    notation: NotationOption,
    #[command(flatten)]
    rows: RowOptions,
    #[command(flatten)]
    names: LabelOptions,
}

impl DistancesArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let request = self.rows.unordered(&self.notation, &self.names)?;
        let (listing, start) = request.listing_and_start(self.start.as_deref())?;
        let (spin, rows, mut counts) = (request.size.spin, listing.count(), Vec::new());
        let is_network = !self.by.is_given() && listing.as_order().is_some();
        let network = Network::with_spin(listing.width(), listing.k(), spin)?;
        ProgressMeter::watch(self.rows.memory.bytes.into(), |limits, progress| {
            let print = |count: u64| -> CommandResult<()> {
                let line =
                    || writeln!(sink, "{} {count}", counts.len()).and_then(|()| sink.flush());
                progress.suspend(line)?;
                counts.push(count);
                Ok(())
            };
            if is_network {
                return network.for_each_distance(limits, print);
            }
            let graph = self.by.graph(listing, spin, self.rows.memory.bytes)?;
            graph.for_each_distance(start.as_deref(), limits, print)
        })?;
        let reached = Rank::from(counts.iter().sum::<u64>());
        if reached < rows && is_network {
            let components = network.components().count();
            tell(format_args!("note: this counts one of {} components", components.brief()));
        } else if reached < rows {
            tell(format_args!("note: these moves reach {reached} of the {rows} rows"));
        }
        Ok(Verdict::Yes)
    }
}
