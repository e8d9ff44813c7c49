//! A project: its manifest, with every glob expanded and every path ready to open.

mod loader;

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use webware_tangle::{Diagnostic, Languages, Reader, Web, webs_under};

use self::loader::Loader;
use super::manifest::{FILE_NAME, Text};
use super::{Outcome, paths};
use crate::webs;

pub struct Project {
    pub root: PathBuf,
    pub targets: Vec<Target>,
    pub book: Book,
    languages: Languages,
}

/// A web, how to read it, and where its files go.
#[derive(Clone)]
pub struct Target {
    pub web: PathBuf,
    pub reader: Reader,
    pub destination: Destination,
}

#[derive(Clone)]
pub enum Destination {
    /// `webware build` writes the files under this folder.
    Folder(PathBuf),
    /// The build script of the crate in this folder writes them into Cargo's `OUT_DIR`.
    Crate(PathBuf),
}

pub struct Book {
    pub title: String,
    pub out_dir: PathBuf,
    pub parts: Vec<Part>,
}

pub struct Part {
    /// The chapters before the first part make a part with no title.
    pub title: Option<String>,
    pub chapters: Vec<PathBuf>,
}

impl Project {
    /// The project that holds the current folder.
    pub fn find() -> Outcome<Self> {
        Ok(Self::around(Path::new("."))?.ok_or_else(Self::missing)?)
    }

    fn missing() -> Diagnostic {
        Diagnostic::error(format!("there is no {FILE_NAME} in this folder or above"))
            .with_note("`webware new NAME` starts a project")
    }

    /// The project that holds `path`. A crate whose build script tangles needs no manifest.
    pub fn around(path: &Path) -> Outcome<Option<Self>> {
        let path = paths::resolved(path);
        let (root, text) = if let Some(root) = path.ancestors().find(|it| has_manifest(it)) {
            let root = paths::short(root);
            let text = Text::read(&paths::join(&root, FILE_NAME))?;
            (root, text)
        } else if let Some(root) = path.ancestors().find(|it| tangles_itself(it)) {
            let text = Text {
                path: FILE_NAME.into(),
                text: "version = 1\n[[tangle]]\ncrate = '.'\n".into(),
            };
            (paths::short(root), text)
        } else {
            return Ok(None);
        };
        Loader::load(root, text).map(Some)
    }

    pub fn target(&self, web: &Path) -> Option<&Target> {
        let resolved = paths::resolved(web);
        self.targets.iter().find(|target| {
            target.web.file_name() == web.file_name() && paths::resolved(&target.web) == resolved
        })
    }

    /// How to read `web`, which the manifest need not list.
    pub fn reader(&self, web: &Path) -> Reader {
        let listed = self.target(web).map(|target| target.reader.clone());
        listed.unwrap_or_else(|| self.plain_reader())
    }

    /// A reader that knows the project's languages, and nothing else.
    pub fn plain_reader(&self) -> Reader {
        let mut reader = Reader::default();
        reader.languages = self.languages.clone();
        reader
    }

    pub fn read(&self, web: &Path) -> Web {
        webs::read(&self.reader(web), web)
    }
}

impl Target {
    /// The target of a web that is named on the command line. One that no manifest lists tangles to
    /// the current folder, as it would with `tangle`.
    pub fn named(web: &Path, project: Option<&Project>) -> Self {
        let listed = project.and_then(|project| project.target(web));
        listed.cloned().unwrap_or_else(|| Self {
            web: web.to_owned(),
            reader: project.map_or_else(Reader::default, |project| project.reader(web)),
            destination: Destination::Folder(".".into()),
        })
    }

    pub fn read(&self) -> Web {
        webs::read(&self.reader, &self.web)
    }
}

/// The webs that a command line names, or else all the project's, or else the current folder's.
pub fn choose(arguments: &[PathBuf]) -> Outcome<(Option<Project>, Vec<Target>)> {
    let Some(first) = arguments.first() else {
        let here = Path::new(".");
        let Some(project) = Project::around(here)? else {
            let loose = glob::glob("*.web").into_iter().flatten().flatten();
            let loose = loose.filter(|path| path.is_file()).collect();
            let loose = without_included(loose, &Reader::default());
            if loose.is_empty() {
                return Err(Project::missing().into());
            }
            return Ok((None, loose.iter().map(|web| Target::named(web, None)).collect()));
        };
        let targets = project.targets.clone();
        return Ok((Some(project), targets));
    };
    let project = Project::around(first)?;
    let webs = named_webs(arguments)?;
    let targets = webs.iter().map(|web| Target::named(web, project.as_ref())).collect();
    Ok((project, targets))
}

/// The webs that a command line names: each web itself, and all those under each folder.
fn named_webs(arguments: &[PathBuf]) -> Outcome<Vec<PathBuf>> {
    let mut found = Vec::new();
    for argument in arguments {
        if argument.is_dir() {
            found.extend(without_included(webs_under(argument)?, &Reader::default()));
        } else if !argument.exists() && argument.with_extension("web").is_file() {
            found.push(argument.with_extension("web"));
        } else {
            found.push(argument.clone());
        }
    }
    let mut seen = HashSet::new();
    found.retain(|web| seen.insert(paths::resolved(web)));
    Ok(found)
}

fn has_manifest(folder: &Path) -> bool {
    folder.join(FILE_NAME).is_file()
}

fn tangles_itself(folder: &Path) -> bool {
    fs::read_to_string(folder.join("build.rs")).is_ok_and(|text| text.contains("webware_tangle"))
}

/// Leaves out each file that is only a piece of another.
fn without_included(mut found: Vec<PathBuf>, reader: &Reader) -> Vec<PathBuf> {
    let mut included = HashSet::new();
    for path in found.iter().filter(|path| may_include(path)) {
        let web = webs::read(reader, path);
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
