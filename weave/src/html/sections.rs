// Tangled from web/weave/html/sections.web.

use std::borrow::Cow;

use webware_tangle::{
    Control, DefinitionKind, Diagnostic, Kind, Level, NameId, Prose, Section, SectionNumber, Span,
    Token, Web,
};

use super::directory::Place;
use super::markup::{UNTRANSLATED, bounded, escaped, plain, put, unlinked, unnumbered};
use super::setter::{Block, Galley, Heading, Setter};
use super::tex::Passage;
use crate::book::Origin;
use crate::layout::{constant, quotation};
use crate::markdown::Markdown;
use crate::woven::Woven;

impl<'w> Setter<'_, 'w> {
    pub(super) fn chapter(&mut self, report: &mut Report) -> Galley {
        let mut galley = Galley {
            title: escaped(&self.source().title()),
            blocks: Vec::new(),
            colophon: String::new(),
        };
        if let Origin::Page(page) = self.source() {
            galley.blocks = self.page(&Markdown::page(&page.text));
            galley.blocks.iter().for_each(|block| report.check(self, None, &[&block.prose]));
        }
        if let Some(woven) = self.woven {
            let web = woven.web;
            report.diagnostics.extend(woven.diagnostics.iter().cloned());
            self.find_labels(woven);
            let (title, opening) = self.limbo(woven, &mut galley.colophon);
            report.check(
                self,
                None,
                &[title.as_deref().unwrap_or_default(), &opening.prose, &galley.colophon],
            );
            galley.blocks.push(opening);
            for section in web.sections() {
                self.here.block = section.number.get();
                let block = self.section(woven, section);
                let heading = block.heading.as_ref().map_or("", |heading| &heading.html);
                report.check(self, Some(section.span), &[heading, &block.prose, &block.code]);
                galley.blocks.push(block);
            }
            let title =
                title.or_else(|| (web.prose() == Prose::Latex).then(|| self.tex().title())?);
            let first = galley.blocks.iter_mut().find_map(|block| block.heading.as_mut());
            let first = first.filter(|_| title.is_none()).map(|heading| {
                if web.prose() == Prose::Latex {
                    heading.html = unnumbered(&heading.html).into();
                }
                unlinked(&heading.html)
            });
            if let (None, Some(title)) = (web.title(), title.or(first)) {
                galley.title = title;
            }
        }
        report.diagnostics.append(&mut self.warnings);
        galley
    }

    fn find_labels(&mut self, woven: &Woven) {
        let has = |command: &&str| {
            memchr::memmem::find(woven.web.source().text(), command.as_bytes()).is_some()
        };
        if woven.web.prose() == Prose::Latex && ["label", r"\bib"].iter().any(has) {
            for (prose, block) in crate::latex::passages(woven.web).zip(0..) {
                self.here.block = block;
                self.paragraphs(woven.web, prose, false);
            }
            self.here.block = 0;
            self.assets.complaints();
            self.names.clear();
            if let Some(first) = self.translator.take() {
                self.tex().learn_labels(first);
            }
        }
    }

    /// A passage's heading, if that is wanted `apart`, and the rest of it.
    fn paragraphs(&mut self, web: &Web, prose: &[Token], apart: bool) -> (String, String) {
        let (passage, here) = (self.passage(web, prose), self.here);
        self.tex().locate(here.to_string(), here.block);
        self.tex().heading_and_paragraphs(passage, apart)
    }

    fn limbo(&mut self, woven: &Woven, colophon: &mut String) -> (Option<String>, Block) {
        let web = woven.web;
        let mut opening = Block::default();
        if web.prose() == Prose::Markdown {
            opening.prose = self.markdown(&woven.markdown(web.limbo()).pieces());
            return (None, opening);
        }
        opening.prose = self.paragraphs(web, web.limbo(), false).1;
        let tex = self.tex();
        let title = tex.title();
        let mut set = |name: &str| match tex.defines(name) {
            true => tex.paragraphs(Passage::of(&format!(r"{{\csname {name}\endcsname}}"))),
            false => String::new(),
        };
        opening.prose += &set("topofcontents");
        opening.prose += &set("page@opening");
        *colophon = set("botofcontents");
        (title, opening)
    }

    fn section(&mut self, woven: &Woven<'w>, section: &Section) -> Block {
        let (title, prose) = self.prose(woven, section);
        let rank = |level| match level {
            Level::Part => 0,
            Level::Chapter => 1,
            Level::Sub(depth) => 1 + depth,
        };
        Block {
            number: section.number.get(),
            id: format!("s{}", section.number),
            is_section: true,
            changed: woven.is_changed(section),
            heading: section
                .level
                .map(|level| Heading { rank: rank(level), html: title.trim().into() }),
            prose,
            code: self.program(woven, section),
            notes: self.notes(woven.web, section).unwrap_or_default(),
            ..Block::default()
        }
    }

    fn prose(&mut self, woven: &Woven, section: &Section) -> (String, String) {
        let (web, starred) = (woven.web, section.level.is_some());
        if web.prose() == Prose::Markdown {
            let whole = woven.markdown(&section.prose);
            let (title, rest) =
                if starred { whole.split_title() } else { (Markdown::page(""), whole) };
            return (self.markdown(&title.inline_pieces()), self.markdown(&rest.pieces()));
        }
        if web.prose() == Prose::Latex {
            return self.paragraphs(web, &section.prose, starred);
        }
        let (mut title, mut rest) = (String::new(), Cow::from(&section.prose[..]));
        if starred {
            let (head, tail) = crate::title::split_title(web, &section.prose);
            let head = self.passage(web, &head);
            (title, rest) = (self.tex().phrase(head), tail.into());
        }
        let rest = self.passage(web, &rest);
        (title, self.tex().paragraphs(rest))
    }

    fn passage(&mut self, web: &Web, mut tokens: &[Token]) -> Passage {
        let mut passage = Passage::default();
        while let Some(token) = tokens.split_off_first() {
            match token.kind {
                Kind::CodeOpen => {
                    let items = self.woven.map(|woven| woven.inline(quotation(&mut tokens)));
                    passage.push_piece(self.inline(&items.unwrap_or_default()));
                }
                Kind::Name(name) | Kind::Citation(name) => passage.push_piece(self.name_link(name)),
                Kind::Control(Control::Octal | Control::Hex) => {
                    passage.push_piece(self.inline(&[constant(web, token, &mut tokens)]));
                }
                Kind::Entry(_) | Kind::Control(_) => passage.push_entry(),
                _ => passage.push_text(&web.source().string(token.span)),
            }
        }
        passage
    }

    pub(super) fn name(&mut self, id: NameId) -> String {
        let Some(Woven { web, .. }) = self.woven else {
            return String::new();
        };
        if let Some(html) = self.names.get(&id) {
            return html.clone();
        }
        self.names.insert(id, String::new());
        let (name, tokens) = (web.name(id), web.name_tokens(id));
        let html = bounded(if name.is_file {
            format!("<code>{}</code>", escaped(&webware_tangle::text_of(&name.text)))
        } else if web.prose() == Prose::Markdown {
            unlinked(&self.markdown(&Markdown::of(web, tokens).inline_pieces()))
        } else {
            let passage = match web.prose() {
                Prose::Latex => self.chunk_name(web, id),
                _ => self.passage(web, tokens),
            };
            unlinked(self.tex().phrase(passage).trim())
        });
        self.names.insert(id, html.clone());
        html
    }

    fn chunk_name(&mut self, web: &Web, id: NameId) -> Passage {
        let mut passage = Passage::default();
        for (token, text) in crate::latex::name_words(web, id) {
            match (text, self.woven) {
                (Some(text), _) => passage.push_text(&webware_tangle::text_of(&text)),
                (None, Some(woven)) if token.kind == Kind::Text => {
                    passage.push_piece(self.inline(&woven.inline(&[token])));
                }
                (None, _) => {}
            }
        }
        passage
    }

    pub(super) fn name_link(&mut self, id: NameId) -> String {
        let text = self.name(id);
        match self.woven.and_then(|woven| woven.web.name(id).definitions.first()) {
            Some(first) => {
                let place = Place { block: first.get(), ..self.here };
                format!("<a href=\"{place}\" class=\"name\">⟨{text} <small>{first}</small>⟩</a>")
            }
            None => format!("<span class=\"name\">⟨{text}⟩</span>"),
        }
    }

    fn notes(&self, web: &Web, section: &Section) -> Option<String> {
        let name = web.name(section.code.as_ref()?.name?);
        let position = name.definitions.binary_search(&section.number).ok()?;
        let later = &name.definitions[position + 1..];
        let mut html = String::new();
        if position == 0 {
            self.note(&mut html, "also", "See also", later);
        } else {
            self.note(&mut html, "from", "Continues", &name.definitions[position - 1..position]);
            self.note(&mut html, "onward", "See also", &later[..later.len().min(1)]);
        }
        if position == 0 || name.uses.len() <= 3 {
            self.note(&mut html, "used", "Used in", &name.uses);
        }
        let lists = section.definitions.iter().filter(|list| list.kind == DefinitionKind::Declared);
        let word =
            |token: &Token| format!("<code>{}</code>", escaped(&web.source().string(token.span)));
        let words: Vec<_> = lists.flat_map(|list| &list.tokens).map(word).collect();
        if !words.is_empty() {
            put!(html, "<span class=\"defines\">Defines {}.</span>", words.join(", "));
        }
        Some(html)
    }

    fn note(&self, html: &mut String, class: &str, words: &str, sections: &[SectionNumber]) {
        let link = |same: &[SectionNumber]| {
            let place = Place { block: same[0].get(), ..self.here };
            format!("<a href=\"{place}\">§{}</a>", same[0])
        };
        let links: Vec<String> = sections.chunk_by(PartialEq::eq).map(link).collect();
        if !links.is_empty() {
            put!(*html, "<span class=\"{class}\">{words} {}.</span> ", links.join(", "));
        }
    }
}

