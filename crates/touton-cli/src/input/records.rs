//! Feeding the library's reader, for a caller who may be waiting for each answer.

use std::io::Write;
use std::time::Duration;

use touton_notation::{Reader, Status, Subject, WarningKind};

use super::Input;
use crate::advice::warn;
use crate::outcome::CommandResult;

/// How long to wait for a line that could show the one before it to be a header or a count. A
/// program that is writing a file sends it far sooner, and one that wants an answer first never will.
const NEXT_LINE_TIMEOUT: Duration = Duration::from_millis(250);

/// The rows or ranks of a file.
pub struct Records<S: Subject> {
    reader: Reader<S>,
    /// It is `None` if the reader has had all the text.
    source: Option<Input>,
    /// Whether whoever sends the text may be waiting for the answers.
    is_interactive: bool,
}

impl<S: Subject> Records<S> {
    pub fn new(reader: Reader<S>, source: Input, is_interactive: bool) -> Self {
        Self { reader, source: Some(source), is_interactive }
    }

    /// The records of an argument.
    pub fn of_text(mut reader: Reader<S>, text: &str) -> Self {
        reader.feed(text);
        Self { reader, source: None, is_interactive: false }
    }

    /// Goes on to the next record, and says whether there is one. The answers so far are flushed
    /// before any wait.
    #[inline]
    pub fn advance(&mut self, answers: &mut impl Write) -> CommandResult<bool> {
        loop {
            // A record's warnings are told after its answer, so that a record that is refused gets
            // one message and not two.
            while let Some(warning) = self.reader.next_warning() {
                warn(&warning);
            }
            let status = self.reader.advance().inspect_err(|_| {
                // A header that was taken for a row may be the reason for the error.
                let warnings = std::iter::from_fn(|| self.reader.next_warning());
                warnings
                    .filter(|it| it.kind() == WarningKind::MaybeHeader)
                    .for_each(|it| warn(&it));
            })?;
            match status {
                Status::Record => return Ok(true),
                Status::Ended => {
                    std::iter::from_fn(|| self.reader.next_warning()).for_each(|it| warn(&it));
                    return Ok(false);
                }
                status => {
                    answers.flush()?;
                    self.feed(status)?;
                }
            }
        }
    }

    #[inline]
    pub fn record(&self) -> &S::Item {
        self.reader.record()
    }

    #[inline]
    pub fn line(&self) -> u64 {
        self.reader.line()
    }

    fn feed(&mut self, status: Status) -> CommandResult<()> {
        let Some(source) = &mut self.source else {
            self.reader.end();
            return Ok(());
        };
        if status == Status::Undecided
            && self.is_interactive
            && !source.arrives_within(NEXT_LINE_TIMEOUT)
        {
            self.reader.settle();
            return Ok(());
        }
        match source.next_piece()? {
            Some(piece) => self.reader.feed(piece),
            None => self.reader.end(),
        }
        Ok(())
    }
}
