//! Looking ahead in the text that has arrived but is not yet consumed.

use crate::parse::trim;
use crate::{Error, ErrorKind};

/// The most text that one row may take.
pub const LONGEST: usize = 4 << 20;

/// Why the scanner cannot say what the unread text starts with.
pub enum Blocked {
    Error(Error),
    NeedsText,
    /// The line could be read, but the next line may show that it is a header.
    Undecided,
}

impl From<Error> for Blocked {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// The unread text. Each line ends in a line feed alone, and the last may be still to come.
#[derive(Clone, Copy)]
pub struct Unread<'a> {
    pub text: &'a str,
    /// The number of the line that it starts in.
    pub line: u64,
    /// Whether this is all the text that there will be.
    pub is_ended: bool,
    /// Whether the caller will not wait to see a later line.
    pub is_settled: bool,
}

impl<'a> Unread<'a> {
    /// The first line, without its line feed.
    pub fn first_line(&self) -> Result<&'a str, Blocked> {
        match memchr::memchr(b'\n', self.text.as_bytes()) {
            Some(len @ ..=LONGEST) => Ok(&self.text[..len]),
            _ => Err(self.needs_text()),
        }
    }

    /// The answer for a row whose end has not been found.
    pub fn needs_text(&self) -> Blocked {
        if self.text.len() > LONGEST {
            let message = "it is over 4 MiB long. Put each row on its own line";
            return Error::new(ErrorKind::TooLong, message).into();
        }
        Blocked::NeedsText
    }

    /// The lines after the first that have arrived whole, each with the length of the text up to
    /// its end.
    pub fn later_lines(&self) -> impl Iterator<Item = (&'a str, usize)> + use<'a> {
        let mut end = 0;
        let lines = self.text.split_inclusive('\n').filter_map(move |line| {
            end += line.len();
            Some((line.strip_suffix('\n')?, end))
        });
        lines.skip(1).take_while(|&(_, end)| end <= LONGEST)
    }

    /// Call this when the later lines have run out. It fails if more may come and the caller will
    /// wait for them.
    pub fn no_more_lines(&self) -> Result<(), Blocked> {
        let is_final = self.is_ended || self.is_settled || self.text.len() > LONGEST;
        if is_final { Ok(()) } else { Err(Blocked::Undecided) }
    }

    /// The next line after the first that holds anything.
    pub fn next_line(&self) -> Result<Option<&'a str>, Blocked> {
        match self.later_lines().find(|(line, _)| !trim::is_empty(line)) {
            Some((line, _)) => Ok(Some(line)),
            None => self.no_more_lines().map(|()| None),
        }
    }
}
