//! Writing files so that a full disk, a read-only folder or a kill loses nothing.
//!
//! Every output is written beside its destination under a temporary name, and renamed once it is
//! whole. A command with several outputs stages them all before it renames any.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// Files that are written, and not yet in place. Dropping the batch removes them.
#[derive(Default)]
pub struct Batch {
    staged: Vec<(TempPath, PathBuf)>,
}

impl Batch {
    /// Stages `bytes` for `path`, whose folder is made if need be.
    pub fn add(&mut self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        self.stage(path, |file| file.write_all(bytes))
            .map_err(|error| failure("write", path, &error))
    }

    /// Like `add`, but a file that already holds `bytes` keeps its modification time. Says
    /// whether the file will change.
    pub fn add_if_changed(&mut self, path: &Path, bytes: &[u8]) -> io::Result<bool> {
        if holds(path, bytes).unwrap_or(false) {
            return Ok(false);
        }
        self.add(path, bytes).map(|()| true)
    }

    /// Stages an empty file for `path`, which the caller fills before the batch is committed.
    pub fn create(&mut self, path: &Path) -> io::Result<fs::File> {
        self.stage(path, |file| file.try_clone()).map_err(|error| failure("write", path, &error))
    }

    /// Puts every staged file in its place.
    pub fn commit(self) -> io::Result<()> {
        self.staged.into_iter().try_for_each(|(temporary, path)| {
            temporary.persist(&path).map_err(|failed| failure("write", &path, &failed.error))
        })
    }

    fn stage<T>(
        &mut self,
        path: &Path,
        fill: impl FnOnce(&mut fs::File) -> io::Result<T>,
    ) -> io::Result<T> {
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            // A device or a pipe cannot be replaced, and a folder refuses the write.
            return fill(&mut fs::File::create(path)?);
        }
        // Renaming onto a symbolic link would cut it, so write to where it leads.
        let path = if path.is_symlink() { fs::canonicalize(path)? } else { path.to_owned() };
        let folder = path.parent().filter(|p| !p.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        let mut temporary = tempfile::Builder::new()
            .prefix(".webware-")
            .make_in(folder, |name| fs::File::create_new(name))?;
        let result = fill(temporary.as_file_mut())?;
        if let Some(old) = old {
            temporary.as_file().set_permissions(old.permissions())?;
        }
        self.staged.push((temporary.into_temp_path(), path));
        Ok(result)
    }
}

/// Compares a piece at a time, which spares a large file a second copy in memory.
fn holds(path: &Path, bytes: &[u8]) -> io::Result<bool> {
    let old = fs::metadata(path)?;
    if !old.is_file() || old.len() != bytes.len() as u64 {
        return Ok(false);
    }
    let (mut file, mut buffer) = (fs::File::open(path)?, [0; 32 << 10]);
    for piece in bytes.chunks(buffer.len()) {
        file.read_exact(&mut buffer[..piece.len()])?;
        if !buffer.starts_with(piece) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Writes one file, whole or not at all.
pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    write_with(path, |file| file.write_all(bytes))
}

/// Like `write`, for contents that `fill` makes as it goes.
pub fn write_with<T>(
    path: &Path,
    fill: impl FnOnce(&mut fs::File) -> io::Result<T>,
) -> io::Result<T> {
    let mut batch = Batch::default();
    let result = batch.stage(path, fill).map_err(|error| failure("write", path, &error))?;
    batch.commit().map(|()| result)
}

/// Reads one file; the error names it.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    fs::read(path).map_err(|error| failure("read", path, &error))
}

fn failure(verb: &str, path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot {verb} {}: {error}", path.display()))
}
