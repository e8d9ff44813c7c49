use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};
use std::{fs, thread};

use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use crate::outcome::Outcome;
use crate::project::Project;
use crate::store::{self, Store};
use crate::{book, manifest, paths};

/// How long the files must be quiet before we read them, and the longest that we wait for that.
const SETTLING: (Duration, Duration) = (Duration::from_millis(60), Duration::from_secs(2));

pub struct Watch {
    watcher: RecommendedWatcher,
    events: Receiver<notify::Result<Event>>,
    root: PathBuf,
    /// Where the book is written.
    output: PathBuf,
    /// Every file that a build has asked for, whatever its name.
    files: HashSet<PathBuf>,
    /// The fingerprint of each tangled file as we left it.
    tangled: HashMap<PathBuf, u64>,
    folders: HashSet<PathBuf>,
}

impl Watch {
    pub fn new(project: &Project) -> Outcome<Self> {
        let (sender, events) = channel();
        let root = paths::resolved(&project.root);
        let failure = |error| format!("cannot watch {}: {error}", root.display());
        let mut watcher = notify::recommended_watcher(sender).map_err(failure)?;
        watcher.watch(&root, RecursiveMode::NonRecursive).map_err(failure)?;
        let (output, (files, tangled, folders)) =
            (paths::resolved(&book::folder(project)), Default::default());
        Ok(Self { watcher, events, root, output, files, tangled, folders })
    }

    pub fn add_tree(&mut self) {
        for folder in paths::folders_under(&self.root, |folder| self.is_ignored(folder)) {
            self.add_folder(&folder);
        }
    }

    fn is_ignored(&self, path: &Path) -> bool {
        paths::is_foreign(path) || path == self.output
    }

    fn add_folder(&mut self, folder: &Path) {
        if !self.folders.contains(folder)
            && self.watcher.watch(folder, RecursiveMode::NonRecursive).is_ok()
        {
            self.folders.insert(folder.to_owned());
        }
    }

    pub fn add_project(&mut self, project: &Project) {
        self.output = paths::resolved(&book::folder(project));
        self.add_files(project.book.parts.iter().flat_map(|part| part.chapters.clone()).collect());
        for target in &project.targets {
            self.add_files(
                [&target.reader.changes[..], std::slice::from_ref(&target.web)].concat(),
            );
        }
    }

    pub fn add_files(&mut self, files: Vec<PathBuf>) {
        for file in files.iter().map(|file| paths::resolved(file)) {
            if let Some(folder) = file.parent() {
                self.add_folder(folder);
            }
            self.files.insert(file);
        }
    }

    pub fn add_tangled(&mut self) {
        let store = Store::of_project(&self.root);
        self.tangled =
            store.entries().map(|(file, it)| (paths::resolved(&file), it.last)).collect();
        self.add_files(self.tangled.keys().cloned().collect());
    }

    /// Returns once something that the build may read has changed.
    pub fn wait(&mut self) -> Outcome {
        let ended = |_| "the watch on the project has ended".to_owned();
        while !self.matters(self.events.recv().map_err(ended)?) {}
        let ((quiet, longest), first) = (SETTLING, Instant::now());
        let mut last = first;
        while let Some(left) =
            quiet.checked_sub(last.elapsed()).filter(|_| first.elapsed() < longest)
            && let Ok(event) = self.events.recv_timeout(left)
        {
            if self.matters(event) {
                last = Instant::now();
            }
        }
        while self.git_is_at_work() && first.elapsed() < longest {
            thread::sleep(quiet);
        }
        Ok(())
    }

    fn git_is_at_work(&self) -> bool {
        self.root.ancestors().any(|folder| folder.join(".git/index.lock").exists())
    }

    fn matters(&mut self, event: notify::Result<Event>) -> bool {
        let Ok(event) = event else { return false };
        if matches!(event.kind, EventKind::Access(_)) {
            return false;
        }
        let mut matters = event.need_rescan();
        for path in &event.paths {
            matters |= self.drop_folders(path) || self.is_input(path);
        }
        matters
    }

    /// Gives up the watches on `top` and below, and says whether there were any.
    fn drop_folders(&mut self, top: &Path) -> bool {
        let is_under = |folder: &PathBuf| folder.starts_with(top) && *folder != self.root;
        let dropped: Vec<_> = self.folders.extract_if(is_under).collect();
        for folder in &dropped {
            let _ = self.watcher.unwatch(folder);
        }
        !dropped.is_empty()
    }

    fn is_input(&self, path: &Path) -> bool {
        if let Some(&print) = self.tangled.get(path) {
            return !fs::read(path).is_ok_and(|found| store::matches(&found, print));
        }
        let is_source = path.ends_with(manifest::FILE_NAME)
            || paths::is_web(path)
            || path.extension().is_some_and(|it| it == "md" || it == "ch" || it == "rs");
        self.files.contains(path) || !self.is_ignored(path) && (is_source || path.is_dir())
    }
}
