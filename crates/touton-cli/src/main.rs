//! The `touton` command.

mod advice;
mod arguments;
mod commands;
mod input;
mod options;
mod outcome;
mod output;

use std::process::ExitCode;

use arguments::Arguments;
use clap::CommandFactory;
use outcome::{Answer, Failure, Outcome, tell};
use output::Sink;

fn main() -> ExitCode {
    match run() {
        Ok(Answer::Yes) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Answer::No) => ExitCode::from(1),
        Err(Failure::Error(message)) => {
            tell(format_args!("error: {message}"));
            ExitCode::from(2)
        }
    }
}

fn run() -> Outcome {
    let Some(arguments) = arguments::parse()? else { return Ok(Answer::Yes) };
    let mut sink = Sink::open(arguments.output.as_deref())?;
    let answer = arguments.command.run(&mut sink, Arguments::command)?;
    // A negative answer with nothing to show must not empty the file.
    if answer == Answer::Yes || sink.is_written() {
        sink.finish()?;
    }
    Ok(answer)
}
