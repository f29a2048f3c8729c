use std::cell::Cell;
use std::fmt;
use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use anstream::{AutoStream, ColorChoice};
use atomic_write_file::AtomicWriteFile;
use touton_draw::DrawError;

use super::ending::Content;
use crate::outcome::{CommandResult, failure, refuse};

/// About how many bytes are written at a time.
pub const CHUNK: usize = 1 << 16;

/// Standard output, or a file that changes only when the run is over.
pub struct Sink {
    writer: BufWriter<Box<dyn Write>>,
    replacement: Option<Replacement>,
    /// The file's name, until it has been compared with what the file holds.
    unchecked_name: Option<PathBuf>,
    pub is_terminal: bool,
    pub shows_colour: bool,
    pub is_written: bool,
}

impl Sink {
    pub fn open(path: Option<&Path>) -> CommandResult<Self> {
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else {
            let stdout = io::stdout().lock();
            if AutoStream::choice(&stdout) == ColorChoice::Never {
                return Ok(Self::of_stream(stdout));
            }
            let is_terminal = stdout.is_terminal();
            let sink = Self::new(AutoStream::auto(stdout));
            return Ok(Self { is_terminal, shows_colour: true, ..sink });
        };
        let sink =
            Self::of_file(path).map_err(|error| failure!("cannot write {path:?}: {error}"))?;
        Ok(Self { unchecked_name: Some(path.into()), ..sink })
    }

    fn new(stream: impl Write + 'static) -> Self {
        // It is a little smaller than a chunk, so that those are written without a copy.
        let writer = BufWriter::with_capacity(CHUNK / 2, Box::new(stream) as _);
        let (replacement, unchecked_name, is_terminal, shows_colour, is_written) =
            Default::default();
        Self { writer, replacement, unchecked_name, is_terminal, shows_colour, is_written }
    }

    fn of_stream(stream: impl Write + IsTerminal + 'static) -> Self {
        Self { is_terminal: stream.is_terminal(), ..Self::new(stream) }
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
            _ => {
                let replacement = Replacement::open(&end)?;
                let sink = Self::new(replacement.file.as_file().try_clone()?);
                Ok(Self { replacement: Some(replacement), ..sink })
            }
        }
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
        draw: impl Fn(&mut fmt::Formatter) -> Result<(), DrawError>,
    ) -> CommandResult<()> {
        // `write!` keeps the cause of a failed write, and this keeps any other refusal.
        let refusal = Cell::new(Ok(()));
        let picture = fmt::from_fn(|canvas| match draw(canvas) {
            Err(DrawError::Write(error)) => Err(error),
            drawn => {
                refusal.set(drawn);
                Ok(())
            }
        });
        write!(self, "{picture}")?;
        refusal.into_inner()?;
        self.announce(Content::Svg)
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
        Ok(self.replacement.map_or(Ok(()), Replacement::commit)?)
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

/// A temporary file's name is 8 bytes longer than its own, and file systems allow 255.
const LONGEST_NAME: usize = 255 - 8;

/// A file that takes the place of another only when it is whole.
struct Replacement {
    file: AtomicWriteFile,
    /// For a long name: the short one that the file takes first, and its own.
    names: Option<[PathBuf; 2]>,
}

impl Replacement {
    fn open(path: &Path) -> io::Result<Self> {
        if path.file_name().is_none_or(|name| name.len() <= LONGEST_NAME) {
            return Ok(Self { file: AtomicWriteFile::open(path)?, names: None });
        }
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_nanos();
        let via = path.with_file_name(format!(".touton-{}-{now}", std::process::id()));
        let file = AtomicWriteFile::open(&via)?;
        if let Ok(old) = path.metadata() {
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                // Only root may give a file away, and others should still get their output.
                let _ = fchown(file.as_file(), Some(old.uid()), Some(old.gid()));
            }
            file.set_permissions(old.permissions())?;
        }
        Ok(Self { file, names: Some([via, path.into()]) })
    }

    fn commit(self) -> io::Result<()> {
        self.file.commit()?;
        let Some([via, to]) = self.names else { return Ok(()) };
        fs::rename(&via, to).inspect_err(|_| _ = fs::remove_file(&via))
    }
}
