use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use webware_tangle::{Reader, Tangled, Tangler, Web, load};

use crate::paths;

/// A web, how to read it, and where its files go.
#[derive(Clone)]
pub struct Target {
    pub web: PathBuf,
    pub reader: Reader,
    pub destination: Destination,
    /// The folder from which `#line` directives name the web, if they are wanted.
    pub line_directives: Option<PathBuf>,
}

#[derive(Clone, PartialEq)]
pub enum Destination {
    /// `webware build` writes the files under this folder.
    Folder(PathBuf),
    /// The build script of the crate in this folder writes them into Cargo's `OUT_DIR`.
    Crate(PathBuf),
}

impl Target {
    pub fn read(&self) -> Web {
        self.reader.read(&self.web, load)
    }

    /// The files as they belong on the disk.
    pub fn tangle(&self, web: &Web) -> Tangled {
        let mut tangler = Tangler::default();
        tangler.line_directives.clone_from(&self.line_directives);
        tangler.tangle(web)
    }

    /// The folder of the files, unless that is Cargo's to choose.
    pub fn folder(&self) -> Option<&Path> {
        match &self.destination {
            Destination::Folder(folder) => Some(folder),
            Destination::Crate(_) => None,
        }
    }
}

/// Leaves out each file that is only a piece of another.
pub fn without_included(mut found: Vec<PathBuf>, reader: &Reader) -> Vec<PathBuf> {
    let mut included = HashSet::new();
    for path in found.iter().filter(|path| may_include(path)) {
        let web = reader.read(path, load);
        included.extend(web.source().files().skip(1).map(paths::resolved));
    }
    if !included.is_empty() {
        // Webs that include one another stay, so that their error is reported.
        let all = found.clone();
        found.retain(|path| !included.contains(&paths::resolved(path)));
        if found.is_empty() {
            return all;
        }
    }
    found
}

/// A quick look that spares most webs a full reading.
pub fn may_include(path: &Path) -> bool {
    fs::read(path).is_ok_and(|bytes| {
        (bytes.split(|&byte| byte == b'\n'))
            .any(|line| matches!(line, [b'@', b'i' | b'I' | 0, ..] | [0, b'@', 0, ..]))
    })
}
