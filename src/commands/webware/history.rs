//! When a tangled file and its web disagree, which of them changed?
//!
//! The files carry no marks, so the answer comes from a fingerprint of what was last tangled: in
//! the project's ledger, in the list that a build script leaves, or in the receipt that `tangle`
//! keeps. Git covers the times when they know nothing, after a clone, or are behind, after a pull.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use webware_tangle::{File, clean, fingerprint, tangle};

use super::project::Target;
use super::records::Records;
use super::{Outcome, paths};
use crate::commands::receipt::Receipt;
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

impl Standing {
    /// Judges by `last`, the fingerprint of the file when it last agreed with its web.
    fn since(last: Option<u64>, found: &[u8], tangled: &[u8]) -> Self {
        match last {
            _ if found == tangled => Self::Current,
            Some(last) if last == fingerprint(found) => Self::WebChanged,
            Some(last) if last == fingerprint(tangled) => Self::Edited,
            Some(_) => Self::BothChanged,
            None => Self::Unknown,
        }
    }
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
                let standing = Standing::since(records.last(&path), &found, &file.bytes);
                (found, standing)
            }
        };
        Ok(Self { file, path, found, standing })
    }

    /// Settles a doubtful standing by whatever else knows the past of the file in `folder`.
    pub fn ask_around(self, target: &Target, folder: &Path) -> Self {
        self.ask_receipt(target, folder).ask_git(target)
    }

    /// A receipt may be older than another record, and overrules one only by showing that the file
    /// is just as `tangle` wrote it.
    fn ask_receipt(mut self, target: &Target, folder: &Path) -> Self {
        if matches!(self.standing, Standing::BothChanged | Standing::Unknown) {
            let receipt = Receipt::find(&target.web, folder);
            let last = receipt.and_then(|it| it.fingerprint(&self.file.path));
            let standing = Standing::since(last, &self.found, &self.file.bytes);
            if self.standing == Standing::Unknown || standing == Standing::WebChanged {
                self.standing = standing;
            }
        }
        self
    }

    /// The last commit can say, if the file and its web agreed there.
    fn ask_git(mut self, target: &Target) -> Self {
        if matches!(self.standing, Standing::BothChanged | Standing::Unknown)
            && let Ok(base) = committed(&self.path).map(|bytes| as_tangled(&bytes))
            && let then = tangle(&target.reader.read(&target.web, committed), &Default::default())
            && then.files.iter().any(|it| it.path == self.file.path && it.bytes == base)
        {
            let last = Some(fingerprint(&base));
            self.standing = Standing::since(last, &self.found, &self.file.bytes);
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
