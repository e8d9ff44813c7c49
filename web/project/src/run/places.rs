use std::collections::HashSet;
use std::ffi::OsString;
use std::path::Path;
use std::rc::Rc;

use webware_tangle::Location;

use super::atlas::{Atlas, Origin};
use super::whereabouts::Whereabouts;
use crate::paths;

/// What stands between a file's name and a line's number.
const LEADS: [&str; 4] = [":", "\", line ", ": line ", " line "];

/// Rewrites the places in a program's output.
pub struct Places<'p> {
    pub atlas: Atlas<'p>,
    /// The last part of the name of each tangled file, once that has been needed.
    names: Option<HashSet<OsString>>,
    whereabouts: Whereabouts,
    /// The file that the last message was about, whose lines may be quoted next.
    quoted: Option<Rc<Origin>>,
}

impl<'p> Places<'p> {
    pub fn new(atlas: Atlas<'p>, whereabouts: Whereabouts) -> Self {
        Self { atlas, names: None, whereabouts, quoted: None }
    }

    /// The next line of the output, as it should be shown.
    pub fn line(&mut self, line: &[u8]) -> Vec<u8> {
        let text = str::from_utf8(line).unwrap_or_default();
        if let Some(renumbered) = self.renumbered(text) {
            return renumbered.into();
        }
        self.quoted = None;
        self.whereabouts.follow(text);
        self.moved(line)
    }

    fn renumbered(&self, line: &str) -> Option<String> {
        let origin = self.quoted.as_ref()?;
        let (margin, code) = line.split_once(" |")?;
        if margin.trim().is_empty() {
            return Some(line.to_owned());
        }
        let at = origin.locate(margin.trim().parse().ok()?, 1)?;
        Some(format!("{:>width$} |{code}", at.line, width = margin.len()))
    }

    /// `text`, with each place in a tangled file replaced.
    pub fn moved(&mut self, text: &[u8]) -> Vec<u8> {
        let mut moved = Vec::with_capacity(text.len());
        for chunk in text.utf8_chunks() {
            let (mut rest, mut from) = (chunk.valid(), 0);
            while let Some(at) = rest[from..].find([':', '"', ' ']).map(|at| from + at) {
                from = at + 1;
                let (before, after) = rest.split_at(at);
                let found = self.place(before, after).or_else(|| self.test_name(before, after));
                if let Some((start, place, after)) = found {
                    moved.extend(before[..start].bytes().chain(place.bytes()));
                    (rest, from) = (after, 0);
                }
            }
            moved.extend(rest.as_bytes().iter().chain(chunk.invalid()));
        }
        moved
    }

    /// Takes a path off the end of `before`, and a place off the start of `after`. Gives where the
    /// path starts, what to write for both, and what remains of `after`.
    fn place<'t>(&mut self, before: &str, after: &'t str) -> Option<(usize, String, &'t str)> {
        let (lead, (line, after)) = LEADS.iter().find_map(|it| Some((it, number(after, it)?)))?;
        let (start, origin) = self.origin_ending(before)?;
        let column = number(after, ":");
        let at = origin.locate(line, column.map_or(1, |(column, _)| column))?;
        let place = format!("{}{lead}{}", self.name_of(&at), at.line);
        self.quoted = Some(origin.clone());
        let Some((_, after)) = column else {
            return Some((start, place, after));
        };
        let place = format!("{place}:{}", at.column);
        if before[..start].ends_with('@')
            && let Some((line, rest)) = number(after, ": ")
            && let Some((column, rest)) = number(rest, ":")
            && let Some(end) = origin.locate(line, column)
        {
            return Some((start, format!("{place}: {}:{}", end.line, end.column), rest));
        }
        Some((start, place, after))
    }

    fn test_name<'t>(&mut self, before: &str, after: &'t str) -> Option<(usize, String, &'t str)> {
        if !before.ends_with(".rs") || !after.starts_with(" - ") {
            return None;
        }
        let (item, rest) = after.split_once("(line")?;
        let (line, rest) = number(rest, " ")?;
        let (start, origin) = self.origin_ending(before)?;
        let at = origin.locate(line, 1)?;
        Some((start, format!("{}{item}(line {}", self.name_of(&at), at.line), rest))
    }

    fn name_of(&self, at: &Location) -> String {
        if self.whereabouts.has_moved() {
            paths::resolved(&at.path).display().to_string()
        } else {
            self.atlas.name_of(&at.path)
        }
    }

    fn origin_ending(&mut self, text: &str) -> Option<(usize, Rc<Origin>)> {
        const LONGEST_PATH: usize = 4096;
        let floor = text.ceil_char_boundary(text.len().saturating_sub(LONGEST_PATH));
        let marks =
            text[floor..].rmatch_indices([' ', '\t', '\'', '"', '`', '(', '[', '@', '=', 'm', 'K']);
        let marks = marks.map(|(at, mark)| (floor + at, mark));
        let marks =
            marks.filter(|&(at, mark)| !matches!(mark, "m" | "K") || opens_code(&text[..at]));
        let mut starts: Vec<_> = marks.take(16).map(|(at, _)| at + 1).chain([floor]).collect();
        starts.retain(|&at| self.may_be_tangled(&text[at..]));
        let Self { atlas, whereabouts, .. } = self;
        let plain = |&at: &usize| Some((at, whereabouts.find(&text[at..], atlas)?));
        let found = starts.iter().rev().find_map(plain);
        let guess = || starts.iter().find_map(|&at| Some((at, whereabouts.guess(&text[at..])?)));
        let (start, path) = found.or_else(guess)?;
        Some((start, self.atlas.origin(&path)?))
    }

    fn may_be_tangled(&mut self, name: &str) -> bool {
        let Some(last) = Path::new(name).file_name() else { return false };
        let all = || self.atlas.files().filter_map(|it| Some(it.file_name()?.to_owned())).collect();
        name.ends_with(".rs") || self.names.get_or_insert_with(all).contains(last)
    }
}

/// The number that follows `lead` at the start of `text`, and what follows the number.
fn number<'t>(text: &'t str, lead: &str) -> Option<(usize, &'t str)> {
    let text = text.strip_prefix(lead)?;
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    Some((text[..text.len() - rest.len()].parse().ok()?, rest))
}

/// Whether a letter after `text` would end one of a terminal's control codes.
fn opens_code(text: &str) -> bool {
    text.trim_end_matches(|c: char| c.is_ascii_digit() || c == ';').ends_with("\x1b[")
}
