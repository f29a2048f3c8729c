//! Answering the one question in the arguments, or else each line of standard input.

use std::io::Write;

use crate::input::{Records, Subject};
use crate::outcome::{Answer, Failure, Outcome};
use crate::output::Sink;

/// A negative answer.
pub struct Negative {
    pub reason: String,
    /// What to print if nothing else was, so that answers stay in line with their questions.
    pub filler: &'static str,
}

/// A negative answer does not stop the lines after it from being answered.
pub fn answer_each<S: Subject>(
    words: &[String],
    subject: S,
    sink: &mut Sink,
    mut answer: impl FnMut(S::Item, &mut Sink) -> Outcome<Option<Negative>>,
) -> Outcome {
    if !words.is_empty() {
        let item = subject.parse(&words.join(" ")).map_err(Failure::Error)?;
        let negative = answer(item, sink)?;
        sink.flush()?;
        return Ok(negative.map_or(Answer::Yes, |it| Answer::no(it.reason)));
    }
    let (mut records, mut worst) = (Records::open(None, subject)?, Answer::Yes);
    while let Some((line, item)) = records.next_record(sink)? {
        let negative = answer(item, sink).map_err(|it| it.within(format_args!("line {line}")))?;
        if let Some(Negative { reason, filler }) = negative {
            sink.write_all(filler.as_bytes())?;
            sink.flush()?;
            worst = Answer::no(format_args!("line {line}: {reason}"));
        }
    }
    Ok(worst)
}
