use std::collections::HashMap;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use unicode_width::UnicodeWidthChar;
use webware_tangle::{File, Location, Span, Web};

use crate::paths;
use crate::project::Project;
use crate::project::Target;
use crate::store::Store;

/// A tangled file with its web.
pub struct Origin {
    pub web: Rc<Web>,
    pub file: File,
}

pub struct Atlas<'p> {
    /// The folder that the program's relative paths start from.
    base: PathBuf,
    projects: &'p [Project],
    /// The projects whose webs have yet to be tangled.
    unread: &'p [Project],
    /// The tangled files by their resolved paths.
    known: HashMap<PathBuf, Rc<Origin>>,
    /// The answer for each file that was asked about.
    asked: HashMap<PathBuf, Option<Rc<Origin>>>,
}

impl<'p> Atlas<'p> {
    pub fn new(base: &Path, projects: &'p [Project]) -> Self {
        let (known, asked) = Default::default();
        Self { base: paths::resolved(base), projects, unread: projects, known, asked }
    }

    pub fn base(&self) -> &Path {
        &self.base
    }

    /// A web's path as a compiler would give it: from the base, if it lies inside.
    pub fn name_of(&self, path: &Path) -> String {
        let path = paths::resolved(path);
        path.strip_prefix(&self.base).unwrap_or(&path).to_string_lossy().into_owned()
    }

    /// The file that a program means by `name`.
    pub fn find(&self, name: &str) -> Option<PathBuf> {
        [self.base.join(name), name.into()].into_iter().find(|path| path.is_file())
    }

    /// The origin of the file at `path`, if it was tangled and has not been edited.
    pub fn origin(&mut self, path: &Path) -> Option<Rc<Origin>> {
        if let Some(answer) = self.asked.get(path) {
            return answer.clone();
        }
        let whole = paths::resolved(path);
        self.learn_about(&whole);
        let is_current =
            |it: &&Rc<Origin>| fs::read(path).is_ok_and(|found| found == it.file.bytes);
        let answer = self.known.get(&whole).filter(is_current).cloned();
        self.asked.insert(path.to_owned(), answer.clone());
        answer
    }

    /// The resolved path of every file that the projects' webs write.
    pub fn files(&mut self) -> impl Iterator<Item = &PathBuf> {
        for target in std::mem::take(&mut self.unread).iter().flat_map(|it| &it.targets) {
            if let Some(folder) = target.folder() {
                self.add(target, folder);
            }
        }
        self.known.keys()
    }

    fn learn_about(&mut self, path: &Path) {
        if self.known.contains_key(path) {
            return;
        }
        let Some(store) = path.ancestors().skip(1).find_map(Store::of_out_dir) else {
            return drop(self.files());
        };
        if let Some(web) = store.web_of(path) {
            let project = self.projects.iter().find(|project| project.target(&web).is_some());
            self.add(&Target::named(&web, project.or(self.projects.first())), store.home());
        }
    }

    fn add(&mut self, target: &Target, folder: &Path) {
        let web = Rc::new(target.read());
        for file in target.tangle(&web).files {
            let (path, web) = (paths::resolved(&folder.join(&file.path)), web.clone());
            self.known.insert(path, Rc::new(Origin { web, file }));
        }
    }
}

impl Origin {
    /// The place in the web for a line and a column of the file.
    pub fn locate(&self, line: usize, column: usize) -> Option<Location> {
        let mut lines = self.file.bytes.split_inclusive(|&byte| byte == b'\n');
        let start: usize = lines.by_ref().take(line.checked_sub(1)?).map(<[u8]>::len).sum();
        let text = String::from_utf8_lossy(lines.next()?);
        let (is_rust, mut reached) = (self.file.path.extension().is_some_and(|it| it == "rs"), 1);
        let within = text.find(|c: char| {
            let here = reached;
            reached += match c {
                '\t' if is_rust => 4,
                '\t' => 8 - (reached - 1) % 8,
                _ => c.width().unwrap_or(1),
            };
            here >= column || c == '\n'
        });
        let offset = start + within.unwrap_or(0);
        Some(self.web.source().locate(self.span(offset..offset + 1)?.start))
    }

    /// The part of the web for a range of the file. A range that runs through several sections
    /// gives what it covers of the section in which it starts.
    pub fn span(&self, range: Range<usize>) -> Option<Span> {
        let bytes = &self.file.bytes;
        let follows_text =
            |at: usize| at > 0 && bytes.get(at - 1).is_some_and(|b| !b.is_ascii_whitespace());
        if range.is_empty() && follows_text(range.start) {
            // A missing semicolon belongs to the code before it, wherever the newline came from.
            let end = self.file.map.span_at(range.start - 1)?.0.start + 1;
            return Some(Span { start: end, end });
        }
        let run_at = |at| Some((at, self.file.map.span_at(at)?));
        let forwards = (range.start..bytes.len()).find_map(run_at);
        let (mut at, (first, section)) =
            forwards.or_else(|| (0..bytes.len()).rev().find_map(run_at))?;
        let mut span = Span { start: first.start, end: first.start };
        while at < range.end {
            let run = self.file.map.span_at(at);
            let length = run.map_or(1, |(run, _)| run.range().len().clamp(1, range.end - at));
            if let Some((run, _)) = run.filter(|&(_, of)| of == section) {
                span.end = span.end.max(run.start + length as u32);
            }
            at += length;
        }
        Some(span)
    }
}
