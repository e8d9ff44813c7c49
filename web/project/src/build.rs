use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use webware_tangle::Diagnostic;

use crate::copies::history::{self, Output, Standing};
use crate::copies::{Copies, StoreId};
use crate::outcome::{Console, Failure, Outcome, Report};
use crate::project::Project;
use crate::project::{Destination, Target};
use crate::{paths, strays, workspace};

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// Write nothing, and fail if anything would be written.
    Check,
    /// Stop at an edited file.
    Careful,
    /// Leave an edited file for the compiler to read, and crates to their build scripts.
    BeforeCommand,
    /// Let the webs win.
    Force,
}

struct Build<'p> {
    mode: Mode,
    copies: Copies<'p>,
    report: Report,
    /// The web that writes each file, by the file's resolved path.
    writers: HashMap<PathBuf, PathBuf>,
    /// Whether every web could be tangled, so that `writers` is complete.
    knows_all_files: bool,
    /// The copies in `OUT_DIR`s that were compared with their webs.
    compared: HashSet<PathBuf>,
    /// The files of which a copy is to be kept, each with its web.
    losing: Vec<(PathBuf, PathBuf)>,
}

/// Brings every tangled file of the project up to date, or none.
pub fn tangle(project: &Project, mode: Mode, console: &dyn Console) -> Outcome<Report> {
    let mut build = Build::new(Some(project), mode);
    let id = build.copies.of_project(project);
    strays::recall(project, build.copies.store(id));
    for target in &project.targets {
        if mode != Mode::BeforeCommand || target.folder().is_some() {
            console.progress(&format!("tangling {}", target.web.display()));
            build.add(target)?;
        }
    }
    if build.knows_all_files {
        build.add_out_dirs(project);
        build.add_strays(project)?;
    }
    build.finish()
}

/// The same for one web, whatever the state of the others.
pub fn tangle_one(project: Option<&Project>, target: &Target) -> Outcome<Report> {
    let mut build = Build::new(project, Mode::Careful);
    build.add(target)?;
    build.finish()
}

impl<'p> Build<'p> {
    fn new(project: Option<&'p Project>, mode: Mode) -> Self {
        let (report, writers, compared, losing) = Default::default();
        Self {
            mode,
            copies: Copies::new(project),
            report,
            writers,
            knows_all_files: true,
            compared,
            losing,
        }
    }

    fn add(&mut self, target: &Target) -> Outcome {
        let web = self.copies.read(target);
        let mut tangled = target.tangle(&web);
        self.knows_all_files &= !tangled.diagnostics.iter().any(Diagnostic::is_error);
        self.report.diagnostics.extend(tangled.diagnostics);
        tangled.files.retain(|file| self.claim(target, &file.path));
        for copy in self.copies.of(target, &tangled.files)? {
            let (output, _) = &copy;
            if target.folder().is_none() {
                self.compared.insert(output.path.clone());
                if !output.standing.has_edits() {
                    continue;
                }
            }
            if let Some(objection) = objection(output, &target.web, self.mode) {
                self.report.diagnostics.push(objection);
            } else if output.standing != Standing::Current {
                paths::spare_inputs(&web, &output.path)?;
                self.watch_for_loss(&copy, target);
                self.copies.replace(&copy, target, output.file)?;
            }
        }
        Ok(())
    }

    fn claim(&mut self, target: &Target, name: &Path) -> bool {
        let path = match &target.destination {
            Destination::Folder(folder) => paths::join(folder, name),
            Destination::Crate(folder) => paths::join(&folder.join("$OUT_DIR"), name),
        };
        let Some(other) = self.writers.insert(paths::resolved(&path), target.web.clone()) else {
            return true;
        };
        let (one, other, path) = (target.web.display(), other.display(), path.display());
        let clash = Diagnostic::error(format!("{other} and {one} both write {path}"));
        self.report.diagnostics.push(clash);
        false
    }

