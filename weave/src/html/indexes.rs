// Tangled from web/weave/html/indexes.web.

use foldhash::HashMap;
use webware_tangle::{Prose, SectionNumber, text_of};

use super::directory::{Directory, Place};
use super::markup::{escaped, plain, put, unlinked};
use super::sections::Report;
use super::setter::{Block, Galley, Heading, Setter};
use super::tex::Passage;
use crate::dialect::Look;
use crate::index::{IndexEntry, Style, sorted_names};
use crate::markdown::Markdown;
use crate::woven::Woven;

pub(super) struct Entry {
    /// The heading that it goes under, and what it is sorted by there.
    key: (String, String),
    label: String,
    /// The label without its markup.
    pub(super) words: String,
    /// Each place, and whether it is a definition.
    pub(super) places: Vec<(Place, bool)>,
    /// The links to those places.
    citations: String,
}

#[derive(Default)]
pub(super) struct ChapterIndex {
    entries: Vec<Entry>,
    names: Vec<Entry>,
}

pub(super) struct Indexes<'a> {
    /// For each label, the entries of all chapters that have it.
    pub(super) entries: Vec<Vec<&'a Entry>>,
    pub(super) names: Vec<&'a Entry>,
}

fn cite<'p>(directory: &Directory, places: impl Iterator<Item = &'p (Place, bool)>) -> String {
    let mut html = String::new();
    for &(place, defines) in places {
        let comma = if html.is_empty() { "" } else { ", " };
        let class = if defines { " class=\"def\"" } else { "" };
        put!(html, "{comma}<a href=\"{place}\"{class}>{}</a>", directory.citation(place));
    }
    html
}

impl ChapterIndex {
    pub(super) fn gather(setter: &mut Setter, report: &mut Report) -> Self {
        let mut index = Self::default();
        let Some(woven) = setter.woven else { return index };
        let (directory, chapter) = (setter.directory, setter.here.chapter);
        let place = |section: SectionNumber| Place { chapter, block: section.get() };
        for entry in woven.index.entries() {
            let label = label(setter, woven, entry);
            let first = entry.references.first().map(|it| woven.web.section(it.section).span);
            report.check(setter, first, &[&label]);
            let key = lettered(text_of(entry.text).trim_start_matches(['`', '*']));
            let places = entry.references.iter().map(|it| (place(it.section), it.defines));
            let places: Vec<_> = places.collect();
            let citations = cite(directory, places.iter());
            index.entries.push(Entry { key, words: plain(&label), label, places, citations });
        }
        let title = (directory.chapters.len() > 1).then(|| setter.source().title());
        for id in sorted_names(woven.web) {
            let name = woven.web.name(id);
            let mut places: Vec<_> = name.definitions.iter().map(|&it| (place(it), true)).collect();
            places.extend(name.uses.iter().map(|&it| (place(it), false)));
            places.dedup();
            let mut key = lettered(text_of(&name.text).trim_start_matches(['`', '|']));
            key.0 = title.clone().filter(|_| !places.is_empty()).unwrap_or(key.0);
            let [mut citations, uses] = [true, false]
                .map(|defines| cite(directory, places.iter().filter(|it| it.1 == defines)));
            if !uses.is_empty() {
                put!(citations, "&ensp;<small>Used in {uses}.</small>");
            }
            let label = setter.name(id);
            index.names.push(Entry { key, words: plain(&label), label, places, citations });
        }
        index
    }
}

impl<'a> Indexes<'a> {
    pub(super) fn merge(chapters: impl Iterator<Item = &'a ChapterIndex>) -> Self {
        let mut merged = Self { entries: Vec::new(), names: Vec::new() };
        let mut by_label = HashMap::default();
        for chapter in chapters {
            for entry in &chapter.entries {
                let at = *by_label.entry(&*entry.label).or_insert(merged.entries.len());
                match merged.entries.get_mut(at) {
                    Some(alike) => alike.push(entry),
                    None => merged.entries.push(vec![entry]),
                }
            }
            merged.names.extend(&chapter.names);
        }
        merged
    }

    pub(super) fn chapters(&self, text: &[&Galley]) -> [Galley; 2] {
        let mut entries = Vec::from_iter(&self.entries);
        if text.len() > 1 {
            entries.sort_by(|a, b| a[0].key.cmp(&b[0].key));
        }
        let entries = entries.into_iter().map(|alike| {
            let citations = alike.iter().map(|it| &*it.citations).filter(|it| !it.is_empty());
            let citations = Vec::from_iter(citations).join(", ");
            (&*alike[0].key.0, [&alike[0].label, "&ensp;", &citations].concat())
        });
        let names = (self.names.iter())
            .map(|name| (&*name.key.0, ["⟨", &name.label, "⟩&ensp;", &name.citations].concat()));
        let last = text.last().and_then(|it| it.blocks.last()?.heading.as_ref());
        let is_taken = last.is_some_and(|it| it.html.ends_with("Index"));
        let title = if is_taken { "Index entries" } else { "Index" };
        [galley(title, text.len(), entries), galley("Section names", text.len() + 1, names)]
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

fn lettered(text: &str) -> (String, String) {
    let key = text.to_lowercase();
    match key.chars().next() {
        Some(letter) if letter.is_alphabetic() => (letter.to_uppercase().collect(), key),
        _ => ("#".into(), key),
    }
}

fn galley<'h>(
    title: &str,
    chapter: usize,
    lines: impl Iterator<Item = (&'h str, String)>,
) -> Galley {
    let mut blocks = vec![Block::default()];
    let (mut current, mut letters) = ("", String::new());
    for (heading, line) in lines {
        let is_new = heading != current || blocks.len() == 1;
        if is_new || blocks[blocks.len() - 1].prose.len() > 100_000 {
            let number = blocks.len() as u32;
            let html = escaped(heading);
            if is_new && heading.chars().count() == 1 {
                put!(letters, "<a href=\"{}\">{html}</a> ", Place { chapter, block: number });
            }
            let heading = is_new.then_some(Heading { rank: 2, html });
            blocks.push(Block { number, id: format!("g{number}"), heading, ..Block::default() });
        }
        let last = blocks.len() - 1;
        blocks[last].prose.extend(["<p>", &line, "</p>\n"]);
        current = heading;
    }
    blocks[0].prose = format!("<nav class=\"letters\" aria-label=\"Letters\">{letters}</nav>");
    Galley { title: title.into(), blocks, colophon: String::new() }
}
