// Tangled from web/weave/tex/volume.web.
use std::fmt::Write;
use std::path::{Component, Path, PathBuf};

use foldhash::HashMap;
use webware_tangle::{Diagnostic, Languages, Level, Prose, Section, SectionNumber, Web};

use super::back::BackMatter;
use super::code::Setter;
use super::navigation::{Bookmark, bookmarks, plain_words, split_title};
use super::text::{pdf_text, roman};
use super::{Document, Options, Origin, unicode};
use crate::dialect::Look;
use crate::markdown::{Markdown, Piece, words};
use crate::woven::Woven;

pub(super) struct Library {
    pub(super) languages: Languages,
    chapters: HashMap<PathBuf, usize>,
}

impl Library {
    pub(super) fn chapter_at(&self, from: Origin, url: &str) -> Option<usize> {
        let path = resolve(from, url.split('#').next()?)?;
        self.chapters.get(&path).copied()
    }
}

/// The file that a relative `url` in the chapter `from` leads to.
pub(super) fn resolve(from: Origin, url: &str) -> Option<PathBuf> {
    let is_relative = !url.is_empty() && !url.contains(':') && !url.starts_with("//");
    let folder = from.path().parent().filter(|_| is_relative)?;
    Some(tidy(&folder.join(url.replace("%20", " "))))
}

fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => _ = tidy.pop(),
            _ => tidy.push(component),
        }
    }
    tidy
}

pub(super) struct Volume<'w> {
    book_title: Option<String>,
    origins: Vec<Origin<'w>>,
    options: Options,
    library: Library,
    /// The TeX that a lone web has before its first section.
    limbo: String,
    text: String,
    contents: Contents,
    parts: usize,
    back: BackMatter<'w>,
    diagnostics: Vec<Diagnostic>,
}

impl<'w> Volume<'w> {
    pub(super) fn new(book_title: Option<&str>, origins: &[Origin<'w>], options: &Options) -> Self {
        let paths = origins.iter().filter(|_| book_title.is_some());
        let chapters = paths.map(|origin| tidy(origin.path())).zip(1..).collect();
        let languages = Languages::default();
        Self {
            book_title: book_title.map(str::to_owned),
            origins: origins.to_vec(),
            options: options.clone(),
            library: Library {
                languages,
                chapters,
            },
            limbo: String::new(),
            text: String::new(),
            contents: Contents::default(),
            parts: 0,
            back: BackMatter::new(book_title.is_some()),
            diagnostics: Vec::new(),
        }
    }

    pub(super) fn part(&mut self, title: &str) {
        self.parts += 1;
        let (number, tex) = (self.parts, escaped(title));
        _ = writeln!(self.text, r"\wwpart{{part{number}}}{{{number}}}{{{tex}}}");
        let line = format!(r"\wwpartline{{{number}}}{{{tex}}}");
        self.contents
            .add(Bookmark::new(0, format!("part{number}"), title), &line, "");
    }

    pub(super) fn chapter(&mut self, chapter: usize) {
        let origin = self.origins[chapter - 1];
        let woven = match origin {
            Origin::Web(web) => Some(Woven::new(web)),
            Origin::Page(_) => None,
        };
        let setter = Setter {
            out: std::mem::take(&mut self.text),
            library: &self.library,
            origin,
            woven: woven.as_ref(),
            chapter,
            section: None,
            names: Vec::new(),
            footnotes: 0,
            warnings: Vec::new(),
        };
        let (contents, in_book) = (&mut self.contents, self.book_title.is_some());
        let mut this = ChapterSetter {
            setter,
            contents,
            in_book,
            shift: 0,
        };
        match (origin, &woven) {
            (Origin::Page(page), _) => this.page(page),
            (_, Some(woven)) => {
                self.limbo = this.web(woven);
                self.back.gather(&mut this.setter, woven);
                self.diagnostics.extend(woven.diagnostics.iter().cloned());
            }
            _ => {}
        }
        self.text = this.setter.out;
        self.diagnostics.append(&mut this.setter.warnings);
    }

    pub(super) fn finish(mut self) -> Document<'w> {
        let stated = self.book_title.clone().or_else(|| match self.origins[0] {
            Origin::Web(web) => web.title().map(str::to_owned),
            Origin::Page(_) => None,
        });
        let file_name = || self.origins[0].path().file_name().unwrap_or_default();
        let title = stated.unwrap_or_else(|| file_name().display().to_string());
        let mut body = format!(
            "\\def\\title{{{}}}\\wwinfo{{{}}}\n",
            escaped(&title),
            pdf_text(&title)
        );
        body += &self.limbo;
        body += if self.book_title.is_some() {
            "\\wwtitlepage\n"
        } else {
            "\\wwtitle\n"
        };
        if !self.options.omit_index {
            self.back.write(&mut self.text, &mut self.contents);
            _ = write!(
                body,
                "\\wwcontents\n{}\\wwendcontents\n",
                self.contents.lines
            );
        }
        body += &self.text;
        body += &bookmarks(&self.contents.bookmarks);
        body += "\\wwfinish\n";
        let is_tex =
            |origin: &Origin| matches!(origin, Origin::Web(web) if web.prose() == Prose::Tex);
        let has_tex = self.origins.iter().any(is_tex);
        let macros = [
            include_str!("support.tex"),
            include_str!("pages.tex"),
            include_str!("blocks.tex"),
            if has_tex {
                include_str!("classic.tex")
            } else {
                ""
            },
            if has_tex && self.options.for_pdf {
                include_str!("figures.tex")
            } else {
                ""
            },
            &unicode::definitions(&body, &self.origins, &mut self.diagnostics),
        ];
        let (bytes, diagnostics) = ((macros.concat() + &body).into_bytes(), self.diagnostics);
        Document {
            bytes,
            diagnostics,
            origins: self.origins,
        }
    }
}

