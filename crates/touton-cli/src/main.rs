//! The `touton` command.

mod advice;
mod arguments;
mod commands;
mod input;
mod options;
mod outcome;
mod output;

use std::process::ExitCode;

use arguments::Cli;
use clap::CommandFactory;
use outcome::{CommandResult, Failure, Verdict, tell};
use output::Sink;

fn main() -> ExitCode {
    match run() {
        Ok(Verdict::Yes) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Verdict::No) => ExitCode::from(1),
        Err(Failure::Error(message)) => {
            tell(format_args!("error: {message}"));
            ExitCode::from(2)
        }
    }
}

fn run() -> CommandResult {
    let Some(arguments) = arguments::parse()? else { return Ok(Verdict::Yes) };
    let mut sink = Sink::open(arguments.output.as_deref())?;
    let answer = arguments.command.run(&mut sink, Cli::command)?;
    // A negative answer with nothing to show must not empty the file.
    if answer == Verdict::Yes || sink.is_written {
        sink.finish()?;
    }
    Ok(answer)
}
