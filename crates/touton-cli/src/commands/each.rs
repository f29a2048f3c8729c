//! Answering the one question in the arguments, or else each line of standard input.

use std::io::Write;

use crate::input::{Records, Subject};
use crate::outcome::{Answer, Failure, Outcome};
use crate::output::Sink;

/// The reason for a negative answer, if it is one.
pub type Negative = Option<String>;

/// A negative answer does not stop the lines after it from being answered.
pub fn answer_each<S: Subject>(
    words: &[String],
    subject: S,
    sink: &mut Sink,
    mut answer: impl FnMut(S::Item, &mut Sink) -> Outcome<Negative>,
) -> Outcome {
    if !words.is_empty() {
        let item = subject.parse(&words.join(" ")).map_err(Failure::Error)?;
        let negative = answer(item, sink)?;
        sink.flush()?;
        return Ok(negative.map_or(Answer::Yes, Answer::no));
    }
    let (mut records, mut worst) = (Records::open(None, subject)?, Answer::Yes);
    while let Some((line, item)) = records.next_record(sink)? {
        let negative = answer(item, sink).map_err(|it| it.within(format_args!("line {line}")))?;
        if let Some(reason) = negative {
            sink.flush()?;
            worst = Answer::no(format_args!("line {line}: {reason}"));
        }
    }
    Ok(worst)
}
