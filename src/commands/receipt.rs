//! What `tangle` remembers of a run, so that `webware untangle` can tell which side has changed.
//!
//! Tangled files carry no marks, and their folder gets no file that the web did not ask for. So the
//! record lies in the user's cache, one for each pair of a web and a folder. It is only evidence:
//! a receipt that cannot be written or read fails no command.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use webware_tangle::{Dialect, File, Languages, Reader, fingerprint};

use crate::files;

const HEAD: &str = "webware receipt 1\n";

#[derive(Default)]
pub struct Receipt {
    /// Where the receipt itself is kept.
    place: PathBuf,
    folder: PathBuf,
    dialect: Option<String>,
    changes: Vec<PathBuf>,
    /// Fingerprints, by each file's path under the folder.
    files: BTreeMap<PathBuf, u64>,
}

impl Receipt {
    /// Records that `reader` read `web`, and that its `files` are now in `folder`.
    pub fn issue(web: &Path, reader: &Reader, folder: &Path, files: &[File]) {
        let Some((place, folder)) = locate(web, folder) else { return };
        if !place.exists() {
            sweep(place.parent().unwrap_or(&place));
        }
        let dialect = match &reader.dialect {
            Some(Dialect::Plain(language)) => Some(language.name().to_owned()),
            _ => None,
        };
        let changes = reader.changes.iter().filter_map(|path| path.canonicalize().ok()).collect();
        let files = files.iter().map(|it| (it.path.clone(), fingerprint(&it.bytes))).collect();
        Self { place, folder, dialect, changes, files }.save();
    }

    pub fn find(web: &Path, folder: &Path) -> Option<Self> {
        Self::read(locate(web, folder)?.0)
    }

    /// Gives `reader` the dialect and the change files that `tangle` was given.
    pub fn configure(&self, reader: &mut Reader) {
        let named = |name: &String| Dialect::named(name, &Languages::default());
        reader.dialect = self.dialect.as_ref().and_then(named);
        reader.changes.clone_from(&self.changes);
    }

    pub fn fingerprint(&self, file: &Path) -> Option<u64> {
        self.files.get(file).copied()
    }

    /// Records that the web now tangles `file` to `bytes`.
    pub fn amend(mut self, file: &Path, bytes: &[u8]) {
        self.files.insert(file.to_owned(), fingerprint(bytes));
        self.save();
    }

    fn read(place: PathBuf) -> Option<Self> {
        let text = fs::read_to_string(&place).ok()?;
        let mut receipt = Self { place, ..Self::default() };
        for line in text.strip_prefix(HEAD)?.lines() {
            match line.split_once(' ')? {
                ("folder", path) => receipt.folder = path.into(),
                ("dialect", name) => receipt.dialect = Some(name.into()),
                ("change", path) => receipt.changes.push(path.into()),
                (print, path) => {
                    receipt.files.insert(path.into(), u64::from_str_radix(print, 16).ok()?);
                }
            }
        }
        Some(receipt)
    }

    fn save(&self) {
        let mut text = format!("{HEAD}folder {}\n", self.folder.display());
        text.extend(self.dialect.iter().map(|name| format!("dialect {name}\n")));
        text.extend(self.changes.iter().map(|path| format!("change {}\n", path.display())));
        for (path, print) in &self.files {
            let _ = writeln!(text, "{print:016x} {}", path.display());
        }
        if files::write(&self.place, text.as_bytes()).is_err() {
            // No receipt is better than one that is out of date.
            let _ = fs::remove_file(&self.place);
        }
    }
}

/// The place of the receipt for a web and a folder, and that folder's full path.
fn locate(web: &Path, folder: &Path) -> Option<(PathBuf, PathBuf)> {
    let named = std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from);
    let usual = std::env::home_dir().map(|home| home.join(".cache"));
    let cache = named.into_iter().chain(usual).find(|path| path.is_absolute())?;
    let web = web.canonicalize().ok()?;
    let folder = Path::new(".").join(folder).canonicalize().ok()?;
    let key = [&web, &folder].map(|path| path.as_os_str().as_encoded_bytes()).join(&0);
    Some((cache.join(format!("webware/receipts/{:016x}", fingerprint(&key))), folder))
}

/// Removes the receipts of folders that are gone, so that scratch work does not fill the cache.
fn sweep(receipts: &Path) {
    let entries = fs::read_dir(receipts).into_iter().flatten().flatten();
    for receipt in entries.filter_map(|entry| Receipt::read(entry.path())) {
        if !receipt.folder.exists() {
            let _ = fs::remove_file(receipt.place);
        }
    }
}
