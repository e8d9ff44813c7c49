pub mod git;
pub mod history;

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use webware_tangle::{Diagnostic, File, Web};

use self::history::{Output, Standing};
use crate::change::{self, Change, Mode};
use crate::outcome::Outcome;
use crate::project::Project;
use crate::project::{Destination, Target};
use crate::store::Store;
use crate::workspace::{self, Workspace};
use crate::{manifest, paths};

/// Finds the copies of tangled files on the disk, and keeps their records.
pub struct Copies<'p> {
    pub project: Option<&'p Project>,
    pub change: Change,
    stores: Vec<Store>,
    /// The crates whose `OUT_DIR`s are among the stores.
    searched: HashSet<PathBuf>,
    _lock: Option<fs::File>,
}

/// One of the stores of a `Copies`.
#[derive(Clone, Copy)]
pub struct StoreId(usize);

impl<'p> Copies<'p> {
    pub fn new(project: Option<&'p Project>) -> Self {
        let _lock = project.and_then(|project| change::lock(&project.root));
        let (change, stores, searched) = Default::default();
        Self { project, change, stores, searched, _lock }
    }

    pub fn read(&self, target: &Target) -> Web {
        target.reader.read(&target.web, |path| self.change.load(path))
    }

    pub fn store(&mut self, id: StoreId) -> &mut Store {
        &mut self.stores[id.0]
    }

    fn add(&mut self, store: Store) -> StoreId {
        let known = self.stores.iter().position(|it| it.home() == store.home());
        StoreId(known.unwrap_or_else(|| {
            self.stores.push(store);
            self.stores.len() - 1
        }))
    }

    pub fn of_project(&mut self, project: &Project) -> StoreId {
        let root = paths::resolved(&project.root);
        let known = self.stores.iter().position(|it| it.home().parent() == Some(&root));
        known.map_or_else(|| self.add(Store::of_project(&root)), StoreId)
    }

    /// The store that answers for a web, wherever its files go.
    pub fn home(&mut self, web: &Path) -> StoreId {
        match self.project.filter(|it| it.root.join(manifest::FILE_NAME).is_file()) {
            Some(project) if project.target(web).is_some() => self.of_project(project),
            _ => self.add(Store::of_web(web)),
        }
    }

    /// Whether `webware build` is what writes the target's files.
    pub fn is_listed(&self, target: &Target) -> bool {
        let listed = self.project.and_then(|project| project.target(&target.web)?.folder());
        listed.zip(target.folder()).is_some_and(|(a, b)| paths::resolved(a) == paths::resolved(b))
    }

    /// The records of every `OUT_DIR` that the crate in `folder` may have.
    pub fn out_dirs(&mut self, folder: &Path) -> Vec<StoreId> {
        if self.searched.insert(paths::resolved(folder))
            && let Some(workspace) = Workspace::ask(Some(&folder.join("Cargo.toml")), &[])
        {
            self.searched.extend(workspace.members());
            for store in workspace::out_dirs(&workspace.build_folder) {
                self.add(store);
            }
        }
        let all = 0..self.stores.len();
        all.filter(|&index| self.stores[index].is_build_script()).map(StoreId).collect()
    }

    /// Each folder that may hold the target's files, with its record.
    pub fn folders(&mut self, target: &Target) -> Vec<(PathBuf, StoreId)> {
        match &target.destination {
            Destination::Crate(folder) => {
                let found = self.out_dirs(folder).into_iter();
                found.map(|id| (paths::short(self.stores[id.0].home()), id)).collect()
            }
            Destination::Folder(folder) if let Some(store) = Store::of_out_dir(folder) => {
                vec![(folder.clone(), self.add(store))]
            }
            Destination::Folder(folder) => {
                let id = self.home(&target.web);
                self.store(id).honour_receipt(&target.web, folder);
                vec![(folder.clone(), id)]
            }
        }
    }

    /// Every copy of `files`. Those that agree with the web are recorded as such.
    pub fn of<'f>(
        &mut self,
        target: &Target,
        files: &'f [File],
    ) -> Outcome<Vec<(Output<'f>, StoreId)>> {
        let (mut outputs, web) = (Vec::new(), paths::resolved(&target.web));
        for (folder, id) in self.folders(target) {
            for file in files {
                let (store, path) = (&self.stores[id.0], paths::join(&folder, &file.path));
                if store.is_build_script() && !store.lists(&file.path, &web) {
                    continue;
                }
                let output = Output::compare(file, path, target, store, &self.change)?;
                if output.standing == Standing::Current {
                    self.record(id, target, &output.path, &file.bytes);
                }
                outputs.push((output, id));
            }
        }
        Ok(outputs)
    }

    pub fn record(&mut self, id: StoreId, target: &Target, path: &Path, text: &[u8]) {
        let by_call = !self.is_listed(target) && !self.store(id).is_build_script();
        let entry = self.store(id).record(path, &target.web, text);
        entry.call = by_call.then(|| entry.call.take().unwrap_or_default());
    }

    /// Has `output` replaced by `file`, and recorded.
    pub fn replace(
        &mut self,
        (output, id): &(Output, StoreId),
        target: &Target,
        file: &File,
    ) -> Outcome {
        if output.standing == Standing::Missing || output.found != file.bytes {
            if let Some(folder) = target.folder() {
                paths::confined(folder, &file.path)?;
            }
            self.change.write(&output.path, &file.bytes, Mode::of(file));
        }
        self.record(*id, target, &output.path, &file.bytes);
        Ok(())
    }

    /// Keeps a copy of `file`, which `web` has some part in, and says so.
    pub fn keep(&mut self, web: &Path, file: &Path) -> Outcome<String> {
        let (text, id) = (self.change.read(file)?.unwrap_or_default(), self.home(web));
        let copy = self.store(id).keep(file, &text)?;
        Ok(format!("{} as it was is kept in {}", file.display(), copy.display()))
    }

    /// Makes the change, and then saves the records. Gives a warning for each that cannot be.
    pub fn commit(self) -> Outcome<Vec<Diagnostic>> {
        self.change.commit()?;
        let failures = self.stores.iter().filter_map(|store| store.save().err());
        let warn =
            |error| Diagnostic::warning(format!("nothing records what was tangled: {error}"));
        Ok(failures.map(warn).collect())
    }
}
