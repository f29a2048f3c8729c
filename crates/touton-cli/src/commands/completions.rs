use std::io::Write;

use crate::outcome::{Answer, Outcome};
use crate::output::Sink;

#[derive(clap::Args)]
pub struct Completions {
    /// The shell that will read it
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self, mut definition: clap::Command, sink: &mut Sink) -> Outcome {
        // The generator panics if a write fails, which one to memory cannot.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut definition, "touton", &mut script);
        sink.write_all(&script)?;
        Ok(Answer::Yes)
    }
}
