use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use webware_tangle::{Diagnostic, Edit, Web};

use crate::copies::history::{Output, Standing};
use crate::copies::{Copies, StoreId};
use crate::project::Target;

/// What to do with a file when it is not clear that it holds an edit, or what the edit is.
#[derive(Clone, Copy, PartialEq)]
pub enum Doubts {
    /// Nobody has asked for this file, so leave it.
    Leave,
    /// Go by the clock, and refuse if that speaks for the web.
    Weigh,
    /// Let the file's text win.
    Force,
}

/// A web, with the copies of its files and the edits that they hold.
pub struct Case<'a> {
    pub target: &'a Target,
    pub web: &'a Web,
    pub outputs: Vec<(Output<'a>, StoreId)>,
    pub edits: BTreeMap<PathBuf, Edit>,
}

impl Case<'_> {
    pub fn find_edits(&mut self, copies: &mut Copies, doubts: Doubts) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for (output, id) in self.outputs.iter().filter(|(it, _)| it.standing.has_edits()) {
            match self.written(output, *id, copies, doubts) {
                Ok(None) => {}
                Ok(Some(written)) => {
                    let edit = Edit { text: output.found.clone(), written };
                    let other = self.edits.insert(output.file.path.clone(), edit);
                    if other.is_some_and(|other| other.text != output.found) {
                        let path = output.path.display();
                        let message = format!(
                            "{path} and another build's copy of it were edited in two ways"
                        );
                        errors.push(Diagnostic::error(message));
                    }
                }
                Err(error) => errors.push(error),
            }
        }
        errors
    }

    /// The texts that an edit may have started from, or nothing if the file is to be left.
    fn written(
        &self,
        output: &Output,
        id: StoreId,
        copies: &mut Copies,
        doubts: Doubts,
    ) -> Result<Option<Vec<Vec<u8>>>, Diagnostic> {
        let (path, web) = (output.path.display(), self.target.web.display());
        let message = match (&output.base, doubts) {
            (_, Doubts::Force) => return Ok(Some(Vec::new())),
            (_, Doubts::Leave) if output.found.trim_ascii().is_empty() => return Ok(None),
            (Some(base), _) => return Ok(Some(copies.store(id).history(&output.path, base))),
            (None, Doubts::Leave) => return Ok(None),
            _ if output.standing == Standing::BothChanged => {
                format!("{path} and {web} have both changed, from a text that is not recorded")
            }
            _ if self.is_newer(output, copies) => {
                format!("{web} has changed since {path} was tangled")
            }
            _ => return Ok(Some(Vec::new())),
        };
        let advice =
            "make the edit in the web and delete the file, or let the file's text win with --force";
        Err(Diagnostic::error(message).with_note(advice))
    }

    fn is_newer(&self, output: &Output, copies: &Copies) -> bool {
        let modified = |path: &Path| fs::metadata(path).and_then(|it| it.modified()).ok();
        let created = |it: &Output| fs::metadata(&it.path).and_then(|it| it.created()).ok();
        let tangled = self.outputs.iter().filter_map(|(it, _)| created(it)).max();
        let tangled = tangled.filter(|_| !copies.is_listed(self.target));
        let written: Option<SystemTime> = self.web.source().files().filter_map(modified).max();
        tangled.into_iter().chain(modified(&output.path)).any(|time| written > Some(time))
    }

    pub fn absence(&self) -> Option<Diagnostic> {
        let (first, _) = self.outputs.first().filter(|_| self.target.folder().is_some())?;
        let error = Diagnostic::error(format!("there is no {}", first.path.display()));
        let all_missing = self.outputs.iter().all(|(it, _)| it.standing == Standing::Missing);
        all_missing.then(|| error.with_note("--out-dir says where the tangled files are"))
    }

    pub fn deletions(&self, copies: &mut Copies) -> Vec<Diagnostic> {
        let missing = self.outputs.iter().filter(|(it, _)| it.standing == Standing::Missing);
        let gone = missing.filter(|(output, id)| copies.store(*id).entry(&output.path).is_some());
        let warn = |(output, _): &(Output, StoreId)| {
            let (path, web) = (output.path.display(), self.target.web.display());
            Diagnostic::warning(format!("{path} is gone, but {web} still writes it"))
                .with_note("to remove or rename it for good, do so in the web")
        };
        gone.map(warn).collect()
    }

    pub fn is_carried(&self, output: &Output) -> bool {
        let edit = self.edits.get(&output.file.path);
        output.standing.has_edits() && edit.is_some_and(|edit| edit.text == output.found)
    }

    /// Whether some file's text is to replace the web's code with no merge.
    pub fn is_overruled(&self) -> bool {
        self.outputs.iter().any(|(output, _)| {
            output.standing != Standing::Edited
                && self.is_carried(output)
                && self.edits[&output.file.path].written.is_empty()
        })
    }
}