    fn watch_for_loss(&mut self, (output, id): &(Output, StoreId), target: &Target) {
        let store = self.copies.store(*id);
        let before = store.entry(&output.path).and_then(|entry| store.text(entry.before_edit?));
        let is_undone = output.standing == Standing::WebChanged
            && before.is_some_and(|it| history::undoes(&it, &output.found, &output.file.bytes));
        if is_undone {
            let (web, path) = (target.web.display(), output.path.display());
            let message = format!("{web} no longer has the edit that was untangled from {path}");
            let advice = "an editor may have saved the web from an old buffer";
            self.report.diagnostics.push(Diagnostic::warning(message).with_note(advice));
        }
        if is_undone || output.standing.has_edits() {
            self.losing.push((output.path.clone(), target.web.clone()));
        }
    }

    fn add_out_dirs(&mut self, project: &Project) {
        let crates = project.crates().filter(|_| self.mode != Mode::BeforeCommand);
        for folder in crates.collect::<Vec<_>>() {
            for id in self.copies.out_dirs(folder) {
                let edited: Vec<_> = workspace::edited(self.copies.store(id)).collect();
                for (file, web) in edited {
                    let is_ours = paths::resolved(&web).starts_with(paths::resolved(folder));
                    if !is_ours || !self.compared.insert(file.clone()) {
                        continue;
                    } else if self.mode == Mode::Force {
                        self.copies.change.remove(&file);
                        self.losing.push((file, web));
                    } else {
                        let orphan =
                            strays::Orphan { path: file, doubt: Some("it has been edited") };
                        self.report.diagnostics.push(orphan.complaint(Diagnostic::error));
                    }
                }
            }
        }
    }

    fn add_strays(&mut self, project: &Project) -> Outcome {
        let written = self.writers.keys().cloned().collect();
        if self.mode != Mode::BeforeCommand {
            let id = self.copies.of_project(project);
            self.report.notes.extend(strays::offer(project, &written, self.copies.store(id)));
        }
        for orphan in strays::orphans(project, &written, &mut self.copies)? {
            if self.mode == Mode::Check {
                self.report.diagnostics.push(orphan.complaint(Diagnostic::error));
            } else {
                self.report.add(orphan.settle(project, &mut self.copies)?);
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Outcome<Report> {
        self.report.diagnostics = Failure::if_any_error(self.report.diagnostics)?;
        if self.mode != Mode::Check {
            for (file, web) in &self.losing {
                self.report.notes.push(self.copies.keep(web, file)?);
            }
            self.report.diagnostics.extend(self.copies.commit()?);
        }
        Ok(self.report)
    }
}

fn objection(output: &Output, source: &Path, mode: Mode) -> Option<Diagnostic> {
    let weigh = if mode == Mode::BeforeCommand { Diagnostic::warning } else { Diagnostic::error };
    let (path, web) = (output.path.display(), source.display());
    let (message, advice) = match output.standing {
        _ if mode == Mode::Force => return None,
        Standing::Missing if mode == Mode::Check => (format!("{path} is missing"), WRITE),
        Standing::WebChanged if mode == Mode::Check => {
            (format!("{path} is out of date with {web}"), WRITE)
        }
        Standing::Current | Standing::Missing | Standing::WebChanged => return None,
        Standing::Edited => return Some(has_edits(&output.path, source, weigh)),
        Standing::BothChanged => (format!("{path} and {web} have both changed"), MERGE),
        Standing::Unknown => {
            (format!("{path} is out of date with {web}, and nothing records which changed"), CHOOSE)
        }
    };
    Some(weigh(message).with_note(advice))
}

pub(crate) fn has_edits(file: &Path, web: &Path, weigh: fn(String) -> Diagnostic) -> Diagnostic {
    weigh(format!("{} has edits that are not in {}", file.display(), web.display()))
        .with_note(CARRY)
}

const WRITE: &str = "`webware build` writes it";
const CARRY: &str =
    "`webware untangle` carries them back, and `webware build --force` discards them";
const MERGE: &str =
    "`webware untangle` merges them, and `webware build --force` keeps the web's text";
const CHOOSE: &str =
    "`webware untangle --force` keeps the file's text, and `webware build --force` the web's";
