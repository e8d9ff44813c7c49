//! The stored fingerprints of tangled files: a project's ledger, and a build script's list.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use webware_tangle::{File, fingerprint};

use super::history::Output;
use super::{Outcome, cargo, paths};
use crate::files::Batch;

/// The fingerprints of files as they were when last they agreed with their webs.
pub trait Records {
    fn last(&self, path: &Path) -> Option<u64>;
}

/// For files that neither `webware build` nor a build script wrote.
pub struct NoRecords;

impl Records for NoRecords {
    fn last(&self, _: &Path) -> Option<u64> {
        None
    }
}

/// The records of `webware build`.
pub struct Ledger {
    root: PathBuf,
    entries: BTreeMap<PathBuf, u64>,
}

const LEDGER: &str = ".webware/tangled";
const LEDGER_HEAD: &str = "webware ledger 1\n";

impl Ledger {
    /// A ledger that is missing, damaged or of another version knows nothing, which is safe.
    pub fn open(root: &Path) -> Self {
        let text = fs::read_to_string(root.join(LEDGER)).unwrap_or_default();
        let entry = |line: &str| {
            let (print, path) = line.split_once(' ')?;
            Some((path.into(), u64::from_str_radix(print, 16).ok()?))
        };
        let lines = text.strip_prefix(LEDGER_HEAD).unwrap_or_default().lines();
        Self { root: root.to_owned(), entries: lines.filter_map(entry).collect() }
    }

    pub fn record(&mut self, path: &Path, bytes: &[u8]) {
        self.entries.insert(paths::relative(path, &self.root), fingerprint(bytes));
    }

    /// Call this last, so that the ledger never runs ahead of the files.
    pub fn stage(&self, batch: &mut Batch) -> Outcome {
        if self.entries.is_empty() {
            return Ok(());
        }
        let mut text = String::from(LEDGER_HEAD);
        for (path, print) in &self.entries {
            let _ = writeln!(text, "{print:016x} {}", path.display());
        }
        let path = self.root.join(LEDGER);
        batch.add_if_changed(&path.with_file_name(".gitignore"), b"*\n")?;
        batch.add_if_changed(&path, text.as_bytes())?;
        Ok(())
    }
}

impl Records for Ledger {
    fn last(&self, path: &Path) -> Option<u64> {
        self.entries.get(&paths::relative(path, &self.root)).copied()
    }
}

/// What `webware_tangle::build` wrote into one `OUT_DIR`.
pub struct BuildList {
    pub folder: PathBuf,
    entries: Vec<(PathBuf, PathBuf, u64)>,
}

const BUILD_LIST: &str = "webware-files.txt";

impl BuildList {
    pub fn read(folder: &Path) -> Option<Self> {
        let text = fs::read_to_string(folder.join(BUILD_LIST)).ok()?;
        let entry = |line: &str| {
            let mut fields = line.split('\t');
            let (output, web) = (fields.next()?.into(), fields.next()?.into());
            Some((output, web, u64::from_str_radix(fields.next()?, 16).ok()?))
        };
        Some(Self { folder: folder.to_owned(), entries: text.lines().filter_map(entry).collect() })
    }

    /// Every list in the target folder of the crate in `folder`. Each profile, each platform and
    /// each set of features has an `OUT_DIR` of its own.
    pub fn all_near(folder: &Path) -> Outcome<Vec<Self>> {
        let manifest = folder.join("Cargo.toml");
        let answer = cargo::ask(&["metadata", "--no-deps", "--format-version=1"], Some(&manifest));
        let answer =
            answer.ok_or_else(|| format!("`cargo metadata` fails on {}", manifest.display()))?;
        let target = answer["build_directory"].as_str().or(answer["target_directory"].as_str());
        let target = glob::Pattern::escape(target.unwrap_or("target"));
        let patterns =
            ["*", "*/*", "*/*/*"].map(|profile| format!("{target}/{profile}/build/*/out"));
        let folders = patterns.iter().flat_map(|it| glob::glob(it)).flatten().flatten();
        Ok(folders.filter_map(|folder| Self::read(&paths::short(&folder))).collect())
    }

    fn place_of(&self, path: &Path) -> Option<usize> {
        let inside = paths::relative(path, &self.folder);
        self.entries.iter().position(|(output, ..)| *output == inside)
    }

    pub fn web_of(&self, path: &Path) -> Option<&Path> {
        Some(&self.entries[self.place_of(path)?].1)
    }

    /// The copies here of those of `files` that were tangled from `web`.
    pub fn outputs<'f>(&self, web: &Path, files: &'f [File]) -> Outcome<Vec<Output<'f>>> {
        let web = paths::resolved(web);
        let is_here = |file: &&File| {
            let mut entries = self.entries.iter();
            entries.any(|(output, from, _)| *output == file.path && paths::resolved(from) == web)
        };
        files.iter().filter(is_here).map(|file| Output::compare(file, &self.folder, self)).collect()
    }

    /// Notes that `bytes` at `path` now agree with the web, and stages the list if it is one of ours.
    pub fn record(&mut self, path: &Path, bytes: &[u8], batch: &mut Batch) -> Outcome {
        let Some(place) = self.place_of(path) else {
            return Ok(());
        };
        self.entries[place].2 = fingerprint(bytes);
        let mut text = String::new();
        for (output, web, print) in &self.entries {
            let _ = writeln!(text, "{}\t{}\t{print:016x}", output.display(), web.display());
        }
        Ok(batch.add(&self.folder.join(BUILD_LIST), text.as_bytes())?)
    }
}

impl Records for BuildList {
    fn last(&self, path: &Path) -> Option<u64> {
        Some(self.entries[self.place_of(path)?].2)
    }
}
