// Tangled from web/weave/html/tangled.web.

use webware_tangle::{Class, File, Language, Languages, SectionNumber, Web, text_of};

use super::directory::Place;
use super::markup::{escape, escaped, put};
use super::setter::{Block, Galley};

pub(super) const LARGEST_FILE: usize = 4 << 20;
const LONGEST_RUN: usize = 500;

pub(super) fn galley(web: &Web, chapter: usize, file: &File) -> Galley {
    let sections = sections(file);
    let mut lines = coloured(language(web, file, &sections), &file.bytes).into_iter().zip(1..);
    let mut blocks = vec![Block::default()];
    for run in sections.chunk_by(PartialEq::eq).flat_map(|run| run.chunks(LONGEST_RUN)) {
        let (mut numbers, mut text) = (String::new(), String::new());
        for (line, number) in lines.by_ref().take(run.len()) {
            numbers.extend([itoa::Buffer::new().format::<u32>(number), "\n"]);
            text.extend([&line, "\n"]);
        }
        let mut code = String::from("<div>");
        match run[0] {
            Some(section) => {
                let place = Place { chapter, block: section.get() };
                put!(code, "<a href=\"{place}\"><small>§{section}</small>{numbers}</a>");
            }
            None => put!(code, "<a>{numbers}</a>"),
        }
        put!(code, "<pre>\n{text}</pre></div>\n");
        blocks.push(Block { number: blocks.len() as u32, code, ..Block::default() });
    }
    let path = Vec::from_iter(file.path.iter().map(|name| name.to_string_lossy())).join("/");
    Galley { title: format!("<code>{}</code>", escaped(&path)), blocks, colophon: String::new() }
}

fn sections(file: &File) -> Vec<Option<SectionNumber>> {
    let mut start = 0;
    let section = |line: &[u8]| {
        let indent = (line.len() - line.trim_ascii_start().len()).min(line.len() - 1);
        let found = file.map.span_at(start + indent).map(|(_, section)| section);
        start += line.len();
        found
    };
    file.bytes.split_inclusive(|&byte| byte == b'\n').map(section).collect()
}

fn language(web: &Web, file: &File, sections: &[Option<SectionNumber>]) -> Option<Language> {
    let first = sections.iter().flatten().next();
    let section = first.and_then(|number| web.sections().get(number.get() as usize - 1));
    let own = section.and_then(|it| it.code.as_ref()?.language.clone());
    own.or_else(|| Languages::default().for_file(&file.path.to_string_lossy()))
}

fn coloured(language: Option<Language>, text: &[u8]) -> Vec<String> {
    let plain = || vec![(Class::Symbol, 0..text.len())];
    let (mut lines, mut line) = (Vec::new(), String::new());
    for (class, range) in language.map_or_else(plain, |it| it.highlight(text)) {
        let (open, close) = tags(class, &text[range.clone()]);
        for (n, piece) in text[range].split(|&byte| byte == b'\n').enumerate() {
            if n > 0 {
                lines.push(std::mem::take(&mut line));
            }
            if !piece.is_empty() {
                line.push_str(open);
                escape(&mut line, &text_of(piece));
                line.push_str(close);
            }
        }
    }
    lines.push(line);
    lines
}

fn tags(class: Class, text: &[u8]) -> (&'static str, &'static str) {
    match class {
        Class::Keyword => ("<b>", "</b>"),
        Class::Identifier if text.first().is_some_and(u8::is_ascii_uppercase) => ("<i>", "</i>"),
        Class::String => ("<span class=\"s\">", "</span>"),
        Class::Number | Class::Lifetime => ("<span class=\"n\">", "</span>"),
        Class::Comment => ("<span class=\"c\">", "</span>"),
        _ => ("", ""),
    }
}
