mod loader;
mod target;

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use webware_tangle::{Diagnostic, Reader, Web, load};

use self::loader::{Contents, Loader};
use self::target::without_included;
pub use self::target::{Destination, Target, may_include};
use crate::manifest::{self, FILE_NAME, Text};
use crate::outcome::Outcome;
use crate::paths::{self, WEB_EXTENSIONS};

/// A manifest, with every glob expanded and every path ready to open.
#[derive(Clone)]
pub struct Project {
    pub root: PathBuf,
    pub targets: Vec<Target>,
    pub book: Contents,
    by_hand: Vec<glob::Pattern>,
    reader: Reader,
}

impl Project {
    /// The project that holds the current folder.
    pub fn find() -> Outcome<Self> {
        Ok(Self::around(Path::new("."))?.ok_or_else(missing)?)
    }

    /// The project that holds `path`. A crate whose build script tangles needs no manifest.
    pub fn around(path: &Path) -> Outcome<Option<Self>> {
        if let Some(root) = manifest::root_around(path) {
            let text = Text::read(&paths::join(&root, FILE_NAME))?;
            return Self::load(root, &text).map(Some);
        }
        let path = paths::resolved(path);
        let text = "version = 1\n[[tangle]]\ncrate = '.'\n".into();
        let implied = Text { path: FILE_NAME.into(), text };
        let root = path.ancestors().find(|folder| tangles_itself(folder));
        root.map(|root| Self::load(paths::short(root), &implied)).transpose()
    }

    fn load(root: PathBuf, text: &Text) -> Outcome<Self> {
        let manifest = text.parse()?;
        let mut reader = Reader::default();
        reader.languages = manifest::languages(manifest.language);
        let loader = Loader { root: &root, text, reader: &reader };
        let mut targets = Vec::new();
        for table in &manifest.tangle {
            targets.extend(loader.targets(table)?);
        }
        let book = loader.book(manifest.book, &targets)?;
        let by_hand =
            manifest.by_hand.iter().map(|it| loader.matcher(it)).collect::<Outcome<_>>()?;
        Ok(Self { root, targets, book, by_hand, reader })
    }

    pub fn target(&self, web: &Path) -> Option<&Target> {
        let resolved = paths::resolved(web);
        self.targets.iter().find(|target| {
            target.web.file_name() == web.file_name() && paths::resolved(&target.web) == resolved
        })
    }

    /// How to read `web`, which the manifest need not list.
    pub fn reader(&self, web: &Path) -> Reader {
        self.target(web).map_or(&self.reader, |target| &target.reader).clone()
    }

    /// A reader that knows the project's languages, and nothing else.
    pub fn plain_reader(&self) -> Reader {
        self.reader.clone()
    }

    pub fn read(&self, web: &Path) -> Web {
        self.reader(web).read(web, load)
    }

    /// The folders of the crates that their build scripts tangle.
    pub fn crates(&self) -> impl Iterator<Item = &Path> {
        let mut seen = HashSet::new();
        self.targets.iter().filter_map(move |target| match &target.destination {
            Destination::Crate(folder) => seen.insert(folder).then_some(folder.as_path()),
            Destination::Folder(_) => None,
        })
    }

    /// Whether the manifest says that `file`, or a folder that holds it, is written by hand.
    pub fn is_by_hand(&self, file: &Path) -> bool {
        let options = glob::MatchOptions { require_literal_separator: true, ..Default::default() };
        let inside = paths::relative(file, &self.root);
        let fits = |path| self.by_hand.iter().any(|it| it.matches_path_with(path, options));
        inside.ancestors().any(fits)
    }
}

pub fn missing() -> Diagnostic {
    Diagnostic::error(format!("there is no {FILE_NAME} in this folder or above"))
        .with_note("`webware new NAME` starts a project, and `webware init` makes one of a crate")
}

pub fn tangles_itself(folder: &Path) -> bool {
    fs::read_to_string(folder.join("build.rs")).is_ok_and(|text| text.contains("webware_tangle"))
}

impl Target {
    /// The target of `web`. One that no manifest lists tangles to the current folder.
    pub fn named(web: &Path, project: Option<&Project>) -> Self {
        let listed = project.and_then(|project| project.target(web));
        listed.cloned().unwrap_or_else(|| Self {
            web: web.to_owned(),
            reader: project.map_or_else(Reader::default, Project::plain_reader),
            destination: Destination::Folder(".".into()),
            line_directives: None,
        })
    }
}

/// The webs that a command is to work on.
pub struct Selection {
    pub project: Option<Project>,
    pub targets: Vec<Target>,
    /// Whether the user named them.
    pub is_named: bool,
}

impl From<Project> for Selection {
    fn from(project: Project) -> Self {
        Self { targets: project.targets.clone(), project: Some(project), is_named: false }
    }
}

impl Selection {
    /// The webs that `arguments` name, or else all the project's, or else the current folder's.
    pub fn of(arguments: &[PathBuf]) -> Outcome<Self> {
        let project = Project::around(arguments.first().map_or(Path::new("."), |first| first))?;
        let is_named = !arguments.is_empty();
        let webs = match project {
            Some(project) if !is_named => return Ok(project.into()),
            None if !is_named => loose_webs()?,
            _ => named_webs(arguments, project.as_ref()),
        };
        let targets = webs.iter().map(|web| Target::named(web, project.as_ref())).collect();
        Ok(Self { project, targets, is_named })
    }
}

fn loose_webs() -> Outcome<Vec<PathBuf>> {
    let here = paths::files_in(Path::new(".")).into_iter();
    let webs: Vec<_> = here.filter(|path| paths::is_web(path)).collect();
    if webs.is_empty() {
        return Err(missing().into());
    }
    Ok(without_included(webs, &Reader::default()))
}

fn named_webs(arguments: &[PathBuf], project: Option<&Project>) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for argument in arguments {
        if argument.is_dir() {
            found.extend(webs_in(argument, project));
        } else {
            let extended = WEB_EXTENSIONS.map(|extension| argument.with_extension(extension));
            let mut names = [argument].into_iter().chain(&extended);
            found.push(names.find(|name| name.exists()).unwrap_or(argument).clone());
        }
    }
    let mut seen = HashSet::new();
    found.retain(|web| seen.insert(paths::resolved(web)));
    found
}

fn webs_in(top: &Path, project: Option<&Project>) -> Vec<PathBuf> {
    let is_apart = |folder: &Path| {
        paths::is_foreign(folder) || folder.ends_with("tests") || folder.join("Cargo.toml").exists()
    };
    let folders = paths::folders_under(top, is_apart);
    let mut found = Vec::from_iter(folders.iter().flat_map(|folder| paths::files_in(folder)));
    found.retain(|path| paths::is_web(path));
    found.sort();
    let (top, listed) = (paths::resolved(top), project.iter().flat_map(|it| &it.targets));
    let listed = listed.map(|it| it.web.clone()).filter(|it| paths::resolved(it).starts_with(&top));
    without_included(found, &Reader::default()).into_iter().chain(listed).collect()
}
