use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use webware_system::files::{self, Batch};
use webware_tangle::{Diagnostic, File, fingerprint};

use crate::outcome::Outcome;
use crate::paths;

/// What a job has read from the disk, and what it means to do to it.
#[derive(Default)]
pub struct Change {
    /// The fingerprint of each file as it was first read, or none if it was missing.
    seen: RefCell<HashMap<PathBuf, Option<u64>>>,
    writes: Vec<(PathBuf, Vec<u8>, Mode)>,
    removals: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Plain,
    Executable,
}

impl Mode {
    pub fn of(file: &File) -> Self {
        if file.is_executable() { Self::Executable } else { Self::Plain }
    }

    pub fn stage(self, batch: &mut Batch, path: &Path, bytes: &[u8]) -> io::Result<bool> {
        match self {
            Self::Plain => batch.add_if_changed(path, bytes),
            Self::Executable => batch.add_executable(path, bytes),
        }
    }
}

impl Change {
    /// Reads a web, or a file that a web includes.
    pub fn load(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.note(path, webware_tangle::load(path))
    }

    /// Reads a tangled file, if there is one.
    pub fn read(&self, path: &Path) -> io::Result<Option<Vec<u8>>> {
        match self.note(path, files::read(path)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            found => found.map(Some),
        }
    }

    fn note(&self, path: &Path, found: io::Result<Vec<u8>>) -> io::Result<Vec<u8>> {
        let print = || found.as_deref().ok().map(fingerprint);
        self.seen.borrow_mut().entry(paths::resolved(path)).or_insert_with(print);
        found
    }

    pub fn write(&mut self, path: &Path, bytes: &[u8], mode: Mode) {
        self.writes.push((path.to_owned(), bytes.to_vec(), mode));
    }

    pub fn remove(&mut self, path: &Path) {
        self.removals.push(path.to_owned());
    }

    pub fn commit(self) -> Outcome {
        let mut batch = Batch::default();
        for (path, bytes, mode) in &self.writes {
            mode.stage(&mut batch, path, bytes)?;
        }
        if self.removals.is_empty() {
            self.writes.iter().try_for_each(|(path, ..)| self.verify(path))?;
        } else {
            self.seen.borrow().keys().try_for_each(|path| self.verify(&paths::short(path)))?;
        }
        batch.commit()?;
        for path in &self.removals {
            fs::remove_file(path)
                .map_err(|it| format!("cannot remove {}: {it}", path.display()))?;
        }
        Ok(())
    }

    fn verify(&self, path: &Path) -> Outcome {
        let now = || fs::read(path).as_deref().ok().map(fingerprint);
        if self.seen.borrow().get(&paths::resolved(path)).is_some_and(|then| *then != now()) {
            let error = Diagnostic::error(format!("{} was saved just now", path.display()));
            return Err(error.with_note("nothing was changed; run the command again").into());
        }
        Ok(())
    }
}

/// Keeps our other processes out of `folder` until the result is dropped.
pub fn lock(folder: &Path) -> Option<fs::File> {
    let folder = fs::File::open(folder).ok()?;
    folder.lock().ok().map(|()| folder)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_save_between_reading_and_writing_stops_every_write() {
        let scratch = files::Scratch::new().unwrap();
        let [one, other] = ["a", "b"].map(|name| scratch.path().join(name));
        fs::write(&other, "old").unwrap();
        let mut change = Change::default();
        for path in [&one, &other] {
            change.read(path).unwrap();
            change.write(path, b"ours", Mode::Plain);
        }
        fs::write(&other, "theirs").unwrap();
        assert!(change.commit().is_err());
        assert_eq!((one.exists(), fs::read(other).unwrap()), (false, b"theirs".to_vec()));
    }
}
