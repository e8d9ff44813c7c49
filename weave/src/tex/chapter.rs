// Tangled from web/weave/tex/chapter.web.
use std::fmt::Write;

use webware_tangle::{DefinitionKind, Level, Prose, Section, SectionNumber, Web};

use super::code::Setter;
use super::navigation::{Bookmark, Contents};
use super::text::escaped;
use crate::dialect::{Look, Tradition};
use crate::layout::Item;
use crate::markdown::{DocComment, Markdown, Piece, has_doc_comments, words};
use crate::origin::Origin;
use crate::title::{plain_words, split_title};
use crate::woven::Woven;

pub(super) struct ChapterSetter<'a, 'w> {
    pub(super) setter: Setter<'a, 'w>,
    pub(super) contents: &'a mut Contents,
    pub(super) in_book: bool,
    pub(super) shift: usize,
    /// If the prose is LaTeX: the heading and the paragraphs of limbo, and of each section.
    pub(super) outlines: Vec<(String, Vec<Piece<'static>>)>,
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
        let (chapter, number, tex) = (self.setter.chapter, self.setter.number.clone(), &title.tex);
        _ = writeln!(self.setter.out, r"\wwchapter{{{chapter}}}{{{number}}}{{{tex}}}");
        let line = format!(r"\wwchapterline{{{number}}}{{{}}}", self.listed(title));
        self.contents.add(Bookmark::new(1, chapter, &title.words), &line, "");
    }

    fn listed(&self, title: &Title) -> String {
        match self.setter.origin {
            Origin::Web(web) if self.in_book && web.prose() == Prose::Tex => escaped(&title.words),
            _ => title.tex.clone(),
        }
    }

    pub(super) fn page(&mut self, page: &crate::book::Page, opens_part: bool) {
        let markdown = Markdown::page(&page.text);
        let (mut title_is_due, chapter) = (markdown.heading().is_some(), self.setter.chapter);
        let title = crate::book::title_of_page(page);
        _ = writeln!(self.setter.out, r"\wwat{{{chapter}}}{{0}}");
        if opens_part {
            _ = writeln!(self.setter.out, r"\wwintroduction{{{chapter}}}");
        } else {
            self.open(&Title { tex: escaped(&title), words: title });
        }
        let (contents, mut count) = (&mut *self.contents, 0);
        self.setter.markdown(&markdown.pieces(), &mut |setter, level, pieces| {
            if level == 1 && std::mem::take(&mut title_is_due) {
                return;
            }
            count += 1;
            let tex = setter.markdown_phrase(pieces);
            let anchor = format!("{chapter}.heading{count}");
            _ = writeln!(
                setter.out,
                r"\wwabove{0}\wwheading{0}{{\wwplace{{{anchor}}}{tex}}}",
                level.min(3)
            );
            if level <= 2 && !opens_part {
                contents.add(Bookmark::new(2, anchor, words(pieces)), &tex, "");
            }
        });
    }

    pub(super) fn web(&mut self, woven: &Woven) -> String {
        let (web, chapter) = (woven.web, self.setter.chapter);
        let is_tex = web.prose() == Prose::Tex;
        if web.prose() == Prose::Latex {
            self.outlines = crate::html::outline::outlines(web);
        }
        for (id, name) in web.names() {
            let words = match name.is_file {
                true => {
                    self.setter.capture(|setter| setter.identifier(&name.text, Look::Typewriter))
                }
                false if web.prose() == Prose::Latex => {
                    escaped(&plain_words(web, web.name_tokens(id)))
                }
                false => self.setter.phrase(web.name_tokens(id)),
            };
            self.setter.names.push(words);
        }
        let mut limbo = format!("\\wwat{{{chapter}}}{{0}}\n");
        if is_tex {
            limbo += match woven.customs.tradition {
                Some(Tradition::Webmac) => "\\wwclassic\\wwpascal\n",
                Some(Tradition::Cwebmac) => "\\wwclassic\\wwcweb\n",
                Some(Tradition::Noweb) | None => "\\wwclassic\n",
            };
            limbo += &self.setter.capture(|setter| setter.tex_prose(web.limbo()));
            limbo += "\n";
        }
        let mut title_is_used = false;
        if self.in_book {
            _ = write!(self.setter.out, "\\wwenter\n{}\\wwentered\n", std::mem::take(&mut limbo));
            let is_major =
                |section: &&Section| matches!(section.level, Some(Level::Part | Level::Chapter));
            let is_titled = web.title().is_some() || web.prose() == Prose::Latex;
            let first = web.sections().first().filter(is_major).filter(|_| !is_titled);
            let title = first.map(|first| self.title(web, first)).unwrap_or_else(|| {
                let words = crate::book::title_of(web);
                Title { tex: escaped(&words), words }
            });
            self.open(&title);
            title_is_used = first.is_some();
            self.shift = usize::from(
                web.sections().iter().filter(is_major).count() > usize::from(title_is_used),
            );
        }
        if let Some((_, opening)) = self.outlines.first().cloned() {
            self.paragraphs(&opening);
        } else if !is_tex {
            self.paragraphs(&woven.markdown(web.limbo()).pieces());
        }
        for section in web.sections() {
            self.section(woven, section, std::mem::take(&mut title_is_used));
        }
        self.setter.section = None;
        self.setter.put(if self.in_book { "\\wwleave\n" } else { "" });
        limbo
    }

