//! Finds the web that a compiled file was tangled from, and the place in it for each byte.
//!
//! No map is stored. The web is tangled again, and its map is trusted only if that gives the very
//! bytes that were compiled.

use std::collections::HashMap;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use unicode_width::UnicodeWidthChar;
use webware_tangle::{File, Location, Reader, Span, Web, tangle};

use crate::commands::webware::history::BuildList;
use crate::commands::webware::paths;
use crate::commands::webware::project::{Destination, Project};
use crate::webs;

pub struct Atlas {
    workspace: PathBuf,
    /// For the webs that a build script tangled.
    reader: Reader,
    /// The project, until its webs are first needed.
    project: Option<Project>,
    /// The tangled files by their resolved paths.
    known: HashMap<PathBuf, Rc<Origin>>,
    /// The answer for each name that was asked about.
    asked: HashMap<String, Option<Rc<Origin>>>,
}

/// A tangled file with its web.
pub struct Origin {
    pub web: Rc<Web>,
    pub file: File,
}

impl Atlas {
    pub fn new(workspace: PathBuf, project: Option<Project>) -> Self {
        Self {
            workspace,
            reader: project
                .as_ref()
                .map_or_else(Reader::default, Project::plain_reader),
            project,
            known: HashMap::new(),
            asked: HashMap::new(),
        }
    }

    pub fn workspace(&self) -> &Path {
        &self.workspace
    }

    /// A web's path as the compiler would give it: from the workspace, if it lies inside.
    pub fn name_of(&self, path: &Path) -> String {
        let path = paths::resolved(path);
        let inside = path.strip_prefix(paths::resolved(&self.workspace));
        inside.unwrap_or(&path).to_string_lossy().into_owned()
    }

    /// The origin of the file that the compiler calls `name`, if it was tangled.
    pub fn origin(&mut self, name: &str) -> Option<Rc<Origin>> {
        if let Some(answer) = self.asked.get(name) {
            return answer.clone();
        }
        let places = [self.workspace.join(name), name.into()];
        let path = paths::resolved(places.iter().find(|path| path.is_file())?);
        self.learn_about(&path);
        let is_current =
            |origin: &&Rc<Origin>| fs::read(&path).is_ok_and(|it| it == origin.file.bytes);
        let answer = self.known.get(&path).filter(is_current).cloned();
        self.asked.insert(name.to_owned(), answer.clone());
        answer
    }

    fn learn_about(&mut self, path: &Path) {
        if self.known.contains_key(path) {
            return;
        }
        if let Some(list) = path.ancestors().skip(1).find_map(BuildList::read) {
            if let Some(web) = list.web_of(path) {
                self.add(webs::read(&self.reader, web), &list.folder);
            }
        } else if let Some(project) = self.project.take() {
            for target in &project.targets {
                if let Destination::Folder(folder) = &target.destination {
                    self.add(target.read(), folder);
                }
            }
        }
    }

    fn add(&mut self, web: Web, folder: &Path) {
        let web = Rc::new(web);
        for file in tangle(&web, &Default::default()).files {
            let (path, web) = (paths::resolved(&folder.join(&file.path)), web.clone());
            self.known.insert(path, Rc::new(Origin { web, file }));
        }
    }

    /// Replaces each `path:line:column` and `path:line` of a tangled file in `text`.
    pub fn move_places(&mut self, text: &[u8]) -> Vec<u8> {
        let mut moved = Vec::with_capacity(text.len());
        for chunk in text.utf8_chunks() {
            let mut rest = chunk.valid();
            while let Some(at) = rest.find(".rs:") {
                let (before, after) = rest.split_at(at + ".rs".len());
                let (kept, place, after) =
                    self.move_place(before, after)
                        .unwrap_or((before, String::new(), after));
                moved.extend(kept.bytes().chain(place.bytes()));
                rest = after;
            }
            moved.extend(rest.as_bytes().iter().chain(chunk.invalid()));
        }
        moved
    }

    /// Splits the path off the end of `before` and the numbers off the start of `after`, and puts
    /// the place in the web between what remains.
    fn move_place<'t>(
        &mut self,
        before: &'t str,
        after: &'t str,
    ) -> Option<(&'t str, String, &'t str)> {
        let (line, after) = number(after)?;
        let (column, after) = number(after).map_or((None, after), |(n, rest)| (Some(n), rest));
        // A path may hold blanks, so only the disk can say where it starts.
        let marks = before.rmatch_indices([' ', '\t', '\'', '"', '`', '(', '[', '@', '=', 'm']);
        let marks = marks.filter(|&(at, mark)| mark != "m" || ends_with_colour(&before[..at]));
        let mut starts = marks.take(16).map(|(at, _)| at + 1).chain([0]);
        let (start, origin) = starts.find_map(|at| Some((at, self.origin(&before[at..])?)))?;
        let location = origin.locate(line, column.unwrap_or(1))?;
        let mut place = format!("{}:{}", self.name_of(&location.path), location.line);
        if column.is_some() {
            place += &format!(":{}", location.column);
        }
        Some((&before[..start], place, after))
    }
}

fn number(text: &str) -> Option<(usize, &str)> {
    let text = text.strip_prefix(':')?;
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    Some((text[..text.len() - rest.len()].parse().ok()?, rest))
}

/// Whether an `m` after `text` would end a terminal's colour code.
fn ends_with_colour(text: &str) -> bool {
    let rest = text.trim_end_matches(|c: char| c.is_ascii_digit() || c == ';');
    rest.ends_with("\x1b[")
}

impl Origin {
    /// The place in the web for a line and a column of the file. A panic counts columns as a
    /// terminal would, with four to a tab.
    pub fn locate(&self, line: usize, column: usize) -> Option<Location> {
        let mut lines = self.file.bytes.split_inclusive(|&byte| byte == b'\n');
        let start: usize = lines
            .by_ref()
            .take(line.checked_sub(1)?)
            .map(<[u8]>::len)
            .sum();
        let text = String::from_utf8_lossy(lines.next()?);
        let mut reached = 1;
        let within = text.find(|c: char| {
            let here = reached;
            reached += if c == '\t' { 4 } else { c.width().unwrap_or(1) };
            here >= column || c == '\n'
        });
        let offset = start + within.unwrap_or(0);
        Some(
            self.web
                .source()
                .locate(self.span(offset..offset + 1)?.start),
        )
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
        let mut span = Span {
            start: first.start,
            end: first.start,
        };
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
