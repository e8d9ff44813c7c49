mod entry;
mod older;

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use webware_system::files::{self, Batch};
use webware_tangle::{clean, fingerprint};

pub use self::entry::{Call, Entry};
use crate::{manifest, paths};

const LIST: &str = "webware-files.txt";
const TEXTS: &str = "webware-texts";

/// How many texts of a file are kept, besides the last.
const EARLIER: usize = 4;

/// The record of what was tangled.
pub struct Store {
    /// The folder that holds the list.
    home: PathBuf,
    owner: Owner,
    /// By the files' paths, as the list has them.
    entries: BTreeMap<PathBuf, Entry>,
    /// The entries as they are on the disk.
    saved: BTreeMap<PathBuf, Entry>,
    /// The texts that are yet to be saved, by their fingerprints.
    texts: BTreeMap<u64, Vec<u8>>,
}

#[derive(PartialEq)]
enum Owner {
    /// The project with this root.
    Project(PathBuf),
    BuildScript,
    LoneWeb,
}

impl Store {
    fn open(home: PathBuf, owner: Owner) -> Self {
        let text = fs::read_to_string(home.join(LIST)).unwrap_or_default();
        let saved: BTreeMap<_, _> = text.lines().filter_map(Entry::parse).collect();
        Self { home, owner, entries: saved.clone(), saved, texts: BTreeMap::new() }
    }

    pub(crate) fn of_project(root: &Path) -> Self {
        let root = paths::resolved(root);
        let mut store = Self::open(root.join(".webware"), Owner::Project(root));
        for (file, last) in older::ledger(&store.home) {
            if store.entries.get(&file).is_none_or(|entry| entry.last != last) {
                store.entries.insert(file, Entry { last, ..Entry::default() });
            }
        }
        store
    }

    /// The record that a build script has left in `folder`, if that is an `OUT_DIR`.
    pub fn of_out_dir(folder: &Path) -> Option<Self> {
        folder.join(LIST).is_file().then(|| Self::open(paths::resolved(folder), Owner::BuildScript))
    }

    /// The record of the project around `web`, or else the web's own in the user's cache.
    pub(crate) fn of_web(web: &Path) -> Self {
        manifest::root_around(web).map(|root| Self::of_project(&root)).unwrap_or_else(|| {
            let name = fingerprint(paths::resolved(web).as_os_str().as_encoded_bytes());
            Self::open(cache().join(format!("records/{name:016x}")), Owner::LoneWeb)
        })
    }

    pub(crate) fn home(&self) -> &Path {
        &self.home
    }

    pub(crate) fn is_build_script(&self) -> bool {
        self.owner == Owner::BuildScript
    }

    fn base(&self) -> Option<&Path> {
        match &self.owner {
            Owner::Project(root) => Some(root),
            Owner::BuildScript => Some(&self.home),
            Owner::LoneWeb => None,
        }
    }

    fn key(&self, path: &Path) -> PathBuf {
        self.base().map_or_else(|| paths::resolved(path), |base| paths::relative(path, base))
    }

    /// The full path of what the list calls `key`.
    pub(crate) fn place(&self, key: &Path) -> PathBuf {
        self.base().map_or_else(|| key.to_owned(), |base| base.join(key))
    }

    pub(crate) fn entry(&self, file: &Path) -> Option<&Entry> {
        self.entries.get(&self.key(file))
    }

