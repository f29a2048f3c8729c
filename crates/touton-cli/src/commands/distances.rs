use std::io::Write;

use touton::{Network, Rank};

use crate::options::{Colours, MemoryLimit};
use crate::outcome::{Answer, Outcome, tell};
use crate::output::{Progress, Sink};

#[derive(clap::Args)]
pub struct Distances {
    #[command(flatten)]
    colours: Colours,
    #[command(flatten)]
    memory: MemoryLimit,
}

impl Distances {
    pub fn run(self, sink: &mut Sink) -> Outcome {
        let size = self.colours.size()?;
        let network = Network::with_spin(size.n()?, size.k, size.spin)?;
        let counts = network.distances(self.memory.bytes)?;
        let components = network.components().count();
        if components > Rank::from(1_u8) {
            tell(format_args!("note: this counts one of {} components", components.brief()));
        }
        let progress = Progress::new(&counts.stacks().into(), "stacks");
        for (distance, count) in counts.with_progress(|stacks| progress.advance(stacks)).enumerate()
        {
            progress
                .suspend(|| writeln!(sink, "{distance} {count}").and_then(|()| sink.flush()))?;
        }
        Ok(Answer::Yes)
    }
}