    fn title(&mut self, web: &Web, section: &Section) -> Title {
        if let Some((words, _)) = self.outlines.get(section.number.get() as usize) {
            return Title { tex: escaped(words), words: words.clone() };
        }
        if web.prose() == Prose::Tex {
            let (title, _) = split_title(web, &section.prose);
            let (tex, words) = (self.setter.phrase(&title), plain_words(web, &title));
            return Title { tex, words };
        }
        let pieces = Markdown::of(web, &section.prose).split_title().0.inline_pieces();
        let (tex, words) = (self.setter.markdown_phrase(&pieces), words(&pieces));
        Title { tex, words }
    }

    fn prose(&mut self, woven: &Woven, section: &Section) {
        let (web, is_starred) = (woven.web, section.level.is_some());
        if let Some((_, pieces)) = self.outlines.get(section.number.get() as usize) {
            return self.paragraphs(&pieces.clone());
        }
        if web.prose() == Prose::Markdown {
            let whole = woven.markdown(&section.prose);
            return self
                .paragraphs(&if is_starred { whole.split_title().1 } else { whole }.pieces());
        }
        let tokens = if is_starred { &split_title(web, &section.prose).1 } else { &section.prose };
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
        let (chapter, number, label) =
            (self.setter.chapter, section.number, self.setter.label(section.number));
        let shown = if self.in_book {
            format!("{}.{number}", self.setter.number)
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
                self.setter.put(if turns_page && !(self.in_book && number.get() == 1) {
                    r"\wwnewpage"
                } else {
                    ""
                });
                _ = writeln!(
                    self.setter.out,
                    r"\wwabove{size}{opening}\wwheading{size}{{{}}}",
                    title.tex
                );
                let depth = if self.in_book { rank.max(1) + self.shift } else { rank };
                let (line, anchor) = (self.listed(&title), format!("{chapter}.{number}"));
                self.contents.add(Bookmark::new(depth, anchor, title.words), &line, &shown);
            }
        }
        self.setter.section = Some(number);
        self.prose(woven, section);
        let is_shown =
            |kind| !matches!(kind, DefinitionKind::Declared | DefinitionKind::SilentFormat);
        for definition in section.definitions.iter().filter(|it| is_shown(it.kind)) {
            self.setter.block(woven.look(), &woven.definition(definition));
        }
        if let Some(code) = &section.code {
            match has_doc_comments(code, woven.customs.language) {
                true => self.documented(woven.look(), &woven.code(section)),
                false => self.setter.block(woven.look(), &woven.code(section)),
            }
            if let Some(name) = code.name.map(|name| woven.web.name(name))
                && let [first, others @ ..] = &name.definitions[..]
                && *first == number
            {
                let notes =
                    [self.setter.list("See also", others), self.setter.list("Used in", &name.uses)];
                if notes.iter().any(|note| !note.is_empty()) {
                    _ = writeln!(self.setter.out, r"\wwnotes{{{}}}", notes.join(" ").trim());
                }
            }
        }
        self.setter.put("\\wwendsection\n");
    }

    fn documented(&mut self, look: Look, items: &[Item]) {
        let (mut start, mut at) = (0, 0);
        while at <= items.len() {
            let comment = DocComment::at(items, at);
            let is_over = comment.is_some() || at == items.len();
            if is_over && items[start..at].iter().any(|item| *item != Item::Line) {
                self.setter.block(look, &items[start..at]);
            }
            at += comment.as_ref().map_or(1, |comment| comment.length);
            if let Some(comment) = comment {
                _ = writeln!(self.setter.out, r"\wwdoc{{{}}}%", comment.indentation.min(40));
                self.paragraphs(&comment.pieces());
                self.setter.put("\\wwenddoc\n");
                start = at;
            }
        }
    }
}
