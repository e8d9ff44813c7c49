//! Where a web's tangled files lie: in a folder, or in each of a crate's `OUT_DIR`s.

use std::collections::HashSet;
use std::path::PathBuf;

use webware_tangle::File;

use super::history::{Output, Standing};
use super::project::{Destination, Project, Target};
use super::records::{BuildList, Ledger, NoRecords};
use super::{Outcome, paths};
use crate::commands::receipt::Receipt;
use crate::files::Batch;

/// An edited file that is carried back.
pub struct Edit {
    pub path: PathBuf,
    pub web: PathBuf,
    /// The path that the web gives it.
    pub name: PathBuf,
    pub bytes: Vec<u8>,
}

impl Edit {
    fn receipt(&self) -> Option<Receipt> {
        Receipt::find(&self.web, self.path.ancestors().nth(self.name.components().count())?)
    }
}

/// Finds the copies of tangled files on the disk, and keeps their records.
pub struct Copies<'p> {
    project: Option<(&'p Project, Ledger)>,
    lists: Vec<BuildList>,
    searched: HashSet<PathBuf>,
    unrecorded: HashSet<PathBuf>,
}

impl<'p> Copies<'p> {
    pub fn new(project: Option<&'p Project>) -> Self {
        Self {
            project: project.map(|project| (project, Ledger::open(&project.root))),
            lists: Vec::new(),
            searched: HashSet::new(),
            unrecorded: HashSet::new(),
        }
    }

    /// Whether `webware build` is what writes the target's files.
    pub fn are_recorded(&self, target: &Target) -> bool {
        let listed = self.project.as_ref().and_then(|(project, _)| project.target(&target.web));
        match (listed.map(|it| &it.destination), &target.destination) {
            (Some(Destination::Folder(a)), Destination::Folder(b)) => {
                paths::resolved(a) == paths::resolved(b)
            }
            _ => false,
        }
    }

    pub fn of<'f>(&mut self, target: &Target, files: &'f [File]) -> Outcome<Vec<Output<'f>>> {
        let mut outputs = Vec::new();
        let is_recorded = self.are_recorded(target);
        match &target.destination {
            Destination::Crate(folder) => {
                if self.searched.insert(folder.clone()) {
                    BuildList::all_near(folder)?.into_iter().for_each(|list| self.add(list));
                }
                for list in &self.lists {
                    outputs.extend(list.outputs(&target.web, files)?);
                }
                outputs.retain(|output| output.standing != Standing::Missing);
            }
            Destination::Folder(folder) if let Some(list) = BuildList::read(folder) => {
                outputs = list.outputs(&target.web, files)?;
                self.add(list);
            }
            Destination::Folder(folder) => {
                for file in files {
                    outputs.push(match self.project.as_mut().filter(|_| is_recorded) {
                        Some((_, ledger)) => {
                            let output =
                                Output::compare(file, folder, ledger)?.ask_around(target, folder);
                            if output.standing == Standing::Current {
                                ledger.record(&output.path, &file.bytes);
                            }
                            output
                        }
                        None => {
                            self.unrecorded.insert(paths::join(folder, &file.path));
                            Output::compare(file, folder, &NoRecords)?.ask_around(target, folder)
                        }
                    });
                }
            }
        }
        Ok(outputs)
    }

    fn add(&mut self, list: BuildList) {
        if self.lists.iter().all(|known| known.folder != list.folder) {
            self.lists.push(list);
        }
    }

    /// Puts the webs of `batch` in place, and records that they agree with `edits`.
    pub fn commit(mut self, mut batch: Batch, edits: &[Edit]) -> Outcome {
        for edit @ Edit { path, bytes, .. } in edits {
            if self.unrecorded.contains(path) {
                if edit.receipt().is_some() {
                    continue;
                }
                // Made anew after its web, the file looks freshly tangled by the clock.
                batch.add(path, &crate::files::read(path)?)?;
            } else if let Some(list) = self.lists.iter_mut().find(|it| it.web_of(path).is_some()) {
                list.record(path, bytes, &mut batch)?;
            } else if let Some((_, ledger)) = &mut self.project {
                ledger.record(path, bytes);
            }
        }
        if let Some((_, ledger)) = &self.project {
            ledger.stage(&mut batch)?;
        }
        batch.commit()?;
        for edit in edits {
            if let Some(receipt) = edit.receipt() {
                receipt.amend(&edit.name, &edit.bytes);
            }
        }
        Ok(())
    }
}
