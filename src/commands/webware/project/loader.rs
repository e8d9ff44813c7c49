//! Turns a manifest into a project: expands its globs, and checks that what it names is there.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use webware_tangle::{Reader, webs_under};

use super::{Book, Destination, Part, Project, Target, without_included};
use crate::commands::webware::manifest::{self, Pattern, Text};
use crate::commands::webware::{Outcome, paths};

pub struct Loader {
    root: PathBuf,
    text: Text,
    /// A reader that knows the project's languages.
    reader: Reader,
}

impl Loader {
    pub fn load(root: PathBuf, text: Text) -> Outcome<Project> {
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
                (found.collect(), self.reader.clone(), Destination::Crate(folder))
            }
            _ => return mistake("a [[tangle]] table needs either `webs` or `crate`"),
        };
        let target = |web| Target { web, reader: reader.clone(), destination: destination.clone() };
        let found = without_included(found, &reader);
        Ok(found.into_iter().map(target).collect())
    }

    fn reader_for(&self, table: &manifest::Tangle) -> Outcome<Reader> {
        let mut reader = self.reader.clone();
        let changes = table.changes.iter();
        reader.changes = changes.map(|path| paths::join(&self.root, path)).collect();
        if let Some(name) = &table.dialect {
            let unknown = || self.text.error(name.span(), format!("`{name}` is not a dialect"));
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
            parts.push(Part { title: None, chapters });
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
        let options =
            glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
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
