use std::fmt;
use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};
use touton_draw::DrawError;

use super::ending::Content;
use super::replacement::Replacement;
use crate::outcome::{CommandResult, failure, refuse};

/// About how many bytes are written at a time.
pub const CHUNK: usize = 1 << 16;

/// Standard output, or a file that changes only when the run is over.
pub struct Sink {
    writer: BufWriter<Destination>,
    /// The file's name, until it has been compared with what the file holds.
    unchecked_name: Option<PathBuf>,
    is_terminal: bool,
    shows_colour: bool,
    is_written: bool,
}

enum Destination {
    Stream(Box<dyn Write>),
    Replacement(Replacement),
}

impl Sink {
    pub fn open(path: Option<&Path>) -> CommandResult<Self> {
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else {
            let stdout = io::stdout().lock();
            if AutoStream::choice(&stdout) == ColorChoice::Never {
                return Ok(Self::of_stream(stdout));
            }
            let is_terminal = stdout.is_terminal();
            let sink = Self::new(Destination::Stream(Box::new(AutoStream::auto(stdout))));
            return Ok(Self { is_terminal, shows_colour: true, ..sink });
        };
        let sink =
            Self::of_file(path).map_err(|error| failure!("cannot write {path:?}: {error}"))?;
        Ok(Self { unchecked_name: Some(path.into()), ..sink })
    }

    fn new(target: Destination) -> Self {
        Self {
            // It is a little smaller than a chunk, so that those are written without a copy.
            writer: BufWriter::with_capacity(CHUNK / 2, target),
            unchecked_name: None,
            is_terminal: false,
            shows_colour: false,
            is_written: false,
        }
    }

    fn of_stream(stream: impl Write + IsTerminal + 'static) -> Self {
        let is_terminal = stream.is_terminal();
        Self { is_terminal, ..Self::new(Destination::Stream(Box::new(stream))) }
    }

    fn of_file(path: &Path) -> io::Result<Self> {
        let end = past_links(path);
        // A file that the shell has opened is the shell's to empty or append to.
        match descriptor(&end) {
            Some("1") => return Ok(Self::of_stream(io::stdout().lock())),
            Some("2") => return Ok(Self::of_stream(io::stderr())),
            Some(_) => return File::options().append(true).open(path).map(Self::of_stream),
            None => {}
        }
        // Opening it refuses a folder or a read-only file, which a rename would not.
        match File::options().append(true).open(path) {
            Ok(file) if !file.metadata()?.is_file() => Ok(Self::of_stream(file)),
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
            _ if names_a_folder(&end) => {
                Err(io::Error::other("it names a folder: add a file's name"))
            }
            _ => Ok(Self::new(Destination::Replacement(Replacement::open(&end)?))),
        }
    }

    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    pub fn shows_colour(&self) -> bool {
        self.shows_colour
    }

    pub fn is_written(&self) -> bool {
        self.is_written
    }

    /// Says what is about to be written. Raw bytes are refused on a terminal.
    pub fn announce(&mut self, content: Content) -> CommandResult<()> {
        if content == Content::Bytes && self.is_terminal {
            refuse!("--format bytes would garble a terminal: pipe it, or give -o FILE");
        }
        if let Some(path) = self.unchecked_name.take() {
            content.warn_if_misnamed(&path);
        }
        Ok(())
    }

    /// Lets a picture be drawn here.
    pub fn draw(
        &mut self,
        draw: impl FnOnce(&mut FmtAdapter) -> Result<(), DrawError>,
    ) -> CommandResult<()> {
        let mut adapter = FmtAdapter { sink: self, error: None };
        let drawn = draw(&mut adapter);
        match adapter.error {
            Some(error) => Err(error.into()),
            None => drawn.map_err(Into::into).and_then(|()| self.announce(Content::Svg)),
        }
    }

    /// Flushes before the answer is given. That answer stands even if nobody reads the output.
    pub fn flush_if_open(&mut self) -> io::Result<()> {
        match self.writer.flush() {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            flushed => flushed,
        }
    }

    pub fn finish(mut self) -> CommandResult<()> {
        self.announce(Content::Answers)?;
        self.flush_if_open()?;
        match self.writer.into_parts().0 {
            Destination::Stream(_) => Ok(()),
            Destination::Replacement(file) => Ok(file.commit()?),
        }
    }
}

/// A sink as a writer of text, which keeps the cause of a failure.
pub struct FmtAdapter<'a> {
    sink: &'a mut Sink,
    error: Option<io::Error>,
}

impl fmt::Write for FmtAdapter<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.sink.write_all(text.as_bytes()).map_err(|error| {
            self.error = Some(error);
            fmt::Error
        })
    }
}

/// Where symbolic links lead, even if nothing is there yet. It stops at an open descriptor.
fn past_links(path: &Path) -> PathBuf {
    // As many as Linux follows. Opening a longer chain, or a loop, fails.
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| {
        let target = fs::read_link(link).ok().filter(|_| descriptor(link).is_none())?;
        Some(link.with_file_name("").join(target))
    };
    std::iter::successors(Some(path.into()), follow).take(MOST_LINKS + 1).last().unwrap_or_default()
}

/// The 1 of `/dev/fd/1` or `/proc/self/fd/1`.
fn descriptor(path: &Path) -> Option<&str> {
    let folder = path.parent()?.canonicalize().ok()?;
    let is_ours = |name| Path::new(name).canonicalize().is_ok_and(|ours| ours == folder);
    ["/dev/fd", "/proc/self/fd"].into_iter().any(is_ours).then_some(path.file_name()?.to_str()?)
}

fn names_a_folder(path: &Path) -> bool {
    let text = path.to_string_lossy();
    text.strip_suffix('.').unwrap_or(&text).ends_with(std::path::is_separator)
}

impl Destination {
    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Stream(stream) => stream,
            Self::Replacement(replacement) => replacement.file(),
        }
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // Standard output would take a large chunk only as far as its last line feed.
        self.writer().write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}

impl Write for Sink {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.is_written |= !bytes.is_empty();
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
