//! Waiting for a save.
//!
//! Folders are watched and not files, since an editor may save by renaming. They are watched one
//! by one, to leave out Cargo's `target`, which has thousands.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use super::super::project::Project;
use super::super::{Outcome, book, manifest, paths};

/// One save may be several events, and an editor may save several files.
const SETTLING: Duration = Duration::from_millis(60);

pub struct Watch {
    watcher: RecommendedWatcher,
    events: Receiver<notify::Result<Event>>,
    root: PathBuf,
    output: PathBuf,
    /// Every file that a build has asked for, whatever its name.
    files: HashSet<PathBuf>,
    folders: HashSet<PathBuf>,
}

impl Watch {
    pub fn new(project: &Project) -> Outcome<Self> {
        let (sender, events) = channel();
        let root = paths::resolved(&project.root);
        let failure = |error| format!("cannot watch {}: {error}", root.display());
        let mut watcher = notify::recommended_watcher(sender).map_err(failure)?;
        watcher.watch(&root, RecursiveMode::NonRecursive).map_err(failure)?;
        let (output, files, folders) = Default::default();
        Ok(Self { watcher, events, root, output, files, folders })
    }

    pub fn add_project(&mut self, project: &Project) {
        self.output = paths::resolved(&book::folder(project));
        self.add_tree(self.root.clone());
        let chapters = project.book.parts.iter().flat_map(|part| part.chapters.clone());
        self.add_files(chapters.collect());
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

    fn add_tree(&mut self, top: PathBuf) {
        let mut pending = vec![top];
        while let Some(folder) = pending.pop() {
            self.add_folder(&folder);
            let entries = fs::read_dir(&folder).into_iter().flatten().flatten();
            let folders = entries.filter(|it| it.file_type().is_ok_and(|kind| kind.is_dir()));
            pending.extend(folders.map(|it| it.path()).filter(|path| !self.is_ignored(path)));
        }
    }

    fn add_folder(&mut self, folder: &Path) {
        if !self.folders.contains(folder)
            && self.watcher.watch(folder, RecursiveMode::NonRecursive).is_ok()
        {
            self.folders.insert(folder.to_owned());
        }
    }

    fn is_ignored(&self, path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name.starts_with('.') || name == "target" || name == "node_modules" || path == self.output
    }

    /// Returns once something that the build may read has changed.
    pub fn wait(&mut self) -> Outcome {
        loop {
            let event =
                self.events.recv().map_err(|_| "the watch on the project has ended".to_owned())?;
            if self.matters(event) {
                break;
            }
        }
        let settled = Instant::now() + SETTLING;
        while let Some(left) = settled.checked_duration_since(Instant::now())
            && let Ok(event) = self.events.recv_timeout(left)
        {
            self.matters(event);
        }
        Ok(())
    }

    fn matters(&mut self, event: notify::Result<Event>) -> bool {
        let Ok(event) = event else { return false };
        if matches!(event.kind, EventKind::Access(_)) {
            return false;
        }
        let mut matters = event.need_rescan();
        for path in &event.paths {
            // A folder that is removed and made again needs a new watch.
            let was_folder = self.folders.remove(path);
            let is_source = path.ends_with(manifest::FILE_NAME)
                || path.extension().is_some_and(|it| it == "web" || it == "md" || it == "ch");
            matters |= self.files.contains(path)
                || !self.is_ignored(path) && (is_source || was_folder || path.is_dir());
        }
        matters
    }
}
