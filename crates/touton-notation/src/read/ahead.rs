//! Looking at the unread text.

use crate::parse::trim;
use crate::{Error, ErrorKind};

/// The most text that one row may take.
pub const LONGEST: usize = 4 << 20;

/// Why the layout cannot say what the unread text starts with.
pub enum Stop {
    Fault(Error),
    NeedsText,
    /// It could say, but the next line may change its mind.
    Undecided,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Fault(error)
    }
}

/// What the first `len` bytes of the unread text are.
pub enum Step<Item> {
    Skip { len: usize },
    Record { len: usize, item: Item },
}

/// The unread text. Each line ends in a line feed alone, and the last may be still to come.
#[derive(Clone, Copy)]
pub struct Ahead<'a> {
    pub text: &'a str,
    /// The number of the line that it starts in.
    pub line: u64,
    /// Whether this is all the text that there will be.
    pub is_ended: bool,
    /// Whether the caller will not wait to see a later line.
    pub is_settled: bool,
}

impl<'a> Ahead<'a> {
    /// The first line, without its line feed.
    pub fn first_line(&self) -> Result<&'a str, Stop> {
        match memchr::memchr(b'\n', self.text.as_bytes()) {
            Some(len @ ..=LONGEST) => Ok(&self.text[..len]),
            _ => Err(self.needs_text()),
        }
    }

    /// The answer for a row whose end has not been found.
    pub fn needs_text(&self) -> Stop {
        if self.text.len() > LONGEST {
            let message = "it is over 4 MiB long. Put each row on its own line";
            return Error::new(ErrorKind::TooLong, message).into();
        }
        Stop::NeedsText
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

    /// Call this when the later lines have run out. It fails if more of them are worth a wait.
    pub fn no_more_lines(&self) -> Result<(), Stop> {
        let is_final = self.is_ended || self.is_settled || self.text.len() > LONGEST;
        if is_final { Ok(()) } else { Err(Stop::Undecided) }
    }

    /// The next line after the first that holds anything.
    pub fn next_line(&self) -> Result<Option<&'a str>, Stop> {
        match self.later_lines().find(|(line, _)| !trim::is_empty(line)) {
            Some((line, _)) => Ok(Some(line)),
            None => self.no_more_lines().map(|()| None),
        }
    }
}
