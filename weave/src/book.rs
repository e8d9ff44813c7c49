// Tangled from web/weave/book.web.
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use webware_tangle::{File, Prose, Web};

use crate::address::Address;
use crate::markdown::{Markdown, split_header, title_in};
use crate::title::plain_title;

/// Webs and pages in reading order.
#[non_exhaustive]
pub struct Book {
    /// The title, as plain text.
    pub title: String,
    /// The parts, first to last.
    pub parts: Vec<Part>,
    /// The folder from which a reader is told the paths of chapters. With none, only their names.
    pub root: Option<PathBuf>,
    /// The address of a chapter's source, in which `{path}` stands for that path.
    pub source: Option<String>,
    /// The files that a web tangles to, by the web's path. The HTML book shows each on a page.
    pub tangled: HashMap<PathBuf, Vec<File>>,
}

/// A run of chapters under one heading.
#[non_exhaustive]
pub struct Part {
    /// The heading, as plain text. Front matter has none.
    pub title: Option<String>,
    /// The chapters, first to last.
    pub chapters: Vec<Chapter>,
    /// The text of the part's own page, which comes before its chapters.
    pub introduction: Option<Page>,
    /// The subheadings among the chapters, first to last.
    pub groups: Vec<Group>,
}

/// A subheading of a part. Its chapters run to the next group, or to the end of the part.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// The subheading, as plain text.
    pub title: String,
    /// Where its first chapter is in [`Part::chapters`].
    pub start: usize,
}

impl Part {
    /// A part that holds `chapters`, with no introduction and no groups.
    pub fn new(title: Option<String>, mut chapters: Vec<Chapter>) -> Self {
        for chapter in &mut chapters {
            if let Chapter::Web(web) = chapter
                && let Some(decoded) = web.decoded()
            {
                *web = decoded.clone();
            }
        }
        Self { title, chapters, introduction: None, groups: Vec::new() }
    }
}

impl Group {
    /// The group that begins with chapter `start` of its part, counting from 0.
    pub fn new(title: impl Into<String>, start: usize) -> Self {
        Self { title: title.into(), start }
    }
}

impl Book {
    /// A book with no parts yet.
    pub fn new(title: impl Into<String>) -> Self {
        let (parts, root, source, tangled) = Default::default();
        Self { title: title.into(), parts, root, source, tangled }
    }

    /// Every chapter of every part, in order. An introduction is not a chapter.
    pub fn chapters(&self) -> impl Iterator<Item = &Chapter> {
        self.parts.iter().flat_map(|part| &part.chapters)
    }
}

impl From<Web> for Book {
    fn from(web: Web) -> Self {
        let mut book = Self::new(title_of(&web));
        book.parts.push(Part::new(None, vec![Chapter::Web(web)]));
        book
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Entry<'b> {
    pub(crate) origin: Origin<'b>,
    pub(crate) part: usize,
    /// Which of the part's groups it is in.
    pub(crate) group: Option<usize>,
    pub(crate) number: Option<usize>,
    pub(crate) is_introduction: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Origin<'w> {
    Web(&'w Web),
    Page(&'w Page),
}

impl Book {
    pub(crate) fn entries(&self) -> Vec<Entry<'_>> {
        let (mut entries, mut next) = (Vec::new(), 1..);
        for (part, contents) in self.parts.iter().enumerate() {
            entries.extend(contents.introduction.iter().map(|page| {
                let origin = Origin::Page(page);
                Entry { origin, part, group: None, number: None, is_introduction: true }
            }));
            for (at, chapter) in contents.chapters.iter().enumerate() {
                let counts = contents.title.is_some() || matches!(chapter, Chapter::Web(_));
                entries.push(Entry {
                    origin: Origin::of(chapter),
                    part,
                    group: contents.groups.iter().rposition(|group| group.start <= at),
                    number: if counts { next.next() } else { None },
                    is_introduction: false,
                });
            }
        }
        entries
    }
}

impl Book {
    pub(crate) fn source_path(&self, chapter: &Path) -> String {
        let path = match &self.root {
            Some(root) => chapter.strip_prefix(root).unwrap_or(chapter),
            None => chapter,
        };
        let is_shown = self.root.is_some() && path.is_relative();
        let names = path.iter().skip(if is_shown { 0 } else { path.iter().count().max(1) - 1 });
        Vec::from_iter(names.map(|name| name.to_string_lossy())).join("/")
    }

    pub(crate) fn source_address(&self, chapter: &Path) -> Option<String> {
        const QUOTED: &AsciiSet =
            &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
        let pattern = self.source.as_ref()?;
        let path = percent_encode(self.source_path(chapter).as_bytes(), QUOTED).to_string();
        Some(pattern.replace("{path}", &path)).filter(|it| Address::of(it) != Address::Refused)
    }
}

/// One chapter of a book.
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "most chapters are webs")]
pub enum Chapter {
    /// A literate program.
    Web(Web),
    /// Prose alone.
    Page(Page),
}

