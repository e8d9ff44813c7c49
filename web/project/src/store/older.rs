use std::fs;
use std::path::{Path, PathBuf};

use webware_tangle::fingerprint;

use super::entry::{Call, Entry, hexadecimal};

/// The name of a version 1 ledger in `.webware`.
pub const LEDGER: &str = "tangled";

/// Each file of the ledger in `home`, from the project's root, with its fingerprint.
pub fn ledger(home: &Path) -> Vec<(PathBuf, u64)> {
    let text = fs::read_to_string(home.join(LEDGER)).unwrap_or_default();
    let lines = text.strip_prefix("webware ledger 1\n").unwrap_or_default().lines();
    let fields = lines.filter_map(|line| line.split_once(' '));
    fields.filter_map(|(print, path)| Some((path.into(), hexadecimal(print)?))).collect()
}

/// What a version 1 receipt in `cache` says of the files that `web` wrote into `folder`.
pub fn receipt(cache: &Path, web: &Path, folder: &Path) -> Option<Vec<(PathBuf, Entry)>> {
    let key = [web, folder].map(|path| path.as_os_str().as_encoded_bytes()).join(&0);
    let text =
        fs::read_to_string(cache.join(format!("receipts/{:016x}", fingerprint(&key)))).ok()?;
    let (mut call, mut entries) = (Call::default(), Vec::new());
    for line in text.strip_prefix("webware receipt 1\n")?.lines() {
        match line.split_once(' ')? {
            ("folder", _) => {}
            ("dialect", name) => call.dialect = Some(name.into()),
            ("change", path) => call.changes.push(path.into()),
            (print, path) => {
                let (web, last, call) = (web.to_owned(), hexadecimal(print)?, Some(call.clone()));
                entries.push((folder.join(path), Entry { web, last, call, ..Entry::default() }));
            }
        }
    }
    Some(entries)
}
