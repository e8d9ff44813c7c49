use std::collections::HashSet;
use std::path::{Path, PathBuf};

use webware_tangle::{Dialect, Reader, webs_under};

use super::target::{Destination, Target, without_included};
use crate::manifest::{self, Pattern, Text};
use crate::outcome::Outcome;
use crate::paths;

/// What goes into the book, and where the book goes.
#[derive(Clone)]
pub struct Contents {
    pub title: String,
    pub out_dir: PathBuf,
    pub parts: Vec<Part>,
}

#[derive(Clone)]
pub struct Part {
    /// The chapters before the first part make a part with no title.
    pub title: Option<String>,
    pub chapters: Vec<PathBuf>,
}

pub struct Loader<'a> {
    pub root: &'a Path,
    pub text: &'a Text,
    /// A reader that knows the project's languages.
    pub reader: &'a Reader,
}

impl Loader<'_> {
    pub fn targets(&self, spanned: &toml::Spanned<manifest::Tangle>) -> Outcome<Vec<Target>> {
        let table = spanned.get_ref();
        let mistake = |message| Err(self.text.error(spanned.span(), message).into());
        let has_options = table.out_dir.is_some()
            || table.dialect.is_some()
            || !table.changes.is_empty()
            || table.line_directives;
        let (found, destination) = match (&table.webs, &table.package) {
            (Some(patterns), None) => {
                let folder = paths::join(self.root, table.out_dir.clone().unwrap_or_default());
                (self.expand(patterns, &mut HashSet::new())?, Destination::Folder(folder))
            }
            (None, Some(_)) if has_options => {
                return mistake("`crate` takes no other key, since its build.rs tangles it");
            }
            (None, Some(package)) => self.package(package)?,
            _ => return mistake("a [[tangle]] table needs either `webs` or `crate`"),
        };
        let reader = self.reader_for(table)?;
        let target = |web| Target {
            web,
            reader: reader.clone(),
            destination: destination.clone(),
            line_directives: table.line_directives.then(|| self.root.to_owned()),
        };
        Ok(without_included(found, &reader).into_iter().map(target).collect())
    }

    fn package(&self, package: &toml::Spanned<PathBuf>) -> Outcome<(Vec<PathBuf>, Destination)> {
        let folder = paths::join(self.root, package.get_ref());
        if !folder.join("Cargo.toml").is_file() {
            let message = format!("{} holds no Cargo.toml", folder.display());
            return Err(self.text.error(package.span(), message).into());
        }
        let found = webs_under(&folder)?.into_iter().map(|web| paths::join(Path::new("."), web));
        Ok((found.collect(), Destination::Crate(folder)))
    }

    fn reader_for(&self, table: &manifest::Tangle) -> Outcome<Reader> {
        let mut reader = self.reader.clone();
        let changes = table.changes.iter();
        reader.changes = changes.map(|path| paths::join(self.root, path)).collect();
        if let Some(name) = &table.dialect {
            let unknown = || self.text.error(name.span(), format!("`{name}` is not a dialect"));
            let dialect = Dialect::named(name.get_ref(), &reader.languages);
            reader.dialect = Some(dialect.ok_or_else(unknown)?);
        }
        Ok(reader)
    }

    pub fn book(&self, book: manifest::Book, targets: &[Target]) -> Outcome<Contents> {
        let lists = std::iter::once((None, book.chapters))
            .chain((book.part.into_iter()).map(|part| (Some(part.title), part.chapters)));
        let lists: Vec<_> = lists.filter(|(_, list)| !list.is_empty()).collect();
        let patterns = lists.iter().flat_map(|(_, list)| list);
        let mut taken = self.named_outright(patterns)?;
        let mut parts = Vec::new();
        for (title, patterns) in lists {
            let chapters = without_included(self.expand(&patterns, &mut taken)?, self.reader);
            parts.push(Part { title, chapters });
        }
        if parts.is_empty() {
            let mut chapters: Vec<_> = targets.iter().map(|target| target.web.clone()).collect();
            chapters.retain(|web| taken.insert(web.clone()));
            parts.push(Part { title: None, chapters });
        }
        let folder = paths::resolved(self.root);
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        Ok(Contents {
            title: book.title.unwrap_or_else(|| name.into_owned()),
            out_dir: paths::join(self.root, book.out_dir.unwrap_or("book".into())),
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
            let path = paths::join(self.root, pattern.get_ref());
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
            let path = paths::join(self.root, pattern.get_ref());
            if path.is_file() {
                found.push(path);
            } else {
                let matches = self.glob(pattern)?.into_iter();
                found.extend(matches.filter(|path| taken.insert(path.clone())));
            }
        }
        Ok(found)
    }

    /// A pattern of `by-hand`, which need not match anything yet.
    pub fn matcher(&self, pattern: &Pattern) -> Outcome<glob::Pattern> {
        let tidy = paths::join(Path::new("."), pattern.get_ref());
        glob::Pattern::new(&tidy.to_string_lossy()).map_err(|error| {
            let message = format!("`{pattern}` is not a glob: {}", error.msg);
            self.text.error(pattern.span(), message).into()
        })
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
