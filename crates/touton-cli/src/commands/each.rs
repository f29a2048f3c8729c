//! Answering the question in the arguments, or else each one on standard input.

use std::io::Write;

use touton_notation::{ErrorKind, Reader, Subject};

use crate::input::Records;
use crate::options::{HeaderOption, LabelOptions};
use crate::outcome::{CommandResult, Failure, Verdict};
use crate::output::Printer;

/// A question gets a negative answer, or else nothing more than what was printed.
pub type Answer = CommandResult<Option<Negative>>;

pub struct Negative {
    pub reason: String,
    /// What to print if nothing else was, so that answers stay in line with their questions.
    pub filler: &'static str,
}

/// The words of one question, and how to read many.
#[derive(clap::Args)]
pub struct Questions {
    /// A permutation in any notation [default: each line of standard input]
    #[arg(help_heading = None)]
    perm: Vec<String>,
    #[command(flatten)]
    header: HeaderOption,
}

impl Questions {
    /// A negative answer does not stop the questions after it from being answered. Bad input does.
    pub fn answer<S: Subject>(
        &self,
        subject: S,
        names: &LabelOptions,
        mut printer: Printer,
        mut answer: impl FnMut(&S::Item, &mut Printer) -> Answer,
    ) -> CommandResult {
        let text = self.perm.join(" ");
        let mut records = match subject.parse_one(&text) {
            _ if self.perm.is_empty() => {
                Records { reader: self.header.reader(subject), input: Some(names.open(None)?) }
            }
            Err(error) if error.kind() == ErrorKind::List => {
                let mut reader = Reader::new(subject);
                reader.feed(&text);
                Records { reader, input: None }
            }
            parsed => {
                let negative = answer(&parsed?, &mut printer)?;
                printer.sink.flush_if_open()?;
                return Ok(negative.map_or(Verdict::Yes, |it| Verdict::no(it.reason)));
            }
        };
        let mut worst = Verdict::Yes;
        let mut answer_all = || {
            while records.advance(printer.sink)? {
                let line = records.reader.line();
                let answered = answer(records.reader.record(), &mut printer);
                let negative = answered.map_err(|it| it.within(format_args!("line {line}")))?;
                if let Some(Negative { reason, filler }) = negative {
                    printer.sink.write_all(filler.as_bytes())?;
                    printer.sink.flush_if_open()?;
                    worst = Verdict::no(format_args!("line {line}: {reason}"));
                }
            }
            Ok(())
        };
        match answer_all() {
            Err(Failure::ClosedPipe) if worst == Verdict::No => Ok(worst),
            ended => ended.map(|()| worst),
        }
    }
}