#[derive(Default)]
pub(super) struct Contents {
    lines: String,
    bookmarks: Vec<Bookmark>,
}

impl Contents {
    pub(super) fn add(&mut self, bookmark: Bookmark, tex: &str, section: &str) {
        let (depth, anchor) = (bookmark.depth.min(4), &bookmark.anchor);
        _ = writeln!(
            self.lines,
            r"\wwentry{depth}{{{anchor}}}{{{tex}}}{{{section}}}"
        );
        self.bookmarks.push(bookmark);
    }

    pub(super) fn top_depth(&self) -> usize {
        self.bookmarks
            .iter()
            .fold(1, |top, mark| top.min(mark.depth))
    }

    pub(super) fn ends_with(&self, words: &str) -> bool {
        self.bookmarks
            .last()
            .is_some_and(|last| last.words == words)
    }
}

pub(super) fn escaped(text: &str) -> String {
    let mut tex = String::new();
    roman(&mut tex, text);
    tex
}

struct ChapterSetter<'a, 'w> {
    setter: Setter<'a, 'w>,
    contents: &'a mut Contents,
    in_book: bool,
    shift: usize,
}

/// A heading's text, in TeX and as plain words.
struct Title {
    tex: String,
    words: String,
}

impl Setter<'_, '_> {
    pub(super) fn list(&self, opening: &str, sections: &[SectionNumber]) -> String {
        let distinct = sections.chunk_by(|a, b| a == b);
        let links: Vec<_> = distinct.map(|run| self.reference(run[0])).collect();
        match &links[..] {
            [] => String::new(),
            [only] => format!("{opening} section~{only}."),
            [most @ .., last] => format!("{opening} sections~{} and~{last}.", most.join(",\n")),
        }
    }
}

