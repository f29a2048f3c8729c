//! Lines in any encoding and with any line ends, in bounded memory.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::outcome::{Failure, Outcome, failure, refuse};

const LONGEST: usize = 4 << 20;

pub struct Lines {
    reader: BufReader<Box<dyn Read>>,
    source: String,
    number: u64,
    /// Whether the last line ended in a carriage return, whose line feed may be still to come.
    after_return: bool,
    guessed_encoding: bool,
    bytes: Vec<u8>,
    text: String,
}

impl Lines {
    /// The lines of a file, or of standard input if there is none or it is `-`.
    pub fn open(path: Option<&Path>) -> Outcome<Self> {
        let path = path.filter(|path| path.as_os_str() != "-");
        let source = path.map_or_else(|| "standard input".into(), |path| format!("{path:?}"));
        let decoded = match path {
            Some(path) => File::open(path).and_then(decode),
            None => decode(io::stdin()),
        };
        let decoded = decoded.map_err(|error| unreadable(&source, &error))?;
        Ok(Self {
            reader: BufReader::with_capacity(64 << 10, decoded),
            source,
            number: 0,
            after_return: false,
            guessed_encoding: false,
            bytes: Vec::new(),
            text: String::new(),
        })
    }

    /// The next line and its number, from 1.
    pub fn next_line(&mut self) -> Outcome<Option<(u64, &str)>> {
        self.number += 1;
        if !self.read_bytes()? {
            return Ok(None);
        }
        let text = std::str::from_utf8(&self.bytes).unwrap_or_else(|_| {
            self.guessed_encoding = true;
            self.text = WINDOWS_1252.decode_without_bom_handling(&self.bytes).0.into();
            &self.text
        });
        // Joining files leaves byte-order marks in the middle.
        Ok(Some((self.number, text.trim_start_matches('\u{FEFF}'))))
    }

    /// Whether some line was not Unicode.
    pub fn guessed_encoding(&self) -> bool {
        self.guessed_encoding
    }

    /// Whether the next line has yet to arrive whole, so that reading it may take a while.
    pub fn may_wait(&self) -> bool {
        let arrived = self.reader.buffer();
        let arrived = arrived.strip_prefix(b"\n").filter(|_| self.after_return).unwrap_or(arrived);
        memchr::memchr2(b'\n', b'\r', arrived).is_none()
    }

    /// Says whether there was another line.
    fn read_bytes(&mut self) -> Outcome<bool> {
        self.bytes.clear();
        loop {
            let buffer =
                self.reader.fill_buf().map_err(|error| unreadable(&self.source, &error))?;
            let Some(&first) = buffer.first() else { return Ok(!self.bytes.is_empty()) };
            if std::mem::take(&mut self.after_return) && first == b'\n' {
                self.reader.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', buffer);
            let piece = &buffer[..end.unwrap_or(buffer.len())];
            if self.bytes.len() + piece.len() > LONGEST {
                refuse!(
                    "line {}: it is over 4 MiB long. Put each row on its own line",
                    self.number
                );
            }
            self.bytes.extend_from_slice(piece);
            self.after_return = end.is_some_and(|end| buffer[end] == b'\r');
            let read = piece.len() + usize::from(end.is_some());
            self.reader.consume(read);
            if end.is_some() {
                return Ok(true);
            }
        }
    }
}

fn unreadable(source: &str, error: &io::Error) -> Failure {
    failure!("cannot read {source}: {error}")
}

/// Turns UTF-16 into UTF-8. With no byte-order mark, it is known by a zero in its first character.
fn decode(mut reader: impl Read + 'static) -> io::Result<Box<dyn Read>> {
    let mut start = Vec::new();
    reader.by_ref().take(2).read_to_end(&mut start)?;
    let encoding = match start[..] {
        [0xFF, 0xFE] | [1..=255, 0] => Some(UTF_16LE),
        [0xFE, 0xFF] | [0, 1..=255] => Some(UTF_16BE),
        _ => None,
    };
    let whole = io::Cursor::new(start).chain(reader);
    Ok(match encoding {
        Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(whole)),
        None => Box::new(whole),
    })
}
