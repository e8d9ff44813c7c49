//! When a tangled file and its web disagree, which of them changed?
//!
//! The files carry no marks, so the answer comes from a fingerprint of what was last tangled: in
//! the project's ledger, or in the list that a build script leaves. Git covers the times when the
//! ledger knows nothing, after a clone, or is behind, after a pull.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use webware_tangle::{File, clean, fingerprint, tangle};

use super::project::Target;
use super::records::Records;
use super::{Outcome, paths};
use crate::files;

/// How a file on the disk stands to what its web now tangles to.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Standing {
    Current,
    Missing,
    WebChanged,
    Edited,
    BothChanged,
    /// They differ, and nothing records why.
    Unknown,
}

/// A tangled file beside its copy on the disk.
pub struct Output<'f> {
    pub file: &'f File,
    pub path: PathBuf,
    pub found: Vec<u8>,
    pub standing: Standing,
}

impl<'f> Output<'f> {
    pub fn compare(file: &'f File, folder: &Path, records: &dyn Records) -> Outcome<Self> {
        let path = paths::join(folder, &file.path);
        let (found, standing) = match files::read(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                (Vec::new(), Standing::Missing)
            }
            Err(error) => return Err(error.into()),
            Ok(found) if found == file.bytes => (found, Standing::Current),
            Ok(found) => {
                let found = as_tangled(&found);
                let standing = match records.last(&path) {
                    _ if found == file.bytes => Standing::Current,
                    Some(last) if last == fingerprint(&found) => Standing::WebChanged,
                    Some(last) if last == fingerprint(&file.bytes) => Standing::Edited,
                    Some(_) => Standing::BothChanged,
                    None => Standing::Unknown,
                };
                (found, standing)
            }
        };
        Ok(Self { file, path, found, standing })
    }

    /// Settles a doubtful standing by the last commit, if the file and its web agreed there.
    pub fn ask_git(mut self, target: &Target) -> Self {
        if matches!(self.standing, Standing::BothChanged | Standing::Unknown)
            && let Ok(base) = committed(&self.path).map(|bytes| as_tangled(&bytes))
            && let then = tangle(&target.reader.read(&target.web, committed), &Default::default())
            && then.files.iter().any(|it| it.path == self.file.path && it.bytes == base)
        {
            self.standing = match base {
                _ if base == self.found => Standing::WebChanged,
                _ if base == self.file.bytes => Standing::Edited,
                _ => Standing::BothChanged,
            };
        }
        self
    }
}

/// Undoes what an editor or Git may do to a whole file: its encoding, and how its lines end.
fn as_tangled(bytes: &[u8]) -> Vec<u8> {
    let mut text = clean(bytes.to_vec()).unwrap_or_else(|_| bytes.to_vec());
    if !matches!(bytes, [.., b'\n' | b'\r'] | [.., b'\n', 0]) {
        text.pop_if(|last| *last == b'\n');
    }
    text
}

/// A file as the last commit has it.
fn committed(path: &Path) -> io::Result<Vec<u8>> {
    let path = paths::resolved(path);
    let mut object = std::ffi::OsString::from("HEAD:./");
    object.push(path.file_name().unwrap_or_default());
    let mut git = Command::new("git");
    git.args(["cat-file", "blob"]).arg(object).stdin(Stdio::null());
    let output = git.current_dir(path.parent().unwrap_or(&path)).output()?;
    if !output.status.success() {
        return Err(io::ErrorKind::NotFound.into());
    }
    Ok(output.stdout)
}