impl ChapterSetter<'_, '_> {
    fn open(&mut self, title: &Title) {
        let (number, tex) = (self.setter.chapter, &title.tex);
        _ = writeln!(self.setter.out, r"\wwchapter{{{number}}}{{{tex}}}");
        let line = format!(r"\wwchapterline{{{number}}}{{{}}}", self.listed(title));
        self.contents
            .add(Bookmark::new(1, number, &title.words), &line, "");
    }

    fn listed(&self, title: &Title) -> String {
        match self.setter.origin {
            Origin::Web(web) if self.in_book && web.prose() == Prose::Tex => escaped(&title.words),
            _ => title.tex.clone(),
        }
    }

    fn page(&mut self, page: &crate::Page) {
        let markdown = Markdown::page(&page.text);
        let (mut title_is_due, chapter) = (markdown.heading().is_some(), self.setter.chapter);
        let title = crate::book::title_of_page(page);
        _ = writeln!(self.setter.out, r"\wwat{{{chapter}}}{{0}}");
        self.open(&Title {
            tex: escaped(&title),
            words: title,
        });
        let contents = &mut *self.contents;
        self.setter
            .markdown(&markdown.pieces(), &mut |setter, level, pieces| {
                if level == 1 && std::mem::take(&mut title_is_due) {
                    return;
                }
                let (tex, anchor) = (
                    setter.markdown_phrase(pieces),
                    format!("heading{}", contents.bookmarks.len()),
                );
                _ = writeln!(
                    setter.out,
                    r"\wwabove{0}\wwheading{0}{{\wwplace{{{anchor}}}{tex}}}",
                    level.min(3)
                );
                if level <= 2 {
                    contents.add(Bookmark::new(2, anchor, words(pieces)), &tex, "");
                }
            });
    }

    fn web(&mut self, woven: &Woven) -> String {
        let (web, chapter) = (woven.web, self.setter.chapter);
        let is_tex = web.prose() == Prose::Tex;
        for (id, name) in web.names() {
            let words = match name.is_file {
                true => self
                    .setter
                    .capture(|setter| setter.identifier(&name.text, Look::Typewriter)),
                false => self.setter.phrase(web.name_tokens(id)),
            };
            self.setter.names.push(words);
        }
        let mut limbo = format!("\\wwat{{{chapter}}}{{0}}\n");
        if is_tex {
            limbo += if woven.look() == Look::Algol {
                "\\wwclassic\\wwpascal\n"
            } else {
                "\\wwclassic\n"
            };
            limbo += &self.setter.capture(|setter| setter.tex_prose(web.limbo()));
            limbo += "\n";
        }
        let mut title_is_used = false;
        if self.in_book {
            _ = write!(
                self.setter.out,
                "\\wwenter\n{}\\wwentered\n",
                std::mem::take(&mut limbo)
            );
            let is_major =
                |section: &&Section| matches!(section.level, Some(Level::Part | Level::Chapter));
            let first = web
                .sections()
                .first()
                .filter(is_major)
                .filter(|_| web.title().is_none());
            let title = first
                .map(|first| self.title(web, first))
                .unwrap_or_else(|| {
                    let words = crate::book::title_of(web);
                    Title {
                        tex: escaped(&words),
                        words,
                    }
                });
            self.open(&title);
            title_is_used = first.is_some();
            self.shift = usize::from(
                web.sections().iter().filter(is_major).count() > usize::from(title_is_used),
            );
        }
        if !is_tex {
            self.paragraphs(&Markdown::of(web, web.limbo()).pieces());
        }
        for section in web.sections() {
            self.section(woven, section, std::mem::take(&mut title_is_used));
        }
        self.setter.section = None;
        self.setter
            .put(if self.in_book { "\\wwleave\n" } else { "" });
        limbo
    }

