// Tangled from web/weave/html/indexes.web.

use std::collections::HashMap;

use webware_tangle::{Prose, SectionNumber, text_of};

use super::directory::{Directory, Place};
use super::markup::{escaped, put, unlinked};
use super::sections::Report;
use super::setter::{Block, Galley, Heading, Setter};
use super::tex::Passage;
use crate::dialect::Look;
use crate::index::{IndexEntry, Style, sorted_names};
use crate::markdown::Markdown;
use crate::woven::Woven;

pub(super) struct Entry {
    key: String,
    pub(super) label: String,
    /// Each place, and whether it is a definition.
    pub(super) places: Vec<(Place, bool)>,
}

#[derive(Default)]
pub(super) struct Indexes {
    pub(super) entries: Vec<Entry>,
    pub(super) names: Vec<Entry>,
    by_label: HashMap<String, usize>,
}

impl Indexes {
    pub(super) fn gather(&mut self, setter: &mut Setter, report: &mut Report) {
        let Some(woven) = setter.woven else { return };
        let chapter = setter.here.chapter;
        let place = |section: SectionNumber| Place { chapter, block: section.get() };
        for entry in woven.index.entries() {
            let label = label(setter, woven, entry);
            let first = entry.references.first().map(|it| woven.web.section(it.section).span);
            report.check(setter, first, &[&label]);
            let at = *self.by_label.entry(label.clone()).or_insert(self.entries.len());
            if at == self.entries.len() {
                let key = text_of(entry.text).trim_start_matches(['`', '*']).to_lowercase();
                self.entries.push(Entry { key, label, places: Vec::new() });
            }
            let places = entry.references.iter().map(|it| (place(it.section), it.defines));
            self.entries[at].places.extend(places);
        }
        for id in sorted_names(woven.web) {
            let name = woven.web.name(id);
            let mut places: Vec<_> = name.definitions.iter().map(|&it| (place(it), true)).collect();
            places.extend(name.uses.iter().map(|&it| (place(it), false)));
            places.dedup();
            let key = text_of(&name.text).trim_start_matches(['`', '|']).to_lowercase();
            self.names.push(Entry { key, label: setter.name(id), places });
        }
    }

    pub(super) fn chapters(mut self, directory: &Directory, text: &[Galley]) -> [Galley; 2] {
        let (chapter, several) = (directory.chapters.len(), directory.chapters.len() > 1);
        if several {
            self.entries.sort_by(|a, b| (initial(a), &a.key).cmp(&(initial(b), &b.key)));
        }
        let cite = |entry: &Entry, wanted: fn(bool) -> bool| {
            let link = |&(place, defines): &(Place, bool)| {
                let class = if defines { " class=\"def\"" } else { "" };
                format!("<a href=\"{place}\"{class}>{}</a>", directory.citation(place))
            };
            let links = entry.places.iter().filter(|place| wanted(place.1)).map(link);
            links.collect::<Vec<_>>().join(", ")
        };
        let entries = self.entries.iter().map(|entry| {
            (initial(entry), format!("{}&ensp;{}", entry.label, cite(entry, |_| true)))
        });
        let names = self.names.iter().map(|name| {
            let mut line = format!("⟨{}⟩&ensp;{}", name.label, cite(name, |defines| defines));
            match cite(name, |defines| !defines) {
                uses if uses.is_empty() => {}
                uses => put!(line, "&ensp;<small>Used in {uses}.</small>"),
            }
            match name.places.first().filter(|_| several) {
                Some((place, _)) => (directory.chapters[place.chapter].chapter.title(), line),
                None => (initial(name), line),
            }
        });
        let last = text.last().and_then(|it| it.blocks.last()?.heading.as_ref());
        let title = if last.is_some_and(|it| it.html.ends_with("Index")) {
            "Index entries"
        } else {
            "Index"
        };
        [galley(title, chapter, entries), galley("Section names", chapter + 1, names)]
    }
}

fn label(setter: &mut Setter, woven: &Woven, entry: &IndexEntry) -> String {
    let text = text_of(entry.text).replace("@@", "@");
    let mut tex = |text: String| setter.tex().phrase(Passage::of(&text));
    match (&entry.style, woven.web.prose()) {
        (Style::Identifier | Style::Keyword, _) if woven.look() == Look::Typewriter => {
            format!("<code>{}</code>", escaped(&text))
        }
        (Style::Identifier, _) => format!("<i>{}</i>", escaped(&text)),
        (Style::Keyword, _) => format!("<b>{}</b>", escaped(&text)),
        (Style::Roman, Prose::Tex) => tex(format!("{{{text}}}")),
        (Style::Typewriter, Prose::Tex) => tex(format!(r"\.{{{text}}}")),
        (Style::Custom, Prose::Tex) => tex(format!(r"{{\9{{{text}}}}}")),
        (Style::Typewriter, _) => format!("<code>{}</code>", escaped(&text)),
        (Style::Roman | Style::Custom, _) => {
            let shown = text.split_once("}{").map_or(&*text, |(_key, shown)| shown);
            unlinked(&setter.markdown(&Markdown::page(shown).inline_pieces()))
        }
    }
}

fn initial(entry: &Entry) -> String {
    match entry.key.chars().next() {
        Some(letter) if letter.is_alphabetic() => letter.to_uppercase().collect(),
        _ => "#".into(),
    }
}

fn galley(title: &str, chapter: usize, lines: impl Iterator<Item = (String, String)>) -> Galley {
    let mut blocks = vec![Block::default()];
    let (mut current, mut letters) = (String::new(), String::new());
    for (heading, line) in lines {
        let is_new = heading != current || blocks.len() == 1;
        if is_new || blocks[blocks.len() - 1].prose.len() > 100_000 {
            let number = blocks.len() as u32;
            let html = escaped(&heading);
            if is_new && heading.chars().count() == 1 {
                put!(letters, "<a href=\"{}\">{html}</a> ", Place { chapter, block: number });
            }
            let heading = is_new.then_some(Heading { rank: 2, html });
            blocks.push(Block { number, id: format!("g{number}"), heading, ..Block::default() });
        }
        let last = blocks.len() - 1;
        put!(blocks[last].prose, "<p>{line}</p>\n");
        current = heading;
    }
    blocks[0].prose = format!("<nav class=\"letters\" aria-label=\"Letters\">{letters}</nav>");
    Galley { title: title.into(), blocks, colophon: String::new() }
}
