// Tangled from web/weave/tex/back.web.
use std::fmt::Write;

use webware_tangle::{Prose, text_of};

use super::code::Setter;
use super::navigation::{Bookmark, Contents};
use super::text::escaped;
use crate::dialect::Look;
use crate::index::{IndexEntry, Style, alphabetical, sorted_names};
use crate::markdown::Markdown;
use crate::title::{plain_words, untex};
use crate::woven::Woven;

pub(super) struct BackMatter<'w> {
    in_book: bool,
    entries: Vec<Line<'w>>,
    /// One line of TeX for each name, or heading above names.
    names: Vec<String>,
    changes: String,
}

struct Line<'w> {
    key: (&'w [u8], Style),
    tex: String,
    references: Vec<String>,
}

impl<'w> BackMatter<'w> {
    pub(super) fn new(in_book: bool) -> Self {
        let (entries, names, changes) = Default::default();
        Self { in_book, entries, names, changes }
    }

    pub(super) fn gather(&mut self, setter: &mut Setter<'_, 'w>, woven: &Woven<'w>) {
        let (web, chapter) = (woven.web, setter.chapter);
        let number = setter.number.clone();
        let prefix = if self.in_book { format!("{number}.") } else { String::new() };
        for entry in woven.index.entries() {
            let references = entry.references.iter().map(|reference| {
                let underline = if reference.defines { r"\wwunderline" } else { "" };
                let (section, label) = (reference.section, setter.label(reference.section));
                format!(r"\wwlink{{{chapter}.{section}}}{{{underline}{{{prefix}{label}}}}}")
            });
            let (key, references) = ((entry.text, entry.style), references.collect());
            let tex = setter.capture(|setter| self.entry(setter, woven, entry));
            self.entries.push(Line { key, tex, references });
        }
        let names = sorted_names(web);
        if self.in_book && !names.is_empty() {
            let title = escaped(&crate::book::title_of(web));
            self.names.push(format!(r"\wwnamesof{{{number}}}{{{title}}}"));
        }
        for id in names {
            let name = web.name(id);
            let named = match self.in_book && web.prose() == Prose::Tex && !name.is_file {
                true => setter.named(id, &escaped(&plain_words(web, web.name_tokens(id)))),
                false => setter.capture(|setter| setter.name(id)),
            };
            let others = setter.list("See also", name.definitions.get(1..).unwrap_or_default());
            let notes = [others, setter.list("Used in", &name.uses)].join(" ");
            self.names.push(format!(r"\wwnameline{{{named}}}{{{}}}", notes.trim()));
        }
        let changed = web.sections().iter().filter(|section| woven.is_changed(section));
        let changed: Vec<_> = changed.map(|section| section.number).collect();
        if !changed.is_empty() {
            let place = if self.in_book { format!(" chapter~{number},") } else { String::new() };
            let sentence = setter.list(&format!("A change file has changed{place}"), &changed);
            _ = writeln!(self.changes, r"\wwnotes{{{sentence}}}");
        }
    }

    fn entry(&self, setter: &mut Setter, woven: &Woven, entry: &IndexEntry) {
        let text = text_of(entry.text).replace("@@", "@");
        let shown = text.split_once("}{").map_or(&*text, |(_, shown)| shown);
        match (entry.style, woven.web.prose()) {
            (Style::Identifier, _) => setter.identifier(entry.text, woven.look()),
            (Style::Keyword, _) => setter.in_font(r"\wwbold{", entry.text),
            (Style::Typewriter, Prose::Markdown) => {
                setter.identifier(text.as_bytes(), Look::Typewriter)
            }
            (_, Prose::Markdown) => {
                setter.out = setter.markdown_phrase(&Markdown::page(shown).inline_pieces())
            }
            (Style::Typewriter, _) if self.in_book => {
                setter.identifier(untex(shown).as_bytes(), Look::Typewriter)
            }
            _ if self.in_book => setter.put(&escaped(&untex(shown))),
            (style, _) => {
                let text = text.replace(r"\_", "_").replace('_', r"\_");
                _ = match style {
                    Style::Typewriter => write!(setter.out, r"\.{{{text}}}"),
                    Style::Custom => write!(setter.out, r"\9{{{text}}}"),
                    _ => write!(setter.out, "{text}"),
                };
            }
        }
    }

    pub(super) fn write(&mut self, out: &mut String, contents: &mut Contents) {
        let has_heading = !self.in_book && contents.ends_with("Index");
        let command = if self.in_book { "wwappendix" } else { "wwafterword" };
        let depth = contents.top_depth();
        let mut heading = |out: &mut String, anchor: &str, title: &str| {
            _ = writeln!(out, r"\{command}{{{anchor}}}{{{title}}}");
            contents.add(Bookmark::new(depth, anchor, title), title, "");
        };
        *out += "\\wwat{0}{0}\n";
        *out += &self.changes;
        if !self.entries.is_empty() {
            if !has_heading {
                heading(out, "index", "Index");
            }
            self.write_index(out);
        }
        if !self.names.is_empty() {
            heading(out, "names", "Names of the sections");
            _ = writeln!(out, "\\wwnames\n{}\n\\wwendnames", self.names.join("\n"));
        }
    }

    fn write_index(&mut self, out: &mut String) {
        const BATCH: usize = 400;
        self.entries.sort_by(|a, b| alphabetical(a.key.0, b.key.0).then(a.key.cmp(&b.key)));
        let (mut initial, mut held) = (None, 0);
        *out += "\\wwindex\n";
        for same in self.entries.chunk_by(|a, b| a.key == b.key) {
            let letter = same[0].key.0.first().map(u8::to_ascii_lowercase);
            if std::mem::replace(&mut initial, letter).is_some_and(|last| Some(last) != letter) {
                *out += "\\wwnextletter\n";
            }
            let references: Vec<_> =
                same.iter().flat_map(|line| &line.references).cloned().collect();
            for batch in references.chunks(BATCH) {
                _ = writeln!(out, r"\wwindexline{{{}}}{{{}}}", same[0].tex, batch.join(",\n"));
                held += batch.len();
                if held >= BATCH {
                    *out += "\\wwpour\n";
                    held = 0;
                }
            }
        }
        *out += "\\wwendindex\n";
    }
}
