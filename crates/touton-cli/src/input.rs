//! Files and pipes, as text for the library's readers.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

use encoding_rs::{Decoder, Encoding};
use touton_notation::{Reader, Status, Subject};

use crate::advice::warn;
use crate::outcome::{CommandResult, failure, refuse};

/// The most text in a file that is read whole. A table of 256 by 256 numbers takes far less.
const LARGEST_FILE_IN_MIB: usize = 8;

/// A file, or standard input.
pub struct Input {
    /// What messages call it.
    pub name: String,
    bytes: BufReader<Box<dyn Read>>,
    decoder: Decoder,
}

impl Input {
    /// A file, or standard input if there is none or it is `-`. A byte order mark overrides `encoding`.
    pub fn open(path: Option<&Path>, encoding: &'static Encoding) -> CommandResult<Self> {
        let path = path.filter(|path| path.as_os_str() != "-");
        let name = path.map_or_else(|| "standard input".into(), |path| format!("{path:?}"));
        let file = path.map(File::open).transpose();
        let file = file.map_err(|error| failure!("cannot read {name}: {error}"))?;
        let source = file.map_or(Box::new(io::stdin()) as Box<dyn Read>, |file| Box::new(file));
        // `encoding_rs_io` would wait for three bytes, and so leave a question such as `5⏎` unanswered.
        let (bytes, decoder) = (BufReader::with_capacity(64 << 10, source), encoding.new_decoder());
        Ok(Self { name, bytes, decoder })
    }

    /// All the text.
    pub fn read_all(&mut self) -> CommandResult<String> {
        let mut text = String::new();
        while self.read_more(&mut text)? {
            if text.len() > LARGEST_FILE_IN_MIB << 20 {
                let name = &self.name;
                refuse!("{name} is over {LARGEST_FILE_IN_MIB} MiB long, the most for such a file");
            }
        }
        Ok(text)
    }

    /// Appends the text that has arrived, and says whether more may come.
    fn read_more(&mut self, text: &mut String) -> CommandResult<bool> {
        let bytes = self.bytes.fill_buf();
        let bytes = bytes.map_err(|error| failure!("cannot read {}: {error}", self.name))?;
        let is_last = bytes.is_empty();
        text.reserve(self.decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default());
        let (_, len, _) = self.decoder.decode_to_string(bytes, text, is_last);
        self.bytes.consume(len);
        Ok(!is_last)
    }
}

/// The rows or ranks of a file, or of text that the reader was given whole.
pub struct Records<S: Subject> {
    pub reader: Reader<S>,
    pub input: Option<Input>,
}

impl<S: Subject> Records<S> {
    /// Goes on to the next record, and says whether there is one. The answers so far are flushed
    /// before any wait, because whoever sends the text may be waiting for them.
    #[inline]
    pub fn advance(&mut self, answers: &mut impl Write) -> CommandResult<bool> {
        // Warnings are told after the record's answer, so that one that is refused gets one message.
        while let Some(warning) = self.reader.next_warning() {
            warn(&warning);
        }
        loop {
            match self.reader.advance()? {
                Status::NeedsText => answers.flush()?,
                status => return Ok(status == Status::Record),
            }
            let mut text = String::new();
            let has_more = self.input.as_mut().map_or(Ok(false), |it| it.read_more(&mut text))?;
            self.reader.feed(&text);
            if !has_more {
                self.reader.end();
            }
        }
    }
}
