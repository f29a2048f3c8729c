//! A file that takes the place of another only when it is whole.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use atomic_write_file::AtomicWriteFile;

/// A temporary file's name is 8 bytes longer than its own, and file systems allow 255.
const LONGEST_NAME: usize = 255 - 8;

pub struct Replacement {
    pub file: AtomicWriteFile,
    /// For a long name: the short one that the file takes first, and its own.
    names: Option<[PathBuf; 2]>,
}

impl Replacement {
    pub fn open(path: &Path) -> io::Result<Self> {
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

    pub fn commit(self) -> io::Result<()> {
        self.file.commit()?;
        let Some([via, to]) = self.names else { return Ok(()) };
        fs::rename(&via, to).inspect_err(|_| _ = fs::remove_file(&via))
    }
}
