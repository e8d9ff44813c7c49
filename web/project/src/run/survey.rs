use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use webware_tangle::Diagnostic;

use crate::build::{self, Mode, has_edits};
use crate::outcome::{Console, Outcome, Report};
use crate::project::Project;
use crate::store::Store;
use crate::workspace::{self, Workspace};
use crate::{manifest, paths};

/// The projects whose files another program is about to read, all freshly tangled.
#[derive(Default)]
pub struct Survey {
    pub projects: Vec<Project>,
    pub workspace: Option<Workspace>,
    /// What came of tangling.
    pub report: Report,
}

impl Survey {
    /// Tangles the project around `manifest`, and those of the crates that it is built with.
    pub fn take(
        manifest: Option<&Path>,
        settings: &[OsString],
        console: &dyn Console,
    ) -> Outcome<Self> {
        let (start, mut survey) =
            (paths::resolved(manifest.unwrap_or(".".as_ref())), Self::default());
        survey.add(&start, console)?;
        if start.ancestors().any(|folder| folder.join("Cargo.toml").is_file()) {
            survey.workspace = Workspace::ask(manifest, settings);
        }
        let mut seen: BTreeSet<_> = survey.workspace.iter().flat_map(Workspace::members).collect();
        let mut pending: Vec<_> = survey.workspace.iter().flat_map(Workspace::neighbours).collect();
        seen.iter().try_for_each(|member| survey.add(member, console))?;
        while let Some(folder) = pending.pop() {
            if seen.insert(folder.clone()) {
                survey.add(&folder, console)?;
                let further = Workspace::ask(Some(&folder.join("Cargo.toml")), settings);
                pending.extend(further.iter().flat_map(Workspace::neighbours));
            }
        }
        Ok(survey)
    }

    fn add(&mut self, path: &Path, console: &dyn Console) -> Outcome {
        let is_known = |root: &Path| self.projects.iter().any(|project| project.root == root);
        if !manifest::root_around(path).is_some_and(|root| is_known(&root))
            && let Some(project) = Project::around(path)?.filter(|it| !is_known(&it.root))
        {
            let tangled = build::tangle(&project, Mode::BeforeCommand, console);
            self.report.add(tangled.unwrap_or_else(Report::from));
            self.projects.push(project);
        }
        Ok(())
    }

    /// The records of the `OUT_DIR`s in the workspace's build folder, or in `target_dir`.
    pub fn out_dirs(&self, target_dir: Option<&Path>) -> Vec<Store> {
        let usual = self.workspace.iter().map(|workspace| &*workspace.build_folder);
        let folders: BTreeSet<PathBuf> = usual.chain(target_dir).map(paths::resolved).collect();
        folders.iter().flat_map(|folder| workspace::out_dirs(folder)).collect()
    }

    /// Whether any of the projects has a crate that is tangled by its build script.
    pub fn has_crates(&self) -> bool {
        self.projects.iter().any(|project| project.crates().next().is_some())
    }

    /// Whether the web belongs to one of those crates.
    pub fn owns(&self, web: &Path) -> bool {
        let (web, mut crates) =
            (paths::resolved(web), self.projects.iter().flat_map(Project::crates));
        crates.any(|folder| web.starts_with(paths::resolved(folder)))
    }

    /// A warning for each edited file that those crates have in `stores`, and a copy of it.
    pub fn edits(&self, stores: &[Store]) -> Vec<Diagnostic> {
        let warn = |(file, web): (PathBuf, PathBuf)| {
            let copy = fs::read(&file).and_then(|text| Store::of_web(&web).keep(&file, &text));
            let notes = copy.map(|copy| format!("a copy is kept in {}", copy.display()));
            notes
                .into_iter()
                .fold(has_edits(&file, &web, Diagnostic::warning), Diagnostic::with_note)
        };
        stores
            .iter()
            .flat_map(workspace::edited)
            .filter(|(_, it)| self.owns(it))
            .map(warn)
            .collect()
    }
}
