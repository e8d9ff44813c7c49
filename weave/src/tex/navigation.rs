// Tangled from web/weave/tex/navigation.web.
use std::fmt::Write;

use webware_tangle::{Section, Web};

use super::document::Options;
use super::text::{escaped, pdf_text};
use crate::title::plain_title;

pub(super) struct Bookmark {
    pub(super) depth: usize,
    pub(super) anchor: String,
    pub(super) words: String,
}

impl Bookmark {
    pub(super) fn new(depth: usize, anchor: impl ToString, words: impl Into<String>) -> Self {
        let (anchor, words) = (anchor.to_string(), words.into());
        Self { depth, anchor, words }
    }
}

pub(super) fn bookmarks(list: &[Bookmark]) -> String {
    let (mut children, mut ancestors) = (vec![0; list.len()], Vec::<usize>::new());
    for (position, bookmark) in list.iter().enumerate() {
        while ancestors.pop_if(|last| list[*last].depth >= bookmark.depth).is_some() {}
        if let Some(&parent) = ancestors.last() {
            children[parent] += 1;
        }
        ancestors.push(position);
    }
    let mut out = String::new();
    for (Bookmark { anchor, words, .. }, count) in list.iter().zip(children) {
        _ = writeln!(out, r"\wwbookmark{{{anchor}}}{{{count}}}{{{}}}", pdf_text(words));
    }
    out
}

pub(super) fn of_webmac(web: &Web, options: &Options) -> Vec<Bookmark> {
    let starred = web.sections().iter().filter(|section| section.level.is_some());
    let mark = |s: &Section| Bookmark::new(0, format!("1.{}", s.number), plain_title(web, s));
    let mut list: Vec<_> = starred.map(mark).collect();
    if !options.omit_index {
        if list.last().is_none_or(|last| !last.words.ends_with("Index")) {
            list.push(Bookmark::new(0, "index", "Index"));
        }
        if web.names().next().is_some() {
            list.push(Bookmark::new(0, "names", "Names of the sections"));
        }
    }
    list
}

#[derive(Default)]
pub(super) struct Contents {
    pub(super) lines: String,
    pub(super) bookmarks: Vec<Bookmark>,
    in_group: bool,
}

impl Contents {
    pub(super) fn add(&mut self, bookmark: Bookmark, tex: &str, section: &str) {
        let (depth, anchor) = (bookmark.depth.min(4), &bookmark.anchor);
        _ = writeln!(self.lines, r"\wwentry{depth}{{{anchor}}}{{{tex}}}{{{section}}}");
        let depth = bookmark.depth + usize::from(self.in_group);
        self.bookmarks.push(Bookmark { depth, ..bookmark });
    }

    /// Starts a group at the chapter with this anchor, and gives its line.
    pub(super) fn open_group(&mut self, anchor: usize, title: &str) -> String {
        let line = format!("\\wwgroupline{{{}}}\n", escaped(title));
        self.lines += &line;
        self.bookmarks.push(Bookmark::new(1, anchor, title));
        self.in_group = true;
        line
    }

    pub(super) fn close_group(&mut self) {
        self.in_group = false;
    }

    pub(super) fn top_depth(&self) -> usize {
        self.bookmarks.iter().fold(1, |top, mark| top.min(mark.depth))
    }

    pub(super) fn ends_with(&self, words: &str) -> bool {
        self.bookmarks.last().is_some_and(|last| last.words == words)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bookmark_counts_its_children() {
        let list = [0, 2, 1, 2, 0].map(|depth| Bookmark::new(depth, "a", ""));
        let counts: String = bookmarks(&list).lines().map(|line| &line[15..16]).collect();
        assert_eq!(counts, "20100");
    }
}