/// A page of Markdown.
#[non_exhaustive]
pub struct Page {
    /// Where the page was read from.
    pub path: PathBuf,
    /// The Markdown itself.
    pub text: String,
}

impl Page {
    /// The page whose file `path` holds `text`.
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        let (path, text) = (path.into(), text.into());
        Self { path, text }
    }
}

impl<'w> Origin<'w> {
    pub(crate) fn of(chapter: &'w Chapter) -> Self {
        match chapter {
            Chapter::Web(web) => Self::Web(web),
            Chapter::Page(page) => Self::Page(page),
        }
    }

    pub(crate) fn path(self) -> &'w Path {
        match self {
            Self::Web(web) => web.path(),
            Self::Page(page) => &page.path,
        }
    }

    pub(crate) fn title(self) -> String {
        match self {
            Self::Web(web) => title_of(web),
            Self::Page(page) => title_of_page(page),
        }
    }
}

impl Chapter {
    /// The file that the chapter was read from.
    pub fn path(&self) -> &Path {
        Origin::of(self).path()
    }

    /// The title as plain text: a web's `% title:` line or first starred title, a page's first
    /// heading or the `title` of its header, or else the name of the file.
    pub fn title(&self) -> String {
        Origin::of(self).title()
    }
}

pub(crate) fn title_of(web: &Web) -> String {
    let starred = || {
        let section = web.sections().iter().find(|s| s.level.is_some())?;
        Some(match web.prose() {
            Prose::Tex => plain_title(web, section),
            _ => {
                let (title, _) = Markdown::of(web, &section.prose).split_title();
                title.plain_text()
            }
        })
    };
    let own = || if web.prose() == Prose::Latex { crate::latex::title(web) } else { starred() };
    or_stem(web.title().map(str::to_owned).or_else(own), web.path())
}

pub(crate) fn title_of_page(page: &Page) -> String {
    let (header, _) = split_header(&page.text);
    or_stem(Markdown::page(&page.text).heading().or_else(|| title_in(header)), &page.path)
}

fn or_stem(title: Option<String>, path: &Path) -> String {
    let stem = || path.file_stem().unwrap_or_default().display().to_string();
    title.filter(|title| !title.is_empty()).unwrap_or_else(stem)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_comes_from_the_best_source() {
        let title = |text| title_of(&webware_tangle::Reader::default().read_text("a/b.web", text));
        assert_eq!(title("% dialect: rust\n% title: Said\n@* Star.\n"), "Said");
        assert_eq!(title("% dialect: rust\n@* `a.b` *c*. Rest\n"), "a.b c");
        assert_eq!(title("@* The \\.{DVI} format. Rest\n"), "The DVI format");
        assert_eq!(title("@ No star.\n"), "b");
        let page = Chapter::Page(Page::new("c.md", "text\n\n# A `page`\n"));
        assert_eq!(page.title(), "A page");
    }
}