    fn title(&mut self, web: &Web, section: &Section) -> Title {
        if web.prose() == Prose::Tex {
            let (title, _) = split_title(web, &section.prose);
            let (tex, words) = (self.setter.phrase(&title), plain_words(web, &title));
            return Title { tex, words };
        }
        let pieces = Markdown::of(web, &section.prose)
            .split_title()
            .0
            .inline_pieces();
        let (tex, words) = (self.setter.markdown_phrase(&pieces), words(&pieces));
        Title { tex, words }
    }

    fn prose(&mut self, web: &Web, section: &Section) {
        let is_starred = section.level.is_some();
        if web.prose() == Prose::Markdown {
            let whole = Markdown::of(web, &section.prose);
            return self.paragraphs(
                &if is_starred {
                    whole.split_title().1
                } else {
                    whole
                }
                .pieces(),
            );
        }
        let tokens = if is_starred {
            &split_title(web, &section.prose).1
        } else {
            &section.prose
        };
        let tex = self.setter.capture(|setter| setter.tex_prose(tokens));
        if !tex.trim().is_empty() {
            _ = writeln!(self.setter.out, "\\noindent {}\n\\par", tex.trim_ascii());
        }
    }

    fn paragraphs(&mut self, pieces: &[Piece]) {
        self.setter.markdown(pieces, &mut |setter, _, pieces| {
            let tex = setter.markdown_phrase(pieces);
            _ = writeln!(setter.out, r"\wwabove3\wwheading3{{{tex}}}");
        });
    }

    fn section(&mut self, woven: &Woven, section: &Section, title_is_used: bool) {
        let (chapter, number, label) = (
            self.setter.chapter,
            section.number,
            self.setter.label(section.number),
        );
        let shown = if self.in_book {
            format!("{chapter}.{number}")
        } else {
            number.to_string()
        };
        _ = writeln!(self.setter.out, "\n\\wwat{{{chapter}}}{{{number}}}");
        let opening = format!(r"\wwsection{{{chapter}.{number}}}{{{label}}}{{{shown}}}");
        match section.level.filter(|_| !title_is_used) {
            None => _ = writeln!(self.setter.out, r"\wwabove4{opening}"),
            Some(level) => {
                let is_tex = woven.web.prose() == Prose::Tex;
                let (rank, turns_page) = match level {
                    Level::Part => (0, true),
                    Level::Sub(digit) if is_tex => {
                        (1 + usize::from(digit).div_ceil(2), digit % 2 == 1)
                    }
                    Level::Sub(digit) => (1 + usize::from(digit), false),
                    _ => (1, is_tex),
                };
                let (title, size) = (self.title(woven.web, section), rank.min(3));
                self.setter
                    .put(if turns_page && !(self.in_book && number.get() == 1) {
                        r"\wwnewpage"
                    } else {
                        ""
                    });
                _ = writeln!(
                    self.setter.out,
                    r"\wwabove{size}{opening}\wwheading{size}{{{}}}",
                    title.tex
                );
                let depth = if self.in_book {
                    rank.max(1) + self.shift
                } else {
                    rank
                };
                let (line, anchor) = (self.listed(&title), format!("{chapter}.{number}"));
                self.contents
                    .add(Bookmark::new(depth, anchor, title.words), &line, &shown);
            }
        }
        self.setter.section = Some(number);
        self.prose(woven.web, section);
        for definition in &section.definitions {
            self.setter
                .block(woven.look(), &woven.definition(definition));
        }
        if let Some(code) = &section.code {
            self.setter.block(woven.look(), &woven.code(section));
            if let Some(name) = code.name.map(|name| woven.web.name(name)) {
                if let [first, others @ ..] = &name.definitions[..]
                    && *first == number
                {
                    let notes = [
                        self.setter.list("See also", others),
                        self.setter.list("Used in", &name.uses),
                    ];
                    if notes.iter().any(|note| !note.is_empty()) {
                        _ = writeln!(self.setter.out, r"\wwnotes{{{}}}", notes.join(" ").trim());
                    }
                }
            }
        }
        self.setter.put("\\wwendsection\n");
    }
}
