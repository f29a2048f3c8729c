use std::io::Write;

use crate::outcome::{CommandResult, Verdict};
use crate::output::Sink;

#[derive(clap::Args)]
pub struct CompletionsArgs {
    /// The shell that will read it
    shell: clap_complete::Shell,
}

impl CompletionsArgs {
    pub fn run(self, mut definition: clap::Command, sink: &mut Sink) -> CommandResult {
        // The generator panics if a write fails, which one to memory cannot.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut definition, "touton", &mut script);
        sink.write_all(&script)?;
        Ok(Verdict::Yes)
    }
}
