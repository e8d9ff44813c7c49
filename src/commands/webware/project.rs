//! A project: its manifest, with every glob expanded and every path ready to open.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use webware_tangle::{Diagnostic, Languages, Reader, Web, webs_under};

use super::manifest::{self, FILE_NAME, Pattern, Text};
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
        Self::around(Path::new("."))?.ok_or_else(|| {
            Diagnostic::error(format!("there is no {FILE_NAME} in this folder or above"))
                .with_note("`webware new NAME` starts a project")
                .into()
        })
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

/// The webs that a command line names, or else all the project's.
pub fn choose(arguments: &[PathBuf]) -> Outcome<(Option<Project>, Vec<Target>)> {
    let Some(first) = arguments.first() else {
        let project = Project::find()?;
        let targets = project.targets.clone();
        return Ok((Some(project), targets));
    };
    let project = Project::around(first)?;
    let webs = named_webs(arguments)?;
    let targets = webs
        .iter()
        .map(|web| Target::named(web, project.as_ref()))
        .collect();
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

/// Turns a manifest into a project.
struct Loader {
    root: PathBuf,
    text: Text,
    /// A reader that knows the project's languages.
    reader: Reader,
}

impl Loader {
    fn load(root: PathBuf, text: Text) -> Outcome<Project> {
        let manifest = text.parse()?;
        let mut reader = Reader::default();
        for language in manifest.language {
            reader.languages.add(language.into());
        }
        let loader = Self { root, text, reader };
        let mut targets = Vec::new();
        for table in &manifest.tangle {
            targets.extend(loader.targets(table)?);
        }
        Ok(Project {
            book: loader.book(manifest.book, &targets)?,
            targets,
            root: loader.root,
            languages: loader.reader.languages,
        })
    }

    fn targets(&self, spanned: &toml::Spanned<manifest::Tangle>) -> Outcome<Vec<Target>> {
        let table = spanned.get_ref();
        let mistake = |message| Err(self.text.error(spanned.span(), message).into());
        let (found, reader, destination) = match (&table.webs, &table.package) {
            (Some(patterns), None) => {
                let folder = paths::join(&self.root, table.out_dir.clone().unwrap_or_default());
                let found = self.expand(patterns, &mut HashSet::new())?;
                (found, self.reader_for(table)?, Destination::Folder(folder))
            }
            (None, Some(package)) => {
                if table.out_dir.is_some() || table.dialect.is_some() || !table.changes.is_empty() {
                    return mistake("`crate` takes no other key, since its build.rs tangles it");
                }
                let folder = paths::join(&self.root, package.get_ref());
                if !folder.join("Cargo.toml").is_file() {
                    let message = format!("{} holds no Cargo.toml", folder.display());
                    return Err(self.text.error(package.span(), message).into());
                }
                let found = webs_under(&folder)?;
                let found = found.iter().map(|web| paths::join(Path::new("."), web));
                (
                    found.collect(),
                    self.reader.clone(),
                    Destination::Crate(folder),
                )
            }
            _ => return mistake("a [[tangle]] table needs either `webs` or `crate`"),
        };
        let target = |web| Target {
            web,
            reader: reader.clone(),
            destination: destination.clone(),
        };
        let found = without_included(found, &reader);
        Ok(found.into_iter().map(target).collect())
    }

    fn reader_for(&self, table: &manifest::Tangle) -> Outcome<Reader> {
        let mut reader = self.reader.clone();
        let changes = table.changes.iter();
        reader.changes = changes.map(|path| paths::join(&self.root, path)).collect();
        if let Some(name) = &table.dialect {
            let unknown = || {
                self.text
                    .error(name.span(), format!("`{name}` is not a dialect"))
            };
            let dialect = webware_tangle::Dialect::named(name.get_ref(), &reader.languages);
            reader.dialect = Some(dialect.ok_or_else(unknown)?);
        }
        Ok(reader)
    }

    fn book(&self, book: manifest::Book, targets: &[Target]) -> Outcome<Book> {
        let lists = std::iter::once((None, book.chapters))
            .chain((book.part.into_iter()).map(|part| (Some(part.title), part.chapters)));
        let lists: Vec<_> = lists.filter(|(_, list)| !list.is_empty()).collect();
        let patterns = lists.iter().flat_map(|(_, list)| list);
        let mut taken = self.named_outright(patterns)?;
        let mut parts = Vec::new();
        for (title, patterns) in lists {
            let chapters = without_included(self.expand(&patterns, &mut taken)?, &self.reader);
            parts.push(Part { title, chapters });
        }
        if parts.is_empty() {
            let mut chapters: Vec<_> = targets.iter().map(|target| target.web.clone()).collect();
            chapters.retain(|web| taken.insert(web.clone()));
            parts.push(Part {
                title: None,
                chapters,
            });
        }
        let folder = paths::resolved(&self.root);
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        Ok(Book {
            title: book.title.unwrap_or_else(|| name.into_owned()),
            out_dir: paths::join(&self.root, book.out_dir.unwrap_or("book".into())),
            parts,
        })
    }

    /// The files that `patterns` name with no wildcard. No glob takes these out of their place.
    fn named_outright<'p>(
        &self,
        patterns: impl IntoIterator<Item = &'p Pattern>,
    ) -> Outcome<HashSet<PathBuf>> {
        let mut named = HashSet::new();
        for pattern in patterns {
            let path = paths::join(&self.root, pattern.get_ref());
            if path.is_file() && !named.insert(path) {
                let message = format!("`{pattern}` is listed twice");
                return Err(self.text.error(pattern.span(), message).into());
            }
        }
        Ok(named)
    }

    /// The files of `patterns` in order. A glob passes over those in `taken`, and adds its own.
    fn expand(&self, patterns: &[Pattern], taken: &mut HashSet<PathBuf>) -> Outcome<Vec<PathBuf>> {
        taken.extend(self.named_outright(patterns)?);
        let mut found = Vec::new();
        for pattern in patterns {
            let path = paths::join(&self.root, pattern.get_ref());
            if path.is_file() {
                found.push(path);
            } else {
                let matches = self.glob(pattern)?.into_iter();
                found.extend(matches.filter(|path| taken.insert(path.clone())));
            }
        }
        Ok(found)
    }

    fn glob(&self, pattern: &Pattern) -> Outcome<Vec<PathBuf>> {
        let mistake = |message: String| self.text.error(pattern.span(), message);
        let root = glob::Pattern::escape(&self.root.to_string_lossy());
        let whole = paths::join(Path::new(&root), pattern.get_ref());
        let options = glob::MatchOptions {
            require_literal_leading_dot: true,
            ..glob::MatchOptions::new()
        };
        let matches = glob::glob_with(&whole.to_string_lossy(), options)
            .map_err(|error| mistake(format!("`{pattern}` is not a glob: {}", error.msg)))?;
        let mut found =
            (matches.collect::<Result<Vec<_>, _>>()).map_err(|error| mistake(error.to_string()))?;
        found.retain(|path| path.is_file());
        found.sort();
        if found.is_empty() {
            return Err(mistake(format!("no file matches `{pattern}`")).into());
        }
        Ok(found)
    }
}