    /// Every entry, with its file's full path.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (PathBuf, &Entry)> {
        self.entries.iter().map(|(key, entry)| (self.place(key), entry))
    }

    /// The web that wrote `file`.
    pub fn web_of(&self, file: &Path) -> Option<PathBuf> {
        let web = &self.entry(file)?.web;
        (!web.as_os_str().is_empty()).then(|| self.place(web))
    }

    /// Whether a build script wrote the file called `name` from `web`, a resolved path.
    pub(crate) fn lists(&self, name: &Path, web: &Path) -> bool {
        self.entries.get(name).is_some_and(|entry| paths::resolved(&entry.web) == web)
    }

    /// The text that has this fingerprint, if it is kept and whole.
    pub(crate) fn text(&self, print: u64) -> Option<Vec<u8>> {
        fs::read(self.text_path(print)).ok().filter(|text| fingerprint(text) == print)
    }

    /// `base`, and the texts that `file` had before if `base` is the last.
    pub(crate) fn history(&self, file: &Path, base: &[u8]) -> Vec<Vec<u8>> {
        let entry = self.entry(file).filter(|entry| entry.last == fingerprint(base));
        let earlier = entry.into_iter().flat_map(|it| &it.earlier).filter_map(|&it| self.text(it));
        [base.to_vec()].into_iter().chain(earlier).collect()
    }

    /// How `tangle` was called when it wrote the files of `web` into `folder`.
    pub(crate) fn call(&self, web: &Path, folder: &Path) -> Option<Call> {
        let (web, folder) = (self.key(web), paths::resolved(folder));
        let own = self.entries().filter(|(file, it)| it.web == web && file.starts_with(&folder));
        own.min_by_key(|(file, _)| file.components().count())?.1.call.clone()
    }

    fn text_path(&self, print: u64) -> PathBuf {
        self.home.join(format!("{TEXTS}/{print:016x}"))
    }

    fn hold(&mut self, text: &[u8]) -> u64 {
        let print = fingerprint(text);
        if !self.text_path(print).exists() {
            self.texts.insert(print, text.to_vec());
        }
        print
    }

    /// Notes that `file` and `web` agree on `text`, and gives the entry for any further remarks.
    pub(crate) fn record(&mut self, file: &Path, web: &Path, text: &[u8]) -> &mut Entry {
        let (last, is_bare) = (self.hold(text), self.is_build_script());
        let (key, from) = (self.key(file), self.key(web));
        let new = || Entry { web: web.to_owned(), last, ..Entry::default() };
        let entry = self.entries.entry(key).or_insert_with(new);
        let previous = std::mem::replace(&mut entry.last, last);
        if !is_bare {
            entry.web = from;
            entry.before_edit.take_if(|_| previous != last);
            entry.earlier.insert(0, previous);
            entry.earlier.retain(|&print| print != last);
            entry.earlier.truncate(EARLIER);
        }
        entry
    }

    /// Notes that the last text of `file` came of an edit: the web gave `before`, and `saved` was
    /// on the disk.
    pub(crate) fn record_edit(&mut self, file: &Path, before: &[u8], saved: &[u8]) {
        if self.is_build_script() {
            return;
        }
        let (before, saved) = (self.hold(before), self.hold(saved));
        if let Some(entry) = self.entries.get_mut(&self.key(file)) {
            entry.earlier = Vec::from_iter((saved != entry.last).then_some(saved));
            entry.before_edit = Some(before);
        }
    }

    pub(crate) fn forget(&mut self, file: &Path) {
        self.entries.remove(&self.key(file));
    }

    /// Takes over what a version 1 receipt knows, where we know no better.
    pub(crate) fn honour_receipt(&mut self, web: &Path, folder: &Path) {
        let found = older::receipt(&cache(), &paths::resolved(web), &paths::resolved(folder));
        for (file, entry) in found.unwrap_or_default() {
            let is_right = || fs::read(&file).is_ok_and(|text| matches(&text, entry.last));
            if self.entry(&file).is_none() || self.web_of(&file).is_none() && is_right() {
                self.entries.insert(self.key(&file), Entry { web: self.key(web), ..entry });
            }
        }
    }

    /// Puts `text` by, since `file` is about to lose it, and says where.
    pub(crate) fn keep(&self, file: &Path, text: &[u8]) -> io::Result<PathBuf> {
        let name = file.file_name().unwrap_or_default().display();
        let path = self.home.join(format!("discarded/{:08x}-{name}", fingerprint(text) >> 32));
        files::write(&path, text)?;
        files::write(&self.home.join(".gitignore"), b"*\n")?;
        Ok(if self.owner == Owner::LoneWeb { path } else { paths::short(&path) })
    }

    /// Call this once the files are in place, so that the record never runs ahead of them.
    pub(crate) fn save(&self) -> io::Result<()> {
        if self.entries == self.saved && self.texts.is_empty() {
            return Ok(());
        }
        if self.owner == Owner::LoneWeb && self.saved.is_empty() {
            sweep_cache();
        }
        let written = self.write();
        if written.is_ok() {
            self.sweep_texts();
        } else if !self.is_build_script() {
            let _ = fs::remove_file(self.home.join(LIST));
        }
        written
    }

    fn write(&self) -> io::Result<()> {
        let (mut batch, is_project) = (Batch::default(), matches!(self.owner, Owner::Project(_)));
        if is_project {
            batch.add_if_changed(&self.home.join(".gitignore"), b"*\n")?;
        }
        for (&print, text) in &self.texts {
            batch.add(&self.text_path(print), text)?;
        }
        if self.entries != self.saved {
            let list: String = self.entries.iter().map(|(file, entry)| entry.line(file)).collect();
            batch.add(&self.home.join(LIST), list.as_bytes())?;
        }
        batch.commit()?;
        if is_project {
            let _ = fs::remove_file(self.home.join(older::LEDGER));
        }
        Ok(())
    }

    fn sweep_texts(&self) {
        let prints = self.entries.values().flat_map(Entry::prints);
        let wanted: HashSet<_> = prints.map(|print| self.text_path(print)).collect();
        let kept = fs::read_dir(self.home.join(TEXTS)).into_iter().flatten().flatten();
        let is_text = |entry: &fs::DirEntry| {
            entry.file_name().to_str().is_some_and(|it| it.len() == 16 && !it.starts_with('.'))
        };
        for path in kept.filter(is_text).map(|it| it.path()).filter(|it| !wanted.contains(it)) {
            let _ = fs::remove_file(path);
        }
    }
}

fn cache() -> PathBuf {
    let named = env::var_os("XDG_CACHE_HOME").map(PathBuf::from);
    let usual = env::home_dir().map(|home| home.join(".cache"));
    let cache = named.into_iter().chain(usual).find(|path| path.is_absolute());
    cache.unwrap_or_else(env::temp_dir).join("webware")
}

fn sweep_cache() {
    for home in fs::read_dir(cache().join("records")).into_iter().flatten().flatten() {
        let store = Store::open(home.path(), Owner::LoneWeb);
        let is_gone = |(file, entry): (PathBuf, &Entry)| !file.exists() && !entry.web.exists();
        if !store.entries.is_empty() && store.entries().all(is_gone) {
            let _ = fs::remove_dir_all(home.path());
        }
    }
}

/// Undoes what an editor or Git may do to a whole file: its encoding, and how its lines end.
pub fn as_tangled(bytes: &[u8]) -> Vec<u8> {
    let mut text = clean(bytes.to_vec()).unwrap_or_else(|_| bytes.to_vec());
    if !matches!(bytes, [.., b'\n' | b'\r'] | [.., b'\n', 0]) {
        text.pop_if(|last| *last == b'\n');
    }
    text
}

/// Whether a file that holds `bytes` still has the text with this fingerprint.
pub fn matches(bytes: &[u8], print: u64) -> bool {
    fingerprint(bytes) == print || fingerprint(&as_tangled(bytes)) == print
}