const EXAMPLES: usize = 5;

#[derive(Default)]
pub(super) struct Report {
    pub(super) diagnostics: Vec<Diagnostic>,
    untranslated: usize,
    examples: Vec<Diagnostic>,
}

impl Report {
    pub(super) fn check(&mut self, setter: &Setter, span: Option<Span>, parts: &[&str]) {
        let warning = |message: String| match (setter.woven, span) {
            (Some(woven), Some(Span { start, .. })) => {
                woven.web.source().warning(Span { start, end: start + 1 }, message)
            }
            _ => Diagnostic::warning(format!("{}: {message}", setter.source().path().display())),
        };
        self.diagnostics.extend(setter.assets.complaints().into_iter().map(warning));
        for lost in parts.iter().flat_map(|html| html.split(UNTRANSLATED).skip(1)) {
            self.untranslated += 1;
            if self.examples.len() < EXAMPLES {
                let source = plain(lost.split("</code>").next().unwrap_or_default());
                let source: String = source.chars().take(40).collect();
                self.examples.push(warning(format!("`{source}`")));
            }
        }
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.diagnostics.extend_from_slice(&other.diagnostics);
        self.untranslated += other.untranslated;
        self.examples.extend(other.examples.iter().take(EXAMPLES - self.examples.len()).cloned());
    }

    pub(super) fn finish(mut self) -> Vec<Diagnostic> {
        let count = match self.untranslated {
            0 => return self.diagnostics,
            1 => "1 piece of TeX is".into(),
            n => format!("{n} pieces of TeX are"),
        };
        let summary = Diagnostic::warning(format!("{count} untranslated, and shown as source"));
        let cite = |summary: Diagnostic, example: Diagnostic| match example.labels.first() {
            Some(label) => summary.with_note(format!("{}: {}", label.location, example.message)),
            None => summary.with_note(example.message),
        };
        self.diagnostics.push(self.examples.into_iter().fold(summary, cite));
        self.diagnostics
    }
}
