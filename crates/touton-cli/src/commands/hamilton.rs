use std::time::Duration;

use touton::limits::Limits;
use touton::listing::{Listing, Ranker};

use crate::options::{By, NotationOption, OutputOptions, RowOptions, check_named, named, seconds};
use crate::outcome::{CommandResult, Verdict};
use crate::output::{ProgressMeter, Sink};

#[derive(clap::Args)]
pub struct HamiltonArgs {
    #[command(flatten)]
    by: By,
    /// Find a cycle, in which a move also leads from the last row to the first
    #[arg(long)]
    cycle: bool,
    /// After this long, give up and print the longest path found
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    time_limit: Duration,
    /// The same seed gives the same path
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    rows: RowOptions,
    #[command(flatten)]
    style: OutputOptions,
}

impl HamiltonArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let request = self.rows.unordered(&NotationOption::default(), &self.style.names)?;
        let (listing, mut printer) = (request.listing()?, self.style.printer(&request, sink)?);
        let graph = self.by.graph(listing.clone(), request.size.spin, self.rows.memory.bytes)?;
        if printer.moves {
            check_named(graph.moves(), "--moves", "--by")?;
        }
        let limits = Limits::from(self.rows.memory.bytes).time_limit(self.time_limit);
        let found = ProgressMeter::watch(limits, |limits, _| {
            graph.hamilton(self.cycle, self.seed, limits)
        })?;

        let (mut ranker, mut row) = (Ranker::new(&listing), vec![0; listing.width()]);
        for (place, &rank) in found.ranks.iter().enumerate() {
            let ways =
                if printer.moves && place > 0 { graph.neighbours(&row)? } else { Vec::new() };
            ranker.unrank(&rank.into(), &mut row)?;
            let step =
                ways.iter().find(|(next, _)| **next == row).and_then(|&(_, step)| named(step?));
            let n = listing.value_count() / listing.k();
            printer.entries(&row, n, itoa::Buffer::new().format(place), step, sink)?;
        }
        sink.flush_if_open()?;
        let (rows, goal) = (found.ranks.len(), if self.cycle { "cycle" } else { "path" });
        Ok(match found.obstruction {
            Some(proof) => Verdict::no(format_args!("there is no Hamilton {goal}: {proof}")),
            None if !found.gave_up => Verdict::Yes,
            None => Verdict::no(format_args!(
                "gave up at --time-limit, with a path through {rows} of the {} rows and no Hamilton \
                 {goal}. This proves nothing",
                graph.vertices()
            )),
        })
    }
}
