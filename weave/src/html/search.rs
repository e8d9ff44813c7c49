// Tangled from web/weave/html/search.web.

use std::collections::HashSet;

use super::directory::{Directory, Place};
use super::indexes::Indexes;
use super::markup::{is_in_word, plain, put};
use super::pages::Binding;
use super::setter::Galley;
use super::site::File;

#[derive(Clone, Copy)]
enum Kind {
    Heading,
    Entry,
    Name,
    Text,
}

pub(super) struct Record {
    kind: Kind,
    text: String,
    place: Place,
    /// Where the place is, in words.
    context: String,
    /// The words of a section's code.
    words: String,
}

pub(super) fn records(
    directory: &Directory,
    chapters: &[Galley],
    indexes: &Indexes,
) -> Vec<Record> {
    let mut records = Vec::new();
    let mut contexts = Vec::new();
    for (chapter, galley) in chapters.iter().enumerate() {
        let short = |html: &str| plain(html).chars().take(60).collect::<String>();
        let (mut title, mut own) = (short(&galley.title), Vec::new());
        for block in &galley.blocks {
            let place = Place { chapter, block: block.number };
            if let (Some(heading), 1) = (&block.heading, chapters.len()) {
                title = short(&heading.html);
            }
            let context = match block.is_section {
                true => format!("{title} · §{}", directory.citation(place)),
                false => title.clone(),
            };
            let heading =
                block.heading.as_ref().map(|it| (Kind::Heading, plain(&it.html), String::new()));
            let body = (Kind::Text, plain(&block.prose), distinct_words(&plain(&block.code)));
            for (kind, text, words) in heading.into_iter().chain([body]) {
                records.push(Record { kind, text, place, context: context.clone(), words });
            }
            own.push(context);
        }
        contexts.push(own);
    }
    for (kind, entries) in [(Kind::Entry, &indexes.entries), (Kind::Name, &indexes.names)] {
        for entry in entries {
            let defined = entry.places.iter().any(|place| place.1);
            let most = if defined && matches!(kind, Kind::Entry) { 20 } else { 3 };
            for &(place, _) in entry.places.iter().filter(|place| place.1 == defined).take(most) {
                let context: &Vec<String> = &contexts[place.chapter];
                let context = context[place.block as usize].clone();
                records.push(Record {
                    kind,
                    text: plain(&entry.label),
                    place,
                    context,
                    words: String::new(),
                });
            }
        }
    }
    records
}

fn distinct_words(code: &str) -> String {
    let mut seen = HashSet::new();
    let words = code.split(|c: char| !is_in_word(c) && c != '_');
    let fresh: Vec<&str> = words.filter(|word| word.len() > 1 && seen.insert(*word)).collect();
    fresh.join(" ")
}

const SCRIPT_SIZE: usize = 500_000;

pub(super) fn files(records: &[Record], binding: &Binding) -> Vec<File> {
    let quoted = |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"");
    let (mut lists, mut list) = (Vec::new(), String::new());
    for record in records.iter().filter(|it| !it.text.is_empty() || !it.words.is_empty()) {
        if list.len() > SCRIPT_SIZE {
            lists.push(std::mem::take(&mut list));
        }
        let [text, context, words] =
            [&record.text, &record.context, &record.words].map(|it| quoted(it));
        put!(list, "[{},\"{text}\",\"", record.kind as u8);
        binding.address(&mut list, record.place, None);
        put!(list, "\",\"{context}\",\"{words}\"],\n");
    }
    lists.push(list);
    let file = |(n, list)| {
        let more = n + 1 < lists.len();
        File::new(format!("search.{n}.js"), format!("webware.found([\n{list}], {more});\n"))
    };
    lists.iter().enumerate().map(file).collect()
}
