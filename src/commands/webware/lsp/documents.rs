//! The texts that the editor has open, and the web that each belongs to.

use std::collections::BTreeMap;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use lsp_types::{TextDocumentContentChangeEvent, Uri};
use webware_project::{Project, Target, may_include, paths};
use webware_tangle::Reader;

use super::view::{View, offset_of};

#[derive(Default)]
pub struct Documents(BTreeMap<PathBuf, Document>);

struct Document {
    uri: Uri,
    text: String,
    /// What to read in order to understand this text: itself, the web that includes it, or the web
    /// that it changes.
    home: Target,
}

impl Documents {
    pub fn open(&mut self, uri: Uri, text: String) {
        let path = path_of(&uri);
        let home = self.home_of(&path);
        self.0.insert(path, Document { uri, text, home });
    }

    pub fn change(&mut self, uri: &Uri, change: TextDocumentContentChangeEvent) {
        if let Some(Document { text, .. }) = self.0.get_mut(&path_of(uri)) {
            let ends = change.range.map(|it| (offset_of(text, it.start), offset_of(text, it.end)));
            let (start, end) = ends.unwrap_or((0, text.len()));
            text.replace_range(start..end.max(start), &change.text);
        }
    }

    pub fn close(&mut self, uri: &Uri) {
        self.0.remove(&path_of(uri));
    }

    /// Looks for each document's web again, since a saved file may have gained an `@i`.
    pub fn find_homes(&mut self) {
        let homes: Vec<_> = self.0.keys().map(|path| self.home_of(path)).collect();
        for (document, home) in self.0.values_mut().zip(homes) {
            document.home = home;
        }
    }

    pub fn addresses(&self) -> impl Iterator<Item = &Uri> {
        self.0.values().map(|document| &document.uri)
    }

    /// The address by which the editor knows a file.
    pub fn address(&self, path: &Path) -> Option<Uri> {
        let path = paths::resolved(path);
        self.0.get(&path).map(|it| it.uri.clone()).or_else(|| uri_of(&path))
    }

    /// A file as the editor has it, or else as the disk does.
    pub fn load(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.0.get(&paths::resolved(path)) {
            Some(document) => Ok(document.text.clone().into_bytes()),
            None => webware_tangle::load(path),
        }
    }

    pub fn view(&self, uri: &Uri) -> View<'_> {
        let path = path_of(uri);
        let home = self.0.get(&path).map_or_else(|| self.home_of(&path), |it| it.home.clone());
        View::new(self, home, uri.clone(), path)
    }

    fn home_of(&self, path: &Path) -> Target {
        // A mistake in the manifest is for `webware build` to report.
        let project = Project::around(path).ok().flatten();
        let target = |web: &Path| Target::named(web, project.as_ref());
        let listed = project.iter().flat_map(|project| project.targets.iter().cloned());
        let folders = path.ancestors().skip(1).take(2).filter_map(|it| fs::read_dir(it).ok());
        let near = folders.flatten().flatten().map(|entry| entry.path());
        let near = near.filter(|it| it.extension().is_some_and(|it| it == "web") && it.is_file());
        let holders = listed.chain(near.map(|web| target(&web))).filter_map(|candidate| {
            let Reader { changes, .. } = &candidate.reader;
            if changes.is_empty() && !may_include(&candidate.web) {
                return None;
            }
            let web = candidate.reader.read(&candidate.web, |path| self.load(path));
            let files: Vec<_> = web.source().files().skip(1).map(paths::resolved).collect();
            files.iter().any(|it| it == path).then_some((files.len(), candidate))
        });
        if let Some((_, outermost)) = holders.min_by_key(|(files, _)| std::cmp::Reverse(*files)) {
            return outermost;
        }
        let changed = path.with_extension("web");
        if path.extension().is_some_and(|it| it == "ch") && changed.is_file() {
            let mut home = target(&changed);
            home.reader.changes.push(path.to_owned());
            return home;
        }
        target(path)
    }
}

/// The file at an address. A buffer that was never saved gets a path that no file has.
fn path_of(uri: &Uri) -> PathBuf {
    let decoded = uri.path().as_estr().decode().into_string_lossy();
    let has_drive = cfg!(windows) && decoded.get(2..3) == Some(":");
    paths::resolved(Path::new(match uri.scheme() {
        Some(scheme) if scheme.as_str() == "file" => &decoded[usize::from(has_drive)..],
        _ => uri.as_str(),
    }))
}

fn uri_of(path: &Path) -> Option<Uri> {
    let path = path.to_string_lossy();
    let path = path.trim_start_matches(r"\\?\").replace(std::path::MAIN_SEPARATOR, "/");
    let mut address = String::from("file:///");
    for byte in path.trim_start_matches('/').bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            address.push(byte.into());
        } else {
            address += &format!("%{byte:02X}");
        }
    }
    address.parse().ok()
}
