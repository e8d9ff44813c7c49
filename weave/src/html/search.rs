// Tangled from web/weave/html/search.web.

use std::borrow::Cow;

use foldhash::HashSet;

use super::directory::{Directory, Place};
use super::indexes::{Entry, Indexes};
use super::markup::{is_in_word, plain};
use super::pages::Binding;
use super::setter::Galley;
use super::site::File;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Heading,
    Entry,
    Name,
    Text,
}

/// What can be found in one block. The texts are ready to stand between quotation marks.
pub(super) struct Searchable {
    heading: String,
    prose: String,
    /// The words of a section's code.
    words: String,
    /// Where the block is, in words.
    context: String,
}

pub(super) fn records(directory: &Directory, chapter: usize, galley: &Galley) -> Vec<Searchable> {
    let short = |html: &str| plain(html).chars().take(60).collect::<String>();
    let (mut title, mut records) = (short(&galley.title), Vec::new());
    for block in &galley.blocks {
        let place = Place { chapter, block: block.number };
        if let (Some(heading), 1) = (&block.heading, directory.chapters.len()) {
            title = short(&heading.html);
        }
        let context = match block.is_section {
            true => format!("{title} · §{}", directory.citation(place)),
            false => title.clone(),
        };
        let heading = block.heading.as_ref().map(|it| plain(&it.html)).unwrap_or_default();
        let [heading, prose, context] =
            [heading, plain(&block.prose), context].map(|it| quoted(&it).into());
        records.push(Searchable {
            heading,
            prose,
            words: distinct_words(&plain(&block.code)),
            context,
        });
    }
    records
}

fn distinct_words(code: &str) -> String {
    let mut seen = HashSet::default();
    let words = code.split(|c: char| !is_in_word(c) && c != '_');
    let fresh: Vec<&str> = words.filter(|word| word.len() > 1 && seen.insert(*word)).collect();
    fresh.join(" ")
}

fn quoted(text: &str) -> Cow<'_, str> {
    match memchr::memchr2(b'\\', b'"', text.as_bytes()) {
        Some(_) => text.replace('\\', "\\\\").replace('"', "\\\"").into(),
        None => text.into(),
    }
}

const SCRIPT_SIZE: usize = 500_000;

pub(super) fn files(text: &[&[Searchable]], indexes: &Indexes, binding: &Binding) -> Vec<File> {
    let mut scripts = Scripts { text, binding, full: Vec::new(), list: String::new() };
    for (chapter, records) in text.iter().enumerate() {
        for (record, block) in records.iter().zip(0..) {
            scripts.add(Kind::Heading, Place { chapter, block }, &record.heading, "");
            scripts.add(Kind::Text, Place { chapter, block }, &record.prose, &record.words);
        }
    }
    indexes.entries.iter().for_each(|alike| scripts.add_entry(Kind::Entry, alike));
    indexes.names.iter().for_each(|&name| scripts.add_entry(Kind::Name, &[name]));
    scripts.close(false);
    scripts.full
}

struct Scripts<'a, 'w> {
    text: &'a [&'a [Searchable]],
    binding: &'a Binding<'a, 'w>,
    full: Vec<File>,
    list: String,
}

impl Scripts<'_, '_> {
    fn add_entry(&mut self, kind: Kind, alike: &[&Entry]) {
        let places = || alike.iter().flat_map(|entry| &entry.places);
        let (defined, words) = (places().any(|place| place.1), quoted(&alike[0].words));
        let most = if defined && kind == Kind::Entry { 20 } else { 3 };
        for &(place, _) in places().filter(|place| place.1 == defined).take(most) {
            self.add(kind, place, &words, "");
        }
    }

    fn add(&mut self, kind: Kind, place: Place, text: &str, words: &str) {
        if text.is_empty() && words.is_empty() {
            return;
        }
        if self.list.len() > SCRIPT_SIZE {
            self.close(true);
        }
        let context = &self.text[place.chapter][place.block as usize].context;
        self.list.extend(["[", itoa::Buffer::new().format(kind as u8), ",\"", text, "\",\""]);
        self.binding.address(&mut self.list, place, None);
        self.list.extend(["\",\"", context, "\",\"", words, "\"],\n"]);
    }

    fn close(&mut self, more: bool) {
        let script = format!("webware.found([\n{}], {more});\n", self.list);
        self.full.push(File::new(format!("search.{}.js", self.full.len()), script));
        self.list.clear();
    }
}
