use std::io::Write;

use touton::{Network, Rank};

use crate::options::{By, MemoryLimit, SizeOptions};
use crate::outcome::{CommandResult, Verdict, tell};
use crate::output::{ProgressMeter, Sink};

#[derive(clap::Args)]
pub struct DistancesArgs {
    #[command(flatten)]
    colours: SizeOptions,
    #[command(flatten)]
    by: By,
    #[command(flatten)]
    memory: MemoryLimit,
}

impl DistancesArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let size = self.colours.size()?;
        let counts = if self.by.is_given() {
            let graph = self.by.graph(size.n()?, &size, self.memory.bytes)?;
            graph.distances(By::spare_bytes(&graph, self.memory.bytes))?
        } else {
            let network = Network::with_spin(size.n()?, size.k, size.spin)?;
            let counts = network.distances(self.memory.bytes)?;
            let components = network.components().count();
            if components > Rank::from(1_u8) {
                tell(format_args!("note: this counts one of {} components", components.brief()));
            }
            counts
        };
        let (rows, mut reached) = (counts.stacks(), 0);
        let progress = ProgressMeter::new(&rows.into(), "stacks");
        for (distance, count) in counts.with_progress(|stacks| progress.advance(stacks)).enumerate()
        {
            progress
                .suspend(|| writeln!(sink, "{distance} {count}").and_then(|()| sink.flush()))?;
            reached += count;
        }
        drop(progress);
        if reached < rows {
            tell(format_args!("note: these moves reach {reached} of the {rows} rows"));
        }
        Ok(Verdict::Yes)
    }
}
