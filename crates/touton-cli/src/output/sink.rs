use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};
use atomic_write_file::AtomicWriteFile;

use crate::outcome::{Outcome, failure, refuse};

/// Standard output, or a file that changes only when the run is over.
pub struct Sink {
    writer: BufWriter<Target>,
    is_terminal: bool,
    shows_colour: bool,
    is_written: bool,
}

enum Target {
    Stream(Box<dyn Write>),
    Replacement(AtomicWriteFile),
}

impl Sink {
    pub fn open(path: Option<&Path>) -> Outcome<Self> {
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else {
            let stdout = io::stdout().lock();
            let shows_colour = AutoStream::choice(&stdout) != ColorChoice::Never;
            let is_terminal = stdout.is_terminal();
            let stream: Box<dyn Write> =
                if shows_colour { Box::new(AutoStream::auto(stdout)) } else { Box::new(stdout) };
            return Ok(Self {
                writer: BufWriter::new(Target::Stream(stream)),
                is_terminal,
                shows_colour,
                is_written: false,
            });
        };
        let (target, is_terminal) =
            open_file(path).map_err(|error| failure!("cannot write {path:?}: {error}"))?;
        Ok(Self {
            writer: BufWriter::new(target),
            is_terminal,
            shows_colour: false,
            is_written: false,
        })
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

    /// Refuses to send raw bytes to a terminal.
    pub fn check_takes_bytes(&self) -> Outcome<()> {
        if self.is_terminal {
            refuse!("--format bytes would garble a terminal: pipe it, or give -o FILE");
        }
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.writer.flush()?;
        match self.writer.into_parts().0 {
            Target::Stream(_) => Ok(()),
            Target::Replacement(file) => file.commit(),
        }
    }
}

/// Also says whether it is a terminal.
fn open_file(path: &Path) -> io::Result<(Target, bool)> {
    // Opening it refuses a folder or a read-only file, which a rename would not.
    match File::options().append(true).open(path) {
        Ok(file) if !file.metadata()?.is_file() => {
            let is_terminal = file.is_terminal();
            Ok((Target::Stream(Box::new(file)), is_terminal))
        }
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
        _ => Ok((Target::Replacement(AtomicWriteFile::open(past_links(path))?), false)),
    }
}

/// Where symbolic links lead, even if nothing is there yet. Opening it has ruled out a loop.
fn past_links(path: &Path) -> PathBuf {
    match fs::read_link(path) {
        Ok(target) => past_links(&path.with_file_name("").join(target)),
        Err(_) => path.into(),
    }
}

impl Target {
    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Stream(stream) => stream,
            Self::Replacement(file) => file,
        }
    }
}

impl Write for Target {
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
        self.is_written = true;
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
