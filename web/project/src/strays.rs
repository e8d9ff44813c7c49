use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use webware_tangle::Diagnostic;

use crate::copies::Copies;
use crate::copies::git;
use crate::outcome::{Outcome, Report};
use crate::paths;
use crate::project::Project;
use crate::project::Target;
use crate::store::{self, Store};

/// A file that a web once wrote, and none writes now.
pub struct Orphan {
    pub path: PathBuf,
    /// Why it may not be removed.
    pub doubt: Option<&'static str>,
}

/// Fills an empty store from the last commit, for the webs that have changed since.
pub fn recall(project: &Project, store: &mut Store) {
    if store.entries().next().is_some() {
        return;
    }
    let mut models: Vec<_> = project.targets.iter().filter(|it| it.folder().is_some()).collect();
    models.dedup_by(|a, b| a.destination == b.destination);
    if models.is_empty() {
        return;
    }
    for web in git::changed_webs(&project.root) {
        let own = Vec::from_iter(project.target(&web));
        for model in if web.exists() { &own } else { &models } {
            let Some(folder) = model.folder() else { continue };
            for file in git::tangled(&Target { web: web.clone(), ..(*model).clone() }) {
                if git::has(&folder.join(&file.path), &file.bytes) {
                    store.record(&folder.join(&file.path), &web, &file.bytes);
                }
            }
        }
    }
}

/// The project's orphans, given the resolved path of every file that its webs now write.
pub fn orphans(
    project: &Project,
    written: &HashSet<PathBuf>,
    copies: &mut Copies,
) -> Outcome<Vec<Orphan>> {
    let id = copies.of_project(project);
    let built = copies.store(id).entries().filter(|(_, entry)| entry.call.is_none());
    let built: Vec<_> = built.map(|(path, entry)| (paths::resolved(&path), entry.last)).collect();
    let mut orphans = Vec::new();
    for (path, last) in built.into_iter().filter(|(path, _)| !written.contains(path)) {
        let found = if path.is_file() { copies.change.read(&path)? } else { None };
        let Some(found) = found.filter(|_| !project.is_by_hand(&path)) else {
            copies.store(id).forget(&path);
            continue;
        };
        let doubt = doubt(project, &path, &found, last, copies.store(id).web_of(&path).as_deref());
        orphans.push(Orphan { path: paths::short(&path), doubt });
    }
    Ok(orphans)
}

fn doubt(
    project: &Project,
    path: &Path,
    found: &[u8],
    last: u64,
    web: Option<&Path>,
) -> Option<&'static str> {
    let mut folders = project.targets.iter().filter_map(Target::folder).chain([&*project.root]);
    let has_no_web = || web.is_none_or(|web| !web.exists() && git::committed(web).is_err());
    if !store::matches(found, last) {
        Some("it has been edited")
    } else if web.is_some_and(|web| web.metadata().is_ok_and(|it| it.len() == 0)) {
        Some("its web is empty")
    } else if !folders.any(|folder| path.starts_with(paths::resolved(folder))) {
        Some("it lies outside the project")
    } else if git::has(path, &store::as_tangled(found)) && has_no_web() {
        Some("it was committed without its web")
    } else {
        None
    }
}

impl Orphan {
    pub fn complaint(&self, weigh: fn(String) -> Diagnostic) -> Diagnostic {
        let message = format!("no web writes {} any more", self.path.display());
        match self.doubt {
            None => weigh(message).with_note("`webware build` removes it"),
            Some(doubt) => weigh(format!("{message}, but {doubt}")).with_note(
                "delete it, adopt it with `webware init`, or list it under `by-hand` in webware.toml",
            ),
        }
    }

    /// Removes the file if nothing speaks against that, and says what came of it.
    pub fn settle(&self, project: &Project, copies: &mut Copies) -> Outcome<Report> {
        let mut report = Report::default();
        if self.doubt.is_some() {
            report.diagnostics.push(self.complaint(Diagnostic::warning));
            return Ok(report);
        }
        let (id, text) = (copies.of_project(project), copies.change.read(&self.path)?);
        let copy = copies.store(id).keep(&self.path, &text.unwrap_or_default())?;
        copies.store(id).forget(&self.path);
        copies.change.remove(&self.path);
        let (path, copy) = (self.path.display(), copy.display());
        report
            .notes
            .push(format!("removed {path}, which no web writes any more; {copy} is a copy"));
        Ok(report)
    }
}

/// An offer to give chapters to the source files that stand beside the tangled ones.
pub fn offer(project: &Project, written: &HashSet<PathBuf>, store: &Store) -> Option<String> {
    const MOST_NAMED: usize = 5;
    let is_new = |path: &PathBuf| {
        !written.contains(path) && !project.is_by_hand(path) && store.entry(path).is_none()
    };
    let new: Vec<_> = sources(project, written).into_iter().filter(is_new).collect();
    let names = new.iter().take(MOST_NAMED).map(|path| paths::short(path).display().to_string());
    let names = names.collect::<Vec<_>>().join(", ");
    let (subject, them) = match new.len() {
        0 => return None,
        1 => (format!("{names} is"), "it"),
        2..=MOST_NAMED => (format!("{names} are"), "each"),
        all => (format!("{names} and {} more are", all - MOST_NAMED), "each"),
    };
    Some(format!(
        "{subject} in no web: `webware init` gives {them} a chapter, \
         and `by-hand` in webware.toml leaves {them} out"
    ))
}

pub fn sources(project: &Project, written: &HashSet<PathBuf>) -> BTreeSet<PathBuf> {
    let is_rust = |path: &PathBuf| path.extension().is_some_and(|it| it == "rs");
    let is_crate = |folder: &Path| folder.join("Cargo.toml").is_file();
    let root = paths::resolved(&project.root);
    let parents: BTreeSet<_> =
        written.iter().filter(|it| is_rust(it)).flat_map(|it| it.parent()).collect();
    let mut tops = BTreeSet::new();
    for parent in parents {
        match parent.ancestors().take_while(|it| it.starts_with(&root)).find(|it| is_crate(it)) {
            Some(package) => {
                tops.extend(["src", "tests", "examples", "benches"].map(|it| package.join(it)))
            }
            None => tops.extend([parent.to_owned()]),
        }
    }
    let skip = |folder: &Path| paths::is_foreign(folder) || is_crate(folder);
    let folders = tops.iter().flat_map(|top| paths::folders_under(top, skip));
    let files = folders.flat_map(|folder| paths::files_in(&folder));
    files.filter(is_rust).map(|file| paths::resolved(&file)).collect()
}
