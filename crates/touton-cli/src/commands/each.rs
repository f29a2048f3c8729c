//! Answering the question in the arguments, or else each one on standard input.

use std::io::Write;

use touton_notation::{ErrorKind, Reader, Subject};

use crate::input::Records;
use crate::options::{HeaderOption, LabelOptions};
use crate::outcome::{CommandResult, Failure, Verdict};
use crate::output::Sink;

/// A negative answer.
pub struct Negative {
    pub reason: String,
    /// What to print if nothing else was, so that answers stay in line with their questions.
    pub filler: &'static str,
}

/// A negative answer does not stop the questions after it from being answered. Bad input does.
pub fn answer_each<S: Subject>(
    words: &[String],
    subject: S,
    header: &HeaderOption,
    names: &LabelOptions,
    sink: &mut Sink,
    mut answer: impl FnMut(&S::Item, &mut Sink) -> CommandResult<Option<Negative>>,
) -> CommandResult {
    let text = words.join(" ");
    let records = match subject.parse_one(&text) {
        _ if words.is_empty() => {
            Records { reader: header.reader(subject), input: Some(names.open(None)?) }
        }
        Err(error) if error.kind() == ErrorKind::List => {
            let mut reader = Reader::new(subject);
            reader.feed(&text);
            Records { reader, input: None }
        }
        parsed => {
            let negative = answer(&parsed?, sink)?;
            sink.flush_if_open()?;
            return Ok(negative.map_or(Verdict::Yes, |it| Verdict::no(it.reason)));
        }
    };
    let mut worst = Verdict::Yes;
    match answer_all(records, sink, answer, &mut worst) {
        Ok(()) => Ok(worst),
        Err(Failure::ClosedPipe) if worst == Verdict::No => Ok(worst),
        Err(failure) => Err(failure),
    }
}

fn answer_all<S: Subject>(
    mut records: Records<S>,
    sink: &mut Sink,
    mut answer: impl FnMut(&S::Item, &mut Sink) -> CommandResult<Option<Negative>>,
    worst: &mut Verdict,
) -> CommandResult<()> {
    while records.advance(sink)? {
        let line = records.reader.line();
        let answered = answer(records.reader.record(), sink);
        let negative = answered.map_err(|it| it.within(format_args!("line {line}")))?;
        if let Some(Negative { reason, filler }) = negative {
            sink.write_all(filler.as_bytes())?;
            sink.flush_if_open()?;
            *worst = Verdict::no(format_args!("line {line}: {reason}"));
        }
    }
    Ok(())
}
