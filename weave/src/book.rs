// Tangled from web/weave/book.web.
use std::path::{Path, PathBuf};

use webware_tangle::{Prose, Web};

use crate::markdown::{Markdown, split_header, title_in};
use crate::title::plain_title;

/// Webs and pages in reading order.
#[non_exhaustive]
pub struct Book {
    /// The title, as plain text.
    pub title: String,
    /// The parts, first to last.
    pub parts: Vec<Part>,
}

/// A run of chapters under one heading.
#[non_exhaustive]
pub struct Part {
    /// The heading, as plain text. Front matter has none.
    pub title: Option<String>,
    /// The chapters, first to last.
    pub chapters: Vec<Chapter>,
}

impl Part {
    /// A part that holds `chapters`.
    pub fn new(title: Option<String>, mut chapters: Vec<Chapter>) -> Self {
        for chapter in &mut chapters {
            if let Chapter::Web(web) = chapter
                && let Some(decoded) = web.decoded()
            {
                *web = decoded.clone();
            }
        }
        Self { title, chapters }
    }
}

impl Book {
    /// A book with no parts yet.
    pub fn new(title: impl Into<String>) -> Self {
        let (title, parts) = (title.into(), Vec::new());
        Self { title, parts }
    }

    /// Every chapter of every part, in order.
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

impl Book {
    pub(crate) fn numbers(&self) -> Vec<Option<usize>> {
        let (mut numbers, mut next) = (Vec::new(), 1..);
        for part in &self.parts {
            for chapter in &part.chapters {
                let counts = part.title.is_some() || matches!(chapter, Chapter::Web(_));
                numbers.push(if counts { next.next() } else { None });
            }
        }
        numbers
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

impl Chapter {
    /// The file that the chapter was read from.
    pub fn path(&self) -> &Path {
        match self {
            Self::Web(web) => web.path(),
            Self::Page(page) => &page.path,
        }
    }

    /// The title as plain text: a web's `% title:` line or first starred title, a page's first
    /// heading or the `title` of its header, or else the name of the file.
    pub fn title(&self) -> String {
        match self {
            Self::Web(web) => title_of(web),
            Self::Page(page) => title_of_page(page),
        }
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
