use std::collections::HashMap;
use std::path::PathBuf;

use webware_tangle::{File, fingerprint};

use super::git;
use crate::change::Change;
use crate::outcome::Outcome;
use crate::project::Target;
use crate::store::{self, Store};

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
    fn since(last: Option<u64>, found: &[u8], tangled: &[u8]) -> Self {
        match last {
            Some(last) if last == fingerprint(found) => Self::WebChanged,
            Some(last) if last == fingerprint(tangled) => Self::Edited,
            Some(_) => Self::BothChanged,
            None => Self::Unknown,
        }
    }

    /// Whether the file may hold something that the web does not.
    pub fn has_edits(self) -> bool {
        matches!(self, Self::Edited | Self::BothChanged | Self::Unknown)
    }
}

/// A tangled file beside its copy on the disk.
pub struct Output<'f> {
    pub file: &'f File,
    pub path: PathBuf,
    pub found: Vec<u8>,
    pub standing: Standing,
    /// The text that an edit started from, if there is an edit and the text is known.
    pub base: Option<Vec<u8>>,
}

impl<'f> Output<'f> {
    pub fn compare(
        file: &'f File,
        path: PathBuf,
        target: &Target,
        store: &Store,
        change: &Change,
    ) -> Outcome<Self> {
        let last = store.entry(&path).map(|entry| entry.last);
        let (found, standing) = match change.read(&path)? {
            None => (Vec::new(), Standing::Missing),
            Some(found) if found == file.bytes => (found, Standing::Current),
            Some(found) if Some(fingerprint(&found)) == last => (found, Standing::WebChanged),
            Some(found) => match store::as_tangled(&found) {
                found if found == file.bytes => (found, Standing::Current),
                found => (found.clone(), Standing::since(last, &found, &file.bytes)),
            },
        };
        let mut output = Self { file, path, found, standing, base: None };
        match standing {
            Standing::Edited => output.base = Some(file.bytes.clone()),
            Standing::BothChanged | Standing::Unknown => {
                output.base = last.and_then(|print| store.text(print));
                output.ask_git(target, last);
            }
            Standing::Current | Standing::Missing | Standing::WebChanged => {}
        }
        Ok(output)
    }

    fn ask_git(&mut self, target: &Target, last: Option<u64>) {
        let then = git::tangled(target).into_iter().find(|it| it.path == self.file.path);
        let Some(File { bytes: then, .. }) = then else { return };
        let print = Some(fingerprint(&then));
        let effort = |base: &[u8]| distance(base, &self.found) + distance(base, &self.file.bytes);
        let is_better =
            then == self.found || self.base.as_ref().is_none_or(|it| effort(&then) < effort(it));
        if print == last || is_better && git::has(&self.path, &then) {
            self.standing = Standing::since(print, &self.found, &self.file.bytes);
            self.base = Some(then);
        }
    }
}

/// For each line, how many more times `new` has it than `old`.
fn gains<'t>(old: &'t [u8], new: &'t [u8]) -> HashMap<&'t [u8], isize> {
    let mut gains = HashMap::new();
    for (text, step) in [(old, -1), (new, 1)] {
        for line in text.split(|&byte| byte == b'\n').filter(|it| !it.starts_with(b"#line ")) {
            *gains.entry(line).or_default() += step;
        }
    }
    gains.retain(|_, gain| *gain != 0);
    gains
}

fn distance(old: &[u8], new: &[u8]) -> usize {
    gains(old, new).values().map(|gain| gain.unsigned_abs()).sum()
}

/// Whether the step from `edited` to `next` takes back the whole step from `before` to `edited`.
pub fn undoes(before: &[u8], edited: &[u8], next: &[u8]) -> bool {
    let (edit, since) = (gains(before, edited), gains(edited, next));
    let is_undone =
        |(line, gain): (&&[u8], &isize)| since.get(line).is_some_and(|it| it * gain < 0);
    !edit.is_empty() && edit.iter().all(is_undone)
}
