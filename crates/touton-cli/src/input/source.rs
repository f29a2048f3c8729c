//! Text in any encoding, a piece at a time.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::outcome::{CommandResult, Failure, failure, refuse, tell};

const PIECE: usize = 64 << 10;

type Stream = Box<dyn Read + Send>;

/// A file, or standard input.
pub struct Input {
    name: String,
    state: ReadState,
    /// Whether reading may wait for another program or a person.
    may_wait: bool,
    /// What has been read and not yet decoded.
    bytes: Vec<u8>,
    guessed_encoding: bool,
    text: String,
}

enum ReadState {
    Idle(Stream),
    /// A thread is waiting for the next piece, and will send the stream back with it.
    Reading(Receiver<(Stream, io::Result<Vec<u8>>)>),
    /// The thread has sent this piece.
    Arrived(Stream, io::Result<Vec<u8>>),
    Ended,
}

impl Input {
    /// A file, or standard input if there is none or it is `-`.
    pub fn open(path: Option<&Path>) -> CommandResult<Self> {
        let path = path.filter(|path| path.as_os_str() != "-");
        let name = path.map_or_else(|| "standard input".into(), |path| format!("{path:?}"));
        let stream = match path {
            Some(path) => File::open(path).and_then(as_utf8),
            None => as_utf8(io::stdin()),
        };
        let state = ReadState::Idle(stream.map_err(|error| unreadable(&name, &error))?);
        let may_wait = !path.unwrap_or(Path::new("/dev/stdin")).is_file();
        Ok(Self {
            name,
            state,
            may_wait,
            bytes: Vec::new(),
            guessed_encoding: false,
            text: String::new(),
        })
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// All the text, which may take at most this many MiB.
    pub fn read_all(&mut self, most_mib: usize) -> CommandResult<String> {
        let mut text = String::new();
        while let Some(piece) = self.next_piece()? {
            text.push_str(piece);
            if text.len() > most_mib << 20 {
                refuse!(
                    "{} is over {most_mib} MiB long, which is the most for such a file",
                    self.name
                );
            }
        }
        Ok(text)
    }

    /// Warns if some line was not Unicode, because its labels may then be garbled.
    pub fn warn_of_encoding(&self) {
        if self.guessed_encoding {
            tell(format_args!(
                "warning: {} is not Unicode, so it is read as Windows-1252",
                self.name
            ));
        }
    }

    /// Whether more text, or its end, comes within this time.
    pub fn arrives_within(&mut self, timeout: Duration) -> bool {
        if !self.may_wait {
            return true;
        }
        let receiver = match std::mem::replace(&mut self.state, ReadState::Ended) {
            ReadState::Idle(mut stream) => {
                let (sender, receiver) = mpsc::channel();
                thread::spawn(move || {
                    let piece = read_piece(&mut stream);
                    // If nobody is listening, the run is over.
                    let _ = sender.send((stream, piece));
                });
                receiver
            }
            ReadState::Reading(receiver) => receiver,
            settled => {
                self.state = settled;
                return true;
            }
        };
        self.state = match receiver.recv_timeout(timeout) {
            Ok((stream, piece)) => ReadState::Arrived(stream, piece),
            Err(RecvTimeoutError::Timeout | RecvTimeoutError::Disconnected) => {
                ReadState::Reading(receiver)
            }
        };
        matches!(self.state, ReadState::Arrived(..))
    }

    /// The next piece of text, which may be empty, or `None` at the end.
    pub fn next_piece(&mut self) -> CommandResult<Option<&str>> {
        let (stream, piece) = match std::mem::replace(&mut self.state, ReadState::Ended) {
            ReadState::Idle(mut stream) => {
                let piece = read_piece(&mut stream);
                (stream, piece)
            }
            ReadState::Reading(receiver) => {
                receiver.recv().map_err(|error| unreadable(&self.name, &io::Error::other(error)))?
            }
            ReadState::Arrived(stream, piece) => (stream, piece),
            ReadState::Ended => return Ok(None),
        };
        let piece = piece.map_err(|error| unreadable(&self.name, &error))?;
        let is_last = piece.is_empty();
        if !is_last {
            self.state = ReadState::Idle(stream);
        }
        self.bytes.extend(piece);
        self.decode(is_last);
        Ok(Some(&self.text))
    }

    /// Moves the bytes to the text. A line that is not UTF-8 is taken for Windows-1252.
    fn decode(&mut self, is_last: bool) {
        self.text.clear();
        let whole = match std::str::from_utf8(&self.bytes) {
            Ok(text) => {
                self.text.push_str(text);
                return self.bytes.clear();
            }
            Err(_) if is_last => self.bytes.len(),
            Err(_) => self.bytes.len() - unfinished_len(&self.bytes),
        };
        for line in self.bytes[..whole].split_inclusive(|byte| b"\r\n".contains(byte)) {
            match std::str::from_utf8(line) {
                Ok(line) => self.text.push_str(line),
                Err(_) => {
                    self.guessed_encoding = true;
                    self.text.push_str(&WINDOWS_1252.decode_without_bom_handling(line).0);
                }
            }
        }
        self.bytes.drain(..whole);
    }
}

/// How many bytes at the end may be the start of a character whose rest is still to come.
fn unfinished_len(bytes: &[u8]) -> usize {
    let last = bytes.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
    let is_unfinished = std::str::from_utf8(last).is_err_and(|error| error.error_len().is_none());
    if is_unfinished { last.len() } else { 0 }
}

/// As many bytes as have arrived, up to a limit. It is empty only at the end.
fn read_piece(stream: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut piece = vec![0; PIECE];
    loop {
        match stream.read(&mut piece) {
            Ok(len) => {
                piece.truncate(len);
                return Ok(piece);
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

fn unreadable(name: &str, error: &io::Error) -> Failure {
    failure!("cannot read {name}: {error}")
}

/// Turns UTF-16 into UTF-8. With no byte-order mark, it is known by a zero in its first character.
fn as_utf8(mut stream: impl Read + Send + 'static) -> io::Result<Stream> {
    let mut start = read_piece(&mut stream)?;
    // A blank line is a whole question when n is 0, so its answer cannot wait for a second byte.
    if start.len() == 1 && start != b"\n" {
        start.extend(read_piece(&mut stream)?);
    }
    let encoding = match start[..] {
        // A terminal would wait for a second end of input.
        [] => return Ok(Box::new(io::empty())),
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    };
    let whole = io::Cursor::new(start).chain(stream);
    Ok(match encoding {
        Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(whole)),
        None => Box::new(whole),
    })
}
