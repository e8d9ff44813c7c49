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

use crate::commands::webware::paths;
use crate::commands::webware::project::{Destination, Project};
use crate::commands::webware::records::BuildList;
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
            reader: project.as_ref().map_or_else(Reader::default, Project::plain_reader),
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

    /// Replaces each place in a tangled file that `text` names.
    pub fn move_places(&mut self, text: &[u8]) -> Vec<u8> {
        let mut moved = Vec::with_capacity(text.len());
        for chunk in text.utf8_chunks() {
            let mut rest = chunk.valid();
            while let Some(at) = rest.find(".rs") {
                let (before, after) = rest.split_at(at + ".rs".len());
                let (start, place, after) =
                    self.move_place(before, after).unwrap_or((before.len(), String::new(), after));
                moved.extend(before[..start].bytes().chain(place.bytes()));
                rest = after;
            }
            moved.extend(rest.as_bytes().iter().chain(chunk.invalid()));
        }
        moved
    }

    /// Takes a path off the end of `before`, and a place off the start of `after`. Gives where the
    /// path starts, what to write for both, and what remains of `after`.
    fn move_place<'t>(&mut self, before: &str, after: &'t str) -> Option<(usize, String, &'t str)> {
        // A documentation test is named `path - item (line 3)`.
        if after.starts_with(" - ") {
            let (item, rest) = after.split_once("(line")?;
            let (line, rest) = number(rest, " ")?;
            let (start, origin) = self.origin_ending(before)?;
            let at = origin.locate(line, 1)?;
            return Some((
                start,
                format!("{}{item}(line {}", self.name_of(&at.path), at.line),
                rest,
            ));
        }
        let (line, after) = number(after, ":")?;
        let (start, origin) = self.origin_ending(before)?;
        let column = number(after, ":");
        let at = origin.locate(line, column.map_or(1, |(column, _)| column))?;
        let place = format!("{}:{}", self.name_of(&at.path), at.line);
        let Some((_, after)) = column else {
            return Some((start, place, after));
        };
        let place = format!("{place}:{}", at.column);
        // A closure's type gives its end as well: `{closure@path:3:5: 3:9}`.
        if before[..start].ends_with('@')
            && let Some((line, rest)) = number(after, ": ")
            && let Some((column, rest)) = number(rest, ":")
            && let Some(end) = origin.locate(line, column)
        {
            return Some((start, format!("{place}: {}:{}", end.line, end.column), rest));
        }
        Some((start, place, after))
    }

    /// The tangled file whose path ends `text`. A path may hold blanks, so only the disk can say
    /// where it starts.
    fn origin_ending(&mut self, text: &str) -> Option<(usize, Rc<Origin>)> {
        let marks = text.rmatch_indices([' ', '\t', '\'', '"', '`', '(', '[', '@', '=', 'm']);
        let marks = marks.filter(|&(at, mark)| mark != "m" || ends_with_colour(&text[..at]));
        let mut starts = marks.take(16).map(|(at, _)| at + 1).chain([0]);
        starts.find_map(|at| Some((at, self.origin(&text[at..])?)))
    }
}

/// The number that follows `lead` at the start of `text`, and what follows the number.
fn number<'t>(text: &'t str, lead: &str) -> Option<(usize, &'t str)> {
    let text = text.strip_prefix(lead)?;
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
        let start: usize = lines.by_ref().take(line.checked_sub(1)?).map(<[u8]>::len).sum();
        let text = String::from_utf8_lossy(lines.next()?);
        let mut reached = 1;
        let within = text.find(|c: char| {
            let here = reached;
            reached += if c == '\t' { 4 } else { c.width().unwrap_or(1) };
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
